"""`System.with_bodies`."""

from dataclasses import replace

import numpy as np
import pytest

import cesco_lib as cl
from cesco_lib.integrator import _newcomers, _propagate

GIANTS = cl.solar_system().select("Jupiter", "Saturn")


def asteroid(name, days, mass=0.0):
    r, v = cl.Elements.from_mean_anomaly(3, 0.2, 0.1, 1, 2, days + ord(name[0])).to_state()
    return cl.Body(name, cl.J2000 + days, r, v, mass)


@pytest.mark.parametrize("convoy", [1, 200])
def test_each_body_returns_to_its_own_state_at_its_own_epoch(convoy, monkeypatch, miss):
    monkeypatch.setattr(_newcomers, "_CONVOY", convoy)
    bodies = [asteroid(str(k), d) for k, d in enumerate([3000, -700, 0, 3000, 50, -4000, 900])]
    system = GIANTS.with_bodies(iter(bodies))
    assert system.names == ("Jupiter", "Saturn", *"0123456")
    assert (system.r[:2] == GIANTS.r).all()
    run = cl.integrate(system, [body.epoch for body in bodies])
    assert miss(run) < 1e-9
    for k, body in enumerate(bodies):
        np.testing.assert_allclose(run[body.name].r[k], body.r, rtol=0, atol=1e-9)


def test_a_massive_body_joins_a_system_with_no_mass():
    system = cl.System([9, 0, 0], [0, 0.3, 0], 0, central_gm=1)
    joined = system.with_bodies([cl.Body("star", -np.pi / 4, [1, 0, 0], [0, 2, 0], mass=3)])
    assert joined.masses.tolist() == [0, 3]
    np.testing.assert_allclose(joined.r[1], [0, 1, 0], atol=1e-12)


def test_forces_act_on_the_way():
    bodies = [asteroid("comet", 2000), asteroid("rock", -500)]
    forces = [cl.acting_on(lambda t, r, v, mu: 1e-6 * v, "comet")]
    run = cl.integrate(GIANTS.with_bodies(bodies, forces), bodies[0].epoch, forces)
    np.testing.assert_allclose(run["comet"].r[0], bodies[0].r, rtol=0, atol=1e-9)


def test_a_bad_body_is_named():
    bad = cl.Body("Vulcan", cl.J2000, [np.nan, 0, 0], [0, 1, 0])
    with pytest.raises(ValueError, match=r"Vulcan: r.* = nan"):
        GIANTS.with_bodies([asteroid("fine", 0), bad])
    with pytest.raises(ValueError, match="'Ceres' is not a Body"):
        GIANTS.with_bodies(["Ceres"])


def test_a_body_that_falls_on_the_way_raises_an_integration_error():
    system = cl.System([9, 0, 0], [0, 0.3, 0], 0, central_gm=1)
    with pytest.raises(cl.IntegrationError, match="stone collides") as caught:
        system.with_bodies([cl.Body("stone", -5, [1, 0, 0], [0, 0, 0])])
    assert caught.value.time == pytest.approx(-5 + np.pi / 8**0.5)
    assert caught.value.run.names == ("stone",)


def test_the_limit_on_states_holds_for_the_hosts_at_every_epoch(monkeypatch):
    monkeypatch.setattr(_propagate, "OUTPUT_LIMIT", 5)
    with pytest.raises(ValueError, match="3 times × 2 bodies is past the limit"):
        GIANTS.with_bodies([asteroid(str(days), days) for days in (1, 2, 3)])


@pytest.mark.filterwarnings("error")
def test_a_catalogue_body_joins_a_turned_system_on_its_plane():
    body = replace(asteroid("listed", 300), ecliptic=True)
    first, second = GIANTS.invariable_pole, [1, 2, 2]
    want = GIANTS.with_bodies([body]).on_plane(first).on_plane(second)
    turned = cl.integrate(GIANTS.on_plane(first).select(0, 1), cl.J2000).system_at(0)
    got = turned.on_plane(second).with_bodies([body])
    np.testing.assert_allclose([got.r, got.v], [want.r, want.v], atol=1e-10)


@pytest.mark.filterwarnings("error")
def test_a_body_made_by_hand_is_not_turned_and_is_asked_about():
    body, turned = asteroid("mine", 0), GIANTS.on_plane([1, 2, 2])
    with pytest.warns(UserWarning, match="mine is taken to be on the plane.*ecliptic=True"):
        assert (turned.with_bodies([body]).r[-1] == body.r).all()
    assert (turned.with_bodies([replace(body, ecliptic=False)]).r[-1] == body.r).all()


def test_a_catalogue_body_in_a_system_of_other_units_is_doubted():
    system = cl.System([9, 0, 0], [0, 0.3, 0], 0, cl.J2000, central_gm=1)
    with pytest.warns(UserWarning, match="in au, days and Julian days"):
        system.with_bodies([replace(asteroid("listed", 0), ecliptic=True)])


@pytest.mark.filterwarnings("error")
def test_a_body_carried_without_relativity_is_not_run_with_it_in_silence():
    body, forces = asteroid("rock", 3000), [cl.relativity]
    with pytest.warns(UserWarning, match="rock was brought to this epoch without relativity"):
        cl.integrate(GIANTS.with_bodies([body]), body.epoch, forces)
    cl.integrate(
        GIANTS.with_bodies([body], [cl.acting_on(cl.relativity, "rock")]), cl.J2000, forces
    )
    cl.integrate(GIANTS.with_bodies([body]).select(0, 1), body.epoch, forces)
    run = cl.integrate(GIANTS.with_bodies([body], forces), body.epoch, forces)
    np.testing.assert_allclose(run["rock"].r[0], body.r, rtol=0, atol=1e-9)
