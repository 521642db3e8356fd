"""What an integration starts from: the bodies' arrays, and the forces on them."""

from collections.abc import Iterable, Sequence
from inspect import signature
from reprlib import repr as brief
from typing import NamedTuple

from cesco_lib._arrays import Array
from cesco_lib.forces import Force, _Restricted


class Start(NamedTuple):
    """One row for each body. The names serve only to aim forces and to word errors."""

    r: Array
    v: Array
    masses: Array
    epoch: float
    names: tuple[str, ...]
    central_gm: float


def checked_forces(forces: Iterable[Force], names: Sequence[str]) -> list[Force]:
    """`forces` as a list, once each is known to be a force that can act on these bodies."""
    listed = list(forces) if isinstance(forces, Iterable) else None
    if listed is None or not all(map(callable, listed)):
        raise ValueError(
            f"forces = {brief(forces)}: give a list of functions force(t, r, v, mu), "
            "as in forces=[relativity]."
        )
    for force in listed:
        try:
            signature(force).bind("t", "r", "v", "mu")
        except TypeError:
            raise ValueError(f"The force {force!r} must take the arguments t, r, v, mu.") from None
        if isinstance(force, _Restricted) and (unknown := force.names.difference(names)):
            raise ValueError(f"A force acts on {set(unknown)}: use names from {brief(names)}.")
    return listed
