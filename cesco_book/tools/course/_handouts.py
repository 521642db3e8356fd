"""``cesco assign``: from the book's assignments to source/, and from there to release/."""

import logging
import os
import re
import shutil
import sysconfig
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
from nbgrader.api import Gradebook
from nbgrader.converters import GenerateAssignment, NbGraderException
from nbgrader.coursedir import CourseDirectory
from traitlets.config.loader import Config, PyFileConfigLoader

from cesco_book._bilingual import half
from cesco_book.tools._editions import prose_in_language
from cesco_book.tools._sources import book_root, files_under

from ._cells import Cell, grade_id, read_cells
from ._folder import Course, digest_files

_GENERATED = ".cesco/release"  # nbgrader's own output, which no teacher edits
_COMMENT_OR_STRING = re.compile(r'(# )(.+)()$|(")(.*?)(")', re.MULTILINE)
_CONFIG = '''\
"""Settings for nbgrader. `cesco assign` and `cesco grade` read them too, and keep your edits."""

c = get_config()
c.ClearSolutions.code_stub = {
    "python": "# TU CÓDIGO AQUÍ | YOUR CODE HERE\\nraise NotImplementedError()"
}
c.ClearSolutions.text_stub = "TU RESPUESTA AQUÍ | YOUR ANSWER HERE"
c.ExportPlugin.to = "nbgrader-export.csv"  # grades.csv belongs to `cesco grade`
'''


@dataclass(frozen=True)
class Assignment:
    """An assignment as students get it, and what nbgrader kept back from them."""

    name: str
    notebook: str
    cells: list[Cell]
    full_source: dict[str, str]  # by grade id, with the hidden tests
    checksums: dict[str, str]


def assign(course: Course, language: str | None) -> None:
    """Copy the book's assignments into the course, and release all that is in source/."""
    translate = language not in (None, course.language)
    course.language = language or course.language
    (course.root / "submitted").mkdir(parents=True, exist_ok=True)
    if not (course.root / "nbgrader_config.py").exists():
        course.write("nbgrader_config.py", _CONFIG.encode())
    for path in sorted((book_root() / "assignments").glob("*/*.ipynb")):
        name = path.parent.name
        target = f"source/{name}/{path.name}"
        handed_in = any(name in works for works in course.records.values())
        if course.edited(target):
            print(f"Kept your version of {target}")
        elif translate and handed_in and (course.root / target).exists():
            print(f"Kept the language of {target}, which has submissions")
        elif translate or not (course.root / target).exists():
            course.write(target, _edition(path, course.language))
    course.save()
    release(course)
    print(f"Hand out the notebooks in {course.root / 'release'}; source/ holds the solutions.")


def _edition(path: Path, language: str) -> bytes:
    """The notebook without the other language's cells, headings, comments and messages."""

    def one_side(found: re.Match[str]) -> str:
        opening, phrase, closing = (group for group in found.groups() if group is not None)
        return opening + half(phrase, language) + closing

    notebook = prose_in_language(nbformat.read(path, as_version=4), language)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.source = _COMMENT_OR_STRING.sub(one_side, cell.source)
    return f"{nbformat.writes(notebook)}\n".encode()


def settings(course: Course) -> Config:
    """The course's nbgrader_config.py, as nbgrader reads it."""
    config = Config()
    if (path := course.root / "nbgrader_config.py").exists():
        try:
            config = PyFileConfigLoader(str(path)).load_config()
        except Exception as error:  # it is Python, so anything may be raised
            raise ValueError(f"{path} cannot be run: {error!r}") from None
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
            print(f"{name} has {len(notebooks)} notebooks: cesco grade leaves it to nbgrader")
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
        raise ValueError(f"nbgrader cannot release source/{name}: {reason}") from None


def _publish(course: Course, name: str, *, changed: bool) -> None:
    generated = course.root / _GENERATED
    for path in files_under(generated / name):
        target = f"release/{path.relative_to(generated).as_posix()}"
        content = path.read_bytes()
        if (course.root / target).exists() and (course.root / target).read_bytes() == content:
            continue
        if not course.edited(target):
            course.write(target, content)
            print(f"Wrote {target}")
        elif changed:
            print(f"Kept your version of {target}; delete it to get one from the new source")


def _load(course: Course, gradebook: Any, source: Path) -> Assignment:
    name = source.parent.name
    cells = read_cells((course.root / _GENERATED / name / source.name).read_bytes())
    stored = gradebook.find_notebook(source.stem, name).source_cells
    released = {grade_id(cell) for cell in cells}
    return Assignment(
        name,
        source.stem,
        cells,
        full_source={cell.name: cell.source for cell in stored if cell.name in released},
        checksums={cell.name: cell.checksum for cell in stored},
    )
