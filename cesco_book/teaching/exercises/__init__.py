"""Exercises that check themselves. See docs/exercises.md."""

from ._keys import check, key
from ._verdicts import Verdict

__all__ = ["Verdict", "check", "key"]
