"""Invented records in the Minor Planet Center's columns."""

import gzip

import numpy as np
import pytest

import cesco_lib as cl

HEADER = "Catalogue 1.2\n\nDes'n  H  G  Epoch  M  Peri.  Node  Incl.  e  n  a\n" + "-" * 160 + "\n"


def asteroid(name="(1) Ceres", epoch="K194R", H=" 3.4   0.15", e=0.0760091, packed="00001"):
    elements = f" 77.37215   73.59764   80.30553   10.59407  {e:.7f}  0.21388522   2.7691652"
    return f"{packed:7} {H:11} {epoch} {elements}".ljust(166) + f"{name:28}20190801\n"


def comet(name="1P/Halley", e=0.9, epoch="20211016", perihelion="2021 09  6.2500"):
    elements = f" 1.250000  {e:.6f}  130.4608  283.1052  162.1105"
    return f"0001P         {perihelion} {elements}  {epoch:8}   4.0  6.0  {name:56} MPC 1\n"


@pytest.mark.parametrize("header", ["", "My asteroids\n", HEADER])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_mpcorb(read, by_rebound, same_state, header, pack):
    text = header + asteroid() + "\n" + asteroid("2019 AB", H="") + asteroid("", packed="K19A00C")
    bodies = read(pack(text.encode()))
    assert [body.name for body in bodies] == ["(1) Ceres", "2019 AB", "K19A00C"]
    expected = by_rebound(10.59407, 80.30553, 73.59764, 77.37215, a=2.7691652, e=0.0760091)
    for body in bodies:
        assert (body.epoch, body.ecliptic) == (2458600.5, True)
        same_state(body, expected, 1e-13)


def test_packed_epochs_are_not_shifted_as_if_utc(read):
    bodies = read("".join(asteroid(epoch=epoch) for epoch in ("K25BL", "J949P", "K107N")))
    assert [body.epoch for body in bodies] == [2461000.5, 2449620.5, 2455400.5]


def test_a_circle(read):
    assert np.linalg.norm(read(asteroid(e=0))[0].r) == pytest.approx(2.7691652, rel=1e-14)


@pytest.mark.parametrize("e", [0.2, 0.999, 1.001, 3.356])
def test_comets(read, by_rebound, same_state, e):
    (body,) = read(comet(e=e))
    assert (body.name, body.epoch) == ("1P/Halley", 2459503.5)
    same_state(body, by_rebound(162.1105, 283.1052, 130.4608, a=1.25 / (1 - e), e=e, T=-39.75))


def test_a_parabola_obeys_barkers_equation(read):
    (body,) = read(comet(e=1))
    distance = np.linalg.norm(body.r)
    assert body.v @ body.v == pytest.approx(2 * cl.GM_SUN / distance, rel=1e-14)
    D = np.sign(body.r @ body.v) * np.sqrt(distance / 1.25 - 1)
    assert np.sqrt(2 * 1.25**3 / cl.GM_SUN) * (D + D**3 / 3) == pytest.approx(39.75, rel=1e-12)


@pytest.mark.parametrize(("day", "julian"), [("-146 06 28", 1667909.5), (" 837 04 10", 2026871.5)])
def test_ancient_comets(read, day, julian):
    """JPL's perihelion of C/-146 P1, and Meeus's example of AD 837."""
    assert read(comet(epoch="", perihelion=f"{day}.0000"))[0].epoch == julian


def test_a_comet_without_an_epoch_starts_at_perihelion(read):
    (body,) = read(comet(epoch=""))
    assert body.epoch == 2459463.75
    assert np.linalg.norm(body.r) == pytest.approx(1.25, rel=1e-14)


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        (asteroid()[:99] + "\n", "fixed columns"),
        (asteroid()[:14] + "\n", "fixed columns"),
        (" " + asteroid(), "fixed columns"),
        (asteroid()[1:], "fixed columns"),
        (comet(), "fixed columns"),
        (asteroid(epoch="K192U"), "not a day of the calendar"),
        (asteroid().replace("77.37215", " " * 8), "M is blank"),
        (asteroid().replace("77.37215", "77.37.15"), "not a number"),
        (asteroid(e=1.2), "impossible"),
    ],
    ids=range(9),
)
def test_a_bad_line_is_never_passed_over(refusal, bad, cause):
    for text, line in (HEADER + asteroid() + bad, 6), (bad + asteroid(), 1):
        message = refusal(text)
        assert message.startswith(f"line {line}:")
        assert cause in message


def test_lines_are_counted_across_a_long_file(read, refusal):
    text = asteroid() * 10_001
    assert len(read(text)) == 10_001
    assert refusal(text + asteroid(e=1)).startswith("line 10002:")


ASTEROIDS = ["(1) Ceres", "(10) Hygiea", "(2019) van Albada", "2019 AB", "(3708) 1974 FV1"]
COMETS = ["1P/Halley", "C/1995 O1 (Hale-Bopp)", "73P-B/Schwassmann", "73P-C/Schwassmann"]


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        ("ceres", [0]),
        (["Hygiea", "(1) Ceres", "1 Ceres"], [1, 0]),
        ([10, "00001"], [1, 0]),
        (2019, [2]),
        (["2019 ab", "1974 FV1"], [3, 4]),
    ],
)
def test_names_pick_asteroids_in_the_order_asked(read, names, expected):
    bodies = read("".join(map(asteroid, ASTEROIDS)) + "a damaged line\n", names=names)
    assert [body.name for body in bodies] == [ASTEROIDS[index] for index in expected]


def test_names_pick_comets(read, refusal):
    text = "".join(map(comet, COMETS))
    for names in ["1P", "Hale-Bopp", "73P-B"], ["Halley", "C/1995 O1", "73P-B/Schwassmann"]:
        assert [body.name for body in read(text, names=names)] == COMETS[:3]
    assert "fits 2 bodies" in refusal(text, names=["Schwassmann"])
    assert "no body is called 'Hale'" in refusal(text, names=["Halley", "Hale"])
    with pytest.raises(ValueError, match="names is empty"):
        read(text, names=[])
