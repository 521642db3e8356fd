import numpy as np
import pytest

import cesco_lib as cl

PLANETS = cl.solar_system()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"r": [[1, 0, np.nan]]}, r"r\[0, 2\] = nan"),
        ({"r": [[1, 0]]}, "x, y, z"),
        ({"r": [[1, 0, 0], [2, 0, 0]]}, r"\(2, 3\).*\(1, 3\)"),
        ({"r": [[0, 0, 0]]}, "leave out the central body"),
        ({"masses": [-1]}, r"masses\[0\] = -1"),
        ({"masses": [1, 2]}, "one for each of 1"),
        ({"names": ["a", "b"]}, "one string for each of 1"),
        ({"epoch": [1, 2]}, "single number"),
        ({"central_gm": 0}, "central_gm = 0"),
    ],
)
def test_bad_systems(arguments, words):
    with pytest.raises(ValueError, match=words):
        cl.System(**{"r": [[1, 0, 0]], "v": [[0, 1, 0]], "masses": [0], **arguments})


def test_a_system_keeps_its_own_copy():
    r = np.array([[1.0, 0, 0]])
    system = cl.System(r, [[0, 1, 0]], 0)
    r[0, 0] = 2
    assert system.r[0, 0] == 1
    with pytest.raises(ValueError, match="read-only"):
        system.r[0, 0] = 2


def test_elements_count_the_mass_of_the_body():
    assert cl.System([1, 0, 0], [0, 2, 0], 3, central_gm=1).elements.e == 0


def test_select_by_name_or_position():
    chosen = PLANETS.select("Saturn", 0, -1)
    assert chosen.names == ("Saturn", "Mercury", "Neptune")
    assert (chosen.v == PLANETS.v[[5, 0, 7]]).all()
    assert (chosen.masses == PLANETS.masses[[5, 0, 7]]).all()


@pytest.mark.parametrize(
    ("bodies", "words"),
    [(["Vulcan"], "'Vulcan'.*Mercury"), ([8], "below 8"), (["Mars", 3], "twice")],
)
def test_bad_selections(bodies, words):
    with pytest.raises(ValueError, match=words):
        PLANETS.select(*bodies)


def test_a_shared_name_is_not_guessed():
    with pytest.raises(ValueError, match="2 bodies are called 'x'"):
        cl.System(PLANETS.r[:2], PLANETS.v[:2], 0, names=["x", "x"]).index("x")


def test_the_invariable_plane_does_not_move_and_can_be_the_reference():
    later = cl.integrate(PLANETS, cl.J2000 + 3000).system_at(0)
    np.testing.assert_allclose(later.invariable_pole, PLANETS.invariable_pole, atol=1e-13)
    turned = PLANETS.on_plane(PLANETS.invariable_pole)
    np.testing.assert_allclose(turned.invariable_pole, [0, 0, 1], atol=1e-14)
    np.testing.assert_allclose(turned.elements.a, PLANETS.elements.a, rtol=1e-13)
    assert np.degrees(turned.elements.node[2]) == pytest.approx(180, abs=0.01)


def test_poles_along_z_and_no_pole():
    assert (PLANETS.on_plane([0, 0, 2]).r == PLANETS.r).all()
    assert (PLANETS.on_plane([0, 0, -1]).r == PLANETS.r * [1, -1, -1]).all()
    with pytest.raises(ValueError, match="pole"):
        PLANETS.on_plane([0, 0, 0])
