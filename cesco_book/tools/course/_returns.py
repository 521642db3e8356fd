"""What goes back to Moodle or Canvas: a zip of feedback and a file of marks, in upload/."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property

import nbformat
from nbformat.v4 import new_code_cell, new_notebook, new_output

from cesco_book._names import fold
from cesco_book.tools._sources import write_whole

from ._exports import zipped
from ._folder import Course
from ._handouts import Assignment
from ._marks import Marks, figure
from ._roster import ROSTER, Student, canvas_columns
from ._senders import Sender, is_zip
from ._speech import printable, tr
from ._tables import as_text, table_bytes

# Moodle looks for the headings in its user's language and ignores the rest, so both are given.
_WORKSHEET = {
    "en": ("Identifier", "Grade", "Last modified (grade)", "Participant "),
    "es": ("Identificador", "Calificación", "Última modificación (calificación)", "Participante"),
}
_DESTINATIONS = {
    "moodle-feedback.zip": (
        "Subir múltiples archivos de retroalimentación en un zip",
        "Upload multiple feedback files in a zip",
    ),
    "moodle-marks.csv": ("Subir hoja de calificaciones", "Upload grading worksheet"),
    "moodle-gradebook.csv": ("Calificaciones → Importar → CSV", "Grades → Import → CSV file"),
    "canvas-feedback.zip": ("Volver a cargar entregas", "Re-Upload Submissions"),
    "canvas-marks.csv": ("Calificaciones → Importar", "Grades → Import"),
}
_NAMED = 5  # students, in a line about those left out


@dataclass
class Returns:
    """Gathers what goes back for one assignment."""

    course: Course
    assignment: Assignment
    roster: dict[str, Student]
    _rows: list[Marks] = field(default_factory=list)
    _pages: dict[Sender, bytes] = field(default_factory=dict)

    def add(self, marks: Marks, feedback: bytes | None) -> None:
        if "see-row" in marks.notes and "group" in marks.record.identity:
            return  # its members have rows of their own
        self._rows.append(marks)
        if feedback and (sent := marks.record.sender):
            self._pages[sent] = feedback

    def write(self) -> list[str]:
        """Write the files, and return the lines that tell of them."""
        systems = {m.record.sender.system for m in self._rows if m.record.sender}
        systems |= {"canvas" for student in self.roster.values() if student.canvas_id}
        systems = systems or {"moodle" for s in self.roster.values() if s.email or s.participant}
        final = [marks for marks in self._rows if marks.is_final]
        files: dict[str, bytes] = {}
        reached: set[str] = set()
        trusted: list[Marks] = []
        for system in sorted(systems):
            numbered = self._numbered(final, system, alone=len(systems) == 1)
            files |= (self._moodle if system == "moodle" else self._canvas)(numbered)
            reached |= {marks.student for marks in numbered.values()}
            if system == "moodle":
                trusted = [m for n, m in numbered.items() if not _sent_under(m, n)]
        by_mail = [m for m in final if self._student(m).email] if systems == {"moodle"} else []
        if {marks.student for marks in by_mail} - reached:
            rows = [[as_text(self._student(m).email), figure(m.total)] for m in by_mail]
            files["moodle-gradebook.csv"] = _csv([["Email address", self._title], *rows])
            reached |= {marks.student for marks in by_mail}
        folder = self.course.root / "upload" / self.assignment.name
        for name in _DESTINATIONS:
            if name in files:
                write_whole(folder / name, files[name])
            else:
                (folder / name).unlink(missing_ok=True)
        lost = [m for m in final if m.student not in reached and (systems or m.record.imported)]
        return self._told(list(files), lost, trusted)

    @property
    def _title(self) -> str:
        return as_text(self.assignment.name)

    def _student(self, marks: Marks) -> Student:
        return self.roster.get(marks.student) or Student(marks.student)

    @cached_property
    def _own_worksheet(self) -> bool:
        """False if the export shows that the roster's numbers are another assignment's."""
        return all(
            self._student(marks).participant in ("", sent.number)
            for marks in self._rows
            if (sent := marks.record.sender) and not marks.record.sent_as_group
        )

    def _numbered(self, rows: list[Marks], system: str, *, alone: bool) -> dict[str, Marks]:
        """By the number under which the system knows each student, where it is theirs alone."""
        numbers = {m.student: self._number(m, system, alone=alone) for m in self._rows}
        uses = Counter(numbers[m.student] for m in self._rows if m.total is not None)
        return {n: marks for marks in rows if (n := numbers[marks.student]) and uses[n] == 1}

    def _number(self, marks: Marks, system: str, *, alone: bool) -> str:
        sent, student = marks.record.sender, self._student(marks)
        if sent.system != system if sent else not alone:
            return ""
        listed = (
            student.participant * self._own_worksheet if system == "moodle" else student.canvas_id
        )
        listed = listed or (student.lms_id if student.lms_id.isdigit() else "")
        if sent and marks.record.sent_as_group:
            # Moodle's number is then the group's, and Canvas's is that of one member.
            return listed or sent.number * (system == "canvas" and "group" in marks.notes)
        return sent.number if sent and sent.number.isdigit() else listed

    def _moodle(self, numbered: dict[str, Marks]) -> dict[str, bytes]:
        name = f"{self.assignment.name}.html"
        pages = {s.prefix + name: p for s, p in self._pages.items() if s.system == "moodle"}
        forms = [
            _WORKSHEET[key] for key in sorted(_WORKSHEET, reverse=self.course.language == "es")
        ]
        header = [*(title for form in forms for title in form[:3]), "student"]
        rows = [
            [
                *(cell for form in forms for cell in (form[3] + n, figure(m.total), "-")),
                as_text(m.student),
            ]
            for n, m in numbered.items()
        ]
        files = {"moodle-feedback.zip": zipped(pages)} if pages else {}
        return files | ({"moodle-marks.csv": _csv([header, *rows])} if rows else {})

    def _canvas(self, numbered: dict[str, Marks]) -> dict[str, bytes]:
        pages = {
            sent.prefix + sent.file: content
            for sent, feedback in self._pages.items()
            if sent.system == "canvas" and (content := self._disguised(sent.file, feedback))
        }
        files = {"canvas-feedback.zip": zipped(pages)} if pages else {}
        if numbered:
            titles = canvas_columns(self.course.root / ROSTER) if self.roster else []
            own = [t for t in titles if fold(t.rpartition("(")[0]) == fold(self.assignment.name)]
            title = as_text(own[0]) if len(own) == 1 else self._title
            rows = [
                ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", title],
                ["Points Possible", "", "", "", "", figure(self._rows[0].maximum)],
                *(
                    [as_text(m.name or m.student), n, "", "", "", figure(m.total)]
                    for n, m in numbered.items()
                ),
            ]
            files["canvas-marks.csv"] = _csv(rows)
        return files

    def _disguised(self, upload: str, feedback: bytes) -> bytes:
        """Canvas gives it back under the name of the student's file, so it must be of that type."""
        if is_zip(upload):
            return zipped({f"{self.assignment.name}.html": feedback})
        if ".ipynb" not in upload.lower():
            return b""
        shown = new_output(
            "display_data", {"text/html": feedback.decode().partition("</title>")[2]}
        )
        notebook = new_notebook(cells=[new_code_cell(outputs=[shown], id="feedback")])
        return str(nbformat.writes(notebook)).encode()

    def _told(self, files: list[str], lost: list[Marks], trusted: list[Marks]) -> list[str]:
        name, lines = self.assignment.name, []
        for system in "moodle", "canvas":
            steps = [
                f"upload/{name}/{file} {tr('en «{}»', 'at “{}”').format(tr(*_DESTINATIONS[file]))}"
                for file in files
                if file.startswith(system)
            ]
            if steps:
                start = tr(f"En {system.title()}, sube", f"In {system.title()}, upload")
                lines.append(f"{start} {'; '.join(steps)}")
        waiting = [marks for marks in self._rows if marks.total is not None and not marks.is_final]
        if waiting and files:
            reason = tr(
                "notas aún no definitivas, sin exportar", "marks not final yet, and not exported"
            )
            lines.append(f"{name}: {reason}: {_some(waiting)}")
        if trusted:
            reason = tr(
                f"números tomados de {ROSTER}, que Moodle ignora si no son los de esta tarea",
                f"numbers taken from {ROSTER}, which Moodle ignores if they are another activity's",
            )
            lines.append(f"{name}: {reason}: {_some(trusted)}")
        if lost:
            reason = tr(
                "notas sin exportar, por faltar el número de cada estudiante (vuelve a pasar la "
                f"descarga, con los nombres, o usa como {ROSTER} la hoja de Moodle o de Canvas)",
                "marks not exported, for want of each student's own number (give the export "
                f"again, with the names, or use Moodle's or Canvas's own sheet as {ROSTER})",
            )
            lines.append(f"{name}: {reason}: {_some(lost)}")
        return lines


def _sent_under(marks: Marks, number: str) -> bool:
    sent = marks.record.sender
    return bool(sent and sent.number == number and not marks.record.sent_as_group)


def _some(rows: list[Marks]) -> str:
    names = ", ".join(marks.student for marks in rows[:_NAMED]) + ", …" * (len(rows) > _NAMED)
    return printable(f"{len(rows)} ({names})")


def _csv(rows: list[list[str]]) -> bytes:
    return table_bytes(rows, ",", "utf-8")
