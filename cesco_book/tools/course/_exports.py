"""The files of a folder or a zip. Nothing is ever unpacked under a name that a zip supplies."""

import re
import stat
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from cesco_book._names import composed
from cesco_book.tools._sources import files_under, is_clutter

from ._limits import MB, ZIP_ENTRIES

_UTF8_NAMES = 0x800  # the flag by which a zip says that a name is in UTF-8


class UnmatchedError(ValueError):
    """A file is left out; the message says why, and what the teacher can do."""


@dataclass(frozen=True)
class Entry:
    parts: tuple[str, ...]
    label: str
    reader: Callable[[int], bytes]
    path: Path | None = None  # None inside a zip
    unsafe: bool = False

    @property
    def place(self) -> tuple[str, ...]:
        """Under submitted/, the student's folder and the assignment's."""
        return self.parts[:2]

    @property
    def is_notebook(self) -> bool:
        # Browsers and mail programs add the second ending.
        return self.parts[-1].lower().endswith((".ipynb", ".ipynb.json", ".ipynb.txt"))

    def read(self, limit: int = -1) -> bytes:
        try:
            return self.reader(limit)
        except Exception as error:  # each decompressor has errors of its own
            raise UnmatchedError(f"cannot be read ({error}); download it again") from None


def folder_entries(folder: Path) -> list[Entry]:
    return [_file_entry(path, folder) for path in files_under(folder)]


def _file_entry(path: Path, folder: Path) -> Entry:
    def read(limit: int) -> bytes:
        with path.open("rb") as stream:
            return stream.read(limit)

    parts = tuple(composed(part) for part in path.relative_to(folder).parts)
    return Entry(parts, "/".join((composed(folder.name), *parts)), read, path, path.is_symlink())


@contextmanager
def open_export(path: Path, zip_mb: float) -> Iterator[list[Entry]]:
    """The files of a zip or a folder, or the one notebook that the path names."""
    if path.is_dir():
        yield folder_entries(path)
    elif not path.exists():
        raise ValueError(f"{path} does not exist: name the zip or folder that you downloaded")
    elif (single := _file_entry(path, path.parent)).is_notebook:
        yield [single]
    else:
        with _open_zip(path, zip_mb) as archive:
            entries = [_zip_entry(archive, i, path) for i in archive.infolist() if not i.is_dir()]
            yield [entry for entry in entries if entry.parts and not is_clutter(entry.parts)]


def _open_zip(path: Path, zip_mb: float) -> zipfile.ZipFile:
    too_big = ValueError(
        f"{path} holds more than {zip_mb:g} MB or {ZIP_ENTRIES} files: "
        "export fewer submissions at a time, or raise --max-zip"
    )
    if path.stat().st_size > zip_mb * MB:
        raise too_big
    try:
        archive = zipfile.ZipFile(path)
    except (zipfile.BadZipFile, UnicodeError, NotImplementedError):
        raise ValueError(f"{path} is not a zip, or is cut short: download it again") from None
    # zipfile returns no more than the declared size, so the declarations can be trusted.
    members = archive.infolist()
    if len(members) > ZIP_ENTRIES or sum(info.file_size for info in members) > zip_mb * MB:
        archive.close()
        raise too_big
    return archive


def _zip_entry(archive: zipfile.ZipFile, info: zipfile.ZipInfo, path: Path) -> Entry:
    name = info.filename
    if not info.flag_bits & _UTF8_NAMES:
        try:  # macOS writes UTF-8 and does not say so
            name = name.encode("cp437").decode()
        except UnicodeError:
            name = info.filename
    name = composed(name).replace("\\", "/")
    parts = tuple(part for part in name.split("/") if part not in ("", "."))
    escapes = ".." in parts or bool(re.match(r"/|[A-Za-z]:/", name))
    unsafe = escapes or stat.S_ISLNK(info.external_attr >> 16)  # the Unix mode is the high half
    return Entry(parts, f"{path.name}/{name}", partial(_read_member, archive, info), None, unsafe)


def _read_member(archive: zipfile.ZipFile, info: zipfile.ZipInfo, limit: int) -> bytes:
    if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError("unusual compression")  # the others unpack without a bound
    with archive.open(info) as stream:
        return stream.read(info.file_size + 1 if limit < 0 else limit)
