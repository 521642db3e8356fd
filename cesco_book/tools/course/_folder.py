"""The course folder and its record, ``cesco-course.json`` (see docs/course-folder.md)."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

from filelock import FileLock, Timeout

from cesco_book._bilingual import said
from cesco_book.tools._sources import digest, is_edited, write_whole

from ._senders import Sender
from ._speech import speaking, tr

FORMAT = 2
RECORD = "cesco-course.json"
_LOCK = ".cesco/lock"


@dataclass
class Record:
    """What is remembered of one student's work on one assignment, besides nbgrader's marks."""

    # What the exports have brought
    imported: list[str] = field(default_factory=list)  # digests of the notebooks
    exports: list[str] = field(default_factory=list)  # marks of the exports already seen
    version: str = ""  # digest of all that was last filed
    origin: str = ""  # the export that it came in
    date: float = 0  # the latest date, inside a zip, at which it was the student's work
    saved: float = 0  # the date of that export's own file
    files: list[str] = field(default_factory=list)  # what came with it, besides notebooks
    late: bool = False
    arrival: dict[str, str] = field(default_factory=dict)  # status word: detail
    # Who sent it
    sender: Sender | None = None
    group: str = ""
    identity: dict[str, str] = field(default_factory=dict)  # status word: detail
    doubts: dict[str, str] = field(default_factory=dict)  # number: name, of who may be this student
    # The last grading
    submission: str = ""  # digest of the files
    source: str = ""  # digest of the assignment
    rules: int = 0  # which RULES graded them
    limits: list[float] = field(default_factory=list)
    notes: dict[str, str] = field(default_factory=dict)  # status word: detail
    # grades.csv
    typed: dict[str, str] = field(default_factory=dict)  # the teacher's columns
    shown: dict[str, list[str]] = field(default_factory=dict)  # figures that it has had
    revisions: list[dict[str, str]] = field(default_factory=list)  # the teacher's columns, in turn

    @property
    def sent_as_group(self) -> bool:
        """Whether the export named the group alone, so that its number is not the student's."""
        return bool(self.group and self.sender and self.sender.name == self.group)


@dataclass
class Course:
    """A course folder, with what the commands remember about it."""

    root: Path
    language: str = "both"
    separator: str = ","
    files: dict[str, str] = field(default_factory=dict)  # path: digest, as the commands wrote it
    sources: dict[str, str] = field(default_factory=dict)  # assignment: digest, as last released
    records: dict[str, dict[str, Record]] = field(default_factory=dict)

    @classmethod
    @contextmanager
    def open(cls, folder: Path, *, create: bool = False) -> Iterator[Self]:
        """The course, held against other commands, and with the messages in its language."""
        root = folder.resolve()
        if set(str(root)) & set("*?["):
            raise ValueError(
                tr(
                    f"nbgrader no funciona en {root}: elige una ruta sin * ? ni [",
                    f"nbgrader cannot work under {root}: choose a path without * ? or [",
                )
            )
        if not create and not (root / "source").is_dir():
            advice = said(
                "no es una carpeta de curso: créala con cesco assign | "
                "it is not a course folder: make one with cesco assign"
            )
            raise ValueError(f"{folder}: {advice}")
        if root.is_file():
            raise ValueError(
                f"{folder}: "
                + said("es un archivo: indica una carpeta | it is a file: name a folder")
            )
        with ExitStack() as held:
            held.enter_context(speaking(cls._read(root).language))
            (root / _LOCK).parent.mkdir(parents=True, exist_ok=True)
            try:  # the system lets go of it when the process ends, however it ends
                held.enter_context(FileLock(root / _LOCK, timeout=0))
            except Timeout:
                raise OSError(
                    tr(
                        f"otra orden de cesco está usando {folder}: espera a que termine",
                        f"another cesco command is busy in {folder}: wait until it has finished",
                    )
                ) from None
            yield cls._read(root)  # anew, since the last holder may have just written it

    @classmethod
    def _read(cls, root: Path) -> Self:
        if not (path := root / RECORD).exists():
            return cls(root)
        try:
            stored = json.loads(path.read_bytes())
            if (version := stored.pop("format")) <= FORMAT:
                stored["records"] = {
                    student: {name: _record(fields, version) for name, fields in works.items()}
                    for student, works in stored["records"].items()
                }
                return cls(root, **stored)
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            advice = said(
                "está dañado: recupéralo de una copia | it is damaged: restore it from a backup"
            )
            raise ValueError(f"{path}: {advice} ({error})") from None
        advice = said(
            "es de una versión posterior: actualiza cesco-lib desde una copia reciente de su "
            "repositorio | it is from a later release: upgrade cesco-lib from an up-to-date copy "
            "of its repository"
        )
        raise ValueError(f'{path} (format {version}): {advice} (pip install ".[course]")')

    def save(self) -> None:
        stored = {"format": FORMAT, **vars(self)}
        del stored["root"]
        # Without indentation Python's encoder is the fast one, and this runs for each submission.
        text = json.dumps(stored, default=vars, ensure_ascii=False)
        write_whole(self.root / RECORD, text.encode())

    def record(self, student: str, assignment: str) -> Record:
        return self.records.setdefault(student, {}).setdefault(assignment, Record())

    def records_of(self, assignment: str) -> dict[str, Record]:
        return {s: works[assignment] for s, works in self.records.items() if assignment in works}

    def groups(self, assignment: str) -> list[list[str]]:
        """The students who handed in one and the same work, as a group."""
        members = defaultdict(list)
        for student, record in sorted(self.records_of(assignment).items()):
            if record.group:
                members[record.group, record.version].append(student)
        return list(members.values())

    def mates(self, student: str, assignment: str) -> list[str]:
        """The student's group, or the student alone."""
        if not self.record(student, assignment).group:
            return [student]
        return next(members for members in self.groups(assignment) if student in members)

    def edited(self, relative: str) -> bool:
        """Whether the file exists and is not as the commands left it."""
        return is_edited(self.root / relative, self.files.get(relative))

    def write(self, relative: str, content: bytes) -> None:
        """Write a file and remember it, so that a later edit can be told."""
        write_whole(self.root / relative, content)
        self.files[relative] = digest(content)


def _record(stored: dict[str, Any], version: int) -> Record:
    sent = stored.get("sender")
    record = Record(**{**stored, "sender": sent and Sender(**sent)})
    if version == 1 and record.shown:
        columns = {**record.typed, "written": record.shown.get("written", [""])[0]}
        record.revisions = [{column: text for column, text in columns.items() if text}]
    return record


def digest_files(folder: Path, files: list[Path]) -> str:
    """One digest for the names and contents of some files of a folder."""
    total = hashlib.sha256()
    for path in files:
        with path.open("rb") as stream:
            total.update(hashlib.file_digest(stream, "sha256").digest())
        total.update(path.relative_to(folder).as_posix().encode("utf-8", "replace"))
    return total.hexdigest()
