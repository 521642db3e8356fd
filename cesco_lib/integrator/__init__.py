"""The integrator: arrays in, arrays out. `docs/integrator.md` is the guide to these files."""

from ._newcomers import bring_to_epoch
from ._propagate import METHODS, OUTPUT_LIMIT, TOLERANCE, Unfinished, propagate, require_room
from ._start import Start, checked_forces

__all__ = [
    "METHODS",
    "OUTPUT_LIMIT",
    "TOLERANCE",
    "Start",
    "Unfinished",
    "bring_to_epoch",
    "checked_forces",
    "propagate",
    "require_room",
]
