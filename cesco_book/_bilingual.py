"""Text in two languages: which are in use, and how to take the one that is wanted.

A text is written as a pair, `(es, en)`, or as a phrase, `"español | English"`. A notebook's
passage is a cell tagged with its language. A choice is "es", "en" or "both".
"""

import os
from collections.abc import Iterable

Pair = tuple[str, str]
Text = str | Pair  # a plain string is the same in both languages

LANGUAGES = ("es", "en")
CHOICES = (*LANGUAGES, "both")
SEPARATOR = " | "
LABEL_SEPARATOR = "\u00a0|\u00a0"  # in a figure; nobody types no-break spaces by accident


def languages() -> tuple[str, ...]:
    """The languages in use: ``("es",)``, ``("en",)`` or, by default, both."""
    return chosen(os.environ.get("CESCO_LANG") or "both", "CESCO_LANG")


def use_language(language: str) -> None:
    """Write computed text, tables and figures in ``"es"``, ``"en"`` or ``"both"``."""
    chosen(language)
    os.environ["CESCO_LANG"] = language


def chosen(choice: str, name: str = "language") -> tuple[str, ...]:
    """The languages that a choice stands for. `name` is what an error calls it."""
    if not isinstance(choice, str) or choice not in CHOICES:
        raise ValueError(f"{name} is {choice!r}; use 'es', 'en' or 'both'")
    return LANGUAGES if choice == "both" else (choice,)


def choice_of(shown: tuple[str, ...]) -> str:
    """The choice that stands for these languages."""
    return "both" if len(shown) > 1 else shown[0]


def language_of(tags: Iterable[str]) -> str | None:
    """The language of a cell with these tags, or None if it serves both."""
    return next((tag for tag in tags if tag in LANGUAGES), None)


def both(markdown: str) -> Pair:
    """A pair that is the same in both languages, such as a symbol in a table."""
    return markdown, markdown


def checked_pair(text: object, name: str) -> Pair:
    """`text`, which must hold a Spanish and an English text. `name` is what an error calls it."""
    match text:
        case (str(es), str(en)) if es.strip() and en.strip():
            return es, en
    raise ValueError(f"{name} is {text!r}: give a pair of texts, (Spanish, English)")


def pair(text: Text) -> Pair:
    """The Spanish and the English of a text."""
    return both(text) if isinstance(text, str) else checked_pair(text, "a text")


def pick(texts: Pair, language: str) -> str:
    """The side of a pair that is in "es" or "en"."""
    return texts[LANGUAGES.index(language)]


def versions(texts: Pair, shown: Iterable[str]) -> list[str]:
    """A pair's sides in the languages shown, but only one if they are the same.

    >>> versions(("Marte", "Mars"), LANGUAGES), versions(("Venus", "Venus"), LANGUAGES)
    (['Marte', 'Mars'], ['Venus'])
    """
    return list(dict.fromkeys(pick(texts, language) for language in shown))


def phrase_of(sides: Iterable[str], separator: str = SEPARATOR) -> str:
    """The versions of a text, Spanish first, as one phrase."""
    return separator.join(sides)


def halves(phrase: str, separator: str = SEPARATOR) -> Pair:
    """A phrase as a pair. One with no separator serves both languages."""
    es, found, en = phrase.partition(separator)
    return (es, en) if found else both(phrase)


def half(phrase: str, choice: str) -> str:
    """One language's half of a phrase, or all of it for "both".

    >>> half("Pista | Hint", "en"), half("Kozai", "en"), half("Pista | Hint", "both")
    ('Hint', 'Kozai', 'Pista | Hint')
    """
    return phrase if choice == "both" else pick(halves(phrase), choice)


def said(phrase: str) -> str:
    """A phrase in the languages in use."""
    return half(phrase, choice_of(languages()))
