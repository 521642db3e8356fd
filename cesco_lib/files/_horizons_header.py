"""JPL Horizons: what the header says of a table. Only settings known to be right pass."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from cesco_lib.constants import AU_KM, DAY_SECONDS, GM_SUN

from ._text import Refusal, excerpt

_LENGTHS = {"au": 1.0, "km": 1 / AU_KM}
_TIMES = {"d": 1.0, "s": 1 / DAY_SECONDS}
_VECTORS = "EPHEM_TYPE='VECTORS'"
_SUN = "CENTER='500@10', the centre of the Sun"
_ECLIPTIC = "REF_PLANE='ECLIPTIC' and REF_SYSTEM='ICRF'"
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
                raise Refusal(
                    "this Horizons reply has no table. Remove it, or ask for it again.",
                    self.values[key][0],
                )
            self.values[_OLDER_KEYS.get(key, key)] = number, " ".join(value.split("{")[0].split())

    def require(self, key: str, pattern: str, cause: str, ask: str) -> re.Match[str]:
        if key not in self.values:
            raise Refusal(
                f"the header above this table has no line {key.capitalize()!r}. "
                f"Save the whole reply of Horizons, asking for {ask}.",
                self.table_line,
            )
        line, value = self.values[key]
        if match := re.fullmatch(pattern, value, re.IGNORECASE):
            return match
        raise Refusal(f"{cause}: {excerpt(value)}. Ask Horizons for {ask}.", line)


def parse_header(lines: Sequence[tuple[int, str]], table_line: int) -> Header:
    """`lines` are the numbered, stripped lines above the $$SOE at `table_line`."""
    settings = _Settings(lines, table_line)
    legend_line, legend = _legend(lines, table_line)
    name = settings.require(
        "target body name", r"(?!Sun \(10\)).+", "the target does not orbit the Sun", "another body"
    )
    centre = settings.require(
        "center body name",
        r"Sun \(10\)|(?P<barycentre>Solar System Barycenter) \(0\)",
        "the centre is neither the Sun nor the barycentre of the solar system",
        _SUN,
    )
    if "center-site name" in settings.values:
        settings.require("center-site name", "BODY CENTER", "the centre is a surface site", _SUN)
    kind = settings.require(
        "output type",
        "GEOMETRIC (?:cartesian states|(?P<elements>osculating elements))",
        "the table is corrected for light time, or is not one of states or elements",
        f"{_VECTORS} and VEC_CORR='NONE'",
    )
    units = settings.require(
        "output units",
        r"(?P<length>AU|KM)-(?P<time>[DS])\b.*",
        "the units are unknown",
        "OUT_UNITS='AU-D'",
    )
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
        length_unit=_LENGTHS[units["length"].lower()],
        time_unit=_TIMES[units["time"].lower()],
        gm=_keplerian_gm(settings) if kind["elements"] else None,
    )


def _legend(lines: Sequence[tuple[int, str]], table_line: int) -> tuple[int, list[str]]:
    """The lines that name the columns, just above the table, and the number of the first."""
    legend: list[str] = []
    for number, line in reversed(lines[-_LEGEND_LINES:]):
        if line.startswith("Date_"):
            raise Refusal(
                "this is an observer table, of places on the sky, which gives no orbit. "
                f"Ask Horizons for {_VECTORS} or 'ELEMENTS', with {_SUN}.",
                number,
            )
        if line.strip("*"):
            legend.insert(0, line.upper())
        if line.upper().startswith("JD"):
            return number, legend
    raise Refusal(
        "no header names the columns of this table, so its centre, plane and units are unknown. "
        f"Ask Horizons for {_VECTORS} or 'ELEMENTS', and save the whole reply.",
        table_line,
    )


def _check_labels(labels: tuple[str, ...], of_elements: bool, line: int) -> None:
    if labels[0] not in ("JDTDB", "JDCT", "JDTT"):  # CT is the former name of TDB
        raise Refusal(f"the dates are {labels[0]}. Ask Horizons for TIME_TYPE='TDB'.", line)
    needed = "EC QR IN OM W TA" if of_elements else "X Y Z VX VY VZ"
    if missing := [label for label in needed.split() if label not in labels]:
        lack = "positions only, and no velocities" if missing[0] == "VX" else f"no {missing[0]}"
        raise Refusal(
            f"the table has {lack}. Ask Horizons for {_VECTORS} with VEC_TABLE='2', "
            "the state vector of position and velocity.",
            line,
        )


def _is_equatorial(settings: _Settings) -> bool:
    cause = "the frame is neither the ecliptic nor the equator of J2000"
    frame = settings.require(
        "reference frame",
        r"ICRF|((?P<ecliptic>Ecliptic of )|ICRF/|FK5/)J2000(?:\.0)?",
        cause,
        _ECLIPTIC,
    )
    # An old header says ICRF/J2000.0 whatever the plane, and names the plane on another line.
    if "/" in frame[0] or "coordinate system" in settings.values:
        plane = settings.require(
            "coordinate system",
            "(?:Ecliptic and Mean|(?P<equator>Earth Mean Equator) and) Equinox of Reference Epoch",
            cause,
            _ECLIPTIC,
        )
        return bool(plane["equator"])
    return not frame["ecliptic"]


def _keplerian_gm(settings: _Settings) -> float:
    """It includes a planet's own mass, and about the barycentre the mass of all the planets."""
    stated = settings.require(
        "keplerian gm",
        r"(\d\.\d+E[+-]\d+) (au|km)\^3/([ds])\^2",
        "the GM of the elements is unreadable",
        _VECTORS,
    )
    value, length, time = stated.groups()
    gm = float(value) * _LENGTHS[length.lower()] ** 3 / _TIMES[time.lower()] ** 2
    if abs(gm / GM_SUN - 1) > _GM_SLACK:
        raise Refusal(
            f"the GM of the elements, {stated[0]}, is not the Sun's. Ask Horizons for {_SUN}.",
            settings.values["keplerian gm"][0],
        )
    return gm
