"""Solving one window of time by Picard's iteration.

The first pass integrates the rates along the unperturbed orbits, which is first-order
perturbation theory; the next gives the second order, and so on until nothing changes.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cesco_lib._arrays import Array
from cesco_lib._messages import tr

from . import _tuning
from ._field import Field, Sample
from ._mesh import NODES, Mesh
from ._request import TOLERANCE
from ._survey import Survey
from ._variables import Cartesian, Singular, Variables

_DRAFTS = 2  # each on panels twice as wide as the next
DRAFTED: int = 2**_DRAFTS  # panels to one of the first draft

# Past any of these a window is given up, and a shorter one is tried.
_MOST_PASSES = 50  # twice as many as are ever aimed at
_MOST_VALUES = 100_000  # bodies times nodes, which bounds the memory...
_FEW_PANELS = 16  # ...unless the bodies are so many that even these panels hold more
_MOST_LOST = 4  # passes that are wild and no better than the best, as in a strong encounter
_WILD = 0.03  # of the body's distance
_DIVERGED = 1e3  # a pass that moves a body by this many times its distance will not settle

_ROUNDING = 1e-11  # a change this small that has stopped shrinking is rounding error
_MOST_UNDONE = 1e-9  # at any tolerance, lest a body be off its mark at a later encounter
_SAMPLE = np.s_[..., NODES // 2 - 1 :: NODES // 2]  # the middle and the end of each panel


@dataclass(frozen=True)
class Window:
    """The solution from `start` onwards, and what it cost."""

    start: float
    mesh: Mesh
    variables: Variables
    y: Array
    passes: int
    first_errors: Array  # of the panels as planned, before any was halved, in tolerances
    survey: Survey

    @property
    def end(self) -> float:
        return self.start + float(self.mesh.edges[-1])

    def state(self, elapsed: Array) -> tuple[Array, Array]:
        """r and v at any times of the window, counted from its start."""
        return self.variables.state(self.mesh.interpolate(self.y, elapsed), elapsed)

    def last_state(self) -> tuple[Array, Array]:
        return self.variables.state(self.y[..., -1:].copy(), self.mesh.edges[-1:])


def solve_window(
    variables: Variables, field: Field, start: float, mesh: Mesh, tolerance: float
) -> Window:
    """Iterate, halving the panels that are too coarse; raise `Singular` if it does not settle."""
    iteration = _draft(variables, field, start, mesh, tolerance)
    iteration.improve()
    errors = first_errors = iteration.errors() / tolerance
    if field.watches_centre:  # or panels would grow until they held many orbits
        coarseness = Survey(iteration.perturbation, iteration.mesh).coarseness
        errors = first_errors = np.maximum(errors, coarseness ** (NODES / 2))
    while True:
        if errors.max() > 1:
            iteration.halve(errors > 1)
            iteration.improve()
            errors = iteration.errors() / tolerance
        elif not iteration.settled(tolerance):
            iteration.improve()
            if iteration.passes % _tuning.PASSES_PER_CHECK == 0 or iteration.settled(tolerance):
                errors = iteration.errors() / (_tuning.PANEL_SLACK * tolerance)
        else:
            mesh, y = iteration.mesh, iteration.y
            survey = Survey(iteration.perturbation, mesh)
            if field.watches_centre and survey.coarseness.max() <= 1:
                survey.probe(variables, y, tolerance)
            if not (errors := survey.coarseness).max() > 1:
                return Window(start, mesh, variables, y, iteration.passes, first_errors, survey)
            tolerance = min(tolerance, TOLERANCE)  # a looser one may exceed the gap of the pass


def _draft(
    variables: Variables, field: Field, start: float, mesh: Mesh, tolerance: float
) -> "_Iteration":
    """The first passes, which are rough anyway, on panels two or four times as wide."""
    planned = len(mesh.half_widths)
    for _ in range(_DRAFTS):
        values = len(mesh.times) * len(field.mu)
        if len(mesh.half_widths) % 2 == 0 and values > _tuning.DRAFT_VALUES:
            mesh = Mesh(mesh.edges[::2])
    iteration = _Iteration(variables, field, start, mesh, variables.guess(mesh.times))
    while len(iteration.mesh.half_widths) < planned:
        iteration.improve()
        draft_error = max(iteration.errors().max(), tolerance)
        while iteration.remaining() > _tuning.DRAFT_MARGIN * draft_error:
            iteration.improve()
        iteration.halve(np.full(len(iteration.mesh.half_widths), True))
    return iteration


class _Iteration:
    """The latest approximation `y`, and how fast it is converging."""

    def __init__(
        self, variables: Variables, field: Field, start: float, mesh: Mesh, y: Array
    ) -> None:
        self.variables, self.field, self.start, self.mesh, self.y = variables, field, start, mesh, y
        self.perturbation = Sample(field, start, mesh.times)
        self.passes, self.stalled = 0, False
        self.lost, self.least = 0, np.inf  # wild passes, and the least change so far
        self.change = 0.0  # what the last pass on this mesh did to y
        self.ratios: list[float] = []  # of each change to the one before

    def improve(self) -> None:
        old, self.y = self.y, self.variables.improve(self.y, self.mesh, self.perturbation)
        self.passes += 1
        changes = np.abs(self.y[_SAMPLE] - old[_SAMPLE]) * self.variables.weights
        change = float(changes.max())
        too_fine = self.y[0].size > _MOST_VALUES and len(self.mesh.half_widths) > _FEW_PANELS
        # In r and v the first passes of a long window are wild too, and then settle.
        self.lost += change > max(_WILD, self.least) and not isinstance(self.variables, Cartesian)
        self.least = min(self.least, change)
        too_many = self.passes > _MOST_PASSES or self.lost > _MOST_LOST
        if not change < _DIVERGED or too_many or too_fine:
            worst = np.nan_to_num(changes, nan=np.inf).max(axis=(0, 2)).argmax()
            reason = tr("moves too abruptly to be followed; check the forces on it")
            raise Singular(int(worst), reason)
        if self.change:
            self.ratios.append(change / self.change)
        self.stalled, self.change = 0 < self.change <= change, change

    def remaining(self) -> float:
        """The change expected of the next pass. Good and poor passes tend to alternate."""
        ratio = self.ratios[-2:][0] if self.ratios else 1.0
        return self.change * min(max(ratio, _tuning.BEST_RATIO), 1)

    def settled(self, tolerance: float) -> bool:
        rounding = self.stalled and self.change < max(tolerance, _ROUNDING)
        return rounding or self.remaining() < min(tolerance * _tuning.UNDONE_SHARE, _MOST_UNDONE)

    def errors(self) -> Array:
        """The error of each panel, for the body and the variable that it fits worst."""
        errors: Array = (self.mesh.error(self.y) * self.variables.weights).max(axis=(0, 1))
        return errors

    def halve(self, chosen: NDArray[np.bool_]) -> None:
        self.mesh, self.y = self.mesh.halving(chosen, self.y)
        self.perturbation = Sample(self.field, self.start, self.mesh.times)
        self.change = 0.0
