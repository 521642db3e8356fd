"""What each heading of a table means, in English, Spanish, Greek letters and JPL's shorthand."""

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from cesco_lib._spelling import fold
from cesco_lib.constants import AU_KM

from ._text import Refusal, excerpt

# Folded, and without blanks, punctuation or the words of _FILLER. A table may have several
# columns for the fields of _REPEATABLE; the earlier spelling then wins.
_SPELLINGS = {
    "name": "fullname nombrecompleto name nombre targetname object objectname objeto body cuerpo "
    "target asteroid asteroide comet cometa planet planeta designation designacion pdes spkid",
    "epoch": "epoch epoca jd jdtdb datetimejd julianday juliandate diajuliano fechajuliana mjd "
    "mjdtdb epochcal date fecha",
    "a": "a semimajoraxis semimajor sma semiejemayor semieje",
    "q": "q qr periheliondistance periheliondist distanciaperihelio distanciaperihelica",
    "e": "e ec ecc eccentricity exc excentricidad",
    "i": "i in inc incl inclination inclinacion",
    "node": "node om raan ascendingnode longitudeascendingnode longitudenode longnode longascnode "
    "nodo nodoascendente longitudnodo longitudnodoascendente",
    "omega": "w peri argperi argp argperihelion argumentperihelion argumentperiapsis "
    "argumentpericenter argperihelio argumentoperihelio argumentoperiastro argumentoperiapsis",
    "either omega": "omega ω",
    "M": "m ma m0 meananomaly anomaliamedia",
    "tp": "tp tperi timeperihelion periheliontime timeperihelionpassage perihelionpassage "
    "periheliondate dateperihelion tiempoperihelio pasoperihelio tiempopasoperihelio "
    "fechaperihelio fechapasoperihelio instanteperihelio instantepasoperihelio epocaperihelio "
    "tpcal t t0 τ tau",
    "true_anomaly": "trueanomaly ta nu ν anomaliaverdadera",
    "mass": "mass masa",
    "central_mass": "centralmass",
    "equinox": "equinox equinoccio",
    "frame": "frame plane referenceframe marco plano",
    "centre": "centre center centro origin origen",
}
_MEANINGS = {
    spelling: (field, rank)
    for field, spellings in _SPELLINGS.items()
    for rank, spelling in enumerate(spellings.split())
}
_FILLER = {"of", "the", "de", "del", "la", "el", "al", "por"}
_REPEATABLE = ("name", "epoch", "tp")
_LONGEST_HEADING = 100  # characters: more than any spelling with its unit

_LENGTHS = {"au": 1.0, "ua": 1.0, "km": 1 / AU_KM}
_ANGLES = dict.fromkeys(["deg", "degree", "degrees", "grados", "°", "o"], 1.0)
_ANGLES |= dict.fromkeys(["rad", "radians", "radianes"], 180 / math.pi)
_DATES = dict.fromkeys(["jd", "dj", "tdb", "tt", "jdtdb", "jdtt", "mjd", "mjdtdb", "d"], 1.0)
_MASSES = dict.fromkeys(["msun", "msol", "m☉", "m⊙", "solarmasses", "masassolares"], 1.0)
_UNITS = {"a": _LENGTHS, "q": _LENGTHS, "epoch": _DATES, "tp": _DATES, "mass": _MASSES}
_UNITS |= dict.fromkeys(["i", "node", "omega", "either omega", "M", "true_anomaly"], _ANGLES)
_UNIT_WORDS = {unit for units in _UNITS.values() for unit in units} | {"kg"}
_WORD = re.compile(r"[^\W_]+|[°☉⊙]")


@dataclass
class Heading:
    index: int
    text: str
    field: str
    rank: int
    symbol: str  # as typed, since Ω is not ω, nor M m, nor Q q
    unit: str

    @property
    def scale(self) -> float:
        return _UNITS.get(self.field, {}).get(self.unit, 1.0)

    @property
    def is_mjd(self) -> bool:
        return "mjd" in self.text.lower()


def recognise(cells: Sequence[str]) -> list[Heading]:
    """The headings that have a known spelling, not yet told apart."""
    return [heading for item in enumerate(cells) if (heading := _heading(*item))]


def interpret(cells: Sequence[str], line: int | None) -> dict[str, list[Heading]]:
    """The columns of each field, best first."""
    headings = _tell_apart(recognise(cells), line)
    fields: dict[str, list[Heading]] = {}
    for heading in sorted(headings, key=lambda heading: (heading.rank, heading.is_mjd)):
        rivals = fields.setdefault(heading.field, [])
        for rival in rivals:
            if heading.field not in _REPEATABLE or fold(rival.text) == fold(heading.text):
                raise Refusal(
                    f"the columns {excerpt(rival.text)} and {excerpt(heading.text)} both mean "
                    f"{heading.field}. Remove one, or rename it.",
                    line,
                )
        units = _UNITS.get(heading.field)
        if heading.unit and units and heading.unit not in units and not rivals:
            raise Refusal(
                f"the unit of the column {excerpt(heading.text)} is not one that can be read. "
                "Give au, degrees, solar masses and Julian days (TDB).",
                line,
            )
        rivals.append(heading)
    _check_complete(fields, line)
    return fields


def _heading(index: int, text: str) -> Heading | None:
    text = unicodedata.normalize("NFKC", text[:_LONGEST_HEADING]).strip()
    label, *bracketed = re.split(r"[(\[]", text, maxsplit=1)
    words = [word for word in _WORD.findall(label) if word.lower() not in _FILLER]
    unit = fold("".join(_WORD.findall("".join(bracketed))))
    while fold("".join(words)) not in _MEANINGS:
        if len(words) < 2 or fold(words[-1]) not in _UNIT_WORDS:
            return None
        unit = fold(words.pop()) + unit
    symbol = "".join(words)
    field, rank = _MEANINGS[fold(symbol)]
    if unit in _MEANINGS and unit not in _UNIT_WORDS:  # "semieje mayor (a)" has no unit
        unit = ""
    return Heading(index, text, field, rank, symbol, unit)


def _tell_apart(headings: list[Heading], line: int | None) -> list[Heading]:
    """Settle the letters whose meaning depends on their case or their company."""
    symbols = {heading.symbol for heading in headings}
    fields = {heading.field for heading in headings}
    other_things = set()
    if symbols & {"a", "e", "q"}:  # not a header in capitals: aphelion and eccentric anomaly
        other_things |= {"Q"} | ({"E"} if "e" in symbols else set())
    if "M" in fields:  # a period
        other_things |= {"T", "t"}
    headings = [heading for heading in headings if heading.symbol not in other_things]

    for heading in headings:
        if heading.symbol == "m" and ("M" in symbols or heading.unit in _MASSES):
            heading.field = "mass"
        elif heading.symbol == "m" and "tp" in fields and not fields & {"a", "mass"}:
            raise Refusal("the column 'm' is ambiguous. Call it 'mass', or 'M'.", line)

    omegas = [heading for heading in headings if heading.field == "either omega"]
    if len(omegas) == 2 and omegas[0].symbol[0].isupper() == omegas[1].symbol[0].isupper():
        raise Refusal(
            f"the columns {excerpt(omegas[0].text)} and {excerpt(omegas[1].text)} cannot be told "
            "apart. Call the longitude of the node 'node', and the argument of perihelion 'omega'.",
            line,
        )
    for heading in omegas:
        if len(omegas) == 1 and fields & {"node", "omega"}:
            heading.field = "omega" if "node" in fields else "node"
        else:
            heading.field = "node" if heading.symbol[0].isupper() else "omega"
    return headings


def _check_complete(fields: dict[str, list[Heading]], line: int | None) -> None:
    for choices, what in (
        ("epoch", "epoch, the date on which the elements hold"),
        ("name", "name (full_name at JPL)"),
        ("a q", "a or q, the semi-major axis or the perihelion distance"),
        ("e", "e, the eccentricity"),
        ("i", "i, the inclination"),
        ("node", "node, the longitude of the ascending node (om at JPL)"),
        ("omega", "omega, the argument (not the longitude) of perihelion (w at JPL)"),
        ("M tp true_anomaly", "M or tp, the mean anomaly (ma at JPL) or the time of perihelion"),
    ):
        if fields.keys().isdisjoint(choices.split()):
            raise Refusal(
                f"the table has no column {what}. Add it; in a query of JPL's Small-Body "
                "Database, ask for full_name, epoch, e, q, i, om, w and tp in full precision.",
                line,
            )
