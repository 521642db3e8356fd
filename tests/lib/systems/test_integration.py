import tracemalloc

import numpy as np
import pytest

import cesco_lib as cl
from cesco_lib.integrator import _propagate, _tuning

CIRCLE = cl.System([1, 0, 0], [0, 1, 0], 0, names=["ring"], central_gm=1)
PLANETS = cl.solar_system()


def test_times_in_any_order_on_both_sides():
    times = np.array([5, -300, 0, 1e-300, 5, 2000, -1e-9, -7])
    run = cl.integrate(CIRCLE, times)
    assert run.times.tolist() == times.tolist()
    exact = np.stack([np.cos(times), np.sin(times), 0 * times], axis=-1)
    np.testing.assert_allclose(run.r[:, 0], exact, rtol=0, atol=1e-11)
    np.testing.assert_allclose(run.v[:, 0], np.cross([0, 0, 1], exact), rtol=0, atol=1e-11)


def test_no_times_and_no_bodies():
    assert cl.integrate(PLANETS, []).r.shape == (0, 8, 3)
    assert cl.integrate(PLANETS.select(), [cl.J2000, cl.J2000 + 1]).r.shape == (2, 0, 3)


def test_the_size_of_the_epoch_costs_no_digits():
    from_zero = cl.System(PLANETS.r, PLANETS.v, PLANETS.masses)
    assert (cl.integrate(from_zero, 1000).r == cl.integrate(PLANETS, cl.J2000 + 1000).r).all()


def test_a_force_sees_times_on_the_scale_of_the_epoch_and_may_switch_on():
    def thrust(t, r, v, mu):
        return np.where(t > 103.3, 0.01 * v, 0)

    system = cl.System(CIRCLE.r, CIRCLE.v, 0, epoch=100, central_gm=1)
    at_ignition = cl.integrate(system, 103.3).system_at(0)
    expected = cl.integrate(at_ignition, 110, [lambda t, r, v, mu: 0.01 * v])
    np.testing.assert_allclose(cl.integrate(system, 110, [thrust]).r, expected.r, atol=1e-7)


def test_a_force_on_one_body():
    twins = cl.System([[1, 0, 0]] * 2, [[0, 1, 0]] * 2, 0, names=["a", "b"], central_gm=1)
    run = cl.integrate(twins, 2, [cl.acting_on(lambda t, r, v, mu: -0.1 * v, "b")])
    momentum = np.cross(run.r, run.v)[0, :, 2]
    np.testing.assert_allclose(momentum, [1, np.exp(-0.2)], rtol=1e-10)


def test_memory_does_not_follow_the_span(monkeypatch):
    monkeypatch.setattr(_tuning, "CACHED_VALUES", 500)  # so that windows soon reach their full size
    monkeypatch.setenv("CESCO_STATIC", "html")  # importing the progress bar takes memory too

    def peak(span):
        r, v = [[1, 0, 0], [0, 2, 0]], [[0, 1.05, 0], [-0.7, 0, 0.1]]
        tracemalloc.start()
        cl.integrate(cl.System(r, v, [1e-9, 0], central_gm=1), span)
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    peak(100)  # whatever NumPy imports on first use
    assert peak(8000) < 1.3 * peak(2000)


def test_windows_do_not_dwindle_when_one_panel_is_all_that_fits(monkeypatch, miss):
    monkeypatch.setattr(_tuning, "CACHED_VALUES", 100)
    assert miss(cl.integrate(PLANETS, cl.J2000 + 1000)) < 1e-10


def test_a_fall_into_the_centre():
    stone = cl.System([1, 0, 0], [0, 0, 0], 0, names=["stone"], central_gm=1)
    with pytest.raises(cl.IntegrationError, match="stone collides with the central") as caught:
        cl.integrate(stone, [2, 1, -0.5, 0])
    error = caught.value
    assert (error.body, error.time) == ("stone", pytest.approx(np.pi / 8**0.5))
    assert error.run.times.tolist() == [1, -0.5, 0]
    x = error.run.r[:, 0, 0]
    time_to_fall_to_x = (np.sqrt(x * (1 - x)) + np.arccos(np.sqrt(x))) / np.sqrt(2)
    np.testing.assert_allclose(time_to_fall_to_x, [1, 0.5, 0], atol=1e-10)


@pytest.mark.parametrize("mass", [0, 1e-3])
def test_two_bodies_collide_and_the_others_are_brought_that_far(mass):
    r, v = [[1, 0, 0], [1.001, 0, 0], [9, 0, 0]], [[0, 1, 0], [0, 1, 0], [0, 2, 0]]
    system = cl.System(r, v, [1e-3, mass, 0], names=["a", "b", "far"], central_gm=1)
    with pytest.raises(cl.IntegrationError, match=r"[ab] collides with [ab]") as caught:
        cl.integrate(system, [5e-4, 1])
    free_fall = np.pi / 2 * np.sqrt(0.001**3 / (2 * (1e-3 + mass)))
    assert caught.value.time == pytest.approx(free_fall, rel=1e-3)
    np.testing.assert_allclose(caught.value.run["far"].r, [[9, 1e-3, 0]], atol=1e-8)


@pytest.mark.parametrize("method", ["equinoctial", "cesco", "newton"])
def test_a_force_that_returns_nan(method):
    def faulty(t, r, v, mu):
        return np.sqrt(cl.J2000 + 100.5 - t) * 0 * r

    with pytest.raises(cl.IntegrationError, match=r"Mars gets NaN .* faulty") as caught:
        cl.integrate(PLANETS, cl.J2000 + np.arange(200), [cl.acting_on(faulty, "Mars")], method)
    assert caught.value.time == pytest.approx(cl.J2000 + 100.5, abs=1e-6)
    assert caught.value.run.r.shape == (101, 8, 3)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"times": [0, np.nan]}, r"times\[1\] = nan"),
        ({"times": "2030-01-01"}, "2030-01-01"),
        ({"times": [[1, 2]]}, "flat list"),
        ({"times": np.broadcast_to(1.0, 10**10)}, "limit of 50,000,000"),
        ({"system": [CIRCLE]}, "give a System"),
        ({"method": "leapfrog"}, "'leapfrog'.*'cesco'"),
        ({"tolerance": 0}, "tolerance = 0"),
        ({"forces": cl.relativity}, r"forces=\[relativity\]"),
        ({"forces": ["relativity"]}, "list of functions"),
        ({"forces": [lambda t, r, v, mu: None]}, "shape of r"),
        ({"forces": [lambda t, r, v, mu: r[..., 0]]}, "shape of r"),
        ({"forces": [lambda t, r, v, mu: np.negative(v, out=v)]}, "read-only"),
        ({"forces": [cl.acting_on(cl.relativity, "rung")]}, "rung.*ring"),
    ],
)
def test_bad_requests(arguments, words):
    with pytest.raises(ValueError, match=words):
        cl.integrate(**{"system": CIRCLE, "times": 1, **arguments})


@pytest.mark.parametrize(
    ("quiet", "static", "shown"), [(-1, None, True), (-1, "html", False), (1000, None, False)]
)
def test_progress_shows_in_long_runs_outside_the_book(quiet, static, shown, monkeypatch, capsys):
    monkeypatch.setattr(_propagate, "_QUIET_SECONDS", quiet)
    monkeypatch.delenv("CESCO_STATIC", raising=False)
    if static:
        monkeypatch.setenv("CESCO_STATIC", static)
    cl.integrate(CIRCLE, 100)
    assert ("integrate" in capsys.readouterr().err) == shown


def test_a_vast_range_of_times_is_refused_before_it_is_built():
    with pytest.raises(ValueError, match="10,000,000,000 times"):
        cl.integrate(cl.solar_system(), range(10**10))


def test_a_force_with_other_arguments_is_told_the_right_ones():
    with pytest.raises(ValueError, match="t, r, v, mu"):
        cl.integrate(cl.solar_system(), [cl.J2000 + 1], forces=[lambda r, v: r])
