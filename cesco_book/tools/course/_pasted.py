"""Which answers look pasted from the model solution. It is a sign for the teacher, not a proof."""

import ast
import re

from cesco_book._names import words

from ._answers import heading
from ._bindings import SCOPES, bound, parsed
from ._cells import Cell, grade_id, is_answer, remarks
from ._handouts import Assignment

_MARKER = re.compile(r"(###|===) *BEGIN SOLUTION")
_TOKEN = re.compile(r"\w+|\S")
_RUN = 8  # tokens or words that are compared at a time
# Two people may well write the same short function, or the same formula and a few words.
_SHORTEST_CODE, _SHARE_OF_CODE = 43, 0.9  # runs; fifty tokens make 43
_SHARED_PROSE = 8  # runs; fifteen words in a row make 8


def pasted(assignment: Assignment, cells: list[Cell]) -> list[str]:
    """Those answers' grade ids, with the numbers of their problems."""
    theirs = [cell for cell in cells if is_answer(cell) or not grade_id(cell)]
    code = set().union(*(_code_runs(c["source"]) for c in theirs if c["cell_type"] == "code"))
    prose = set().union(*(_prose_runs(cell["source"]) for cell in theirs))
    prose -= set().union(*(_prose_runs(cell["source"]) for cell in assignment.cells))
    found = []
    for cell in filter(is_answer, cells):
        model = assignment.models.get(grade_id(cell), "")
        if cell["cell_type"] == "code":
            stub = assignment.cells[remarks(cell)["place"]]["source"]
            runs = _code_runs(model) - _code_runs(stub)
            alike = len(runs) >= _SHORTEST_CODE and len(runs & code) >= _SHARE_OF_CODE * len(runs)
        else:
            alike = len(_prose_runs(model) & prose) >= _SHARED_PROSE
        if alike or _MARKER.search(cell["source"]):
            number = re.match(r"\d+", heading(assignment.cells[: remarks(cell)["place"]]))
            found.append(f"{number[0]} ({grade_id(cell)})" if number else grade_id(cell))
    return found


def _code_runs(source: str) -> set[tuple[str, ...]]:
    """Without the layout, the comments, or the names that the code itself chooses."""
    tree = parsed(source)
    own = bound(tree).union(*(bound(node) for node in ast.walk(tree) if isinstance(node, SCOPES)))
    bare = re.sub(r'""".*?"""|#[^\n]*', "", source, flags=re.DOTALL)
    return _runs(["_" if token in own else token for token in _TOKEN.findall(bare)])


def _prose_runs(text: str) -> set[tuple[str, ...]]:
    return _runs(words(re.sub(r"\$[^$]*\$|\(data:[^)]*\)", " ", text)))


def _runs(tokens: list[str]) -> set[tuple[str, ...]]:
    return {tuple(tokens[k : k + _RUN]) for k in range(len(tokens) - _RUN + 1)}
