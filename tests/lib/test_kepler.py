import mpmath
import numpy as np
import pytest

import cesco_lib as cl


def exact_anomaly(M, e):
    """The root by bisection at 60 digits."""
    with mpmath.workdps(60):
        M, e = mpmath.mpf(M), mpmath.mpf(e)
        low, high = (M - 1, M + 1) if e < 1 else (mpmath.mpf(-800), mpmath.mpf(800))
        for _ in range(190):
            x = (low + high) / 2
            value = x - e * mpmath.sin(x) if e < 1 else e * mpmath.sinh(x) - x
            low, high = (x, high) if value < M else (low, x)
        return float(x)


@pytest.mark.parametrize("e", [0, 1e-9, 0.1, 0.75, 0.995, 1 - 1e-12, 1 + 1e-12, 1.2, 3.356, 1e4])
def test_root_has_full_precision(e):
    M = [1e-18, -1e-9, 1e-3, 0.4, 0.991, -2.01, np.pi, -np.pi, 7.85, -10, 1e6]
    expected = [exact_anomaly(value, e) for value in M]
    np.testing.assert_allclose(cl.solve_kepler(M, e), expected, rtol=2e-15)


def test_conics_mix_in_one_array():
    anomalies = cl.solve_kepler([[0.0], [1e200]], [0.0, 0.5, 2.0])
    assert anomalies[0].tolist() == [0, 0, 0]
    assert anomalies[1] == pytest.approx([1e200, 1e200, exact_anomaly(1e200, 2.0)])


@pytest.mark.parametrize(
    ("M", "e", "message"),
    [
        (1, 1, "from_perihelion"),
        (1, [0.1, -0.2], r"e\[1\] = -0.2"),
        (np.nan, 0.1, "M = nan"),
        ("one", 0.1, "M = 'one'"),
        (1j, 0.1, "not a real number"),
    ],
)
def test_bad_input_is_named(M, e, message):
    with pytest.raises(ValueError, match=message):
        cl.solve_kepler(M, e)
