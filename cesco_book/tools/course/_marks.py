"""One row of results: nbgrader's marks, joined with what the course's record adds."""

from dataclasses import dataclass, field
from typing import Any

from nbgrader.api import MissingEntry

from ._folder import Course, Record

_UNSETTLED = {"to-mark", "error", "several", "reassigned"}


@dataclass
class Marks:
    student: str
    name: str
    assignment: str
    maximum: float
    record: Record
    notes: dict[str, str]
    automatic: float | None = None  # None when nothing has been graded
    written: float | None = None  # None until the teacher has marked it
    total: float | None = None
    scores: dict[str, float | None] = field(default_factory=dict)  # by grade id
    comments: dict[str, str] = field(default_factory=dict)

    @property
    def is_final(self) -> bool:
        return self.total is not None and not _UNSETTLED & set(self.notes)


def find_work(gradebook: Any, student: str, assignment: str) -> Any:
    """nbgrader's record of the submitted notebook, or None."""
    try:
        return gradebook.find_submission(assignment, student).notebooks[0]
    except MissingEntry:
        return None


def written_grades(work: Any) -> list[Any]:
    """The grades that a person gives: those of answer cells, and of tasks."""
    answers = {comment.name for comment in work.comments}
    return [grade for grade in work.grades if grade.name in answers]


def written_mark(work: Any) -> float | None:
    grades = written_grades(work)
    return None if any(map(_pending, grades)) else sum(grade.score for grade in grades)


def share_group_marks(course: Course, gradebook: Any, assignment: str) -> None:
    """A written mark given to one member goes to those who have none."""
    for members in course.groups(assignment):
        works = filter(None, (find_work(gradebook, student, assignment) for student in members))
        grades = [grade for work in works for grade in written_grades(work)]
        for grade in grades:
            given = {g.manual_score for g in grades if g.name == grade.name} - {None}
            if grade.manual_score is None and len(given) == 1:
                grade.manual_score, grade.needs_manual_grade = given.pop(), False
    gradebook.db.commit()


def withdraw_marks(course: Course, gradebook: Any, assignment: str) -> None:
    """What the teacher gave to a row's earlier work, if it was someone else's, goes to its note."""
    for student, record in course.records_of(assignment).items():
        if record.arrival.get("other-work") != "":
            continue
        given = {column: record.typed.pop(column, "") for column in ("adjustment", "comment")}
        if work := find_work(gradebook, student, assignment):
            for grade in work.grades:
                given[grade.name] = figure(grade.manual_score)
                grade.manual_score = grade.extra_credit = None
            for comment in work.comments:
                given[f"{comment.name} comment"] = comment.manual_comment
                comment.manual_comment = None
        if listing := "; ".join(f"{name} = {text}" for name, text in given.items() if text):
            record.arrival["other-work"] = listing
        else:
            del record.arrival["other-work"]
        course.save()
        gradebook.db.commit()


def _pending(grade: Any) -> bool:
    return grade.auto_score is None and grade.manual_score is None


def read_marks(gradebook: Any, student: str, assignment: str, record: Record) -> Marks:
    person = gradebook.find_student(student)
    name = " ".join(part for part in (person.first_name, person.last_name) if part)
    maximum = gradebook.find_assignment(assignment).max_score
    notes = record.notes | record.arrival | record.identity
    if record.doubts:
        notes["in-doubt"] = ", ".join(f"{who} ({number})" for number, who in record.doubts.items())
    marks = Marks(student, name, assignment, maximum, record, notes)
    adjustment = float(record.typed.get("adjustment") or 0)
    if (work := find_work(gradebook, student, assignment)) is None or "error" in record.notes:
        marks.total = adjustment if record.typed.get("adjustment") else None
        return marks
    by_hand = written_grades(work)
    penalty = work.late_submission_penalty or 0
    marks.automatic = sum(grade.score for grade in work.grades if grade not in by_hand)
    marks.written = written_mark(work)
    marks.total = work.score + adjustment - penalty
    marks.scores = {grade.name: None if _pending(grade) else grade.score for grade in work.grades}
    marks.comments = {c.name: c.manual_comment for c in work.comments if c.manual_comment}
    if record.late or work.assignment.total_seconds_late > 0:
        marks.notes["late"] = ""
    if penalty:
        marks.notes["penalty"] = figure(penalty)
    if marks.written is None:
        marks.notes["to-mark"] = ""
    return marks


def figure(value: float | None) -> str:
    return "" if value is None else f"{round(value, 3):g}"
