"""One batch of everything that goes wrong. `double` is worth 1 point and `letters` 2."""

import psutil
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

# Only the tests of the time limits race the clock; a busy machine must not fail the others.
PATIENT = ("--timeout", 300, "--notebook-timeout", 900)
RIGHT = "def double(x):\n    return 2 * x\n"
HTML = "<script>alert(1)</script>"
CHILD = """
import pathlib, subprocess, sys
child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(300)"], start_new_session=True)
pathlib.Path({path!r}).write_text(str(child.pid))
"""  # noqa: E501


@pytest.fixture(scope="module")
def batch(released, tmp_path_factory):
    room = released.copy(tmp_path_factory.mktemp("bad"))
    answers = {
        "hog": {"double": "hog = b'x' * 400_000_000"},
        "crash": {"double": RIGHT, "letters": "import os\nos._exit(1)"},
        "quitter": {"double": "exit()"},
        "flood": {"double": RIGHT + "print('x' * 5_000_000)"},
        "edited": {"double": "def double(x):\n    return 4", "double_test": "pass"},
        "deleted": {"double": "", "double_test": None, "letters_test": None},
        "=1+1": {
            "double": f"def double(x):\n    raise ValueError('{HTML}')",
            "why": HTML,
        },
        "parent": {
            "double": "import warnings\ndef double(x):\n    warnings.warn('hm')\n    return 2 * x"
            + CHILD.format(path=str(room.root / "child.pid"))
        },
    }
    for student, changes in answers.items():
        room.submit(student, room.answered(**changes))

    impostor = room.answered(letters='STUDENT_ID = "bob"\nletters = 3')
    impostor.cells[3].metadata.nbgrader.points = 50
    room.submit("impostor", impostor)
    retyped = room.answered(double=None, why="YOUR ANSWER HERE")
    retyped.cells.append(new_markdown_cell("Because I wrote it below"))
    retyped.cells.insert(2, new_code_cell(RIGHT))
    room.submit("Iñaki Peña", retyped, name="quiz (1).ipynb")
    room.submit("broken", '{"cells": [')
    room.submit("list", "[1, 2]")
    room.submit("empty", "")
    room.submit("clock", "").with_name("timestamp.txt").write_text("not a date")
    room.submit("twice", room.answered())
    room.submit("twice", room.answered(double="pass"), name="quiz (1).ipynb")
    assert room.run("grade", *PATIENT, "--memory", 300) == 0
    return room


def test_every_row_says_what_happened(batch):
    assert {name: (row["automatic"], row["status"]) for name, row in batch.rows().items()} == {
        "hog": ("2", "memory"),
        "crash": ("1", "kernel-died"),
        "quitter": ("2", "kernel-died"),
        "flood": ("3", "output-cut"),
        "edited": ("2", "tests-restored"),
        "deleted": ("2", "tests-restored"),
        "'=1+1": ("2", "ok"),
        "parent": ("3", "ok"),
        "impostor": ("1", "identifier"),
        "Iñaki Peña": ("3", "answers-missing"),
        "broken": ("0", "unreadable"),
        "list": ("0", "unreadable"),
        "empty": ("0", "empty"),
        "clock": ("0", "empty bad-timestamp"),
        "twice": ("", "several"),
    }
    assert (batch.root / "autograded/flood/quiz/quiz.ipynb").stat().st_size < 100_000
    assert "twice/quiz/quiz (1).ipynb" in (batch.root / "unmatched.txt").read_text("utf-8")


def test_an_answer_below_its_cell_is_left_for_the_teacher(batch):
    assert batch.rows()["Iñaki Peña"]["written"] == ""
    assert "I wrote it below" in batch.feedback("Iñaki Peña")


def test_no_process_is_left_behind(batch):
    pid = int((batch.root / "child.pid").read_text())
    assert not psutil.pid_exists(pid) or psutil.Process(pid).status() == psutil.STATUS_ZOMBIE


def test_feedback_keeps_html_as_text_and_hides_hidden_tests(batch):
    page = batch.feedback("=1+1")
    assert "<script" not in page and "ValueError: &lt;script&gt;" in page
    page = batch.feedback("edited")
    assert "A hidden test" in page and "617" not in page and "1234" not in page
    assert "secret reason" not in batch.feedback("empty")


def test_an_endless_loop_costs_only_its_own_problem(room):
    # One turn prints enough to be cut, however little of the CPU it gets.
    endless = "def double(x):\n    while True:\n        print('x' * 50_000, flush=True)"
    room.submit("loop", room.answered(double=endless))
    assert room.run("grade", "--timeout", 8) == 0
    row = room.rows()["loop"]
    assert (row["automatic"], row["status"]) == ("2", "output-cut timeout")


def test_a_slow_notebook_is_stopped_and_a_new_limit_grades_it_again(room):
    room.submit("slow", room.answered(letters="import time\ntime.sleep(1.5)\nletters = 4"))
    assert room.run("grade", "--notebook-timeout", 1) == 0
    assert "not-finished" in room.rows()["slow"]["status"]
    assert room.run("grade", *PATIENT) == 0
    assert (room.rows()["slow"]["automatic"], room.rows()["slow"]["status"]) == ("3", "ok")


def test_a_failure_of_the_grader_gives_no_mark_and_stops_nothing(room):
    room.submit("odd", room.answered())
    room.submit("plain", "")
    source = room.root / "source/quiz/quiz.ipynb"  # partial credit above the points
    source.write_bytes(source.read_bytes().replace(b"assert double(617) == 1234", b"double(617)"))
    assert room.run("grade") == 0
    assert {name: row["status"] for name, row in room.rows().items()} == {
        "odd": "error",
        "plain": "empty",
    }
    assert room.rows()["odd"]["total"] == ""
