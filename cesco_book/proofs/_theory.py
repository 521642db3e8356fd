"""Proving formulas, and showing only those that hold."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import sympy as sp

from ._algebra import Undecided
from ._expansions import vanishing_order
from ._notation import parse_chain
from ._sampling import MP, ROUNDING, STRATA, Point
from ._statement import Kind, Statement
from ._typeset import Typesetter
from ._vocabulary import Vocabulary, without_arctangent

_QUADRANT_POINTS = 8 * STRATA  # many, since the algebra does not go on to prove the quadrant


class Refuted(AssertionError):
    """A formula is false, or was to be false and is true."""


class Theory(Vocabulary):
    """Symbols with a meaning, and proofs about them. It takes the arguments of `declare`.

    >>> spring = Theory(free={"x": (-1, 1), "u": (-1, 1)}, rates={"x": "u", "u": "-x"})
    >>> print(spring.prove("D(x**2 + u**2) = 0").latex)
    \\frac{d}{dt}\\left(x^{2} + u^{2}\\right) = 0
    >>> spring.equal("D(x*u)", "u**2 + x**2")
    False
    """

    def __init__(
        self,
        numbered: Mapping[str, tuple[Kind, Sequence[str]]] | None = None,
        **declarations: Any,
    ) -> None:
        super().__init__()
        self._numbered = numbered or {}
        self._points: dict[int, Point] = {}
        self.declare(**declarations)

    def add_operator(self, name: str, template: str, meaning: Callable[..., sp.Expr]) -> None:
        """In `template`, #1 is the first argument, and @1 the same in brackets if it is a sum."""
        self.operators[name], self.templates[name] = meaning, template

    def prove(self, *rows: str, tag: str | None = None) -> Statement:
        """Prove every equality of every row. Within a row, `;` sets formulas side by side."""
        return self._statement(rows, "proved", tag)

    def define(self, *rows: str, tag: str | None = None) -> Statement:
        """Introduce the new symbol on each left side. Any other equality must hold already."""
        for chain in (chain for row in rows for chain in row.split(";")):
            name, *sides = (side.strip() for side in chain.split("="))
            if sides and name.isidentifier() and name not in self.ranges | self.values:
                self.meaning(self.parse(sides[0]))
                self.declare(values={name: sides[0]})
        return self._statement(rows, "definition", tag)

    def premise(self, *rows: str, tag: str | None = None) -> Statement:
        """Show what the theory assumes, after checking that it is indeed what it assumes."""
        return self._statement(rows, "premise", tag)

    def numbered(self, tag: str) -> Statement:
        """One of the paper's formulas, at the place in the book to which its number links."""
        if tag not in self._numbered:
            raise ValueError(f"No formula has the number {tag!r}: use {', '.join(self._numbered)}.")
        kind, rows = self._numbered[tag]
        return self._statement(rows, kind, tag)

    def recall(self, tag: str) -> Statement:
        """One of the paper's formulas, shown again."""
        return replace(self.numbered(tag), anchor=False)

    def refute(self, formula: str) -> Statement:
        """Show that `left = right` is false, as `left ≠ right`."""
        left, right = parse_chain(formula, self.operators)
        if self.equal(left, right):
            raise Refuted(f"{formula!r} was to be false, but it holds.")
        latex = Typesetter(self.names, self.templates).display([[(left, right)]])
        return Statement(((left, right),), latex.replace("=", r"\neq", 1), "proved")

    def equal(self, left: str | sp.Expr, right: str | sp.Expr) -> bool:
        """True if proved exactly, False if there is a counterexample; otherwise `Undecided`.

        With atan2 the equality is modulo 2π, and with O(e**k) it is up to that order.
        """
        left, right = self._evaluated(left), self._evaluated(right)
        if left.is_Matrix != right.is_Matrix:
            vector, scalar = (left, right) if left.is_Matrix else (right, left)
            return scalar == 0 and all(map(self._vanishes, vector))
        return all(map(self._vanishes, left - right if left.is_Matrix else [left - right]))

    def sample(self, expr: str | sp.Expr, seed: int = 0) -> Any:
        """The value, to 60 digits, at one point of the domain."""
        return self._point(seed)(self._evaluated(expr))

    def latex(self, expr: str) -> str:
        """An expression as this theory would typeset it."""
        return Typesetter(self.names, self.templates, may_break=False)(self.parse(expr))

    def function(self, expr: str, *arguments: str) -> Callable[..., Any]:
        """A NumPy function of a formula, in which only the symbols named may appear."""
        meaning, symbols = self._evaluated(expr), sp.symbols(arguments)
        while extra := meaning.free_symbols - set(symbols):
            values = {symbol: self.value(symbol) for symbol in extra}
            if missing := sorted(s.name for s, value in values.items() if value is None):
                raise ValueError(f"{expr!r} depends on {', '.join(missing)}: add to the arguments.")
            meaning = meaning.xreplace(values)
        compiled: Callable[..., Any] = sp.lambdify(symbols, meaning, "numpy", dummify=True)
        return compiled

    def _evaluated(self, expr: str | sp.Expr) -> sp.Expr:
        return self.meaning(
            self.parse(expr) if isinstance(expr, str) else sp.sympify(expr, strict=True)
        )

    def _point(self, seed: int) -> Point:
        return self._points.setdefault(seed, Point(seed, self.ranges, self.value))

    def _statement(self, rows: Sequence[str], kind: Kind, tag: str | None) -> Statement:
        parsed = [[parse_chain(text, self.operators) for text in row.split(";")] for row in rows]
        chains = tuple(chain for row in parsed for chain in row)
        typeset = Typesetter(self.names, self.templates)
        for chain in chains:
            if len(chain) < 2:
                raise ValueError(f"{chain[0]} is not an equation: give it an equals sign.")
            for link, (left, right) in enumerate(pairwise(chain), start=1):
                if not self.equal(left, right):
                    raise Refuted(f"Equality {link} is false in {typeset.display([[chain]])}")
        return Statement(chains, typeset.display(parsed), kind, tag, anchor=tag is not None)

    def _vanishes(self, difference: sp.Expr) -> bool:
        if remainders := difference.atoms(sp.Function("O")):
            return self._vanishes_to_order(difference, remainders)
        difference, quadrant = without_arctangent(difference)
        if not all(abs(self._point(k)(difference)) < ROUNDING for k in range(STRATA)):
            return False
        if quadrant is not None and not all(
            MP.re(self._point(k)(quadrant)) > 0 for k in range(_QUADRANT_POINTS)
        ):
            return False
        if not self.algebra.is_zero(difference):
            raise Undecided(
                "The two sides agree at every point tried, but the algebra cannot prove it: "
                "declare what is `positive` under each root, or square both sides."
            )
        return True

    def _vanishes_to_order(self, difference: sp.Expr, remainders: set[sp.Expr]) -> bool:
        small, order = next(iter(remainders)).args[0].as_base_exp()
        rest = difference.xreplace(dict.fromkeys(remainders, sp.S.Zero))
        outermost = remainders.issuperset(
            term.as_coeff_Mul()[1] for term in sp.Add.make_args(difference - rest)
        )
        if len(remainders) > 1 or not outermost or str(small) not in self.ranges:
            raise ValueError("Write one term O(e**k), in a free symbol, outside all brackets.")
        return vanishing_order(self.algebra, rest, small, int(order)) == int(order)
