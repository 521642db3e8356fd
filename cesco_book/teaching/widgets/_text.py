"""Labels: a str or an (es, en) pair, with a little mathematics between dollar signs."""

import html
import re
import unicodedata
from collections.abc import Iterator

from cesco_book._bilingual import LANGUAGES, Pair, Text, pair, phrase_of, versions

Run = tuple[str, str]  # characters, and their style: any of "i", "b", "_", "^"

_GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"
_COMMANDS = {
    **{
        (name.title() if letter.isupper() else name.lower()): letter
        for letter in _GREEK
        for name in [unicodedata.name(letter).split()[-1].replace("LAMDA", "LAMBDA")]
    },
    **{"varpi": "ϖ", "varepsilon": "ε", "varphi": "φ", "partial": "∂", "nabla": "∇", "pm": "±"},
    **{"cdot": "·", "times": "×", "to": "→", "approx": "≈", "infty": "∞", "odot": "⊙", "int": "∫"},
    **{"vartheta": "ϑ", "ell": "ℓ", "circ": "∘", "le": "≤", "ge": "≥", "perp": "⊥", "prime": "′"},
    **{"langle": "⟨", "rangle": "⟩", "oplus": "⊕", ",": "\u2009", " ": " "},
}
_FUNCTIONS = {"sin", "cos", "tan", "sinh", "cosh", "log", "ln", "exp", "max", "min"}
_FONTS = {r"\mathrm": "r", r"\mathbf": "b", "_": "_", "^": "^"}
_ACCENTS = {r"\dot": "\u0307", r"\bar": "\u0304", r"\hat": "\u0302"}


def with_unit(text: Text, unit: Text) -> Pair:
    """`distance (au)`."""
    es, en = (
        f"{name} ({units})" if name and units else name or units
        for name, units in zip(pair(text), pair(unit), strict=True)
    )
    return es, en


def styled(text: Text) -> list[list[Run]]:
    """What the viewer needs: the runs of both languages, or of one where they are the same."""
    return [_runs(version) for version in versions(pair(text), LANGUAGES) if version]


def as_html(text: Text, languages: tuple[str, ...]) -> str:
    """For the labels of ipywidgets."""
    tags = {"i": "i", "b": "b", "_": "sub", "^": "sup"}

    def markup(characters: str, style: str) -> str:
        marked = html.escape(characters)
        for letter in style:
            marked = f"<{tags[letter]}>{marked}</{tags[letter]}>"
        return marked

    return phrase_of("".join(markup(*run) for run in runs) for runs in _shown(text, languages))


def as_plain(text: Text, languages: tuple[str, ...]) -> str:
    """For places that take no markup."""
    return phrase_of(
        "".join(style.strip("ib") + characters for characters, style in runs)
        for runs in _shown(text, languages)
    )


def _shown(text: Text, languages: tuple[str, ...]) -> list[list[Run]]:
    return [_runs(version) for version in versions(pair(text), languages)]


def _runs(text: str) -> list[Run]:
    runs: list[Run] = []
    for position, part in enumerate(re.split(r"\$([^$]+)\$", text)):
        if position % 2:
            tokens = iter(re.findall(r"\\[A-Za-z]+ ?|\\.|.", part))
            runs += [run for token in tokens for run in _math(token, tokens, "")]
        elif part:
            runs.append((part, ""))
    return runs


def _math(token: str, rest: Iterator[str], style: str) -> list[Run]:
    """The runs of one token, and of as many more as it governs."""
    command = token.rstrip() if len(token) > 2 else token
    if command == "{":
        inside = iter(lambda: next(rest, "}"), "}")
        return [run for each in inside for run in _math(each, rest, style)]
    if command in _FONTS:
        return _math(next(rest, " "), rest, style + _FONTS[command])
    if command in _ACCENTS:
        runs = _math(next(rest, " "), rest, style)
        return [(characters + _ACCENTS[command], look) for characters, look in runs]
    if command[1:] in _FUNCTIONS:
        return [(token[1:], style.replace("r", ""))]
    if command.startswith("\\") and command[1:] not in _COMMANDS:
        raise ValueError(
            f"a widget's label cannot typeset {command}: use Unicode (√, /), _ and ^, "
            "or put the formula in the description"
        )
    character = _COMMANDS.get(command[1:]) or {"-": "−", "'": "′"}.get(command, command)
    slanted = character.isalpha() and (character.isascii() or character.islower())
    return [(character, style.replace("r", "") + "i" * (slanted and not {*"rb"} & {*style}))]
