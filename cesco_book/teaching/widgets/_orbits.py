"""The ellipse in SymPy, for building widgets. Angles are in radians."""

from typing import Any

import sympy as sp

from ._quantities import Named, named, scalar

_M, _e, _x = (sp.Dummy(name, real=True) for name in ("M", "e", "x"))
_NEWTON_STEPS = 14  # a formula cannot loop: enough for e = 0.999 and 1.001, the slowest cases


def _solved(equation: sp.Expr, guess: sp.Expr) -> sp.Expr:
    """A root in `_x`, by Newton's method written out step by step."""
    step = named(_x - equation / equation.diff(_x))
    root = named(guess)
    for _ in range(_NEWTON_STEPS):
        root = named(step.xreplace({_x: root}))
    return root


class _Anomaly(Named):
    """The root of a form of Kepler's equation, differentiated implicitly."""

    variables = (_M, _e)
    equation: sp.Expr

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        slope = -self.equation.diff(self.variables[argindex - 1]) / self.equation.diff(_x)
        return self.opened(slope).xreplace({_x: self})


class _Eccentric(_Anomaly):
    equation = _x - _e * sp.sin(_x) - _M
    body = _solved(equation, _M + 0.85 * _e * sp.sign(sp.sin(_M)))  # Danby's first guess


class _Hyperbolic(_Anomaly):
    equation = _e * sp.sinh(_x) - _x - _M
    body = _solved(equation, sp.sign(_M) * sp.log(2 * sp.Abs(_M) / _e + 1.8))  # sinh is about exp/2


def eccentric_anomaly(mean_anomaly: Any, e: Any) -> sp.Expr:
    """E with E − e sin E = M, for 0 ≤ e ≤ 0.999. Whole turns are kept."""
    return _Eccentric(scalar(mean_anomaly), scalar(e))


def hyperbolic_anomaly(mean_anomaly: Any, e: Any) -> sp.Expr:
    """H with e sinh H − H = M, for e ≥ 1.001."""
    return _Hyperbolic(scalar(mean_anomaly), scalar(e))


def true_anomaly(mean_anomaly: Any, e: Any) -> sp.Expr:
    """The true anomaly on an ellipse, continuous in the mean anomaly."""
    E = eccentric_anomaly(mean_anomaly, e)
    beta = e / (1 + sp.sqrt(1 - e**2))
    return named(E + 2 * sp.atan(beta * sp.sin(E) / (1 - beta * sp.cos(E))))


def orbit_axes(i: Any = 0, node: Any = 0, omega: Any = 0) -> tuple[Any, Any, Any]:
    """Unit vectors: in the orbit's plane at `omega` from the node, 90° further on, and normal."""
    turn = sp.rot_ccw_axis3(node) * sp.rot_ccw_axis1(i) * sp.rot_ccw_axis3(omega)
    return turn[:, 0], turn[:, 1], turn[:, 2]


def ellipse_point(a: Any, e: Any, E: Any, *, i: Any = 0, node: Any = 0, omega: Any = 0) -> Any:
    """The position (x, y, z) at eccentric anomaly E, with the Sun at the origin."""
    P, Q, _ = orbit_axes(i, node, omega)
    return a * (sp.cos(E) - e) * P + a * sp.sqrt(1 - e**2) * sp.sin(E) * Q


def conic_point(p: Any, e: Any, f: Any, *, i: Any = 0, node: Any = 0, omega: Any = 0) -> Any:
    """The position at true anomaly f on any conic of parameter p; NaN beyond the asymptotes."""
    P, Q, _ = orbit_axes(i, node, omega)
    denominator = 1 + e * sp.cos(f)
    r = named(sp.Piecewise((p / denominator, denominator > 0), (sp.nan, True)))
    return r * (sp.cos(f) * P + sp.sin(f) * Q)
