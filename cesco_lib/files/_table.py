"""Tables of elements: typed by hand, sent by the Small-Body Database, or saved from a run."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

import numpy as np

from cesco_lib._dates import parse_date, parse_mjd
from cesco_lib._spelling import fold, parse_number
from cesco_lib.systems import Body

from ._headings import Heading, interpret, recognise
from ._names import Selection
from ._numbers import Column, parse_column, parse_numbers
from ._orbits import Rows, heliocentric_bodies
from ._saving import unguard
from ._text import Refusal, batches, excerpt

_Row = tuple[int | None, list[str]]
_Fields = dict[str, list[Heading]]

_DELIMITERS = (",", ";", "\t", "|", " ")
_FEWEST_HEADINGS = 4  # half of the eight that are needed, so that a missing one can be named
_LONGEST_HEADER = 10_000  # characters searched for headings; a line of a stray file may be huge
_ROW_NUMBERS = 6  # above the header, a line with as many numbers as an orbit has elements is a row
_COMMENT_NUMBERS = 3  # below it, a line with this many is a row even if its name starts with #
_LIKELY_MASS = 0.01  # solar masses, or ten Jupiters; a larger number is some other element
_FARTHEST_PERIHELION = 1e5  # au, the edge of the Oort cloud; in km it would be inside the Sun
_FRACTIONAL_ANGLES = 3  # fewer do not suggest radians, in which hardly any angle is whole
# A saved run has every digit, so these allow only for a spreadsheet's rounding.
_SAVED_AGREEMENT, _SAVED_MASS_ERROR = 1e-6, 1e-10
# Columns that, if present, must say what is taken for granted.
_ASSUMED = {
    "equinox": re.compile(r"j?2000([.,]0)?"),
    "frame": re.compile(r"eclip(tic|tica|j2000)( (of |de )?j2000(\.0)?)?"),
    "centre": re.compile(r"sun|sol|heliocentric[oa]?|sun \(10\)|(500)?@?10"),
}
_OTHER_CONVENTION = re.compile(r"\b(bar[iy]c|geoc|e[qc]uator|ecuador|b1950|radian)\w*")
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
_MAYBE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}[.,]\d{3}")


def find_header(head: Sequence[str]) -> tuple[int, str] | None:
    """The number and the delimiter of the line with most known headings; a title may have some."""
    best, found = _FEWEST_HEADINGS - 1, None
    for number, line in enumerate(head, start=1):
        for delimiter in _DELIMITERS:
            if line.startswith("{") or (delimiter == " " and any(mark in line for mark in ",;|")):
                continue
            _, cells = next(_split([line[:_LONGEST_HEADER].rstrip()], delimiter, number))
            count = len({heading.field for heading in recognise(cells)})
            if count > best:
                best, found = count, (number, delimiter)
    return found


def read(
    lines: Iterator[str], header_line: int, delimiter: str, selection: Selection, notes: list[str]
) -> Iterator[Body]:
    for number, title in enumerate(islice(lines, header_line - 1), start=1):
        if sum(bool(_NUMBER.fullmatch(word)) for word in _words(title, delimiter)) >= _ROW_NUMBERS:
            raise Refusal("a row of numbers stands above the header. Move it below.", number)
        if word := _OTHER_CONVENTION.search(fold(title)):
            notes.append(
                f"line {number} says {word[0]!r}, but the table was read as heliocentric, "
                "on the ecliptic of J2000, and in degrees unless a heading says (rad)."
            )
    rows = _split(lines, delimiter, header_line)
    _, header = next(rows)
    yield from read_cells(header, header_line, rows, selection, notes)


def read_cells(
    header: list[str],
    header_line: int | None,
    rows: Iterable[_Row],
    selection: Selection,
    notes: list[str],
) -> Iterator[Body]:
    fields = interpret(header, header_line)
    is_saved = "central_mass" in fields
    for batch in batches(_named_rows(header, rows, fields, selection)):
        lines, names, cells = zip(*batch, strict=True)
        text = {
            field: [row[heading.index] for row in cells] for field, (heading, *_) in fields.items()
        }
        del text["name"]
        for field in _ASSUMED.keys() & text.keys():
            _check_assumed(field, text.pop(field), lines)
        _check_decimal_marks(text, lines)
        columns = {
            field: _column(fields[field][0], column, lines, is_saved)
            for field, column in text.items()
        }
        table = Rows(names, lines, columns)
        yield from _saved_bodies(table) if is_saved else _typed_bodies(table, notes)


def _words(line: str, delimiter: str) -> list[str]:
    return [word.strip(' "\r\n') for word in line.split(delimiter)]


def _split(lines: Iterable[str], delimiter: str, first_line: int) -> Iterator[_Row]:
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip() for line in lines)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    number = first_line
    try:
        for cells in reader:
            yield number, cells
            number = first_line + reader.line_num
    except csv.Error as error:
        raise Refusal(f"the row is unreadable ({error}). Check its quotes.", number) from None


def _named_rows(
    header: list[str], rows: Iterable[_Row], fields: _Fields, selection: Selection
) -> Iterator[tuple[int | None, str, list[str]]]:
    width = max(index for index, cell in enumerate(header, start=1) if cell.strip())
    name_columns = [heading.index for heading in fields["name"]]
    ends_in_mass = "mass" in fields and fields["mass"][0].index == width - 1
    for line, cells in rows:
        if cells == header or _is_filler(cells):
            continue
        if ends_in_mass and len(cells) == width - 1 and not _could_be_mass(cells[-1]):
            cells = [*cells, ""]
        if len(cells) < width or "".join(cells[width:]).strip():
            raise Refusal(
                f"the header has {width} columns and this row has {len(cells)}: "
                f"{excerpt(' | '.join(cells))}. Give every cell, even a blank one; put in quotes "
                "a cell that holds the separator (a decimal comma, say); start a note with #.",
                line,
            )
        name = next((cells[index] for index in name_columns if cells[index].strip()), "")
        if not name:
            raise Refusal("the name is blank. Give the body a name.", line)
        name = unguard(name) if "central_mass" in fields else " ".join(name.split())
        if selection.wants(name):
            yield line, name, cells


def _is_filler(cells: list[str]) -> bool:
    """An empty row, a rule, or a comment. A row with a body's numbers is never a comment."""
    text = "".join(cells).strip()
    if text.startswith("#"):
        return sum(bool(_NUMBER.fullmatch(cell.strip())) for cell in cells) < _COMMENT_NUMBERS
    return not text.strip("-=:` \x1a")


def _could_be_mass(cell: str) -> bool:
    """If so, a short row may lack a cell in the middle, rather than the mass at its end."""
    try:
        return 0 <= parse_number(cell) < _LIKELY_MASS
    except ValueError:
        return not cell.strip()


def _check_assumed(field: str, cells: list[str], lines: Sequence[int | None]) -> None:
    for cell, line in zip(cells, lines, strict=True):
        if cell.strip() and not _ASSUMED[field].fullmatch(fold(cell.strip())):
            raise Refusal(
                f"the {field} is {excerpt(cell)}. Give elements about the Sun, on the ecliptic "
                "and equinox of J2000, or read a table of Horizons, which can be converted.",
                line,
            )


def _check_decimal_marks(text: dict[str, list[str]], lines: Sequence[int | None]) -> None:
    """Among decimal commas 1.234 may be a thousand and more, and so may 1,234 among points."""
    eccentricities = "".join(text["e"])
    for field in ("a", "q", "epoch"):
        for cell, line in zip(text.get(field, ()), lines, strict=False):
            other_mark = "." if "," in cell else ","
            if _MAYBE_THOUSANDS.fullmatch(cell.strip()) and other_mark in eccentricities:
                raise Refusal(
                    f"{field} = {excerpt(cell)} is ambiguous in a table with another decimal "
                    "mark. Use one mark throughout, and none for thousands.",
                    line,
                )


def _column(
    heading: Heading, cells: list[str], lines: Sequence[int | None], is_saved: bool
) -> Column:
    if heading.field in ("epoch", "tp"):
        parse = parse_mjd if heading.is_mjd else _any_time if is_saved else parse_date
        return parse_column(heading.text, cells, lines, parse)
    unit = "" if heading.scale != 1 else "au" if heading.field in ("a", "q") else "°"
    return parse_numbers(heading.text, cells, lines, unit) * heading.scale


def _any_time(cell: str) -> float:
    """A run may start at time 0, which in a typed table would be a slip."""
    try:
        return parse_number(cell)
    except ValueError:
        return parse_date(cell)


def _saved_bodies(rows: Rows) -> list[Body]:
    rows.refuse(
        ~(abs(rows["central_mass"] - 1) < _SAVED_MASS_ERROR),
        "central_mass = {central_mass}: the run was not about the Sun in au and days, so these "
        "are not heliocentric elements. Read the columns with the csv module instead.",
    )
    return heliocentric_bodies(rows, tolerance=_SAVED_AGREEMENT)


def _typed_bodies(rows: Rows, notes: list[str]) -> list[Body]:
    rows.refuse(
        rows["mass"] > 1, "mass = {mass} is more than the Sun's. Give solar masses, not kg."
    )
    rows.refuse(
        np.fmin(rows["q"], abs(rows["a"] * (1 - rows["e"]))) > _FARTHEST_PERIHELION,
        "the perihelion is beyond 100,000 au. Give a and q in au, not km.",
    )
    angles = np.array([rows[field] for field in ("i", "node", "omega", "M")])
    if not (abs(angles) > 2 * np.pi).any() and (angles % 1 > 0).sum() >= _FRACTIONAL_ANGLES:
        notes.append(
            "every angle is under 2π, but they were read as degrees. "
            "If they are radians, say so in the headings: i (rad)."
        )
    return heliocentric_bodies(rows)
