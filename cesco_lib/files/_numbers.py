"""From cells of text to columns of numbers."""

import math
import re
from collections.abc import Callable, Sequence
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from ._text import Refusal, excerpt

Column = NDArray[np.float64]

# Thousands are told from decimals only where there are two groups, or both marks.
_GROUPED = re.compile(
    r"(?P<whole>[+-]?[1-9]\d{0,2}(?P<mark>[.,'\s])\d{3}(?:(?P=mark)\d{3})*)"
    r"(?:(?!(?P=mark))[.,](?P<decimals>\d+))?"
)


def parse_number(text: str) -> float:
    """A finite number, with a decimal point or comma. The ValueError completes a sentence."""
    try:
        number = float(text)
    except ValueError:
        number = _typeset_number(text.strip().replace("−", "-").replace("–", "-"))
    if not math.isfinite(number) or "_" in text:
        raise ValueError("is not a number. Write a plain one, such as 2.77 or 4.7e-10")
    return number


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


def _typeset_number(text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        if match := _GROUPED.fullmatch(text):
            return float(f"{match['whole'].replace(match['mark'], '')}.{match['decimals'] or 0}")
        return math.nan
