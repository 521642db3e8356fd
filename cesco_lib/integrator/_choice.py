"""The variables in which a group's next window is solved."""

import numpy as np

from cesco_lib._arrays import Array

from . import _tuning
from ._cesco import Classical
from ._equinoctial import GREATEST_E, Equinoctial
from ._field import Field
from ._jacobi import Jacobi
from ._picard import Window
from ._variables import Cartesian, Variables, inner, time_scale


class Choice:
    """The default method takes elements while they cost less than r and v would."""

    def __init__(self, field: Field) -> None:
        self.field = field
        self.scale = 0.0  # the time of a radian, in the fastest orbit
        self.wait = 0  # windows in r and v before elements are tried again
        self.patience = _tuning.FIRST_WAIT
        self.on_trial = True  # no window has just been solved in elements

    def variables(self, r: Array, v: Array, length: float) -> Variables:
        field, mu = self.field, self.field.mu
        if field.request.method == "cesco":
            return Classical(r, v, mu)
        # Only a perturbation that rivals the central pull forces a window of half a radian; and
        # a whole run of a radian or two is over before elements could repay a slow start.
        least = 0.5 if self.scale else _tuning.FIRST_PANEL
        self.scale = float(time_scale(r, v, mu).min())
        if field.request.method == "newton" or self.wait or length < least * self.scale:
            return Cartesian(r, v, mu)
        gm = field.system.central_gm
        heavy = len(mu) > 1 and mu.max() > gm * (1 + _tuning.HEAVY)
        elements = Jacobi(r, v, mu, gm) if heavy else Equinoctial(r, v, mu)
        return elements if (elements.e < GREATEST_E).all() else Cartesian(r, v, mu)

    def review(self, window: Window, passes: int, growth: float) -> None:
        """Learn from a window that took these passes, failed tries included."""
        self.on_trial = isinstance(window.variables, Cartesian)
        if self.on_trial:
            self.wait = max(self.wait - 1, 0)
            return
        r = window.survey.sample.bodies[:, : len(self.field.mu), ::8]
        turning = np.sqrt(self.field.mu) * inner(r, r) ** -0.75
        radians = (turning[:, 1:] @ np.abs(np.diff(window.mesh.times[::8]))).max()
        if passes * _tuning.ELEMENTS_COST < _tuning.BARE_PASSES + radians * _tuning.RADIAN_PASSES:
            self.patience = max(self.patience // 2, _tuning.FIRST_WAIT)
        elif growth < _tuning.PROMISING_GROWTH:
            self._postpone()

    def withdraws(self, failed: Variables, length: float) -> bool:
        """Whether a failure is the fault of the elements, and not of the window's length."""
        short = self.on_trial or length < _tuning.SHORT_WINDOW * self.scale
        blamed = short and not isinstance(failed, Cartesian | Classical)
        if blamed:
            self._postpone()
        return blamed

    def _postpone(self) -> None:
        self.wait, self.patience = self.patience, self.patience * 2
