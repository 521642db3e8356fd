"""`read_bodies`: tell a file's format by its content, and hand it to its reader."""

import os
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path
from typing import TextIO

from cesco_lib._messages import tr, warn
from cesco_lib.systems import Body

from . import _horizons, _jpl_tables, _json, _mpc, _table
from ._diagnosis import true_cause, unknown_format
from ._names import Selection
from ._text import Notes, Refusal, open_text

_HEAD_LINES = 300  # more than any header of JPL or the MPC


def read_bodies(
    path: str | os.PathLike[str], names: str | int | Iterable[str | int] | None = None
) -> list[Body]:
    """Read bodies from a file of JPL or the Minor Planet Center, or from a table of elements.

    The format is told by the content: Horizons, the Small-Body Database, JPL's ELEMENTS tables,
    the MPC's catalogues, or a table in au, days and degrees with the columns `name, epoch` and
    `a, e, i, node, omega, M`, or `a, e, i, node, varpi, L`, or `x, y, z, vx, vy, vz`. The file may
    be gzipped, and may hold 500 MB unpacked.

    Returns one `Body` a row: heliocentric, on the ecliptic of J2000, in au and days, at a Julian
    day (TDB). `names` picks bodies, in the order given, by name, number or designation
    ("Ceres", 433, "67P", "2004 MN4").

    What cannot be read rightly raises ValueError, with the line, the cause and a remedy. What
    is in doubt is read with a warning.
    """
    selection = Selection(names)
    notes: Notes = {}
    place = os.fspath(path)
    try:
        with open_text(Path(path).expanduser()) as text:
            head = list(islice(text, _HEAD_LINES))
            try:
                bodies = list(_read(head, text, selection, notes))
            except Refusal as refusal:
                raise true_cause(head) or refusal from None
        if not (bodies := selection.pick(bodies)):
            raise Refusal(tr("the table has a header and no rows. Add one row for each body."))
    except Refusal as refusal:
        if refusal.line is not None:
            place = tr("{file}, line {line}", file=place, line=refusal.line)
        raise ValueError(tr("{place}: {cause}", place=place, cause=refusal)) from None
    except UnicodeError:
        cause = tr("this is not text in UTF-8, UTF-16 or Windows-1252. Save it as CSV UTF-8.")
        raise ValueError(tr("{place}: {cause}", place=place, cause=cause)) from None
    for note in notes.values():
        warn(tr("{place}: {cause}", place=place, cause=note))
    return bodies


def _read(head: list[str], rest: TextIO, selection: Selection, notes: Notes) -> Iterator[Body]:
    lines = chain(head, rest)
    start = next((line.strip() for line in head if line.strip()), "")
    if not start:
        raise Refusal(tr("the file is empty. Download or save it again."))
    if _json.is_json(head):
        return _json.read("".join(head) + rest.read(), selection, notes)
    if _horizons.has_table(head):
        return _horizons.read(lines, selection, notes)
    if layout := _mpc.find_layout(head):
        return _mpc.read(lines, head, layout, selection)
    if (index := _jpl_tables.find_header(head)) is not None:
        return _jpl_tables.read(lines, index, selection, notes)
    header_line, delimiter = _table.find_header(head) or (0, "")
    # The page that Horizons prints about a body names elements too, each with an equals sign.
    if _horizons.is_reply(head) and (not header_line or "=" in head[header_line - 1]):
        raise _horizons.no_table(head)
    if header_line:
        return _table.read(lines, header_line, delimiter, selection, notes)
    raise unknown_format(head, start)
