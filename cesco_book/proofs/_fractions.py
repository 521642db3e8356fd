"""Exact fractions of polynomials in which some variables are square roots of the earlier ones.

A sine is such a variable (sin² = 1 − cos²). Squares are replaced after every product and
denominators are kept factored and free of roots, so a fraction is zero only when its numerator is
the zero polynomial, and no expression swells.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from math import prod

import sympy as sp
from sympy.polys.rings import PolyElement


class OutOfVariables(Exception):
    """The ring was made too small."""


@dataclass(frozen=True)
class Fraction:
    """`numerator` over the product of the irreducible `factors`, primes included."""

    numerator: PolyElement
    factors: Counter[PolyElement] = field(default_factory=Counter)


class FractionField:
    def __init__(self, size: int) -> None:
        self.ring, *self._generators = sp.ring([f"g{k}" for k in range(size)], sp.ZZ)
        self._places: dict[sp.Expr, int] = {}
        self._squares: dict[int, PolyElement] = {}
        self._factorings: dict[PolyElement, tuple[int, Counter[PolyElement]]] = {}

    def number(self, value: sp.Rational | int) -> Fraction:
        p, q = sp.Rational(value).as_numer_denom()
        return Fraction(self.ring(int(p)), self.factor(self.ring(int(q)))[1])

    def variable(self, meaning: sp.Expr, square: PolyElement | None = None) -> Fraction:
        """The variable that stands for `meaning`, whose square, if given, is a known polynomial."""
        if meaning not in self._places:
            if len(self._places) == len(self._generators):
                raise OutOfVariables
            self._places[meaning] = len(self._places)
            if square is not None:
                self._squares[self._places[meaning]] = square
        return Fraction(self._generators[self._places[meaning]])

    def as_expr(self, polynomial: PolyElement) -> sp.Expr:
        unused = [sp.S.Zero] * (len(self._generators) - len(self._places))
        return sp.Add(
            *(
                int(coefficient) * prod(map(sp.Pow, [*self._places, *unused], powers))
                for powers, coefficient in polynomial.items()
            )
        )

    def add(self, *terms: Fraction) -> Fraction:
        common: Counter[PolyElement] = Counter()
        for term in terms:
            common |= term.factors
        numerators = (term.numerator * self.expand(common - term.factors) for term in terms)
        return self._cancelled(sum(numerators, self.ring.zero), common)

    def multiply(self, *factors: Fraction) -> Fraction:
        numerator = self.ring.one
        below: Counter[PolyElement] = Counter()
        for factor in sorted(factors, key=lambda factor: len(factor.numerator)):
            numerator = self._reduced(numerator * factor.numerator)
            below += factor.factors
        return self._cancelled(numerator, below)

    def power(self, base: Fraction, exponent: int) -> Fraction:
        return self.multiply(*[base if exponent >= 0 else self._inverse(base)] * abs(exponent))

    def expand(self, factors: Counter[PolyElement]) -> PolyElement:
        return prod((factor**count for factor, count in factors.items()), start=self.ring.one)

    def factor(self, polynomial: PolyElement) -> tuple[int, Counter[PolyElement]]:
        """The sign, and the irreducible factors."""
        if polynomial not in self._factorings:
            # Going through an expression leaves out the unused variables, which is far quicker.
            content, pairs = sp.factor_list(polynomial.as_expr())
            factors = Counter({self.ring(p): k for p, k in sp.factorint(abs(content)).items()})
            for expression, count in pairs:
                factor = self.ring(expression)
                content *= sp.sign(factor.LC) ** count
                factors[factor if factor.LC > 0 else -factor] += int(count)
            self._factorings[polynomial] = int(sp.sign(content)), factors
        return self._factorings[polynomial]

    def _inverse(self, fraction: Fraction) -> Fraction:
        above, below = self.expand(fraction.factors), fraction.numerator
        for place in reversed(self._squares):
            if below.degree(place) > 0:
                flipped = {powers: -c if powers[place] else c for powers, c in below.items()}
                conjugate = self.ring(flipped)
                above, below = self._reduced(above * conjugate), self._reduced(below * conjugate)
        if not below:
            raise ZeroDivisionError
        sign, factors = self.factor(below)
        return self._cancelled(sign * above, factors)

    def _reduced(self, polynomial: PolyElement) -> PolyElement:
        for place, square in reversed(self._squares.items()):
            if all(powers[place] < 2 for powers in polynomial):
                continue
            by_pairs: dict[int, dict[tuple[int, ...], int]] = defaultdict(dict)
            for powers, coefficient in polynomial.items():
                pairs, odd = divmod(powers[place], 2)
                by_pairs[pairs][(*powers[:place], odd, *powers[place + 1 :])] = coefficient
            parts = (self.ring.dtype(terms) * square**k for k, terms in by_pairs.items())
            polynomial = sum(parts, self.ring.zero)
        return polynomial

    def _cancelled(self, numerator: PolyElement, factors: Counter[PolyElement]) -> Fraction:
        left = factors.copy() if numerator else Counter()
        for factor in left:
            while left[factor] and (quotient := self._quotient(numerator, factor)) is not None:
                numerator = quotient
                left[factor] -= 1
        return Fraction(numerator, +left)

    def _quotient(self, dividend: PolyElement, divisor: PolyElement) -> PolyElement | None:
        """None unless exact. SymPy's division would go on to find the whole remainder."""
        remainder, quotient = dict(dividend), {}
        (lead, lead_coefficient), *tail = divisor.terms()
        while remainder:
            highest = max(remainder) if tail else next(iter(remainder))
            powers = self.ring.monomial_div(highest, lead)
            coefficient, inexact = divmod(remainder.pop(highest), lead_coefficient)
            if powers is None or inexact:
                return None
            quotient[powers] = coefficient
            for other_powers, other_coefficient in tail:
                key = self.ring.monomial_mul(powers, other_powers)
                remainder[key] = remainder.get(key, 0) - coefficient * other_coefficient
                if not remainder[key]:
                    del remainder[key]
        return self.ring.dtype(quotient)
