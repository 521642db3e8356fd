"""File the exports under submitted/STUDENT/ASSIGNMENT/, and find what there is to grade."""

from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from cesco_book.tools._sources import digest, write_whole

from ._exports import Entry, UnmatchedError, folder_entries, open_export
from ._folder import Course
from ._limits import MB
from ._matching import Matcher, sender

Key = tuple[str, str]  # student, assignment


@dataclass
class Inbox:
    """Gathers the submissions of one run, and the files that could not be placed."""

    course: Course
    matcher: Matcher
    zip_mb: float
    names: dict[str, str] = field(default_factory=dict)
    unmatched: list[str] = field(default_factory=list)

    def leave_out(self, entry: Entry, reason: object) -> None:
        self.unmatched.append(f"{entry.label}: {reason}")

    def collect(self, exports: list[Path], stated: str | None) -> dict[Key, list[Path]]:
        """Each student's notebooks for each assignment: one, unless they left several."""
        submitted = self.course.root / "submitted"
        strays = [entry for entry in folder_entries(submitted) if not self._filed(entry)]
        self._import_strays(strays, None if exports else stated)
        for path in exports:
            with open_export(path, self.zip_mb) as entries:
                self._import(entries, stated)
        found = self._find([entry for entry in folder_entries(submitted) if self._filed(entry)])
        for entries in found.values():
            for entry in entries if len(entries) > 1 else []:
                self.leave_out(entry, "one of several different notebooks; leave only one there")
        return {key: [e.path for e in entries if e.path] for key, entries in sorted(found.items())}

    def _filed(self, entry: Entry) -> bool:
        """Whether a file lies in a student's own folder, rather than in an unpacked export."""
        called = self.matcher.called
        *folders, file = entry.parts
        if not folders:
            return False
        student, *inner = folders
        if called(student) or sender((student,)):
            return False
        assignment, *deeper = inner or [file]
        if called(assignment) and not sender((*folders, "")):
            return True
        return not sender(entry.parts) and not any(map(called, deeper))

    def _import_strays(self, entries: list[Entry], stated: str | None) -> None:
        zips = {
            entry.path: entry
            for entry in entries
            if entry.path and entry.path.suffix.lower() == ".zip"
            if not entry.unsafe and not sender(entry.parts)
        }
        self._import([entry for entry in entries if entry.path not in zips], stated)
        for path in sorted(zips, key=lambda path: path.stat().st_mtime):
            try:
                with open_export(path, self.zip_mb) as members:
                    self._import(members, stated)
            except ValueError as error:
                self.leave_out(zips[path], error)

    def _import(self, entries: list[Entry], stated: str | None) -> None:
        groups: dict[Key, list[Entry]] = defaultdict(list)
        for entry in entries:
            try:
                self._check(entry)
                student = self.matcher.student_of_export(entry.parts)
                groups[student.id, self.matcher.assignment_of(entry, stated)].append(entry)
                self.names[student.id] = student.name or self.names.get(student.id, "")
            except UnmatchedError as reason:
                self.leave_out(entry, reason)
        for key, group in groups.items():
            try:
                self._file(key, group)
            except (UnmatchedError, OSError) as reason:
                for entry in group:
                    self.leave_out(entry, reason)
        self.course.save()

    def _check(self, entry: Entry) -> None:
        if entry.unsafe:
            raise UnmatchedError("it is a link, or its path leads out of the folder")
        if not entry.is_notebook:
            raise UnmatchedError("it is not a notebook (.ipynb)")
        if entry.path and entry.path.stat().st_size > self.zip_mb * MB:
            raise UnmatchedError(f"it is larger than {self.zip_mb:g} MB")

    def _file(self, key: Key, group: list[Entry]) -> None:
        """Copy a student's notebooks into their folder, setting an earlier version aside."""
        senders = [sent for entry in group if (sent := sender(entry.parts))]
        if len({sent.number for sent in senders}) > 1:
            raise UnmatchedError("two students share this name; give their lms_id in roster.csv")
        if len(senders) == len(group) and all(sent.upload for sent in senders):
            latest = max(range(len(group)), key=lambda k: senders[k].upload)
            for entry in group[:latest] + group[latest + 1 :]:
                self.leave_out(entry, "the student uploaded another notebook after it")
            group, senders = [group[latest]], [senders[latest]]
        contents = {digest(content): content for content in (entry.read() for entry in group)}
        record, folder = self.course.record(*key), self.course.root.joinpath("submitted", *key)
        present = [e.path for e in folder_entries(folder) if e.is_notebook and e.path]
        # An export given twice must undo neither a resubmission nor the teacher's repair.
        if present and set(contents) <= set(record.imported):
            return
        for path in present:
            if (old := digest(path.read_bytes())) not in contents:
                aside = self.course.root.joinpath("superseded", *key, f"{old[:12]}.ipynb")
                write_whole(aside, path.read_bytes())
            path.unlink()
        _, assignment = key
        stem = next(a.notebook for a in self.matcher.assignments if a.name == assignment)
        for number, content in enumerate(contents.values()):
            write_whole(folder / f"{stem}{f' ({number})' if number else ''}.ipynb", content)
        record.imported += [item for item in contents if item not in record.imported]
        record.late = any(sent.late for sent in senders)

    def _find(self, entries: list[Entry]) -> dict[Key, list[Entry]]:
        found: dict[Key, dict[str, Entry]] = defaultdict(dict)
        with_notebook = {entry.place for entry in entries if entry.is_notebook}
        for entry in entries:
            if not (entry.is_notebook or entry.unsafe) and entry.place in with_notebook:
                continue  # a module or data file that goes with a notebook
            try:
                self._check(entry)
                folder, _ = entry.place
                student = self.matcher.student_of_folder(folder)
                key = student.id, self.matcher.assignment_of(entry)
                found[key].setdefault(digest(entry.read()), entry)
            except UnmatchedError as reason:
                self.leave_out(entry, reason)
        return {key: list(versions.values()) for key, versions in found.items()}
