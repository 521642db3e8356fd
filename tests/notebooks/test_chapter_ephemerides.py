"""The figures that chapters 2 and 11 quote from DE421, against the ephemeris itself."""

import ast
from importlib.resources import files
from pathlib import Path

import nbformat
import numpy as np
import pytest
from jplephem.spk import SPK

import cesco_lib as cl
from cesco_lib.constants import ARCSECOND, AU_KM, OBLIQUITY_J2000, YEAR

CHAPTERS = Path(__file__).parents[2] / "chapters"
DATES = cl.J2000 + YEAR * np.linspace(-50, 50, 138)  # not whole years, so the Earth goes round
SUN, EARTH_MOON_ROW, SATURN_ROW = 10, 2, 5


def de421(dates):
    """Heliocentric ecliptic positions and velocities, in au and days: (2, dates, planets, 3)."""
    with SPK.open(str(files("skyfield_data") / "data" / "de421.bsp")) as kernel:
        planets = np.array([kernel[0, k].compute_and_differentiate(dates) for k in range(1, 9)])
        sun = np.array(kernel[0, SUN].compute_and_differentiate(dates))
    x, y, z = (planets - sun).transpose(2, 1, 3, 0) / AU_KM
    cos, sin = np.cos(OBLIQUITY_J2000), np.sin(OBLIQUITY_J2000)
    return np.stack([x, cos * y + sin * z, cos * z - sin * y], axis=-1)


def quoted(chapter, name):
    """The array that a chapter types as `name = np.array(...)`."""
    cells = nbformat.read(CHAPTERS / f"{chapter}.ipynb", as_version=4).cells
    start = f"{name} = np.array("
    (source,) = [cell.source for cell in cells if start in cell.source]
    (assignment,) = [node for node in ast.parse(source).body if ast.unparse(node).startswith(start)]
    return np.array(ast.literal_eval(assignment.value.args[0]))


@pytest.fixture(scope="module")
def positions():
    return de421(DATES)[0]


def test_chapter_02_quotes_saturns_acceleration_to_its_last_digit():
    step = 2**-6  # days; a power of two, so that the Julian dates are exact
    before, after = de421(cl.J2000 + np.array([-step, step]))[1, :, SATURN_ROW]
    rounded = [float(f"{component:.8e}") for component in (after - before) / (2 * step)]
    assert quoted("02-n-bodies", "acceleration").tolist() == rounded


def test_chapter_11_quotes_the_positions_to_their_last_digit(positions):
    typed = quoted("11-solar-system", "de421")
    np.testing.assert_allclose(typed, positions[[0, -1]], rtol=0, atol=1e-10)


def test_chapter_11s_agreement_holds_between_the_quoted_dates_too(positions):
    run = cl.integrate(cl.solar_system(), DATES, [cl.relativity])
    angles = np.linalg.norm(run.r - positions, axis=-1) / np.linalg.norm(positions, axis=-1)
    worst = angles.max(axis=0) / ARCSECOND
    assert np.delete(worst, EARTH_MOON_ROW).max() < 0.1
    assert worst[EARTH_MOON_ROW] < 10
