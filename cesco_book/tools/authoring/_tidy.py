"""A notebook's committed form, which is the same whoever saved it, and with whatever program."""

import copy
import re
import warnings
from pathlib import Path

import nbformat
from nbformat import NotebookNode, from_dict

from cesco_book.tools._sources import write_whole
from cesco_book.tools._tags import (
    FOLD_HEADINGS,
    FOLDED_BOXES,
    HEADING_COLLAPSED,
    HIDDEN_CODE,
    tags_of,
)

_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}
# What editors note of a notebook's last sitting. Any other metadata is the author's, and stays.
_NOTEBOOK_STATE = {"colab", "toc", "vscode", "widgets"}
_CELL_STATE = {
    *("collapsed", "scrolled", "jupyter", HEADING_COLLAPSED),
    *("deletable", "editable", "execution", "ExecuteTime", "slideshow", "trusted", "vscode"),
}


def read(path: Path) -> NotebookNode:
    content = path.read_bytes()
    if conflict := re.search(rb"^<<<<<<<", content, re.MULTILINE):
        line = 1 + content.count(b"\n", 0, conflict.start())
        raise ValueError(
            f"{path} has a merge conflict at line {line}: in a text editor, keep one side of it "
            "and delete git's marks"
        )
    try:
        with warnings.catch_warnings(action="ignore"):  # of repeated ids, which it goes on to mend
            notebook: NotebookNode = nbformat.reads(content.decode("utf-8-sig"), as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        cause = str(error.__cause__ or error).splitlines()[0]
        raise ValueError(f"{path} is not a notebook ({cause}): mend it in a text editor") from None
    return notebook


def write(path: Path, notebook: NotebookNode) -> bool:
    """Save the notebook in its committed form, and tell whether that changed the file."""
    content = committed_form(notebook)
    if path.exists() and path.read_bytes() == content:
        return False
    write_whole(path, content)
    return True


def committed_form(notebook: NotebookNode) -> bytes:
    """The file, with no outputs, empty cells or editor's state, folded as its tags say."""
    tidy: NotebookNode = nbformat.v4.upgrade(copy.deepcopy(notebook))  # gives cells their ids
    own = {key: value for key, value in tidy.metadata.items() if key not in _NOTEBOOK_STATE}
    own.pop("orig_nbformat_minor", None)
    tidy.metadata = from_dict(own | _METADATA)
    cells = map(tidied_cell, tidy.cells)
    tidy.cells = [cell for cell in cells if cell.source or cell.metadata]
    return f"{nbformat.writes(tidy)}\n".encode()


def tidied_cell(cell: NotebookNode) -> NotebookNode:
    tidy, tags = copy.deepcopy(cell), tags_of(cell)
    tidy.source = cell.source.rstrip().lstrip("\n")
    own = {key: value for key, value in cell.metadata.items() if key not in {*_CELL_STATE, "tags"}}
    if cell.cell_type == "code":
        tidy.outputs, tidy.execution_count = [], None
    elif tidy.source in FOLD_HEADINGS:
        tags.add("remove-cell")
        own[HEADING_COLLAPSED] = True
    if tags & set(FOLDED_BOXES) or (cell.cell_type == "code" and tags & HIDDEN_CODE):
        own["jupyter"] = {"source_hidden": True}
    if tags:
        own["tags"] = sorted(tags)
    tidy.metadata = from_dict(own)
    return tidy
