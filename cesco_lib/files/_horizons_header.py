"""JPL Horizons: what the header says of a table. Only settings known to be right pass."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from cesco_lib._messages import Message, tr
from cesco_lib.constants import GM_SUN

from ._text import Refusal, excerpt
from ._units import LENGTHS, TIMES

_VECTORS = "EPHEM_TYPE='VECTORS'"
_SUN = "CENTER='500@10'"
_ECLIPTIC = "REF_PLANE='ECLIPTIC', REF_SYSTEM='ICRF'"
_OLDER_KEYS = {"coordinate systm": "coordinate system", "system gm": "keplerian gm"}
_LEGEND_LINES = 12  # more than the names of the columns and the rules round them take
_GM_SLACK = 0.01  # relative; all the planets together add about a seventh of this to the Sun's


@dataclass(frozen=True)
class Header:
    name: str
    labels: tuple[str, ...]  # in capitals; the Julian day comes first
    is_csv: bool
    is_equatorial: bool
    is_barycentric: bool
    length_unit: float  # in au
    time_unit: float  # in days
    gm: float | None  # au³/day², with which the elements are defined; None for vectors


class _Settings:
    """The header's lines of the form `Key : value {remark}`."""

    def __init__(self, lines: Sequence[tuple[int, str]], table_line: int) -> None:
        self.table_line = table_line
        self.values: dict[str, tuple[int, str]] = {}
        for number, line in lines:
            key, _, value = line.partition(":")
            key = " ".join(key.lower().split())
            if key == "target body name" and key in self.values:
                cause = tr("this Horizons reply has no table. Remove it, or ask for it again.")
                raise Refusal(cause, line=self.values[key][0])
            self.values[_OLDER_KEYS.get(key, key)] = number, " ".join(value.split("{")[0].split())

    def require(self, key: str, pattern: str, cause: Message, ask: str) -> re.Match[str]:
        if key not in self.values:
            cause = tr("the header above this table has no line {key!r}.", key=key.capitalize())
            remedy = tr("Save the whole reply of Horizons, asking for {ask}.", ask=ask)
            raise Refusal(cause, remedy, line=self.table_line)
        line, value = self.values[key]
        if match := re.fullmatch(pattern, value, re.IGNORECASE):
            return match
        cause = tr("{cause}: {value}.", cause=cause, value=excerpt(value))
        raise Refusal(cause, ask_for(ask), line=line)


def ask_for(settings: str) -> Message:
    return tr("Ask Horizons for {settings}.", settings=settings)


def parse_header(lines: Sequence[tuple[int, str]], table_line: int) -> Header:
    """`lines` are the numbered, stripped lines above the $$SOE at `table_line`."""
    settings = _Settings(lines, table_line)
    legend_line, legend = _legend(lines, table_line)
    cause = tr("the target does not orbit the Sun")
    name = settings.require("target body name", r"(?!Sun \(10\)).+", cause, tr("another body"))
    cause = tr("the centre is neither the Sun nor the barycentre of the solar system")
    pattern = r"Sun \(10\)|(?P<barycentre>Solar System Barycenter) \(0\)"
    centre = settings.require("center body name", pattern, cause, _SUN)
    if "center-site name" in settings.values:
        settings.require("center-site name", "BODY CENTER", tr("the centre is on a surface"), _SUN)
    cause = tr("the table is corrected for light time, or is not one of states or elements")
    pattern = r"GEOMETRIC (?:cartesian states|(?P<elements>osculating elements))"
    kind = settings.require("output type", pattern, cause, f"{_VECTORS}, VEC_CORR='NONE'")
    pattern = r"(?P<length>AU|KM)-(?P<time>[DS])\b.*"
    units = settings.require("output units", pattern, tr("the units are unknown"), "OUT_UNITS=AU-D")
    is_csv = "," in legend[0]
    if is_csv:
        labels = tuple(label.strip() for label in legend[0].removesuffix(",").split(","))
    else:
        labels = (legend[0].split()[0], *" ".join(legend[1:]).split())
    _check_labels(labels, bool(kind["elements"]), legend_line)
    return Header(
        name=name[0],
        labels=labels,
        is_csv=is_csv,
        is_equatorial=_is_equatorial(settings),
        is_barycentric=bool(centre["barycentre"]),
        length_unit=LENGTHS[units["length"].lower()],
        time_unit=TIMES[units["time"].lower()],
        gm=_keplerian_gm(settings) if kind["elements"] else None,
    )


def _legend(lines: Sequence[tuple[int, str]], table_line: int) -> tuple[int, list[str]]:
    """The lines that name the columns, just above the table, and the number of the first."""
    legend: list[str] = []
    for number, line in reversed(lines[-_LEGEND_LINES:]):
        if line.startswith("Date_"):
            cause = tr("this is an observer table, of places on the sky, which gives no orbit.")
            raise Refusal(cause, ask_for(f"{_VECTORS}, {_SUN}"), line=number)
        if line.strip("*"):
            legend.insert(0, line.upper())
        if line.upper().startswith("JD"):
            return number, legend
    cause = tr("no header names this table's columns: its centre, plane and units are unknown.")
    remedy = tr("Save the whole reply of Horizons, asking for {ask}.", ask=_VECTORS)
    raise Refusal(cause, remedy, line=table_line)


def _check_labels(labels: tuple[str, ...], of_elements: bool, line: int) -> None:
    if labels[0] not in ("JDTDB", "JDCT", "JDTT"):  # CT is the former name of TDB
        cause = tr("the dates are {scale}.", scale=labels[0])
        raise Refusal(cause, ask_for("TIME_TYPE='TDB'"), line=line)
    needed = "EC QR IN OM W TA" if of_elements else "X Y Z VX VY VZ"
    if missing := [label for label in needed.split() if label not in labels]:
        cause = tr("the table has no {label}.", label=missing[0])
        if missing[0] == "VX":
            cause = tr("the table has positions only, and no velocities.")
        raise Refusal(cause, ask_for(f"{_VECTORS}, VEC_TABLE='2'"), line=line)


def _is_equatorial(settings: _Settings) -> bool:
    cause = tr("the frame is neither the ecliptic nor the equator of J2000")
    pattern = r"ICRF|((?P<ecliptic>Ecliptic of )|ICRF/|FK5/)J2000(?:\.0)?"
    frame = settings.require("reference frame", pattern, cause, _ECLIPTIC)
    # An old header says ICRF/J2000.0 whatever the plane, and names the plane on another line.
    if "/" in frame[0] or "coordinate system" in settings.values:
        pattern = r"(?:Ecliptic and Mean|(Earth Mean Equator) and) Equinox of Reference Epoch"
        return bool(settings.require("coordinate system", pattern, cause, _ECLIPTIC)[1])
    return not frame["ecliptic"]


def _keplerian_gm(settings: _Settings) -> float:
    """It includes a planet's own mass, and about the barycentre the mass of all the planets."""
    pattern = r"(\d\.\d+E[+-]\d+) (au|km)\^3/([ds])\^2"
    stated = settings.require("keplerian gm", pattern, tr("the GM is unreadable"), _VECTORS)
    value, length, time = stated.groups()
    gm = float(value) * LENGTHS[length.lower()] ** 3 / TIMES[time.lower()] ** 2
    if abs(gm / GM_SUN - 1) > _GM_SLACK:
        cause = tr("the GM of the elements, {gm}, is not the Sun's.", gm=stated[0])
        raise Refusal(cause, ask_for(_SUN), line=settings.values["keplerian gm"][0])
    return gm
