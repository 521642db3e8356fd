"""``grades.csv``: take in what the teacher typed there, then write it anew."""

import re
from typing import Any

from cesco_book._names import fold
from cesco_book.tools._sources import digest, write_whole

from ._folder import Course, Record
from ._marks import Marks, figure, find_work, written_grades, written_mark
from ._status import explain
from ._tables import as_text, read_table, table_bytes

SHEET = "grades.csv"
_FIGURES = ["automatic", "written", "adjustment", "total", "maximum"]
_COLUMNS = ["student", "name", "assignment", *_FIGURES, "status", "notes", "comment"]
_NEEDED = {"student", "assignment", "written"}


def take_edits(course: Course, gradebook: Any) -> None:
    """Store the teacher's marks, comments and extra columns; store nothing if one is unclear."""
    if not course.edited(SHEET):
        return
    path = course.root / SHEET
    content = path.read_bytes()
    wanted = "the columns student, assignment and written: restore them, or move the file away"
    table = read_table(path, lambda row: set(map(fold, row)) >= _NEEDED, wanted)
    header = [fold(title) if fold(title) in _COLUMNS else title for title in table.header]
    rows: dict[tuple[str, str], dict[str, str]] = {}
    for line, cells in table.rows:
        row = {title: cell for title, cell in zip(header, cells, strict=True) if title}
        if not row["assignment"] and row["student"] not in course.records:
            continue  # the teacher's own sums; the backup keeps them
        try:
            student, assignment = key = _whose(course, row)
            if rows.setdefault(key, row) != row:
                raise ValueError(f"{student} has two rows for {assignment}; delete one")
            _take_row(course.record(*key), row, find_work(gradebook, *key))
        except ValueError as error:
            gradebook.db.rollback()
            raise ValueError(f"{path}, line {line}: {error}. The file is untouched") from None
    backup = f"backups/grades-{digest(content)[:8]}.csv"
    write_whole(course.root / backup, content)
    gradebook.db.commit()
    course.separator = table.separator if table.separator in ",;" else course.separator
    course.files[SHEET] = digest(content)
    course.save()
    print(f"Took in your edits to {SHEET}; the file as you left it is {backup}")


def _whose(course: Course, row: dict[str, str]) -> tuple[str, str]:
    student, assignment = row["student"], row["assignment"]
    known = [name for name, works in course.records.items() if assignment in works]
    # Excel drops the leading zeros of an identifier such as 00123.
    alike = [name for name in known if fold(name).lstrip("0") == fold(student).lstrip("0")]
    if student not in known and len(alike) != 1:
        raise ValueError(f"there is no {assignment!r} of {student!r}; restore or delete the row")
    return student if student in known else alike[0], assignment


def _take_row(record: Record, row: dict[str, str], work: Any) -> None:
    for column in set(_FIGURES) & set(row):
        row = {**row, column: _number(row[column], column)}
    _check_computed(record, row)
    # A blank never erases a mark: the sheet may be older than one entered in formgrader.
    if row["written"] and [row["written"]] != record.shown.get("written"):
        _set_written(work, row["written"], record.shown.get("written", [""])[0])
        record.shown["written"] = [row["written"]]
    own = {"adjustment", "comment"} | set(row) - set(_COLUMNS)
    record.typed = {
        **{column: text for column, text in record.typed.items() if column in _COLUMNS},
        **{column: text for column, text in row.items() if column in own},
    }


def _number(text: str, column: str) -> str:
    plain = text.replace(",", ".").replace("−", "-")
    if text and not re.fullmatch(r"[+-]?(\d+\.?\d*|\.\d+)([Ee][+-]?\d\d?)?", plain):
        raise ValueError(f"{column} is {text!r}, which is not a number such as 7.5")
    return figure(float(plain)) if text else ""


def _check_computed(record: Record, row: dict[str, str]) -> None:
    """An edit to a computed column would be lost, so it is refused."""
    parts = [float(row.get(column) or 0) for column in ("automatic", "written", "adjustment")]
    for column, also_right in ("automatic", ""), ("total", figure(sum(parts))):
        shown = record.shown.get(column, [""])
        if row.get(column, "") not in (*shown, also_right, ""):
            raise ValueError(
                f"{column} is computed, and {row[column]} would be lost; put back "
                f"{shown[-1] or 'a blank'} and type the difference under adjustment"
            )


def _set_written(work: Any, mark: str, shown: str) -> None:
    if work is None:
        raise ValueError(f"written is {mark}, but nothing was graded; use adjustment instead")
    grades, stored = written_grades(work), figure(written_mark(work))
    if stored == mark:
        return
    if len(grades) != 1:
        raise ValueError(f"there are {len(grades)} written questions; mark them in formgrader")
    if grades[0].manual_score is not None and stored != shown:
        raise ValueError(f"written is {mark} here and {stored} in formgrader; make them agree")
    if not 0 <= float(mark) <= grades[0].max_score:
        raise ValueError(f"written is {mark}; give from 0 to {figure(grades[0].max_score)}")
    grades[0].manual_score = float(mark) - (grades[0].extra_credit or 0)
    grades[0].needs_manual_grade = False


def write_sheet(course: Course, results: list[Marks]) -> None:
    extra = list(dict.fromkeys(c for m in results for c in m.record.typed if c not in _COLUMNS))
    rows = [_row(marks, course.language) for marks in results]
    point = "," if course.separator == ";" else "."
    body = [
        [
            row[column].replace(".", point) if column in _FIGURES else as_text(row.get(column, ""))
            for column in _COLUMNS + extra
        ]
        for row in rows
    ]
    try:
        course.write(
            SHEET, table_bytes([[*_COLUMNS, *map(as_text, extra)], *body], course.separator)
        )
    except PermissionError:
        raise OSError(
            f"{SHEET} cannot be written: close it and run again; no mark is lost"
        ) from None
    for marks, row in zip(results, rows, strict=True):
        shown = marks.record.shown
        shown["written"] = [row["written"]]
        for column in ("automatic", "total"):
            shown[column] = [v for v in shown.get(column, []) if v != row[column]] + [row[column]]
    course.save()


def _row(marks: Marks, language: str) -> dict[str, str]:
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
        "notes": ". ".join(explain(marks.notes, language)),
    }
