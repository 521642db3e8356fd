"""Lagrange's planetary equations as a change of variables, after R. P. Cesco (1966).

Units are au, days, solar masses and radians unless `mu` or `central_gm` says otherwise. Dates are
Julian days (TDB). Real bodies are heliocentric, on the ecliptic of J2000. Arrays broadcast, and
vectors lie along the last axis.

The paper is in `elements.py`, `disturbing.py` and `equations.py`: start there.
"""

from . import _forwarding
from ._times import calendar_date, julian_day
from .constants import GM_SUN, J2000
from .elements import Elements
from .equations import planetary_rates
from .files import read_bodies, write_elements
from .forces import acting_on, oblateness, relativity
from .kepler import solve_kepler
from .systems import Body, IntegrationError, Run, System, averaged_rates, integrate, solar_system

__all__ = [
    "GM_SUN", "J2000", "Body", "Elements", "IntegrationError", "Run", "System", "acting_on",
    "averaged_rates", "calendar_date", "integrate", "julian_day", "oblateness", "planetary_rates",
    "read_bodies", "relativity", "solar_system", "solve_kepler", "write_elements",
]  # fmt: skip

_forwarding.install()
