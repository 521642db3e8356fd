"""Seeded random passes, flybys and burns, each beside an integration that cannot miss them."""

import numpy as np
import pytest
import rebound
from numpy.linalg import norm
from scipy.integrate import solve_ivp

import cesco_lib as cl

SEEDS = range(24)
METHODS = "equinoctial", "equinoctial", "newton", "cesco"


def spread(random, low, high):
    return np.exp(random.uniform(np.log(low), np.log(high)))


def direction(random):
    vector = random.normal(size=3)
    return vector / norm(vector)


def orbit(random, e):
    """With q = mu = 1, and away from pericentre."""
    i, node, omega, M = random.uniform([0.1, 0, 0, 1], [3, 6, 6, 5])
    return cl.Elements.from_mean_anomaly(1 / (1 - e), e, i, node, omega, M, 1)


def by_anomaly(r, v, span, force, step):
    """DOP853 with dt = r² ds, so that steps are even in angle and crowd at pericentre."""

    def rates(s, y):
        r, v, t = y[:3], y[3:6], y[6]
        return np.r_[v, force(t, r, v, 1) - r / norm(r) ** 3, 1] * (r @ r)

    def end(s, y):
        return y[6] - span

    end.terminal = True
    options = {"events": end, "max_step": step, "rtol": 1e-12, "atol": 1e-13}
    y = solve_ivp(rates, [0, np.sign(span) * 1e4], np.r_[r, v, 0], "DOP853", **options).y[:, -1]
    return y[:3], y[3:6]


def ias15(system, time):
    simulation = rebound.Simulation()
    simulation.add(m=1)
    for mass, (x, y, z), (vx, vy, vz) in zip(system.masses, system.r, system.v, strict=True):
        simulation.add(m=mass, x=x, y=y, z=z, vx=vx, vy=vy, vz=vz)
    simulation.integrator.epsilon, simulation.dt = 1e-12, 1e-7
    simulation.integrate(time)
    r, v = (np.array([getattr(p, name) for p in simulation.particles]) for name in ("xyz", "vxyz"))
    return cl.System(r[1:] - r[0], v[1:] - v[0], system.masses, time, central_gm=1)


@pytest.mark.parametrize("seed", SEEDS)
def test_air_at_pericentre(seed):
    random = np.random.default_rng([1, seed])
    start = orbit(random, 1 - spread(random, 0.004, 0.95))
    height, kick = spread(random, 2e-4, 2e-2), spread(random, 1e-8, 1e-5) * (1 - start.e)
    top = random.choice([12, np.inf])  # in scale heights: some models have no air above a ceiling

    def drag(t, r, v, mu):
        above = (norm(r, axis=-1, keepdims=True) - 1) / height
        return np.where(above < top, -kick / np.sqrt(height) * np.exp(-above) * v, 0)

    span = random.choice([-3, 3]) * start.period
    want = cl.Elements.from_state(*by_anomaly(*start.to_state(), span, drag, height**0.5), 1).a
    system = cl.System(*start.to_state(), 0, central_gm=1)
    tolerance = random.choice([1e-10, 1e-10, 1e-12, 1e-7, 1e-4])
    run = cl.integrate(system, span, [drag], tolerance=tolerance)
    assert run.elements.a.item() - start.a == pytest.approx(want - start.a, rel=0.01)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_flyby(seed):
    """IAS15 starts from the closest point and goes both ways."""
    random = np.random.default_rng([2, seed])
    r, v = orbit(random, random.uniform(0, 0.3)).to_state()
    gap, speed = spread(random, 1e-6, 1e-2), spread(random, 0.05, 0.5)
    mass = min(spread(random, 1e-6, 0.1) * gap * speed**2 / 2, 1e-3)  # from the angle of the turn
    across, along = direction(random), direction(random)
    along = np.cross(across, along) / norm(np.cross(across, along))
    masses = [mass, random.choice([0, mass])]
    closest = cl.System([r, r + gap * across], [v, v + speed * along], masses, central_gm=1)
    before, after = random.choice([-1, 1]) * random.uniform(1, 12, 2)
    start, want = ias15(closest, -before), ias15(closest, after).r[1]
    effect = norm(start.elements[1].after(before + after).to_state()[0] - want)
    tolerance = random.choice([1e-13, 1e-10, 1e-8, 1e-6, 1e-4])
    run = cl.integrate(start, after, tolerance=tolerance)
    assert norm(run.r[0, 1] - want) < 0.01 * effect


@pytest.mark.parametrize("seed", SEEDS)
def test_a_short_burn(seed):
    random = np.random.default_rng([3, seed])
    start, method = orbit(random, random.uniform(0.05, 0.7)), METHODS[seed % len(METHODS)]
    ignition, span = np.sort(random.uniform(0.1, 3, 2) * start.period) + np.arange(2)
    length = spread(random, 1e-3, 0.1)
    thrust = spread(random, 1e-5, 1e-2) / length * direction(random)

    def burn(t, r, v, mu):
        return np.where((t > ignition) & (t < ignition + length), thrust, 0)

    lit = by_anomaly(*start.after(ignition).to_state(), length, lambda *_: thrust, 0.01)
    want, _ = cl.Elements.from_state(*lit, 1).after(span - ignition - length).to_state()
    system = cl.System(*start.to_state(), 0, central_gm=1)
    run = cl.integrate(system, span, [burn], method, max_step=length)
    assert norm(run.r[0, 0] - want) < 1e-3 * norm(start.after(span).to_state()[0] - want)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_time_of_impact(seed):
    random = np.random.default_rng([4, seed])
    e, radius = spread(random, 0.02, 3), 1 + spread(random, 1e-5, 1e-2)
    touch = -np.arccos(((1 + e) / radius - 1) / e)
    landing = cl.Elements(1, e, 1, 2, 3, touch, 1)
    sign, lead = random.choice([-1, 1]), random.uniform(0.3, 0.5) * min(landing.period, 100)
    r, v = landing.after(-lead).to_state()
    system = cl.System(r, sign * v, 0, central_gm=1)
    times = sign * lead * np.array([0.5, 0.999, 1.001, 30])
    with pytest.raises(cl.IntegrationError, match="reaches the surface") as caught:
        cl.integrate(system, times, radius=radius)
    assert caught.value.time == pytest.approx(sign * lead, abs=1e-6)
    assert caught.value.run.times.tolist() == times[:2].tolist()
    cl.integrate(system, times, radius=1 - 1e-5)
