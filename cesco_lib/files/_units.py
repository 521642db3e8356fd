"""The units in which a column may be, and their sizes in au, days, degrees and solar masses."""

import math
import re

from cesco_lib._spelling import fold
from cesco_lib.constants import AU_KM, DAY_SECONDS, YEAR

VECTOR = ("x", "y", "z", "vx", "vy", "vz")
ANGLES = ("i", "node", "omega", "varpi", "M", "L", "epsilon", "true_anomaly")


def _spelled(sizes: dict[str, float]) -> dict[str, float]:
    return {word: size for words, size in sizes.items() for word in words.split()}


LENGTHS = _spelled({"au ua": 1.0, "km": 1 / AU_KM, "m": 1e-3 / AU_KM})
TIMES = _spelled({"d day dia": 1.0, "s sec seg": 1 / DAY_SECONDS, "yr year ano": YEAR})
_SPEEDS = {
    spelling: LENGTHS[length] / TIMES[time]
    for length in LENGTHS
    for time in TIMES
    for spelling in (length + time, f"{length}per{time}", f"{length}{time}1")  # as in km s⁻¹
}
_ANGLES = _spelled({"deg degree degrees grados ° o": 1.0, "rad radians radianes": 180 / math.pi})
_DATES = _spelled({"jd dj tdb tt jdtdb jdtt mjd mjdtdb mjdtt d yyyymmdd aaaammdd": 1.0})
_MASSES = _spelled({"msun msol m☉ m⊙ solarmasses masassolares": 1.0})
_MORE_MASSES = _spelled({"solar solares solmass solarmass masasolar sun1 sol1": 1.0})  # "Sun = 1"

UNITS = dict.fromkeys(["a", "q", *VECTOR[:3]], LENGTHS) | dict.fromkeys(VECTOR[3:], _SPEEDS)
UNITS |= dict.fromkeys([*ANGLES, "either omega"], _ANGLES)
UNITS |= {"epoch": _DATES, "tp": _DATES, "mass": _MASSES | _MORE_MASSES}
# What is taken for a unit even with no brackets, and even if it does not suit the column.
SUFFIXES = {*_ANGLES, *_DATES, *_MASSES, "au", "ua", "km", "kg"}


def unit_in(text: str) -> str:
    """A unit as it is spelled above: 'AU / d' gives 'aud', and 'en grados' gives 'grados'."""
    return "".join(re.findall(r"[^\W_]+|[°☉⊙⊕♁♃%′]", re.sub(r"^[ie]n ", "", fold(text))))
