"""The real planets, from their state at J2000 in JPL's ephemeris DE421."""

import csv
from functools import cache
from pathlib import Path

import numpy as np

from cesco_lib._arrays import Array, number, require
from cesco_lib._messages import tr
from cesco_lib._times import Date, Dates, instants
from cesco_lib.constants import GM_SUN, J2000, YEAR
from cesco_lib.forces import relativity

from ._integration import integrate
from ._system import Setting, System

__all__ = ["solar_system", "sun_barycentric"]

_REACH = 5000 * YEAR


def solar_system(epoch: Date = J2000, moon: bool = False) -> System:
    """The eight planets at a Julian day or a date, heliocentric, on the ecliptic of J2000.

    Each is the barycentre of the planet and its moons. With `moon`, "Earth" is still that, but
    pulls and is pulled as two points. Dates other than J2000 are reached by integrating, with
    relativity.

    >>> solar_system().names[:3]
    ('Mercury', 'Venus', 'Earth')
    """
    planets = _table().select(*range(8))
    planets._setting = Setting(earth=planets.index("Earth"), moon=bool(moon))
    day = number("epoch", _within_reach(epoch))
    return integrate(planets, day, [relativity]).system_at(0)


def sun_barycentric(epochs: Dates) -> tuple[Array, Array]:
    """The Sun's position and velocity from the barycentre, on the ecliptic of J2000.

    The barycentre is that of the Sun, the planets and Pluto, which moves it by 3e-7 au.
    """
    epochs = _within_reach(epochs)
    distinct, place = np.unique(epochs, return_inverse=True)
    run = integrate(_table(), distinct, [relativity])
    shares = -_table().masses / (1 + _table().masses.sum())
    place = place.reshape(epochs.shape)
    return (shares @ run.r)[place], (shares @ run.v)[place]


def _within_reach(dates: Dates) -> Array:
    epochs = instants("epoch", dates, GM_SUN)
    rule = tr("give a Julian day within 5,000 years of J2000, which is 2451545.0, or a date")
    require(np.abs(epochs - J2000) <= _REACH, "epoch", epochs, rule)
    return epochs


@cache
def _table() -> System:
    lines = Path(__file__).with_name("planets.csv").read_text(encoding="utf-8").splitlines()
    _, *rows = csv.reader(line for line in lines if not line.startswith("#"))
    numbers = np.array([row[1:] for row in rows], dtype=float)
    return System(numbers[:, 1:4], numbers[:, 4:], numbers[:, 0], J2000, [row[0] for row in rows])
