"""The integrations that are timed: the planets, and what students set."""

from typing import NamedTuple

import numpy as np

import cesco_lib as cl
from cesco_lib._arrays import Array
from cesco_lib.constants import DAY_SECONDS, EARTH_RADIUS_KM, GM_EARTH_KM3_S2, YEAR

GIANTS = "Jupiter", "Saturn", "Uranus", "Neptune"
DRAG, SCALE_HEIGHT, HEIGHT = 2.64e-10, 50.0, 300.0  # per km at that height; km; km


class Work(NamedTuple):
    name: str
    system: cl.System
    span: float
    has_drag: bool = False


def drag(t: Array, r: Array, v: Array, mu: Array) -> Array:
    distance, speed = np.linalg.norm([r, v], axis=-1, keepdims=True)
    thinning = np.exp((EARTH_RADIUS_KM + HEIGHT - distance) / SCALE_HEIGHT)
    acceleration: Array = -DRAG * thinning * speed * v
    return acceleration


def belt(count: int, years: int = 10) -> Work:
    """The planets and a main belt: a from 2.1 to 3.3 au, e up to 0.3, i up to 20°."""
    uniform = np.random.default_rng(1966).uniform
    a, e, i = uniform(2.1, 3.3, count), uniform(0, 0.3, count), np.radians(uniform(0, 20, count))
    node, omega, M = uniform(0, 2 * np.pi, (3, count))
    r, v = cl.Elements.from_mean_anomaly(a, e, i, node, omega, M).to_state()
    bodies = [cl.Body(f"asteroid {k}", cl.J2000, r[k], v[k]) for k in range(count)]
    name = f"8 planets and {count:,} asteroids, {years} years"
    return Work(name, cl.solar_system().with_bodies(bodies), years * YEAR)


def planetary(asteroids: int = 1000, factor: int = 1) -> list[Work]:
    planets, short, long = cl.solar_system(), 100 * factor, 10_000 * factor
    return [
        Work(f"8 planets, {short:,} years", planets, short * YEAR),
        Work(f"4 giants, {long:,} years", planets.select(*GIANTS), long * YEAR),
        belt(asteroids, 10 * factor),
    ]


def students() -> list[Work]:
    giants = cl.solar_system().select(*GIANTS)
    comet = cl.Elements.from_mean_anomaly(17.8, 0.967, 2.83, 1, 2, 3)
    j = giants.elements[0]
    trojan = cl.Elements.from_mean_anomaly(j.a, 0.1, 0.2, j.node, j.omega, j.mean_anomaly + 1.2)
    low = cl.Elements(EARTH_RADIUS_KM + HEIGHT, 0, 0.9, 0, 0, 0, GM_EARTH_KM3_S2)
    satellite = cl.System(*low.to_state(), 0, central_gm=GM_EARTH_KM3_S2)
    r, v = np.array([[[1, 0, 0], [1.02, 0, 0]], [[0, 1, 0], [0, 1.22, 0.01]]])
    moon = cl.System(r, v, [1e-3, 1e-5], central_gm=1)
    return [
        Work("A triple star, 120 inner orbits", _triple(), 200 * np.pi),
        Work("A comet like Halley's and 4 giants, 1,000 years", _with(giants, comet), 1000 * YEAR),
        Work("Apophis and 8 planets, 2026 to 2030", _apophis(), 1610),
        Work(
            "A Trojan, Jupiter and Saturn, 10,000 years",
            _with(giants.select(0, 1), trojan),
            1e4 * YEAR,
        ),
        Work("A satellite in the air, 10 days", satellite, 10 * DAY_SECONDS, has_drag=True),
        Work("A planet's moon seen from the star, 100 of its orbits", moon, 56),
    ]


def _with(system: cl.System, orbit: cl.Elements) -> cl.System:
    return system.with_bodies([cl.Body("small", system.epoch, *orbit.to_state())])


def _triple() -> cl.System:
    inner = cl.Elements.from_mean_anomaly(1, 0.05, np.radians(75), 0, 0, 0, 1.5).to_state()
    outer = cl.Elements.from_mean_anomaly(12, 0.2, 0, 0, 0, 0, 2.5).to_state()
    r, v = ([near, far + near / 3] for near, far in zip(inner, outer, strict=True))
    return cl.System(r, v, [0.5, 1], central_gm=1)


def _apophis() -> cl.System:
    """From JPL Horizons, solution JPL#220."""
    r = [0.6337626700973, -0.3921765621577, 0.0359196428074]
    v = [0.011336800998360, 0.018528538690488, -0.000720783750886]
    return _with(cl.solar_system("2026-01-01"), cl.Elements.from_state(r, v))
