"""Of which assignment is a file, and whose, by its name? What is unclear is left out."""

import re
from dataclasses import dataclass
from itertools import pairwise

from cesco_book._names import fold, words

from ._cells import UnreadableError, grade_id, read_cells
from ._exports import Entry, UnmatchedError
from ._handouts import Assignment
from ._limits import NOTEBOOK_BYTES
from ._roster import Student
from ._senders import Sender, sender
from ._speech import tr


class NoClueError(UnmatchedError):
    """Nothing about the file itself points to an assignment."""


@dataclass(frozen=True)
class Matcher:
    assignments: list[Assignment]
    roster: list[Student] | None
    graded: set[str]  # students who have work filed keep their identifier when a roster arrives

    def called(self, folder: str) -> str | None:
        """The assignment that a folder is named after."""
        return next((a.name for a in self.assignments if fold(a.name) == fold(folder)), None)

    def notebook_of(self, assignment: str) -> str:
        return next(a.notebook for a in self.assignments if a.name == assignment)

    def sender(self, parts: tuple[str, ...]) -> Sender | None:
        sent = sender(parts)
        # tarea1_2027_0315_final.ipynb has the shape of Canvas's names.
        return None if sent and sent.system == "canvas" and self.called(sent.name) else sent

    def student_of_folder(self, folder: str) -> Student:
        if self.roster is None:
            return Student(folder.strip() or folder)
        if known := [s for s in self.roster if fold(s.id) == fold(folder)]:
            return known[0]
        if folder in self.graded:
            return Student(folder)
        named = [s for s in self.roster if s.is_called(folder)]
        if len(named) == 1:
            return named[0]
        if named:
            raise UnmatchedError(
                tr(
                    f"{folder} encaja en {len(named)} filas de roster.csv; usa su id como carpeta",
                    f"{folder} fits {len(named)} rows of roster.csv; name the folder by the id",
                )
            )
        raise UnmatchedError(
            tr(
                f"{folder} no está en roster.csv; añade su fila o corrige el nombre",
                f"{folder} is not in roster.csv; add the student or mend the name",
            )
        )

    def student_of_export(self, parts: tuple[str, ...]) -> Student:
        """For a file that neither Moodle nor Canvas has named."""
        *folders, filename = parts
        for folder, inner in pairwise(folders):
            if self.called(inner):
                return self.student_of_folder(folder)
        # Only a roster can tell a student's name from any other word.
        stems = [re.sub(r"\.(ipynb.*|\w{1,4})$", "", p.lower()) for p in (*folders, filename)]
        for assignment in self.assignments:
            stems = [re.sub(_mention(assignment.name), " ", " ".join(words(s))) for s in stems]
        names = {fold(name) for name in (*folders, *stems)}
        found = [
            s for s in self.roster or [] if fold(s.id) in names or any(map(s.is_called, names))
        ]
        if len(found) != 1:
            raise UnmatchedError(
                tr(
                    "su nombre no dice de quién es; ponlo en submitted/ESTUDIANTE/",
                    "its name does not say whose it is; put it in submitted/STUDENT/",
                )
            )
        return found[0]

    def suggested(self, title: str) -> set[str]:
        """The assignments that a title mentions, or the course's only one."""
        only = {a.name for a in self.assignments if len(self.assignments) == 1}
        return self._mentioned(title) or only

    def _mentioned(self, title: str) -> set[str]:
        title = " ".join(words(title))
        named = {a.name for a in self.assignments if re.search(_mention(a.name), title)}
        return named or {a.name for a in self.assignments if re.search(_mention(a.notebook), title)}

    def assignment_of(self, entry: Entry, stated: str | None = None) -> str:
        """The one assignment that the folder, the file's name and the cells point to."""
        placed = {name for folder in entry.parts[:-1] if (name := self.called(folder))}
        clues = placed, self._mentioned(entry.name), self._by_cells(entry), {stated} - {None}
        if not (evidence := [clue for clue in clues if clue]):
            raise NoClueError(
                tr(
                    "no es ninguna de las tareas; si lo es, usa --assignment",
                    "it is not one of the assignments; if it is, use --assignment",
                )
            )
        agreed = [a.name for a in self.assignments if all(a.name in clue for clue in evidence)]
        if len(agreed) != 1:
            options = sorted({str(name) for clue in evidence for name in clue})
            raise UnmatchedError(
                tr(
                    f"su carpeta, su nombre y sus celdas indican {' y '.join(options)}; "
                    "renómbralo o muévelo",
                    f"its place, name and cells point to {' and '.join(options)}; "
                    "rename or move it",
                )
            )
        return agreed[0]

    def _by_cells(self, entry: Entry) -> set[str]:
        """The assignments that hold more than half of the notebook's grade ids."""
        try:
            content = entry.read(NOTEBOOK_BYTES + 1) if entry.is_notebook else b""
            ids = {grade_id(cell) for cell in read_cells(content)}
        except UnreadableError:
            return set()
        ids.discard("")
        return {a.name for a in self.assignments if 2 * len(ids & set(a.full_source)) > len(ids)}


def _mention(name: str) -> str:
    """A pattern that finds tarea1 in "copia de tarea 1 2", and not in "tarea12"."""
    pieces = re.findall(r"\d+|\D+", "".join(words(name)))
    letters = " ?".join(piece if piece.isdigit() else " ?".join(piece) for piece in pieces)
    return rf"\b{letters}\b"
