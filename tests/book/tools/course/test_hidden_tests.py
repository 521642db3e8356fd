"""What the hidden tests of the six assignments catch, and what they tell the student.

slips/NAME.toml lists students' slips as edits to a model answer, each with the tests that it fails.
"""

import re
import tomllib
from functools import cache
from pathlib import Path

import matplotlib.pyplot as plt
import nbformat
import pytest

HERE = Path(__file__).resolve().parent
NAMES = [f"tarea{number}" for number in range(1, 7)]
HIDDEN = "### BEGIN HIDDEN TESTS"
SAME_FOR_ALL = {"vulcan-test-3", "doomed-test-2"}  # results that use no personal number
HINTS = re.compile(r"\n# Probado: [^|\n]+ \| Tried: [^|\n]+\n# Pista: [^|\n]+ \| Hint: [^|\n]+\n")

pytestmark = pytest.mark.filterwarnings("ignore:.*non-interactive", "ignore::RuntimeWarning")


def role(cell):
    return cell.metadata.get("nbgrader", {})


def cells_of(name):
    return nbformat.read(HERE.parents[3] / "assignments" / name / f"{name}.ipynb", 4).cells


def slips_of(name):
    return tomllib.loads((HERE / "slips" / f"{name}.toml").read_text("utf-8"))["slip"]


@pytest.fixture(autouse=True)
def no_trace(monkeypatch):
    monkeypatch.setenv("CESCO_LANG", "both")
    monkeypatch.setattr(plt, "show", lambda: plt.close("all"))


@cache
def problems(name, student="your name"):
    """By id: the names that stand before an answer, its model, and its test cells."""
    space, found = {}, {}
    for cell in cells_of(name):
        if cell.cell_type == "code" and role(cell).get("solution"):
            tests = {}
            found[role(cell)["grade_id"]] = dict(space), cell.source, tests
        if cell.cell_type == "code" and role(cell).get("grade"):
            tests[role(cell)["grade_id"]] = cell.source
        elif cell.cell_type == "code":
            exec(cell.source, space)
            space["STUDENT_ID"] = student
    return found


def passes(code, space):
    try:
        exec(code, space)
    except Exception:
        return False
    return True


def answered(before, answer):
    exec(answer, space := dict(before))
    return space


@pytest.mark.parametrize("name", NAMES)
def test_languages_are_paired_and_points_are_stated(name):
    cells = cells_of(name)
    tags = " ".join("".join(cell.metadata.get("tags", ["-"])) for cell in cells)
    assert set(tags.replace("es en", "-").split()) == {"-"}
    stated, given = [], []
    for cell in cells:
        if heading := re.fullmatch(r"## .*\((\d+) puntos\) \| .*\(\1 points\)", cell.source):
            stated.append(int(heading[1]))
            given.append(0)
        elif role(cell).get("grade"):
            given[-1] += role(cell)["points"]
    assert stated == given and sum(given) == 100


@pytest.mark.parametrize("name", NAMES)
def test_each_test_has_its_hint_a_slip_that_it_catches_and_stands_alone(name):
    caught = {test for slip in slips_of(name) for test in slip["fails"]}
    for before, model, tests in problems(name).values():
        assert len(tests) > 1 and set(tests) <= caught
        solved = answered(before, model)
        for test, source in tests.items():
            visible, _, hidden = source.partition(HIDDEN)
            assert visible.strip() and HINTS.match(hidden), test
            exec(source, dict(solved))


@pytest.mark.parametrize("name", NAMES)
def test_a_slip_fails_just_its_tests(name):
    failed = {}
    for slip in slips_of(name):
        before, model, tests = problems(name)[slip["answer"]]
        assert slip["right"] in model, slip["what"]
        space = answered(before, model.replace(slip["right"], slip["wrong"]))
        failed[slip["what"]] = [test for test, code in tests.items() if not passes(code, space)]
    assert failed == {slip["what"]: slip["fails"] for slip in slips_of(name)}


def memorised(function):
    """Answers rightly while `learning`, and afterwards repeats what it last said."""

    def parrot(*args):
        if parrot.learning:
            parrot.last = function(*args)
        return parrot.last

    parrot.learning = True
    return parrot


@pytest.mark.parametrize("name", NAMES)
def test_copied_answers_earn_nothing(name):
    """Neither a constant from the visible tests, nor a classmate's personal results."""
    for answer, (before, model, tests) in problems(name).items():
        theirs = problems(name, "a classmate")[answer][0]
        copied = answered(theirs, model).items()
        space = before | {key: value for key, value in copied if key not in theirs}
        parrots = {f: memorised(space[f]) for f in re.findall(r"^def (\w+)", model, re.MULTILINE)}
        space |= parrots
        for source in tests.values():
            passes(source.partition(HIDDEN)[0], space)
        for parrot in parrots.values():
            parrot.learning = False
        hidden = {test: source.partition(HIDDEN)[2] for test, source in tests.items()}
        assert [test for test, code in hidden.items() if passes(code, space)] == [
            test for test in tests if test in SAME_FOR_ALL
        ]
