"""The ground, collisions, and runs that would never end."""

import numpy as np
import pytest
from numpy.linalg import norm
from scipy.integrate import solve_ivp

import cesco_lib as cl
from cesco_lib.constants import AU_KM, EARTH_J2
from cesco_lib.constants import EARTH_RADIUS_KM as R
from cesco_lib.constants import GM_EARTH_KM3_S2 as GM
from cesco_lib.integrator import _hazards

pytestmark = pytest.mark.filterwarnings("error")

DAYS = 86_400 * np.arange(31.0)
BULGE = cl.oblateness(EARTH_J2, R)
CIRCLE = cl.System([1, 0, 0], [0, 1, 0], 0, central_gm=1)


def satellite(q, e=0.0, anomaly=0.0):
    orbit = cl.Elements(q, e, 0.9, 0, 0, anomaly, GM)
    return cl.System(*orbit.to_state(), 0, names=["sat"], central_gm=GM)


def drag(t, r, v, mu):
    height = norm(r, axis=-1, keepdims=True) - R
    return -2.64e-10 * np.exp((300 - height) / 50) * norm(v, axis=-1, keepdims=True) * v


def no_value_below_ground(t, r, v, mu):
    return 0 * r * np.sqrt(norm(r, axis=-1, keepdims=True) - R)


@pytest.mark.parametrize("others", [[], [no_value_below_ground]])
def test_a_satellite_lands_when_scipy_says(others):
    def rates(t, y):
        return np.r_[y[3:], drag(t, y[:3], y[3:], GM) - GM * y[:3] / norm(y[:3]) ** 3]

    def height(t, y):
        return norm(y[:3]) - R

    height.terminal, system = True, satellite(R + 160)
    start = np.r_[system.r[0], system.v[0]]
    want = solve_ivp(rates, DAYS[[0, -1]], start, "DOP853", events=height, rtol=1e-11).t[-1]
    with pytest.raises(cl.IntegrationError, match="sat reaches the surface") as caught:
        cl.integrate(system, DAYS, [drag, *others], radius=R)
    assert caught.value.time == pytest.approx(want, abs=0.01)
    assert caught.value.run.times.tolist() == DAYS[want > DAYS].tolist()


def test_the_first_to_land_stops_the_run_and_a_launch_from_the_ground_does_not():
    r, v = [[R, 0, 0], [0, R, 0], [0, 0, 9 * R]], [[2, 0, 0], [0, 1, 0], [2, 0, 0]]
    system = cl.System(r, v, [1e-20, 0, 0], names=["high", "low", "far"], central_gm=GM)
    with pytest.raises(cl.IntegrationError, match="low reaches") as caught:
        cl.integrate(system, [100, 300], radius=R)
    assert caught.value.time == pytest.approx(2 / (GM / R**2), rel=0.02)
    assert caught.value.run.r.shape == (1, 3, 3)


@pytest.mark.parametrize("bulge", [BULGE, cl.acting_on(BULGE, "sat")])
def test_inside_the_radius_of_oblateness(bulge):
    cl.integrate(satellite(1.01 * R, 0.3, 3), DAYS[1], [bulge])
    with pytest.warns(UserWarning, match="sat sinks inside the radius"):
        cl.integrate(satellite(0.91 * R, 0.3, 3), DAYS[1], [bulge])
    with pytest.warns(UserWarning), pytest.raises(cl.IntegrationError, match=r"within 0\.9"):
        cl.integrate(satellite(0.89 * R, 0.3, 3), DAYS[1], [bulge])


@pytest.mark.parametrize(
    ("system", "span", "options"),
    [
        (satellite(R + 160), DAYS[-1], {"forces": [drag]}),
        (CIRCLE, 200, {"forces": [lambda t, r, v, mu: -0.1 * v]}),
        (CIRCLE, 200, {"forces": [lambda t, r, v, mu: -2 * np.sign(v)]}),
        (CIRCLE, 200, {"max_step": 1e-13}),
    ],
    ids=["sinking", "spiralling in", "chattering", "tiny steps"],
)
def test_no_run_goes_on_for_ever(system, span, options, monkeypatch):
    monkeypatch.setattr(_hazards, "_BLOCK", 1e6)  # so as to wait a tenth as long
    with pytest.raises(cl.IntegrationError, match=r"would hardly end.*radius=") as caught:
        cl.integrate(system, [0, span], **options)
    assert caught.value.run.times.tolist() == [0]


@pytest.mark.parametrize("mass", [0, 1e-15])
@pytest.mark.parametrize("planet", [3e-6, 1e-13])
@pytest.mark.parametrize(("km", "collides"), [(5, True), (14, True), (16.5, False)])
def test_the_collision_rule_is_the_documented_one(km, collides, planet, mass):
    gap, mu = km / AU_KM, planet + mass
    flyby = cl.Elements.from_state([gap, 0, 0], [0, 0, np.sqrt(0.07 + 2 * mu / gap)], mu)
    r, v = flyby.after(-3e-4).to_state()
    r, v = np.array([[0, 0, 0], r]) + CIRCLE.r, np.array([[0, 0, 0], v]) + CIRCLE.v
    system = cl.System(r, v, [planet, mass], names=["a", "b"], central_gm=1)
    if collides:
        with pytest.raises(cl.IntegrationError, match=r"[ab] collides with [ab]") as caught:
            cl.integrate(system, 1)
        assert caught.value.time == pytest.approx(3e-4, abs=1e-6)
    else:
        assert np.isfinite(cl.integrate(system, 1).r).all()


@pytest.mark.parametrize("method", ["equinoctial", "newton"])
def test_max_step_bounds_the_gap_between_nodes(method):
    seen = []
    cl.integrate(CIRCLE, -30, [lambda t, r, v, mu: seen.append(t) or 0 * r], method, max_step=0.01)
    assert np.diff(np.unique(np.concatenate(seen))).max() <= 0.01


@pytest.mark.parametrize("name", ["max_step", "radius"])
@pytest.mark.parametrize("value", [0, -1, np.nan, [1, 2], "soon"])
def test_bad_limits(name, value):
    with pytest.raises(ValueError, match=name):
        cl.integrate(CIRCLE, 1, **{name: value})


def test_a_start_below_the_ground():
    with pytest.raises(cl.IntegrationError, match=r"t = 0, .* starts at or below radius = 2"):
        cl.integrate(CIRCLE, 1, radius=2)
