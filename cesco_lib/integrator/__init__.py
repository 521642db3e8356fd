"""The integrator: arrays in, arrays out. `docs/integrator.md` is the guide to these files."""

from ._newcomers import bring_to_epoch
from ._propagate import METHODS, TOLERANCE, Unfinished, propagate
from ._start import Start, checked_forces

__all__ = [
    "METHODS",
    "TOLERANCE",
    "Start",
    "Unfinished",
    "bring_to_epoch",
    "checked_forces",
    "propagate",
]
