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


def test_orbits_that_are_refused(refusal, ceres):
    assert "B1950" in refusal(small_body(ceres, equinox="B1950"))
    assert "epoch is blank" in refusal(small_body(ceres, epoch=None))
