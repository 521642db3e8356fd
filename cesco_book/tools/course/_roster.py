"""The optional class list, ``roster.csv``."""

import re
from dataclasses import dataclass
from pathlib import Path

from cesco_book._names import fold, words

from ._limits import ID_LENGTH
from ._tables import read_table

# Folded headings, the best first; Moodle's and Canvas's own are among them.
_HEADINGS = {
    "id": "id studentid identificador legajo matricula idnumber numerodeid username usuario "
    "nombredeusuario email emailaddress correo direcciondecorreo",
    "first": "firstname name fullname student nombre nombres nombrecompleto estudiante alumno",
    "last": "lastname surname apellido apellidos",
    "lms": "lmsid",
}
_SAFE_FOLDER = re.compile(rf"\w([\w .@+-]{{0,{ID_LENGTH - 2}}}\w)?")


@dataclass(frozen=True)
class Student:
    id: str
    name: str = ""
    lms_id: str = ""

    def is_called(self, name: str) -> bool:
        """Whether this is the student's name, with the surnames first or last."""
        parts = words(self.name)
        return fold(name) in {"".join(parts[k:] + parts[:k]) for k in range(len(parts))}


def read_roster(path: Path) -> list[Student] | None:
    """The students, or None if the course has no list."""
    if not path.exists():
        return None
    table = read_table(path, lambda row: "id" in _columns(row), "a column id (and name)")
    columns = _columns(table.header)
    students: dict[str, Student] = {}
    for line, row in table.rows:
        cell = dict.fromkeys(_HEADINGS, "") | {key: row[k] for key, k in columns.items()}
        name = " ".join(f"{cell['first']} {cell['last']}".split())
        if not cell["id"] and fold(name) in ("pointspossible", "puntosposibles"):
            continue  # the second line of a Canvas gradebook
        if not _SAFE_FOLDER.fullmatch(cell["id"]) or not fold(cell["id"]):
            raise ValueError(
                f"{path}, line {line}: the id {cell['id']!r} cannot name a folder; "
                "use letters, digits and . _ - @"
            )
        if fold(cell["id"]) in students:
            raise ValueError(
                f"{path}, line {line}: the id {cell['id']!r} repeats an earlier one "
                "(case, accents and punctuation do not count); give each student their own"
            )
        numbers = re.sub(r"[.,]0\b", "", cell["lms"])  # pandas writes 4711.0 in a column with gaps
        students[fold(cell["id"])] = Student(cell["id"], name, numbers)
    return list(students.values())


def _columns(header: list[str]) -> dict[str, int]:
    folded = [fold(heading) for heading in header]
    return {
        key: folded.index(heading)
        for key, headings in _HEADINGS.items()
        for heading in reversed(headings.split())
        if heading in folded
    }
