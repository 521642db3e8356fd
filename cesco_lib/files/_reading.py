"""`read_bodies`: tell a file's format by its content, and hand it to its reader."""

import os
import warnings
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path
from typing import TextIO

from cesco_lib.systems import Body

from . import _horizons, _json, _mpc, _table
from ._names import Selection
from ._text import Refusal, excerpt, open_text

_HEAD_LINES = 300  # more than any header of JPL or the MPC


def read_bodies(
    path: str | os.PathLike[str], names: str | int | Iterable[str | int] | None = None
) -> list[Body]:
    """Read bodies from a file of JPL or the Minor Planet Center, or from a table of elements.

    The format is told by the content: Horizons ELEMENTS or VECTORS, the Small-Body Database
    (JSON or CSV), MPCORB.DAT, CometEls.txt, or a table with the columns
    `name, epoch, a, e, i, node, omega, M` in au and degrees. The file may be gzipped, and may
    hold 500 MB unpacked.

    Returns one `Body` a row: heliocentric, on the ecliptic of J2000, in au and days, at a Julian
    day (TDB). `names` picks bodies, in the order given, by name, number or designation
    ("Ceres", 433, "67P", "2004 MN4").

    What cannot be read rightly raises ValueError, with the line, the cause and a remedy.
    """
    selection = Selection(names)
    notes: list[str] = []
    try:
        with open_text(Path(path).expanduser()) as text:
            bodies = selection.pick(list(_read(text, selection, notes)))
        if not bodies:
            raise Refusal("the table has a header and no rows. Add one row for each body.")
    except Refusal as refusal:
        place = "" if refusal.line is None else f", line {refusal.line}"
        raise ValueError(f"{os.fspath(path)}{place}: {refusal}") from None
    except UnicodeError:
        raise ValueError(
            f"{os.fspath(path)}: this is not text in UTF-8, UTF-16 or Windows-1252. "
            "Save it as CSV UTF-8, or download it again."
        ) from None
    for note in dict.fromkeys(notes):
        warnings.warn(f"{os.fspath(path)}: {note}", stacklevel=2)
    return bodies


def _read(text: TextIO, selection: Selection, notes: list[str]) -> Iterator[Body]:
    head = list(islice(text, _HEAD_LINES))
    lines = chain(head, text)
    start = next((line.strip() for line in head if line.strip()), "")
    if not start:
        raise Refusal("the file is empty. Download or save it again.")
    if start.startswith("{"):
        return _json.read("".join(head) + text.read(), selection, notes)
    if _horizons.has_table(head):
        return _horizons.read(lines, selection, notes)
    if layout := _mpc.find_layout(head):
        return _mpc.read(lines, head, layout, selection)
    header_line, delimiter = _table.find_header(head) or (0, "")
    # The page that Horizons prints about a body names elements too, each with an equals sign.
    if _horizons.is_reply(head) and (not header_line or "=" in head[header_line - 1]):
        raise _horizons.no_table(head)
    if header_line:
        return _table.read(lines, header_line, delimiter, selection, notes)
    raise Refusal(
        f"the format is not known; the file begins {excerpt(start)}. Give the plain text of a "
        "Horizons table, JSON or CSV of the Small-Body Database, MPCORB.DAT, CometEls.txt, or a "
        "table with the header name, epoch, a, e, i, node, omega, M.",
        1,
    )
