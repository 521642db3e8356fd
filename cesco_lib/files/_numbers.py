"""From cells of text to columns of numbers."""

import math
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from cesco_lib._dates import parse_date, parse_packed
from cesco_lib._messages import tr
from cesco_lib._spelling import parse_number

from ._text import Lines, Refusal, excerpt

Column = NDArray[np.float64]

_YEAR_MONTH_DAY = re.compile(r"(-?\d+?) *(\d\d| \d) *((?:\d\d| \d)(?:\.\d+)?)")


def parse_numbers(label: str, cells: Sequence[str], lines: Lines, unit: str = "") -> Column:
    """A column of numbers, which may end in `unit`; a blank cell gives NaN."""
    with suppress(ValueError):  # the usual column, all plain, needs no look at each cell
        column = np.array(cells, dtype=np.float64)
        if np.isfinite(column).all() and "_" not in "".join(cells):
            return column
    return parse_column(label, cells, lines, lambda x: parse_number(x.strip().removesuffix(unit)))


def parse_column(
    label: str, cells: Sequence[str], lines: Lines, parse: Callable[[str], float]
) -> Column:
    """Parse every cell; a blank one gives NaN."""
    with suppress(ValueError):  # the usual column has no blank cell and no bad one
        return np.fromiter(map(parse, cells), dtype=np.float64)
    values = []
    for cell, line in zip(cells, lines, strict=True):
        try:
            values.append(parse(cell) if cell.strip() else math.nan)
        except ValueError as error:
            cause = tr("{label} = {cell} {error}.", label=label, cell=excerpt(cell), error=error)
            raise Refusal(cause, line=line) from None
    return np.array(values, dtype=np.float64)


@lru_cache(maxsize=1024)  # a catalogue repeats a few epochs
def parse_day(text: str) -> float:
    """A catalogue's year, month and day. Comets go back to years of three digits, and below 0."""
    if not (date := _YEAR_MONTH_DAY.fullmatch(text.strip())):
        return parse_packed(text)
    year = int(date[1])
    return parse_date(f"{'-' * (year < 0)}{abs(year):04} {date[2]} {date[3]}")
