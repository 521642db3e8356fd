"""A student's feedback page. nbgrader's own would show the hidden tests and run students' HTML."""

import builtins
import re

from cesco_book._bilingual import chosen, half

from ._answers import added, heading, shown_pictures, stored_answer
from ._cells import Cell, error_of, grade_id, is_answer, is_test, is_written, remarks, role
from ._handouts import Assignment
from ._html import answer, box, page, picture, tag
from ._marks import Marks, figure
from ._status import FOR_THE_TEACHER, MEANINGS, explain

_TITLE = re.compile(r"# (.+ \([\d.,]+ (?:puntos?|points?)\))\n")
_POINTS = re.compile(r" \([\d.,]+ (?:puntos?|points?)\)")
_TRIED = re.compile(r"^\s*# *((?:Probado|Tried):.+)", re.MULTILINE)
_HINT = re.compile(r"^\s*# *((?:Pista|Hint):.+)", re.MULTILINE)
_UNFINISHED = ("NameError", "NotImplementedError")  # no slip: something has not been written


def feedback_page(marks: Marks, assignment: Assignment, cells: list[Cell], language: str) -> bytes:
    """The marks, the student's own answers, and why each test failed."""
    body = _summary(marks, language)
    by_name = {grade_id(cell): cell for cell in cells}
    in_answers = {
        address
        for cell in filter(is_written, cells)
        for piece in stored_answer(cell)
        for address in piece["pictures"]
    }
    title, answered = "", False
    following = _plots_after(cells, in_answers)
    for original in assignment.cells:
        title = heading([original]) or title
        name = grade_id(original)
        if name and (cell := by_name.get(name)) and (is_answer(cell) or name in marks.scores):
            body.append(tag("h2", title))
            title = ""
            if is_written(cell):
                body += [*answer(stored_answer(cell), language), _written(cell, marks, language)]
            elif is_answer(cell):
                answered = bool(added(cell["source"], original["source"]))
                body += _code(cell, language)
            else:
                body.append(_test(cell, marks, language, answered=answered))
            body.append(tag("p", marks.comments.get(name, ""), "comment"))
        body += following.pop(name, []) if name else []
    return page(f"{assignment.name} · {marks.name or marks.student}", body, language)


def _plots_after(cells: list[Cell], but: set[str]) -> dict[str, list[str]]:
    """The notebook's pictures, by the grade id of their cell or of the last one before it."""
    plots: dict[str, list[str]] = {}
    name = next(filter(None, map(grade_id, cells)), "")
    for cell in cells:
        name = grade_id(cell) or name
        drawn = [] if is_test(cell) else shown_pictures(cell)
        plots.setdefault(name, []).extend(picture(a) for a in drawn if a not in but)
    return plots


def _summary(marks: Marks, language: str) -> list[str]:
    typed = marks.record.typed
    total = "Total" if marks.is_final else half("Total provisional | Provisional total", language)
    notes = {word: text for word, text in marks.notes.items() if word not in FOR_THE_TEACHER}
    lines = [tag("p", f"{half('Identificador | Identifier', language)}: {marks.student}")]
    if marks.total is not None:
        lines.append(tag("p", f"{total}: {figure(marks.total)} / {figure(marks.maximum)}", "total"))
    lines += [tag("p", note) for note in explain(notes, language)]
    if adjustment := typed.get("adjustment"):
        lines.append(tag("p", f"{half('Ajuste | Adjustment', language)}: {adjustment}"))
    return [*lines, tag("p", typed.get("comment", ""), "comment")]


def _code(cell: Cell, language: str) -> list[str]:
    parts = [tag("pre", cell["source"]), _quoted(cell)]
    if lent := ", ".join(remarks(cell).get("lent", [])):
        note = (
            f"Para no descontarte dos veces un error, aquí se usó la versión correcta de: "
            f"{lent} | So as not to charge an earlier slip twice, this was run with the right "
            f"version of: {lent}"
        )
        parts.append(tag("p", half(note, language), "aside"))
    return parts


def _quoted(cell: Cell) -> str:
    if (error := error_of(cell)) is None or error["ename"] in MEANINGS:
        return ""
    return tag("pre", f"{error['ename']}: {error['evalue']}".removesuffix(": "))


def _written(cell: Cell, marks: Marks, language: str) -> str:
    verdict = ""
    if grade_id(cell) not in marks.scores:  # on a group's page
        verdict = "Cada miembro tiene su propia nota | Each member has a mark of their own"
    elif marks.scores[grade_id(cell)] is None:
        verdict = "Pendiente de corrección | Not marked yet"
    elif not stored_answer(cell) and not marks.scores[grade_id(cell)]:
        verdict = "Sin respuesta | No answer"
    return _scored(cell, marks, [half(verdict, language)], [])


def _test(cell: Cell, marks: Marks, language: str, *, answered: bool) -> str:
    source, error = cell["source"], error_of(cell)
    title = _POINTS.sub("", found[1]) if (found := _TITLE.match(source)) else ""
    if error is None:
        return _scored(cell, marks, [title, half("Pruebas superadas | Tests passed", language)], [])
    # A cell run by plain nbgrader does not say where it failed, so nothing of it is quoted.
    kind, hidden = error["ename"], remarks(cell).get("failed_hidden", True)
    details = _sides(_TRIED, source, language) if hidden else [_quoted(cell)]
    ran = kind == "timeout" or kind not in MEANINGS
    if kind in _UNFINISHED and not answered:
        verdict, details = "Sin resolver | Not answered", []
    elif kind in MEANINGS:
        verdict = (
            "No se pudo ejecutar (mira el aviso del principio) | "
            "Could not be run (see the note at the top)"
        )
        details = details if ran else []
    elif hidden:
        verdict = (
            "Falla una prueba oculta, con otros datos | A hidden test, with other inputs, fails"
        )
    else:
        verdict = "Falla una prueba visible | A visible test fails"
    # A hint supposes that the visible tests have passed, and would mislead otherwise.
    if hidden and ran and kind not in _UNFINISHED:
        details += _sides(_HINT, source, language)
    raised = hidden and kind != "AssertionError" and hasattr(builtins, kind) and answered
    return _scored(cell, marks, [title, half(verdict, language), kind * raised], details)


def _sides(pattern: re.Pattern[str], source: str, language: str) -> list[str]:
    """A paragraph for each language of each comment that the pattern finds."""
    sides = [half(phrase, one) for phrase in pattern.findall(source) for one in chosen(language)]
    # "Probado" alone would read as "proved".
    sides = [re.sub("^Probado:", "Qué se probó:", side) for side in sides]
    return [tag("p", side) for side in dict.fromkeys(sides)]


def _scored(cell: Cell, marks: Marks, labels: list[str], details: list[str]) -> str:
    score, points = marks.scores.get(grade_id(cell)), role(cell)["points"]
    line = " · ".join(filter(None, [f"{figure(score) or '–'} / {figure(points)}", *labels]))
    style = "open" if score is None else "full" if score >= points else "short"
    return box("div", [tag("p", line, "score"), *details], style)
