"""Judging a number, a short list of numbers, or an angle."""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike, NDArray

from cesco_book._bilingual import Pair
from cesco_book.proofs import Theory

from ._limits import refuse_huge
from ._spelling import in_python
from ._verdicts import Unusable, Verdict, verdict

Floats = NDArray[np.float64]

_DEFAULT_TOLERANCE = 1e-3  # an answer rounded to four figures passes
# A miss is "near" if one more digit would mend it, and its first digit is about right.
_NEAR_TOLERANCES, _NEAR_FRACTION = 10, 0.1
_LARGEST_ANGLE = 1e9  # beyond this, a float hardly knows where in its turn it is
_DEGREES = 180 / math.pi
# Slips that multiply or divide the result, the likeliest first.
_SLIPS = {
    "factor": (2, 3, 4, 1.5, math.pi, math.tau),
    "angle unit": (3600, 3600 * _DEGREES),
    "time unit": (365.25, 36525, 86400),
    "power of ten": tuple(10.0**power for power in range(1, 13)),
}


class NumberKey:
    def __init__(
        self,
        number: ArrayLike,
        rtol: float | None,
        atol: ArrayLike | None,
        node: ArrayLike | None,
        mistakes: Sequence[tuple[Any, Pair]],
    ) -> None:
        self._right = _authored("the key's value", number)
        if atol is None and not self._right.all():
            raise ValueError(f"the key's value is {number!r}: near zero, give atol")
        if rtol is None:
            rtol = _DEFAULT_TOLERANCE if atol is None else 0.0
        self._rtol = self._like_key("rtol", rtol)
        self._atol = self._like_key("atol", 0.0 if atol is None else atol)
        if min(self._rtol.min(), self._atol.min()) < 0:
            raise ValueError(f"rtol is {rtol} and atol is {atol!r}: neither may be negative")
        self._node = None if node is None else self._like_key("node", node)
        self._mistakes = [(self._like_key("a mistake", wrong), words) for wrong, words in mistakes]
        for wrong, _ in self._mistakes:
            if self._fits(wrong):
                raise ValueError(f"the mistake {wrong} would pass: tighten the tolerance")

    def judge(self, answer: object) -> Verdict:
        value = self._read(answer)
        with np.errstate(all="ignore"):
            if self._fits(value):
                return verdict("right")
            for wrong, words in self._mistakes:
                if self._within(value, wrong).all():
                    return Verdict("mistake", *words)
            for reason, mended in self._repairs(value):
                if self._fits(mended):
                    return verdict(reason)
            return self._no_cause(value)

    def _repairs(self, value: Floats) -> Iterator[tuple[str, Floats]]:
        """Each common slip, with what the answer would have been without it."""
        if self._node is not None:
            yield "perihelion", value + self._node
            yield "perihelion", value - self._node
        yield "sign", -value
        # If zero would pass, so would any answer divided by enough.
        if not self._fits(0 * value):
            yield from self._rescalings(value)

    def _rescalings(self, value: Floats) -> Iterator[tuple[str, Floats]]:
        yield "degrees", value / _DEGREES
        yield "radians", value * _DEGREES
        for reason, factors in _SLIPS.items():
            for factor in factors:
                yield reason, value / factor
                yield reason, value * factor
        if value.size > 1:
            yield "factor", value * np.sum(self._right * value) / np.sum(value * value)

    def _no_cause(self, value: Floats) -> Verdict:
        if value.ndim == 1 and self._fits(np.sort(value)[np.argsort(np.argsort(self._right))]):
            return verdict("order")
        gap = self._gap(value, self._right)
        near = _NEAR_TOLERANCES * self._tolerance(self._right)
        if np.all(gap <= np.minimum(near, _NEAR_FRACTION * abs(self._right))):
            return verdict("near")
        within = self._within(value, self._right)
        if within.any():
            return verdict("partly", ", ".join(map(str, np.flatnonzero(~within) + 1)))
        return verdict("wrong")

    def _read(self, answer: object) -> Floats:
        shape = self._right.shape
        try:
            value = np.array(_entries(answer, shape))
        except TypeError:
            size = "×".join(map(str, shape))
            raise Unusable("not a list" if shape else "not a number", size) from None
        except OverflowError:
            raise Unusable("too large") from None
        if not np.isfinite(value).all():
            raise Unusable("not finite")
        return value

    def _like_key(self, name: str, value: ArrayLike) -> Floats:
        array = _authored(name, value)
        if array.shape not in ((), self._right.shape):
            raise ValueError(f"{name} is {value!r}: give one number, or one for each of the key's")
        return array

    def _fits(self, value: Floats) -> bool:
        return bool(self._within(value, self._right).all())

    def _within(self, value: Floats, target: Floats) -> NDArray[np.bool_]:
        return self._gap(value, target) <= self._tolerance(target)

    def _tolerance(self, target: Floats) -> Floats:
        return self._atol + self._rtol * abs(target)

    def _gap(self, value: Floats, target: Floats) -> Floats:
        return abs(value - target)


class AngleKey(NumberKey):
    """In radians, modulo 2π."""

    def __init__(
        self,
        angle: ArrayLike,
        atol: ArrayLike | None,
        node: ArrayLike | None,
        mistakes: Sequence[tuple[Any, Pair]],
    ) -> None:
        super().__init__(angle, None, _DEFAULT_TOLERANCE if atol is None else atol, node, mistakes)

    def _rescalings(self, value: Floats) -> Iterator[tuple[str, Floats]]:
        yield "degrees", value / _DEGREES
        yield "quadrant", value + math.pi
        yield "quadrant", math.pi - value
        yield "factor", value * 2
        yield "factor", value / 2

    def _read(self, answer: object) -> Floats:
        value = super()._read(answer)
        if abs(value).max() > _LARGEST_ANGLE:
            raise Unusable("too large")
        return value

    def _gap(self, value: Floats, target: Floats) -> Floats:
        return abs((value - target + math.pi) % math.tau - math.pi)


def _entries(answer: object, shape: tuple[int, ...]) -> Any:
    """Nested lists of floats. The shape leads, so a vast or endless answer is never walked."""
    if isinstance(answer, np.ndarray | sp.MatrixBase):
        if math.prod(answer.shape) != math.prod(shape):
            raise TypeError
        answer = np.array(answer, dtype=object).reshape(shape).tolist()
    if shape:
        if not isinstance(answer, list | tuple) or len(answer) != shape[0]:
            raise TypeError
        return [_entries(entry, shape[1:]) for entry in answer]
    if isinstance(answer, str):
        answer = _constant(answer)
    if isinstance(answer, bool) or not isinstance(answer, Real | Decimal | sp.Expr):
        raise TypeError
    if isinstance(answer, sp.Expr):
        refuse_huge(answer)
    return float(answer)


def _constant(text: str) -> sp.Expr:
    """Text such as "pi/2", which a student who has just typed formulas in quotes will try."""
    try:
        return Theory().parse(in_python(text, (), ()))
    except (Unusable, ValueError, RecursionError):
        raise TypeError from None


def _authored(name: str, value: ArrayLike) -> Floats:
    try:
        array = np.array(value, dtype=float)
    except (TypeError, ValueError):
        array = np.array(math.nan)
    if not array.size or not np.isfinite(array).all():
        raise ValueError(f"{name} is {value!r}: give finite numbers")
    return array
