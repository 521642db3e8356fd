"""The six assignments: the whole round with nbgrader, and what their hidden tests catch."""

import re
from pathlib import Path

import matplotlib.pyplot as plt
import nbformat
import pytest

SOURCES = Path(__file__).resolve().parents[4] / "assignments"
NAMES = [f"tarea{number}" for number in range(1, 7)]

# A student's slip in each assignment, and the points that it costs.
SLIPS = {
    "tarea1": ({"boat": ("-f / b * np.exp(b * t)", "-f / b")}, 15),
    "tarea2": ({"partials": ("torque[2] - torque @ pole", "torque[2]")}, 20),
    "tarea3": ({"bennu": ("-0.75 *", "-1.5 *")}, 15),
    "tarea4": ({"plane": "def plane_rates(r, v, F):\n    return 2, 1.5"}, 15),
    "tarea5": ({"rings": ("alpha if ring_a > a else 1", "alpha")}, 45),
    "tarea6": ({"bulge": ("(a * (1 - e**2))", "a"), "doomed": ("0.6 *", "0.5 *")}, 30),
}


@pytest.fixture(scope="module")
def graded(assigned, tmp_path_factory):
    room = assigned.copy(tmp_path_factory.mktemp("round"))
    for name in NAMES:
        room.submit("model", room.answered(name), name)
        room.submit("untouched", room.read("release", name), name)
        room.submit("slip", room.answered(name, **SLIPS[name][0]), name)
    assert room.run("grade", "--timeout", 120, "--notebook-timeout", 600) == 0
    return room


def test_whole_round(graded):
    for name in NAMES:
        rows = graded.rows(name)
        marks = {student: (row["automatic"], row["written"]) for student, row in rows.items()}
        slip = str(80 - SLIPS[name][1])
        assert marks == {"model": ("80", ""), "untouched": ("0", "0"), "slip": (slip, "")}, name
        assert {(row["status"], row["maximum"]) for row in rows.values()} == {("ok", "100")}
        page = graded.feedback("slip", name)
        assert "Falla una prueba" in page and "hidden_tests" not in page


def role(cell):
    return cell.metadata.get("nbgrader", {})


@pytest.mark.parametrize("name", NAMES)
def test_languages_are_paired_and_points_are_stated(name):
    cells = nbformat.read(SOURCES / name / f"{name}.ipynb", as_version=4).cells
    tags = " ".join("".join(cell.metadata.get("tags", ["-"])) for cell in cells)
    assert set(tags.replace("es en", "-").split()) == {"-"}
    text = "\n".join(cell.source for cell in cells)
    stated = re.findall(r"^## .*\((\d+) puntos\) \| .*\(\1 points\)$", text, re.MULTILINE)
    assert list(map(int, stated)) == [role(c)["points"] for c in cells if role(c).get("grade")]


def memorised(function):
    """Answers rightly while `learning`, and afterwards repeats what it last said."""

    def parrot(*args):
        if parrot.learning:
            parrot.last = function(*args)
        return parrot.last

    parrot.learning = True
    return parrot


@pytest.mark.filterwarnings("ignore:.*non-interactive")
@pytest.mark.parametrize("name", NAMES)
def test_copied_answers_earn_nothing(name, monkeypatch):
    """Neither a constant from the visible test, nor a classmate's personal results."""
    monkeypatch.setattr(plt, "show", lambda: plt.close("all"))
    space, answer = {}, ""
    for cell in nbformat.read(SOURCES / name / f"{name}.ipynb", as_version=4).cells:
        if cell.cell_type != "code":
            continue
        visible, _, hidden = cell.source.partition("### BEGIN HIDDEN TESTS")
        exec(visible, space)
        answer = cell.source if role(cell).get("solution") else answer
        if not hidden:
            continue
        functions = [f for f in re.findall(r"^def (\w+)", answer, re.MULTILINE) if f in visible]
        personal = "personal_numbers" in hidden
        assert functions or personal
        for function in functions:
            cheat = {**space, function: memorised(space[function])}
            exec(visible, cheat)
            cheat[function].learning = False
            with pytest.raises(AssertionError):
                exec(hidden, cheat)
        if personal:
            with pytest.raises(AssertionError):
                exec(hidden, {**space, "STUDENT_ID": "a classmate"})
