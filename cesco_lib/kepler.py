"""Kepler's equation, for the ellipse and the hyperbola."""

from math import factorial

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, finite, require
from ._messages import tr

_MAX_STEPS = 50  # a guard: from `_upper_bound` a handful suffice
_LAST_STEP = 1e-10  # of the anomaly; the next, about its square, would be below rounding
_SERIES = [1 / factorial(k) for k in range(19, 1, -2)]  # (sinh x − x)/x³, in powers of x²


def solve_kepler(M: ArrayLike, e: ArrayLike) -> Array:
    """The anomaly E with E − e sin E = M if e < 1, or H with e sinh H − H = M if e > 1.

    Whole turns of M are kept, and arrays broadcast.

    >>> print(f"{solve_kepler(0.991, 0.1):.12f}")
    1.079155967639
    """
    M, e = np.broadcast_arrays(finite("M", M), finite("e", e))
    require(e >= 0, "e", e, tr("an eccentricity cannot be negative"))
    require(e != 1, "e", e, tr("a parabola has no mean anomaly; use Elements.from_perihelion"))

    whole_turns = np.where(e < 1, 2 * np.pi * np.round(M / (2 * np.pi)), 0)
    within_turn = M - whole_turns
    target = np.where(e < 1, np.minimum(np.abs(within_turn), np.pi), np.abs(M))

    # M is convex in the anomaly, so from above the root Newton's method cannot overshoot.
    anomaly = _upper_bound(target, e)
    for _ in range(_MAX_STEPS):
        half_chord = np.where(e < 1, np.sin(anomaly / 2), np.sinh(anomaly / 2))
        step = (mean_anomaly(anomaly, e) - target) / (np.abs(1 - e) + 2 * e * half_chord**2)
        anomaly = anomaly - step
        if np.all(np.abs(step) <= _LAST_STEP * anomaly):
            solution: Array = whole_turns + np.copysign(anomaly, within_turn)
            return solution
    raise ArithmeticError(tr("Kepler's equation did not converge for M = {M}, e = {e}.", M=M, e=e))


def mean_anomaly(anomaly: Array, e: Array) -> Array:
    """M from E or H, arranged so that no digits cancel when e is close to 1."""
    elliptic = e < 1
    series = anomaly**3 * np.polyval(_SERIES, np.where(elliptic, -1, 1) * anomaly**2)
    direct = np.where(
        elliptic, anomaly - np.sin(anomaly), np.sinh(np.where(elliptic, 0, anomaly)) - anomaly
    )
    M: Array = np.abs(1 - e) * anomaly + e * np.where(np.abs(anomaly) < 1, series, direct)
    return M


def _upper_bound(M: Array, e: Array) -> Array:
    """An anomaly a little above the root, for M ≥ 0 (and M ≤ π on an ellipse)."""
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        # Either term of |1 − e| E + e (E − sin E) bounds E, and E − sin E ≥ E³/π².
        bound = np.fmin(M / np.abs(1 - e), np.cbrt(M / e) * np.cbrt(np.pi**2))
        on_ellipse = np.minimum(bound, np.minimum(M + e, np.pi))
        anomaly: Array = np.where(e < 1, on_ellipse, np.arcsinh((M + bound) / e))
    return anomaly
