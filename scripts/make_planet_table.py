"""Write cesco_lib/systems/planets.csv from JPL's DE421, as packaged in `skyfield-data`."""

from importlib.resources import files
from pathlib import Path

import numpy as np
from jplephem.spk import SPK

from cesco_lib.constants import J2000, OBLIQUITY_J2000

TABLE = Path(__file__).resolve().parents[1] / "cesco_lib" / "systems" / "planets.csv"
SUN = 10  # NAIF's number for it; the barycentres of the planets are 1 to 9

# DE421's own constants, which the kernel does not hold: km, and km³/s² with moons included.
AU_KM = 149_597_870.699_626_2
GM_SUN = 132_712_440_040.944
GM = {
    "Mercury": 22_032.090,
    "Venus": 324_858.592,
    "Earth": 398_600.436_233 + 4_902.800_076,
    "Mars": 42_828.375_214,
    "Jupiter": 126_712_764.8,
    "Saturn": 37_940_585.2,
    "Uranus": 5_794_548.6,
    "Neptune": 6_836_535.0,
    "Pluto": 977.0,
}
HEADER = """\
# The barycentres of the planets and Pluto at J2000 (JD 2451545.0 TDB), from the ephemeris DE421
# of NASA's Jet Propulsion Laboratory (W. M. Folkner, J. G. Williams and D. H. Boggs).
# Heliocentric, ecliptic of J2000; solar masses, au, au/day. Made by scripts/make_planet_table.py.
name,mass,x,y,z,vx,vy,vz
"""


def table() -> str:
    cos, sin = np.cos(OBLIQUITY_J2000), np.sin(OBLIQUITY_J2000)
    to_ecliptic = np.array([[1, 0, 0], [0, cos, sin], [0, -sin, cos]])
    text = HEADER
    with SPK.open(str(files("skyfield_data") / "data" / "de421.bsp")) as kernel:
        sun = np.array(kernel[0, SUN].compute_and_differentiate(J2000))
        for number, (name, gm) in enumerate(GM.items(), start=1):
            state = np.array(kernel[0, number].compute_and_differentiate(J2000)) - sun
            values = [gm / GM_SUN, *(state @ to_ecliptic.T / AU_KM).ravel()]
            text += ",".join([name, *(f"{value:.15e}" for value in values)]) + "\n"
    return text


if __name__ == "__main__":
    TABLE.write_text(table(), encoding="utf-8", newline="\n")
