import mpmath
import numpy as np
import pytest
import sympy as sp
from scipy.interpolate import RegularGridInterpolator

import cesco_lib as cl
from cesco_lib import widgets as w

x, y = w.slider("x", -20, 20, 0.7), w.slider("y", 0, 9, 0.3)


def test_an_angle_is_set_in_degrees_and_used_in_radians():
    turn = w.angle("θ", value=30)
    assert w.evaluate(sp.sin(turn)) == pytest.approx(0.5)
    assert w.evaluate((turn, x), {turn: 180}) == pytest.approx([np.pi, 0.7])


def test_a_choice_picks_vectors_and_indexes_arrays():
    which = w.choice("c", ["a", "b", "c"], value=1)
    assert w.evaluate(which.pick((1, 2), (x, 4), (5, 6))) == pytest.approx([0.7, 4])
    assert w.evaluate(w.lookup([3, 5, 8], which), {which: 2}) == 8


def test_substitution_and_differentiation_see_through_names():
    nested = w.named(w.named(x**2 + y) * x)
    assert w.evaluate(nested.subs(x, 2)) == pytest.approx(8.6)
    assert w.evaluate(nested.diff(x)) == pytest.approx(3 * 0.7**2 + 0.3)


@pytest.mark.parametrize(("coarse", "tolerance"), [(False, 1e-7), (True, 1 / 65_000)])
def test_lookup_interpolates_as_scipy_does(coarse, tolerance):
    uneven, even = [-3, 0, 0.5, 4], np.linspace(0, 8, 5)
    values = np.random.default_rng(1).random((4, 5, 3))
    table = w.lookup(values, (x, uneven), (y, even), coarse=coarse)
    expected = RegularGridInterpolator((uneven, even), values)
    for point, inside in [((0.7, 0.3), None), ((-1, 7), None), ((15, 9), (4, 8))]:
        found = w.evaluate(table, {x: point[0], y: point[1]})
        assert found == pytest.approx(expected(inside or point), abs=tolerance)


@pytest.mark.parametrize("coarse", [False, True])
def test_a_gap_in_a_table_spares_its_neighbours(coarse):
    table = w.lookup([1, np.nan, 3], 1 * x + 0 * y + 1, coarse=coarse)
    found = [w.evaluate(table, {x: value}) for value in (-1, -0.5, 1)]
    assert found == pytest.approx([1, np.nan, 3], nan_ok=True)


@pytest.mark.parametrize("e", [0, 0.3, 0.9, 0.999, 1.001, 1.5, 8])
def test_keplers_equation_is_solved_as_the_library_solves_it(e):
    means = [-19, -3.1, -1e-3, 0, 1e-6, 1e-4, 0.02, 1, np.pi, 2 * np.pi - 1e-4, 13]
    solve = w.eccentric_anomaly if e < 1 else w.hyperbolic_anomaly
    found = w.evaluate([solve(M, y) for M in means], {y: e})
    assert found == pytest.approx(cl.solve_kepler(means, e), abs=1e-10)


def test_the_eccentric_anomaly_is_differentiated_implicitly():
    def solved(M, e):
        return mpmath.findroot(lambda E: E - e * mpmath.sin(E) - M, M)

    E = w.eccentric_anomaly(x, y)
    expected = [float(mpmath.diff(solved, (0.7, 0.3), order)) for order in [(1, 0), (0, 1)]]
    assert w.evaluate([E.diff(x), E.diff(y)]) == pytest.approx(expected)


def test_points_of_orbits_are_the_librarys():
    angles = {"i": 2.1, "node": 4.0, "omega": 0.6}
    ellipse = cl.Elements.from_mean_anomaly(1.7, 0.3, *angles.values(), 0.7).to_state()[0]
    by_E = w.ellipse_point(1.7, y, w.eccentric_anomaly(x, y), **angles)
    by_f = w.conic_point(1.7 * (1 - y**2), y, w.true_anomaly(x, y), **angles)
    assert w.evaluate(by_E) == pytest.approx(ellipse)
    assert w.evaluate(by_f) == pytest.approx(ellipse)
    hyperbola = w.conic_point(3, 2, x, **angles)
    assert w.evaluate(hyperbola) == pytest.approx(
        cl.Elements(1, 2, *angles.values(), 0.7).to_state()[0]
    )
    assert np.isnan(w.evaluate(hyperbola, {x: 3})).all()
