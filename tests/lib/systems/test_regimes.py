"""Every kind of orbit, beside REBOUND's IAS15."""

import json

import numpy as np
import pytest
from numpy import pi

import cesco_lib as cl
from cesco_lib.constants import GM_EARTH_KM3_S2, YEAR

PLANETS = cl.solar_system()
GIANTS = PLANETS.select("Jupiter", "Saturn", "Uranus", "Neptune")
FLAT_JUPITER = cl.System([5.2, 0, 0], [0, 0.00755, 0], 1e-3)

ORBITS = {  # q, e, i, node, omega, days since perihelion
    "circular": (2, 0, 0.4, 1, 0, 0),
    "circular and planar": (2, 0, 0, 0, 0, 0),
    "planar": (2, 0.3, 0, 0, 1, 0),
    "polar": (2, 0.1, pi / 2, 1, 0, 0),
    "retrograde": (2, 0.1, pi, 0, 1, 0),
    "like Halley's": (0.58, 0.967, 2.8, 2, 3, -1000),
    "where the variables change": (0.1, 0.99, 1, 2, 3, -1000),
    "parabola": (1, 1, 1, 2, 3, -1000),
    "hyperbola": (0.25, 1.2, 2, 2, 3, -1000),
    "sungrazer": (0.005, 0.9999, 2.5, 2, 3, -1000),
}


def over(system, span, count=9, **options):
    return cl.integrate(system, system.epoch + np.linspace(0, span, count), **options)


def meeting(system, planet, distance, speed, mass=0.0):
    """`system` and a body that will pass `planet` in 500 days, and be thrown forwards."""
    then = cl.integrate(system, system.epoch + 500)[planet]
    out, ahead = (x[0] / np.linalg.norm(x[0]) for x in (then.r, then.v))
    r = then.r[0] + distance * (out - ahead + [0, 0, 0.3]) / np.sqrt(2)
    v = then.v[0] + speed * (out + ahead) / np.sqrt(2)
    return system.with_bodies([cl.Body("visitor", system.epoch + 500, r, v, mass)])


@pytest.mark.parametrize("mass", [0, 1e-6])
@pytest.mark.parametrize("orbit", ORBITS)
def test_every_conic(orbit, mass, miss):
    r, v = cl.Elements.from_perihelion(*ORBITS[orbit]).to_state()
    system = FLAT_JUPITER.with_bodies([cl.Body(orbit, 0, r, v, mass)])
    assert miss(over(system, 30 * YEAR)) < 1e-7


@pytest.mark.parametrize("mass", [0, 1e-9])
def test_jupiter_turns_an_ellipse_into_a_hyperbola(mass, miss):
    run = over(meeting(GIANTS, "Jupiter", 0.002, 0.018, mass), 5 * YEAR)
    assert run["visitor"].elements.e[0] < 1 < run["visitor"].elements.e[-1]
    assert miss(run) < 1e-9


@pytest.mark.filterwarnings("ignore:.*the Moon matters")  # IAS15 has one point too
def test_grazing_the_earth(miss):
    assert miss(over(meeting(PLANETS, "Earth", 4.5e-5, 0.008), 3 * YEAR)) < 1e-8


def test_a_moon_of_jupiter_seen_from_the_sun(miss):
    assert miss(over(meeting(GIANTS, "Jupiter", 0.0126, 0.0047), YEAR)) < 1e-9


def test_the_moon_disturbed_by_the_sun_in_km_and_seconds(miss):
    r, v = [[384_400, 0, 0], [0, 1.496e8, 0]], [[0, 1.04, 0.09], [-29.78, 0, 0]]
    system = cl.System(r, v, [0.0123, 332_946], central_gm=GM_EARTH_KM3_S2)
    assert miss(over(system, 20 * YEAR * 86_400)) < 1e-8


@pytest.mark.parametrize("masses", [[0.5, 1], [3, 0.2], [1, 1e-3]])
@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
def test_three_stars(masses, order, miss):
    inner = cl.Elements(0.9, 0.1, 1.3, 0, 0, 0, 1 + masses[0]).to_state()
    outer = cl.Elements(8, 0.2, 0.1, 1, 2, 3, 1 + sum(masses)).to_state()
    r, v = ([x, y + x * masses[0] / (1 + masses[0])] for x, y in zip(inner, outer, strict=True))
    assert miss(over(cl.System(r, v, masses, central_gm=1).select(*order), 300)) < 1e-9


def test_a_kozai_lidov_cycle(miss):
    tilt = np.radians(80)
    r, v = [[1, 0, 0], [0, 12, 0]], [[0, np.cos(tilt), np.sin(tilt)], [-np.sqrt(2 / 12), 0, 0]]
    run = over(cl.System(r, v, [0, 1], central_gm=1), 2 * pi * 1500, count=300)
    assert run[0].elements.e.max() > 0.97
    assert miss(run) < 1e-7


def test_67p_meets_jupiter_in_1959(shared_data):
    orbit = json.loads((shared_data / "sbdb_api_67p_2010.json").read_text("utf-8"))["orbit"]
    el, epoch = {x["name"]: float(x["value"]) for x in orbit["elements"]}, float(orbit["epoch"])
    angles = np.radians([el["i"], el["om"], el["w"]])
    r, v = cl.Elements.from_perihelion(el["q"], el["e"], *angles, epoch - el["tp"]).to_state()
    system = PLANETS.with_bodies([cl.Body("67P", epoch, r, v)])
    february_4 = 2436603.5
    run = cl.integrate(system, february_4 + np.linspace(-30, 30, 241))
    distance = np.linalg.norm(run["67P"].r - run["Jupiter"].r, axis=-1)
    assert run.times[distance.argmin()] == pytest.approx(february_4, abs=1)
    assert distance.min() == pytest.approx(0.05156, rel=0.03)  # JPL's, which has outgassing too


def test_the_planets_for_a_century(miss):
    assert miss(over(PLANETS, 100 * YEAR)) < 1e-10


def test_the_giants_for_ten_thousand_years(miss):
    assert miss(over(GIANTS, 10_000 * YEAR)) < 1e-9


@pytest.mark.parametrize(("count", "mass"), [(130, 0), (30, 1e-7)])
def test_a_belt_of_asteroids(count, mass, miss):
    uniform = np.random.default_rng(1).uniform
    a, e, angles = uniform(2.1, 3.3, count), uniform(0, 0.3, count), uniform(0, pi, (4, count))
    r, v = cl.Elements.from_mean_anomaly(a, e, *angles).to_state()
    belt = [cl.Body(str(k), cl.J2000, r[k], v[k], mass) for k in range(count)]
    # At its default epsilon, IAS15 steps over the quick, weak meetings of the massive asteroids.
    assert miss(over(GIANTS.with_bodies(belt), -10 * YEAR), epsilon=1e-15) < 1e-9


def test_a_massless_body_outlasts_many_stretches_of_the_planets(miss):
    r, v = cl.Elements.from_mean_anomaly(2.7, 0.1, 0.2, 1, 2, 3).to_state()
    system = PLANETS.with_bodies([cl.Body("asteroid", cl.J2000, r, v)])
    assert miss(over(system, -60 * YEAR, count=40)) < 1e-9


@pytest.mark.parametrize("method", ["equinoctial", "cesco", "newton"])
def test_a_force_that_depends_on_time_and_velocity(method, miss):
    def force(t, r, v, mu=None):
        return -0.01 * v * (1 + np.sin(t)) + np.array([0, 0, 0.002])

    system = cl.System([1, 0, 0], [0.2, 1.1, 0.3], 0, central_gm=1)
    assert miss(over(system, 20, forces=[force], method=method), force) < 1e-9


def test_the_tolerance_sets_the_error(miss):
    loose, tight = (miss(over(GIANTS, 500 * YEAR, tolerance=t)) for t in (1e-5, 1e-13))
    assert tight < 1e-11 < loose < 1e-4
