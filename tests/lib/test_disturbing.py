import numpy as np
import pytest

from cesco_lib import disturbing

R = np.random.default_rng(0).normal(size=(4, 3))
MASSES = np.array([0.1, 0, 0.03, 2])


def test_the_gradient_completes_newtons_law_seen_from_the_centre():
    everyone, masses = np.vstack([[0, 0, 0], R]), np.append(1, MASSES)
    inertial = np.zeros((5, 3))
    for i, j in np.argwhere(~np.eye(5, dtype=bool)):
        gap = everyone[j] - everyone[i]
        inertial[i] += 3 * masses[j] * gap / np.linalg.norm(gap) ** 3
    kepler = -3 * (1 + MASSES[:, None]) * R / np.linalg.norm(R, axis=1, keepdims=True) ** 3
    total = kepler + disturbing.disturbing_gradient(R, MASSES, 3)
    np.testing.assert_allclose(total, inertial[1:] - inertial[0], rtol=1e-12)


@pytest.mark.parametrize("part", ["direct", "indirect"])
@pytest.mark.parametrize("body", range(4))
def test_each_part_of_the_gradient_is_the_slope_of_that_part_of_R(body, part):
    steps = np.zeros((3, 4, 3))
    steps[:, body] = 1e-6 * np.eye(3)
    values = getattr(disturbing.function_by_perturber([R + steps, R - steps], MASSES, 1), part)
    gradient = getattr(disturbing.gradient_by_perturber(R, MASSES, 1), part)
    slope = (values[0] - values[1])[:, body].T / 2e-6
    np.testing.assert_allclose(gradient[body], slope, rtol=1e-7, atol=1e-9)


def test_a_value_by_hand():
    values = disturbing.disturbing_function([[1, 0, 0], [3, 0, 0]], [0, 2], 1)
    assert values == pytest.approx([2 * (1 / 2 - 3 / 27), 0])


@pytest.mark.parametrize(
    ("r", "masses", "words"),
    [(R, [1, 2], "one mass"), (R, -MASSES, "negative"), (R[[0, 0]], [1, 1], "one place")],
)
def test_bad_input(r, masses, words):
    with pytest.raises(ValueError, match=words):
        disturbing.disturbing_gradient(r, masses)
