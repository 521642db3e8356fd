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
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, dot, finite, require
from .constants import SPEED_OF_LIGHT

__all__ = ["Force", "acting_on", "oblateness", "orbital_frame", "relativity"]

Force = Callable[[Array, Array, Array, Array], Array]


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
        raise ValueError(
            f"r has shape {r.shape} and v has shape {v.shape}: put x, y, z along the last axis."
        )
    r, v = np.broadcast_arrays(r, v)
    momentum = np.cross(r, v)
    C = np.sqrt(dot(momentum, momentum))
    require(C != 0, "|r × v|", C, "motion along the radius has no plane; v needs a part across r")
    radial, normal = r / np.sqrt(dot(r, r))[..., None], momentum / C[..., None]
    return _Frame(radial, np.cross(normal, radial), normal)


def relativity(
    t: ArrayLike, r: ArrayLike, v: ArrayLike, mu: ArrayLike, c: float = SPEED_OF_LIGHT
) -> Array:
    """The central body's first post-Newtonian term, in harmonic coordinates.

        μ / (c² r³) · [(4μ/r − v²) r + 4 (r·v) v]

    The speed of light `c` is in au/day; in other units use `functools.partial(relativity, c=...)`.
    """
    r, v, mu = np.asarray(r, dtype=float), np.asarray(v, dtype=float), _column(mu)
    distance = np.sqrt(dot(r, r))[..., None]
    along_r = 4 * mu / distance - dot(v, v)[..., None]
    along_v = 4 * dot(r, v)[..., None]
    acceleration: Array = mu / (c**2 * distance**2 * distance) * (along_r * r + along_v * v)
    return acceleration


def oblateness(j2: float, radius: float) -> Force:
    """The force of the central body's equatorial bulge, its pole being the z axis.

    It is the gradient of R = −μ J₂ radius² (3z²/r² − 1) / (2r³).
    """
    require(finite("radius", radius) > 0, "radius", radius, "it must be positive")
    strength = 1.5 * finite("j2", j2) * radius**2

    def bulge(t: ArrayLike, r: ArrayLike, v: ArrayLike, mu: ArrayLike) -> Array:
        r = np.asarray(r, dtype=float)
        square = dot(r, r)[..., None]
        shape = 5 * r[..., 2:] ** 2 / square - np.array([1.0, 1.0, 3.0])
        acceleration: Array = strength * _column(mu) / square**2.5 * shape * r
        return acceleration

    return bulge


def acting_on(force: Force, *names: str) -> Force:
    """`force`, felt in an integration only by the bodies with these names."""
    if not callable(force) or not names:
        raise ValueError('Give a force and then names, as in acting_on(outgassing, "67P").')
    if isinstance(force, _Restricted):
        return _Restricted(force.force, force.names.intersection(names))
    return _Restricted(force, frozenset(names))


@dataclass(frozen=True)
class _Restricted:
    force: Force
    names: frozenset[str]

    def __call__(self, t: Array, r: Array, v: Array, mu: Array) -> Array:
        return self.force(t, r, v, mu)


def _column(mu: ArrayLike) -> Array:
    array = np.asarray(mu, dtype=float)
    if array.shape[-1:] not in ((), (1,)):
        raise ValueError(f"mu has shape {array.shape}: pass a number, or mu[..., None].")
    return array
