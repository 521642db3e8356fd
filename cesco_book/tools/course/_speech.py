"""The language of the commands' messages: Spanish in a Spanish course, and English otherwise."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from cesco_book._bilingual import use_language


def tr(spanish: str, english: str) -> str:
    return spanish if os.environ.get("CESCO_LANG") == "es" else english


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """Kernels inherit the setting, so the tests' own messages follow it too."""
    before = os.environ.get("CESCO_LANG")
    use_language(language)
    try:
        yield
    finally:
        del os.environ["CESCO_LANG"]
        if before is not None:
            os.environ["CESCO_LANG"] = before


def printable(text: str) -> str:
    """A file's name must not steer the terminal."""
    return "".join(c if c.isprintable() else "?" for c in text)
