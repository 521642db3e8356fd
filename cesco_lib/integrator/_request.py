"""What is asked of an integration."""

from collections.abc import Iterable, Sequence
from inspect import signature
from reprlib import repr as brief
from typing import NamedTuple

from cesco_lib._arrays import number, positive, refused, require
from cesco_lib._messages import tr
from cesco_lib._spelling import rows_called
from cesco_lib.forces import Force, _Restricted

from ._forces import slip

METHODS = ["equinoctial", "cesco", "newton"]
TOLERANCE = 1e-10


class Request(NamedTuple):
    """The options of `integrate`."""

    forces: Iterable[Force]
    method: str = "equinoctial"
    tolerance: float = TOLERANCE
    max_step: float | None = None
    radius: float | None = None
    together: bool = False  # a force needs its bodies in one group, the massless ones too

    def checked(self, names: Sequence[str]) -> "Request":
        """The same, once it is known to make sense for bodies with these names."""
        forces = list(self.forces) if isinstance(self.forces, Iterable) else None
        if forces is None or not all(map(callable, forces)):
            rule = tr("give a list of functions force(t, r, v, mu), as in forces=[relativity]")
            raise refused("forces", brief(self.forces), rule)
        if self.method not in METHODS:
            raise refused("method", repr(self.method), tr("choose one of {names}", names=METHODS))
        tolerance, rule = number("tolerance", self.tolerance), tr("it must be from 1e-13 to 1e-4")
        require(1e-13 <= tolerance <= 1e-4, "tolerance", tolerance, rule)
        limits = _limit("max_step", self.max_step), _limit("radius", self.radius)
        return Request([_aimed(force, names) for force in forces], self.method, tolerance, *limits)


def _limit(name: str, value: float | None) -> float | None:
    return None if value is None else number(name, positive(name, value))


def _aimed(force: Force, names: Sequence[str]) -> Force:
    try:
        signature(force).bind("t", "r", "v", "mu")
    except TypeError:
        raise slip(force, tr("must take the arguments t, r, v, mu.")) from None
    if not isinstance(force, _Restricted):
        return force
    found = {name: rows_called(name, names) for name in force.names}
    if unknown := {name for name, rows in found.items() if not rows}:
        raise slip(force, tr("acts on {x}: use names from {all}.", x=unknown, all=brief(names)))
    return _Restricted(force.force, frozenset(names[k] for rows in found.values() for k in rows))
