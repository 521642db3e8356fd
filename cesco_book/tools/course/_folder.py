"""The course folder and its record, ``cesco-course.json`` (see docs/course-folder.md)."""

import hashlib
import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Self

from cesco_book.tools._sources import digest, is_edited, write_whole

FORMAT = 1
RECORD = "cesco-course.json"


@dataclass
class Record:
    """What is remembered of one student's work on one assignment, besides nbgrader's marks."""

    imported: list[str] = field(default_factory=list)  # digests of what exports have brought
    late: bool = False
    submission: str = ""  # digest of the files last graded
    source: str = ""  # digest of the assignment that graded them
    limits: list[float] = field(default_factory=list)
    notes: dict[str, str] = field(default_factory=dict)  # status word: detail
    typed: dict[str, str] = field(default_factory=dict)  # the teacher's columns of grades.csv
    shown: dict[str, list[str]] = field(default_factory=dict)  # figures that grades.csv has had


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
    def open(cls, folder: Path, *, create: bool = False) -> Self:
        root = folder.resolve()
        if set(str(root)) & set("*?["):
            raise ValueError(f"nbgrader cannot work under {root}: choose a path without * ? or [")
        if not create and not (root / "source").is_dir():
            raise ValueError(f"{folder} is not a course folder: make one with cesco assign")
        if root.is_file():
            raise ValueError(f"{folder} is a file: name a folder for the course")
        return cls._read(root) if (root / RECORD).exists() else cls(root)

    @classmethod
    def _read(cls, root: Path) -> Self:
        path = root / RECORD
        try:
            stored = json.loads(path.read_bytes())
            if (version := stored.pop("format")) <= FORMAT:
                stored["records"] = {
                    student: {name: Record(**record) for name, record in works.items()}
                    for student, works in stored["records"].items()
                }
                return cls(root, **stored)
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise ValueError(f"{path} is damaged ({error}): restore it from a backup") from None
        raise ValueError(
            f"{path} has format {version}, from a later release: to upgrade cesco-lib, "
            'run pip install ".[course]" in an up-to-date copy of its repository'
        )

    def save(self) -> None:
        stored = {"format": FORMAT, **asdict(self)}
        del stored["root"]
        write_whole(self.root / RECORD, json.dumps(stored, indent=1, ensure_ascii=False).encode())

    def record(self, student: str, assignment: str) -> Record:
        return self.records.setdefault(student, {}).setdefault(assignment, Record())

    def edited(self, relative: str) -> bool:
        """Whether the file exists and is not as the commands left it."""
        return is_edited(self.root / relative, self.files.get(relative))

    def write(self, relative: str, content: bytes) -> None:
        """Write a file and remember it, so that a later edit can be told."""
        write_whole(self.root / relative, content)
        self.files[relative] = digest(content)


def digest_files(folder: Path, files: list[Path]) -> str:
    """One digest for the names and contents of some files of a folder."""
    total = hashlib.sha256()
    for path in files:
        with path.open("rb") as stream:
            total.update(hashlib.file_digest(stream, "sha256").digest())
        total.update(path.relative_to(folder).as_posix().encode("utf-8", "replace"))
    return total.hexdigest()
