"""One submission: run it, then have nbgrader mark it and store the marks."""

import json
import logging
import shutil
import tempfile
import threading
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
from nbgrader.coursedir import CourseDirectory
from nbgrader.preprocessors import AssignLatePenalties, SaveAutoGrades

from cesco_book._names import fold
from cesco_book.tools._sources import files_under, write_whole

from ._cells import (
    Cell,
    UnreadableError,
    grade_id,
    is_answer,
    is_test,
    read_cells,
    rebuild,
    role,
    typed_identifier,
)
from ._execution import Session, failure
from ._folder import Course, digest_files
from ._handouts import Assignment, settings
from ._limits import NOTEBOOK_BYTES, Limits

Notes = dict[str, str]
_KERNELSPEC = {"name": "python3", "display_name": "Python 3", "language": "python"}


@dataclass(frozen=True)
class Submission:
    course: Course
    student: str
    assignment: Assignment
    path: Path

    def digest(self) -> str:
        return digest_files(self.path.parent, [self.path, *self._own_files()])

    def place(self, step: str, suffix: str) -> Path:
        """The submission's file in autograded/ or feedback/, where nbgrader expects it."""
        name = self.assignment.notebook + suffix
        return self.course.root / step / self.student / self.assignment.name / name

    def run(self, limits: Limits, cancelled: threading.Event) -> tuple[list[Cell], Notes]:
        """The executed cells, and what went wrong. Touches nothing in the course folder."""
        try:
            with self.path.open("rb") as stream:
                submitted = read_cells(stream.read(NOTEBOOK_BYTES + 1))
        except UnreadableError as error:
            return self._blank(str(error))
        cells, notes = rebuild(self.assignment.cells, submitted)
        typed = typed_identifier(submitted)
        if fold(typed) != fold(self.student) and typed != typed_identifier(self.assignment.cells):
            notes["identifier"] = typed
        cells = self._with_hidden_tests(cells)
        with tempfile.TemporaryDirectory(prefix="cesco", ignore_cleanup_errors=True) as scratch:
            self._copy_files(Path(scratch) / "work")
            session = Session(self.student, Path(scratch), limits, cancelled)
            session.run(cells)
        return cells, session.notes | notes

    def _blank(self, status: str) -> tuple[list[Cell], Notes]:
        """The blank handout with every test failed, for a file that could not be run."""
        cells = self._with_hidden_tests(rebuild(self.assignment.cells, self.assignment.cells)[0])
        for cell in filter(is_test, cells):
            cell["outputs"] = [failure(status)]
        return cells, {status: ""}

    def _with_hidden_tests(self, cells: list[Cell]) -> list[Cell]:
        for number, cell in enumerate(cells):
            cell["id"] = f"cell-{number}"
            if cell["cell_type"] == "code":
                cell.update(outputs=[], execution_count=None)
            if (name := grade_id(cell)) in self.assignment.full_source:
                role(cell)["checksum"] = self.assignment.checksums[name]
                if not is_answer(cell):
                    cell["source"] = self.assignment.full_source[name]
        return cells

    def _own_files(self) -> list[Path]:
        """Modules and data beside the notebook, if it is in a folder for this assignment."""
        if fold(self.path.parent.name) != fold(self.assignment.name):
            return []
        return _support_files(self.path.parent)

    def _copy_files(self, work: Path) -> None:
        work.mkdir()
        source = self.course.root / "source" / self.assignment.name
        # The teacher's files go last, and so replace a student's copy of them.
        for folder, files in (
            (self.path.parent, self._own_files()),
            (source, _support_files(source)),
        ):
            for path in files:
                target = work / path.relative_to(folder)
                target.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(path, target)

    def save(self, cells: list[Cell], gradebook: Any) -> Notes:
        """Store the automatic marks, leaving the teacher's alone, and the executed notebook."""
        config = settings(self.course)
        directory = CourseDirectory(config=config)
        gradebook.update_or_create_student(self.student)
        try:
            stamp, notes = directory.get_existing_timestamp(str(self.path.parent)), {}
        except (ValueError, OverflowError, AttributeError):  # nbgrader's own complaint is the last
            stamp, notes = None, {"bad-timestamp": ""}
        with gradebook.db.no_autoflush:  # or SQLAlchemy warns of nbgrader's half-built rows
            gradebook.update_or_create_submission(
                self.assignment.name, self.student, timestamp=stamp
            )
        content = {"nbformat": 4, "nbformat_minor": 5, "metadata": {"kernelspec": _KERNELSPEC}}
        notebook = nbformat.from_dict({**content, "cells": cells})
        about = {
            "student": self.student,
            "assignment": self.assignment.name,
            "notebook": self.assignment.notebook,
            "db_url": directory.db_url,
        }
        quiet = logging.Logger("nbgrader", logging.CRITICAL)
        for step in (SaveAutoGrades, AssignLatePenalties):
            step(config=config, log=quiet).preprocess(notebook, {"nbgrader": about})
        write_whole(self.place("autograded", ".ipynb"), json.dumps(notebook, indent=1).encode())
        return notes


def _support_files(folder: Path) -> list[Path]:
    return [p for p in files_under(folder) if p.suffix != ".ipynb" and not p.is_symlink()]
