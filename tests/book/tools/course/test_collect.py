"""From the names in an export to students and assignments. No notebook is run."""

import io
import json
import os
import unicodedata

import pytest

from cesco_book.tools.course._collect import Inbox
from cesco_book.tools.course._folder import Course, Record
from cesco_book.tools.course._handouts import Assignment
from cesco_book.tools.course._matching import Matcher
from cesco_book.tools.course._roster import Student

from .conftest import make_zip

ASSIGNMENTS = [Assignment(f"tarea{k}", f"tarea{k}", [], {f"cell{k}": ""}, {}) for k in (1, 2)]
ROSTER = [Student("u1", "José Peña"), Student("u2", "Ana Gil", "55"), Student("u3", "Ana Gil")]
MOODLE = "José Peña_101_assignsubmission_file"


def notebook(assignment=1, text=""):
    metadata = {"nbgrader": {"grade_id": f"cell{assignment}"}}
    return json.dumps({"cells": [{"cell_type": "code", "source": text, "metadata": metadata}]})


def make_folder(path, files):
    for name, content in files.items():
        (path / name).parent.mkdir(parents=True, exist_ok=True)
        (path / name).write_text(content, encoding="utf-8")
    return path


@pytest.fixture
def collect(tmp_path):
    course = Course(tmp_path / "course")
    (course.root / "submitted").mkdir(parents=True)

    def run(*exports, roster=None, stated=None, zip_mb=1):
        inbox = Inbox(course, Matcher(ASSIGNMENTS, roster, set()), zip_mb)
        return inbox.collect(list(exports), stated), inbox.unmatched

    run.course = course
    return run


@pytest.mark.parametrize("packing", ["zip", "folder", "zip in submitted", "loose in submitted"])
@pytest.mark.parametrize(
    ("name", "alone", "with_roster"),
    [
        (f"{MOODLE}_/tarea1.ipynb", "jose-pena", "u1"),
        (f"{MOODLE}/Untitled.ipynb", "jose-pena", "u1"),
        (f"export/{MOODLE}_tarea1 (1).ipynb", "jose-pena", "u1"),
        (unicodedata.normalize("NFD", f"{MOODLE}_Copia de Tarea 1.ipynb.json"), "jose-pena", "u1"),
        ("penajose_77_9001_tarea1-2.ipynb", "penajose-77", "u1"),
        ("gilana_LATE_55_9002_tarea1.ipynb", "gilana-55", "u2"),
        ("josepena_LATE_77_9001_tarea1_v2.ipynb", "josepena-77", "u1"),
        ("u1_80_9005_tarea1.ipynb", "u1-80", "u1"),
        ("Participante_501_assignsubmission_file/tarea1.ipynb", *["participante-501"] * 2),
        ("LATE_anon_aB3xZ_9003_tarea1.ipynb", *["anon-ab3xz"] * 2),
        ("Grupo 1_7_assignsubmission_file/tarea1.ipynb", "grupo-1", "grupo-1"),
        ("Grupo 1-José Peña_9_assignsubmission_file_/tarea1.ipynb", "grupo-1-jose-pena", "u1"),
        ("submitted/U3/tarea1/tarea1.ipynb", "U3", "u3"),
    ],
)
def test_export_names(collect, tmp_path, packing, name, alone, with_roster):
    files = {name: notebook(), "__MACOSX/._tarea1.ipynb": "", ".DS_Store": ""}
    for roster, student in (None, alone), (ROSTER, with_roster):
        course = collect.course
        course.root, course.records = tmp_path / f"course-{student}-{bool(roster)}", {}
        (submitted := course.root / "submitted").mkdir(parents=True)
        place = submitted if "submitted" in packing else course.root / "export"
        place.mkdir(exist_ok=True)
        export = make_zip(place / "a.zip", files) if "zip" in packing else make_folder(place, files)
        found, unmatched = collect(*([] if place == submitted else [export]), roster=roster)
        assert (list(found), unmatched) == ([(student, "tarea1")], [])
        assert course.record(student, "tarea1").late == ("LATE" in name)


@pytest.mark.parametrize(
    ("files", "roster", "reason"),
    [
        ({"tarea1.ipynb": notebook()}, None, "whose it is"),
        ({"entregas/tarea1.ipynb": notebook()}, ROSTER, "whose it is"),
        ({f"{MOODLE}/tarea2.ipynb": notebook(1)}, None, "tarea1 and tarea2"),
        ({f"{MOODLE}/tarea12.ipynb": "{"}, None, "not one of the assignments"),
        ({"Eva Ruiz_1_assignsubmission_file/tarea1.ipynb": ""}, ROSTER, "not in roster.csv"),
        ({"Ana Gil_1_assignsubmission_file/tarea1.ipynb": ""}, ROSTER, "fits 2 rows"),
        ({"José Peña_55_assignsubmission_file/tarea1.ipynb": ""}, ROSTER, "different rows"),
        ({f"José Peña_{k}_assignsubmission_file/tarea1.ipynb": "" for k in (1, 2)}, ROSTER, "two"),
        ({f"../../{MOODLE}/tarea1.ipynb": "", "/tmp/ana/tarea1/tarea1.ipynb": ""}, None, "out of"),
        ({"..\\..\\ana\\tarea1\\tarea1.ipynb": ""}, None, "out of"),
    ],
)
def test_what_cannot_be_matched_is_listed_and_not_written(collect, tmp_path, files, roster, reason):
    found, unmatched = collect(make_zip(tmp_path / "a.zip", files), roster=roster)
    assert not found
    assert len(unmatched) == len(files) and all(reason in line for line in unmatched)
    assert {p.name for p in tmp_path.rglob("*") if p.is_file()} == {"a.zip", "cesco-course.json"}


def test_the_flag_places_a_broken_file_and_the_roster_a_plain_name(collect, tmp_path):
    export = make_zip(tmp_path / "a.zip", {f"{MOODLE}/x.ipynb": "{", "U2_tarea2.ipynb": ""})
    found, _ = collect(export, roster=ROSTER, stated="tarea2")
    assert list(found) == [("u1", "tarea2"), ("u2", "tarea2")]


def test_a_resubmission_replaces_and_an_old_export_does_not(collect, tmp_path):
    first, second = (
        make_zip(tmp_path / f"{text}.zip", {f"{MOODLE}/tarea1.ipynb": notebook(1, text)})
        for text in ("first", "second")
    )
    for export in (first, second, first):
        found, _ = collect(export)
    assert [p.read_text() for p in found["jose-pena", "tarea1"]] == [notebook(1, "second")]
    kept = (collect.course.root / "superseded").rglob("*.ipynb")
    assert [path.read_text() for path in kept] == [notebook(1, "first")]


def test_of_two_canvas_uploads_the_later_counts(collect, tmp_path):
    files = {"gil_5_1000_tarea1-1.ipynb": notebook(1, "new"), "gil_5_999_tarea1.ipynb": notebook()}
    found, unmatched = collect(make_zip(tmp_path / "a.zip", files))
    assert "new" in found["gil-5", "tarea1"][0].read_text()
    assert len(unmatched) == 1 and "999" in unmatched[0]


def test_a_zip_too_large_or_damaged_is_refused(collect, tmp_path):
    bomb = make_zip(tmp_path / "bomb.zip", {f"{MOODLE}/tarea1.ipynb": " " * 2**21})
    with pytest.raises(ValueError, match="more than 1 MB"):
        collect(bomb)
    bomb.write_bytes(bomb.read_bytes()[:100])
    with pytest.raises(ValueError, match="cut short"):
        collect(bomb)
    bomb.rename(collect.course.root / "submitted" / "bomb.zip")
    found, unmatched = collect()
    assert not found and "cut short" in unmatched[0]


def version(folder, text, day, name=f"{MOODLE}/tarea1.ipynb"):
    """An export that was downloaded on a day of March 2020."""
    path = make_zip(folder / f"{day}.zip", {name: notebook(1, text)}, day=day)
    os.utime(path, (1_583_020_800 + day * 86_400,) * 2)
    return path


def filed(found, student="jose-pena"):
    (path,) = found[student, "tarea1"]
    return json.loads(path.read_text())["cells"][0]["source"]


def test_going_back_to_an_earlier_version_counts_and_old_exports_do_not(collect, tmp_path):
    exports = [version(tmp_path, text, day) for day, text in enumerate("ABA", 1)]
    assert [filed(collect(path)[0]) for path in exports + exports] == list("ABAAAA")
    assert not collect.course.record("jose-pena", "tarea1").arrival


def test_exports_given_out_of_order_or_left_in_submitted(collect, tmp_path):
    assert filed(collect(version(tmp_path, "new", 9))[0]) == "new"
    found, unmatched = collect(version(tmp_path, "old", 2))
    assert filed(found) == "new" and "older than" in unmatched[0]
    version(collect.course.root / "submitted", "oldest", 1)
    assert filed(collect()[0]) == filed(collect()[0]) == "new"


def test_an_order_that_cannot_be_told_is_noted(collect, tmp_path):
    for number, text in enumerate("ABA"):
        folder = make_folder(tmp_path / str(number), {f"{MOODLE}/tarea1.ipynb": notebook(1, text)})
        os.utime(folder / MOODLE / "tarea1.ipynb", (number + 1,) * 2)
        collect(folder)
    assert "order-unknown" in collect.course.record("jose-pena", "tarea1").arrival


def test_so_is_that_of_zips_whose_dates_are_all_alike(collect, tmp_path):
    for number, text in enumerate("ABA", 1):
        export = version(tmp_path, text, 5).rename(tmp_path / f"download {number}.zip")
        os.utime(export, (number,) * 2)
        collect(export)
        noted = "order-unknown" in collect.course.record("jose-pena", "tarea1").arrival
        assert noted == (number == 3)


@pytest.mark.parametrize("left", [True, False])
def test_a_record_of_format_1_still_ignores_its_old_exports(collect, tmp_path, left):
    folder = collect.course.root / "submitted" if left else tmp_path
    exports = [version(folder, text, day) for day, text in enumerate("AB", 1)]
    collect(*exports)
    record = collect.course.record("jose-pena", "tarea1")
    collect.course.records["jose-pena"]["tarea1"] = record = Record(imported=record.imported)
    for given in [], exports[:1], exports, exports[:1]:
        assert filed(collect(*given)[0]) == "B" and not record.arrival
    assert record.sender.number == "101"


def test_a_namesake_in_a_later_export_never_takes_the_row(collect, tmp_path):
    other = version(tmp_path, "second", 2, "José Peña_102_assignsubmission_file/tarea1.ipynb")
    found, _ = collect(version(tmp_path, "first", 1), other)
    assert (filed(found), filed(found, "jose-pena-102")) == ("first", "second")


def test_on_a_roster_the_namesake_is_refused_until_a_number_settles_it(collect, tmp_path):
    other = version(tmp_path, "second", 2, "José Peña_102_assignsubmission_file/tarea1.ipynb")
    found, unmatched = collect(version(tmp_path, "first", 1), other, roster=ROSTER)
    assert filed(found, "u1") == "first" and "put 102 in their lms_id" in unmatched[0]
    assert collect.course.record("u1", "tarea1").doubts == {"102": "José Peña"}
    found, unmatched = collect(other, roster=[*ROSTER, Student("u4", "José Peña", "102")])
    assert (filed(found, "u1"), filed(found, "u4"), unmatched) == ("first", "second", [])
    assert not collect.course.record("u1", "tarea1").doubts


def test_a_notebook_in_a_zip_is_filed_with_all_that_came_with_it(collect, tmp_path):
    files = {"mine/work.ipynb": notebook(1, "zipped"), "mine/lib/aid.py": "", "essay.pdf": "text"}
    inner = make_zip(io.BytesIO(), files).getvalue()
    found, _ = collect(make_zip(tmp_path / "a.zip", {f"{MOODLE}/all.zip": inner}))
    assert filed(found) == "zipped"
    folder = found["jose-pena", "tarea1"][0].parent
    assert (folder / "lib/aid.py").exists() and (folder / "essay.pdf").exists()


def test_very_long_names_stay_apart(collect, tmp_path):
    name = "María de los Ángeles " * 14
    files = {f"{name}{k}_{k}_assignsubmission_file/tarea1.ipynb": notebook() for k in (1, 2)}
    found, unmatched = collect(make_zip(tmp_path / "a.zip", files))
    assert (len(found), unmatched) == (2, [])
