"""What the teacher enters, in formgrader's database or in grades.csv, outlives every run."""

import subprocess
import sys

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
    room.type_in({"007": cells}, encoding="cp1252", separator=";")
    typed = (room.root / "grades.csv").read_bytes()
    assert room.run("grade") == 0
    assert [path.read_bytes() for path in (room.root / "backups").iterdir()] == [typed]
    (room.root / "grades.csv").unlink()
    assert room.run("grade") == 0
    row = room.rows(separator=";")["007"]
    assert row.items() >= (cells | {"student": "007", "total": "4,5"}).items()
    assert "¡Más!" in room.feedback("007")


def test_an_old_copy_of_the_sheet_erases_nothing(room):
    room.type_in({"007": {"comment": "Seen"}})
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
    room.type_in({"007": cells})
    typed = (room.root / "grades.csv").read_bytes()
    assert room.run("grade") == 1
    error = capsys.readouterr().err
    assert "line 2" in error and message in error
    assert (room.root / "grades.csv").read_bytes() == typed


def test_two_different_marks_are_not_chosen_between(room, capsys):
    room.type_in({"007": {"written": "1"}})
    in_formgrader(room, "why", 2)
    assert room.run("grade") == 1
    assert "1 here and 2 in formgrader" in capsys.readouterr().err


def test_two_markers_keep_each_others_work(room):
    copy = room.rows()
    room.type_in({"007": {"written": "3", "comment": "Good", "Lab": "B"}}, rows=copy)
    assert room.run("grade") == 0
    room.type_in({"007": {"adjustment": "1"}, "beto": {"comment": "Ill"}}, rows=copy)
    assert room.run("grade") == 0
    rows = room.rows()
    assert rows["007"].items() >= {"total": "7", "comment": "Good", "Lab": "B"}.items()
    assert rows["beto"]["comment"] == "Ill"

    seen = room.rows()  # neither does a copy that holds a mark since mended bring it back
    room.type_in({"007": {"written": "2", "comment": ""}})
    assert room.run("grade") == 0
    room.type_in({"beto": {"adjustment": "2"}}, rows=seen)
    assert room.run("grade") == 0
    assert room.rows()["007"].items() >= {"written": "2", "comment": ""}.items()


@pytest.mark.parametrize("column", ["written", "adjustment", "comment", "Lab"])
def test_a_clash_stops_the_run_until_someone_insists(room, capsys, column):
    copy = room.rows()
    room.type_in({"007": {column: "1"}}, rows=copy)
    assert room.run("grade") == 0
    room.type_in({"007": {column: "2"}}, rows=copy)
    assert room.run("grade") == 1
    assert f"007, quiz: {column} is 2 here and 1 in" in capsys.readouterr().err.replace("'", "")
    room.type_in({"007": {column: "!2"}}, rows=copy)
    assert room.run("grade") == 0
    assert room.rows()["007"][column] == "2"


def test_a_copy_under_another_name_is_pointed_out_and_taken_in(room, capsys):
    room.type_in({"007": {"written": "4"}}, into="grades (Eva).csv")
    assert room.run("grade") == 0
    assert "grades (Eva).csv was not read" in capsys.readouterr().out
    assert room.run("grade", "--marks", room.root / "grades (Eva).csv") == 0
    assert "not read" not in capsys.readouterr().out
    assert room.rows()["007"]["total"] == "7"


def test_a_busy_folder_is_refused_and_a_crash_frees_it(room, capsys):
    hold = f"""
from pathlib import Path
from cesco_book.tools.course._folder import Course
with Course.open(Path({str(room.root)!r})):
    input("held\\n")
"""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-u", "-c", hold], **pipes) as other:
        assert other.stdout.readline().strip() == b"held"
        assert (room.run("grade"), room.run("assign")) == (1, 1)
        other.kill()
    assert capsys.readouterr().err.count("another cesco command is busy") == 2
    assert room.run("grade") == 0


def test_a_copy_given_again_undoes_no_later_decision(room, capsys):
    copy, other = room.rows(), room.root / "other.csv"
    room.type_in({"007": {"adjustment": "-2"}}, into=other, rows=copy)
    assert room.run("grade", "--marks", other) == 0
    room.type_in({"007": {"adjustment": ""}})
    assert room.run("grade") == room.run("grade", "--marks", other) == 0
    assert room.rows()["007"]["adjustment"] == ""
    room.type_in({"007": {"adjustment": "-2", "written": "1"}}, into=other, rows=copy)
    assert room.run("grade", "--marks", other) == 1
    assert "adjustment was '-2' once" in capsys.readouterr().err
