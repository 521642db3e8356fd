"""Taking a whole system from its epoch through times that all lie on one side of it.

The massive bodies go first, a stretch at a time. The massless ones follow in small groups, each
with steps of its own, and then the stretch is forgotten.
"""

from collections.abc import Callable

import numpy as np

from cesco_lib._arrays import Array

from . import _tuning
from ._equinoctial import GREATEST_E, eccentricity
from ._field import Ephemeris, Field
from ._group import Group
from ._hazards import Doubts, Stopped, Watch
from ._picard import Window
from ._request import Request
from ._start import Rows, Start

_BLOCK = 4000  # bodies times instants interpolated at once, which bounds the memory

# Once it has freed one large block, glibc keeps freed memory instead of asking the kernel for
# fresh pages at every pass, which would add a tenth to the time. The block is never touched.
np.empty(2_000_000)


class Sweep:
    """Puts the state at `times`, sorted away from the epoch, in the slots of `r` and `v`."""

    def __init__(self, system: Start, request: Request, times: Array, doubts: Doubts) -> None:
        self.times, self.distances = times, np.abs(times)
        self.stretch: list[Window] = []
        massive = np.flatnonzero(request.together | (system.masses > 0))

        def group(rows: Rows, ephemeris: Ephemeris | None = None) -> Group:
            field = Field(system, rows, massive, request, ephemeris)
            return Group(field, Watch(field, doubts, times[-1]))

        self.leader = group(massive) if massive.size else None
        massless = [] if request.together else _massless_groups(system)
        self.followers = [group(rows, self._ephemeris) for rows in massless]

    def run(self, slots: Rows, r: Array, v: Array, progress: Callable[[float], object]) -> None:
        """Report each window's bodies × time; if a body stops, bring the rest as far and raise."""
        self.slots, self.r, self.v = slots, r, v
        now, end = 0.0, float(self.times[-1])
        stopped = None
        while now != end:
            self.stretch, now = [], end
            for group in filter(None, [self.leader, *self.followers]):
                try:
                    now = self._follow(group, now, progress)
                except Stopped as error:
                    stopped, now, end = error, error.time, error.time
        if stopped:
            raise stopped

    def _follow(self, group: Group, limit: float, progress: Callable[[float], object]) -> float:
        """Advance a group to `limit`, or the leader by one stretch, and return its time."""
        while abs(group.time) < abs(limit):
            window = group.advance(limit)
            self._record(group, window)
            progress(len(group.rows) * abs(group.time - window.start))
            if group is self.leader and self.followers:
                self.stretch.append(window)
            if group.stop:
                raise group.stop
            if group is self.leader and len(self.stretch) == _tuning.STRETCH_WINDOWS:
                return group.time
        return limit

    def _record(self, group: Group, window: Window) -> None:
        first, last = self.distances.searchsorted([abs(window.start), abs(group.time)], "right")
        size = 1 + _BLOCK // len(group.rows)
        for begin in range(first, last, size):
            block = slice(begin, min(begin + size, last))
            r, v = window.state(self.times[block] - window.start)
            place = self.slots[block, None], group.rows
            self.r[place], self.v[place] = r.T, v.T

    def _ephemeris(self, start: float, times: Array) -> Array:
        """Where the massive bodies are at `start` + `times`, which lie inside the stretch."""
        if self.leader is None:
            return np.empty((3, 0, len(times)))
        ends = [abs(window.end) for window in self.stretch[:-1]]
        owner = np.searchsorted(ends, np.abs(start + times))
        r = np.empty((3, len(self.leader.rows), len(times)))
        for index in np.unique(owner):
            window, inside = self.stretch[index], owner == index
            r[..., inside] = window.state((start - window.start) + times[inside])[0]
        return r


def _massless_groups(system: Start) -> list[Rows]:
    """Bodies that need like steps: those on ellipses apart from the rest, by perihelion speed."""
    rows = np.flatnonzero(system.masses == 0)
    r, v, mu = system.r[rows].T, system.v[rows].T, np.array(system.central_gm)
    e = eccentricity(r, v, mu)
    slowness = np.linalg.norm(np.cross(r, v, axis=0), axis=0) ** 3 / (1 + e) ** 2
    order = np.argsort(slowness)
    kinds = rows[order][e[order] < GREATEST_E], rows[order][e[order] >= GREATEST_E]
    return [
        group
        for kind in kinds
        if kind.size
        for group in np.array_split(kind, -(-kind.size // _tuning.GROUP_BODIES))
    ]
