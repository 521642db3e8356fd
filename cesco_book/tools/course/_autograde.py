"""One submission: run it, then have nbgrader mark it and store the marks."""

import json
import logging
import re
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

from ._answers import gather, shown_pictures
from ._cells import (
    Cell,
    UnreadableError,
    grade_id,
    is_answer,
    is_test,
    is_written,
    pictures,
    read_cells,
    remarks,
    role,
    typed_identifier,
)
from ._execution import Session, failure
from ._folder import Course, digest_files
from ._handouts import Assignment, settings
from ._limits import NOTEBOOK_BYTES, Limits
from ._pasted import pasted
from ._rebuild import rebuild

Notes = dict[str, str]
_KERNELSPEC = {"name": "python3", "display_name": "Python 3", "language": "python"}
_TAG = re.compile(r"<(?=[A-Za-z/!?])")


def place_of(course: Course, student: str, assignment: Assignment, step: str, suffix: str) -> Path:
    """A student's file in autograded/ or feedback/, where nbgrader expects it."""
    return course.root / step / student / assignment.name / (assignment.notebook + suffix)


@dataclass(frozen=True)
class Submission:
    course: Course
    student: str
    assignment: Assignment
    path: Path
    beside: tuple[str, ...] = ()  # other files, which may hold a written answer

    def digest(self) -> str:
        return digest_files(self.path.parent, [self.path, *self._own_files()])

    @property
    def executed(self) -> Path:
        return place_of(self.course, self.student, self.assignment, "autograded", ".ipynb")

    def run(
        self, limits: Limits, mates: list[str], cancelled: threading.Event
    ) -> tuple[list[Cell], Notes]:
        """The executed cells, and what went wrong. Touches nothing in the course folder."""
        try:
            with self.path.open("rb") as stream:
                submitted = read_cells(stream.read(NOTEBOOK_BYTES + 1))
        except UnreadableError as error:
            return self._blank(str(error))
        cells, notes = rebuild(self.assignment.cells, submitted)
        typed = typed_identifier(submitted)
        # A group shares one identifier, so that its members get one mark.
        identifier = next((name for name in mates if fold(name) == fold(typed)), mates[0])
        untouched = typed == typed_identifier(self.assignment.cells)
        if fold(typed) != fold(identifier) and not untouched and len(mates) == 1:
            notes["identifier"] = typed
        if copied := pasted(self.assignment, cells):
            notes["from-model"] = ", ".join(copied)
        cells = self._with_hidden_tests(cells)
        with tempfile.TemporaryDirectory(prefix="cesco", ignore_cleanup_errors=True) as scratch:
            self._copy_files(Path(scratch) / "work")
            session = Session(identifier, self.assignment.script, Path(scratch), limits, cancelled)
            session.run(cells)
        return cells, session.notes | notes | self._settle_written(cells, unread=False)

    def _blank(self, status: str) -> tuple[list[Cell], Notes]:
        """The blank handout with every test failed, for a file that could not be run."""
        cells = self._with_hidden_tests(rebuild(self.assignment.cells, self.assignment.cells)[0])
        for cell in filter(is_test, cells):
            cell["outputs"] = [failure(status)]
        notes = self._settle_written(cells, unread=status != "empty")
        return cells, {status: ""} | (notes if status == "empty" else {})

    def _settle_written(self, cells: list[Cell], *, unread: bool) -> Notes:
        """nbgrader gives 0 to an answer whose checksum is the stub's, and leaves any other."""
        answers = [(c, gather(self.assignment, cells, c)) for c in cells if is_written(c)]
        doubtful = []
        for cell, pieces in answers:
            remarks(cell)["answer"] = pieces
            if not is_answer(cell):
                continue
            if pieces or unread or self.beside:
                role(cell).pop("checksum", None)
                if not any(piece["where"] == "here" for piece in pieces):
                    doubtful.append(grade_id(cell))
            else:
                cell["source"] = self.assignment.full_source[grade_id(cell)]
        return {"answer-in-doubt": ", ".join([*doubtful, *self.beside])} if doubtful else {}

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
        notebook = nbformat.from_dict({**content, "cells": [self._to_store(c) for c in cells]})
        about = {
            "student": self.student,
            "assignment": self.assignment.name,
            "notebook": self.assignment.notebook,
            "db_url": directory.db_url,
        }
        quiet = logging.Logger("nbgrader", logging.CRITICAL)
        for step in (SaveAutoGrades, AssignLatePenalties):
            step(config=config, log=quiet).preprocess(notebook, {"nbgrader": about})
        write_whole(self.executed, json.dumps(notebook, indent=1).encode())
        return notes

    def _to_store(self, cell: Cell) -> Cell:
        stored = {key: value for key, value in cell.items() if key != "pictures"}
        if cell["pictures"] == shown_pictures(cell) != pictures(cell):
            remarks(stored)["pictures"] = cell["pictures"]
        teachers = {other["source"] for other in self.assignment.cells}
        if cell["cell_type"] != "code" and cell["source"] not in teachers:
            stored["source"] = _TAG.sub("< ", cell["source"])  # formgrader would run their HTML
        return stored


def _support_files(folder: Path) -> list[Path]:
    return [p for p in files_under(folder) if p.suffix != ".ipynb" and not p.is_symlink()]
