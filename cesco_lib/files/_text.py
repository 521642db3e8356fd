"""From a file to its text: size limit, gzip and encodings, all in one place."""

import codecs
import errno
import gzip
import io
import zlib
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import TextIO, TypeVar

from cesco_lib._messages import Message, joined, tr

MAX_BYTES = 500_000_000  # the whole of MPCORB.DAT is about 305 MB
BATCH_ROWS = 10_000  # enough for NumPy to pay off, and too few to take memory to speak of
REPLY_WIDTH = 160  # of an excerpt of JPL's own words: room for a whole sentence
_BLOCK_BYTES = 1 << 20
_SAMPLE_BYTES = 200  # a line or so, which is enough to tell UTF-16
_STRAY_BYTES = "cesco_lib.cp1252"

_Item = TypeVar("_Item")
Lines = Sequence[int | None]  # the line of each row; those of a JSON file have none
Notes = dict[str, Message]  # the warnings of a file, one for each doubt however many rows raise it


class Refusal(ValueError):
    """A cause and a remedy, with the line if there is one; `read_bodies` adds the file."""

    def __init__(self, cause: Message, *more: str, line: int | None = None) -> None:
        super().__init__(joined(cause, *more))
        self.line = line


def out_of_columns(record: str, title: str, line: int) -> Refusal:
    cause = tr("{x} does not have the fixed columns of {title}.", x=excerpt(record), title=title)
    remedy = tr("It is cut short, shifted or not a record. Remove it, or download it again.")
    return Refusal(cause, remedy, line=line)


def open_text(path: Path) -> TextIO:
    """Open a file, unpacked and decoded, with its line ends as they are."""
    if not path.exists():
        cause = tr("No such file in {folder}", folder=path.resolve().parent)
        raise FileNotFoundError(errno.ENOENT, cause, str(path))
    _check_size(path.stat().st_size)
    try:
        with _open_bytes(path) as stream:
            encoding = _survey(stream)
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise Refusal(tr("the gzip file is damaged. Download it again.")) from None
    return io.TextIOWrapper(_open_bytes(path), encoding=encoding, errors=_STRAY_BYTES, newline="")


def batches(items: Iterable[_Item]) -> Iterator[list[_Item]]:
    iterator = iter(items)
    while batch := list(islice(iterator, BATCH_ROWS)):
        yield batch


def excerpt(text: object, width: int = 60) -> str:
    """Quote a piece of the file in a one-line message."""
    line = " ".join(str(text)[: 20 * width].split())  # it may be huge, or mostly blanks
    return repr(line if len(line) <= width else line[:width] + "...")


def _open_bytes(path: Path) -> gzip.GzipFile | io.BufferedReader:
    with path.open("rb") as stream:
        packed = stream.read(2) == b"\x1f\x8b"
    return gzip.GzipFile(path) if packed else path.open("rb")


def _check_size(size: int) -> None:
    if size > MAX_BYTES:
        cause = tr("unpacked, the file is over the limit of {size:g} MB.", size=MAX_BYTES / 1e6)
        raise Refusal(cause, tr("Split it, or download only the bodies that you need."))


def _survey(stream: io.BufferedIOBase) -> str:
    """Find the encoding, and hold the limit before any row is parsed.

    The bytes are counted, since the size that a gzip file declares is only modulo 4 GB.
    """
    start = stream.read(_BLOCK_BYTES)
    encoding, size = _encoding(start), len(start)
    while block := stream.read(_BLOCK_BYTES):
        size += len(block)
        _check_size(size)
    return encoding


def _encoding(start: bytes) -> str:
    if start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise Refusal(tr("this is a workbook or a zip file. Save the sheet as CSV, or unzip it."))
    if start.startswith((b"%PDF", b"{\\rtf")):
        raise Refusal(tr("this is a PDF or RTF document. Save its table as plain text or CSV."))
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    # UTF-16 with no mark: in Latin text every other byte is zero.
    sample = start[:_SAMPLE_BYTES]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if abs(even - odd) > len(sample) // 4:  # half of the characters will do
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8-sig"


def _as_cp1252(error: UnicodeError) -> tuple[str, int]:
    """Bytes that are not UTF-8 are Windows-1252, so a file edited in both loses no accent."""
    if not isinstance(error, UnicodeDecodeError) or error.encoding != "utf-8":
        raise error
    return error.object[error.start : error.end].decode("cp1252"), error.end


codecs.register_error(_STRAY_BYTES, _as_cp1252)
