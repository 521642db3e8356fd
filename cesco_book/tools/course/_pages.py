"""Write all that is read or sent after grading: feedback/, answers/ and upload/."""

import json
from dataclasses import replace
from typing import Any

from cesco_book.tools._sources import write_whole

from ._autograde import place_of
from ._cells import Cell
from ._feedback import feedback_page
from ._folder import Course
from ._handouts import Assignment
from ._marking import MarkingPages
from ._marks import Marks
from ._returns import Returns
from ._roster import Student
from ._speech import tr


def write_pages(
    course: Course,
    assignment: Assignment,
    results: dict[str, Marks],
    roster: list[Student],
    beside: dict[str, list[str]],
) -> list[str]:
    """Returns the lines that tell the teacher what to do next. `beside` lists other files."""
    marking = MarkingPages(assignment, course.language)
    returns = Returns(course, assignment, {student.id: student for student in roster})
    for student, marks in results.items():
        cells = _executed(course, marks, assignment)
        feedback = None
        if cells or "not-a-notebook" in marks.notes:
            feedback = feedback_page(marks, assignment, cells, course.language)
            write_whole(place_of(course, student, assignment, "feedback", ".html"), feedback)
            mates = [results[s] for s in course.mates(student, assignment.name) if s in results]
            if marks is mates[0]:
                who = "; ".join(" · ".join(filter(None, [m.student, m.name])) for m in mates)
                marking.add(marks, who, cells, beside.get(student, []))
            sharing = [mate for mate in mates if mate.record.sender == marks.record.sender]
            if len(sharing) > 1:
                feedback = feedback_page(_in_common(sharing), assignment, cells, course.language)
        returns.add(marks, feedback)
    paths = []
    for question, content in marking.pages().items():
        paths.append(f"answers/{assignment.name}/{question}.html")
        write_whole(course.root / paths[-1], content)
    lines = []
    several = len(paths) > 1  # the sheet has room for one written mark
    if waiting := sum("to-mark" in marks.notes for marks in results.values()):
        lines.append(
            tr(
                f"Respuestas escritas por corregir: {waiting}; léelas en {', '.join(paths)} y "
                f"pon sus notas en {'formgrader' if several else 'la columna written'}",
                f"Written answers to mark: {waiting}; read them in {', '.join(paths)} and give "
                f"their marks in {'formgrader' if several else 'the column written'}",
            )
        )
    return lines + returns.write()


def _executed(course: Course, marks: Marks, assignment: Assignment) -> list[Cell]:
    path = place_of(course, marks.student, assignment, "autograded", ".ipynb")
    if marks.automatic is None or not path.exists():
        return []
    cells = json.loads(path.read_bytes())["cells"]
    return [{**cell, "source": "".join(cell["source"])} for cell in cells]


def _in_common(members: list[Marks]) -> Marks:
    """One page goes to the whole group, so it holds nothing that was meant for one of them."""
    first = members[0]

    def agreed(*tables: dict[str, Any]) -> dict[str, Any]:
        return {k: v for k, v in tables[0].items() if all(t.get(k) == v for t in tables)}

    return replace(
        first,
        student=", ".join(marks.student for marks in members),
        name=first.record.group,
        total=first.total if all(marks.total == first.total for marks in members) else None,
        scores=agreed(*(marks.scores for marks in members)),
        comments=agreed(*(marks.comments for marks in members)),
        record=replace(first.record, typed=agreed(*(marks.record.typed for marks in members))),
    )
