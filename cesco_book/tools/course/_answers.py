"""Find the whole of a written answer, wherever in the notebook the student put it."""

import re
from typing import Literal, TypedDict

from cesco_book._bilingual import halves
from cesco_book._names import words

from ._bindings import parsed
from ._cells import (
    CODE_STUB,
    TEXT_STUB,
    Cell,
    error_of,
    grade_id,
    is_answer,
    is_test,
    is_written,
    pictures,
    remarks,
)
from ._handouts import Assignment

_STUBS = {side for stub in (CODE_STUB, TEXT_STUB) for side in (stub, *halves(stub))}
_STUBS |= {"raise NotImplementedError()"}
_HEADING = re.compile(r"^#+ (.+)", re.MULTILINE)
_PROSE_IN_CODE = re.compile(r'""".*?"""|\'\'\'.*?\'\'\'|#[^\n]*|"[^"\n]*"|\'[^\'\n]*\'', re.DOTALL)
# Words of comments and strings that may be an answer. A problem's code has comments of its own.
_FEWEST_WORDS, _FEWEST_IN_SOLUTION = 6, 12
_TEXT_MAGIC = re.compile(r"\s*%%(markdown|latex|html|HTML)\b")
_SENTENCE = re.compile(r"\w+(?:[,.;]? \w+){3,}")

Where = Literal["here", "elsewhere", "other-answer"]


class Piece(TypedDict):
    """One cell's share of an answer. It is stored in the executed notebook."""

    where: Where
    kind: str  # the type of the cell
    text: str
    printed: str
    pictures: list[str]


def stretch(handout: list[Cell], place: int) -> range:
    """The places, in the handout, of the question that is answered at `place`."""
    graded = [k for k, cell in enumerate(handout) if is_answer(cell) or is_test(cell)]
    graded += [k for k, cell in enumerate(handout) if is_written(cell)]
    previous = max((k for k in graded if k < place), default=-1)
    headed = [k for k in range(previous + 1, place + 1) if heading([handout[k]])]
    # What follows another written answer goes with that one.
    start = previous + (previous >= 0 and is_written(handout[previous]))
    return range(max(headed, default=start), place + 1 if place < max(graded) else len(handout))


def statement(cells: list[Cell]) -> list[str]:
    """The teacher's prose in some cells of the handout."""
    return [c["source"] for c in cells if c["cell_type"] == "markdown" and not is_answer(c)]


def heading(cells: list[Cell]) -> str:
    """The last heading in it."""
    return "".join(_HEADING.findall("\n".join(statement(cells)))[-1:])


def gather(assignment: Assignment, cells: list[Cell], question: Cell) -> list[Piece]:
    """All that the student wrote under the question, and whatever else may belong to it."""
    handout = assignment.cells
    under = stretch(handout, remarks(question)["place"])
    pieces = []
    for cell in cells:
        noted = remarks(cell)
        original = handout[noted["place"]] if "place" in noted else None
        given = original["source"] if original else ""
        text = added(cell["source"] if _is_open(cell) else noted.get("typed", ""), given)
        drawn = shown_pictures(cell) if text or not original else []
        kind = cell["cell_type"]
        if noted.get("place", noted.get("after")) in under and not (original and is_test(original)):
            where: Where = "here"
        elif kind != "code" or _holds_prose(text, cell, assignment) or (drawn and not original):
            where = "other-answer" if is_answer(cell) else "elsewhere"
        else:
            continue
        if text or drawn:
            whole = cell["source"] if cell is question and kind == "code" else text
            pieces.append(
                Piece(where=where, kind=kind, text=whole, printed=_printed(cell), pictures=drawn)
            )
    if any(piece["where"] == "here" for piece in pieces):
        return [piece for piece in pieces if piece["where"] != "other-answer"]
    return pieces


def _is_open(cell: Cell) -> bool:
    """Whether the text of a rebuilt cell is the student's."""
    return is_answer(cell) or not grade_id(cell)


def added(text: str, given: str) -> str:
    """The lines of a text that are neither given nor a placeholder."""
    known = {tuple(line.split()) for line in given.splitlines()} - {()}
    lines = [line for line in text.splitlines() if tuple(line.split()) not in known]
    kept = [line for line in lines if line.strip("# \t") not in _STUBS]
    return "\n".join(kept).strip("\n") if any(map(str.strip, kept)) else ""


def _holds_prose(code: str, cell: Cell, assignment: Assignment) -> bool:
    if _TEXT_MAGIC.match(code):
        return True
    own = added(code, assignment.script.solved.get(grade_id(cell), ""))
    phrases = _PROSE_IN_CODE.findall(own)
    whole = remarks(cell).get("typed") or cell["source"]
    if not parsed(whole).body:  # prose typed as if it were code
        phrases += _SENTENCE.findall(_PROSE_IN_CODE.sub("", own))
    count = sum(len(words(phrase)) for phrase in phrases)
    return count >= (_FEWEST_IN_SOLUTION if is_answer(cell) else _FEWEST_WORDS)


def shown_pictures(cell: Cell) -> list[str]:
    """What the cell drew when it was graded or, failing that, when the student last ran it."""
    empty_axes = error_of(cell) and "place" in remarks(cell)  # a given plot of unsolved work
    drawn = [] if empty_axes else pictures(cell)
    return drawn or cell.get("pictures") or remarks(cell).get("pictures", [])


def _printed(cell: Cell) -> str:
    texts = []
    for output in [] if is_test(cell) else cell.get("outputs", []):
        data = output.get("data", {})
        if not any(kind.startswith("image/") for kind in data):
            texts.append(output.get("text") or data.get("text/latex") or data.get("text/plain", ""))
    return "\n".join(text.rstrip("\n") for text in texts if text)


def stored_answer(question: Cell) -> list[Piece]:
    """The answer as it was gathered. Another grader's notebook has only the cell itself."""
    text = added(question["source"], "") if is_answer(question) else ""
    alone = Piece(where="here", kind=question["cell_type"], text=text, printed="", pictures=[])
    pieces: list[Piece] = remarks(question).get("answer", [alone] if text else [])
    return pieces
