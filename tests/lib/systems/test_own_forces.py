"""A slip in a user's force either does no harm, or is named with the line that mends it."""

import math
from functools import partial

import numpy as np
import pytest
from numpy.linalg import norm
from scipy.interpolate import interp1d

import cesco_lib as cl
from cesco_lib.constants import GM_EARTH_KM3_S2

pytestmark = pytest.mark.filterwarnings("error")


def circles(radii, masses=0.0):
    r, speeds = np.outer(radii, [1, 0, 0]), np.sqrt((1 + np.array(masses)) / radii)
    return cl.System(r, np.outer(speeds, [0, 1, 0]), masses, central_gm=1)


def length(x):
    return norm(x, axis=-1, keepdims=True)


SLIPS = {
    "norm": lambda t, r, v, mu: 1e-3 * v / norm(v),
    "sum": lambda t, r, v, mu: 1e-3 * v / np.sum(v**2) ** 0.5,
    "first axis": lambda t, r, v, mu: 1e-3 * v * r[2],
    "one time": lambda t, r, v, mu: 1e-3 * v * t[0],
    "briefly on": lambda t, r, v, mu: np.where(abs(t - 3.75) < 0.5, 1e-3 * v / norm(v), 0),
    "if": lambda t, r, v, mu: v if t > 1 else 0 * v,
    "math": lambda t, r, v, mu: v * math.exp(-t),
    "unpacking": lambda t, r, v, mu: np.array([r[0], r[1], r[7]]),
    "no keepdims": lambda t, r, v, mu: v / norm(v, axis=-1),
}


@pytest.mark.parametrize("radii", [[1], [1, 2], [3, 1, 2], [1, 2, 3, 4, 5]])
@pytest.mark.parametrize("slip", SLIPS)
def test_a_slip_is_named_with_the_right_line(slip, radii):
    def thrust(t, r, v, mu):
        return SLIPS[slip](t, r, v, mu)

    with pytest.raises(ValueError, match=r"force thrust .*(axis=-1, keepdims=True|shape of r)"):
        cl.integrate(circles(radii), 10, [thrust])


@pytest.mark.parametrize("e", [[0.7], [0.7, 0.8]])
def test_a_norm_that_hides_the_air_altogether_is_caught_at_pericentre(e):
    def drag(t, r, v, mu):
        return -1e-4 * np.exp((1 - norm(r)) / 1e-3) * v

    system = cl.System(*cl.Elements(1, e, 0, 0, 0, 3, 1).to_state(), 0, central_gm=1)
    with pytest.raises(ValueError, match="drag mixes instants"):
        cl.integrate(system, 50, [drag])


@pytest.mark.parametrize("radii", [[1], [1, 2]])
def test_a_norm_along_the_bodies_is_doubted(radii):
    def thrust(t, r, v, mu):
        return 1e-4 * v / norm(v, axis=1, keepdims=True)

    with pytest.raises(UserWarning, match=r"thrust gives one body .* depends on another"):
        cl.integrate(circles(radii), 1, [thrust])


@pytest.mark.parametrize(
    "masses", [[0, 0, 0], [0, 1e-12, 0], [1e-12] * 3, [0] * 29 + [1e-12, 0]], ids=len
)
def test_an_array_with_a_row_for_each_body_reaches_the_right_ones(masses):
    """Light that cancels a share beta of gravity leaves a conic about mu (1 − beta)."""
    beta = np.linspace(0.1, 0, len(masses))[:, None]
    system = circles(np.linspace(3, 1, len(masses)), masses)
    run = cl.integrate(system, 5, [lambda t, r, v, mu: beta * r / length(r) ** 3])
    want, _ = cl.Elements.from_state(system.r, system.v, 1 - beta[:, 0]).after(5).to_state()
    np.testing.assert_allclose(run.r[0], want, atol=1e-8)


def test_an_array_with_too_few_rows_points_to_acting_on():
    with pytest.raises(ValueError, match="acting_on"):
        cl.integrate(circles([1, 2, 3]), 1, [lambda t, r, v, mu: np.ones((2, 1)) * v])


def test_elements_inside_a_force():
    def damping(t, r, v, mu):
        return -1e-5 * cl.Elements.from_state(r, v, mu).e[..., None] * v

    with pytest.raises(ValueError, match=r"damping failed.*mu\[\.\.\., 0\]"):
        cl.integrate(circles([1, 2]), 1, [damping])
    assert cl.integrate(circles([1, 2], [1e-3, 0]), 1, [damping]).r.shape == (1, 2, 3)  # one by one


def test_a_users_own_exception_comes_through():
    class Landed(ValueError):
        pass

    def force(t, r, v, mu):
        raise Landed

    with pytest.raises(Landed):
        cl.integrate(circles([1]), 1, [force])


@pytest.mark.parametrize("gm", [1, 4 * np.pi**2, GM_EARTH_KM3_S2, 1.32712e20])
@pytest.mark.parametrize("force", [cl.relativity, lambda *state: 2 * cl.relativity(*state)])
def test_relativity_in_familiar_other_units_is_refused(gm, force):
    system = cl.System([1, 0, 0], [0, gm**0.5, 0], 0, central_gm=gm)
    with pytest.raises(ValueError, match=r"partial\(cl.relativity, c="):
        cl.integrate(system, gm**-0.5, [force])


def test_relativity_in_unfamiliar_units_is_doubted_until_c_is_given():
    gm, a, e, c = 42_828.4, 9376.0, 0.2, 299_792.458
    orbit = cl.Elements.from_mean_anomaly(a, e, 0.3, 0, 1, 0, gm)
    system, span = cl.System(*orbit.to_state(), 0, central_gm=gm), 100 * orbit.period
    with pytest.warns(UserWarning, match="suggests other units"):
        cl.integrate(system, 1, [cl.relativity])
    advance = cl.integrate(system, span, [partial(cl.relativity, c=c)]).elements.omega.item() - 1
    assert advance == pytest.approx(100 * 6 * np.pi * gm / (c**2 * a * (1 - e**2)), rel=1e-3)


@pytest.mark.parametrize("masses", [[0, 0, 0], [1e-6, 1e-6, 0], [1e-6] * 3], ids=str)
@pytest.mark.parametrize("rows", [np.s_[:1], np.s_[2:], np.s_[1:-1], np.s_[:-1]], ids=str)
def test_a_late_burn_reaches_the_bodies_that_its_index_picks(rows, masses):
    def burn(t, r, v, mu):
        return np.where(abs(t - 1.3) < 0.2, 1e-3 * v, 0)

    def indexed(t, r, v, mu):
        acceleration = np.zeros(r.shape)
        acceleration[:, rows] = burn(t, r, v, mu)[:, rows]
        return acceleration

    system = circles([3, 1, 2], masses)
    got, want = (
        cl.integrate(system, 4, [force], max_step=0.2).r
        for force in (indexed, cl.acting_on(burn, *system.names[rows]))
    )
    np.testing.assert_allclose(got, want, atol=1e-8)


def test_acting_on_inside_another_force_is_doubted():
    inner = cl.acting_on(lambda t, r, v, mu: 1e-3 * v, "body 0")
    with pytest.raises(UserWarning, match="acting_on limits nothing inside another force"):
        cl.integrate(circles([1, 2]), 1, [lambda t, r, v, mu: inner(t, r, v, mu)])


def test_a_table_need_only_cover_the_places_that_the_body_reaches():
    rate = interp1d([0.9, 1.0001], [0.02, 0.01])

    def drag(t, r, v, mu):
        return -rate(length(r)) * v

    with pytest.raises(cl.IntegrationError, match="reaches the surface"):
        cl.integrate(circles([1]), 100, [drag], radius=0.9)
    with pytest.raises(cl.IntegrationError, match=r"drag failed.*interpolation range") as caught:
        cl.integrate(circles([1]), [1, 100], [drag])
    assert caught.value.run.times.tolist() == [1]
