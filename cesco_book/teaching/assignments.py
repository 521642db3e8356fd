"""What an assignment's cells use. It needs no nbgrader, so students need not install it."""

import hashlib
import os
import sys
from collections.abc import Callable
from pathlib import Path
from types import FrameType, SimpleNamespace
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from cesco_book._bilingual import said
from cesco_book._names import fold

__all__ = ["assert_close", "by_hand", "personal_numbers"]

Result = TypeVar("Result")

_PACKAGES = ("cesco_lib.", "cesco_book.")
# Python calls the second at every import, and a given function calls the third while grading.
_NO_HELP = (__name__, "cesco_lib._forwarding", "cesco_book.tools.course._referee")
_QUOTED = 300  # characters of an answer in a message: a few lines


def personal_numbers(
    identifier: str, assignment: str, /, **ranges: tuple[float, float]
) -> SimpleNamespace:
    """One number of four significant figures from each range, fixed by the identifier.

    Case, accents and punctuation do not count. The numbers come from SHA-256, so they are the
    same on every machine and in every release.

    >>> personal_numbers("María Pérez", "tarea1", a=(2, 3)) == personal_numbers(
    ...     "maria-perez", "tarea1", a=(2, 3)
    ... )
    True
    """
    student = fold(_autograded_student() or str(identifier))
    if not student:
        advice = said("escribe tu identificador | type your identifier")
        raise ValueError(f"STUDENT_ID = {identifier!r}: {advice}")
    numbers = SimpleNamespace()
    for name, (low, high) in ranges.items():
        digest = hashlib.sha256(f"{student}/{assignment}/{name}".encode()).digest()
        fraction = int.from_bytes(digest[:6], "big") / 2**48
        setattr(numbers, name, float(f"{low + fraction * (high - low):.4g}"))
    return numbers


def _autograded_student() -> str | None:
    """Plain ``nbgrader autograde`` runs a notebook in autograded/STUDENT/ASSIGNMENT."""
    student = Path.cwd().parent
    grading = os.environ.get("NBGRADER_EXECUTION") == "autograde"
    return student.name if grading and student.parent.name == "autograded" else None


def assert_close(
    answer: ArrayLike,
    expected: ArrayLike,
    *,
    rtol: float = 1e-6,
    atol: float = 0.0,
    angle: bool = False,
) -> None:
    """Fail unless the answer has the expected shape and lies within atol + rtol |expected|.

    With ``angle=True`` whole turns do not count. NaN, None and an empty list always fail.
    """
    wanted = np.asarray(expected, dtype=float)
    try:
        given = np.asarray(answer, dtype=float)
    except (TypeError, ValueError):
        problem = said("No son números | Not numbers")
        raise AssertionError(f"{problem}: {answer!r:.{_QUOTED}}") from None
    got, due = (np.array2string(x, precision=10, threshold=12) for x in (given, wanted))
    report = f"{got if answer is not None else None}\n{said('Se esperaba | Expected')}: {due}"
    if given.shape != wanted.shape:
        raise AssertionError(f"{said('La forma no coincide | The shape differs')}: {report}")
    error = (given - wanted + np.pi) % (2 * np.pi) - np.pi if angle else given - wanted
    if not np.all(np.abs(error) <= atol + rtol * np.abs(wanted)):
        raise AssertionError(f"{said('Tu resultado | Your result')}: {report}")


def by_hand(function: Callable[..., Result], /, *args: object) -> Result:
    """Return ``function(*args)``, and fail if it left the work to either of our packages."""
    borrowed: list[str] = []

    def watch(frame: FrameType, event: str, _: object) -> None:
        module = str(frame.f_globals.get("__name__"))
        if event == "call" and module.startswith(_PACKAGES) and module not in _NO_HELP:
            borrowed.append(frame.f_code.co_qualname)

    previous = sys.getprofile()
    sys.setprofile(watch)
    try:
        result = function(*args)
    finally:
        sys.setprofile(previous)
    if borrowed:
        advice = said("Escríbela sin cesco_lib | Write it without cesco_lib")
        raise AssertionError(f"{advice} ({borrowed[0]})")
    return result
