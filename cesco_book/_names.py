"""Names compared as people mean them."""

import re
import unicodedata


def words(text: str) -> list[str]:
    """The words of a name, without case, accents or punctuation.

    >>> words("Peña, José_María")
    ['pena', 'jose', 'maria']
    """
    letters = unicodedata.normalize("NFKD", text.casefold())
    return re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))


def fold(text: str) -> str:
    """What is left of a name when case, accents, spaces and punctuation are ignored."""
    return "".join(words(text))


def composed(text: str) -> str:
    """The text with accents joined to their letters (macOS parts them) and no stray bytes."""
    return unicodedata.normalize("NFC", text.encode("utf-8", "replace").decode())
