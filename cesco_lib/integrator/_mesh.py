"""A window of time cut into panels, on each of which a function is a polynomial.

A function is an array of its values at the panels' Gauss–Lobatto nodes, with time on the last
axis. Integrating it is then a product with one fixed matrix.
"""

from collections.abc import Iterable
from itertools import pairwise
from typing import Self

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray

from cesco_lib._arrays import Array

NODES = 32  # a high order spans radians of an orbit, and costs only a small matrix product

_LAST = legendre.Legendre.basis(NODES - 1)
_X = np.concatenate([[-1], _LAST.deriv().roots().real, [1]])
_X[1:-1] -= _LAST.deriv()(_X[1:-1]) / _LAST.deriv(2)(_X[1:-1])  # polish the roots
WIDEST_GAP = float(np.diff(_X).max()) / 2  # between nodes, in panels
_BARYCENTRIC = 1 / _LAST(_X)
_TO_SERIES = np.linalg.inv(legendre.legvander(_X, NODES - 1))
_INTEGRAL = legendre.legval(_X, legendre.legint(_TO_SERIES, lbnd=-1))
_TAIL = _TO_SERIES[-2:].copy()


class Mesh:
    """Panels between consecutive `edges`, which start at 0 and run either way in time."""

    def __init__(self, edges: Array) -> None:
        self.edges = edges
        self.half_widths = (edges[1:] - edges[:-1]) / 2
        self.times = (edges[:-1, None] + self.half_widths[:, None] * (_X + 1)).ravel()
        self._scale = self.half_widths.repeat(NODES)

    def integral(self, rates: Iterable[Array], start: Array, out: Array) -> None:
        """Put in `out`, for each of the `rates`, its `start` plus its integral up to each node."""
        scaled = np.empty_like(out)
        for rate, row in zip(rates, scaled, strict=True):
            np.multiply(rate, self._scale, out=row)
        np.matmul(scaled.reshape(-1, NODES), _INTEGRAL, out=out.reshape(-1, NODES))
        panels = out.reshape(*out.shape[:-1], -1, NODES)
        gained = panels[..., -1]
        panels += (gained.cumsum(axis=-1) - gained + start)[..., None]

    def error(self, values: Array) -> Array:
        """How badly each panel's polynomial fits: the size of its last two Legendre terms."""
        terms = np.abs(_TAIL @ values.reshape(-1, NODES).T)
        error: Array = (terms[0] + terms[1]).reshape(*values.shape[:-1], values.shape[-1] // NODES)
        return error

    def halving(self, chosen: NDArray[np.bool_], values: Array) -> tuple[Self, Array]:
        """A mesh with the chosen panels cut in two, and `values` on its nodes."""
        pieces = 1 + chosen
        edges = np.append(self.edges[:-1].repeat(pieces), self.edges[-1])
        edges[pieces.cumsum()[chosen] - 1] += self.half_widths[chosen]
        if chosen.all():
            fine = values.reshape(-1, NODES) @ _HALVES
        else:
            coarse = values.reshape(-1, len(chosen), NODES)
            halves = coarse[:, chosen].reshape(-1, NODES) @ _HALVES
            fine = coarse.repeat(pieces, axis=1)
            fine[:, chosen.repeat(pieces)] = halves.reshape(len(coarse), -1, NODES)
        return type(self)(edges), fine.reshape(*values.shape[:-1], -1)

    def interpolate(self, values: Array, times: Array) -> Array:
        """`values` at any `times` of the window, given in order."""
        panel = np.searchsorted(np.abs(self.edges[1:-1]), np.abs(times))
        weights = self.weights(times, panel)
        panels = values.reshape(-1, len(self.half_widths), NODES)
        result = np.empty((len(panels), len(times)))
        cuts = np.flatnonzero(panel[1:] != panel[:-1]) + 1
        for first, last in pairwise([0, *cuts.tolist(), len(times)]):
            result[:, first:last] = panels[:, panel[first]] @ weights[first:last].T
        return result.reshape(*values.shape[:-1], len(times))

    def weights(self, times: Array, panels: NDArray[np.intp]) -> Array:
        """For each time, the weights with which the nodes of its panel interpolate there."""
        return _weights((times - self.edges[panels]) / self.half_widths[panels] - 1)


def _weights(x: Array) -> Array:
    """One row for each x in [−1, 1]: the weight of each node in Lagrange's interpolation."""
    gaps = x[:, None] - _X
    gaps[gaps == 0] = 1e-100  # on a node, that node takes all the weight
    terms = _BARYCENTRIC / gaps
    weights: Array = terms / terms.sum(axis=1, keepdims=True)
    return weights


_HALVES = _weights(np.concatenate([_X - 1, _X + 1]) / 2).T.copy()
