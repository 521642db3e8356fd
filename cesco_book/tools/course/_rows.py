"""Who gets a row of grades.csv, and what it says when there is no notebook behind it."""

from pathlib import Path
from typing import Any

from ._collect import Key
from ._folder import Course
from ._marks import Marks, read_marks
from ._roster import Student


def result_rows(
    course: Course,
    gradebook: Any,
    found: dict[Key, list[Path]],
    others: dict[Key, list[str]],
    roster: list[Student],
    assignments: set[str],
) -> list[Marks]:
    """A row for all that was handed in, now or before, and for each student on the roster."""
    listed = {student.id for student in roster}
    results = []
    for name in sorted(assignments):
        students = {student for student, of in (*found, *others) if of == name}
        students |= {work.student.id for work in gradebook.assignment_submissions(name)}
        if not students and not any(record.doubts for record in course.records_of(name).values()):
            continue
        rows = [
            read_marks(gradebook, student, name, course.record(student, name))
            for student in sorted(students | listed, key=str.casefold)
        ]
        for marks in rows:
            _note_files(marks, found.get((marks.student, name), []), others)
            mates = [s for s in course.mates(marks.student, name) if s != marks.student]
            if mates and "group" in marks.notes:  # the roster has given its members
                del marks.notes["group"]
                marks.notes["see-row"] = ", ".join(mates)
        nameless = any(_is_nameless(marks) for marks in rows if marks.student not in listed)
        filed_as = {marks.notes.get("see-row"): marks.student for marks in rows}
        for marks in (m for m in rows if m.student not in students and not m.record.doubts):
            if marks.student in filed_as:
                marks.notes = {"see-row": filed_as[marks.student]}
            else:
                marks.notes = {"unidentified" if nameless else "missing": ""}
        results += rows
    return results


def _note_files(marks: Marks, notebooks: list[Path], others: dict[Key, list[str]]) -> None:
    if len(notebooks) > 1:
        marks.notes = {"several": ""} | marks.notes
    elif not notebooks and (files := others.get((marks.student, marks.assignment))) is not None:
        marks.notes["not-a-notebook"] = ", ".join(Path(file).name for file in files)
        if marks.total is None and marks.record.typed.get("adjustment"):
            marks.total = 0  # the teacher has marked it by hand, with a 0


def _is_nameless(marks: Marks) -> bool:
    return "group" in marks.notes or bool(marks.record.sender and marks.record.sender.anonymous)
