"""The Earth and Moon as two points."""

import numpy as np
import pytest
from numpy.linalg import norm

import cesco_lib as cl
from cesco_lib.constants import AU_KM

pytestmark = pytest.mark.filterwarnings("error")

# JPL Horizons, solution JPL#220, turned to the ecliptic.
APOPHIS = cl.Body(
    "Apophis",
    2461041.5,
    np.array([0.6337626700973, -0.3921765621577, 0.0359196428074]),
    np.array([0.011336800998360, 0.018528538690488, -0.000720783750886]),
    ecliptic=True,
)
END, PLACE = 2462651.5, np.array([-1.016014132, -0.217942258, -0.007996825])
PLANETS = cl.solar_system("2026-01-01", moon=True)


def kilometres_off(system, place=PLACE):
    run = cl.integrate(system, END, [cl.relativity])
    return norm(run["Apophis"].r[0] - place) * AU_KM


@pytest.mark.parametrize("mass", [0, 3e-20])
def test_apophis_passes_the_earth(mass):
    body = cl.Body("Apophis", APOPHIS.epoch, APOPHIS.r, APOPHIS.v, mass)
    assert kilometres_off(PLANETS.with_bodies([body])) < 30_000


def test_the_moon_stays_with_the_earth_in_every_system_made_from_it():
    earlier = cl.integrate(PLANETS, "2025-06-01", [cl.relativity]).system_at(0)
    system = earlier.select(*reversed(range(8))).on_plane([0, -1, 0])
    joined = system.with_bodies([APOPHIS], [cl.relativity])
    assert kilometres_off(joined, PLACE[[0, 2, 1]] * [1, 1, -1]) < 30_000


def test_and_leaves_with_it():
    giants = PLANETS.select("Jupiter", "Saturn")
    plain = cl.System(giants.r, giants.v, giants.masses, giants.epoch)
    assert (cl.integrate(giants, END).r == cl.integrate(plain, END).r).all()


@pytest.mark.parametrize("mass", [0, 3e-20])
def test_without_the_moon_a_close_pass_warns_and_a_far_one_does_not(mass):
    body = cl.Body("Apophis", APOPHIS.epoch, APOPHIS.r, APOPHIS.v, mass)
    system = cl.solar_system(APOPHIS.epoch).with_bodies([body])
    cl.integrate(system, "2029-03-01")
    words = r"Apophis passes 0.0002\d au from the Earth .*2029-04-13.*moon=True"
    with pytest.warns(UserWarning, match=words) as caught:
        assert kilometres_off(system) > 1e7
    assert len(caught) == 1


def test_a_force_of_ones_own_that_puts_every_body_in_one_group():
    forces = [lambda t, r, v, mu: cl.relativity(t, r, v, mu)]
    run = cl.integrate(PLANETS.with_bodies([APOPHIS]), END, forces)
    assert norm(run["Apophis"].r[0] - PLACE) * AU_KM < 30_000
