"""A notebook's cells, read without trusting them."""

import base64
import json
import re
from typing import Any

from cesco_book._names import composed

from ._limits import ID_LENGTH, NOTEBOOK_BYTES

Cell = dict[str, Any]
CODE_STUB = "TU CÓDIGO AQUÍ | YOUR CODE HERE"
TEXT_STUB = "TU RESPUESTA AQUÍ | YOUR ANSWER HERE"
PICTURE_TYPES = ("image/png", "image/jpeg", "image/gif", "image/webp")
_IDENTIFIER = re.compile(r"""^STUDENT_ID *= *["']?([^"'#\n]*)""", re.MULTILINE)
_IMG_TAG = re.compile(r"""<img\b[^<>]*?\bsrc=["']((?:data|attachment):[^"'<>]+)["'][^<>]*>""")
_ATTACHED = re.compile(r"(?<=\]\()<?attachment:([^\n]+?\.\w+|[^\s()<>]+)>?(?=[ )])")


class UnreadableError(ValueError):
    """The file is no notebook; the message is the status word for grades.csv."""


def read_cells(content: bytes) -> list[Cell]:
    """The cells of a notebook: type, id, metadata, text, and the pictures that each showed."""
    if len(content) > NOTEBOOK_BYTES:
        raise UnreadableError("too-large")
    if not content.strip():
        raise UnreadableError("empty")
    try:
        cells = [_clean(cell) for cell in json.loads(content)["cells"]]
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise UnreadableError("unreadable") from None
    if not cells:
        raise UnreadableError("empty")
    return cells


def _clean(cell: Cell) -> Cell:
    metadata = cell.get("metadata")
    metadata = metadata if isinstance(metadata, dict) else {}
    text = composed("".join(cell.get("source") or "")).replace("\r\n", "\n")
    kind = cell["cell_type"] if cell["cell_type"] in ("code", "markdown") else "raw"
    return {
        "cell_type": kind,
        "id": str(cell.get("id") or metadata.get("id", "")),  # Colab has it in the metadata
        "metadata": metadata,
        "source": text if kind == "code" else _with_pictures(text, cell.get("attachments")),
        "pictures": pictures(cell),
    }


def _with_pictures(text: str, attachments: object) -> str:
    """The text with each pasted picture inside it, so that the text is all there is to keep."""
    bundles = attachments if isinstance(attachments, dict) else {}
    pasted = {name: uri for name, bundle in bundles.items() if (uri := _picture(bundle))}
    text = _IMG_TAG.sub(r"![](\1)", text)
    text = _ATTACHED.sub(lambda found: pasted.get(found[1].replace("%20", " "), found[0]), text)
    return "\n\n".join([text, *(f"![]({uri})" for uri in pasted.values() if uri not in text)])


def pictures(cell: Cell) -> list[str]:
    """The pictures among a cell's outputs, as data: addresses."""
    outputs = cell.get("outputs")
    bundles = (
        [o.get("data") for o in outputs if isinstance(o, dict)] if type(outputs) is list else []
    )
    return [uri for bundle in bundles if (uri := _picture(bundle))]


def _picture(bundle: object) -> str:
    if not isinstance(bundle, dict):
        return ""
    for kind in (*PICTURE_TYPES, "image/svg+xml"):  # in an <img>, an SVG runs no script
        content = bundle.get(kind)
        text = "".join(map(str, content)) if isinstance(content, (str, list)) else ""
        if text.lstrip().startswith("<"):
            text = base64.b64encode(composed(text).encode()).decode()
        if re.fullmatch(r"[A-Za-z0-9+/=]+", text := "".join(text.split())):
            return f"data:{kind};base64,{text}"
    return ""


def role(cell: Cell) -> dict[str, Any]:
    """The cell's nbgrader metadata, empty for an ordinary cell."""
    marks = cell["metadata"].get("nbgrader")
    return marks if isinstance(marks, dict) else {}


def remarks(cell: Cell) -> dict[str, Any]:
    """What the grader has noted on a rebuilt cell (see docs/course-folder.md)."""
    noted: dict[str, Any] = cell["metadata"].setdefault("cesco", {})
    return noted


def grade_id(cell: Cell) -> str:
    return str(role(cell).get("grade_id", ""))


def is_answer(cell: Cell) -> bool:
    return bool(role(cell).get("solution"))


def is_written(cell: Cell) -> bool:
    """Whether a person marks it."""
    return (is_answer(cell) and bool(role(cell).get("grade"))) or bool(role(cell).get("task"))


def is_test(cell: Cell) -> bool:
    return bool(role(cell).get("grade")) and not is_written(cell)


def error_of(cell: Cell) -> dict[str, Any] | None:
    return next((o for o in cell.get("outputs", []) if o["output_type"] == "error"), None)


def typed_identifier(cells: list[Cell]) -> str:
    """What the notebook last assigns to ``STUDENT_ID``."""
    found = _IDENTIFIER.findall("\n".join(c["source"] for c in cells if c["cell_type"] == "code"))
    return found[-1].strip()[:ID_LENGTH] if found else ""
