"""A group of bodies that advance together, and the choice of their steps."""

from math import ceil

import numpy as np

from cesco_lib._arrays import Array
from cesco_lib._messages import tr

from . import _tuning
from ._choice import Choice
from ._field import Field
from ._hazards import Stopped, Watch
from ._mesh import NODES, WIDEST_GAP, Mesh
from ._picard import DRAFTED, Window, solve_window
from ._variables import Singular, time_scale

_SHORTEST = 1e-13  # of the time elapsed: a shorter window is lost in the rounding of the clock
_FALLING = 1e3  # times the shortest window: an orbit this quick, where steps fail, is a collision
_ROUNDING = 1e-6  # of a panel, lest a window of a whole number of them gain one more
_NO_ERROR = 1e-30  # an unperturbed orbit has none to divide by


class Group:
    """The bodies of a field, at `time` since the epoch. `stop` says why they can go no further."""

    def __init__(self, field: Field, watch: Watch) -> None:
        self.rows, self.field, self.watch, self.choice = field.rows, field, watch, Choice(field)
        self.time = 0.0
        self.stop: Stopped | None = None
        self.r, self.v = (x[self.rows].T[..., None] for x in (field.system.r, field.system.v))
        self.first_scale = float(time_scale(self.r, self.v, field.mu).min())
        self.widest = (field.request.max_step or np.inf) / WIDEST_GAP * (1 - 2 * _ROUNDING)
        self.panel = min(_tuning.FIRST_PANEL * self.first_scale, self.widest)
        self.length = DRAFTED * self.panel

    def advance(self, limit: float) -> Window:
        """Solve the next window, which ends at `limit` or before it."""
        calls, work, before = self.field.calls, self.field.work, self.time
        try:
            window = self._longest_window(limit)
            self.r, self.v = window.last_state()
        except Singular as error:
            raise Stopped(self.rows[error.row], self.time, error.args[0]) from None
        self.time = limit if window.mesh.edges[-1] == limit - self.time else window.end
        reach = max(abs(self.time - before), min(self.first_scale, self.widest))
        self.watch.best_pace = max(self.watch.best_pace, reach / (self.field.work - work))
        self.stop = self.watch.first_stop(window) or self.watch.stall(self.time, self.r)
        self._plan_next(window, self.field.calls - calls)
        return window

    def _longest_window(self, limit: float) -> Window:
        while True:
            mesh, tolerance = self._mesh(limit), self.field.request.tolerance
            length = abs(mesh.edges[-1])
            variables = self.choice.variables(self.r, self.v, length)
            try:
                return solve_window(variables, self.field, self.time, mesh, tolerance)
            except Singular as error:
                if self.choice.withdraws(variables, length):
                    continue
                self.length = length / _tuning.RETRY_DIVISOR
                self.panel = min(self.panel, self.length)
                if stop := self.watch.touching(self.time, self.r):
                    raise stop from None
                if self.length < self._shortest:
                    raise self._fall() or error from None

    @property
    def _shortest(self) -> float:
        return _SHORTEST * max(abs(self.time), self.first_scale)

    def _mesh(self, limit: float) -> Mesh:
        remaining = limit - self.time
        step = remaining / ceil(abs(remaining) / max(self.length, self._shortest))
        if step != remaining:
            step = (self.time + step) - self.time  # so that the clock adds it without rounding
        panels = ceil(abs(step) / max(self.panel, self._shortest) - _ROUNDING)
        panels = max(panels, 1) if panels <= DRAFTED else DRAFTED * ceil(panels / DRAFTED)
        return Mesh(np.arange(panels + 1) / panels * step)

    def _fall(self) -> Singular | None:
        scales = time_scale(self.r, self.v, self.field.mu)
        if scales.min() < _FALLING * self._shortest:
            return Singular(int(scales.argmin()), tr("collides with the central body"))
        return None

    def _plan_next(self, window: Window, passes: int) -> None:
        """Aim for panels of which few need halving, and for windows that settle quickly."""
        length = abs(window.mesh.edges[-1])
        if length < self.length / 2:
            return  # cut short by the limit, so it tells little
        self.panel = min(self._next_panel(length, window.first_errors), self.widest)
        self.length = self._next_length(length, window.passes, window.y[0].size)
        self.choice.review(window, passes, self.length / length)
        self.panel = min(self.panel, self.length)

    def _next_panel(self, length: float, errors: Array) -> float:
        typical = np.sort(errors)[int((1 - _tuning.IGNORED_PANELS) * len(errors))]
        # The error is taken to grow as the width to the power NODES/2.
        growth = (_tuning.AIMED_ERROR / (typical + _NO_ERROR)) ** (2 / NODES)
        panel = length / len(errors) * _tempered(growth)
        return max(panel, self.panel) if typical < _tuning.AIMED_ERROR else panel

    def _next_length(self, length: float, passes: int, values: int) -> float:
        wanted = _tuning.AIMED_PASSES + _tuning.EXTRA_PASSES / (1 + values / _tuning.SMALL_VALUES)
        longest = max(length * _tuning.CACHED_VALUES / values, self.panel)
        length = min(length * _tempered((wanted / passes) ** _tuning.LENGTH_POWER), longest)
        drafted = DRAFTED * self.panel
        return drafted * round(length / drafted) if length > drafted else length


def _tempered(growth: float) -> float:
    return min(max(growth, 1 / _tuning.GREATEST_CHANGE), _tuning.GREATEST_CHANGE)
