import sys

import numpy as np
import pytest

import cesco_lib as cl
from cesco_book.teaching import widgets
from cesco_book.teaching.assignments import assert_close, by_hand, personal_numbers


def test_personal_numbers_never_change():
    # `printf ana/tarea1/a | sha256sum` begins with b91da53a56f4.
    assert personal_numbers("Ána ", "tarea1", a=(0, 1)).a == round(0xB91DA53A56F4 / 2**48, 4)
    assert personal_numbers("ana", "tarea1", a=(0, 1)) != personal_numbers(
        "eva", "tarea1", a=(0, 1)
    )
    with pytest.raises(ValueError, match="type your identifier"):
        personal_numbers(" ", "tarea1")


def test_plain_nbgrader_takes_the_identifier_from_the_folder(tmp_path, monkeypatch):
    expected = personal_numbers("ana", "tarea1", a=(0, 1))
    (folder := tmp_path / "autograded/ana/tarea1").mkdir(parents=True)
    monkeypatch.chdir(folder)
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")
    assert personal_numbers("eva", "tarea1", a=(0, 1)) == expected


@pytest.mark.parametrize("answer", [None, np.nan, [], [1, 1], "one", 1.001, [[1], [1, 2]]])
def test_assert_close_rejects(answer):
    with pytest.raises(AssertionError):
        assert_close(answer, 1)


def test_angles_are_compared_modulo_a_turn():
    assert_close(-1, 2 * np.pi - 1, angle=True)
    with pytest.raises(AssertionError):
        assert_close(-1, 2 * np.pi - 1)


def test_by_hand_notices_the_library():
    assert by_hand(np.hypot, 3, 4) == 5
    with pytest.raises(AssertionError, match="solve_kepler"):
        by_hand(lambda M: cl.solve_kepler(M, 0.1), 1.0)
    with pytest.raises(AssertionError, match="eccentric_anomaly"):
        by_hand(lambda M: widgets.eccentric_anomaly(M, 0.1), 1.0)


def test_by_hand_lets_a_function_import_what_it_needs(monkeypatch):
    def hue():
        import colorsys

        return colorsys.rgb_to_hsv(0, 1, 1)[0]

    monkeypatch.delitem(sys.modules, "colorsys", raising=False)
    assert by_hand(hue) == 0.5
