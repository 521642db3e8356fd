"""Perturbing forces other than the pull of the other bodies.

A force is a plain function ``force(t, r, v, mu)`` that returns the acceleration, in the shape of
`r`. It is called for many instants and bodies at once: `r` and `v` have x, y, z along the last
axis, and `t` and `mu` have a last axis of length 1, so they multiply a vector as they come.

>>> def radiation_pressure(t, r, v, mu):
...     distance = np.linalg.norm(r, axis=-1, keepdims=True)
...     return 0.01 * mu * r / distance**3
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, dot, finite, misshapen, positive, require
from ._messages import error, tr, warn
from .constants import GM_SUN, SPEED_OF_LIGHT

__all__ = ["Force", "acting_on", "oblateness", "orbital_frame", "relativity"]

Force = Callable[[Array, Array, Array, Array], Array]

_STARS = 0.01 * GM_SUN, 100 * GM_SUN  # a mu in this range is taken to be in au and days
# These surely are not: G M = 1, the Sun in years, and the Sun and the Earth in km and in metres.
_OTHER_UNITS = np.array([1, 4 * np.pi**2, 1.327e11, 1.327e20, 3.986e5, 3.986e14])


class _Frame(NamedTuple):
    radial: Array
    transverse: Array
    normal: Array


def orbital_frame(r: ArrayLike, v: ArrayLike) -> _Frame:
    """Three unit vectors: outwards, across the radius with the motion, and along r × v.

    >>> radial, transverse, normal = orbital_frame([2, 0, 0], [3, 4, 0])
    >>> transverse.tolist()
    [0.0, 1.0, 0.0]
    """
    # NaN is let through, for the integrator calls forces on trial orbits that it may then reject.
    r, v = np.asarray(r, dtype=float), np.asarray(v, dtype=float)
    if r.shape[-1:] != (3,) or v.shape[-1:] != (3,):
        name, array = ("v", v) if r.shape[-1:] == (3,) else ("r", r)
        raise misshapen(name, array, tr("put x, y, z along the last axis"))
    r, v = np.broadcast_arrays(r, v)
    momentum = np.cross(r, v)
    C = np.sqrt(dot(momentum, momentum))
    rule = tr("motion along the radius has no plane; v needs a part across r")
    require(C != 0, "|r × v|", C, rule)
    radial, normal = r / np.sqrt(dot(r, r))[..., None], momentum / C[..., None]
    return _Frame(radial, np.cross(normal, radial), normal)


def relativity(
    t: ArrayLike, r: ArrayLike, v: ArrayLike, mu: ArrayLike, c: float | None = None
) -> Array:
    """The central body's first post-Newtonian term, in harmonic coordinates.

        μ / (c² r³) · [(4μ/r − v²) r + 4 (r·v) v]

    The speed of light `c` is in au/day; in other units use `functools.partial(relativity, c=...)`.
    """
    r, v, mu = np.asarray(r, dtype=float), np.asarray(v, dtype=float), _column(mu)
    c = _light_for(float(mu.min(initial=np.inf))) if c is None else c
    distance = np.sqrt(dot(r, r))[..., None]
    along_r = 4 * mu / distance - dot(v, v)[..., None]
    along_v = 4 * dot(r, v)[..., None]
    acceleration: Array = mu / (c**2 * distance**2 * distance) * (along_r * r + along_v * v)
    return acceleration


def oblateness(j2: float, radius: float) -> Force:
    """The force of the central body's equatorial bulge, its pole being the z axis.

    It is the gradient of R = −μ J₂ radius² (3z²/r² − 1) / (2r³).
    """
    return _Bulge(1.5 * finite("j2", j2) * positive("radius", radius) ** 2, radius)


def acting_on(force: Force, *names: str) -> Force:
    """`force`, felt in an integration only by the bodies with these names."""
    if not callable(force) or not names or not all(isinstance(name, str) for name in names):
        raise error(tr('Give a force and then names, as in acting_on(outgassing, "67P").'))
    if isinstance(force, _Restricted):
        return _Restricted(force.force, force.names.intersection(names))
    return _Restricted(force, frozenset(names))


@dataclass(frozen=True)
class _Restricted:
    force: Force
    names: frozenset[str]

    def __call__(self, t: Array, r: Array, v: Array, mu: Array) -> Array:
        if np.ndim(r) == 3 and r.shape[1] > 1:  # `integrate` calls `force` itself
            warn(tr("acting_on limits nothing inside another force: put it in the list forces."))
        return self.force(t, r, v, mu)


@dataclass(frozen=True, eq=False)
class _Bulge:
    strength: Array
    radius: float  # the integrator watches for bodies that sink inside it
    __name__ = "oblateness"

    def __call__(self, t: ArrayLike, r: ArrayLike, v: ArrayLike, mu: ArrayLike) -> Array:
        r = np.asarray(r, dtype=float)
        square = dot(r, r)[..., None]
        shape = 5 * r[..., 2:] ** 2 / square - np.array([1.0, 1.0, 3.0])
        acceleration: Array = self.strength * _column(mu) / square**2.5 * shape * r
        return acceleration


def _innermost(force: Force) -> Force:
    """The function inside any `acting_on` or `partial`."""
    if isinstance(force, _Restricted | partial):
        return _innermost(force.func if isinstance(force, partial) else force.force)
    return force


def _light_for(mu: float) -> float:
    """The speed of light in au/day, unless `mu` shows that the units are others."""
    if 0 < mu < np.inf and not _STARS[0] < mu < _STARS[1]:
        doubt = tr("relativity takes c in au/day, and mu = {mu:.3g} suggests other units.", mu=mu)
        remedy = tr("Give c: in km/s, write functools.partial(cl.relativity, c=299792.458).")
        if np.isclose(mu, _OTHER_UNITS, rtol=0.02).any():
            raise error(doubt, remedy)
        warn(doubt, remedy)
    return SPEED_OF_LIGHT


def _column(mu: ArrayLike) -> Array:
    array = np.asarray(mu, dtype=float)
    if array.shape[-1:] not in ((), (1,)):
        raise misshapen("mu", array, tr("pass a number, or mu[..., None]"))
    return array
