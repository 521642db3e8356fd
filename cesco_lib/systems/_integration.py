"""`integrate`: a request checked, handed to the integrator, and returned as a `Run`."""

from collections.abc import Iterable
from reprlib import repr as brief

import numpy as np

from cesco_lib._arrays import Array, misshapen, refused
from cesco_lib._messages import tr, warn
from cesco_lib._times import Dates, instants, warn_unless_julian
from cesco_lib.forces import Force, _innermost, relativity
from cesco_lib.integrator import OUTPUT_LIMIT, TOLERANCE, Request, Stopped, propagate, require_room

from ._system import IntegrationError, Run, System

__all__ = ["OUTPUT_LIMIT", "IntegrationError", "integrate"]


def integrate(
    system: System,
    times: Dates,
    forces: Iterable[Force] = (),
    method: str = "equinoctial",
    tolerance: float = TOLERANCE,
    max_step: float | None = None,
    radius: float | None = None,
) -> Run:
    """The state of `system` at `times`, which come in any order, on either side of its epoch.

    The bodies attract one another and feel `forces` besides (see `cesco_lib.forces`). The default
    `method` integrates the planetary equations in a form with no singularity, "cesco" integrates
    (I)–(VI) as printed, and "newton" integrates (S). `tolerance` is the relative error in
    position allowed within one step. `max_step` is the longest time that may pass with no look at
    the forces: give it if one acts only briefly. `radius` is that of the central body.

    >>> circle = System([1, 0, 0], [0, 1, 0], masses=0, central_gm=1)
    >>> run = integrate(circle, [np.pi / 3, -np.pi])
    >>> run.r[:, 0, 0].round(12).tolist()
    [0.5, -1.0]

    Reaching `radius`, a collision, or a force that returns NaN raises `IntegrationError`.
    """
    times = _checked_times(system, times)
    request = Request(forces, method, tolerance, max_step, radius).checked(system.names)
    carried = system._setting.carried & set(system.names)
    if carried and relativity in map(_innermost, request.forces):
        doubt = tr("{body} was brought to this epoch without relativity,", body=min(carried))
        remedy = tr("Add it with with_bodies(bodies, forces=[cl.relativity]).")
        warn(doubt, tr("so this run will miss its given place."), remedy)
    try:
        r, v = propagate(system._start, times, request)
    except Stopped as stop:
        raise IntegrationError._of(stop, system) from None
    return Run(system, times, r, v)


def _checked_times(system: System, times: Dates) -> Array:
    if not isinstance(system, System):
        raise refused("system", brief(system), tr("give a System, such as solar_system()"))
    count = len(times) if isinstance(times, range) else getattr(times, "size", 1)
    require_room(count, len(system))  # before a vast array is built
    array = np.atleast_1d(instants("times", times, system.central_gm, system.epoch))
    if array.ndim > 1:
        raise misshapen("times", array, tr("give one time or a flat list of them"))
    warn_unless_julian("times", array, system.epoch, system.central_gm)
    return array
