"""A tiny assignment, and a course folder with the ways a teacher has of using it."""

import csv
import io
import shutil
import zipfile
from dataclasses import dataclass
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from cesco_book.tools.cli import main


def marked(name, *, answer=False, points=None):
    role = {"grade_id": name, "solution": answer, "locked": not answer, "schema_version": 3}
    role |= {"grade": False} if points is None else {"grade": True, "points": points}
    return {"nbgrader": role}


def answer_cell(name, code):
    source = f"### BEGIN SOLUTION\n{code}\n### END SOLUTION"
    return new_code_cell(source, metadata=marked(name, answer=True))


def checks_cell(name, points, visible, hidden):
    source = f"{visible}\n### BEGIN HIDDEN TESTS\n{hidden}\n### END HIDDEN TESTS"
    return new_code_cell(source, metadata=marked(name, points=points))


def tiny_assignment():
    cells = [
        new_code_cell('STUDENT_ID = "your name"'),
        new_markdown_cell("## Doubling"),
        answer_cell("double", "def double(x):\n    return 2 * x"),
        checks_cell(
            "double-test", 1, "assert double(2) == 4, 'twice two'", "assert double(617) == 1234"
        ),
        answer_cell("letters", "letters = len(STUDENT_ID)"),
        checks_cell("letters-test", 2, "assert letters > 0", "assert letters == len(STUDENT_ID)"),
        new_markdown_cell("The secret reason", metadata=marked("why", answer=True, points=4)),
    ]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    return new_notebook(cells=cells, metadata={"kernelspec": kernel})


def make_zip(path, files, day=None):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            member = zipfile.ZipInfo(name, (2020, 3, day, 0, 0, 0)) if day else name
            archive.writestr(
                member, nbformat.writes(content) if isinstance(content, dict) else content
            )
    return path


@dataclass
class Classroom:
    root: Path

    def run(self, command, *options):
        return main([command, str(self.root), *map(str, options)])

    def read(self, step, assignment):
        return nbformat.read(self.root / step / assignment / f"{assignment}.ipynb", as_version=4)

    def answered(self, assignment="quiz", **changes):
        """The students' notebook with the model answers, but for `changes` (None deletes)."""
        notebook = self.read("release", assignment)
        for cell, model in zip(notebook.cells, self.read("source", assignment).cells, strict=True):
            role = cell.metadata.get("nbgrader", {})
            if role.get("solution"):
                lines = model.source.splitlines()
                cell.source = "\n".join(line for line in lines if " SOLUTION" not in line)
            change = changes.get(role.get("grade_id", "").replace("-", "_"), cell.source)
            if isinstance(change, tuple):
                assert change[0] in cell.source
                change = cell.source.replace(*change)
            cell.source = change
        notebook.cells = [cell for cell in notebook.cells if cell.source is not None]
        return notebook

    def submit(self, student, content, assignment="quiz", name=None):
        path = self.root / "submitted" / student / assignment / (name or f"{assignment}.ipynb")
        path.parent.mkdir(parents=True, exist_ok=True)
        text = content if isinstance(content, str) else nbformat.writes(content)
        path.write_text(text, encoding="utf-8")
        return path

    def rows(self, assignment="quiz", separator=","):
        text = (self.root / "grades.csv").read_bytes().decode("utf-8-sig")
        rows = csv.DictReader(io.StringIO(text, newline=""), delimiter=separator)
        return {row["student"]: row for row in rows if row["assignment"] == assignment}

    def type_in(self, edits, into="grades.csv", rows=None, encoding="utf-8-sig", separator=","):
        """Save the sheet, or an earlier copy's `rows`, with some cells of some students changed."""
        rows = [row | edits.get(student, {}) for student, row in (rows or self.rows()).items()]
        columns = list(dict.fromkeys(column for row in rows for column in row))
        with (self.root / into).open("w", encoding=encoding, newline="") as stream:
            writer = csv.DictWriter(stream, columns, delimiter=separator)
            writer.writeheader()
            writer.writerows(rows)

    def feedback(self, student, assignment="quiz"):
        page = self.root / "feedback" / student / assignment / f"{assignment}.html"
        return page.read_text(encoding="utf-8")

    def copy(self, folder):
        return Classroom(shutil.copytree(self.root, folder / "course"))


@pytest.fixture(scope="session")
def released(tmp_path_factory):
    """A course of the teacher's own, with the tiny assignment `quiz`. Copy it before use."""
    room = Classroom(tmp_path_factory.mktemp("released"))
    (room.root / "source" / "quiz").mkdir(parents=True)
    nbformat.write(tiny_assignment(), room.root / "source" / "quiz" / "quiz.ipynb")
    assert room.run("grade") == 0
    return room


@pytest.fixture(scope="session")
def assigned(released, tmp_path_factory):
    """The same course after `cesco assign --lang es`. Copy it before use."""
    room = released.copy(tmp_path_factory.mktemp("assigned"))
    assert room.run("assign", "--lang", "es") == 0
    return room


@pytest.fixture
def room(released, tmp_path):
    return released.copy(tmp_path)
