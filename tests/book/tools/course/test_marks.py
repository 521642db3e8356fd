"""What the teacher enters, in formgrader's database or in grades.csv, outlives every run."""

import csv

import pytest
from nbgrader.api import Gradebook


@pytest.fixture(scope="module")
def graded(released, tmp_path_factory):
    room = released.copy(tmp_path_factory.mktemp("marks"))
    roster = 'id,name\n007,"Núñez, <b>Zoë</b>"\nbeto,=SUM(A1)\n'
    (room.root / "roster.csv").write_text(roster, encoding="utf-8")
    room.submit("007", room.answered())
    assert room.run("grade") == 0
    return room


@pytest.fixture
def room(graded, tmp_path):
    return graded.copy(tmp_path)


def type_in(room, *, encoding="utf-8-sig", separator=",", **cells):
    rows = room.rows()
    rows["007"] |= cells
    with (room.root / "grades.csv").open("w", encoding=encoding, newline="") as stream:
        writer = csv.DictWriter(stream, list(rows["007"]), delimiter=separator)
        writer.writeheader()
        writer.writerows(rows.values())


def in_formgrader(room, cell, score):
    with Gradebook(f"sqlite:///{room.root / 'gradebook.db'}") as gradebook:
        gradebook.find_grade(cell, "quiz", "quiz", "007").manual_score = score
        gradebook.find_comment("why", "quiz", "quiz", "007").manual_comment = "Why <i>so</i>?"
        gradebook.db.commit()


def test_names_stay_text_and_absentees_have_a_row(room):
    assert (room.root / "grades.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    rows = room.rows()
    assert rows["007"]["name"] == "Núñez, <b>Zoë</b>"
    assert (rows["beto"]["name"], rows["beto"]["status"]) == ("'=SUM(A1)", "missing")
    assert "Núñez, &lt;b&gt;Zoë" in room.feedback("007")


def test_formgrader_marks_survive_a_second_run_and_a_resubmission(room, capsys):
    in_formgrader(room, "why", 3.5)
    assert room.run("grade") == 0
    assert "0 to grade, 1 unchanged" in capsys.readouterr().out
    assert room.rows()["007"]["total"] == "6.5"
    assert "Why &lt;i&gt;so" in room.feedback("007")

    room.submit("007", room.answered(double="pass"))
    assert room.run("grade") == 0
    row = room.rows()["007"]
    assert (row["automatic"], row["written"], row["status"]) == ("2", "3.5", "resubmitted")


def test_a_mended_test_regrades(room):
    source = room.root / "source/quiz/quiz.ipynb"
    source.write_bytes(source.read_bytes().replace(b"1234", b"1235"))
    assert room.run("grade") == 0
    assert (room.rows()["007"]["automatic"], room.rows()["007"]["status"]) == ("2", "ok")


def test_marks_typed_in_a_spanish_excel(room):
    cells = {"student": "7", "written": "2,5", "adjustment": "-1", "comment": "¡Más!", "Grupo": "B"}
    type_in(room, encoding="cp1252", separator=";", **cells)
    typed = (room.root / "grades.csv").read_bytes()
    assert room.run("grade") == 0
    assert [path.read_bytes() for path in (room.root / "backups").iterdir()] == [typed]
    (room.root / "grades.csv").unlink()
    assert room.run("grade") == 0
    row = room.rows(separator=";")["007"]
    assert row.items() >= (cells | {"student": "007", "total": "4,5"}).items()
    assert "¡Más!" in room.feedback("007")


def test_an_old_copy_of_the_sheet_erases_nothing(room):
    type_in(room, comment="Seen")
    old = (room.root / "grades.csv").read_bytes()
    in_formgrader(room, "why", 4)
    assert room.run("grade") == 0
    (room.root / "grades.csv").write_bytes(old + b"\r\n")
    assert room.run("grade") == 0
    assert room.rows()["007"]["total"] == "7"


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"written": "good"}, "written is 'good'"),
        ({"written": "40"}, "from 0 to 4"),
        ({"total": "6"}, "type the difference under adjustment"),
        ({"student": "nobody"}, "restore or delete the row"),
    ],
)
def test_an_unclear_edit_is_refused_and_kept(room, capsys, cells, message):
    type_in(room, **cells)
    typed = (room.root / "grades.csv").read_bytes()
    assert room.run("grade") == 1
    error = capsys.readouterr().err
    assert "line 2" in error and message in error
    assert (room.root / "grades.csv").read_bytes() == typed


def test_two_different_marks_are_not_chosen_between(room, capsys):
    type_in(room, written="1")
    in_formgrader(room, "why", 2)
    assert room.run("grade") == 1
    assert "1 here and 2 in formgrader" in capsys.readouterr().err
