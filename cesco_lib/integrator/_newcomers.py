"""Bringing bodies from their own epochs to that of a system."""

import numpy as np

from cesco_lib._arrays import Array

from ._propagate import propagate
from ._request import Request
from ._start import Rows, Start

_CONVOY = 200  # more bodies than this do not stop on the way to pick up others


def bring_to_epoch(
    system: Start, guests: Start, epochs: Array, request: Request
) -> tuple[Array, Array]:
    """The guests' r and v at the system's epoch, from those at their own `epochs`."""
    r, v = guests.r.copy(), guests.v.copy()

    # Catalogues of comets have thousands of epochs. Those on one side share a single journey.
    stops, stop_of = np.unique(epochs, return_inverse=True)
    waiting = np.split(np.argsort(stop_of, kind="stable"), np.bincount(stop_of).cumsum()[:-1])
    massive = np.flatnonzero(system.masses)
    hosts = system._replace(
        r=system.r[massive],
        v=system.v[massive],
        masses=system.masses[massive],
        names=tuple(system.names[row] for row in massive),
        earth=None if system.earth is None else massive.tolist().index(system.earth),
    )
    hosts_r, hosts_v = propagate(hosts, stops, request)

    def carry(rows: Rows, stop: int, arrival: float) -> None:
        if rows.size:
            party = hosts._replace(
                r=np.vstack([hosts_r[stop], r[rows]]),
                v=np.vstack([hosts_v[stop], v[rows]]),
                masses=np.append(hosts.masses, guests.masses[rows]),
                epoch=stops[stop],
                names=hosts.names + tuple(guests.names[row] for row in rows),
            )
            arrived = propagate(party, np.array([arrival]), request)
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
