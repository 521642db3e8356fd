"""``cesco grade``: collect, run what has changed, and write the results."""

from collections import Counter
from pathlib import Path
from typing import Any

from cesco_book.tools._sources import write_whole

from ._autograde import Submission
from ._batch import Batch
from ._collect import Inbox, Key
from ._edits import take_copy, take_sheet, was_taken
from ._folder import Course
from ._handouts import open_gradebook, release
from ._limits import Limits
from ._marks import Marks, share_group_marks, withdraw_marks
from ._matching import Matcher
from ._pages import write_pages
from ._roster import ROSTER, Student, read_roster
from ._rows import result_rows
from ._sheet import SHEET, write_sheet
from ._speech import printable, tr


def grade(
    course: Course,
    exports: list[Path],
    limits: Limits,
    *,
    assignment: str | None,
    copies: list[Path],
    jobs: int,
    force: bool,
    separator: str | None,
) -> None:
    assignments = {item.name: item for item in release(course)}
    if assignment is not None and assignment not in assignments:
        raise ValueError(
            tr(
                f"no hay ninguna tarea {assignment!r}: usa {', '.join(assignments)}",
                f"there is no assignment {assignment!r}: use {', '.join(assignments)}",
            )
        )
    with open_gradebook(course) as gradebook:
        known = {student.id for student in gradebook.students if student.submissions}
        known |= {
            s for s, works in course.records.items() if any(r.imported for r in works.values())
        }
        roster = read_roster(course.root / ROSTER, known)
        take_sheet(course, gradebook)
        for path in copies:
            take_copy(course, gradebook, path)
        inbox = Inbox(
            course, Matcher(list(assignments.values()), roster, known), limits.zip_mb, force
        )
        found = inbox.collect(exports, assignment)
        for name in assignments:
            withdraw_marks(course, gradebook, name)
        others = {key: _handed_in(course, key, paths) for key, paths in inbox.other_files.items()}
        _enrol(gradebook, {s: "" for s, _ in (*found, *others)} | inbox.names, roster or [])
        submissions = [
            Submission(course, key[0], assignments[key[1]], paths[0], tuple(others.get(key, ())))
            for key, paths in found.items()
            if len(paths) == 1
        ]
        Batch(gradebook, limits, jobs).grade(submissions, force=force)
        results = None
        while results is None or course.edited(SHEET):  # the teacher may have gone on marking
            gradebook.db.expire_all()
            take_sheet(course, gradebook)
            for name in assignments:
                share_group_marks(course, gradebook, name)
            results = result_rows(course, gradebook, found, others, roster or [], set(assignments))
    course.separator = separator or course.separator
    write_sheet(course, results)
    advice = []
    for name, item in assignments.items():
        if rows := {marks.student: marks for marks in results if marks.assignment == name}:
            beside = {student: files for (student, of), files in others.items() if of == name}
            advice += write_pages(course, item, rows, roster or [], beside)
    _report(
        course, bool(results), _statuses(results) + advice + _unread_copies(course), inbox.unmatched
    )


def _handed_in(course: Course, key: Key, paths: list[Path]) -> list[str]:
    """The names of a student's other files, less those that came with the handout."""
    given = course.root / "source" / key[1]
    return [
        path.relative_to(course.root).as_posix()
        for path in paths
        if path.suffix != ".whl" and not _same(path, given / path.name)
    ]


def _same(path: Path, other: Path) -> bool:
    return other.is_file() and path.read_bytes() == other.read_bytes()


def _enrol(gradebook: Any, names: dict[str, str], roster: list[Student]) -> None:
    known = {student.id: student for student in gradebook.students}
    official = {student.id: student.name for student in roster}
    for student, name in (names | official).items():
        person = known.get(student) or gradebook.add_student(student)
        # A name that the teacher gave to nbgrader yields only to the roster.
        if name and (student in official or not (person.first_name or person.last_name)):
            person.first_name, person.last_name = None, name
    gradebook.db.commit()


def _statuses(results: list[Marks]) -> list[str]:
    counts = Counter(word for marks in results for word in marks.notes if word != "to-mark")
    listing = ", ".join(f"{count} {word}" for word, count in counts.most_common())
    return [f"{tr('Mira en la columna', 'Look at the column')} status: {listing}"] * bool(counts)


def _unread_copies(course: Course) -> list[str]:
    """A shared drive keeps the second of two saves under another name."""
    return [
        printable(
            tr(
                f"No se ha leído {path.name}; si tiene notas, indícalo con --marks",
                f"{path.name} was not read; if it holds marks, name it with --marks",
            )
        )
        for path in sorted(course.root.glob("grades?*.csv"))
        if not was_taken(course, path)
    ]


def _report(course: Course, any_rows: bool, advice: list[str], unmatched: list[str]) -> None:
    sheet, pages, inbox = (course.root / name for name in (SHEET, "feedback", "submitted"))
    if any_rows:
        print(
            tr(
                f"Se han guardado {sheet} y las páginas de {pages}",
                f"Wrote {sheet} and the pages in {pages}",
            )
        )
    else:
        print(
            tr(
                f"Nada que corregir: indica una descarga, o pon las entregas en {inbox}",
                f"Nothing to grade: name an export, or fill {inbox}",
            )
        )
    for line in advice:
        print(line)
    listing = course.root / "unmatched.txt"
    listing.unlink(missing_ok=True)
    if unmatched:
        lines = [f"  {printable(line)}" for line in unmatched]
        title = tr(
            f"Sin corregir ({len(lines)}; también en {listing.name}):",
            f"Not graded ({len(lines)}, also in {listing.name}):",
        )
        print(title, *lines, sep="\n")
        write_whole(listing, "\n".join(lines).encode("utf-8-sig") + b"\n")
