"""The files of a folder or a zip. Nothing is ever unpacked under a name that a zip supplies."""

import io
import re
import stat
import time
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from cesco_book._names import composed
from cesco_book.tools._sources import digest, files_under, is_clutter

from ._limits import MB, ZIP_ENTRIES
from ._senders import is_zip, sender
from ._speech import tr

_UTF8_NAMES = 0x800  # the flag by which a zip says that a name is in UTF-8
_NO_DATE = 1980  # the first year that a zip can hold


class UnmatchedError(ValueError):
    """A file is left out; the message says why, and what the teacher can do."""


@dataclass(frozen=True, eq=False)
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
    def name(self) -> str:
        """The file's own name, without what Moodle or Canvas put before it."""
        sent = sender(self.parts[-1:])
        return sent.file if sent and sent.file else self.parts[-1]

    @property
    def is_notebook(self) -> bool:
        # Browsers and mail programs add the second ending.
        return self.parts[-1].lower().endswith((".ipynb", ".ipynb.json", ".ipynb.txt"))

    def read(self, limit: int = -1) -> bytes:
        try:
            return self.reader(limit)
        except Exception as error:  # each decompressor has errors of its own
            raise UnmatchedError(
                tr(
                    f"no se puede leer ({error}); descárgalo de nuevo",
                    f"cannot be read ({error}); download it again",
                )
            ) from None


@dataclass(frozen=True)
class Export:
    """One download, with what tells it from the others and dates it."""

    label: str
    entries: list[Entry]
    saved: float  # when its newest file was written on this machine
    date: float = 0  # the latest date inside a zip
    contents: str = ""  # a digest of a zip's names, dates and checksums
    left: bool = False  # whether it lies in submitted/


@dataclass
class Unpacker:
    """Opens the zips that students hand in, up to a size for all of them together."""

    room_mb: float

    def opened(self, entry: Entry) -> list[Entry]:
        """The files of a zip that holds a notebook; failing that, the entry itself."""
        if entry.unsafe or not is_zip(entry.parts[-1]):
            return [entry]
        with suppress(ValueError):
            content = entry.read(int(self.room_mb * MB))
            archive = _open_zip(io.BytesIO(content), entry.label, self.room_mb)
            self.room_mb -= sum(info.file_size for info in archive.infolist()) / MB
            members = [member for member in _members(archive, entry.label) if not member.unsafe]
            if any(member.is_notebook for member in members):
                return [replace(member, parts=entry.parts + member.parts) for member in members]
        return [entry]


def folder_entries(folder: Path) -> list[Entry]:
    return [_file_entry(path, folder) for path in files_under(folder)]


def _file_entry(path: Path, folder: Path) -> Entry:
    def read(limit: int) -> bytes:
        with path.open("rb") as stream:
            return stream.read(limit)

    parts = tuple(composed(part) for part in path.relative_to(folder).parts)
    return Entry(parts, "/".join((composed(folder.name), *parts)), read, path, path.is_symlink())


def last_saved(entries: list[Entry]) -> float:
    return max((entry.path.lstat().st_mtime for entry in entries if entry.path), default=0.0)


@contextmanager
def open_export(path: Path, zip_mb: float) -> Iterator[Export]:
    """A zip, a folder, or the one file that the path names."""
    name = composed(path.resolve().name)
    if not path.exists():
        raise ValueError(
            tr(
                f"{path} no existe: indica el zip o la carpeta que descargaste",
                f"{path} does not exist: name the zip or folder that you downloaded",
            )
        )
    entries = folder_entries(path) if path.is_dir() else [_file_entry(path, path.parent)]
    if path.is_dir() or entries[0].is_notebook or (sender((name,)) and not is_zip(name)):
        yield Export(name, entries, last_saved(entries))
        return
    if path.stat().st_size > zip_mb * MB:
        raise _too_big(str(path), zip_mb)
    with _open_zip(path, str(path), zip_mb) as archive:
        files = [info for info in archive.infolist() if not info.is_dir()]
        dates = [info.date_time for info in files if info.date_time[0] > _NO_DATE]
        date = time.mktime((*max(dates), 0, 0, -1)) if dates else 0
        listing = ascii(sorted((info.filename, info.date_time, info.CRC) for info in files))
        members = _members(archive, name)
        yield Export(name, members, path.stat().st_mtime, date, digest(listing.encode()))


def _too_big(label: str, zip_mb: float) -> ValueError:
    return ValueError(
        tr(
            f"{label} contiene más de {zip_mb:g} MB o de {ZIP_ENTRIES} archivos: "
            "exporta menos entregas cada vez, o aumenta --max-zip",
            f"{label} holds more than {zip_mb:g} MB or {ZIP_ENTRIES} files: "
            "export fewer submissions at a time, or raise --max-zip",
        )
    )


def _open_zip(file: Path | io.BytesIO, label: str, zip_mb: float) -> zipfile.ZipFile:
    try:
        archive = zipfile.ZipFile(file)
    except (zipfile.BadZipFile, UnicodeError, NotImplementedError):
        raise ValueError(
            tr(
                f"{label} no es un zip, o está incompleto: descárgalo de nuevo",
                f"{label} is not a zip, or is cut short: download it again",
            )
        ) from None
    # zipfile returns no more than the declared size, so the declarations can be trusted.
    members = archive.infolist()
    if len(members) > ZIP_ENTRIES or sum(info.file_size for info in members) > zip_mb * MB:
        archive.close()
        raise _too_big(label, zip_mb)
    return archive


def _members(archive: zipfile.ZipFile, label: str) -> list[Entry]:
    entries = [_zip_entry(archive, i, label) for i in archive.infolist() if not i.is_dir()]
    return [entry for entry in entries if entry.parts and not is_clutter(entry.parts)]


def _zip_entry(archive: zipfile.ZipFile, info: zipfile.ZipInfo, label: str) -> Entry:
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
    return Entry(parts, f"{label}/{name}", partial(_read_member, archive, info), None, unsafe)


def _read_member(archive: zipfile.ZipFile, info: zipfile.ZipInfo, limit: int) -> bytes:
    if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError("unusual compression")  # the others unpack without a bound
    with archive.open(info) as stream:
        return stream.read(info.file_size + 1 if limit < 0 else limit)


def zipped(files: dict[str, bytes]) -> bytes:
    """With no dates, so that the same files make the same zip."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in files.items():
            member = zipfile.ZipInfo(name)
            member.external_attr = 0o644 << 16
            archive.writestr(member, content, zipfile.ZIP_DEFLATED)
    return stream.getvalue()
