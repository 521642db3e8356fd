"""From source/ to release/: the students' copy of each assignment, and what is kept back."""

import logging
import os
import re
import shutil
import sysconfig
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import nbformat
from nbgrader.api import Gradebook
from nbgrader.converters import GenerateAssignment, NbGraderException
from nbgrader.coursedir import CourseDirectory
from traitlets.config.loader import Config, PyFileConfigLoader

from cesco_book.tools._sources import files_under

from ._cells import Cell, grade_id, is_answer, is_written, read_cells
from ._folder import Course, digest_files
from ._script import Script
from ._speech import tr

CONFIG = "nbgrader_config.py"
_GENERATED = ".cesco/release"  # nbgrader's own output, which no teacher edits


@dataclass(frozen=True)
class Assignment:
    """An assignment as students get it, and what nbgrader kept back from them."""

    name: str
    notebook: str
    cells: list[Cell]
    full_source: dict[str, str]  # by grade id, with the hidden tests
    checksums: dict[str, str]
    models: dict[str, str] = field(default_factory=dict)  # by grade id: solutions, marking guides
    charge_once: bool = False

    @cached_property
    def script(self) -> Script:
        return Script(self.cells, self.full_source | self.models, self.charge_once)


def settings(course: Course) -> Config:
    """The course's nbgrader_config.py, as nbgrader reads it."""
    config = Config()
    if (path := course.root / CONFIG).exists():
        try:
            config = PyFileConfigLoader(str(path)).load_config()
        except Exception as error:  # it is Python, so anything may be raised
            problem = tr("no se puede ejecutar", "cannot be run")
            raise ValueError(f"{path} {problem}: {error!r}") from None
    config.CourseDirectory.root = str(course.root)
    return config


def open_gradebook(course: Course) -> Any:
    directory = CourseDirectory(config=settings(course))
    # nbgrader runs `alembic` to make a gradebook, and the environment may not be activated.
    path = os.environ.get("PATH", "")
    os.environ["PATH"] = sysconfig.get_path("scripts") + os.pathsep + path
    try:
        return Gradebook(directory.db_url, directory.course_id)
    finally:
        os.environ["PATH"] = path


def release(course: Course) -> list[Assignment]:
    """Bring the gradebook and release/ up to date with source/; return what can be graded."""
    with open_gradebook(course) as gradebook:
        known = {assignment.name for assignment in gradebook.assignments}
    single = []
    for folder in sorted((course.root / "source").iterdir()):
        name = folder.name
        if name.startswith(".") or not (notebooks := sorted(folder.glob("*.ipynb"))):
            continue
        state = digest_files(folder, files_under(folder))
        stale = state != course.sources.get(name) or name not in known
        if stale or not (course.root / _GENERATED / name).exists():
            _generate(course, name)
            course.sources[name] = state
        _publish(course, name, changed=stale)
        course.save()
        if len(notebooks) == 1:
            single.append(notebooks[0])
        else:
            print(
                tr(
                    f"{name} tiene {len(notebooks)} cuadernos: corrígela con nbgrader",
                    f"{name} has {len(notebooks)} notebooks: cesco grade leaves it to nbgrader",
                )
            )
    with open_gradebook(course) as gradebook:
        return [_load(course, gradebook, path) for path in single]


class _Complaints(logging.Handler):
    """nbgrader logs why it failed and raises a general error; this keeps the reasons."""

    def __init__(self) -> None:
        super().__init__(logging.ERROR)
        self.reasons: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.reasons += re.findall(r"^[\w.]*(?:Error|Exception): (.*)", record.getMessage(), re.M)


def _generate(course: Course, name: str) -> None:
    config = settings(course)
    config.CourseDirectory.assignment_id = name
    config.CourseDirectory.release_directory = _GENERATED
    log, complaints = logging.Logger("nbgrader"), _Complaints()
    log.addHandler(complaints)
    shutil.rmtree(course.root / _GENERATED / name, ignore_errors=True)
    try:
        directory = CourseDirectory(config=config)
        GenerateAssignment(directory, config=config, log=log, force=True).start()
    except NbGraderException as error:
        reason = complaints.reasons[0] if complaints.reasons else error
        problem = tr("nbgrader no puede publicar", "nbgrader cannot release")
        raise ValueError(f"{problem} source/{name}: {reason}") from None


def _publish(course: Course, name: str, *, changed: bool) -> None:
    generated = course.root / _GENERATED
    for path in files_under(generated / name):
        publish(course, path.relative_to(generated).as_posix(), path.read_bytes(), changed=changed)


def publish(course: Course, name: str, content: bytes, *, changed: bool) -> None:
    """Write a file in release/, unless the teacher has edited it."""
    target = f"release/{name}"
    if (course.root / target).exists() and (course.root / target).read_bytes() == content:
        return
    if not course.edited(target):
        course.write(target, content)
        print(tr("Se ha guardado", "Wrote"), target)
    elif changed:
        print(
            tr(
                f"Se conserva tu versión de {target}; bórrala para obtener la del nuevo original",
                f"Kept your version of {target}; delete it to get one from the new source",
            )
        )


def _load(course: Course, gradebook: Any, source: Path) -> Assignment:
    name = source.parent.name
    cells = read_cells((course.root / _GENERATED / name / source.name).read_bytes())
    stored = gradebook.find_notebook(source.stem, name).source_cells
    released = {grade_id(cell) for cell in cells}
    solved = nbformat.read(source, as_version=4)
    return Assignment(
        name,
        source.stem,
        cells,
        full_source={cell.name: cell.source for cell in stored if cell.name in released},
        checksums={cell.name: cell.checksum for cell in stored},
        models={grade_id(c): c.source for c in solved.cells if is_answer(c) or is_written(c)},
        charge_once=bool(solved.metadata.get("cesco", {}).get("charge_once")),
    )
