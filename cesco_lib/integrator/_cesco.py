"""The equations (I)–(VI) as printed, in the classical elements."""

import numpy as np
from numpy.typing import NDArray

from cesco_lib._arrays import Array
from cesco_lib._messages import Message, tr
from cesco_lib.elements import Elements
from cesco_lib.equations import planetary_rates

from ._equinoctial import eccentricity
from ._mesh import Mesh
from ._variables import Perturbation, Singular, inner

_NEARLY_ZERO = 1e-9  # dividing by a smaller e or sin i leaves the rates too few digits
_NEARLY_ONE = 0.999  # nearer the parabola, a and ε no longer fix the passage through perihelion
_PHASE_DISCOUNT = 10  # ∫n dt is by far the largest variable, so its rounding must count for less


class Classical:
    """y = (a, e, i, Ω, ϖ, ε^I, ∫n dt), so that the mean longitude is ε^I + ∫n dt."""

    def __init__(self, r: Array, v: Array, mu: Array) -> None:
        _refuse_singular(r, v, mu)
        el = Elements.from_state(np.moveaxis(r, 0, -1), np.moveaxis(v, 0, -1), mu)
        self.mu, self.n = mu, el.mean_motion
        zero, one = np.zeros_like(mu), np.ones_like(mu)
        self.start = np.array([el.a, el.e, el.i, el.node, el.varpi, el.mean_longitude, zero])
        steep = 1 / np.sqrt(1 - el.e)
        phase = one / _PHASE_DISCOUNT
        self.weights = steep * np.array([1 / el.a, one, one, np.sin(el.i), el.e, one, phase])

    def guess(self, times: Array) -> Array:
        y = self.start.repeat(len(times), axis=-1)
        y[6] = self.n * times
        return y

    def state(self, y: Array, times: Array) -> tuple[Array, Array]:
        r, v = self._elements(y).to_state()
        return np.moveaxis(r, -1, 0), np.moveaxis(v, -1, 0)

    def improve(self, y: Array, mesh: Mesh, perturbation: Perturbation) -> Array:
        el = self._elements(y)
        r, v = (np.moveaxis(vector, -1, 0) for vector in el.to_state())
        acceleration = np.moveaxis(perturbation(r, lambda: v), 0, -1)
        if not np.isfinite(acceleration).all():
            return np.full_like(y, np.nan)
        new = np.empty(y.shape)
        mesh.integral(planetary_rates(el, acceleration), self.start[:6], out=new[:6])
        mesh.integral([np.sqrt(self.mu / new[0] ** 3)], self.start[6:], out=new[6:])
        return new

    def _elements(self, y: Array) -> Elements:
        a, e, i, node, varpi, epsilon, integral_of_n = y
        inside = (a > 0) & (e > 0) & (e < 1) & (i > 0) & (i < np.pi)
        _refuse(~inside, tr("reaches a singularity of (I)–(VI)"))
        node, varpi = node % (2 * np.pi), varpi % (2 * np.pi)  # lest they be taken for degrees
        return Elements.from_longitudes(a, e, i, node, varpi, epsilon + integral_of_n, self.mu)


def _refuse_singular(r: Array, v: Array, mu: Array) -> None:
    e = eccentricity(r, v, mu)
    momentum = np.cross(r, v, axis=0)
    flat = np.hypot(momentum[0], momentum[1]) < _NEARLY_ZERO * np.sqrt(inner(momentum, momentum))
    _refuse(e > _NEARLY_ONE, tr("has e above {e}, too near or past the parabola", e=_NEARLY_ONE))
    _refuse(e < _NEARLY_ZERO, tr("has e = 0, where (II), (V) and (VI) are singular"))
    turn = tr("has sin i = 0, where (III) and (IV) are singular, unless on_plane turns the plane")
    _refuse(flat, turn)


def _refuse(where: NDArray[np.bool_], fault: Message) -> None:
    if where.any():
        reason = tr("{fault}; leave out method= to use variables with no singularity", fault=fault)
        raise Singular(int(where.any(axis=-1).argmax()), reason)
