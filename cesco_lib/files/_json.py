"""JSON: the replies of JPL's APIs, the MPC's catalogues, and lists of records, as tables."""

import json
import re
from collections.abc import Iterator, Sequence
from typing import Any

from cesco_lib._messages import Message, tr
from cesco_lib.systems import Body

from . import _horizons, _table
from ._headings import recognise
from ._names import Selection
from ._numbers import parse_column, parse_day
from ._text import REPLY_WIDTH, Notes, Refusal, excerpt

_START = re.compile(r"\s*(\{|\[\s*[\[\]{])")  # a table's title may be in square brackets


def is_json(head: Sequence[str]) -> bool:
    return bool(_START.match("".join(head)))


def read(text: str, selection: Selection, notes: Notes) -> Iterator[Body]:
    try:
        reply = json.loads(text, parse_float=str, parse_int=str)
    except json.JSONDecodeError as error:
        cause = tr("the JSON is cut off or damaged. Download it again.")
        raise Refusal(cause, line=error.lineno) from None
    except RecursionError:
        raise _no_orbit(tr("this JSON is nested too deeply to be JPL's.")) from None
    if isinstance(reply, dict) and isinstance(said := reply.get("error", reply.get("result")), str):
        return _horizons_result(said, selection, notes)
    try:
        header, rows = _records(reply) if isinstance(reply, list) else _small_bodies(reply)
        cells = [(None, ["" if value is None else str(value) for value in row]) for row in rows]
    except (KeyError, TypeError, AttributeError):
        raise _no_orbit(tr("this JSON lacks part of an orbit.")) from None
    return _table.read_cells(header, None, cells, selection, notes)


def _no_orbit(cause: Message) -> Refusal:
    remedy = tr("Ask JPL's Small-Body Database for one body by its number, with full-prec=true.")
    return Refusal(cause, remedy)


def _horizons_result(result: str, selection: Selection, notes: Notes) -> Iterator[Body]:
    lines = result.splitlines()
    if not _horizons.has_table(lines):
        raise Refusal(*_horizons.no_table(lines).args)
    try:
        yield from _horizons.read(lines, selection, notes)
    except Refusal as error:
        cause = tr('at line {line} of its "result", {cause}', line=error.line, cause=error)
        raise Refusal(cause) from None


def _small_bodies(reply: dict[str, Any]) -> tuple[list[str], list[list[Any]]]:
    """A reply of the Small-Body Database as the header and rows of a table."""
    if "fields" in reply:
        return list(map(str, reply["fields"])), reply.get("data", [])
    if "orbit" in reply:
        orbit = reply["orbit"]
        row = {element["name"]: element["value"] for element in orbit["elements"]}
        row |= {"epoch": orbit["epoch"], "equinox": orbit.get("equinox")}
        return _records([row | {"name": reply["object"]["fullname"]}])
    if "list" in reply:
        names = excerpt(", ".join(match["name"] for match in reply["list"]), REPLY_WIDTH)
        raise _no_orbit(tr("JPL found several bodies, {names}, and no orbit.", names=names))
    if "message" in reply:
        said = excerpt(reply["message"], REPLY_WIDTH)
        raise _no_orbit(tr("JPL sent an error and no orbit: {said}.", said=said))
    return _records([reply])


def _records(records: list[Any]) -> tuple[list[str], list[list[Any]]]:
    """Objects with a key for each column. A key may be absent from some."""
    records = [_from_mpc(record) if isinstance(record, dict) else {} for record in records]
    header = list(dict.fromkeys(key for record in records for key in record))
    if len(recognise(header)) < _table.FEWEST_HEADINGS:
        raise _no_orbit(tr("this JSON is not a reply of JPL with an orbit, nor a list of orbits."))
    return header, [[record.get(key) for key in header] for record in records]


def _from_mpc(record: dict[str, Any]) -> dict[str, Any]:
    """A record of the MPC with the name and the elements that its files of text give."""
    if "Principal_desig" in record and "Peri" in record:
        name = f"{record.get('Number') or ''} {record.get('Name') or record['Principal_desig']}"
        own = {key: record.get(key) for key in ("Epoch", "a", "M")}
    elif "Year_of_perihelion" in record:
        name, parts = record["Designation_and_name"], ("year", "month", "day")
        tp = " ".join(record[f"{part.title()}_of_perihelion"] for part in parts)
        epoch = " ".join(record.get(f"Epoch_{part}") or "" for part in parts).strip() or tp
        dates = parse_column(name, [tp, epoch], [None, None], parse_day)
        own = {"tp": dates[0], "Epoch": dates[1], "q": record["Perihelion_dist"]}
    else:
        return record
    return {"name": name} | own | {key: record.get(key) for key in ("e", "i", "Node", "Peri")}
