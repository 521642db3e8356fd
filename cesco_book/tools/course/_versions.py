"""Which of the versions that exports bring is the latest, and how it is put in its place."""

import re
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from pathlib import Path

from cesco_book.tools._sources import digest, write_whole

from ._exports import Entry, Export, folder_entries
from ._folder import Course, Record
from ._senders import Sender

_NAME_BYTES, _DEPTH = 100, 4
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)  # on Windows


class Verdict(Enum):
    SAME = auto()
    OLDER = auto()
    NEWER = auto()
    MAYBE_OLDER = auto()
    MAYBE_NEWER = auto()


@dataclass(frozen=True)
class Delivery:
    """All that one export brings from one sender for one assignment."""

    export: Export
    entries: list[Entry]
    sender: Sender | None
    passed_over: str = ""  # another notebook of the same upload

    @cached_property
    def _digests(self) -> dict[str, Entry]:
        return {digest(entry.read()): entry for entry in self.entries}

    @property
    def notebooks(self) -> dict[str, Entry]:
        return {key: entry for key, entry in self._digests.items() if entry.is_notebook}

    @property
    def others(self) -> dict[str, Entry]:
        """By a path that is safe to write. What lay under the notebook's folder keeps its place."""
        base = next((entry.parts[:-1] for entry in self.notebooks.values()), None)
        files: dict[str, Entry] = {}
        for entry in (entry for entry in self.entries if not entry.is_notebook):
            under = base is not None and entry.parts[: len(base)] == base
            folders = entry.parts[len(base or ()) : -1][:_DEPTH] if under else ()
            path = "/".join(map(_safe, (*folders, entry.name)))
            files[f"{len(files)}-{_safe(entry.name)}" if path in files else path] = entry
        return files

    @property
    def work(self) -> set[str]:
        return set(self.notebooks or self._digests)

    @property
    def version(self) -> str:
        return digest(" ".join(sorted(self._digests)).encode())

    @property
    def mark(self) -> str:
        """The same whenever this export is given again. A folder can grow, and a zip cannot."""
        return digest(f"{self.export.contents or self.export.label} {self.version}".encode())[:16]

    def is_in(self, record: Record) -> bool:
        """Whether it is the version last filed."""
        if record.version:
            return record.version == self.version
        return self.work == set(record.imported[-len(self.work) :])

    def verdict(self, record: Record, filed_at: float) -> Verdict:
        export, seen = self.export, self.work <= set(record.imported)
        if self.is_in(record):
            return Verdict.SAME
        overwritten = not export.contents and export.label == record.origin
        if self.mark in record.exports and not overwritten:
            # With no dates to tell them apart, a new zip of an old version is the old zip's twin.
            twin = export.contents and not export.left and export.date == record.date
            return Verdict.MAYBE_OLDER if twin and export.saved > record.saved else Verdict.OLDER
        if not record.version:  # format 1 kept no dates, and neither does a file put there by hand
            earlier = [export.date < filed_at, export.saved < filed_at]
            if not record.imported:
                return Verdict.NEWER
            if seen or not self.notebooks:
                told = any(earlier) if export.left else all(earlier)
                return Verdict.OLDER if told else Verdict.MAYBE_OLDER
            return Verdict.MAYBE_NEWER if all(earlier) else Verdict.NEWER
        dated = bool(export.date and record.date) and export.date != record.date
        new, old = (s.upload if s else 0 for s in (self.sender, record.sender))
        if new and old and new != old:
            if new > old:
                return Verdict.NEWER
            # Canvas lets a student hand in again a file that they uploaded earlier.
            again = seen and dated and export.date > record.date
            return Verdict.MAYBE_OLDER if again else Verdict.OLDER
        if dated:
            return Verdict.NEWER if export.date > record.date else Verdict.OLDER
        later = export.saved > record.saved  # weak evidence: copying a file changes it
        if seen:
            return Verdict.MAYBE_OLDER if later else Verdict.OLDER
        alike = bool(export.date) == bool(record.date)  # unpacking a zip loses its dates
        return Verdict.NEWER if later and alike else Verdict.MAYBE_NEWER


def file_version(
    course: Course, key: tuple[str, str], delivery: Delivery, stem: str, *, anew: bool
) -> Verdict:
    """Copy the delivery into the student's folder if it is the latest. No file is lost.

    `anew` says that what is there was someone else's, and so is no version of this work.
    """
    record, export = course.record(*key), delivery.export
    folder, aside = (course.root.joinpath(step, *key) for step in ("submitted", "superseded"))
    filed = [
        e for e in folder_entries(folder) if e.is_notebook or "/".join(e.parts) in record.files
    ]
    present = [entry.path for entry in filed if entry.path]
    if present and not anew:
        verdict = delivery.verdict(record, max(path.stat().st_mtime for path in present))
    else:
        verdict, record.exports = Verdict.NEWER, []
    fresh = delivery.mark not in record.exports
    if verdict in (Verdict.NEWER, Verdict.MAYBE_NEWER):
        _replace(record, delivery, folder, aside, present, stem)
    elif verdict is not Verdict.SAME and fresh:
        for entry in delivery.entries:
            _set_aside(aside, entry.read(), ".ipynb" if entry.is_notebook else _safe(entry.name))
    if verdict is Verdict.SAME:
        if fresh and export.date > record.date and not delivery.passed_over:
            record.arrival.pop("order-unknown", None)
        if not record.version:
            record.version, record.origin, record.saved = (
                delivery.version,
                export.label,
                export.saved,
            )
        if delivery.sender and not (record.sender and delivery.sender.anonymous):
            record.sender = delivery.sender
    if verdict in (Verdict.MAYBE_OLDER, Verdict.MAYBE_NEWER):
        record.arrival["order-unknown"] = aside.relative_to(course.root).as_posix()
    if verdict is not Verdict.OLDER:
        record.date = max(record.date, export.date)
    record.exports += [delivery.mark] if fresh else []
    return verdict


def _replace(
    record: Record, delivery: Delivery, folder: Path, aside: Path, present: list[Path], stem: str
) -> None:
    files = {
        f"{stem}{f' ({number})' if number else ''}.ipynb": entry
        for number, entry in enumerate(delivery.notebooks.values())
    }
    contents = {name: entry.read() for name, entry in (files | delivery.others).items()}
    # A PDF sent later may be an addition, so it does not displace a notebook.
    kept = [] if files else [path for path in present if ".ipynb" in path.name.lower()]
    for path in {*present, *(folder / name for name in contents)} - set(kept):
        if path.exists() and (old := path.read_bytes()) not in contents.values():
            _set_aside(aside, old, ".ipynb" if ".ipynb" in path.name.lower() else path.name)
        path.unlink(missing_ok=True)
    for name, content in contents.items():
        write_whole(folder / name, content)
    record.imported += sorted(delivery.work - set(record.imported))
    record.version, record.files = delivery.version, list(delivery.others)
    export, sent = delivery.export, delivery.sender
    record.origin, record.date, record.saved = export.label, export.date, export.saved
    record.sender, record.late = sent or record.sender, bool(sent and sent.late)
    notes = {"not-a-notebook": ", ".join(record.files) * bool(kept)}
    notes |= {"order-unknown": delivery.passed_over}
    record.arrival = {word: detail for word, detail in notes.items() if detail}


def _set_aside(aside: Path, content: bytes, ending: str) -> None:
    name = digest(content)[:12] + (ending if ending.startswith(".") else f"-{ending}")
    write_whole(aside / name, content)


def _safe(name: str) -> str:
    plain = re.sub(r"[^\w .()+-]", "_", name).encode()[-_NAME_BYTES:].decode(errors="ignore")
    plain = plain.strip(". ")
    # nbgrader would take the date of the submission from timestamp.txt.
    reserved = not plain or _DEVICE.match(plain) or plain.lower() == "timestamp.txt"
    return f"_{plain}" if reserved else plain
