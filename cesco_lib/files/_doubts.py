"""Signs that a table is not heliocentric, on the ecliptic of J2000, or in the units supposed."""

import re
from collections.abc import Sequence

import numpy as np

from cesco_lib._arrays import TO_ECLIPTIC
from cesco_lib._messages import joined, tr
from cesco_lib._spelling import fold
from cesco_lib.constants import AU_KM, GM_SUN

from ._headings import Fields
from ._numbers import Column
from ._orbits import Rows
from ._text import Lines, Notes, Refusal, excerpt
from ._units import ANGLES

LIKELY_MASS = 0.01  # solar masses, or ten Jupiters; a larger number is seldom a planet's mass
_FARTHEST = 1e5  # au, the edge of the Oort cloud; in km it would be inside the Sun
_FASTEST = 0.2  # au/day far from the Sun, six times 3I/ATLAS; any planet's km/s or au/yr is more
_SUN_RADIUS = 695_700 / AU_KM
_MOONS = 0.35  # au: less than Mercury's a, the least about the Sun, and more than any moon's
_SATELLITES_KM = 1000  # a satellite's a in km is more than this, and a planet's in au is less
_NEAR_ECLIPTIC = np.radians(4)  # the orbits of the planets from Venus on are within this of it
_FRACTIONAL_ANGLES = 3  # fewer do not suggest radians, in which hardly any angle is whole
_ROUNDED_LENGTH = 6  # characters: an angle such as "203.96" is not in JPL's full precision

_PLANET = r"(earth|tierra|moon|luna|mars|marte|jupiter|saturno?|uranus|urano|neptun[eo])\b"
_OTHER_CONVENTION = re.compile(
    r"\b(bar[iy]c|ssb\b|(geo|topo|jovi|planeto|areo|seleno)cent|invariable"
    r"|e[qc]ua[td]or|galactic|laplace|icr[fs]|eme2000|fk4"
    r"|[bj](?!2000)[12]\d{3}\b|(eclip|equino)\w* (of |de |de la )?(date|fecha|(?!2000)\d{4})"
    r"|(?<!unit: )(radian|(rad|km|kg|utc?|gmt|tai|tcb)\b)|(universal|local) time|hora local"
    rf"|tiempo universal|{_PLANET}.mass|masas? terrestre|masas de (la )?{_PLANET}"
    rf"|(relative|respecto|around|alrededor|cent(er|r[eoa])\w*)\W+(\w{{1,3}} )*{_PLANET})\w*"
)
_HARMLESS = re.compile(  # a body's size, and the full name of TDB
    r"(equatorial )?(diamet\w+|radius|radio)( ecuatorial)?([^\n,;]{0,20}km)?|barycentric dynamical"
)
_SUN_NAMES = ("Sun", "sun", "SUN", "Sol", "sol", "SOL", "Sun (10)")
_SUN = r"(the |el )?(sun|sol|heliocentric[oa]?)( \(10\))?|(500)?@?(10|sun)"
# Columns that, if present, must say what is taken for granted.
ASSUMED = {"equinox": r"j?2000([.,]0)?", "frame": r".*eclip.*", "centre": _SUN}
_AGREES = re.compile(rf"{_SUN}|.*(eclip|helio).*|j2000(\.0)?|tdb|tt|(au|ua|deg|grados|d|\W)+")
_MASS_HEADING = re.compile(
    r"mass|masa|^(1 )?m( ?[^\W\d])?$|\b(gm|mu|μ|kg|peso|weight)\b|\bm ?([☉⊙⊕]|sun|sol|earth|jup)"
)
_SETTING_HEADING = re.compile(
    r"frame|\b(ref)?plan[eo]\b|marco|s[iy]stem|coord|\bcent(er|re|ro|ral)|origin\b|primar|parent"
    r"|orbiting|equino|\bunit|unidad|scale|escala|location|bar[iy]c|geoc|e[qc]uatorial$"
    r"|time ?(zone|sys)|^(time|hour|hora|utc?|around|alrededor)\b|^(orbit[sa]|star|estrella)$"
)
_SATELLITE_HEADING = re.compile(r"satel+ite|moon|luna|norad.*")


def check_note(text: str, place: str, notes: Notes) -> None:
    """A title, a comment, or the cells of a column that is not read."""
    if word := _other_convention(text):
        cause = tr("{place} says {words}.", place=place, words=repr(word))
        notes.setdefault(f"says {word}", joined(cause, _as_read()))


def check_assumed(field: str, cells: Sequence[str], lines: Lines) -> None:
    for cell in dict.fromkeys(filter(str.strip, cells)):
        if not re.fullmatch(ASSUMED[field], fold(cell.strip())) or _other_convention(cell):
            cause = tr("{place} says {words}.", place=_column(field), words=excerpt(cell))
            remedy = tr("Give orbits about the Sun, on the ecliptic and equinox of J2000.")
            raise Refusal(cause, remedy, line=lines[cells.index(cell)])


def check_unread(heading: str, cells: Sequence[str], notes: Notes) -> None:
    """A column that is not read must not be one that would change the orbit."""
    label, place = " ".join(re.findall(r"[^\W_]+|[☉⊙⊕]", fold(heading))), _column(heading)
    filled = [cell for cell in dict.fromkeys(map(str.strip, cells)) if cell]
    odd = (cell for cell in filled if not _AGREES.fullmatch(fold(cell)))
    if filled and _MASS_HEADING.search(label):
        cause = tr("{place} may be a mass, but it was not read.", place=place)
        notes[heading] = joined(cause, tr("For masses, use a column 'mass', in solar masses."))
    elif _SETTING_HEADING.search(label) and (cell := next(odd, "")):
        cause = tr("{place} says {words}.", place=place, words=excerpt(cell))
        notes.setdefault(heading, joined(cause, _as_read()))
    else:
        check_note("\n".join(cell for cell in filled if cell[0].isalpha()), place, notes)


def check_source(fields: Fields, text: dict[str, tuple[str, ...]], notes: Notes) -> None:
    """What is known of the programs that write tables."""
    symbols = {heading.symbol for headings in fields.values() for heading in headings}
    if symbols & {"targetname", "datetimejd"} and not {"frame", "centre"} <= fields.keys():
        notes["astroquery"] = joined(
            tr("a table with astroquery's headings does not record its frame or its centre."),
            tr("It was read as ecliptic and heliocentric: refplane='ecliptic', location='500@10'."),
            tr("If so, add the columns frame and centre, with the values ecliptic and Sun."),
        )
    if any(re.search(r"^\s*\d[.,]\d{1,5}E\+0[46]", cell) for cell in set(text["epoch"])):
        notes["epoch"] = tr("a spreadsheet seems to have rounded the epochs. Use the original.")
    angles = (cell for field in ("i", "node", "omega") for cell in text.get(field, ()))
    is_jpls = "omega" in text and bool(symbols & {"om", "fullname", "pdes", "spkid"})
    if is_jpls and all(len(cell.strip()) <= _ROUNDED_LENGTH for cell in angles):
        notes["rounded"] = joined(
            tr("these elements are rounded, which may move a body by 10,000 km or much more."),
            tr("Ask JPL for 'full precision' in the query's form, or full-prec=true in the API."),
        )


def check_numbers(rows: Rows, fields: Fields, notes: Notes) -> None:
    """Numbers that suggest other units, or another meaning of a heading."""
    is_sun = np.isin(rows.names, _SUN_NAMES) & ~(rows["a"] > 0) & ~(rows["q"] > 0)
    rows.refuse(is_sun, tr("the Sun is the origin. Remove its row, and measure the rest from it."))
    mass = rows["mass"]
    rows.refuse(mass > 1, tr("that is more than the Sun's. Give solar masses, not kg."), "mass")
    cause = tr("that is over ten Jupiters. Check that the masses are in solar masses.")
    rows.doubt(notes, mass > LIKELY_MASS, cause, "mass")
    cause = tr("the perihelion is beyond 100,000 au. Give a and q in au, not km.")
    rows.refuse(np.fmin(rows["q"], abs(rows["a"] * (1 - rows["e"]))) > _FARTHEST, cause)
    used = {field: heading for field, (heading, *_) in fields.items() if not heading.is_spare}
    stated = tuple(f"says {heading.unit[:2]}" for heading in used.values() if heading.scale != 1)
    for key in [key for key in notes if key.startswith(stated)]:
        del notes[key]  # the note only repeats a heading's unit
    angles = np.array([rows[field] for field in ANGLES if field in used and not used[field].unit])
    if not (abs(angles) > 2 * np.pi).any() and (angles % 1 > 0).sum() >= _FRACTIONAL_ANGLES:
        cause = tr("every angle is under 2π, but they were read as degrees.")
        notes["rad"] = joined(cause, tr("If they are radians, say so in the headings: i (rad)."))
    if "omega" in used and used.keys() & {"L", "epsilon"} and "varpi" not in fields:
        cause = tr("{place} was read as the argument ω.", place=_column(used["omega"].text))
        notes["ϖ"] = joined(cause, tr("If it is the longitude of perihelion, call it varpi."))
    if "epsilon" in used and len(set(rows.names)) < len(rows.names):
        cause = tr("ε was read as the mean longitude at each row's own epoch.")
        notes["ε"] = joined(cause, tr("If a body's rows share one t = 0, give λ = nt + ε instead."))


def check_states(rows: Rows, r: Column, v: Column, header: Sequence[str], notes: Notes) -> None:
    """Motion that no body has about the Sun."""
    with np.errstate(all="ignore"):  # a state at the centre is refused later
        distance, pole = np.linalg.norm(r, axis=-1), np.cross(r, v)
        a = 1 / (2 / distance - np.sum(v**2, axis=-1) / GM_SUN)
        equators = pole @ TO_ECLIPTIC[:, 2]
        equatorial = equators > np.cos(_NEAR_ECLIPTIC) * np.linalg.norm(pole, axis=-1)
    is_small = (a > 0) & (a < _MOONS)
    of_moons = any(_SATELLITE_HEADING.fullmatch(fold(cell.strip())) for cell in header)
    cause = tr("it orbits a planet, not the Sun. Give heliocentric orbits, or build a System.")
    rows.refuse(is_small & (a < _SUN_RADIUS), cause)
    rows.refuse(of_moons & (is_small | (distance > _SATELLITES_KM)), cause)
    cause = tr("its orbit is smaller than Mercury's. Check that it orbits the Sun, not a planet.")
    rows.doubt(notes, is_small, cause)
    if not rows.has("e").any():
        cause = tr("it is too far or too fast for au and au/d. State the units: x (km), vx (km/s).")
        rows.refuse((distance > _FARTHEST) | ((a < 0) & (a > -GM_SUN / _FASTEST**2)), cause)
        if equatorial.mean() > 1 / 2:
            cause = tr("the orbits are tilted by 23°, as those of planets are to the equator.")
            notes["equator"] = joined(cause, _as_read())


def _other_convention(text: str) -> str:
    text = _HARMLESS.sub("", fold(text).replace("_", " "))
    if "eclip" in text:  # JPL's ecliptic is defined from the ICRF
        text = re.sub(r"icr[fs]", "", text)
    word = _OTHER_CONVENTION.search(text)
    return word[0] if word else ""


def _column(heading: str) -> str:
    return tr("the column {heading}", heading=excerpt(heading))


def _as_read() -> str:
    return tr(
        "The table was read as heliocentric, on the ecliptic of J2000 and in TDB; and in au, "
        "days, degrees and solar masses where the headings give no unit."
    )
