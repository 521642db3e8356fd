"""Tables of elements or vectors: typed by hand, written by a program, or saved from a run."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice

import numpy as np

from cesco_lib._dates import parse_date, parse_mjd
from cesco_lib._messages import joined, tr
from cesco_lib._spelling import parse_number
from cesco_lib.systems import Body

from . import _doubts
from ._headings import Fields, Heading, interpret, recognise
from ._names import Selection
from ._numbers import Column, parse_column, parse_numbers
from ._orbits import AGREEMENT, PLANE, Rows, from_longitudes, from_plane, heliocentric_states
from ._saving import unguard
from ._text import Lines, Notes, Refusal, batches, excerpt
from ._units import ANGLES, SUFFIXES, UNITS, VECTOR, unit_in

Row = tuple[int | None, list[str]]

_DELIMITERS = (",", ";", "\t", "|", " ")
FEWEST_HEADINGS = 4  # half of the eight that are needed, so that a missing one can be named
_LONGEST_HEADER = 10_000  # characters searched for headings; a line of a stray file may be huge
_ROW_NUMBERS = 6  # above the header, a line with as many numbers as an orbit has elements is a row
_COMMENT_NUMBERS = 3  # below it, a line with this many is a row even if its name starts with #
# A saved run has every digit, so these allow only for a spreadsheet's rounding.
_SAVED_AGREEMENT, _SAVED_MASS_ERROR = 1e-6, 1e-10
_NUMBER = re.compile(r"[-+]?\d+(?:[.,]\d+)?(?:[eE][-+]?\d+)?")
_MAYBE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}[.,]\d{3}")
_GROUPING = re.compile(r"\d([.,])\d{3}\1\d")  # a mark that surely parts thousands
_ECSV_UNIT = re.compile(r"- \{?name: ([^,}\r\n]+)(?:(?!name:).)*?unit: ([^,}\r\n]+)", re.DOTALL)


def find_header(head: Sequence[str]) -> tuple[int, str] | None:
    """The number and the delimiter of the line with most known headings; a title may have some."""
    best, found = FEWEST_HEADINGS - 1, None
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
    lines: Iterator[str], header_line: int, delimiter: str, selection: Selection, notes: Notes
) -> Iterator[Body]:
    titles = list(islice(lines, header_line - 1))
    for number, title in enumerate(titles, start=1):
        if _count_numbers(title.split(delimiter)) >= _ROW_NUMBERS:
            cause = tr("a row of numbers stands above the header. Move it below.")
            raise Refusal(cause, line=number)
        _doubts.check_note(title, tr("line {line}", line=number), notes)
    if delimiter == " ":  # "a (au)" is one heading
        lines = chain([re.sub(r" +(?=[(\[])", "", next(lines))], lines)
    rows = _split(lines, delimiter, header_line)
    _, header = next(rows)
    in_ecsv = {name.strip("'"): unit for name, unit in _ECSV_UNIT.findall("".join(titles))}
    units = [in_ecsv.get(cell, "") for cell in header]
    for line, cells in rows:
        if _are_units(cells, header):
            units = cells
        elif not _is_filler(cells, line, notes):
            rows = chain([(line, cells)], rows)
            break
    return read_cells(header, header_line, rows, selection, notes, units)


def read_cells(
    header: list[str],
    header_line: int | None,
    rows: Iterable[Row],
    selection: Selection,
    notes: Notes,
    units: Sequence[str] = (),
) -> Iterator[Body]:
    fields = interpret(header, units, header_line)
    is_saved = "central_mass" in fields
    known = {heading.index for headings in fields.values() for heading in headings}
    for batch in batches(_named_rows(header, rows, fields, selection, notes)):
        lines, names, cells = zip(*batch, strict=True)
        every_column = list(zip(*cells, strict=False))
        for index, (label, column) in enumerate(zip(header, every_column, strict=False)):
            if index not in known:
                _doubts.check_unread(label, column, notes)
        text = {field: every_column[heading.index] for field, (heading, *_) in fields.items()}
        for field in _doubts.ASSUMED.keys() & text.keys():
            _doubts.check_assumed(field, text.pop(field), lines)
        _check_decimal_marks(text, fields, lines)
        columns = {f: _column(fields[f][0], text[f], lines, is_saved) for f in text if f != "name"}
        table = Rows(names, lines, columns)
        if is_saved:
            cause = tr("the run was not about the Sun in au and days. Read it with the csv module.")
            is_suns = abs(table["central_mass"] - 1) < _SAVED_MASS_ERROR
            table.refuse(~is_suns, cause, "central_mass")
            r, v = heliocentric_states(table, _SAVED_AGREEMENT)
        else:
            _doubts.check_source(fields, text, notes)
            _compare_epochs(fields["epoch"], cells[0], columns["epoch"][0], notes)
            r, v = _typed_states(table, fields, notes)
            _doubts.check_states(table, r, v, header, notes)
        if has_plane := not fields.keys().isdisjoint(PLANE):
            r, v = from_plane(table, r, v)
        # The first form of a saved run did not record its plane.
        yield from table.bodies(r, v, ecliptic=None if is_saved and not has_plane else True)


def _are_units(cells: list[str], header: list[str]) -> bool:
    """A row as wide as the header, with a unit and no number."""
    if cells == header or len(cells) != len(header) or _count_numbers(cells):
        return False
    return any(unit_in(cell) in {*SUFFIXES, *UNITS["vx"]} for cell in cells)


def _count_numbers(cells: Sequence[str]) -> int:
    return sum(bool(_NUMBER.fullmatch(cell.strip().strip('"'))) for cell in cells)


def _split(lines: Iterable[str], delimiter: str, first_line: int) -> Iterator[Row]:
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip() for line in lines)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    number = first_line
    try:
        for cells in reader:
            yield number, cells
            number = first_line + reader.line_num
    except csv.Error:
        raise Refusal(tr("the row is unreadable. Check its quotes."), line=number) from None


def _named_rows(
    header: list[str], rows: Iterable[Row], fields: Fields, selection: Selection, notes: Notes
) -> Iterator[tuple[int | None, str, list[str]]]:
    width = max(index for index, cell in enumerate(header, start=1) if cell.strip())
    name_columns = [heading.index for heading in fields["name"]]
    ends_in_mass = "mass" in fields and fields["mass"][0].index == width - 1
    for line, cells in rows:
        if cells == header or _is_filler(cells, line, notes):
            continue
        if ends_in_mass and len(cells) == width - 1 and not _could_be_mass(cells[-1]):
            cells = [*cells, ""]
        if len(cells) < width or "".join(cells[width:]).strip():
            raise Refusal(
                tr("the header has {n} columns and this row has {m}:", n=width, m=len(cells)),
                excerpt(" | ".join(cells)) + ".",
                tr("Give every cell, even a blank one, and start a note with #."),
                tr("Put in quotes a cell that holds the separator (a decimal comma, say)."),
                line=line,
            )
        name = next((cells[index] for index in name_columns if cells[index].strip()), "")
        if not name:
            raise Refusal(tr("the name is blank. Give the body a name."), line=line)
        name = unguard(name) if "central_mass" in fields else " ".join(name.split())
        if selection.wants(name):
            yield line, name, cells


def _is_filler(cells: list[str], line: int | None, notes: Notes) -> bool:
    """An empty row, a rule, or a comment. A row with a body's numbers is never a comment."""
    text = "".join(cells).strip()
    if text.startswith("#"):
        _doubts.check_note(" ".join(cells), tr("line {line}", line=line), notes)
        return _count_numbers(cells) < _COMMENT_NUMBERS
    return not text.strip("-=:` \x1a")


def _could_be_mass(cell: str) -> bool:
    """If so, a short row may lack a cell in the middle, rather than the mass at its end."""
    try:
        return 0 <= parse_number(cell) < _doubts.LIKELY_MASS
    except ValueError:
        return not cell.strip()


def _check_decimal_marks(text: dict[str, tuple[str, ...]], fields: Fields, lines: Lines) -> None:
    """Among decimal commas 1.234 may be a thousand and more, and so may 1,234 among points."""
    of_elements = "e" in fields
    small_numbers = "".join(text["e"] if of_elements else text["vx"] + text["vy"] + text["vz"])
    grouping = "".join(_GROUPING.findall(" ".join(chain(*(text.get(f, ()) for f in VECTOR[:3])))))
    for field in ("a", "q", "epoch") if of_elements else (*VECTOR, "epoch"):
        for cell, line in zip(text.get(field, ()), lines, strict=False):
            mark, other_mark = ",." if "," in cell else ".,"
            is_odd = mark in grouping or other_mark in small_numbers
            if is_odd and _MAYBE_THOUSANDS.fullmatch(cell.strip()):
                cause = tr("{field} = {cell} is ambiguous.", field=field, cell=excerpt(cell))
                remedy = tr("Use one decimal mark throughout, and none for thousands.")
                raise Refusal(cause, remedy, line=line)


def _column(heading: Heading, cells: Sequence[str], lines: Lines, is_saved: bool) -> Column:
    if heading.field in ("epoch", "tp"):
        parse = parse_mjd if heading.is_mjd else _any_time if is_saved else parse_date
        return parse_column(heading.text, cells, lines, parse)
    unit = heading.unit if heading.scale != 1 else "°" if heading.field in ANGLES else "au"
    try:
        return heading.scale * parse_numbers(heading.text, cells, lines, unit)
    except Refusal:
        if heading.is_spare:  # it is about something else
            return np.full(len(cells), np.nan)
        raise


def _any_time(cell: str) -> float:
    """A run may start at time 0, which in a typed table would be a slip."""
    try:
        return parse_number(cell)
    except ValueError:
        return parse_date(cell)


def _compare_epochs(headings: list[Heading], row: list[str], epoch: float, notes: Notes) -> None:
    """Of two columns of dates, the one called epoch may be the equinox. One row shows it."""
    for heading in headings[1:]:
        with suppress(Refusal):
            if abs(_column(heading, [row[heading.index]], [None], False)[0] - epoch) >= 1:
                one, other = excerpt(headings[0].text), excerpt(heading.text)
                cause = tr("the dates in {one} and {other} differ.", one=one, other=other)
                notes["dates"] = joined(cause, tr("The first of the two was taken as the epoch."))


def _typed_states(rows: Rows, fields: Fields, notes: Notes) -> tuple[Column, Column]:
    _doubts.check_numbers(rows, fields, notes)
    rows.require("epoch", "e" if "e" in fields else "x")
    from_longitudes(rows, notes)
    r, v = heliocentric_states(rows)
    cause = tr("the elements and the vectors of this row disagree. The elements were used.")
    for vector, names in (r, VECTOR[:3]), (v, VECTOR[3:]):
        gap = abs(vector.T - [rows[name] for name in names]).max(axis=0)
        rows.doubt(notes, gap > AGREEMENT * abs(vector).max(axis=-1), cause)
    return r, v
