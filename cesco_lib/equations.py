"""The planetary equations (I)–(VI), in numbers.

They are those of the ellipse. On a hyperbola they keep their form with |a| for a, √(e² − 1) for
√(1 − e²), and the changes of sign that `_conic_sign` marks.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, dot, require, vectors
from ._messages import tr
from .elements import Elements


class Partials(NamedTuple):
    """∂R/∂σ for each element σ, with ∂R/∂a taken at fixed mean anomaly."""

    a: Array
    e: Array
    i: Array
    node: Array
    varpi: Array
    epsilon: Array


class Rates(NamedTuple):
    """dσ/dt for each element σ. The last is dε^I/dt = dε/dt + t dn/dt."""

    a: Array
    e: Array
    i: Array
    node: Array
    varpi: Array
    epsilon: Array


def planetary_rates(el: Elements, acceleration: ArrayLike) -> Rates:
    """How fast a perturbing acceleration changes the elements of an ellipse or a hyperbola.

    A push along the velocity raises the orbit:

    >>> el = Elements(q=1, e=0.44, i=0.1, node=0, omega=0, true_anomaly=0, mu=1)
    >>> r, v = el.to_state()
    >>> print(f"{planetary_rates(el, 0.001 * v).a:.6f}")
    0.009184
    """
    rule = tr("a circle has no perihelion, so (II), (V) and (VI) are singular; use a small e > 0")
    require(el.e > 0, "e", el.e, rule)
    rule = tr("with no node, (III) and (IV) are singular; tilt the orbit or the reference plane")
    require((el.i > 0) & (el.i < np.pi), "i", el.i, rule)
    R = partials(el, acceleration)
    return Rates(*(rate(el, R) for rate in (da_dt, de_dt, di_dt, dnode_dt, dvarpi_dt, depsilon_dt)))


def partials(el: Elements, acceleration: ArrayLike) -> Partials:
    """The partials (8)–(16) of a disturbing function whose gradient is `acceleration`."""
    require(el.e != 1, "e", el.e, tr("a parabola has no a or ε; use an e a little off 1"))
    F = vectors("acceleration", acceleration)
    r, v = el.to_state()
    e, f = el.e, el.true_anomaly
    torque = np.cross(r, F)
    about_x, about_y, about_z = np.moveaxis(torque, -1, 0)
    about_node = about_x * np.cos(el.node) + about_y * np.sin(el.node)
    about_pole = dot(torque, np.cross(r, v)) / _C(el)

    R_a = dot(r, F) / el.a  # (8)
    R_epsilon = dot(v, F) / el.mean_motion  # (11)
    # (9), resolved along and across the radius so that it serves the hyperbola too
    dr_de, df_de = -el.a * np.cos(f), np.sin(f) * (2 + e * np.cos(f)) / (1 - e**2)
    R_e = dr_de * dot(r, F) / el.distance + df_de * about_pole
    R_varpi = about_pole - R_epsilon  # (13)
    R_node = about_z - about_pole  # (15)
    R_i = about_node  # (16)
    return Partials(R_a, R_e, R_i, R_node, R_varpi, R_epsilon)


def da_dt(el: Elements, R: Partials) -> Array:
    """(I), the semi-major axis."""
    n, a = el.mean_motion, np.abs(el.a)
    return 2 / (n * a) * R.epsilon


def de_dt(el: Elements, R: Partials) -> Array:
    """(II), the eccentricity."""
    n, a, e, root = el.mean_motion, el.a, el.e, _root(el)
    return root / (n * a**2 * e) * (root * R.epsilon - _conic_sign(el) * (R.epsilon + R.varpi))


def di_dt(el: Elements, R: Partials) -> Array:
    """(III), the inclination."""
    i, C = el.i, _C(el)
    return -R.node / (C * np.sin(i)) - np.tan(i / 2) / C * (R.epsilon + R.varpi)


def dnode_dt(el: Elements, R: Partials) -> Array:
    """(IV), the longitude of the ascending node."""
    return R.i / (_C(el) * np.sin(el.i))


def dvarpi_dt(el: Elements, R: Partials) -> Array:
    """(V), the longitude of perihelion."""
    n, a, e, i, root = el.mean_motion, el.a, el.e, el.i, _root(el)
    return np.tan(i / 2) / _C(el) * R.i + _conic_sign(el) * root / (n * a**2 * e) * R.e


def depsilon_dt(el: Elements, R: Partials) -> Array:
    """(VI), the mean longitude at epoch: dε^I/dt."""
    n, a, e, i, root = el.mean_motion, np.abs(el.a), el.e, el.i, _root(el)
    rate: Array = (
        -2 / (n * a) * R.a
        + root * (_conic_sign(el) - root) / (n * a**2 * e) * R.e
        + np.tan(i / 2) / _C(el) * R.i
    )
    return rate


def _C(el: Elements) -> Array:
    """The angular momentum per unit mass, na²√(1 − e²)."""
    return np.sqrt(el.mu * el.p)


def _root(el: Elements) -> Array:
    return np.sqrt(np.abs(1 - el.e) * (1 + el.e))


def _conic_sign(el: Elements) -> Array:
    """+1 on an ellipse, −1 on a hyperbola."""
    return np.sign(1 - el.e)
