"""Replies composed here in Horizons' layouts, around JPL's figures for Ceres."""

import json
from types import SimpleNamespace

import numpy as np
import pytest

AU, DAY = 149597870.7, 86400
SETTINGS = {
    "Target body name": "1 Ceres (A801 AA)               {source: JPL#48}",
    "Center body name": "Sun (10)                        {source: DE441}",
    "Center-site name": "BODY CENTER",
    "Output units": "AU-D",
    "Output type": "GEOMETRIC cartesian states",
    "Reference frame": "Ecliptic of J2000.0",
}
ELEMENTS = {
    "Output type": "GEOMETRIC osculating elements",
    "Keplerian GM": "2.9591220828411951E-04 au^3/d^2",
}
OLD_ECLIPTIC = {
    "Reference frame": "ICRF/J2000.0",
    "Coordinate systm": "Ecliptic and Mean Equinox of Reference Epoch",
}
OLD_EQUATOR = OLD_ECLIPTIC | {
    "Coordinate systm": "Earth Mean Equator and Equinox of Reference Epoch"
}
STYLES = ["labelled", "bare", "csv"]


def reply(values, settings=None, style="labelled", epochs=(2451544.5,)):
    settings = SETTINGS | (settings or {})
    lines = [f"{key:16}: {value}" for key, value in settings.items() if value] + ["*" * 79]
    date = "A.D. 2000-Jan-01 00:00:00.0000"
    triples = [list(values)[start : start + 3] for start in range(0, len(values), 3)]
    if style == "csv":
        lines += [f"  JDTDB, Calendar Date (TDB), {', '.join(values)},", "*" * 79, "$$SOE"]
        numbers = "".join(f" {value: .15E}," for value in values.values())
        lines += [f"{epoch:.9f}, {date},{numbers}" for epoch in epochs]
    else:
        lines += ["JDTDB", *("   " + "  ".join(triple) for triple in triples), "*" * 79, "$$SOE"]
        cell = " {0:2}={1: .15E}" if style == "labelled" else " {1: .15E}"
        for epoch in epochs:
            lines.append(f"{epoch:.9f} = {date} TDB [del_T=  64.183904 s]")
            lines += ["".join(cell.format(key, values[key]) for key in keys) for keys in triples]
    return "\n".join([*lines, "$$EOE", "*" * 79, "A footer.", ""])


def vectors(r, v):
    return dict(zip(["X", "Y", "Z", "VX", "VY", "VZ"], [*r, *v], strict=True))


def elements(body, length=1.0):
    angles = {"IN": body.i, "OM": body.node, "W": body.omega, "TA": body.true_anomaly}
    return {"EC": body.e, "QR": body.q * length, **angles}


@pytest.fixture
def state(ceres):
    return vectors(ceres.r, ceres.v)


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize(
    ("units", "length", "time"), [("AU-D", 1, 1), ("KM-D", AU, 1), ("KM-S", AU, DAY)]
)
def test_vectors_and_elements_give_jpls_state(read, ceres, same_state, style, units, length, time):
    gm = 2.9591220828411951e-4 * length**3 / time**2
    stated = {"Keplerian GM": f"{gm:.16E} {units[:2].lower()}^3/{units[-1].lower()}^2"}
    for values, settings in (
        (vectors(ceres.r * length, ceres.v * length / time), {}),
        (elements(ceres, length), ELEMENTS | stated),
    ):
        (body,) = read(reply(values, settings | {"Output units": units}, style))
        assert (body.name, body.epoch, body.mass) == ("1 Ceres (A801 AA)", ceres.epoch, 0)
        same_state(body, ceres, 1e-14)  # k² in place of the stated GM would be 2.5e-12 off


def test_old_header_says_icrf_for_the_ecliptic(read, state, ceres, same_state):
    same_state(read(reply(state, OLD_ECLIPTIC))[0], ceres, 1e-15)


@pytest.mark.parametrize("frame", [{"Reference frame": "ICRF"}, OLD_EQUATOR])
def test_equator_is_turned_to_the_ecliptic(read, by_rebound, same_state, frame):
    # JPL gives both of these for Ceres at JD 2458849.5.
    equatorial = vectors(
        [1.007608869613381, -2.390064275223502, -1.332124522752402],
        [9.201724467227128e-03, 3.370381135398406e-03, -2.850337057661093e-04],
    )
    ecliptic = by_rebound(
        10.59127767086216, 80.3011901917491, 73.80896808746482, 130.3159688200986,
        a=2.769289292143484, e=0.07687465013145245,
    )  # fmt: skip
    same_state(read(reply(equatorial, frame))[0], ecliptic)


def test_barycentre_is_moved_to_the_sun(read, ceres, de421):
    sun_r, sun_v = de421[0, 10].compute_and_differentiate(ceres.epoch)
    settings = {"Center body name": "Solar System Barycenter (0)", "Reference frame": "ICRF"}
    (body,) = read(reply(vectors(sun_r / AU + [2, 0, 0], sun_v / AU + [0.01, 0, 0]), settings))
    assert body.r == pytest.approx([2, 0, 0], abs=1e-6)
    assert body.v == pytest.approx([0.01, 0, 0], abs=1e-8)


def test_a_parabola_needs_neither_a_nor_mean_anomaly(read):
    parabola = SimpleNamespace(q=1.0, e=1.0, i=0.0, node=0.0, omega=0.0, true_anomaly=90.0)
    assert read(reply(elements(parabola), ELEMENTS))[0].r == pytest.approx([0, 2, 0], abs=1e-14)


def test_reply_inside_json(read, refusal, state, ceres, same_state):
    same_state(read(json.dumps({"signature": {}, "result": reply(state)}))[0], ceres)
    from_earth = reply(state, {"Center body name": "Earth (399)"})
    assert 'line 2 of its "result"' in refusal(json.dumps({"result": from_earth}))
    assert "Cannot interpret date" in refusal(json.dumps({"error": "Cannot interpret date."}))
    assert "No matches found" in refusal(json.dumps({"result": "No matches found."}))


def test_replies_one_after_another_keep_their_own_settings(read, state, ceres, same_state):
    other = {"Target body name": "Twin", "Output units": "KM-D"}
    text = reply(state) + reply(vectors(ceres.r * AU, ceres.v * AU), other, "csv")
    first, second = read(text)
    same_state(second, first, 1e-15)
    assert [body.name for body in read(text, names="twin")] == ["Twin"]


def test_a_failed_reply_among_good_ones_is_not_passed_over(refusal, state):
    failed = "Target body name: Vesta\nNo ephemeris for target prior to 1599\n"
    assert "no table" in refusal(reply(state) + failed)
    assert "no table" in refusal(failed + reply(state))


@pytest.mark.parametrize("style", STYLES)
def test_a_cut_table_is_read_only_after_a_whole_row(read, refusal, state, ceres, style):
    text = reply(state, style=style, epochs=[2451544.5, 2451545.5])
    last_row, end = text.index("2451545.5"), text.index("\n$$EOE")
    for cut, rows in (last_row, 1), (end, 2), (end + 1, 2):
        with pytest.warns(UserWarning, match="cut off") as caught:
            bodies = read(text[:cut])
        assert len(bodies) == rows
        assert bodies[-1].v == pytest.approx(ceres.v, rel=1e-15)
        assert caught[0].filename.endswith("conftest.py")  # the caller, not the library
    for cut in range(last_row + 1, end - 1):
        assert "cut off" in refusal(text[:cut])


@pytest.mark.parametrize(
    ("settings", "line", "cause", "remedy"),
    [
        ({"Center body name": "Earth (399)"}, 2, "Earth (399)", "500@10"),
        ({"Center body name": "Earth-Moon Barycenter (3)"}, 2, "Earth-Moon", "500@10"),
        ({"Center-site name": "(user defined site below)"}, 3, "site", "500@10"),
        ({"Target body name": "Sun (10)"}, 1, "Sun", "another body"),
        ({"Output type": "ASTROMETRIC cartesian states"}, 5, "light time", "VEC_CORR='NONE'"),
        ({"Output units": "M-S"}, 4, "M-S", "AU-D"),
        ({"Reference frame": "Ecliptic of B1950.0"}, 6, "B1950", "REF_SYSTEM"),
        (OLD_ECLIPTIC | {"Reference frame": "FK4/B1950.0"}, 6, "B1950", "REF_SYSTEM"),
        (OLD_ECLIPTIC | {"Coordinate systm": "Body Mean Equator"}, 7, "Body", "REF_PLANE"),
        ({"Reference frame": "ICRF/J2000.0"}, 12, "Coordinate system", "whole reply"),
        ({"Center body name": None}, 11, "Center body name", "whole reply"),
    ],
)
def test_settings_that_are_refused(refusal, state, settings, line, cause, remedy):
    message = refusal(reply(state, settings))
    assert message.startswith(f"line {line}:")
    assert cause in message
    assert remedy in message


@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_a_table_saved_again_by_a_spreadsheet(refusal, state, separator):
    lines = reply(state, style="csv").replace(",", separator).splitlines()
    text = "\n".join(line + separator * (8 - line.count(separator)) for line in lines)
    assert "a spreadsheet saved" in refusal(text)


@pytest.mark.parametrize("style", STYLES)
def test_rows_without_the_header(refusal, state, style):
    text = reply(state, style=style, epochs=[2451544.5, 2451545.5])
    assert "header is missing" in refusal(text[text.index("2451544.5") : text.index("$$EOE")])


def test_tables_that_are_refused(refusal, state, ceres):
    good = reply(state)
    assert "positions only" in refusal(reply(dict(list(state.items())[:3])))
    assert "observer table" in refusal(good.replace("JDTDB", " Date__(UT)__HR:MN  R.A."))
    assert "TIME_TYPE='TDB'" in refusal(good.replace("JDTDB", "JDUT"))
    assert "no header" in refusal(good[good.index("$$SOE") :])
    assert "no rows" in refusal(reply(state, epochs=[]))
    assert "no table" in refusal(good[: good.index("$$SOE")])
    assert "not a number" in refusal(reply(state | {"Y": np.nan}))
    assert "damaged" in refusal(good.replace(" VX=", " X ="))
    earths = ELEMENTS | {"Keplerian GM": "3.9860043543609598E+05 km^3/s^2"}
    assert "not the Sun's" in refusal(reply(elements(ceres), earths))
    error = refusal("API VERSION: 1.2\nAPI SOURCE: NASA/JPL Horizons API\n\nBad dates\n")
    assert error.startswith("line 4:")
    assert "Bad dates" in error
