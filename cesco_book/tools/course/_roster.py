"""The optional class list, ``roster.csv``: typed, or as Moodle or Canvas exports it."""

import re
from collections import Counter
from collections.abc import Container
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from cesco_book._names import fold, words

from ._limits import ID_LENGTH
from ._speech import tr
from ._tables import at_line, read_table

ROSTER = "roster.csv"
_EMAIL = "email emailaddress correo direcciondecorreo correoelectronico"
# Folded headings, the best first; Moodle's and Canvas's own are among them.
_HEADINGS = {
    "id": "id studentid identificador legajo matricula idnumber numerodeid username usuario "
    f"nombredeusuario {_EMAIL} identifier userid loginid canvasuserid",
    "first": "firstname name fullname student nombre nombres nombrecompleto estudiante alumno",
    "last": "lastname surname apellido apellidos",
    "lms": "lmsid",
    "canvas": "canvasuserid",
    "email": _EMAIL,
    "group": "group grupo groups grupos groupname equipo team",
    "section": "section seccion",
}
_SAFE_FOLDER = re.compile(rf"\w([\w .@+'-]{{0,{ID_LENGTH - 2}}}\w)?")
_PARTICIPANT = re.compile(r"participante? ?(\d+)", re.IGNORECASE)
_CANVAS_COLUMN = re.compile(r".+ \(\d+\)")
_TEST_STUDENT = ({"student", "test"}, {"estudiante", "de", "prueba"})


@dataclass(frozen=True)
class Student:
    id: str
    name: str = ""
    lms_id: str = ""
    group: str = field(default="", compare=False)
    email: str = field(default="", compare=False)
    participant: str = field(default="", compare=False)  # in a Moodle grading worksheet
    canvas_id: str = field(default="", compare=False)

    @cached_property
    def _words(self) -> list[str]:
        return words(self.name)

    @cached_property
    def _spellings(self) -> set[str]:
        return {"".join(self._words[k:] + self._words[:k]) for k in range(len(self._words))}

    @cached_property
    def _groups(self) -> set[str]:
        return {fold(name) for name in (self.group, *self.group.split(","))} - {""}

    def is_called(self, name: str) -> bool:
        """Whether this is the student's name, with the surnames first or last."""
        return fold(name) in self._spellings

    def is_partly_called(self, name: str) -> bool:
        """Whether it is their name with a second surname, say, left out or added."""
        shorter, longer = sorted((set(self._words), set(words(name))), key=len)
        return len(shorter) > 1 and shorter <= longer

    def is_in(self, group: str) -> bool:
        return bool(self._groups) and fold(group) in self._groups


def read_roster(path: Path, known: Container[str] = ()) -> list[Student] | None:
    """The students, or None if the course has no list. An identifier that is `known` is kept."""
    if not path.exists():
        return None
    wanted = tr("una columna id (y name)", "a column id (and name)")
    table = read_table(path, lambda row: bool(_columns(row, "id")), wanted)
    columns = {key: _columns(table.header, key) for key in _HEADINGS}
    headings = set(map(fold, table.header))
    is_canvas = bool(columns["section"] and headings & {"student", "estudiante"})
    rows: list[tuple[int, str, dict[str, str], list[str]]] = []
    for line, row in table.rows:
        cell = {key: next((row[k] for k in ks if row[k]), "") for key, ks in columns.items()}
        name = " ".join(f"{cell['first']} {cell['last']}".split())
        # Under Canvas's header come rows such as "Points Possible", in the teacher's language.
        nobody = not cell["id"] and (not name or (is_canvas and not rows))
        if not nobody and not (is_canvas and set(words(name)) in _TEST_STUDENT):
            rows.append((line, name, cell, [row[k] for k in columns["id"] if row[k]]))
    namesakes = Counter(fold(name) for _, name, _, _ in rows)
    students: dict[str, Student] = {}
    for line, name, cell, ids in rows:
        number = next((found[1] for text in ids if (found := _PARTICIPANT.fullmatch(text))), "")
        # A worksheet's number changes with the assignment, so it is no lasting identifier.
        lasting = [text for text in ids if not _PARTICIPANT.fullmatch(text)]
        if number:
            unique = name and namesakes[fold(name)] == 1
            made = words(name) if unique else [*words(name or ids[0].rstrip("0123456789")), number]
            lasting.append("-".join(made)[-ID_LENGTH:].strip("-"))
        chosen = next((text for text in (*ids, *lasting) if text in known), (*lasting, "")[0])
        _check(chosen, students, at_line(path, line))
        students[fold(chosen)] = Student(
            chosen,
            name,
            _whole(cell["lms"]),
            group=cell["group"],
            email=cell["email"],
            participant=number,
            canvas_id=_whole(cell["canvas"] or (cell["id"] if is_canvas else "")),
        )
    return list(students.values())


def canvas_columns(path: Path) -> list[str]:
    """The titles of the assignments, such as `tarea1 (55)`, if the roster is Canvas's gradebook."""
    header = read_table(path, lambda row: bool(_columns(row, "id")), "").header
    return list(filter(_CANVAS_COLUMN.fullmatch, header))


def _whole(numbers: str) -> str:
    return re.sub(r"[.,]0\b", "", numbers)  # pandas writes 4711.0 in a column with gaps


def _check(identifier: str, earlier: Container[str], where: str) -> None:
    if not _SAFE_FOLDER.fullmatch(identifier) or not fold(identifier):
        problem = tr(
            f"el id {identifier!r} no sirve como nombre de carpeta; usa letras, cifras y . _ - @",
            f"the id {identifier!r} cannot name a folder; use letters, digits and . _ - @",
        )
        raise ValueError(f"{where}: {problem}")
    if fold(identifier) in earlier:
        problem = tr(
            f"el id {identifier!r} repite uno anterior (no cuentan mayúsculas, tildes ni "
            "puntuación); da a cada estudiante el suyo",
            f"the id {identifier!r} repeats an earlier one (case, accents and punctuation do not "
            "count); give each student their own",
        )
        raise ValueError(f"{where}: {problem}")


def _columns(header: list[str], key: str) -> list[int]:
    folded = [fold(heading) for heading in header]
    found = [folded.index(heading) for heading in _HEADINGS[key].split() if heading in folded]
    return found if key == "id" else found[:1]
