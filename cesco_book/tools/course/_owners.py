"""Whose row does a sender's work go to? A system's number outlasts a name, and is never shared."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from enum import IntEnum

from cesco_book._names import fold, words

from ._exports import UnmatchedError
from ._folder import Course, Record
from ._limits import ID_LENGTH
from ._roster import Student
from ._senders import Sender, sounds_like_group
from ._speech import tr
from ._versions import Delivery

_NAME_LENGTH = ID_LENGTH - 20  # of an identifier made from a name: room for a number


class Evidence(IntEnum):
    PART_OF_NAME = 1
    NAME = 2
    EARLIER_EXPORT = 3
    ROSTER_NUMBER = 4


class DoubtError(UnmatchedError):
    """The work may be that of one of these students."""

    def __init__(self, reason: str, students: Iterable[Student]) -> None:
        super().__init__(reason)
        self.students = list(students)


@dataclass(frozen=True)
class Claim:
    students: list[Student]  # several, for a group
    evidence: Evidence = Evidence.NAME
    group: str = ""
    notes: dict[str, str] = field(default_factory=dict)


@dataclass
class Owners:
    """Shares out what one export brings for one assignment."""

    course: Course
    roster: list[Student] | None
    assignment: str
    deliveries: dict[Sender, Delivery]
    regroup: bool = False  # whether the roster's groups replace those of an earlier run

    def __post_init__(self) -> None:
        self._records = self.course.records_of(self.assignment)
        self._listed = {student.id: student for student in self.roster or []}
        self._claims: dict[Sender, Claim | UnmatchedError] = {}
        for sent in self.deliveries:
            try:
                self._claims[sent] = self._claim(sent)
            except UnmatchedError as reason:
                self._claims[sent] = reason

    def of(self, sent: Sender) -> Claim:
        """Raises UnmatchedError if it is in doubt."""
        if isinstance(claim := self._claims[sent], UnmatchedError):
            raise claim
        first, *others = claim.students
        if others or not self._contested(sent, claim):
            return claim
        if first.id in self._listed:
            reason = tr(
                f"dos personas coinciden con {first.id}; si {sent.name} es {first.id}, pon "
                f"{sent.number} en su lms_id de roster.csv, y si no, dale su propia fila",
                f"{first.id} fits two senders; if {sent.name} is {first.id}, put "
                f"{sent.number} in their lms_id in roster.csv, and if not, add a row",
            )
            raise DoubtError(reason, claim.students)
        student = replace(first, id=f"{first.id}-{sent.number}")
        return replace(claim, students=[student], notes=claim.notes | {"namesake": first.id})

    def _contested(self, sent: Sender, claim: Claim) -> bool:
        """Whether a sender with another number has as good a claim to the row."""
        student = claim.students[0].id
        rivals = [
            other.evidence
            for rival, other in self._claims.items()
            if isinstance(other, Claim) and rival.number != sent.number
            if student in (s.id for s in other.students)
        ]
        numbers = {s.number for s in self._senders_of(student, sent) if s.system == sent.system}
        if numbers and sent.number not in numbers:
            rivals.append(Evidence.EARLIER_EXPORT)
        return any(
            rival > claim.evidence or rival == claim.evidence < Evidence.EARLIER_EXPORT
            for rival in rivals
        )

    def _senders_of(self, student: str, sent: Sender) -> list[Sender]:
        lasting = sent.system == "canvas"
        return [
            record.sender
            for name, record in self.course.records.get(student, {}).items()
            if record.sender and not (record.group and name != self.assignment)
            if name == self.assignment or (lasting and not record.sender.anonymous)
        ]

    def _claim(self, sent: Sender) -> Claim:
        known = [name for name, record in self._records.items() if _came_from(record, sent)]
        members = [s for s in self._listed.values() if s.is_in(sent.name)]
        if members and self.regroup:
            return Claim(members, Evidence.ROSTER_NUMBER, sent.name)
        if members or any(self._records[name].group and name in self._listed for name in known):
            # Groups change during a course, so an old export stays with those who first got it.
            earlier = [self._listed[name] for name in known if name in self._listed]
            new = [s for s in members if not self._records.get(s.id, Record()).sender]
            group = self._records[earlier[0].id].group if earlier else ""
            return Claim(earlier + new or members, Evidence.EARLIER_EXPORT, group or sent.name)
        group, name = self._parted(sent)
        numbered = self._numbered(sent, name)
        if known and not (numbered and known[0] in self._listed and numbered.id != known[0]):
            record = self._records[known[0]]
            student = self._listed.get(known[0]) or Student(known[0], (numbered or sent).name)
            settled = numbered is not None or self._named(name) == [student]
            notes = {w: d for w, d in record.identity.items() if w == "group" or not settled}
            listed = [numbered] if numbered else self._named(name)
            if len(listed) == 1 and student.id not in self._listed:  # it was anonymous, say
                notes["see-row"] = listed[0].id
            return Claim([student], Evidence.EARLIER_EXPORT, record.group, notes)
        notes = {"group": sent.name} if group and group == sent.name else {}
        if numbered:
            fits = sent.anonymous or notes or _alike(numbered.name or name, name)
            notes |= {} if fits else {"name-differs": sent.name}
            return Claim([numbered], Evidence.ROSTER_NUMBER, group, notes)
        if self.roster is None or sent.anonymous or (notes and not self._named(name)):
            return self._unlisted(sent, group, notes)
        return self._by_name(sent, name, group)

    def _parted(self, sent: Sender) -> tuple[str, str]:
        """The group and the person. Before 4.1, Moodle wrote "Group 1-Ana Gil"."""
        if not self._named(sent.name):
            for at in (k for k, letter in enumerate(sent.name) if letter == "-"):
                group, name = sent.name[:at], sent.name[at + 1 :]
                is_group = any(student.is_in(group) for student in self._listed.values())
                person = len(words(name)) > 1 or sent.anonymous
                if person and (is_group or sounds_like_group(group)):
                    return group, name
            if sounds_like_group(sent.name):
                return sent.name, sent.name
        return "", sent.name

    def _named(self, name: str) -> list[Student]:
        return [s for s in self._listed.values() if s.is_called(name) or fold(s.id) == fold(name)]

    def _numbered(self, sent: Sender, name: str) -> Student | None:
        if sent.system == "moodle" and name == sent.name and self._parted(sent)[0]:
            return None  # a group's number is not a person's
        named, students = self._named(name), self._listed.values()
        found = [s for s in students if sent.number in s.lms_id.split()]
        if sent.system == "canvas":
            found = found or [s for s in students if s.canvas_id == sent.number]
            found = found or [s for s in named if s.id == sent.number]
        else:  # a worksheet's numbers may be those of another assignment
            listed = [s for s in students if s.participant == sent.number]
            found = found or [s for s in listed if sent.anonymous or not s.name or s in named]
        if len(found) > 1 or (found and named and found[0] not in named):
            ids = ", ".join(dict.fromkeys(s.id for s in found + named))
            reason = tr(
                f"el nombre {name} y el número {sent.number} apuntan a filas distintas de "
                f"roster.csv ({ids}); corrige lms_id",
                f"the name {name} and the number {sent.number} point to different rows of "
                f"roster.csv ({ids}); mend lms_id",
            )
            raise DoubtError(reason, found + named)
        return found[0] if found else None

    def _unlisted(self, sent: Sender, group: str, notes: dict[str, str]) -> Claim:
        """A row of its own, named after the sender."""
        name = "-".join(words(sent.name))[:_NAME_LENGTH]
        if not self._holds(name, sent) and (sent.system == "canvas" or sent.anonymous or not name):
            name = "-".join(filter(None, [name, *words(sent.number)]))
        evidence = Evidence.EARLIER_EXPORT if self._holds(name, sent) else Evidence.NAME
        return Claim([Student(name, sent.name)], evidence, group, notes)

    def _holds(self, student: str, sent: Sender) -> bool:
        """Whether the row has this very work, from the days when no number was kept."""
        record = self._records.get(student)
        return bool(record and not record.sender and self.deliveries[sent].is_in(record))

    def _by_name(self, sent: Sender, name: str, group: str) -> Claim:
        named = self._named(name)
        found = named or [s for s in self._listed.values() if s.is_partly_called(name)]
        if not found:
            raise UnmatchedError(
                tr(
                    f"{name} no está en roster.csv; añade su fila, corrige el nombre o, si es un "
                    "grupo, anótalo en la columna group",
                    f"{name} is not in roster.csv; add the student, mend the name or, if it is a "
                    "group, put it in the column group",
                )
            )
        if len(found) > 1:
            reason = tr(
                f"{name} encaja en {len(found)} filas de roster.csv; pon {sent.number} en el "
                "lms_id de la suya",
                f"{name} fits {len(found)} rows of roster.csv; put {sent.number} in the lms_id of "
                "the right one",
            )
            raise DoubtError(reason, found)
        if not named:
            return Claim(found, Evidence.PART_OF_NAME, group, {"name-differs": sent.name})
        held = self._holds(found[0].id, sent)
        return Claim(found, Evidence.EARLIER_EXPORT if held else Evidence.NAME, group)


def _came_from(record: Record, sent: Sender) -> bool:
    if (earlier := record.sender) is None or earlier.system != sent.system:
        return False
    if earlier.upload and earlier.upload == sent.upload and earlier.anonymous != sent.anonymous:
        return True  # Canvas has revealed the names
    hidden = earlier.anonymous or sent.anonymous
    return earlier.number == sent.number and (hidden or _alike(earlier.name, sent.name))


def _alike(name: str, other: str) -> bool:
    """Whether two names share a word. Canvas runs the words together."""
    pairs = ((name, other), (other, name))
    shared = any(word in fold(b) for a, b in pairs for word in words(a) if len(word) > 2)
    return shared or fold(name) == fold(other)
