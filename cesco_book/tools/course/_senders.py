"""What the name that Moodle or Canvas gave to a file says about who sent it."""

import re
from dataclasses import dataclass

from cesco_book._names import fold, words

# "Ana Peña_1234_assignsubmission_file_" is a folder, or the start of a file's name.
_MOODLE = re.compile(
    r"(?P<name>.+?)_(?P<number>\d+)_assignsubmission_[a-z]+(?P<end>_?)(?P<file>.*)"
)
# "penaana_LATE_1234_567890_tarea1-1.ipynb": the user's number, then the upload's.
_CANVAS = re.compile(
    r"(?:(?!LATE_)(?P<name>.*?)_)??(?P<late>(?:LATE|late)_)?"
    r"(?P<number>(?<=_)\d+|anon_[A-Za-z0-9]{5})_"
    r"(?:(?P<upload>\d{3,})_(?=.)|(?=(?:text|link)\.html$))(?P<file>.+)"
)
_HIDDEN_NAMES = ("participant", "participante")
_GROUP = re.compile(r"(?:group|grupo|grup|team|equipo|pareja)(?: ?\d.*| .+)")


@dataclass(frozen=True)
class Sender:
    system: str  # "moodle" or "canvas"
    name: str
    number: str  # Canvas's stays with the student; Moodle's changes with the assignment
    prefix: str  # what the system put before the file's own name
    file: str
    late: bool = False
    upload: int = 0  # Canvas counts upwards; Moodle has no such number

    @property
    def anonymous(self) -> bool:
        hidden = fold(self.name.rpartition("-")[2]) in _HIDDEN_NAMES
        return hidden or not self.number.isdigit()


def sender(parts: tuple[str, ...]) -> Sender | None:
    """
    >>> sender(("u17_LATE_80_9005_a_b.ipynb",))
    Sender(system='canvas', name='u17', number='80', prefix='u17_LATE_80_9005_', \
file='a_b.ipynb', late=True, upload=9005)
    """
    for part in parts:
        if found := _MOODLE.fullmatch(part):
            start = f"{found['name']}_{found['number']}_assignsubmission_file{found['end']}"
            prefix = start if found["file"] else f"{start}/"
            file = found["file"] if part == parts[-1] else parts[-1]
            return Sender("moodle", found["name"], found["number"], prefix, file)
    for part in parts:
        if (part == parts[-1] or is_zip(part)) and (found := _CANVAS.fullmatch(part)):
            prefix, upload = part[: found.start("file")], int(found["upload"] or 0)
            name, late = found["name"] or "", bool(found["late"])
            return Sender("canvas", name, found["number"], prefix, found["file"], late, upload)
    return None


def is_zip(name: str) -> bool:
    return name.lower().endswith(".zip")


def sounds_like_group(name: str) -> bool:
    """Only a roster can tell a group with a name of its own from a person."""
    return bool(_GROUP.fullmatch(" ".join(words(name))))
