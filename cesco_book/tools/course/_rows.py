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
        by_id = {marks.student: marks for marks in rows}
        for marks in rows:
            _note_files(marks, found.get((marks.student, name), []), others)
            _note_group(marks, [by_id[s] for s in course.mates(marks.student, name) if s in by_id])
            if marks.total is not None and not 0 <= round(marks.total, 3) <= marks.maximum:
                marks.notes["out-of-range"] = ""
        unlisted = [marks for marks in rows if marks.student not in listed]
        for student in roster:
            marks = by_id[student.id]
            if student.id not in students and not marks.record.doubts:
                marks.notes = _absence(student, unlisted)
            elif marks.record.group and student.group and not student.is_in(marks.record.group):
                marks.notes["group-differs"] = f"{marks.record.group} → {student.group}"
        results += rows
    return results


def _note_files(marks: Marks, notebooks: list[Path], others: dict[Key, list[str]]) -> None:
    if len(notebooks) > 1:
        marks.notes = {"several": ""} | marks.notes
    elif not notebooks and (files := others.get((marks.student, marks.assignment))) is not None:
        marks.notes["not-a-notebook"] = ", ".join(Path(file).name for file in files)


def _note_group(marks: Marks, members: list[Marks]) -> None:
    if len(members) > 1 and "group" in marks.notes:  # the roster has given its members
        del marks.notes["group"]
        marks.notes["see-row"] = ", ".join(m.student for m in members if m is not marks)
    elif len({(mate.written, mate.record.typed.get("comment", "")) for mate in members}) > 1:
        marks.notes["marks-differ"] = ""


def _absence(student: Student, unlisted: list[Marks]) -> dict[str, str]:
    """Why a student on the roster has no work."""
    theirs = [
        m for m in unlisted if m.notes.get("see-row") == student.id or student.is_called(m.name)
    ]
    if theirs:
        return {"see-row": ", ".join(marks.student for marks in theirs)}
    senders = [marks.record.sender for marks in unlisted if "see-row" not in marks.notes]
    nameless = any(s and s.anonymous for s in senders) or any("group" in m.notes for m in unlisted)
    return {"unidentified" if nameless else "missing": ""}
