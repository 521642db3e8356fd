"""What every chapter's exercises must have. nbval runs the assertions that are demanded here."""

import ast
import re
from dataclasses import dataclass, field
from pathlib import Path

import nbformat
import pytest

CHAPTERS = Path(__file__).resolve().parents[2] / "chapters"
HEADING = re.compile(r"### Ejercicio (\d+\.\d+): \S.* \| Exercise (\d+\.\d+): \S.*")


@dataclass
class Exercise:
    number: str
    cells: list = field(default_factory=list)


@pytest.fixture(params=range(1, 19), ids="{:02}".format)
def chapter(request):
    return request.param


@pytest.fixture
def cells(chapter):
    (path,) = CHAPTERS.glob(f"{chapter:02}-*.ipynb")
    return nbformat.read(path, as_version=4).cells


def exercises(cells):
    """Each exercise, with the cells from its heading to the next of the same or a higher level."""
    found, current = [], None
    for cell in cells:
        if cell.cell_type == "markdown" and re.match(r"#{1,3} ", cell.source):
            current = None
            if re.match(r"#+ (Ejercicio|Exercise) ", cell.source):
                heading = HEADING.fullmatch(cell.source.strip())
                assert heading, f"write {cell.source!r} as '### Ejercicio 6.1: … | Exercise 6.1: …'"
                assert heading[1] == heading[2], cell.source
                found.append(current := Exercise(heading[1]))
        elif current:
            current.cells.append(cell)
    return found


def tagged(cells, *tags):
    return [cell for cell in cells if set(tags) <= set(cell.metadata.get("tags", ()))]


def nodes(cells):
    for cell in cells:
        if cell.cell_type == "code":
            yield from ast.walk(ast.parse(re.sub(r"(?m)^%.*", "", cell.source)))


def identifiers(function, candidates):
    """The first argument of each candidate that is a call such as `function("6.1", ...)`."""
    return [
        node.args[0].value
        for node in candidates
        if isinstance(node, ast.Call)
        and ast.unparse(node.func) == function
        and node.args
        and isinstance(node.args[0], ast.Constant)
    ]


def asserted(cells):
    return [node.test for node in nodes(cells) if isinstance(node, ast.Assert)]


def denied(cells):
    """The x of each `assert not x`, and of each `assert x.reason == "sign"` or other slip."""
    for test in asserted(cells):
        match test:
            case ast.UnaryOp(ast.Not(), operand):
                yield operand
            case ast.Compare(ast.Attribute(operand, "reason"), [ast.Eq()], [ast.Constant(reason)]):
                if reason not in ("right", "agrees", "blank"):
                    yield operand


def number_of(identifier):
    return re.sub(r"[a-z]$", "", identifier)


def test_four_exercises_or_more_numbered_in_order(chapter, cells):
    numbers = [exercise.number for exercise in exercises(cells)]
    assert len(numbers) >= 4
    assert numbers == [f"{chapter}.{count}" for count in range(1, len(numbers) + 1)]


@pytest.mark.parametrize("box", ["hint", "solution"])
def test_each_has_its_box_in_both_languages(cells, box):
    for exercise in exercises(cells):
        for language in ("es", "en"):
            assert tagged(exercise.cells, box, language), f"{exercise.number}: no {language} {box}"


def test_three_exercises_or_more_check_themselves(cells):
    keys = identifiers("key", nodes(cells))
    assert len(keys) == len(set(keys)), "two keys share an identifier"
    keyed = {number_of(identifier) for identifier in keys}
    assert keyed <= {exercise.number for exercise in exercises(cells)}
    assert len(keyed) >= 3


def test_keys_are_kept_off_the_page(cells):
    hidden = tagged(cells, "remove-cell")
    assert identifiers("key", nodes(hidden)) == identifiers("key", nodes(cells))


def test_every_key_meets_a_blank_a_right_and_a_wrong_answer(cells):
    by_number = {exercise.number: exercise.cells for exercise in exercises(cells)}
    keys = identifiers("key", nodes(cells))
    assert set(identifiers("check", nodes(cells))) <= set(keys), "a check has no key"
    for key in keys:
        own = by_number[number_of(key)]
        assert key in identifiers("check", nodes(tagged(own, "answer"))), f"{key}: no answer cell"
        right = identifiers("check", asserted(tagged(own, "solution")))
        assert key in right, f"{key}: its solution lacks `assert check({key!r}, ...)`"
        wrong = identifiers("check", denied(cells))
        assert key in wrong, f"{key}: no `assert not check({key!r}, ...)`"
