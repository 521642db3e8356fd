"""What the integrator needs of a choice of variables, and the plainest choice: r and v.

Inside the integrator an array has shape (components, bodies, times), so that each operation
runs along contiguous memory, and time is counted from the start of the window.
"""

from collections.abc import Callable
from typing import Protocol

import numpy as np

from cesco_lib._arrays import Array
from cesco_lib._messages import Message

from . import _tuning
from ._mesh import Mesh

# From r at the nodes, and a way to get v there should a force need it, to the acceleration.
Perturbation = Callable[[Array, Callable[[], Array]], Array]


class Variables(Protocol):
    """Variables y for one window, set up from r and v at its start."""

    weights: Array  # turn an error in y into a relative error in position

    def guess(self, times: Array) -> Array:
        """y with no perturbation, or near it."""

    def improve(self, y: Array, mesh: Mesh, perturbation: Perturbation) -> Array:
        """One pass of Picard's iteration: the integral of the rates that y gives."""

    def state(self, y: Array, times: Array) -> tuple[Array, Array]:
        """r and v."""


class Singular(ValueError):
    """The variables cannot describe the orbit of the body in this row."""

    def __init__(self, row: int, reason: Message) -> None:
        super().__init__(reason)
        self.row = row


class Cartesian:
    """Newton's equations (S), for y = (r, v)."""

    def __init__(self, r: Array, v: Array, mu: Array) -> None:
        self.r, self.v, self.mu = r, v, mu
        distance = np.sqrt(inner(r, r))
        speed = np.sqrt(inner(v, v) + mu / distance)
        self.frequency = np.sqrt(mu / distance**3)
        self.weights = _tuning.CARTESIAN_WEIGHT / np.stack([distance] * 3 + [speed] * 3)

    def guess(self, times: Array) -> Array:
        """The motion of a harmonic oscillator, which is exact on a circle."""
        cos, sin = np.cos(self.frequency * times), np.sin(self.frequency * times)
        r = self.r * cos + self.v / self.frequency * sin
        return np.concatenate([r, self.v * cos - self.r * self.frequency * sin])

    def improve(self, y: Array, mesh: Mesh, perturbation: Perturbation) -> Array:
        r, v, new = y[:3], y[3:], np.empty(y.shape)
        mesh.integral(perturbation(r, lambda: v) - self.mu * over_cube(r), self.v, out=new[3:])
        mesh.integral(new[3:], self.r, out=new[:3])
        return new

    def state(self, y: Array, times: Array) -> tuple[Array, Array]:
        return y[:3], y[3:]


def inner(u: Array, w: Array) -> Array:
    """Scalar product along the first axis."""
    product: Array = np.einsum("k...,k...->...", u, w)
    return product


def over_cube(r: Array) -> Array:
    """r / |r|³."""
    return r / distance_cubed(r)


def distance_cubed(r: Array) -> Array:
    cube = inner(r, r)
    cube *= np.sqrt(cube)
    return cube


def time_scale(r: Array, v: Array, mu: Array) -> Array:
    """Roughly the time in which each body turns through a radian, where it is now."""
    square = inner(r, r)
    return np.sqrt(square / (inner(v, v) + mu / np.sqrt(square)))
