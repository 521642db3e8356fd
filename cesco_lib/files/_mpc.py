"""The Minor Planet Center's files of fixed columns: MPCORB.DAT and CometEls.txt."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from cesco_lib.systems import Body

from ._names import Selection
from ._numbers import parse_column, parse_day, parse_numbers
from ._orbits import Rows, heliocentric_states
from ._text import batches, out_of_columns

_ANGLES = "  ".join(rf"(?P<{angle}>[ \d.]{{WIDTH}})" for angle in ("omega", "node", "i"))
_DECIMAL = re.compile(r"\d\.\d")
_RECORD_DECIMALS = 4  # a line with this many is a record, even a damaged one: a whole one has more
_RULE = "-" * 20  # longer than any dash in the header's prose


@dataclass(frozen=True)
class Layout:
    """A record's columns. The blanks between them are matched too, so a shifted line fails."""

    title: str
    record: re.Pattern[str]
    name: slice
    packed_name: slice

    def name_in(self, line: str) -> str:
        return line[self.name].strip() or line[self.packed_name].strip()


_LAYOUTS = (
    Layout(
        "MPCORB.DAT",
        re.compile(
            r"[^,;\t]{19} (?P<epoch>[A-Z]\d\d\w\w) (?P<M>[ \d.]{9})  "
            + _ANGLES.replace("WIDTH", "9")
            + r"  (?P<e>[ \d.]{9}) [ \d.]{11} (?P<a>[ \d.]{11})(?!\S)"
        ),
        name=slice(166, 194),
        packed_name=slice(0, 7),
    ),
    Layout(
        "CometEls.txt",
        re.compile(
            r"[ \d]{4}[A-Z].{7}  (?P<tp>[ \d-]{3}\d [ \d]\d [ \d]\d\.[ \d]{4}) (?P<q>[ \d.]{9})  "
            r"(?P<e>[ \d.]{8})  " + _ANGLES.replace("WIDTH", "8") + r"  (?P<epoch>\d{8}| {8})(?!\S)"
        ),
        name=slice(102, 158),
        packed_name=slice(0, 12),
    ),
)


def find_layout(head: Sequence[str]) -> Layout | None:
    """The layout that some line of the file's beginning has."""
    return next((layout for layout in _LAYOUTS if any(map(layout.record.match, head))), None)


def read(
    lines: Iterable[str], head: Sequence[str], layout: Layout, selection: Selection
) -> Iterator[Body]:
    below_header = islice(enumerate(lines, start=1), _header_length(head), None)
    for batch in batches(_records(below_header, layout, selection)):
        numbers, names, records = zip(*batch, strict=True)
        columns = {}
        for field, cells in zip(layout.record.groupindex, zip(*records, strict=True), strict=True):
            if field in ("epoch", "tp"):
                columns[field] = parse_column(field, cells, numbers, parse_day)
            else:
                columns[field] = parse_numbers(field, cells, numbers)
        if "tp" in columns:
            # No epoch means an orbit fitted without perturbations, which holds near perihelion.
            columns["epoch"] = np.where(np.isnan(columns["epoch"]), columns["tp"], columns["epoch"])
        rows = Rows(names, numbers, columns)
        yield from rows.bodies(*heliocentric_states(rows))


def _header_length(head: Sequence[str]) -> int:
    """A header ends with a rule; without one, the first decimal number may be a damaged record."""
    decimals = [len(_DECIMAL.findall(line)) for line in head]
    first_record = next((i for i, count in enumerate(decimals) if count >= _RECORD_DECIMALS), 0)
    rules = [index for index in range(first_record) if head[index].startswith(_RULE)]
    return rules[-1] + 1 if rules else next((i for i, count in enumerate(decimals) if count), 0)


def _records(
    lines: Iterable[tuple[int, str]], layout: Layout, selection: Selection
) -> Iterator[tuple[int, str, tuple[str, ...]]]:
    for number, line in lines:
        if not selection.wants(name := layout.name_in(line)) or line.isspace():
            continue
        if not (record := layout.record.match(line)):
            raise out_of_columns(line, layout.title, number)
        yield number, name, record.groups()
