"""The JSON replies of JPL's APIs: Horizons, the Small-Body Database and its queries."""

import json
from collections.abc import Iterator
from typing import Any

from cesco_lib.systems import Body

from . import _horizons, _table
from ._names import Selection
from ._text import REPLY_WIDTH, Refusal, excerpt

_ASK = "Ask JPL's Small-Body Database for one body by number or designation, with full-prec=true."
_ROUNDED_LENGTH = 5  # characters: an angle such as "10.59" is not in full precision


def read(text: str, selection: Selection, notes: list[str]) -> Iterator[Body]:
    try:
        reply = json.loads(text, parse_float=str, parse_int=str)
    except json.JSONDecodeError as error:
        cause = f"the JSON is cut off or damaged ({error.msg}). Download it again."
        raise Refusal(cause, error.lineno) from None
    except RecursionError:
        raise Refusal(f"this JSON is nested too deeply to be JPL's. {_ASK}") from None
    if "error" in reply:
        raise _error_reply(str(reply["error"]))
    if isinstance(reply.get("result"), str):
        yield from _horizons_result(reply["result"], selection, notes)
        return
    header, rows = _small_bodies(reply, notes)
    yield from _table.read_cells(header, None, ((None, row) for row in rows), selection, notes)


def _error_reply(text: str) -> Refusal:
    return Refusal(str(_horizons.no_table(text.splitlines())))


def _horizons_result(result: str, selection: Selection, notes: list[str]) -> Iterator[Body]:
    lines = result.splitlines()
    if not _horizons.has_table(lines):
        raise _error_reply(result)
    try:
        yield from _horizons.read(lines, selection, notes)
    except Refusal as refusal:
        raise Refusal(f'at line {refusal.line} of its "result", {refusal}') from None


def _small_bodies(reply: dict[str, Any], notes: list[str]) -> tuple[list[str], list[list[str]]]:
    """The reply as the header and rows of a table."""
    try:
        if "fields" in reply:
            return _cells(reply["fields"]), [_cells(row) for row in reply.get("data", [])]
        if "orbit" in reply:
            orbit = reply["orbit"]
            row = {element["name"]: element["value"] for element in orbit["elements"]}
            row |= {"epoch": orbit["epoch"], "equinox": orbit.get("equinox")}
            row["name"] = reply["object"]["fullname"]
            if all(len(row[angle]) <= _ROUNDED_LENGTH for angle in ("i", "om", "w")):
                notes.append(f"JPL rounded these elements to a few digits. {_ASK}")
            return list(row), [_cells(list(row.values()))]
        if "list" in reply:
            names = excerpt(", ".join(match["name"] for match in reply["list"]), REPLY_WIDTH)
            raise Refusal(f"JPL found several bodies, {names}, and no orbit. {_ASK}")
    except (KeyError, TypeError, AttributeError) as error:
        raise Refusal(f"the reply lacks part of an orbit ({error}). {_ASK}") from None
    if "message" in reply:
        said = excerpt(reply["message"], REPLY_WIDTH)
        raise Refusal(f"JPL sent an error and no orbit: {said}. {_ASK}")
    raise Refusal(f"this JSON is not a reply of JPL with an orbit. {_ASK}")


def _cells(values: list[Any]) -> list[str]:
    return ["" if value is None else str(value) for value in values]
