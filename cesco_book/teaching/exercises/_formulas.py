"""Judging a formula: the prover says whether it is right, and sampled values why it is not."""

import math
from collections.abc import Sequence
from numbers import Real
from typing import Any

import sympy as sp

from cesco_book._bilingual import Pair
from cesco_book.proofs import Theory, Undecided
from cesco_book.proofs._sampling import ROUNDING, STRATA

from ._limits import OutOfTime, refuse_huge, time_limit
from ._spelling import in_python
from ._verdicts import Unusable, Verdict, verdict

_POINTS = 2 * STRATA  # twice through each part of every range
_FLOAT_ROUNDING = 1e-12  # for a comparison with a float, which has only 16 digits
_SECONDS = 3.0  # of processor time, for the values and again for the proof
_ALGEBRAIC_OPERATORS = {"vector", "cross"}
_OMEGA, _VARPI = sp.symbols("omega varpi")

Values = list[Any]  # mpmath numbers: each component, at each point


class FormulaKey:
    def __init__(
        self,
        formula: str,
        theory: Theory,
        using: str | None,
        mistakes: Sequence[tuple[Any, Pair]],
    ) -> None:
        self._theory, self._using = theory, None if using is None else using.split()
        if unknown := set(self._using or ()) - self._symbols() - set(theory.operators):
            raise ValueError(f"using names {', '.join(sorted(unknown))}: declare it in the theory")
        self._formula, self._values = self._authored(formula)
        self._mistakes = [(self._authored(wrong)[1], words) for wrong, words in mistakes]
        for (wrong, _), (values, _) in zip(mistakes, self._mistakes, strict=True):
            if _same(values, self._values):
                raise ValueError(f"the mistake {wrong!r} equals the formula: take it out")

    def judge(self, answer: object) -> Verdict:
        try:
            with time_limit(_SECONDS):
                expr = self._read(answer)
                values = self._sampled(expr)
        except (OutOfTime, RecursionError):
            raise Unusable("too large") from None
        if len(values) != len(self._values) and expr != 0:
            raise Unusable("vector")
        if not _finite(values):
            raise Unusable("not finite")
        try:
            with time_limit(_SECONDS):
                if self._theory.equal(expr, self._formula):
                    return verdict("right")
        except (Undecided, OutOfTime):
            if _same(values, self._values):
                return verdict("agrees")
        return self._diagnose(expr, values)

    def _diagnose(self, expr: sp.Expr, values: Values) -> Verdict:
        for wrong, words in self._mistakes:
            if _same(values, wrong):
                return Verdict("mistake", *words)
        if {"omega", "varpi"} <= self._symbols():
            swaps = ({_OMEGA: _VARPI}, {_VARPI: _OMEGA}, {_OMEGA: _VARPI, _VARPI: _OMEGA})
            meaning = self._theory.meaning(expr)
            if any(_same(self._sampled(meaning.xreplace(swap)), self._values) for swap in swaps):
                return verdict("perihelion")
        factor = _common_factor(values, self._values)
        if factor is None:
            return verdict("wrong")
        degree = math.radians(1)
        for reason, value in (("sign", -1), ("degrees", 1 / degree), ("radians", degree)):
            if abs(factor / value - 1) < _FLOAT_ROUNDING:
                return verdict(reason)
        return verdict("factor")

    def _read(self, answer: object) -> sp.Expr:
        theory = self._theory
        known = self._symbols()
        try:
            expr = theory.parse(in_python(_text(answer), known, theory.operators))
        except Unusable:
            raise
        except ValueError:
            raise Unusable("unreadable") from None
        refuse_huge(expr)
        called = {call.func.__name__ for call in expr.atoms(sp.Function)} & set(theory.operators)
        if refused := called - _ALGEBRAIC_OPERATORS - set(self._using or ()):
            raise Unusable("operator", min(refused))
        used = {symbol.name for symbol in expr.free_symbols}
        if self._using is not None and (refused := used - set(self._using)):
            raise Unusable("symbols", min(refused), ", ".join(self._using))
        try:
            meaning = theory.meaning(expr)
        except (ValueError, NotImplementedError):
            raise Unusable("vector") from None
        if any(part.has(sp.ImmutableMatrix) for part in _components(meaning)):  # sin(vec_r)
            raise Unusable("vector")
        return meaning

    def _authored(self, formula: object) -> tuple[sp.Expr, Values]:
        if not isinstance(formula, str):
            raise ValueError(f"a formula is {formula!r}: give it as a string")
        expr = self._theory.meaning(self._theory.parse(formula))
        if expr.has(sp.Function("O")):
            raise ValueError(f"{formula!r} has a remainder: give the truncated series")
        values = self._sampled(expr)
        if not _finite(values):
            raise ValueError(f"{formula!r} has no finite value: look for a division by zero")
        return expr, values

    def _symbols(self) -> set[str]:
        return {*self._theory.ranges, *self._theory.values}

    def _sampled(self, expr: sp.Expr) -> Values:
        return [self._value(part, seed) for part in _components(expr) for seed in range(_POINTS)]

    def _value(self, expr: sp.Expr, seed: int) -> Any:
        try:
            return self._theory.sample(expr, seed)
        except (AttributeError, TypeError):  # mpmath outside a function's domain, as in acos(2)
            return math.nan


def _components(expr: sp.Expr) -> list[sp.Expr]:
    return list(expr) if expr.is_Matrix else [expr]


def _text(answer: object) -> str:
    """SymPy's objects are read from their text too, which matches symbols by name alone."""
    if isinstance(answer, str):
        return answer
    if isinstance(answer, sp.Equality):
        raise Unusable("equation")
    if isinstance(answer, list | tuple | sp.MatrixBase) and len(answer) == 3:
        return f"vector({', '.join(map(_text, answer))})"
    if isinstance(answer, bool | sp.MatrixBase) or not isinstance(answer, Real | sp.Expr):
        raise Unusable("not a formula")
    expr = sp.sympify(answer)
    refuse_huge(expr)
    return str(expr)


def _finite(values: Values) -> bool:
    return all(abs(value) < math.inf for value in values)


def _same(values: Values, others: Values) -> bool:
    return len(values) == len(others) and all(
        abs(value - other) <= ROUNDING * (1 + abs(other))
        for value, other in zip(values, others, strict=True)
    )


def _common_factor(values: Values, right: Values) -> Any | None:
    """The constant by which `values` exceed `right`, if there is one and it is not 0."""
    value, largest = max(zip(values, right, strict=False), key=lambda pair: abs(pair[1]))
    if min(abs(value), abs(largest)) < ROUNDING:
        return None
    return value / largest if _same([v * largest / value for v in values], right) else None
