"""Values at points spread over a theory's domain, for finding counterexamples."""

import random
from collections.abc import Callable, Mapping
from typing import Any

import mpmath
import sympy as sp

STRATA = 8
MP = mpmath.mp.clone()
MP.dps = 60
ROUNDING = 1e-35  # far above the rounding of 60 digits, and far below any honest mistake


class Point:
    """Any `STRATA` points in a row visit each eighth of every range, hence every quadrant."""

    def __init__(
        self,
        seed: int,
        ranges: Mapping[str, tuple[float, float]],
        value: Callable[[sp.Symbol], sp.Expr | None],
    ) -> None:
        self._seed, self._ranges, self._value = seed, ranges, value
        self._known: dict[sp.Expr, Any] = {}

    def __call__(self, expr: sp.Expr) -> Any:
        if expr not in self._known:
            self._known[expr] = self._evaluate(expr)
        return self._known[expr]

    def _evaluate(self, expr: sp.Expr) -> Any:
        if expr.is_Symbol:
            value = self._value(expr)
            return self._draw(expr.name) if value is None else self(value)
        if expr.is_Atom:
            return MP.convert(expr.evalf(MP.dps)) if expr.is_finite else MP.nan
        arguments = [self(argument) for argument in expr.args]
        if expr.is_Add or expr.is_Mul:
            return (MP.fsum if expr.is_Add else MP.fprod)(arguments)
        name = "power" if expr.is_Pow else expr.func.__name__.replace("Abs", "fabs")
        try:
            return getattr(MP, name)(*arguments)
        except ZeroDivisionError:
            return MP.nan

    def _draw(self, name: str) -> Any:
        low, high = self._ranges[name]
        batch, place = divmod(self._seed, STRATA)
        generator = random.Random(f"{name} {batch}")
        draws = [(stratum + generator.random()) / STRATA for stratum in range(STRATA)]
        generator.shuffle(draws)
        return MP.mpf(low + (high - low) * draws[place])
