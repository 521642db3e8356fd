"""Systems of bodies: the real planets or any others, integrated or averaged."""

from ._averaging import averaged_rates
from ._integration import OUTPUT_LIMIT, integrate
from ._planets import solar_system, sun_barycentric
from ._system import Body, IntegrationError, Run, System, Track

__all__ = [
    "OUTPUT_LIMIT", "Body", "IntegrationError", "Run", "System", "Track", "averaged_rates",
    "integrate", "solar_system", "sun_barycentric",
]  # fmt: skip
