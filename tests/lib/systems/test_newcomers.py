"""`System.with_bodies`."""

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
