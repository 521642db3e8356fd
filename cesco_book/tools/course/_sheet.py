"""``grades.csv``, as it is written."""

import re

from ._folder import Course
from ._marks import Marks, figure
from ._speech import tr
from ._status import explain
from ._tables import as_text, table_bytes

SHEET = "grades.csv"
FIGURES = ["automatic", "written", "adjustment", "total", "maximum"]
COLUMNS = ["student", "name", "assignment", *FIGURES, "status", "notes", "comment"]
# A row's notes end with it, so that a copy of the sheet says which marks its owner had seen.
REVISION = re.compile(r"(?:^|\. )rev\. (\d{1,6})$")


def write_sheet(course: Course, results: list[Marks]) -> None:
    extra = list(dict.fromkeys(c for m in results for c in m.record.typed if c not in COLUMNS))
    for marks in results:
        columns = {**marks.record.typed, "written": figure(marks.written)}
        filled = {column: text for column, text in columns.items() if text}
        if marks.record.revisions[-1:] != [filled]:
            marks.record.revisions.append(filled)
    course.save()  # no sheet may name a revision that the record lacks
    rows = [_row(marks, course.language) for marks in results]
    point = "," if course.separator == ";" else "."
    body = [
        [
            row[column].replace(".", point) if column in FIGURES else as_text(row.get(column, ""))
            for column in COLUMNS + extra
        ]
        for row in rows
    ]
    try:
        course.write(
            SHEET, table_bytes([[*COLUMNS, *map(as_text, extra)], *body], course.separator)
        )
    except PermissionError:
        raise OSError(
            tr(
                f"no se puede escribir {SHEET}: ciérralo y repite la orden; no se pierde nada",
                f"{SHEET} cannot be written: close it and run again; no mark is lost",
            )
        ) from None
    for marks, row in zip(results, rows, strict=True):
        shown = marks.record.shown
        for column in ("automatic", "total"):
            shown[column] = [v for v in shown.get(column, []) if v != row[column]] + [row[column]]
    course.save()


def _row(marks: Marks, language: str) -> dict[str, str]:
    revision = len(marks.record.revisions) - 1
    return {
        "adjustment": "",
        **marks.record.typed,
        "student": marks.student,
        "name": marks.name,
        "assignment": marks.assignment,
        "automatic": figure(marks.automatic),
        "written": figure(marks.written),
        "total": figure(marks.total),
        "maximum": figure(marks.maximum),
        "status": " ".join(word for word in marks.notes if word != "to-mark") or "ok",
        "notes": ". ".join(explain(marks.notes, language) + [f"rev. {revision}"] * bool(revision)),
    }
