"""JPL's tables of fixed width, ELEMENTS.NUMBR, .UNNUM and .COMET, as rows of cells."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, pairwise

from cesco_lib.systems import Body

from . import _table
from ._names import Selection
from ._numbers import parse_column, parse_day
from ._text import Notes, out_of_columns

_HEADER = re.compile(r"\s*(Num +Name|Designation) +Epoch +([aq]) +e +i +w +Node +(M|Tp) .*Ref\s*")
# The last has many decimals, which tells it from the magnitude that follows.
_NUMBERS = re.compile(r" +(-?\d+)" + r" +(-?\d*\.\d+)" * 5 + r" +(-?\d*\.\d{4,}) +\S")


def find_header(head: Sequence[str]) -> int | None:
    """The index of the header, which has a rule below it."""
    pairs = enumerate(pairwise(head))
    return next((i for i, (line, rule) in pairs if _HEADER.fullmatch(line) and "---" in rule), None)


def read(lines: Iterable[str], start: int, selection: Selection, notes: Notes) -> Iterator[Body]:
    numbered = islice(enumerate(lines, start=1), start, None)
    (_, header), (_, rule) = islice(numbered, 2)
    name_width = len(rule[: header.index("Epoch") + 1].rpartition(" ")[0])
    size, *angles = header.partition("Epoch")[2].split()[:6]

    def rows() -> Iterator[_table.Row]:
        for number, line in numbered:
            name = " ".join(line[:name_width].split())
            if line.isspace() or line in (header, rule) or not selection.wants(name):
                continue
            if not (numbers := _NUMBERS.match(line, name_width)):
                raise out_of_columns(line, "ELEMENTS", number)
            *cells, phase = numbers.groups()
            if angles[-1] == "Tp":
                phase = str(parse_column("Tp", [phase], [number], parse_day)[0])
            yield number, [name, *cells, phase]

    headings = ["name", "epoch_mjd", size, *angles]
    return _table.read_cells(headings, start + 1, rows(), selection, notes)
