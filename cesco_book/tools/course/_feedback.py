"""A student's feedback page. nbgrader's own would show the hidden tests and run students' HTML."""

import re
from html import escape

from cesco_book._bilingual import chosen, half

from ._cells import Cell, grade_id, is_answer, is_test, role
from ._handouts import Assignment
from ._marks import Marks, figure
from ._status import MEANINGS, explain

_PAGE = """\
<!doctype html>
<html lang="{lang}">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{title}</title>
<style>
:root {{ color-scheme: light dark; }}
body {{ font: 1rem/1.5 system-ui, sans-serif; max-width: 50rem; margin: auto; padding: 1rem; }}
h2 {{ font-size: 1.15rem; margin-top: 2rem; border-bottom: 1px solid #8886; }}
pre, blockquote {{ white-space: pre-wrap; overflow-wrap: anywhere; margin: 8px 0; padding: 9px; }}
pre {{ background: #8882; font-size: .85rem; }}
blockquote {{ border-left: 4px solid #47c; }}
.total {{ font-size: 1.4rem; font-weight: 600; }}
.full, .short {{ padding-left: .6rem; border-left: 4px solid #2a7; font-weight: 600; }}
.short {{ border-color: #d73; }}
</style>
<main>
{body}
</main>
</html>
"""
_LONGEST = 20_000  # characters of one text, so that a huge answer does not swamp the page


def feedback_page(marks: Marks, assignment: Assignment, cells: list[Cell], language: str) -> bytes:
    """The marks, the student's own answers, and why each test failed."""
    title = f"{assignment.name} · {marks.name or marks.student}"
    body = [
        _tag("h1", title),
        _tag("p", f"{half('Identificador | Identifier', language)}: {marks.student}"),
        _tag("p", f"Total: {figure(marks.total)} / {figure(marks.maximum)}", "total"),
        *(_tag("p", note) for note in explain(marks.notes, language)),
    ]
    if adjustment := marks.record.typed.get("adjustment"):
        body.append(_tag("p", f"{half('Ajuste | Adjustment', language)}: {adjustment}"))
    body.append(_tag("blockquote", marks.record.typed.get("comment", "")))
    executed = {grade_id(cell): cell for cell in cells}
    heading = ""
    for original in assignment.cells:
        if original["cell_type"] == "markdown" and not is_answer(original):
            heading = "".join(re.findall(r"^#+ (.+)", original["source"], re.M)[-1:]) or heading
        name = grade_id(original)
        if name in executed and (is_answer(original) or name in marks.scores):
            body += [_tag("h2", heading), *_section(executed[name], marks, language)]
            heading = ""
    lang, *_ = chosen(language)
    return _PAGE.format(lang=lang, title=escape(title), body="\n".join(filter(None, body))).encode()


def _section(cell: Cell, marks: Marks, language: str) -> list[str]:
    name = grade_id(cell)
    error = next((o for o in cell.get("outputs", []) if o["output_type"] == "error"), None)
    # A cell run by plain nbgrader does not say where it failed, so nothing of it is quoted.
    hidden = is_test(cell) and cell["metadata"].get("cesco", {}).get("failed_hidden", True)
    parts = [_tag("pre", cell["source"])] if is_answer(cell) else []
    if name in marks.scores:
        score, points = marks.scores[name], role(cell)["points"]
        verdict = half(_verdict(cell, score, error["ename"] if error else "", hidden), language)
        line = f"{figure(score) or '–'} / {figure(points)}" + (f" · {verdict}" if verdict else "")
        parts.append(_tag("p", line, "full" if (score or 0) >= points else "short"))
    if error and not hidden and error["ename"] not in MEANINGS:
        parts.append(_tag("pre", f"{error['ename']}: {error['evalue']}".removesuffix(": ")))
    return [*parts, _tag("blockquote", marks.comments.get(name, ""))]


def _verdict(cell: Cell, score: float | None, error: str, hidden: bool) -> str:
    if score is None:
        return "Pendiente de corrección | Not marked yet"
    if not is_test(cell):
        return ""
    if error in MEANINGS:
        return (
            "No se pudo ejecutar (mira la nota de arriba) | Could not be run (see the note above)"
        )
    if not error:
        return "Pruebas superadas | Tests passed"
    if hidden:
        return "Falla una prueba oculta, con otros datos | A hidden test, with other inputs, fails"
    return "Falla una prueba visible | A visible test fails"


def _tag(name: str, text: str, style: str = "") -> str:
    """The only way by which text enters the page, and it is always escaped."""
    opening = f'{name} class="{style}"' if style else name
    return f"<{opening}>{escape(text[:_LONGEST])}</{name}>" if text else ""
