"""`integrate`: a request checked, handed to the integrator, and returned as a `Run`."""

from collections.abc import Iterable
from reprlib import repr as brief

import numpy as np
from numpy.typing import ArrayLike

from cesco_lib._arrays import Array, finite, number, require
from cesco_lib.forces import Force
from cesco_lib.integrator import (
    METHODS,
    OUTPUT_LIMIT,
    TOLERANCE,
    Unfinished,
    checked_forces,
    propagate,
    require_room,
)

from ._system import IntegrationError, Run, System

__all__ = ["OUTPUT_LIMIT", "IntegrationError", "integrate"]


def integrate(
    system: System,
    times: ArrayLike,
    forces: Iterable[Force] = (),
    method: str = "equinoctial",
    tolerance: float = TOLERANCE,
) -> Run:
    """The state of `system` at `times`, which come in any order, on either side of its epoch.

    The bodies attract one another and feel `forces` besides (see `cesco_lib.forces`). The default
    `method` integrates the planetary equations in a form with no singularity, "cesco" integrates
    (I)–(VI) as printed, and "newton" integrates (S). `tolerance` is the relative error in
    position allowed within one step.

    >>> circle = System([1, 0, 0], [0, 1, 0], masses=0, central_gm=1)
    >>> run = integrate(circle, [np.pi / 3, -np.pi])
    >>> run.r[:, 0, 0].round(12).tolist()
    [0.5, -1.0]

    A collision, or a force that returns NaN, raises `IntegrationError`.
    """
    times, forces = _checked_times(system, times), checked_forces(forces, system.names)
    if method not in METHODS:
        raise ValueError(f"method = {method!r}: choose one of {list(METHODS)}.")
    tolerance = number("tolerance", tolerance)
    require(1e-13 <= tolerance <= 1e-4, "tolerance", tolerance, "it must be from 1e-13 to 1e-4")
    try:
        r, v = propagate(system._start, times, forces, method, tolerance)
    except Unfinished as stop:
        raise IntegrationError._of(stop, system) from None
    return Run(system, times, r, v)


def _checked_times(system: System, times: ArrayLike) -> Array:
    if not isinstance(system, System):
        raise ValueError(f"system = {brief(system)}: give a System, such as solar_system().")
    count = len(times) if isinstance(times, range) else np.size(times)  # np.size would build it
    require_room(count, len(system))
    array = np.atleast_1d(finite("times", times))
    if array.ndim > 1:
        raise ValueError(f"times has shape {array.shape}: give one time or a flat list of them.")
    return array
