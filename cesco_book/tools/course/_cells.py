"""Read a submitted notebook without trusting it, and put its answers into a sound one."""

import copy
import json
import re
from typing import Any

from cesco_book._names import composed

from ._limits import ID_LENGTH, NOTEBOOK_BYTES

Cell = dict[str, Any]
_IDENTIFIER = re.compile(r"""^STUDENT_ID *= *["']?([^"'#\n]*)""", re.MULTILINE)
_HIDDEN_TESTS = re.compile(r"### BEGIN HIDDEN TESTS.*?(### END HIDDEN TESTS|\Z)", re.DOTALL)


class UnreadableError(ValueError):
    """The file is no notebook; the message is the status word for grades.csv."""


def read_cells(content: bytes) -> list[Cell]:
    """The cells of a notebook: type, id, metadata and text, with no outputs."""
    if len(content) > NOTEBOOK_BYTES:
        raise UnreadableError("too-large")
    if not content.strip():
        raise UnreadableError("empty")
    try:
        cells = [_clean(cell) for cell in json.loads(content)["cells"]]
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise UnreadableError("unreadable") from None
    if not cells:
        raise UnreadableError("empty")
    return cells


def _clean(cell: Cell) -> Cell:
    metadata = cell.get("metadata")
    text = "".join(cell.get("source") or "")
    return {
        "cell_type": cell["cell_type"] if cell["cell_type"] in ("code", "markdown") else "raw",
        "id": str(cell.get("id", "")),
        "metadata": metadata if isinstance(metadata, dict) else {},
        "source": composed(text).replace("\r\n", "\n"),
    }


def role(cell: Cell) -> dict[str, Any]:
    """The cell's nbgrader metadata, empty for an ordinary cell."""
    marks = cell["metadata"].get("nbgrader")
    return marks if isinstance(marks, dict) else {}


def grade_id(cell: Cell) -> str:
    return str(role(cell).get("grade_id", ""))


def is_answer(cell: Cell) -> bool:
    return bool(role(cell).get("solution"))


def is_test(cell: Cell) -> bool:
    return bool(role(cell).get("grade")) and not is_answer(cell)


def typed_identifier(cells: list[Cell]) -> str:
    """What the notebook last assigns to ``STUDENT_ID``."""
    found = _IDENTIFIER.findall("\n".join(c["source"] for c in cells if c["cell_type"] == "code"))
    return found[-1].strip()[:ID_LENGTH] if found else ""


def rebuild(handout: list[Cell], submitted: list[Cell]) -> tuple[list[Cell], dict[str, str]]:
    """The handout's graded cells, in order, with the student's answers and own cells among them.

    No metadata comes from the student, so points and tests cannot be changed. Also returns notes
    on the cells that had been edited or deleted.
    """
    fixed = {grade_id(cell): cell for cell in handout if grade_id(cell)}
    theirs, following = _sort_out(fixed, submitted)
    cells = following[""]
    changed, missing = [], []
    for name, original in fixed.items():
        cell = copy.deepcopy(original)
        if is_answer(cell):
            # An answer retyped in a new cell must not be overwritten by the stub.
            cell["source"] = theirs.get(name, "")
            missing += [name] if name not in theirs else []
            if cell["cell_type"] == "markdown" and cell["source"] == original["source"]:
                cell["source"] = _written_below(following[name], handout) or cell["source"]
        elif _HIDDEN_TESTS.sub("", theirs.get(name, "")).split() != cell["source"].split():
            changed.append(name)
        cells += [cell, *following[name]]
    notes = {"tests-restored": ", ".join(changed), "answers-missing": ", ".join(missing)}
    notes = {word: detail for word, detail in notes.items() if detail}
    if any(map(_HIDDEN_TESTS.search, theirs.values())):
        notes["from-source"] = ""
    return cells, notes


def _written_below(cells: list[Cell], handout: list[Cell]) -> str:
    """An answer typed under its cell, not in it, which nbgrader would mark as blank."""
    given = {cell["source"] for cell in handout}
    texts = [cell["source"] for cell in cells if cell["cell_type"] != "code"]
    return "\n\n".join(text for text in texts if text not in given).strip()


def _sort_out(
    fixed: dict[str, Cell], submitted: list[Cell]
) -> tuple[dict[str, str], dict[str, list[Cell]]]:
    """The student's text for each fixed cell, and the other cells that come after each."""
    by_cell_id = {cell["id"]: name for name, cell in fixed.items() if cell["id"]}
    # Some editors drop the metadata and keep the ids.
    names = [grade_id(cell) or by_cell_id.get(cell["id"], "") for cell in submitted]
    last = {name: index for index, name in enumerate(names) if name in fixed}
    for index, name in enumerate(names):
        # Of a copied answer cell the last counts, unless it is still blank.
        if name in fixed and submitted[last[name]]["source"] == fixed[name]["source"]:
            last[name] = index
    following: dict[str, list[Cell]] = {name: [] for name in ("", *fixed)}
    previous = ""
    for index, (name, cell) in enumerate(zip(names, submitted, strict=True)):
        if last.get(name) == index:
            previous = name
        elif name not in fixed or cell["source"] != fixed[name]["source"]:
            following[previous].append({**cell, "metadata": {}})
    return {name: submitted[index]["source"] for name, index in last.items()}, following
