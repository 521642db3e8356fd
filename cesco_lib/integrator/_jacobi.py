"""Jacobi's coordinates: each body is measured from the barycentre of those nearer the centre.

Seen from one star of a pair, a distant third body wobbles as fast as it travels, and its elements
are no slower than r and v. Seen from the pair's barycentre, it keeps to an ellipse.
"""

from collections.abc import Callable

import numpy as np

from cesco_lib._arrays import Array

from ._equinoctial import Equinoctial
from ._mesh import Mesh
from ._variables import Perturbation, inner, over_cube


class Jacobi:
    """Equinoctial elements of the Jacobi vectors of bodies that attract one another."""

    def __init__(self, r: Array, v: Array, mu: Array, central_gm: float) -> None:
        rank = inner(r, r).argsort(axis=0).argsort(axis=0)
        gm_within = (rank > rank.T) * (mu.T - central_gm)  # in row i, of the bodies nearer than i
        within = gm_within.sum(axis=1, keepdims=True)
        self.forth = np.eye(len(mu)) - gm_within / (central_gm + within)
        self.back = np.linalg.inv(self.forth)
        self.mu = mu
        self.elements = Equinoctial(self.forth @ r, self.forth @ v, mu + within)
        self.weights, self.e, self.guess = (
            self.elements.weights,
            self.elements.e,
            self.elements.guess,
        )

    def improve(self, y: Array, mesh: Mesh, perturbation: Perturbation) -> Array:
        def disturbance(rho: Array, velocity: Callable[[], Array]) -> Array:
            r = self.back @ rho
            whole = perturbation(r, lambda: self.back @ velocity()) - self.mu * over_cube(r)
            return np.asarray(self.forth @ whole + self.elements.mu * over_cube(rho))

        return self.elements.improve(y, mesh, disturbance)

    def state(self, y: Array, times: Array) -> tuple[Array, Array]:
        rho, rho_dot = self.elements.state(y, times)
        return self.back @ rho, self.back @ rho_dot
