"""Bringing bodies from their own epochs to that of a system."""

from collections.abc import Sequence

import numpy as np

from cesco_lib._arrays import Array
from cesco_lib.forces import Force, _Restricted

from ._field import Rows
from ._propagate import propagate
from ._start import Start

_CONVOY = 200  # more bodies than this do not stop on the way to pick up others


def bring_to_epoch(
    system: Start, guests: Start, epochs: Array, forces: Sequence[Force]
) -> tuple[Array, Array]:
    """The guests' r and v at the system's epoch, from those at their own `epochs`."""
    r, v = guests.r.copy(), guests.v.copy()

    # Catalogues of comets have thousands of epochs. Those on one side share a single journey.
    stops, stop_of = np.unique(epochs, return_inverse=True)
    waiting = np.split(np.argsort(stop_of), np.bincount(stop_of).cumsum()[:-1])
    massive = np.flatnonzero(system.masses)
    hosts = system._replace(
        r=system.r[massive],
        v=system.v[massive],
        masses=system.masses[massive],
        names=tuple(system.names[row] for row in massive),
    )
    hosts_r, hosts_v = propagate(hosts, stops, _felt(forces, hosts))

    def carry(rows: Rows, stop: int, arrival: float) -> None:
        if rows.size:
            party = Start(
                np.vstack([hosts_r[stop], r[rows]]),
                np.vstack([hosts_v[stop], v[rows]]),
                np.append(hosts.masses, guests.masses[rows]),
                stops[stop],
                hosts.names + tuple(guests.names[row] for row in rows),
                system.central_gm,
            )
            arrived = propagate(party, np.array([arrival]), _felt(forces, party))
            r[rows], v[rows] = (vector[0, len(massive) :] for vector in arrived)

    for route in np.flatnonzero(stops < system.epoch), np.flatnonzero(stops > system.epoch)[::-1]:
        convoy = np.empty(0, dtype=np.intp)
        for stop, next_epoch in zip(route, [*stops[route[1:]], system.epoch], strict=False):
            rows = waiting[stop]
            carry(rows[guests.masses[rows] > 0], stop, system.epoch)
            convoy = np.append(convoy, rows[guests.masses[rows] == 0])
            if len(convoy) > _CONVOY:
                carry(convoy, stop, system.epoch)
                convoy = convoy[:0]
            carry(convoy, stop, next_epoch)
    return r, v


def _felt(forces: Sequence[Force], system: Start) -> list[Force]:
    """The forces, with the names of absent bodies taken out of those that have names."""
    return [
        _Restricted(force.force, force.names.intersection(system.names))
        if isinstance(force, _Restricted)
        else force
        for force in forces
    ]
