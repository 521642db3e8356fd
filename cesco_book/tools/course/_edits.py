"""Take in what was typed in a copy of ``grades.csv``, without undoing what others have typed."""

import re
from pathlib import Path
from typing import Any

from cesco_book._names import fold
from cesco_book.tools._sources import digest, write_whole

from ._folder import Course, Record
from ._marks import figure, find_work, written_grades, written_mark
from ._sheet import COLUMNS, FIGURES, REVISION, SHEET
from ._speech import tr
from ._tables import at_line, read_table

Row = dict[str, str]
_NEEDED = {"student", "assignment", "written"}
_INSIST = "!"  # before a value, it settles a clash


def take_sheet(course: Course, gradebook: Any) -> None:
    if course.edited(SHEET):
        _take(course, gradebook, course.root / SHEET)


def take_copy(course: Course, gradebook: Any, path: Path) -> None:
    if not path.is_file():
        advice = tr(
            f"no existe: indica una copia de {SHEET}", f"does not exist: name a copy of {SHEET}"
        )
        raise ValueError(f"{path} {advice}")
    if was_taken(course, path):
        print(tr(f"{path.name} ya se había incorporado", f"{path.name} was taken in before"))
    else:
        _take(course, gradebook, path)


def was_taken(course: Course, path: Path) -> bool:
    return (course.root / _backup(path.read_bytes())).exists()


def _backup(content: bytes) -> str:
    return f"backups/grades-{digest(content)[:8]}.csv"


def _take(course: Course, gradebook: Any, path: Path) -> None:
    """Store the teacher's marks, comments and extra columns; store nothing if one is unclear."""
    is_sheet, content = path == course.root / SHEET, path.read_bytes()
    wanted = tr(
        "las columnas student, assignment y written: restáuralas, o saca el archivo del curso",
        "the columns student, assignment and written: restore them, or move the file away",
    )
    table = read_table(path, lambda row: set(map(fold, row)) >= _NEEDED, wanted)
    header = [fold(title) if fold(title) in COLUMNS else title for title in table.header]
    rows: dict[tuple[str, str], Row] = {}
    for line, cells in table.rows:
        row = {title: cell for title, cell in zip(header, cells, strict=True) if title}
        if not row["assignment"] and row["student"] not in course.records:
            continue  # the teacher's own sums; the backup keeps them
        try:
            student, assignment = key = _whose(course, row)
            if rows.setdefault(key, row) != row:
                raise ValueError(
                    tr(
                        f"{student} tiene dos filas de {assignment}; borra una",
                        f"{student} has two rows for {assignment}; delete one",
                    )
                )
            _take_row(course.record(*key), row, find_work(gradebook, *key), is_sheet=is_sheet)
        except ValueError as error:
            gradebook.db.rollback()
            intact = tr("El archivo queda intacto", "The file is untouched")
            raise ValueError(f"{at_line(path, line)}: {error}. {intact}") from None
    gradebook.db.commit()
    if is_sheet:
        course.separator = table.separator if table.separator in ",;" else course.separator
        course.files[SHEET] = digest(content)
    course.save()
    kept = _backup(content)
    write_whole(course.root / kept, content)  # last, since it also marks a copy as taken in
    print(
        tr(
            f"Incorporados tus cambios de {path.name}; el archivo tal como lo dejaste es {kept}",
            f"Took in your edits to {path.name}; the file as you left it is {kept}",
        )
    )


def _whose(course: Course, row: Row) -> tuple[str, str]:
    student, assignment = row["student"], row["assignment"]
    known = course.records_of(assignment)
    if student in known:
        return student, assignment
    # Excel drops the leading zeros of an identifier such as 00123.
    alike = [name for name in known if fold(name).lstrip("0") == fold(student).lstrip("0")]
    if len(alike) != 1:
        raise ValueError(
            tr(
                f"no consta la tarea {assignment!r} de {student!r}; restaura o borra la fila",
                f"there is no {assignment!r} of {student!r}; restore or delete the row",
            )
        )
    return alike[0], assignment


def _take_row(record: Record, row: Row, work: Any, *, is_sheet: bool) -> None:
    """Takes each cell that differs from what this copy first showed."""
    own = [c for c in row if c in ("written", "adjustment", "comment") or c not in COLUMNS]
    insisted = {column for column in own if _insists(record, column, row[column])}
    row = {
        c: text.removeprefix(_INSIST).strip() if c in insisted else text for c, text in row.items()
    }
    row |= {column: _number(row[column], column) for column in FIGURES if column in row}
    _check_computed(record, row)
    seen, since = _history(record, row)
    removed = [c for c in record.typed if is_sheet and c not in COLUMNS and c not in row]
    for column in own + removed:
        text, before = row.get(column, ""), seen.get(column, "")
        stored = _given_mark(work) if column == "written" else record.typed.get(column, "")
        # A blank never erases a mark: the sheet may be older than one entered in formgrader.
        changed = (text != before or column in insisted) and bool(text or column != "written")
        if changed and text != stored:
            if (
                text
                and (column, text) != ("written", "0")
                and text in (shown.get(column) for shown in since)
            ):
                raise ValueError(_overruled(row, column, stored))
            if stored and stored != before and column not in insisted:
                raise ValueError(_clash(record, row, column, stored))
            stored = text
            if column == "written":
                _set_written(work, text)
        if column in removed and not stored:
            del record.typed[column]
        elif column != "written":
            record.typed[column] = stored


def _insists(record: Record, column: str, text: str) -> bool:
    """A comment may simply begin with the sign."""
    held = [record.typed.get(column, ""), *(shown.get(column, "") for shown in record.revisions)]
    return text.startswith(_INSIST) and text not in held and (column in FIGURES or any(held))


def _history(record: Record, row: Row) -> tuple[Row, list[Row]]:
    """The teacher's columns when this copy of the row was written, and in the sheets since."""
    found = REVISION.search(row.get("notes", ""))
    number = int(found[1]) if found else 0
    shown = record.revisions[number] if number < len(record.revisions) else {}
    if not found and row.get("total") in record.shown.get("total", [])[:-1]:
        # Perhaps from before the rows had revisions, so only what agrees can be relied on.
        shown = {column: text for column, text in shown.items() if row.get(column) == text}
    return shown, record.revisions[number + 1 : -1]


def _given_mark(work: Any) -> str:
    """The written mark, unless it is only the 0 of a blank answer."""
    by_hand = work and any(grade.manual_score is not None for grade in written_grades(work))
    return figure(written_mark(work)) if by_hand else ""


def _overruled(row: Row, column: str, stored: str) -> str:
    who = f"{row['student']}, {row['assignment']}"
    return tr(
        f"{who}: {column} ya fue {row[column]!r} y luego pasó a {stored!r}; escribe aquí ese "
        f"valor, y cámbialo si quieres en el nuevo {SHEET}",
        f"{who}: {column} was {row[column]!r} once, and has since become {stored!r}; type that "
        f"here, and change it in the new {SHEET} if you wish",
    )


def _clash(record: Record, row: Row, column: str, stored: str) -> str:
    mine, theirs = (
        t if column in FIGURES and t else repr(t) for t in (row.get(column, ""), stored)
    )
    where = tr("en otra copia de la hoja", "in another copy of the sheet")
    if column == "written" and stored != (record.revisions or [{}])[-1].get(column):
        where = tr("en formgrader o en otra copia", "in formgrader or another copy")
    who = f"{row['student']}, {row['assignment']}"
    return tr(
        f"{who}: {column} es {mine} aquí y {theirs} {where}; escribe ese valor, o pon "
        f"{_INSIST} delante del tuyo para imponerlo",
        f"{who}: {column} is {mine} here and {theirs} {where}; type that value, or put "
        f"{_INSIST} before yours to insist",
    )


def _number(text: str, column: str) -> str:
    plain = text.replace(",", ".").replace("−", "-")
    if text and not re.fullmatch(r"[+-]?(\d+\.?\d*|\.\d+)([Ee][+-]?\d\d?)?", plain):
        raise ValueError(
            tr(
                f"{column} es {text!r}, que no es un número como 7,5",
                f"{column} is {text!r}, which is not a number such as 7.5",
            )
        )
    return figure(float(plain)) if text else ""


def _check_computed(record: Record, row: Row) -> None:
    """An edit to a computed column would be lost, so it is refused."""
    parts = [float(row.get(column) or 0) for column in ("automatic", "written", "adjustment")]
    for column, also_right in ("automatic", ""), ("total", figure(sum(parts))):
        shown = record.shown.get(column, [""])
        if row.get(column, "") not in (*shown, also_right, ""):
            raise ValueError(
                tr(
                    f"{column} es una columna calculada, y tu {row[column]} se perdería; déjala "
                    f"como estaba ({shown[-1] or 'vacía'}) y escribe la diferencia en adjustment",
                    f"{column} is computed, and {row[column]} would be lost; put back "
                    f"{shown[-1] or 'a blank'} and type the difference under adjustment",
                )
            )


def _set_written(work: Any, mark: str) -> None:
    if work is None:
        raise ValueError(
            tr(
                f"written es {mark}, pero no se corrigió ningún cuaderno; usa adjustment",
                f"written is {mark}, but nothing was graded; use adjustment instead",
            )
        )
    grades = written_grades(work)
    if len(grades) != 1:
        if figure(written_mark(work)) == mark:
            return
        raise ValueError(
            tr(
                f"hay {len(grades)} preguntas escritas; corrígelas en formgrader",
                f"there are {len(grades)} written questions; mark them in formgrader",
            )
        )
    if not 0 <= float(mark) <= (most := grades[0].max_score):
        raise ValueError(
            tr(
                f"written vale {mark}; debe estar entre 0 y {figure(most)}",
                f"written is {mark}; give from 0 to {figure(most)}",
            )
        )
    grades[0].manual_score = float(mark) - (grades[0].extra_credit or 0)
    grades[0].needs_manual_grade = False
