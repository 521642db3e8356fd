"""Chapter 18 quotes JPL rightly, and runs on a reader's file when one line is changed."""

import ast
import json
import re
import tempfile
from pathlib import Path

import nbformat
import numpy as np
import pytest

import cesco_lib as cl
from cesco_lib.constants import ARCSECOND

NOTEBOOK = Path(__file__).parents[2] / "chapters" / "18-your-own-body.ipynb"
CELLS = nbformat.read(NOTEBOOK, as_version=4).cells
CODE = [cell.source for cell in CELLS if cell.cell_type == "code"]
THE_LINE = "path = None"


def cell_with(text):
    (index,) = (k for k, source in enumerate(CODE) if text in source)
    return index


def literal(targets):
    """The value that the chapter assigns to `targets`."""
    (node,) = (
        node
        for source in CODE
        for node in ast.parse(source).body
        if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]).strip("()") == targets
    )
    return ast.literal_eval(node.value)


@pytest.fixture(scope="module")
def opening():
    """The chapter's variables, as they stand when it reaches the reader's line."""
    names = {}
    exec("\n".join(CODE[: cell_with(THE_LINE)]), names)
    return names


@pytest.fixture
def run_on(opening, monkeypatch):
    """Run the chapter on a file, from the reader's line to the end of the analysis."""

    def run(path, *, whole=False):
        names, said = dict(opening), []
        names["say"] = lambda es, en: said.extend([es, en])
        if not whole:
            # Drawing takes most of the time; the figures are still built.
            monkeypatch.setattr(names["figures"], "show", lambda figure, caption: None)
        stop = None if whole else cell_with("def imbalance") + 1
        for source in CODE[cell_with(THE_LINE) : stop]:
            exec(source.replace(THE_LINE, f"path = {str(path)!r}"), names)
        return names | {"said": said}

    return run


def assert_balanced(result):
    total, changes = result["shares"].sum(axis=1), result["changes"]
    assert (abs(total - changes).max(axis=0) < 1e-3 * abs(changes).max(axis=0)).all()
    assert any("The books balance" in text for text in result["said"])


def test_ceres_is_quoted_from_horizons(opening, shared_data):
    rows = cl.read_bodies(shared_data / "horizons_vectors_ceres_2020_2040_sun_icrf.txt")
    by_day = {row.epoch: row for row in rows}
    ceres = opening["ceres"]
    np.testing.assert_allclose(ceres.r, by_day[ceres.epoch].r, rtol=0, atol=2e-9)
    np.testing.assert_allclose(ceres.v, by_day[ceres.epoch].v, rtol=0, atol=1e-11)
    for day, position in literal("HORIZONS").items():
        np.testing.assert_allclose(position, by_day[day].r, rtol=0, atol=1e-9)

    run = cl.integrate(opening["with_ceres"], list(by_day))["Ceres"]
    gaps = np.linalg.norm(run.r - [row.r for row in rows], axis=-1)
    assert (gaps / np.linalg.norm(run.r, axis=-1)).max() < ARCSECOND


def test_the_comet_is_quoted_from_the_small_body_database(opening, shared_data):
    path = shared_data / "sbdb_api_67p_2010.json"
    (real,), comet = cl.read_bodies(path), opening["comet"]
    assert comet.epoch == real.epoch
    np.testing.assert_allclose(comet.r, real.r, rtol=0, atol=2e-9)
    np.testing.assert_allclose(comet.v, real.v, rtol=0, atol=1e-11)

    reply = json.loads(path.read_text(encoding="utf-8"))
    (meeting,) = (row for row in reply["ca_data"] if row["cd"].startswith("1959-Feb-04"))
    day, distance = literal("JPL_DAY, JPL_DISTANCE")
    assert day == pytest.approx(float(meeting["jd"]), abs=5e-5)
    assert distance == pytest.approx(float(meeting["dist"]), abs=5e-7)
    fitted = [float(parameter["value"]) for parameter in reply["orbit"]["model_pars"]]
    np.testing.assert_allclose(literal("A1, A2, A3, DELAY"), fitted, rtol=2e-4)
    assert f"np.interp({reply['orbit']['t_jup']}," in CODE[cell_with("def tisserand")]


def test_the_law_of_outgassing_is_that_of_horizons(shared_data):
    text = (shared_data / "horizons_vectors_halley_1986_ssb_icrf.txt").read_text(encoding="utf-8")
    alpha, k, m, n, scale = (
        float(re.search(rf" {name}= *(\S+)", text)[1]) for name in ("ALN", "NK", "NM", "NN", "R0")
    )
    source = CODE[cell_with("def outgassing")]
    assert f"/ {scale}\n" in source
    assert f"{alpha:.6f} * x**-{m} * (1 + x**{n}) ** -{k}" in source


def test_the_equatorial_elements_are_those_of_horizons(shared_data):
    path = shared_data / "horizons_elements_ceres_2020_equatorial.txt"
    rows = path.read_text(encoding="utf-8").partition("$$SOE")[2]
    i, node = (round(float(re.search(rf"{name}= *(\S+)", rows)[1]), 3) for name in ("IN", "OM"))
    assert literal("EQUATORIAL") == {"i": i, "node": node}


@pytest.mark.parametrize(
    "name",
    [
        "sbdb_api_halley.json",  # retrograde
        "sbdb_api_borisov.json",  # a hyperbola
        "sbdb_api_apophis_2025.json",  # grazes the Earth
        "horizons_elements_earth_2022_kms.txt",  # a planet
        "CometEls_2021.txt",  # a catalogue, whose first orbit is nearly parabolic
    ],
)
def test_the_shares_add_up_on_a_real_file(run_on, shared_data, name):
    result = run_on(shared_data / name)
    assert result["body"].name == cl.read_bodies(shared_data / name)[0].name
    assert_balanced(result)


def test_a_table_of_many_dates_is_compared_with_the_run(run_on, shared_data):
    result = run_on(shared_data / "horizons_vectors_ceres_2020_2040_sun_icrf.txt")
    assert len(result["later"]) == 730
    assert 0 < result["file_miss"] < 1


@pytest.mark.parametrize(
    "orbit",
    ["0.01,1,144,0,80,2020-06-01", "2.2,0,0,0,0,2020-01-01"],
    ids=["sungrazing parabola", "circle in the ecliptic"],
)
def test_the_shares_add_up_from_a_singular_start(run_on, tmp_path, orbit):
    path = tmp_path / "mine.csv"
    path.write_text(f"name,epoch,q,e,i,node,omega,tp\nX,2020-01-01,{orbit}\n", encoding="utf-8")
    assert_balanced(run_on(path))


def test_the_whole_chapter_survives_another_body(run_on, tmp_path, monkeypatch):
    path, scratch = tmp_path / "mine.csv", tmp_path / "scratch"
    row = r"$\x$ <b>,2015-01-01,1.5,1.2,130,40,50,2016-01-01"
    path.write_text(f"name,epoch,q,e,i,node,omega,tp\n{row}\n", encoding="utf-8")
    scratch.mkdir()
    monkeypatch.chdir(scratch)
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))

    result = run_on(path, whole=True)
    assert_balanced(result)
    assert result["saved"][8].name == r"$\x$ <b>"
    assert not any("<b>" in text or r"$\x$" in text for text in result["said"])
    assert list(scratch.iterdir()) == []
