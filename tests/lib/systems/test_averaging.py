"""`averaged_rates`, against published rates, closed formulas and a plain sum over both orbits."""

import numpy as np
import pytest

import cesco_lib as cl
from cesco_lib.constants import ARCSECOND, CENTURY, YEAR

pytestmark = pytest.mark.filterwarnings("error")

PLANETS = cl.solar_system()
ORBITS, MASSES = PLANETS.elements, PLANETS.masses
MILLENNIUM = 10 * CENTURY


def ellipse(a, e, i=0.1, node=0, omega=0, mu=cl.GM_SUN):
    return cl.Elements.from_mean_anomaly(a, e, i, node, omega, 0, mu)


def plain_mean(orbit, perturber, gm, count=600):
    """Evenly in time, with the indirect part: nothing of the method under test."""
    places = orbit.after(orbit.period * np.arange(count) / count)
    sources, _ = perturber.after(perturber.period * np.arange(count) / count).to_state()
    gaps = sources - places.to_state()[0][:, None]
    direct, indirect = (x / np.linalg.norm(x, axis=-1)[..., None] ** 3 for x in (gaps, sources))
    return np.mean(cl.planetary_rates(places, gm * (direct - indirect).mean(axis=1)), axis=1)


# Simon et al. 1994, as coded in ERFA's plan94.c: the mean a, e, i, Ω and ϖ at J2000.
MEAN = np.array(
    [
        [0.3870983098, 0.2056317526, 7.00498625, 48.33089304, 77.45611904],
        [0.7233298200, 0.0067719164, 3.39466189, 76.67992019, 131.56370300],
        [1.0000010178, 0.0167086342, 1e-6, 174.87317577, 102.93734808],  # i = 0 has no node
        [1.5236793419, 0.0934006477, 1.84972648, 49.55809321, 336.06023395],
        [5.2026032092, 0.0484979255, 1.30326698, 100.46440702, 14.33120687],
        [9.5549091915, 0.0555481426, 2.48887878, 113.66550252, 93.05723748],
        [19.2184460618, 0.0463812221, 0.77319689, 74.00595701, 173.00529106],
        [30.1103868694, 0.0094557470, 1.76995259, 131.78405702, 48.12027554],
    ]
).T
MEAN_ORBITS = cl.Elements.from_longitudes(*MEAN[:2], *np.radians(MEAN[2:]), 0, PLANETS.mu)


# Its rates, per millennium and in arcseconds. That theory has second-order terms and relativity
# too, which is what each tolerance leaves room for.
@pytest.mark.parametrize(
    ("planet", "element", "published", "tolerance"),
    [
        ("Mercury", "e", 0.0002040653, 0.001),
        ("Mercury", "i", -214.25629, 0.001),
        ("Mercury", "node", -4515.21727, 0.001),
        ("Mercury", "varpi", 5719.11590 - 429.799, 0.001),  # less relativity (Park et al. 2017)
        ("Venus", "e", -0.0004776521, 0.005),
        ("Venus", "node", -10008.48154, 0.001),
        ("Earth", "e", -0.0004203654, 0.001),
        ("Mars", "e", 0.0009048438, 0.001),
        ("Mars", "i", -293.31722, 0.001),
        ("Mars", "node", -10620.90088, 0.001),
        ("Mars", "varpi", 15980.45908, 0.005),
    ],
)
def test_published_secular_rates(planet, element, published, tolerance):
    k = PLANETS.index(planet)
    others = np.arange(8) != k
    rates = cl.averaged_rates(MEAN_ORBITS[k], MEAN_ORBITS[others], MASSES[others])
    rate = getattr(rates, element).sum()
    unit = 1 if element == "e" else ARCSECOND
    assert rate * MILLENNIUM / unit == pytest.approx(published, rel=tolerance)


def test_jupiter_on_a_small_eccentricity_gives_laplaces_coefficient():
    # Murray and Dermott, section 7.3: b = 3.17296 at α = 0.544493.
    alpha, mass = 0.544493, 1e-3
    rates = cl.averaged_rates(ellipse(alpha, 1e-5, 1e-5, mu=1), ellipse(1, 0, 0, mu=1), mass)
    expected = alpha**-1.5 / 4 * mass * alpha**2 * 3.17296
    assert (rates.varpi, -rates.node) == pytest.approx((expected, expected), rel=5e-6)


@pytest.mark.parametrize(("e", "far_e"), [(0.3, 0), (0.999, 0), (0.6, 0.99)])
def test_a_distant_perturber_gives_kozais_rate(e, far_e):
    i, omega, far = 1.1, 0.6, 1e6 / (1 - far_e)
    rates = cl.averaged_rates(ellipse(1, e, i, 0, omega, mu=1), ellipse(far, far_e, 0, mu=1), 1)
    tide = (far * np.sqrt(1 - far_e**2)) ** -3
    expected = 15 / 8 * tide * e * np.sqrt(1 - e**2) * np.sin(i) ** 2 * np.sin(2 * omega)
    assert rates.e / expected == pytest.approx(1, rel=1e-4)


@pytest.mark.parametrize("seed", range(12))
def test_any_pair_of_ellipses_agrees_with_the_plain_sum(seed):
    uniform = np.random.default_rng(seed).uniform
    e = uniform(0.01, 0.75, 2)
    a = np.array([1, uniform(1.15, 3) * (1 + e[0]) / (1 - e[1])])
    pair = ellipse(a, e, uniform(0.01, 3.1, 2), *uniform(0, 7, (2, 2)), mu=7)
    orbit, perturber = pair[seed % 2], pair[1 - seed % 2]
    expected = plain_mean(orbit, perturber, 7 * 0.01, count=900)
    rates = cl.averaged_rates(orbit, perturber, 0.01)
    np.testing.assert_allclose(rates, expected, rtol=0, atol=1e-8 * abs(expected).max())


@pytest.mark.parametrize("e", [0.1, 0.99])
def test_the_components_add_up_and_only_the_normal_one_tilts(e):
    pair = ellipse(1, e, 0.5, 1, 2), ORBITS[4], MASSES[4]
    whole = np.array(cl.averaged_rates(*pair))
    radial, transverse, normal = (
        cl.averaged_rates(*pair, component=name) for name in ("radial", "transverse", "normal")
    )
    rounding = 1e-9 * abs(whole).max()
    np.testing.assert_allclose(np.sum([radial, transverse, normal], axis=0), whole, atol=rounding)
    assert max(map(abs, (radial.i, transverse.node, normal.e))) < rounding < abs(normal.i)


def test_a_distant_ring_pulls_outwards_by_half_its_tide():
    # F_r = Gm r/(2a³) in the ring's plane, whose mean in (V) is (3/4) Gm √(1 − e²)/(n a³).
    pair = ellipse(1, 0.6, 1e-6, mu=1), ellipse(1000, 0, 0, mu=1), 1
    assert cl.averaged_rates(*pair, component="radial").varpi == pytest.approx(
        6e-10, rel=1e-5, abs=0
    )


def test_arrays_broadcast():
    rates = cl.averaged_rates(ORBITS[:2, None], ORBITS[4:7], MASSES[4:7])
    assert rates.e.shape == (2, 3)
    assert rates.node[1, 2] == cl.averaged_rates(ORBITS[1], ORBITS[6], MASSES[6]).node
    single, double = cl.averaged_rates(ORBITS[5], ORBITS[4], [1e-3, 2e-3]).varpi
    assert double == 2 * single


@pytest.mark.parametrize(
    ("central_gm", "mu", "perturber_mu", "mass", "stated"),
    [
        (cl.GM_SUN, 1.001, 1.0003, 3e-4, False),  # two planets
        (cl.GM_SUN, 1, 1.001, 1, False),  # what if Jupiter were a star?
        (cl.GM_SUN, 1.5, 1.5, 0.5, False),  # three stars
        (4e5, 1.0123, 333_001, 333_000, False),  # the Moon and the Sun, in km and seconds
        (cl.GM_SUN, 2, 1, 0.5, True),  # a double star, and the perturber's mu left at its default
        (1, 1, 1, 0.5, False),  # one mu for both
        (1, 1.5, 1.5, 0.5, True),  # that cannot be told from the last, so it is stated
    ],
)
def test_the_mass_is_in_central_masses(central_gm, mu, perturber_mu, mass, stated):
    orbit = ellipse(1, 0.2, mu=mu * central_gm)
    perturber = ellipse(5 * (1 + mass) ** (1 / 3), 0.1, 0.3, 1, mu=perturber_mu * central_gm)
    rates = cl.averaged_rates(orbit, perturber, mass, central_gm=central_gm if stated else None)
    expected = plain_mean(orbit, perturber, central_gm * mass, count=64)
    np.testing.assert_allclose(rates[1:], expected[1:], rtol=1e-9)


@pytest.mark.parametrize(
    ("mu", "perturber_mu", "mass"),
    [
        (1.01, 1, 0.5),  # the perturber's mass left out of its mu
        (2 * cl.GM_SUN, cl.GM_SUN, 0.5),  # a double star
        (4 * np.pi**2, cl.GM_SUN * 1.001, 1e-3),  # years and days
        (cl.GM_SUN, 403_503, 0.0123),  # a satellite's mu forgotten
    ],
)
def test_two_mu_that_disagree_are_told(mu, perturber_mu, mass):
    with pytest.warns(UserWarning, match="Check the units of each mu.*give central_gm"):
        cl.averaged_rates(ellipse(1, 0.2, mu=mu), ellipse(9, 0.1, mu=perturber_mu), mass)


@pytest.mark.parametrize("mass", [317.8, 1.898e27])
def test_jupiter_in_earth_masses_or_kilograms_is_told(mass):
    with pytest.warns(UserWarning, match="Give mass in central masses"):
        cl.averaged_rates(ORBITS[3], ORBITS[4], mass)


def test_every_planet_that_a_comet_crosses_is_named():
    comet = ellipse(3.46, 0.641, 0.6, 1, 1)
    with pytest.warns(UserWarning, match=r"cross in distance \(at \[3\], \[4\]\)"):
        cl.averaged_rates(comet, ORBITS, MASSES)


def test_pluto_crosses_neptunes_distance_and_gets_its_mean_with_a_warning():
    pluto = ellipse(39.48, 0.249, *np.radians([17.1, 110.3, 113.8]))
    with pytest.warns(UserWarning, match=r"cross in distance: .*29.65 to 49.31") as said:
        rates = cl.averaged_rates(pluto, ORBITS[7], MASSES[7])
    assert said[0].filename == __file__
    expected = plain_mean(pluto, ORBITS[7], cl.GM_SUN * MASSES[7])
    np.testing.assert_allclose(np.multiply(rates[1:], YEAR), expected[1:] * YEAR, rtol=1e-7)


@pytest.mark.parametrize(
    ("orbit", "perturber"),
    [
        (ellipse(1.2, 0.5), ellipse(1, 0)),  # in one plane
        (ellipse(2, 0.5, np.pi / 2), ellipse(1, 0, 0)),  # touching at a node
        (ORBITS[3], ORBITS[3]),
    ],
)
def test_orbits_that_meet_have_no_mean(orbit, perturber):
    with pytest.raises(ValueError, match=r"cross, or all but cross.*integrate"):
        cl.averaged_rates(orbit, perturber, 1e-3)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"orbit": ellipse(-1, 1.5)}, "orbit.e = 1.5: an open orbit"),
        ({"perturber": ellipse([9, -9], [0, 2])}, r"perturber.e\[1\] = 2"),
        ({"orbit": ellipse(1, 0)}, "e = 0.0: a circle"),
        ({"orbit": ellipse(1, 0.1, [0.1, 0])}, r"i\[1\] = 0.0"),
        ({"orbit": PLANETS}, "orbit is a System: give Elements"),
        ({"mass": -1}, "mass = -1"),
        ({"mass": "Jupiter"}, "mass = 'Jupiter'"),
        ({"perturber": ORBITS[4:], "mass": MASSES}, r"shapes \(\(\), \(4,\), \(8,\)\)"),
        ({"component": "tangential"}, "'tangential'.*'transverse'"),
        ({"central_gm": 0}, "central_gm = 0"),
    ],
)
def test_bad_requests(arguments, words):
    with pytest.raises(ValueError, match=words):
        cl.averaged_rates(**{"orbit": ORBITS[3], "perturber": ORBITS[4], "mass": 1e-3, **arguments})
