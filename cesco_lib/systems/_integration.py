"""`integrate`: a request checked, handed to the integrator, and returned as a `Run`."""

from collections.abc import Iterable
from reprlib import repr as brief

import numpy as np

from cesco_lib._arrays import Array, misshapen, number, refused, require
from cesco_lib._messages import tr, warn
from cesco_lib._times import Dates, instants, warn_unless_julian
from cesco_lib.forces import Force, relativity
from cesco_lib.integrator import (
    METHODS,
    OUTPUT_LIMIT,
    TOLERANCE,
    Request,
    Unfinished,
    checked_forces,
    propagate,
    require_room,
)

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
    times, forces = _checked_times(system, times), checked_forces(forces, system.names)
    if method not in METHODS:
        raise refused("method", repr(method), tr("choose one of {names}", names=list(METHODS)))
    tolerance = number("tolerance", tolerance)
    require(1e-13 <= tolerance <= 1e-4, "tolerance", tolerance, tr("it must be from 1e-13 to 1e-4"))
    limits = _positive("max_step", max_step, np.inf), _positive("radius", radius, 0.0)
    if (carried := system._setting.carried & set(system.names)) and relativity in forces:
        doubt = tr(
            "{body} was brought to this epoch without relativity, so with it the run misses its "
            "given place. Add it with with_bodies(bodies, forces=[cl.relativity]).",
            body=min(carried),
        )
        warn(doubt)
    try:
        r, v = propagate(system._start, times, Request(forces, method, tolerance, *limits))
    except Unfinished as stop:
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
    if system._setting.real:
        warn_unless_julian("times", array, system.epoch)
    return array


def _positive(name: str, value: float | None, otherwise: float) -> float:
    if value is None or value is otherwise:
        return otherwise
    require(number(name, value) > 0, name, value, tr("it must be positive"))
    return float(value)
