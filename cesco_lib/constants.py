"""Constants, in astronomical units, days and solar masses unless the name has its unit."""

GAUSS_K = 0.01720209895
GM_SUN = GAUSS_K**2  # au³/day²
J2000 = 2451545.0  # Julian day (TDB) of 2000 January 1.5

AU_KM = 149_597_870.7
DAY_SECONDS = 86_400.0
YEAR = 365.25  # Julian year, in days
CENTURY = 100 * YEAR
SPEED_OF_LIGHT = 299_792.458 * DAY_SECONDS / AU_KM  # au/day

ARCSECOND = 4.84813681109536e-06  # radians
OBLIQUITY_J2000 = 84_381.448 * ARCSECOND  # the angle by which JPL defines the ecliptic of J2000

# The Earth without the Moon, for its satellites.
GM_EARTH_KM3_S2 = 398_600.4418
EARTH_RADIUS_KM = 6378.137  # at the equator
EARTH_J2 = 1.08263e-3
