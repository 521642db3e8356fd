import json

import pytest

JPL_NAMES = {"e": "e", "a": "a", "q": "q", "i": "i", "om": "node", "w": "omega", "ma": "M"}


def small_body(ceres, digits=16, **orbit):
    elements = [
        {"name": name, "value": f"{getattr(ceres, ours):.{digits}g}".lstrip("0")}
        for name, ours in JPL_NAMES.items()
    ]
    elements += [{"name": "tp", "value": str(ceres.tp)}, {"name": "per", "value": None}]
    orbit = {"epoch": str(ceres.epoch), "equinox": "J2000", "elements": elements} | orbit
    return json.dumps({"object": {"fullname": "1 Ceres"}, "orbit": orbit}, indent=1)


def test_one_small_body(read, ceres, same_state):
    (body,) = read(small_body(ceres))
    assert (body.name, body.epoch) == ("1 Ceres", ceres.epoch)
    same_state(body, ceres)


def test_rounded_elements_are_read_with_a_warning(read, ceres, same_state):
    with pytest.warns(UserWarning, match="full-prec=true"):
        same_state(read(small_body(ceres, digits=3))[0], ceres, 0.01)


def test_query(read, ceres, same_state):
    row = [getattr(ceres, ours) for ours in JPL_NAMES.values()]
    data = [["  1 Ceres", 51544, *row], ["  2 Twin", "51544", *map(str, row)]]
    bodies = read(json.dumps({"fields": ["full_name", "epoch_mjd", *JPL_NAMES], "data": data}))
    assert [(body.name, body.epoch) for body in bodies] == [
        ("1 Ceres", ceres.epoch),
        ("2 Twin", ceres.epoch),
    ]
    same_state(bodies[1], ceres)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"code": "200", "message": "nothing by that name"}', "nothing by that name"),
        ('{"list": [{"name": "73P-B"}, {"name": "73P-C"}]}', "73P-B, 73P-C"),
        ('{"orbit": {"elements": 3}}', "lacks part"),
        ('{"orbit": null}', "lacks part"),
        ('{"cells": []}', "not a reply of JPL"),
        ('{"orbit":\n{"epoch', "line 2: the JSON is cut off"),
        ('{"a":' * 100_000, "nested"),
    ],
    ids=range(7),
)
def test_replies_without_an_orbit(refusal, text, cause):
    assert cause in refusal(text)


def test_the_mpcs_asteroids(read, doubts, ceres, same_state):
    orbit = {"Epoch": ceres.epoch, "M": ceres.M, "Peri": ceres.omega, "Node": ceres.node}
    orbit |= {"i": ceres.i, "e": ceres.e, "a": ceres.a, "H": 3.3, "Other_desigs": ["1943 XB"]}
    text = json.dumps(
        [
            orbit | {"Number": "(1)", "Name": "Ceres", "Principal_desig": "A801 AA"},
            orbit | {"Number": "(4596)", "Principal_desig": "1981 QB"},
            orbit | {"Principal_desig": "6344 P-L"},
        ]
    )
    assert [body.name for body in read(text)] == ["(1) Ceres", "(4596) 1981 QB", "6344 P-L"]
    same_state(read(text, names=4596)[0], ceres)
    assert not doubts(text)


def test_the_mpcs_comets(read, by_rebound, same_state):
    comet = {"Year_of_perihelion": 2021, "Month_of_perihelion": 9, "Day_of_perihelion": 6.25}
    comet |= {"Perihelion_dist": 1.25, "e": 0.9, "Peri": 130.4, "Node": 283.1, "i": 162.1}
    comet |= {"Designation_and_name": "C/2021 X1"}
    epoch = {"Epoch_year": 2021, "Epoch_month": 10, "Epoch_day": 16}
    dated, undated = read(json.dumps([comet | epoch, comet], indent=0))
    assert (dated.name, dated.epoch, undated.epoch) == ("C/2021 X1", 2459503.5, 2459463.75)
    same_state(dated, by_rebound(162.1, 283.1, 130.4, a=12.5, e=0.9, T=-39.75))


def test_records_are_the_rows_of_a_table(read, refusal, ceres, same_state):
    record = {key: getattr(ceres, key) for key in ("epoch", *JPL_NAMES.values())} | {"name": "x"}
    same_state(read(json.dumps(record))[0], ceres)
    assert [body.mass for body in read(json.dumps([record, record | {"mass": 1e-9}]))] == [0, 1e-9]
    assert "name is blank" in refusal(json.dumps([record, {"e": 0.1}]))
    assert "nor a list of orbits" in refusal("[[1, 2], [3, 4]]")


def test_orbits_that_are_refused(refusal, ceres):
    assert "B1950" in refusal(small_body(ceres, equinox="B1950"))
    assert "epoch is blank" in refusal(small_body(ceres, epoch=None))
