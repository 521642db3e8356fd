"""The real planets, from their state at J2000 in JPL's ephemeris DE421."""

import csv
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from cesco_lib._arrays import Array, finite, number, require
from cesco_lib.constants import J2000, YEAR
from cesco_lib.forces import relativity

from ._integration import integrate
from ._system import System

__all__ = ["solar_system", "sun_barycentric"]

_REACH = 5000 * YEAR


def solar_system(epoch: float = J2000) -> System:
    """The eight planets at a Julian day, heliocentric, on the ecliptic of J2000.

    Each is the barycentre of the planet and its moons. Dates other than J2000 are reached by
    integrating, with relativity.

    >>> solar_system().names[:3]
    ('Mercury', 'Venus', 'Earth')
    """
    planets = _table().select(*range(8))
    epoch = number("epoch", epoch)
    return integrate(planets, _within_reach(np.array(epoch)), [relativity]).system_at(0)


def sun_barycentric(epochs: ArrayLike) -> tuple[Array, Array]:
    """The Sun's position and velocity from the barycentre, on the ecliptic of J2000.

    The barycentre is that of the Sun, the planets and Pluto, which moves it by 3e-7 au.
    """
    epochs = _within_reach(finite("epoch", epochs))
    distinct, place = np.unique(epochs, return_inverse=True)
    run = integrate(_table(), distinct, [relativity])
    shares = -_table().masses / (1 + _table().masses.sum())
    place = place.reshape(epochs.shape)
    return (shares @ run.r)[place], (shares @ run.v)[place]


def _within_reach(epochs: Array) -> Array:
    rule = f"give a Julian day within 5,000 years of J2000, which is {J2000}"
    require(np.abs(epochs - J2000) <= _REACH, "epoch", epochs, rule)
    return epochs


@cache
def _table() -> System:
    lines = Path(__file__).with_name("planets.csv").read_text(encoding="utf-8").splitlines()
    _, *rows = csv.reader(line for line in lines if not line.startswith("#"))
    numbers = np.array([row[1:] for row in rows], dtype=float)
    return System(numbers[:, 1:4], numbers[:, 4:], numbers[:, 0], J2000, [row[0] for row in rows])
