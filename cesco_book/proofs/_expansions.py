"""Exact averages round an ellipse, and the order to which an expression vanishes."""

import sympy as sp

from ._algebra import Algebra, Undecided

_HIGHEST_ORDER = 16  # of a pole; it ends the search if every derivative seems to vanish


def orbit_average(algebra: Algebra, expr: sp.Expr) -> sp.Expr:
    """The mean over M of a polynomial in cos E and sin E divided by a power of r."""
    if expr.is_Matrix:
        return expr.applyfunc(lambda component: orbit_average(algebra, component))
    e, E = sp.symbols("e E")
    w = sp.Dummy("w")  # 1 − e cos E, which is also dM/dE
    above, below = algebra.normal_form(expr * (1 - e * sp.cos(E)))
    in_w = {sp.cos(E): (1 - w) / e, sp.sin(E): 0}  # what is odd in E has no mean
    constant, power = sp.factor(below.xreplace(in_w)).as_coeff_exponent(w)
    polynomial = sp.expand(above.xreplace(in_w))
    if constant.has(E, w) or above.xreplace(dict.fromkeys(in_w, w)).has(E):
        raise Undecided(f"Cannot average {expr}: write it with cos E, sin E and powers of r.")
    terms = (term.as_coeff_exponent(w) for term in sp.Add.make_args(polynomial))
    mean = sp.Add(*(c * _mean_power(int(k - power), e) for c, k in terms)) / constant
    above, below = algebra.normal_form(mean)
    return above / below


def _mean_power(k: int, e: sp.Symbol) -> sp.Expr:
    """The mean over E of (1 − e cos E)^k."""
    if k < 0:  # with the true anomaly as the variable, it becomes a positive power
        return _mean_power(-k - 1, e) * sp.sqrt(1 - e**2) ** (2 * k + 1)
    even = range(0, k + 1, 2)
    return sp.Add(*(sp.binomial(k, j) * sp.binomial(j, j // 2) * (e / 2) ** j for j in even))


def vanishing_order(algebra: Algebra, expr: sp.Expr, small: sp.Symbol, enough: int) -> int:
    """The first power of `small` in the series of `expr`, or `enough` if none is lower."""
    above, below = algebra.normal_form(expr)
    pole = _first_power(algebra, below, small, _HIGHEST_ORDER)
    if pole == _HIGHEST_ORDER:
        raise Undecided(f"The denominator vanishes to too high an order in {small}.")
    return _first_power(algebra, above, small, enough + pole) - pole


def _first_power(algebra: Algebra, expr: sp.Expr, small: sp.Symbol, limit: int) -> int:
    for power in range(limit):
        if not algebra.is_zero(expr.xreplace({small: sp.S.Zero})):
            return power
        expr = expr.diff(small)
    return limit
