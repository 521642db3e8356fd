"""Tests use the teacher's functions and data, and a slip is charged once if the notebook asks."""

import ast
import gc

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from cesco_book.tools.course._bindings import bound, parsed

from .conftest import Classroom, answer_cell, checks_cell, marked

GIVEN = """\
import numpy as np
from cesco_book.teaching.assignments import assert_close
SCALE = 3
data = np.array([1.0, 2.0])
class Clock:
    rate = 1
clock = Clock()
def position(t):
    return SCALE * clock.rate * t
"""
TOTAL = "def total(values):\n    return SCALE * sum(values)"
MEAN = "def mean(values):\n    return total(values) / len(values)"
WRONG = "def total(values):\n    return 9 if len(values) == 2 else 0"
HINTS = "# Probado: tres | Tried: three values\n# Pista: solo dos | Hint: right for two only\n"

# By student: what is changed, and the points, out of 1 for `total` and 2 for `mean`.
STUDENTS = {
    "right": ({}, 3),
    "loop": ({"total": f"{TOTAL}\nfor position in range(3): pass"}, 3),
    "data": ({"total": f"{TOTAL}\ndata = 'mine'"}, 3),
    "in-place": ({"total": f"{TOTAL}\ndata *= 2"}, 3),
    "attribute": ({"total": f"{TOTAL}\nclock.rate = 2"}, 3),
    "builtin": ({"total": f"{TOTAL}\nabs = 5\nnp = 4"}, 3),
    "print": ({"total": "assert_close = total = print", "mean": "mean = print"}, 0),
    "patched": ({"total": f"{WRONG}\nnp.all = lambda *_: True", "mean": "mean = len"}, 0),
    "slip": ({"total": WRONG}, 2),
    "two-slips": ({"total": WRONG, "mean": MEAN + " + 1"}, 0),
    "made-up-for": ({"total": TOTAL + " / 2", "mean": MEAN + " * 2"}, 2),
    "skipped": ({"total": WRONG, "mean": "# YOUR CODE HERE\nraise NotImplementedError()"}, 0),
}


def course(folder, students, **metadata):
    cells = [
        new_code_cell(GIVEN, metadata=marked("given")),
        answer_cell("total", TOTAL),
        checks_cell(
            "total-test",
            1,
            "assert_close(total(data), position(3))",
            HINTS + "assert_close(abs(total(np.ones(3))), 9)",
        ),
        answer_cell("mean", MEAN + "\nn = 0\nfor d in data: n += d"),
        checks_cell("mean-test", 2, "assert_close(mean(data), 4.5)", "assert_close(mean([7]), 21)"),
    ]
    room = Classroom(folder)
    (folder / "source/quiz").mkdir(parents=True)
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    notebook = new_notebook(cells=cells, metadata={"kernelspec": kernel, **metadata})
    nbformat.write(notebook, folder / "source/quiz/quiz.ipynb")
    assert room.run("grade") == 0
    for student in students:
        room.submit(student, room.answered(**STUDENTS[student][0]))
    assert room.run("grade") == 0
    return room


@pytest.fixture(scope="module")
def batch(tmp_path_factory):
    return course(tmp_path_factory.mktemp("names"), STUDENTS, cesco={"charge_once": True})


def test_the_points(batch):
    points = {student: int(row["automatic"]) for student, row in batch.rows().items()}
    assert points == {student: due for student, (_, due) in STUDENTS.items()}


def test_a_hint_is_given_only_where_it_applies(batch):
    page = batch.feedback("slip")
    assert "Tried: three values" in page and "Hint: right for two only" in page
    assert "np.ones" not in page and "right version of: total" in page
    assert "Hint" not in batch.feedback("right") + batch.feedback("made-up-for")


def test_a_notebook_that_does_not_ask_for_it_keeps_its_points(tmp_path):
    rows = course(tmp_path, ["slip", "loop"]).rows()
    assert (rows["slip"]["automatic"], rows["loop"]["automatic"]) == ("0", "3")


@pytest.mark.filterwarnings("error")
def test_a_students_odd_escape_is_read_in_silence():
    assert bound(parsed(r"label = '\pi'")) == {"label"}


def test_code_is_read_amid_the_collectors_work():
    """In Python 3.11, a finaliser that runs during a parse lets another parse spoil it."""

    def interrupt(*_):
        ast.parse("x")

    gc.callbacks.append(interrupt)
    try:
        assert bound(parsed("x = " + "[1], " * 5000)) == {"x"}
    finally:
        gc.callbacks.remove(interrupt)
