"""A new exercise or chapter, from the notebooks `exercise.ipynb` and `chapter.ipynb` here."""

import re
import secrets
from pathlib import Path

from nbformat import NotebookNode

from ._tidy import read, write

EXERCISES = "## Ejercicios | Exercises"
_NUMBER = re.compile(r"### Ejercicio \d+\.(\d+):")
_CHAPTER_NAME = re.compile(r"(\d\d)(-[a-z0-9]+)+")


def add_exercise(chapters: Path, chapter: int) -> str:
    """Put the template's cells after the chapter's last exercise, and say what was done."""
    path = next(chapters.glob(f"{chapter:02}-*.ipynb"), None)
    if path is None:
        raise ValueError(
            f"{chapters} has no chapter {chapter}: give the number of one of its files"
        )
    notebook = read(path)
    texts = [cell.source.strip() if cell.cell_type == "markdown" else "" for cell in notebook.cells]
    if EXERCISES not in texts:
        raise ValueError(f"{path} has no heading {EXERCISES!r}: add it, in a cell of its own")
    after = range(texts.index(EXERCISES) + 1, len(texts))
    end = next((k for k in after if texts[k].startswith("## ")), len(texts))
    last = max((int(found[1]) for found in map(_NUMBER.match, texts) if found), default=0)
    number = f"{chapter}.{last + 1}"
    imports, *cells = _template("exercise", number).cells
    has_imports = any(imports.source in cell.source for cell in notebook.cells[:end])
    notebook.cells[end:end] = cells if has_imports else [imports, *cells]
    write(path, notebook)
    return f"Added exercise {number} to {path}. If JupyterLab has it open, reload it from disk."


def add_chapter(chapters: Path, name: str) -> str:
    """Write the template as a new chapter, and say what is left to do."""
    if not (found := _CHAPTER_NAME.fullmatch(name.removesuffix(".ipynb"))):
        raise ValueError(f"the name is {name!r}: give a number and words, as in 19-tides")
    if taken := next(chapters.glob(f"{found[1]}-*.ipynb"), None):
        raise ValueError(f"{taken} already has the number {found[1]}: take the next free one")
    if not chapters.is_dir():
        raise ValueError(f"there is no folder {chapters}: run this from the root of the book")
    path = chapters / f"{found[0]}.ipynb"
    write(path, _template("chapter", f"{int(found[1])}.1"))
    return f"Wrote {path}. Add `- file: chapters/{path.stem}` to _toc.yml, above the appendices."


def _template(name: str, number: str) -> NotebookNode:
    """The template, with `number` wherever it has N.1."""
    notebook = read(Path(__file__).with_name(f"{name}.ipynb"))
    for cell in notebook.cells:
        cell.id, cell.source = secrets.token_hex(4), cell.source.replace("N.1", number)
    return notebook
