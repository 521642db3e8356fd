import runpy
from importlib.resources import files
from pathlib import Path

import numpy as np
import pytest
from jplephem.spk import SPK

import cesco_lib as cl
from cesco_lib.constants import ARCSECOND, AU_KM, OBLIQUITY_J2000, YEAR
from cesco_lib.systems._planets import sun_barycentric


def de421(target, times):
    """Barycentric r and v on the ecliptic, shape (2, times, 3)."""
    with SPK.open(str(files("skyfield_data") / "data" / "de421.bsp")) as kernel:
        x, y, z = np.stack(kernel[0, target].compute_and_differentiate(times), axis=1) / AU_KM
    cos, sin = np.cos(OBLIQUITY_J2000), np.sin(OBLIQUITY_J2000)
    return np.stack([x, cos * y + sin * z, cos * z - sin * y], axis=-1)


def arcseconds_from_de421(r, times):
    exact = np.stack([de421(k, times)[0] - de421(10, times)[0] for k in range(1, 9)], axis=1)
    angles = np.linalg.norm(r - exact, axis=-1) / np.linalg.norm(exact, axis=-1)
    return angles.max(axis=0) / ARCSECOND


@pytest.mark.parametrize("method", ["equinoctial", "cesco"])
def test_fifty_years_each_way_agree_with_de421(method):
    times = cl.J2000 + np.linspace(-50, 50, 201) * YEAR
    run = cl.integrate(cl.solar_system(), times, [cl.relativity], method)
    misses = arcseconds_from_de421(run.r, times)
    assert misses[2] < 10  # one point stands for the Earth and the Moon
    assert np.delete(misses, 2).max() < 0.1


def test_with_the_moon_the_earth_agrees_as_well_as_the_others():
    times = cl.J2000 + np.linspace(-50, 50, 201) * YEAR
    run = cl.integrate(cl.solar_system(moon=True), times, [cl.relativity])
    assert arcseconds_from_de421(run.r, times).max() < 0.1


def test_planets_answer_to_their_spanish_names():
    planets = cl.solar_system()
    spanish = "mercurio", "VENUS", "Tierra", "Marte", "Júpiter", "saturno", "Urano", "Neptuno"
    assert planets.select(*spanish).names == planets.names
    times, brake = cl.J2000 + 10, lambda t, r, v, mu: -1e-6 * v
    es, en = (cl.integrate(planets, times, [cl.acting_on(brake, n)]) for n in ("marte", "Mars"))
    assert (es["Marte"].r == en["Mars"].r).all()
    twins = cl.System(planets.r[:2], planets.v[:2], 0, names=["Tierra", "Earth"])
    assert (twins.index("Tierra"), twins.index("Earth")) == (0, 1)


def test_another_epoch():
    system = cl.solar_system(2461000.5)
    assert system.epoch == 2461000.5
    assert np.delete(arcseconds_from_de421(system.r, np.array([system.epoch])), 2).max() < 0.1


def test_the_sun_from_the_barycentre_from_1900_to_2050():
    times = cl.J2000 + np.linspace(50, -100, 151) * YEAR
    (r, v), exact = sun_barycentric(times), de421(10, times)
    assert np.linalg.norm(r - exact[0], axis=-1).max() < 1e-8
    assert np.linalg.norm(v - exact[1], axis=-1).max() < 1e-11
    assert sun_barycentric(cl.J2000)[0].shape == (3,)


def test_a_year_is_not_taken_for_a_julian_day():
    with pytest.raises(ValueError, match=r"epoch = 2025.*Julian day"):
        cl.solar_system(2025)


def test_the_table_is_what_the_script_makes():
    script = runpy.run_path(str(Path(__file__).parents[3] / "scripts" / "make_planet_table.py"))
    made, kept = (
        np.genfromtxt(text.splitlines()[4:], delimiter=",")[:, 1:]
        for text in (script["table"](), script["TABLE"].read_text(encoding="utf-8"))
    )
    assert kept.shape == (9, 7)
    np.testing.assert_allclose(kept, made, rtol=1e-14, atol=1e-15)
