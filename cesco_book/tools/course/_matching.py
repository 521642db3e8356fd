"""Whose is a file, and of which assignment? Either the evidence agrees, or it is left out."""

import re
from dataclasses import dataclass
from itertools import pairwise

from cesco_book._names import fold, words

from ._cells import UnreadableError, grade_id, read_cells
from ._exports import Entry, UnmatchedError
from ._handouts import Assignment
from ._limits import ID_LENGTH, NOTEBOOK_BYTES
from ._roster import Student

# "Ana Peña_1234_assignsubmission_file_" is a folder, or the start of a file's name.
_MOODLE = re.compile(r"(?P<name>.+?)_(?P<number>\d+)_assignsubmission_[a-z]+_?(?P<file>.*)")
# "penaana_LATE_1234_567890_tarea1-1.ipynb": the user's number, then the upload's.
_CANVAS = re.compile(
    r"(?P<name>\D+?)_(?P<late>(?:LATE|late)_)?(?P<number>\d+)_(?P<upload>\d{3,})_(?P<file>.+)"
)
_NAME_LENGTH = ID_LENGTH - 20  # of an identifier made from a name: room for Canvas's number


@dataclass(frozen=True)
class Sender:
    """What the name that Moodle or Canvas gave to a file says about it."""

    name: str
    number: str
    file: str
    late: bool = False
    upload: int = 0  # Canvas counts upwards; Moodle has no such number


def sender(parts: tuple[str, ...]) -> Sender | None:
    *_, filename = parts
    for part in parts:
        if found := _MOODLE.fullmatch(part):
            file = found["file"] if part == filename else filename
            return Sender(found["name"], found["number"], file)
    if found := _CANVAS.fullmatch(filename):
        late, upload = bool(found["late"]), int(found["upload"])
        return Sender(found["name"], found["number"], found["file"], late, upload)
    return None


@dataclass(frozen=True)
class Matcher:
    assignments: list[Assignment]
    roster: list[Student] | None
    graded: set[str]  # students who have marks keep their identifier when a roster arrives

    def called(self, folder: str) -> str | None:
        """The assignment that a folder is named after."""
        return next((a.name for a in self.assignments if fold(a.name) == fold(folder)), None)

    def student_of_folder(self, folder: str) -> Student:
        if self.roster is None:
            return Student(folder.strip() or folder)
        if known := [s for s in self.roster if fold(s.id) == fold(folder)]:
            return known[0]
        if folder in self.graded:
            return Student(folder)
        return _only([s for s in self.roster if s.is_called(folder)], folder)

    def student_of_export(self, parts: tuple[str, ...]) -> Student:
        if sent := sender(parts):
            return self._student_sending(sent)
        *folders, filename = parts
        for folder, inner in pairwise(folders):
            if self.called(inner):
                return self.student_of_folder(folder)
        # Only a roster can tell a student's name from any other word.
        stem = filename.lower().partition(".ipynb")[0]
        for assignment in self.assignments:
            stem = re.sub(_mention(assignment.name), " ", " ".join(words(stem)))
        names = {fold(name) for name in (*folders, stem)}
        found = [
            s for s in self.roster or [] if fold(s.id) in names or any(map(s.is_called, names))
        ]
        if len(found) != 1:
            raise UnmatchedError("its name does not say whose it is; put it in submitted/STUDENT/")
        return found[0]

    def _student_sending(self, sent: Sender) -> Student:
        if self.roster is None:
            if not (name := "-".join(words(sent.name))[:_NAME_LENGTH]):
                raise UnmatchedError("its name has no letters; put it in submitted/STUDENT/")
            # Canvas's number stays with the student; Moodle's changes with the assignment.
            return Student(f"{name}-{sent.number}" if sent.upload else name, sent.name)
        if numbered := [s for s in self.roster if sent.number in s.lms_id.split()]:
            return _only(numbered, sent.name)
        named = [s for s in self.roster if s.is_called(sent.name) or fold(s.id) == fold(sent.name)]
        certain = [s for s in named if sent.upload and s.id == sent.number]
        return _only(certain or named, sent.name)

    def assignment_of(self, entry: Entry, stated: str | None = None) -> str:
        """The one assignment that the folder, the file's name and the cells point to."""
        sent = sender(entry.parts)
        *folders, filename = entry.parts
        title = " ".join(words(sent.file if sent else filename))
        placed = {name for folder in folders if (name := self.called(folder))}
        named = {a.name for a in self.assignments if re.search(_mention(a.name), title)}
        named = named or {
            a.name for a in self.assignments if re.search(_mention(a.notebook), title)
        }
        evidence = [e for e in (placed, named, self._by_cells(entry), {stated} - {None}) if e]
        if not evidence:
            raise UnmatchedError("it is not one of the assignments; if it is, use --assignment")
        agreed = [a.name for a in self.assignments if all(a.name in clue for clue in evidence)]
        if len(agreed) != 1:
            options = " and ".join(sorted({str(name) for clue in evidence for name in clue}))
            raise UnmatchedError(f"its place, name and cells point to {options}; rename or move it")
        return agreed[0]

    def _by_cells(self, entry: Entry) -> set[str]:
        """The assignments that hold more than half of the notebook's grade ids."""
        try:
            ids = {grade_id(cell) for cell in read_cells(entry.read(NOTEBOOK_BYTES + 1))}
        except UnreadableError:
            return set()
        ids.discard("")
        return {a.name for a in self.assignments if 2 * len(ids & set(a.full_source)) > len(ids)}


def _mention(name: str) -> str:
    """A pattern that finds tarea1 in "copia de tarea 1 2", and not in "tarea12"."""
    pieces = re.findall(r"\d+|\D+", "".join(words(name)))
    letters = " ?".join(piece if piece.isdigit() else " ?".join(piece) for piece in pieces)
    return rf"\b{letters}\b"


def _only(students: list[Student], name: str) -> Student:
    if not students:
        raise UnmatchedError(f"{name} is not in roster.csv; add the student or mend the name")
    if len(students) > 1:
        raise UnmatchedError(f"{name} fits {len(students)} rows of roster.csv; fill in lms_id")
    return students[0]
