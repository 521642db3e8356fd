"""From cells of text to columns of numbers."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from cesco_lib._spelling import parse_number

from ._text import Refusal, excerpt

Column = NDArray[np.float64]


def parse_numbers(
    label: str, cells: Sequence[str], lines: Sequence[int | None], unit: str = ""
) -> Column:
    """A column of numbers, which may end in `unit`; a blank cell gives NaN."""
    with suppress(ValueError):  # the usual column, all plain, needs no look at each cell
        column = np.array(cells, dtype=np.float64)
        if np.isfinite(column).all() and "_" not in "".join(cells):
            return column
    return parse_column(
        label, cells, lines, lambda cell: parse_number(cell.strip().removesuffix(unit))
    )


def parse_column(
    label: str,
    cells: Sequence[str],
    lines: Sequence[int | None],
    parse: Callable[[str], float],
) -> Column:
    """Parse every cell; a blank one gives NaN."""
    values = []
    for cell, line in zip(cells, lines, strict=True):
        try:
            values.append(parse(cell) if cell.strip() else math.nan)
        except ValueError as error:
            raise Refusal(f"{label} = {excerpt(cell)} {error}.", line) from None
    return np.array(values, dtype=np.float64)
