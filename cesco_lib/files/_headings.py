"""What each heading of a table means, in English, Spanish, Greek letters and JPL's shorthand."""

import re
import tomllib
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path

from cesco_lib._messages import tr
from cesco_lib._spelling import fold

from ._text import Refusal, excerpt
from ._units import SUFFIXES, UNITS, VECTOR, unit_in

_SPELLINGS = tomllib.loads(Path(__file__).with_name("headings.toml").read_text(encoding="utf-8"))
_MEANINGS = {
    spelling: (field, choices == "second_choices")
    for choices, table in _SPELLINGS.items()
    for field, spellings in table.items()
    for spelling in spellings.split()
}
_RANKS = {spelling: rank for rank, spelling in enumerate(_MEANINGS)}
_FILLER = {"of", "the", "de", "del", "la", "el", "al", "por"}
_REPEATABLE = ("name", "epoch", "tp")
# One field of each group is needed.
_PHASES = ("M", "tp", "true_anomaly", "L", "epsilon")
_ELEMENTS = (("a", "q"), ("e",), ("i",), ("node",), ("omega", "varpi"), _PHASES)
_GROUPS = {field: group for group in _ELEMENTS for field in group}
_COMPARED = ("varpi", "L", *VECTOR)  # read even when spare, to see that they agree with the rest
_LONGEST_HEADING = 100  # characters: more than any spelling with its unit

_WORD = re.compile(r"[^\W_]+|[°☉⊙⊕♁♃]")
# A bar or a tilde makes ω another angle, and a dot or a prime makes a letter another quantity.
_BARRED = re.compile(r"(?i)~\s*(ω|omega|w)\b|\b(ω|omega|w)\s*[~\u0303-\u0305\u0342]")
_DOTTED = re.compile(r"^(\w+)['′’\u0307]")


@dataclass
class Heading:
    index: int
    text: str
    field: str
    symbol: str  # as typed, since Ω is not ω, nor M m, nor Q q
    unit: str
    is_second_choice: bool
    is_spare: bool = False  # the orbit is whole without it

    @property
    def scale(self) -> float:
        return UNITS.get(self.field, {}).get(self.unit, 1.0)

    @property
    def is_mjd(self) -> bool:
        return "mjd" in self.text.lower() + self.unit

    @property
    def has_odd_unit(self) -> bool:
        if self.field == "e":  # any word for "no unit" will do, but not a factor
            return "%" in self.unit or "10" in self.unit
        return bool(self.unit) and self.unit not in UNITS.get(self.field, [self.unit])


Fields = dict[str, list[Heading]]


def recognise(cells: Sequence[str], units: Sequence[str] = ()) -> list[Heading]:
    """The headings that have a known spelling, not yet told apart."""
    columns = enumerate(zip_longest(cells, units, fillvalue=""))
    return [heading for index, texts in columns if (heading := _heading(index, *texts))]


def interpret(cells: Sequence[str], units: Sequence[str], line: int | None) -> Fields:
    """The columns of each field, best first. `units` are those stated apart from the headings."""
    headings = _tell_apart(recognise(cells, units), line)
    found = {heading.field for heading in headings}
    lacking = [group for group in _ELEMENTS if found.isdisjoint(group)]
    if of_vectors := len(set(VECTOR) - found) < len(lacking):
        lacking = [(field,) for field in VECTOR if field not in found]
        headings = _of_vectors(headings, found)
    headings.sort(key=lambda h: (h.has_odd_unit, _RANKS[fold(h.symbol)], h.is_mjd))
    fields: Fields = {}
    for heading in sorted(headings, key=lambda heading: heading.is_second_choice):
        field = heading.field
        is_covered = not fields.keys().isdisjoint(_GROUPS.get(field, [field]))
        if heading.is_second_choice and (is_covered or (field in VECTOR and not of_vectors)):
            heading.is_spare = True
            if field in _COMPARED and field not in fields and not heading.has_odd_unit:
                fields[field] = [heading]
        else:
            _check_column(heading, fields.setdefault(field, []), line)
            fields[field].append(heading)
    if lacking := [(field,) for field in ("epoch", "name") if field not in fields] or lacking:
        cause = tr("the table has no column {x}. Add it, or rename it.", x=" / ".join(lacking[0]))
        remedy = tr("At JPL, ask for full_name, epoch, e, q, i, om, w and tp in full precision.")
        raise Refusal(cause, remedy, line=line)
    return fields


def _heading(index: int, text: str, stated_unit: str) -> Heading | None:
    text = text[:_LONGEST_HEADING].strip()
    plain = _DOTTED.sub(r"\1dot", _BARRED.sub("varpi", unicodedata.normalize("NFKD", text)))
    label, *bracketed = re.split(r"[(\[]", unicodedata.normalize("NFC", plain), maxsplit=1)
    words = [word for word in _WORD.findall(label) if word.lower() not in _FILLER]
    for count in range(len(words), 0, -1):
        symbol, rest = "".join(words[:count]), unit_in(" ".join(words[count:]))
        field, is_second_choice = _MEANINGS.get(fold(symbol), ("", False))
        is_plain = count == len(words) or fold("".join(words[count:])) in SUFFIXES
        if field and (is_plain or rest in UNITS.get(field, ()) or rest == "utc"):
            break
    else:
        return None
    unit = rest + unit_in("".join(bracketed))
    if unit in _MEANINGS and unit not in UNITS.get(field, ()):  # "semieje mayor (a)" has no unit
        is_longitude = _MEANINGS[unit][0] == "varpi" and field.endswith("omega")
        field, unit = "varpi" if is_longitude else field, ""
    if (stated_unit := unit_in(stated_unit)) != unit:
        unit += stated_unit
    return Heading(index, text, field, symbol, unit, is_second_choice or not is_plain)


def _tell_apart(headings: list[Heading], line: int | None) -> list[Heading]:
    """Settle the letters whose meaning depends on their case or their company."""
    fields = {heading.field for heading in headings if not heading.is_second_choice}
    omegas = [heading for heading in headings if heading.field == "either omega"]
    if len(omegas) == 2 and omegas[0].symbol[0].isupper() == omegas[1].symbol[0].isupper():
        one, other = (excerpt(heading.text) for heading in omegas)
        cause = tr("the columns {one} and {other} cannot be told apart.", one=one, other=other)
        remedy = tr("Call the node's longitude 'node', and the perihelion's argument 'omega'.")
        raise Refusal(cause, remedy, line=line)
    for heading in omegas:
        if len(omegas) == 1 and fields & {"node", "omega"}:
            heading.field = "omega" if "node" in fields else "node"
        else:
            heading.field = "node" if heading.symbol[0].isupper() else "omega"

    symbols = {heading.symbol for heading in headings}
    fields = {heading.field for heading in headings}
    by_longitudes = "omega" not in fields and bool(fields & {"L", "epsilon"})
    other_things = set()
    if symbols & {"a", "e", "q"}:  # not a header in capitals: aphelion and eccentric anomaly
        other_things |= {"Q"} | ({"E"} if "e" in symbols else set())
    if by_longitudes or ("M" in fields and "e" in fields):  # a period
        other_things |= {"T", "t"}
    for heading in headings:
        is_m, in_masses = heading.symbol == "m", heading.unit in UNITS["mass"]
        if (is_m and ("M" in symbols or by_longitudes)) or (heading.field == "M" and in_masses):
            heading.field = "mass"
        elif is_m and {"tp", "e"} <= fields and not fields & {"a", "mass"}:
            raise Refusal(tr("the column 'm' is ambiguous. Call it 'mass', or 'M'."), line=line)
    return [heading for heading in headings if heading.symbol not in other_things]


def _of_vectors(headings: list[Heading], found: set[str]) -> list[Heading]:
    """Beside positions and velocities t is the time and m the mass, and elements add nothing."""
    for heading in headings:
        field = {"t": "epoch", "t0": "epoch", "m": "mass"}.get(heading.symbol)
        if field and field not in found:
            heading.field = field
    return [heading for heading in headings if heading.field not in _GROUPS]


def _check_column(heading: Heading, rivals: list[Heading], line: int | None) -> None:
    text, field = excerpt(heading.text), heading.field
    for rival in rivals:
        if field not in _REPEATABLE or fold(rival.text) == fold(heading.text):
            cause = tr("{a} and {b} both mean {field}.", a=excerpt(rival.text), b=text, field=field)
            raise Refusal(cause, tr("Remove one of these columns, or rename it."), line=line)
    if heading.has_odd_unit and not rivals:
        cause = tr("the unit of {column}, {unit!r}, is not read.", column=text, unit=heading.unit)
        remedy = tr("Give au or km, au/d or km/s, degrees, solar masses and Julian days (TDB).")
        raise Refusal(cause, remedy, line=line)
