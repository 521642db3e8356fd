"""``cesco grade``: collect, run what has changed, and write the results."""

import json
import threading
from concurrent.futures import Future, ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import Any

from cesco_book.tools._sources import write_whole

from ._autograde import Notes, Submission
from ._cells import Cell
from ._collect import Inbox, Key
from ._feedback import feedback_page
from ._folder import Course
from ._handouts import Assignment, open_gradebook, release
from ._limits import Limits
from ._marks import Marks, figure, find_work, read_marks
from ._matching import Matcher
from ._roster import Student, read_roster
from ._sheet import SHEET, take_edits, write_sheet
from ._status import RETRIED

_ERROR_LENGTH = 200  # characters, since the note goes into a cell of grades.csv


def grade(
    course: Course,
    exports: list[Path],
    limits: Limits,
    *,
    assignment: str | None,
    jobs: int,
    force: bool,
    separator: str | None,
) -> None:
    roster = read_roster(course.root / "roster.csv")
    assignments = {item.name: item for item in release(course)}
    if assignment is not None and assignment not in assignments:
        raise ValueError(f"there is no assignment {assignment!r}: use {', '.join(assignments)}")
    with open_gradebook(course) as gradebook:
        take_edits(course, gradebook)
        graded = {student.id for student in gradebook.students if student.submissions}
        inbox = Inbox(course, Matcher(list(assignments.values()), roster, graded), limits.zip_mb)
        found = inbox.collect(exports, assignment)
        _enrol(gradebook, {student: "" for student, _ in found} | inbox.names, roster or [])
        submissions = [
            Submission(course, student, assignments[name], paths[0])
            for (student, name), paths in found.items()
            if len(paths) == 1
        ]
        due = [s for s in submissions if force or _is_due(s, limits, gradebook)]
        print(f"Submissions: {len(due)} to grade, {len(submissions) - len(due)} unchanged")
        _run_all(due, limits, jobs, gradebook)
        gradebook.db.expire_all()
        take_edits(course, gradebook)  # the teacher may have gone on marking meanwhile
        results = _results(course, gradebook, found, roster or [], set(assignments))
    course.separator = separator or course.separator
    write_sheet(course, results)
    for marks in results:
        _write_feedback(course, marks, assignments[marks.assignment])
    _report(course, results, inbox.unmatched)


def _enrol(gradebook: Any, names: dict[str, str], roster: list[Student]) -> None:
    known = {student.id: student for student in gradebook.students}
    official = {student.id: student.name for student in roster}
    for student, name in (names | official).items():
        person = known.get(student) or gradebook.add_student(student)
        # A name that the teacher gave to nbgrader yields only to the roster.
        if name and (student in official or not (person.first_name or person.last_name)):
            person.first_name, person.last_name = None, name
    gradebook.db.commit()


def _applied(limits: Limits) -> list[float]:
    return [limits.cell_seconds, limits.notebook_seconds, limits.memory_mb]


def _is_due(submission: Submission, limits: Limits, gradebook: Any) -> bool:
    name = submission.assignment.name
    record = submission.course.record(submission.student, name)
    return (
        (record.submission, record.source) != (submission.digest(), submission.course.sources[name])
        or "error" in record.notes
        or (bool(RETRIED & set(record.notes)) and record.limits != _applied(limits))
        or not submission.place("autograded", ".ipynb").exists()
        or find_work(gradebook, submission.student, name) is None
    )


def _run_all(due: list[Submission], limits: Limits, jobs: int, gradebook: Any) -> None:
    """Kernels run side by side; only this thread writes, after each one, so Ctrl-C loses little."""
    cancelled = threading.Event()
    pool = ThreadPoolExecutor(jobs)
    try:
        running = {pool.submit(s.run, limits, cancelled): (s, s.digest()) for s in due}
        for count, future in enumerate(as_completed(running), 1):
            submission, state = running.pop(future)
            outcome = _store(submission, future, state, limits, gradebook)
            line = f"[{count}/{len(due)}] {submission.student} {submission.assignment.name}"
            print(_printable(f"{line}: {outcome}"), flush=True)
    finally:
        cancelled.set()
        pool.shutdown(cancel_futures=True)


def _store(
    submission: Submission,
    future: "Future[tuple[list[Cell], Notes]]",
    state: str,
    limits: Limits,
    gradebook: Any,
) -> str:
    course, student, assignment = submission.course, submission.student, submission.assignment.name
    try:
        cells, notes = future.result()
        notes |= submission.save(cells, gradebook)
    except Exception as error:  # whatever one submission provokes, the batch goes on
        gradebook.db.rollback()
        notes = {"error": f"{error!r:.{_ERROR_LENGTH}}"}
    record = course.record(student, assignment)
    if record.submission not in ("", state) or "resubmitted" in record.notes:
        notes["resubmitted"] = ""
    record.submission, record.source = state, course.sources[assignment]
    record.notes, record.limits = notes, _applied(limits)
    course.save()
    gradebook.db.expire_all()
    marks = read_marks(gradebook, student, assignment, record)
    return f"{figure(marks.automatic) or 'no'} automatic points, {' '.join(notes) or 'ok'}"


def _results(
    course: Course,
    gradebook: Any,
    found: dict[Key, list[Path]],
    roster: list[Student],
    assignments: set[str],
) -> list[Marks]:
    """A row for each submission, graded now or before, and for each that the roster lacks."""
    keys = set(found)
    keys |= {(s.student.id, a) for a in assignments for s in gradebook.assignment_submissions(a)}
    keys |= {(student.id, name) for student in roster for _, name in keys}
    results = []
    for key in sorted(keys, key=_sheet_order):
        marks = read_marks(gradebook, *key, course.record(*key))
        if len(found.get(key, [])) > 1:
            marks.notes = {"several": ""} | marks.notes
        elif marks.automatic is None and key not in found:
            marks.notes = {"missing": ""}
        results.append(marks)
    return results


def _sheet_order(key: Key) -> tuple[str, str]:
    student, assignment = key
    return assignment, student.casefold()


def _write_feedback(course: Course, marks: Marks, assignment: Assignment) -> None:
    place = Submission(course, marks.student, assignment, course.root).place
    if marks.automatic is not None and (executed := place("autograded", ".ipynb")).exists():
        cells = json.loads(executed.read_bytes())["cells"]
        cells = [{**cell, "source": "".join(cell["source"])} for cell in cells]
        page = feedback_page(marks, assignment, cells, course.language)
        write_whole(place("feedback", ".html"), page)


def _report(course: Course, results: list[Marks], unmatched: list[str]) -> None:
    if results:
        print(f"Wrote {course.root / SHEET} and the pages in {course.root / 'feedback'}")
    else:
        print(f"Nothing to grade: name an export, or fill {course.root / 'submitted'}")
    if waiting := sum("to-mark" in marks.notes for marks in results):
        print(f"Written answers to mark: {waiting} (column written of {SHEET}, or formgrader)")
    listing = course.root / "unmatched.txt"
    listing.unlink(missing_ok=True)
    if unmatched:
        lines = [f"  {_printable(line)}" for line in unmatched]
        print(f"Not graded ({len(lines)}, also in {listing.name}):", *lines, sep="\n")
        write_whole(listing, "\n".join(lines).encode("utf-8-sig") + b"\n")


def _printable(text: str) -> str:
    """A file's name must not steer the terminal."""
    return "".join(c if c.isprintable() else "?" for c in text)
