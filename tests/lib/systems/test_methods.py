"""(I)–(VI) as printed, and (S)."""

import numpy as np
import pytest

import cesco_lib as cl
from cesco_lib.constants import YEAR
from cesco_lib.integrator._field import Sample

PLANETS = cl.solar_system()


@pytest.mark.parametrize(
    "system",
    [PLANETS, PLANETS.on_plane(PLANETS.invariable_pole)],
    ids=["ecliptic, where the Earth's i is nearly 0", "invariable plane"],
)
def test_the_six_equations_agree_with_newton_for_ten_years_each_way(system, miss):
    times = cl.J2000 + np.linspace(-10, 10, 21) * YEAR
    cesco, newton = (cl.integrate(system, times, method=m) for m in ("cesco", "newton"))
    gap = np.linalg.norm(cesco.r - newton.r, axis=-1) / np.linalg.norm(newton.r, axis=-1)
    assert 0 < gap.max() < 1e-8
    assert miss(cesco) < 1e-8
    assert miss(newton) < 1e-8


@pytest.mark.parametrize(
    ("v", "words"),
    [
        ([0, 0.6, 0.8], "e = 0.*leave out method"),
        ([0, 1.1, 0], "sin i = 0.*on_plane"),
        ([0, -1.1, 0], "sin i = 0.*on_plane"),
        ([0, 1, 1.5], "parabola.*leave out method"),
    ],
)
def test_a_singularity_names_the_body_and_the_remedy(v, words):
    system = cl.System([[3, 0, 0], [1, 0, 0]], [[0, 0.5, 0.1], v], 0, 0, ["Ana", "Bo"], 1)
    with pytest.raises(cl.IntegrationError, match=f"t = 0, Bo has .*{words}"):
        cl.integrate(system, 1, method="cesco")


def test_a_singularity_met_on_the_way():
    system = cl.System([1, 0, 0], [0, 1.1, 0.1], 0, central_gm=1)
    with pytest.raises(cl.IntegrationError, match="parabola") as caught:
        cl.integrate(system, [1, 100], [lambda t, r, v, mu: 0.1 * v], method="cesco")
    assert caught.value.run.times.tolist() == [1]


@pytest.mark.parametrize(
    ("r", "v", "masses", "span", "share"),
    [
        ([[1, 0, 0], [12.3, 0, 0]], [[0, 0.3, 1.2], [0, 0.56, 0.4]], [0.5, 1], 300, 0.2),
        ([[1, 0, 0], [1.02, 0, 0]], [[0, 1, 0], [0, 1.22, 0.01]], [1e-3, 1e-5], 20, 1.2),
    ],
    ids=["a triple star", "a moon"],
)
def test_the_default_method_takes_elements_only_where_they_save_passes(
    r, v, masses, span, share, monkeypatch
):
    """Faulty elements would give way to r and v, and the result alone would not show it."""
    passes, call = [], Sample.__call__
    monkeypatch.setattr(Sample, "__call__", lambda *state: passes.append(1) or call(*state))
    system = cl.System(r, v, masses, central_gm=1)
    cl.integrate(system, span)
    by_default = len(passes)
    cl.integrate(system, span, method="newton")
    assert by_default < share * (len(passes) - by_default)
