"""What ends a run or casts doubt on it: collisions, the ground, and steps that get nowhere."""

import numpy as np

from cesco_lib._arrays import Array
from cesco_lib._messages import Message, joined, tr
from cesco_lib.forces import _Bulge, _innermost

from ._field import Field, Sample
from ._picard import Window
from ._start import Start
from ._survey import COLLISION, MOON_MATTERS
from ._variables import inner

# Of each kind, the gravest so far: the distance that ranks it, and its warning.
Doubts = dict[str, tuple[float, Message]]

_DEEPEST = 0.9  # of the equatorial radius: the poles of Saturn, the flattest planet, are at 0.902
_TOUCHING = 1 + 1e-9  # of the radius, for a force that has no value below the ground

_BLOCK = 1e7  # of `Field.work`: about a second
_SLOWER = 1e3  # than the run's best pace, under forces...
_PATIENCE = 100  # ...with this many blocks still to go: it has stalled
_FOR_EVER = 1e7  # blocks to go, at any pace: months


class Stopped(Exception):
    """The body in this row of the system cannot be followed past this time since the epoch."""

    start: Start
    reached: tuple[Array, Array, Array]  # the times, r and v that were done

    def __init__(self, row: int, time: float, reason: Message) -> None:
        super().__init__(reason)
        self.row, self.time = int(row), float(time)


class Watch:
    """Looks over one group's windows as they are solved."""

    def __init__(self, field: Field, doubts: Doubts, end: float) -> None:
        self.field, self.doubts, self.end = field, doubts, end
        self.equator = np.zeros(len(field.rows))
        for push in field.pushes:
            if isinstance(bulge := _innermost(push.force), _Bulge):
                self.equator[push.places] = np.min(bulge.radius)
        self.floor = np.maximum(field.radius, _DEEPEST * self.equator)
        self.best_pace, self.block_time, self.block_work = 0.0, 0.0, 0.0

    def first_stop(self, window: Window) -> Stopped | None:
        stops = [*self._meetings(window), *self._landings(window)]
        return min(stops, key=lambda stop: abs(stop.time), default=None)

    def touching(self, time: float, r: Array) -> Stopped | None:
        """The collision or the ground at which the bodies at `r` already are, if any."""
        if (grounded := np.sqrt(inner(r, r)[:, 0]) < self.floor * _TOUCHING**2).any():
            return self._landed(int(grounded.argmax()), time)
        field, sample = self.field, Sample(self.field, time, np.zeros(1))
        points = sample.points if field.ephemeris else sample.points_of(r)
        r = r if field.ephemeris else points
        gaps = r - points.swapaxes(1, 2)
        near = (inner(gaps, gaps) < COLLISION**2 * inner(r, r)) & (field.gm > 0)
        if not field.ephemeris:
            np.fill_diagonal(near, False)
        return next((self._collided(row, point, time) for row, point in np.argwhere(near)), None)

    def stall(self, time: float, r: Array) -> Stopped | None:
        """Whether the group, now at `r`, would take for ever at the pace of its latest work."""
        if (work := self.field.work - self.block_work) < _BLOCK:
            return None
        pace = abs(time - self.block_time) / work
        self.block_time, self.block_work = time, self.field.work
        blocks = abs(self.end - time) / (pace * _BLOCK)
        slowed = self.field.pushes and pace * _SLOWER < self.best_pace
        if blocks < (_PATIENCE if slowed else _FOR_EVER):
            return None
        reason = joined(
            tr("needs steps so short that the run would hardly end."),
            tr("If it has fallen into the central body, give radius=;"),
            tr("if not, check the forces, max_step and the unit of the times"),
        )
        return Stopped(self.field.rows[inner(r, r).argmin()], time, reason)

    def _meetings(self, window: Window) -> list[Stopped]:
        field, sample, stops = self.field, window.survey.sample, []
        for point, rows, squares in window.survey.meetings:
            r = sample.points[:, point]
            for node, row in np.argwhere((squares < COLLISION**2 * inner(r, r)).T)[:1]:
                stops.append(self._collided(rows[row], point, sample.times[node]))
            row, node = np.unravel_index(squares.argmin(), squares.shape)
            gap, pair = float(np.sqrt(squares[row, node])), [rows[row], point]
            if not field.ephemeris and pair[0] == field.earth:
                pair.reverse()
            if pair[1] == field.earth and not field.has_moon and gap < MOON_MATTERS:
                body, when = field.system.names[field.rows[pair[0]]], sample.times[node]
                doubt = tr("{body} passes {gap:.2g} au from the Earth", body=body, gap=gap)
                time = tr("at t = {when}.", when=field.system.when(when))
                remedy = tr("So near, the Moon matters: use cl.solar_system(epoch, moon=True).")
                near = gap, joined(doubt, time, remedy)
                self.doubts["moon"] = min(self.doubts.get("moon", near), near)
        return stops

    def _landings(self, window: Window) -> list[Stopped]:
        if not self.floor.any():
            return []
        times, r, stops = window.survey.times, window.survey.r, []
        least = (distance := np.sqrt(inner(r, r))).min(axis=1)
        if (sunk := (least < self.equator) & (self.floor < self.equator)).any():
            body = self.field.system.names[self.field.rows[sunk.argmax()]]
            doubt = tr("{body} sinks inside the radius given to oblateness.", body=body)
            remedy = tr("That force does not hold there: give radius= to stop at the ground.")
            self.doubts["equator"] = (0, joined(doubt, remedy))
        for row in np.flatnonzero(least * _TOUCHING < self.floor).tolist():
            below = times[distance[row] * _TOUCHING < self.floor[row]]
            low = below[np.abs(below).argmin()]
            high = np.sign(low) * np.abs(times[np.abs(times) < abs(low)]).max(initial=0)
            while high != (middle := (high + low) / 2) != low:
                r, _ = window.state(np.array([middle]))
                under = np.linalg.norm(r[:, row]) < self.floor[row]
                high, low = (high, middle) if under else (middle, low)
            stops.append(self._landed(row, window.start + high))
        return stops

    def _landed(self, row: int, time: float) -> Stopped:
        floor = self.floor[row]
        reason = tr("reaches the surface of the central body, of radius {floor:.7g}", floor=floor)
        if time == 0:
            reason = tr("starts at or below radius = {floor:.7g}. Check the units", floor=floor)
        if floor > self.field.radius:
            cause = tr("is inside the central body, within 0.9 of the radius given to oblateness.")
            reason = joined(cause, tr("Check the units, or give radius= to stop at the ground"))
        return Stopped(self.field.rows[row], time, reason)

    def _collided(self, row: int, point: int, time: float) -> Stopped:
        field = self.field
        is_moon = field.has_moon and point == len(field.gm) - 1
        other = tr("the Moon") if is_moon else field.system.names[field.owners[point]]
        rows = field.rows if field.ephemeris else field.owners
        return Stopped(rows[row], time, tr("collides with {other}", other=other))
