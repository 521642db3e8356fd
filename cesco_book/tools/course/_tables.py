"""CSV files as teachers type them and as spreadsheets save them."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from cesco_book._names import composed

from ._speech import tr

_NOT_UTF8 = re.compile("[\udc80-\udcff]")
_FORMULA = re.compile(r"\s*[=+\-@]")


@dataclass(frozen=True)
class Table:
    header: list[str]
    rows: list[tuple[int, list[str]]]  # each with its line number
    separator: str


def read_table(path: Path, is_header: Callable[[list[str]], bool], wanted: str) -> Table:
    """The rows under the first line that ``is_header`` accepts, whatever the separator."""
    text = composed(_decode(path))
    for separator in ",;\t|":
        reader = csv.reader(
            io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True
        )
        try:
            rows = [(reader.line_num, [_as_typed(cell) for cell in row]) for row in reader]
        except csv.Error as error:
            advice = tr("guárdalo como CSV", "save it as CSV")
            raise ValueError(f"{at_line(path, reader.line_num)}: {error}; {advice}") from None
        for index, (_, header) in enumerate(rows):
            if is_header(header):
                body = [
                    (line, row) for line, row in rows[index + 1 :] if any(row) and row != header
                ]
                return Table(header, [_fit(path, row, len(header)) for row in body], separator)
    problem = tr("no tiene una línea de encabezados con", "has no header line with")
    raise ValueError(f"{path} {problem} {wanted}")


def at_line(path: Path, line: int) -> str:
    return f"{path}, {tr('línea', 'line')} {line}"


def _decode(path: Path) -> str:
    content = path.read_bytes()
    try:
        if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            return content.decode("utf-16")
        if b"\0" in content[:2]:
            return content.decode("utf-16-be" if content[0] == 0 else "utf-16-le")
        # What is not UTF-8 is Excel's cp1252; byte by byte, since lists get pasted together.
        text = content.decode("utf-8-sig", "surrogateescape").rstrip("\x1a\0")
        return _NOT_UTF8.sub(lambda c: bytes([ord(c[0]) - 0xDC00]).decode("cp1252"), text)
    except UnicodeError:
        problem = tr(
            "tiene una codificación desconocida: guárdalo como",
            "is in an unknown encoding: save it as",
        )
        raise ValueError(f"{path} {problem} CSV UTF-8") from None


def _fit(path: Path, row: tuple[int, list[str]], width: int) -> tuple[int, list[str]]:
    line, cells = row
    if any(cells[width:]):
        problem = tr(
            "queda más allá de la última columna; pon título a esa columna, o comillas al valor "
            "que contiene el separador",
            "lies past the last column; name that column, or put quotes round a value that holds "
            "the separator",
        )
        raise ValueError(f"{at_line(path, line)}: {cells[width:]} {problem}")
    return line, (cells + [""] * width)[:width]


def _as_typed(cell: str) -> str:
    cell = cell.strip()
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell[1:]) else cell


def as_text(cell: str) -> str:
    """The cell, marked so that a spreadsheet does not take it for a formula."""
    return f"'{cell}" if _FORMULA.match(cell) else cell


def table_bytes(rows: Iterable[list[str]], separator: str, encoding: str = "utf-8-sig") -> bytes:
    """By default in UTF-8 with the mark by which Excel recognises it."""
    stream = io.StringIO()
    # Quotes keep a name with a semicolon in one cell, whichever separator the spreadsheet expects.
    csv.writer(stream, delimiter=separator, quoting=csv.QUOTE_ALL).writerows(rows)
    return stream.getvalue().encode(encoding)
