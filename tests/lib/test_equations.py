import numpy as np
import pytest
import rebound

import cesco_lib as cl
from cesco_book.proofs import ellipse
from cesco_lib.equations import partials

ELEMENTS = ["a", "e", "i", "Omega", "varpi", "epsilon"]
SIX = ["I", "II", "III", "IV", "V", "VI"]
PUSH = np.array([0.3, -0.7, 0.5])


@pytest.mark.parametrize("seed", range(8))
def test_numbers_agree_with_the_proved_formulas(seed):
    paper = ellipse()

    def at(*symbols):
        return [float(paper.sample(symbol, seed)) for symbol in symbols]

    el = cl.Elements.from_mean_anomaly(*at("a", "e", "i", "Omega", "omega", "M", "mu"))
    push = at("R_x", "R_y", "R_z")
    right_sides = (paper.numbered(tag).chains[0][-1] for tag in SIX)
    assert partials(el, push) == pytest.approx(at(*(f"R_{s}" for s in ELEMENTS)), rel=1e-10)
    assert cl.planetary_rates(el, push) == pytest.approx(at(*right_sides), rel=1e-10)


def elements_by_rebound(r, v):
    sim = rebound.Simulation()
    sim.add(m=1)
    sim.add(**dict(zip(["x", "y", "z", "vx", "vy", "vz"], [*r, *v], strict=True)))
    orbit = sim.particles[1].orbit()
    varpi = orbit.Omega + orbit.omega
    return np.array([orbit.a, orbit.e, orbit.inc, orbit.Omega, varpi, varpi + orbit.M])


@pytest.mark.parametrize(("a", "e"), [(1.5, 0.3), (-0.8, 1.7)])
@pytest.mark.parametrize("i", [0.4, np.pi / 2, 2.5])
@pytest.mark.parametrize("M", [-2.0, 0.6])
def test_rates_are_the_response_to_a_small_kick(a, e, i, M):
    el = cl.Elements.from_mean_anomaly(a, e, i, 4.0, 1.0, M, mu=1)
    r, v = el.to_state()
    step = 1e-5
    change = elements_by_rebound(r, v + step * PUSH) - elements_by_rebound(r, v - step * PUSH)
    assert cl.planetary_rates(el, PUSH) == pytest.approx(change / (2 * step), rel=1e-6)


@pytest.mark.parametrize(
    ("e", "i", "message"),
    [(0, 1, "e = 0.0"), (0.1, 0, "i = 0.0"), (0.1, np.pi, "no node"), (1, 1, "parabola")],
)
def test_true_singularities_are_refused(e, i, message):
    with pytest.raises(ValueError, match=message):
        cl.planetary_rates(cl.Elements(1, e, i, 0, 0, 0.5), PUSH)
