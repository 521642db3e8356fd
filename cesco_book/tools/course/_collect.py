"""File the exports under submitted/STUDENT/ASSIGNMENT/, and find what there is to grade."""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace
from pathlib import Path

from cesco_book.tools._sources import digest

from ._exports import (
    Entry,
    Export,
    UnmatchedError,
    Unpacker,
    folder_entries,
    last_saved,
    open_export,
)
from ._folder import Course
from ._limits import MB
from ._matching import Matcher, NoClueError
from ._owners import Claim, DoubtError, Evidence, Owners
from ._roster import Student
from ._senders import Sender, is_zip
from ._speech import tr
from ._versions import Delivery, Verdict, file_version

Key = tuple[str, str]  # student, assignment
Person = tuple[str, str, str] | Student  # a sender's system, name and number, or a known student


@dataclass
class Inbox:
    """Gathers the submissions of one run, and the files that could not be placed."""

    course: Course
    matcher: Matcher
    zip_mb: float
    regroup: bool = False
    names: dict[str, str] = field(default_factory=dict)
    unmatched: list[str] = field(default_factory=list)
    other_files: dict[Key, list[Path]] = field(default_factory=dict)  # all that is no notebook

    def leave_out(self, entries: list[Entry], reason: object) -> None:
        self.unmatched += [f"{entry.label}: {reason}" for entry in entries]

    def collect(self, exports: list[Path], stated: str | None) -> dict[Key, list[Path]]:
        """Each student's notebooks for each assignment: one, unless they left several."""
        submitted = self.course.root / "submitted"
        entries = folder_entries(submitted)
        self._import_strays([e for e in entries if not self._filed(e)], None if exports else stated)
        self._import_filed_zips(list(filter(self._filed, entries)))
        for path in exports:
            with open_export(path, self.zip_mb) as export:
                self._import(export, stated)
        found = self._find(list(filter(self._filed, folder_entries(submitted))))
        several = tr(
            "uno de varios cuadernos distintos; deja allí solo uno",
            "one of several different notebooks; leave only one there",
        )
        self.leave_out([e for group in found.values() if len(group) > 1 for e in group], several)
        return {key: [e.path for e in entries if e.path] for key, entries in sorted(found.items())}

    def _filed(self, entry: Entry) -> bool:
        """Whether a file lies in a student's own folder, rather than in an unpacked export."""
        called, sender = self.matcher.called, self.matcher.sender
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
        sender = self.matcher.sender
        loose = [entry for entry in entries if not entry.unsafe and not sender(entry.parts)]
        zips = {entry: entry.path for entry in loose if entry.path and is_zip(entry.name)}
        unpacked: dict[str, list[Entry]] = defaultdict(list)
        for entry in entries:
            top, *rest = entry.parts
            if entry not in zips:
                unpacked[top if rest and not sender((top,)) else ""].append(entry)
        for top, group in sorted(unpacked.items(), key=lambda item: last_saved(item[1])):
            self._import(Export(f"submitted/{top}", group, last_saved(group), left=True), stated)
        for entry in sorted(zips, key=lambda entry: last_saved([entry])):
            try:
                with open_export(zips[entry], self.zip_mb) as zipped:
                    self._import(replace(zipped, left=True), stated)
            except ValueError as error:
                self.leave_out([entry], error)

    def _import_filed_zips(self, entries: list[Entry]) -> None:
        """A zip that the teacher put in a student's folder, in place of a notebook."""
        taken = {entry.place for entry in entries if entry.is_notebook}
        opened = {r.origin for works in self.course.records.values() for r in works.values()}
        for entry in entries:
            if is_zip(entry.name) and (entry.place not in taken or entry.label in opened):
                inside = [e for e in Unpacker(self.zip_mb).opened(entry) if e is not entry]
                self._import(Export(entry.label, inside, last_saved([entry])), None, entry.parts[0])

    def _import(self, export: Export, stated: str | None, folder: str = "") -> None:
        unpacker = Unpacker(self.zip_mb)
        people: dict[Person, list[Entry]] = defaultdict(list)
        for entry in (inner for outer in export.entries for inner in unpacker.opened(outer)):
            try:
                self._check(entry)
                people[self._person(entry, folder)].append(entry)
            except UnmatchedError as reason:
                self.leave_out([entry], reason)
        for assignment, groups in self._by_assignment(export, people, stated).items():
            sent: dict[Sender, Delivery] = {}
            for person, entries in groups.items():
                try:
                    delivery = self._delivery(export, entries, assignment)
                except UnmatchedError as reason:
                    self.leave_out(entries, reason)
                    continue
                if isinstance(person, Student):
                    self._file(delivery, Claim([person]), assignment)
                elif delivery.sender:
                    sent[delivery.sender] = delivery
            self._share_out(sent, assignment, self.regroup and not export.left)
        self.course.save()

    def _check(self, entry: Entry) -> None:
        if entry.unsafe:
            raise UnmatchedError(
                tr(
                    "es un enlace, o su ruta sale de la carpeta",
                    "it is a link, or its path leads out of the folder",
                )
            )
        if entry.path and entry.path.stat().st_size > self.zip_mb * MB:
            raise UnmatchedError(tr("pasa de", "it is larger than") + f" {self.zip_mb:g} MB")

    def _person(self, entry: Entry, folder: str) -> Person:
        if sent := self.matcher.sender(entry.parts):
            return sent.system, sent.name, sent.number
        if folder:
            return self.matcher.student_of_folder(folder)
        return self.matcher.student_of_export(entry.parts)

    def _by_assignment(
        self, export: Export, people: dict[Person, list[Entry]], stated: str | None
    ) -> dict[str, dict[Person, list[Entry]]]:
        """A file that shows no assignment goes with its sender's notebook, or with the rest."""
        shown: dict[Entry, str] = {}
        for entry in (e for entries in people.values() for e in entries if e.is_notebook):
            try:
                shown[entry] = self.matcher.assignment_of(entry, stated)
            except NoClueError:
                shown[entry] = ""
            except UnmatchedError as reason:
                self.leave_out([entry], reason)
        common = set(shown.values()) - {""} or self.matcher.suggested(export.label)
        groups: dict[str, dict[Person, list[Entry]]] = defaultdict(lambda: defaultdict(list))
        for person, entries in people.items():
            own = {shown.get(entry, "") for entry in entries} - {""}
            for entry in entries:
                if entry.is_notebook and entry not in shown:
                    continue
                try:
                    if not (name := shown.get(entry)):
                        guess = set() if own and entry.is_notebook else own or common
                        name = self._guess(entry, stated, guess, sure=bool(own))
                    groups[name][person].append(entry)
                except UnmatchedError as reason:
                    self.leave_out([entry], reason)
        return groups

    def _guess(self, entry: Entry, stated: str | None, likely: set[str], *, sure: bool) -> str:
        if sure and len(likely) == 1:
            return min(likely)
        try:
            return self.matcher.assignment_of(entry, stated)
        except NoClueError:
            if len(likely) != 1:
                raise
            return min(likely)

    def _delivery(self, export: Export, entries: list[Entry], assignment: str) -> Delivery:
        sent = {entry: self.matcher.sender(entry.parts) for entry in entries}
        uploads = {e: s for e, s in sent.items() if e.is_notebook and s and s.upload}
        passed_over = []
        if len({s.upload for s in uploads.values()}) > 1:
            # Canvas adds -1, -2 to a name that is used again. Other names are other files.
            titles = {e: re.sub(r"-\d+(?=\.)", "", s.file) for e, s in uploads.items()}
            expected = f"{self.matcher.notebook_of(assignment)}.ipynb"
            best = max(uploads, key=lambda e: (titles[e] == expected, uploads[e].upload))
            reason = tr("en su lugar se corrige", "graded instead:") + f" {best.name}"
            self.leave_out([entry for entry in uploads if entry is not best], reason)
            entries = [entry for entry in entries if entry is best or entry not in uploads]
            passed_over = [e.name for e in uploads if titles[e] != titles[best]]
        first = next((entry for entry in entries if entry.is_notebook), entries[0])
        delivery = Delivery(export, entries, sent[first], ", ".join(passed_over))
        _ = delivery.version  # reads every file, so that a damaged one is refused here
        return delivery

    def _share_out(
        self, deliveries: dict[Sender, Delivery], assignment: str, regroup: bool
    ) -> None:
        owners = Owners(self.course, self.matcher.roster, assignment, deliveries, regroup)
        claims = {}
        for sent, delivery in deliveries.items():
            try:
                claims[sent] = owners.of(sent)
            except UnmatchedError as reason:
                self.leave_out(delivery.entries, reason)
                for student in reason.students if isinstance(reason, DoubtError) else []:
                    self.course.record(student.id, assignment).doubts[sent.number] = sent.name
        listed = {student.id for student in self.matcher.roster or []}
        for sent, claim in claims.items():
            ids = {student.id for student in claim.students}
            for owner, record in self.course.records_of(assignment).items():
                record.doubts.pop(sent.number, None)
                earlier = record.sender
                same = earlier and (earlier.name, earlier.number) == (sent.name, sent.number)
                if same and owner not in ids and (owner in listed or not record.group):
                    record.sender, record.group = None, ""  # the roster was mended
                    record.identity = {"reassigned": ", ".join(sorted(ids))}
        for sent, claim in claims.items():
            self._file(deliveries[sent], claim, assignment)

    def _file(self, delivery: Delivery, claim: Claim, assignment: str) -> None:
        stem = self.matcher.notebook_of(assignment)
        for student in claim.students:
            record = self.course.record(student.id, assignment)
            unseen = not delivery.work <= set(record.imported)
            moved = claim.evidence is Evidence.ROSTER_NUMBER and record.group not in (
                "",
                claim.group,
            )
            anew = "reassigned" in record.identity or (moved and not delivery.is_in(record))
            try:
                verdict = file_version(
                    self.course, (student.id, assignment), delivery, stem, anew=anew
                )
            except OSError as reason:
                self.leave_out(delivery.entries, reason)
                continue
            if verdict is Verdict.OLDER and unseen:
                reason_for_it = tr(
                    "es anterior a la versión ya recibida; queda en superseded/",
                    "it is older than the version already handed in; it is kept in superseded/",
                )
                self.leave_out(delivery.entries, reason_for_it)
            self.matcher.graded.add(student.id)
            self.names[student.id] = student.name or self.names.get(student.id, "")
            if verdict is not Verdict.OLDER:
                record.group, record.identity = claim.group, claim.notes
            if anew:
                record.arrival["other-work"] = ""  # see withdraw_marks

    def _find(self, entries: list[Entry]) -> dict[Key, list[Entry]]:
        found: dict[Key, dict[str, Entry]] = defaultdict(dict)
        others: dict[Key, list[Entry]] = defaultdict(list)
        with_notebook = {entry.place for entry in entries if entry.is_notebook}
        for entry in entries:
            try:
                self._check(entry)
                folder, inner = entry.place
                student = self.matcher.student_of_folder(folder).id
                if entry.is_notebook:
                    key = student, self.matcher.assignment_of(entry)
                    found[key].setdefault(digest(entry.read()), entry)
                elif entry.name != "timestamp.txt":
                    name = self.matcher.called(inner) or self.matcher.assignment_of(entry)
                    others[student, name].append(entry)
            except UnmatchedError as reason:
                if entry.is_notebook or entry.unsafe or entry.place not in with_notebook:
                    self.leave_out([entry], reason)
        for key, files in others.items():
            self.other_files[key] = [entry.path for entry in files if entry.path]
            if key not in found:
                self.leave_out(files, tr("no es un cuaderno", "it is not a notebook") + " (.ipynb)")
        return {key: list(versions.values()) for key, versions in found.items()}
