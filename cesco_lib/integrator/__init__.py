"""The integrator: arrays in, arrays out. `docs/integrator.md` is the guide to these files."""

from ._choice import METHODS
from ._forces import checked_forces
from ._newcomers import bring_to_epoch
from ._propagate import OUTPUT_LIMIT, Unfinished, propagate, require_room
from ._start import TOLERANCE, Request, Start

__all__ = [
    "METHODS",
    "OUTPUT_LIMIT",
    "TOLERANCE",
    "Request",
    "Start",
    "Unfinished",
    "bring_to_epoch",
    "checked_forces",
    "propagate",
    "require_room",
]
