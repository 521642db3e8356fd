import numpy as np
import pytest

import cesco_lib as cl
from cesco_lib.constants import ARCSECOND, CENTURY


def test_relativity_turns_mercurys_perihelion():
    mercury = cl.solar_system().select("Mercury")
    run = cl.integrate(mercury, cl.J2000 + np.linspace(0, CENTURY, 5000), [cl.relativity])
    rate = np.polyfit((run.times - cl.J2000) / CENTURY, run[0].elements.varpi, 1)[0]
    assert rate / ARCSECOND == pytest.approx(42.9799, abs=0.005)  # Park et al. 2017, table 3


def test_oblateness_is_the_gradient_of_its_potential():
    def potential(r):
        distance = np.sqrt(r @ r)
        return -5 * 1e-3 * 0.7**2 * (3 * (r[2] / distance) ** 2 - 1) / (2 * distance**3)

    r = np.array([0.9, -0.4, 0.6])
    gradient = [potential(r + 1e-30j * axis).imag / 1e-30 for axis in np.eye(3)]
    np.testing.assert_allclose(cl.oblateness(1e-3, 0.7)(0, r, 0 * r, 5), gradient, rtol=1e-13)


def test_a_sun_synchronous_orbit_in_km_and_seconds():
    gm, radius, days = 398_600.4418, 6378.137, np.linspace(0, 10, 500)
    r, v = cl.Elements(radius + 800, 0, np.radians(98.6), 1, 0, np.pi / 4, gm).to_state()
    satellite = cl.System(r, v, 0, central_gm=gm)
    run = cl.integrate(satellite, days * 86_400, [cl.oblateness(1.08263e-3, radius)])
    rate = np.polyfit(days, np.degrees(run[0].elements.node), 1)[0]
    assert rate == pytest.approx(360 / 365.2422, rel=0.003)  # second order in J2 is about 0.1%


def test_bad_arguments():
    with pytest.raises(ValueError, match="radius = -1"):
        cl.oblateness(1e-3, -1)
    with pytest.raises(ValueError, match=r"mu\[..., None\]"):
        cl.relativity(0, np.eye(3), np.eye(3), np.ones(3))
    with pytest.raises(ValueError, match="a force and then names"):
        cl.acting_on("Mars", cl.relativity)
