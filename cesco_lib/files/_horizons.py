"""JPL Horizons: the rows of its ELEMENTS and VECTORS tables."""

import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from cesco_lib._arrays import TO_ECLIPTIC
from cesco_lib._messages import joined, tr
from cesco_lib.systems import Body, sun_barycentric

from ._horizons_header import Header, ask_for, parse_header
from ._names import Selection
from ._numbers import Column, parse_numbers
from ._orbits import Rows, states
from ._text import REPLY_WIDTH, Notes, Refusal, batches, excerpt
from ._units import VECTOR

_Line = tuple[int, str]

_TABLE = re.compile(r"\s*(\$\$SOE|Target body name\s*:)")
_REPLY = re.compile(
    r"API SOURCE|JPL/HORIZONS|JPL/DASTCOM|Multiple major-bodies|No ephemeris for|No matches found"
)
_DATE_LINE = re.compile(r"(\S+)\s*=\s*(?:A\.D\.|B\.C\.)")
_LABELLED = re.compile(r"(\w+)\s*=\s*(\S+)")
_WHOLE_NUMBER = re.compile(r"E[+-]\d\d,?$")
_ELEMENTS = {"QR": "q", "EC": "e", "IN": "i", "OM": "node", "W": "omega", "TA": "true_anomaly"}
_REASON_LINES, _REASON_WIDTH = 2, 240  # why there is no table may take two long lines to say


def has_table(head: Sequence[str]) -> bool:
    return any(map(_TABLE.match, head))


def is_reply(head: Sequence[str]) -> bool:
    return any(map(_REPLY.search, head))


def no_table(reply: Sequence[str]) -> Refusal:
    """The refusal for a reply without a table, quoting its end, where Horizons says why."""
    said = [
        (number, line)
        for number, line in enumerate(reply, start=1)
        if line.strip("* \t\r\n") and not line.startswith("API ")
    ][-_REASON_LINES:]
    reason = excerpt(" ".join(line for _, line in said), _REASON_WIDTH)
    cause = tr("Horizons sent an error or a notice, and no table: {reason}.", reason=reason)
    remedy = tr("Ask for one body, with EPHEM_TYPE='VECTORS', and save the whole reply.")
    return Refusal(cause, remedy, line=said[0][0] if said else None)


def read(text: Iterable[str], selection: Selection, notes: Notes) -> Iterator[Body]:
    """Read every table: a file may hold several replies, one after another."""
    lines = ((number, line.strip()) for number, line in enumerate(text, start=1) if line.strip())
    above: list[_Line] = []
    tables = 0
    for number, line in lines:
        if line != "$$SOE":
            above.append((number, line))
            continue
        header = parse_header(above, number)
        above, tables = [], tables + 1
        for batch in batches(_rows(lines, header, number, notes)):
            if selection.wants(header.name):
                yield from _bodies(batch, header)
    # A footer is welcome, but not the start of a reply that has no table.
    for number, line in above:
        if _TABLE.match(line) or _REPLY.search(line) or not tables:
            last = excerpt(above[-1][1], REPLY_WIDTH)
            cause = tr("this Horizons reply has no table ($$SOE); it ends in {last}.", last=last)
            remedy = tr("Ask for one body, with EPHEM_TYPE='VECTORS', and save the whole reply.")
            raise Refusal(cause, remedy, line=number)


def _rows(
    lines: Iterator[_Line], header: Header, start: int, notes: Notes
) -> Iterator[tuple[int, dict[str, str]]]:
    """The rows up to $$EOE, each with the number of its first line."""
    row: list[str] = []
    for number, line in lines:
        if line == "$$EOE" or header.is_csv or _DATE_LINE.match(line):
            if row:
                yield start, _cells(row, header, start)
            elif line == "$$EOE":
                raise Refusal(tr("the table has no rows. Ask for other dates."), line=number)
            if line == "$$EOE":
                return
            row, start = [], number
        row.append(line)
    if not row or not _WHOLE_NUMBER.search(row[-1]):
        raise _broken_row(start)
    yield start, _cells(row, header, start)
    notes["cut"] = joined(
        tr("the table is cut off (no $$EOE) after the row at line {line}.", line=start),
        tr("Every row up to there was read; download it again if you need the rest."),
    )


def _cells(row: list[str], header: Header, line: int) -> dict[str, str]:
    labels = header.labels
    if header.is_csv:
        values = row[0].removesuffix(",").split(",")
    elif date := _DATE_LINE.match(row[0]):
        rest = " ".join(row[1:])
        pairs = _LABELLED.findall(rest)
        if pairs and tuple(label.upper() for label, _ in pairs) != labels[1:]:
            raise _broken_row(line)
        values = [date[1], *([value for _, value in pairs] or rest.split())]
    else:
        raise _broken_row(line)
    if len(values) != len(labels):
        raise _broken_row(line)
    return dict(zip(labels, values, strict=True))


def _broken_row(line: int) -> Refusal:
    cause = tr("this row of the table is cut off or damaged.")
    remedy = tr("Download the table again (for vectors, with VEC_TABLE='2'), or remove the row.")
    return Refusal(cause, remedy, line=line)


def _bodies(batch: list[tuple[int, dict[str, str]]], header: Header) -> list[Body]:
    lines = [line for line, _ in batch]

    def column(label: str) -> Column:
        return parse_numbers(label, [cells[label] for _, cells in batch], lines)

    rows = Rows([header.name] * len(batch), lines, {"epoch": column(header.labels[0])})
    rows.require("epoch")
    if header.gm is None:
        state = np.stack([column(label.upper()) for label in VECTOR], axis=-1) * header.length_unit
        r, v = state[:, :3], state[:, 3:] / header.time_unit
    else:
        rows.columns |= {field: column(label) for label, field in _ELEMENTS.items()}
        rows.columns["q"] *= header.length_unit
        r, v = states(rows, np.full(len(batch), header.gm))
    if header.is_equatorial:
        r, v = r @ TO_ECLIPTIC, v @ TO_ECLIPTIC
    if header.is_barycentric:
        try:
            sun_r, sun_v = sun_barycentric(rows["epoch"])
        except ValueError:
            cause = tr("the Sun's place from the barycentre is not known on dates so remote.")
            raise Refusal(cause, ask_for("CENTER='500@10'"), line=lines[0]) from None
        r, v = r - sun_r, v - sun_v
    return rows.bodies(r, v)
