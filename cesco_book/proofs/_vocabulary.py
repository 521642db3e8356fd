"""What the symbols and operators of a theory mean."""

import operator
from collections.abc import Callable, Iterable, Mapping
from functools import partial, reduce

import sympy as sp
from sympy.core.function import AppliedUndef

from ._algebra import Algebra
from ._derivation import Derivation
from ._notation import INNER, NEW_LINE, parse_chain

Texts = Mapping[str, str]


class Vocabulary:
    """Symbols are free or stand for an expression; operators act on expressions."""

    def __init__(self) -> None:
        self.ranges: dict[str, tuple[float, float]] = {}
        self.values: dict[str, str] = {}
        self.names: dict[str, str] = {}
        self.templates: dict[str, str] = {}
        self._rates: dict[str, str] = {}
        self._definitions: dict[str, str] = {}
        self._relations: dict[str, str] = {}
        self._coordinates: set[str] = set()
        self._positive: list[sp.Expr] = []
        self._meanings: dict[str, sp.Expr] = {}
        self._derivations: dict[str | None, Derivation] = {}
        self.algebra = Algebra(self.value, self._positive)
        self.operators: dict[str, Callable[..., sp.Expr]] = {
            "D": self.rate,
            "dot": self.rate,
            "ddot": lambda expr: self.rate(self.rate(expr)),
            "d": self.partial,
            "cross": lambda u, v: u.cross(v),
            "vector": lambda *components: sp.ImmutableMatrix(components),
            "O": sp.Function("O"),
        }
        self.templates["vector"] = r"\left(#1,\; #2,\; #3\right)"

    def declare(
        self,
        *,
        free: Mapping[str, tuple[float, float]] | None = None,
        values: Texts | None = None,
        constants: str = "",
        rates: Texts | None = None,
        definitions: Texts | None = None,
        coordinates: str = "",
        relations: Texts | None = None,
        positive: Iterable[str] = (),
        names: Texts | None = None,
    ) -> None:
        """Add symbols; docs/proofs.md explains each argument. None can change its meaning."""
        free, values = free or {}, values or {}
        for name, meaning in {**free, **values}.items():
            if self.ranges.get(name, self.values.get(name, meaning)) != meaning:
                raise ValueError(f"{name} already has another meaning: choose another name.")
        self.ranges |= free
        self.values |= values
        self.names |= names or {}
        self._rates |= dict.fromkeys(constants.split(), "0") | dict(rates or {})
        self._definitions |= definitions or {}
        self._relations |= relations or {}
        self._coordinates |= set(coordinates.split())
        self._positive += [sp.Symbol(name) for name, (low, _) in free.items() if low >= 0]
        self._positive += [sp.expand(self.meaning(self.parse(text))) for text in positive]
        self._derivations.clear()

    def parse(self, text: str) -> sp.Expr:
        """An expression, exactly as written."""
        expr, *others = parse_chain(text, self.operators)
        if others:
            raise ValueError(f"{text!r} is an equation: give one side of it.")
        return expr

    def meaning(self, expr: sp.Expr) -> sp.Expr:
        """A parsed expression with its derivatives taken and its vectors in components."""
        if expr.is_Symbol:
            if expr.name not in self.ranges and expr.name not in self.values:
                known = ", ".join(sorted([*self.ranges, *self.values], key=str.lower))
                raise ValueError(f"Unknown symbol {expr.name}. The symbols are {known}.")
            return self.value(expr) if expr.name.startswith("vec_") else expr
        arguments = [self.meaning(argument) for argument in expr.args]
        if expr.func == NEW_LINE:
            return arguments[0]
        try:
            if expr.func == INNER:
                return arguments[0].dot(arguments[1])
            if isinstance(expr, AppliedUndef):
                return self.operators[expr.name](*arguments)
            if expr.is_Add or expr.is_Mul:
                return reduce(operator.add if expr.is_Add else operator.mul, arguments)
            return expr.func(*arguments) if arguments else expr
        except (TypeError, AttributeError, sp.ShapeError):
            raise ValueError(f"In {expr}, the numbers and vectors do not fit together.") from None

    def value(self, symbol: sp.Symbol) -> sp.Expr | None:
        """What a symbol stands for, or None if it is free."""
        if symbol.name in self.values and symbol.name not in self._meanings:
            self._meanings[symbol.name] = self.meaning(self.parse(self.values[symbol.name]))
        return self._meanings.get(symbol.name)

    def rate(self, expr: sp.Expr) -> sp.Expr:
        """The time derivative along the motion."""
        if None not in self._derivations:
            rates = {sp.Symbol(s): self.meaning(self.parse(t)) for s, t in self._rates.items()}
            self._derivations[None] = Derivation(rates, partial(self._equation, self._definitions))
        return self._derivations[None](expr)

    def partial(self, expr: sp.Expr, variable: sp.Symbol) -> sp.Expr:
        """The derivative by one coordinate, the others being held fixed."""
        constants = {name for name, rate in self._rates.items() if rate == "0"}
        held = (self._coordinates or set(self.ranges)) | constants
        if variable.name not in held:
            raise ValueError(f"{variable} is not a coordinate: use {', '.join(sorted(held))}.")
        if variable.name not in self._derivations:
            given = {sp.Symbol(name): sp.Integer(name == variable.name) for name in held}
            equation = partial(self._equation, self._relations)
            self._derivations[variable.name] = Derivation(given, equation)
        return self._derivations[variable.name](expr)

    def _equation(self, equations: Texts, symbol: sp.Symbol) -> sp.Expr:
        """An expression that vanishes and so fixes `symbol`."""
        if symbol.name not in equations:
            if (value := self.value(symbol)) is None:
                raise ValueError(f"Nothing says how {symbol} varies: declare a rate or a relation.")
            return symbol - value
        left, right = map(self.meaning, parse_chain(equations[symbol.name], self.operators))
        vanishing, _ = without_arctangent(left - right)
        # This is what ties the definitions to the values, and keeps a proof from being circular.
        if not self.algebra.is_zero(vanishing):
            raise ValueError(f"The values do not satisfy {equations[symbol.name]!r}.")
        return vanishing


def without_arctangent(difference: sp.Expr) -> tuple[sp.Expr, sp.Expr | None]:
    """Turn φ − atan2(Y, X) into Y cos φ − X sin φ, and what is positive in the right quadrant."""
    for term in sp.Add.make_args(difference):
        sign, angle = term.as_coeff_Mul()
        if isinstance(angle, sp.atan2) and abs(sign) == 1:
            (Y, X), phi = angle.args, -sign * (difference - term)
            return Y * sp.cos(phi) - X * sp.sin(phi), Y * sp.sin(phi) + X * sp.cos(phi)
    return difference, None
