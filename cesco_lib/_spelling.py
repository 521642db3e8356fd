"""Words and numbers as people write them."""

import math
import re
import unicodedata
from collections.abc import Sequence

from ._messages import tr

# Thousands are told from decimals only where there are two groups, or both marks.
_GROUPED = re.compile(
    r"(?P<whole>[+-]?[1-9]\d{0,2}(?P<mark>[.,'\s])\d{3}(?:(?P=mark)\d{3})*)"
    r"(?:(?!(?P=mark))[.,](?P<decimals>\d+))?"
)
SPANISH_PLANETS = {
    "mercurio": "mercury", "tierra": "earth", "marte": "mars", "saturno": "saturn",
    "urano": "uranus", "neptuno": "neptune", "pluton": "pluto",
}  # fmt: skip


def fold(text: str) -> str:
    """Text without its letter case and its accents."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def name_key(name: str) -> str:
    """What the spellings of a body's name have in common, in Spanish and in English."""
    folded = fold(name).strip()
    return SPANISH_PLANETS.get(folded, folded)


def rows_called(name: str, names: Sequence[str]) -> list[int]:
    """Where `name` stands among `names`: as it is written or, failing that, in another spelling."""
    exact = [row for row, other in enumerate(names) if other == name]
    key = name_key(str(name))
    return exact or [row for row, other in enumerate(names) if name_key(other) == key]


def parse_number(text: str) -> float:
    """A finite number, with a decimal point or comma. The ValueError completes a sentence."""
    try:
        number = float(text)
    except ValueError:
        number = _typeset_number(text.strip().replace("−", "-").replace("–", "-"))
    if not math.isfinite(number) or "_" in text:
        raise ValueError(tr("is not a number. Write a plain one, such as 2.77 or 4.7e-10"))
    return number


def _typeset_number(text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        if match := _GROUPED.fullmatch(text):
            return float(f"{match['whole'].replace(match['mark'], '')}.{match['decimals'] or 0}")
        return math.nan
