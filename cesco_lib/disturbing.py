"""The disturbing function R of the n-body problem, and its gradient.

Body i, at rᵢ from the central body, is disturbed by body j through

    Rᵢⱼ = G mⱼ (1/|rⱼ − rᵢ| − rᵢ·rⱼ/|rⱼ|³).

The first term is the direct part, j's pull on i. The second is the indirect part, there because
j also pulls on the central body, which is the origin.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, dot, finite, misshapen, positive, require, vectors
from ._messages import tr
from .constants import GM_SUN

__all__ = [
    "Parts", "disturbing_function", "disturbing_gradient", "function_by_perturber",
    "gradient_by_perturber",
]  # fmt: skip


class Parts(NamedTuple):
    """The direct and the indirect part of R, or of its gradient."""

    direct: Array
    indirect: Array

    @property
    def total(self) -> Array:
        return self.direct + self.indirect


def disturbing_function(r: ArrayLike, masses: ArrayLike, central_gm: float = GM_SUN) -> Array:
    """Each body's R. `r` has shape (..., bodies, 3), and `masses` are in central masses."""
    total: Array = function_by_perturber(r, masses, central_gm).total.sum(axis=-1)
    return total


def disturbing_gradient(r: ArrayLike, masses: ArrayLike, central_gm: float = GM_SUN) -> Array:
    """Each body's perturbing acceleration, the right side of (S), in the shape of `r`.

    A planet opposite its perturber is pulled less than the Sun is, and so is pushed outwards:

    >>> disturbing_gradient([[1, 0, 0], [-1, 0, 0]], [0, 0.5], central_gm=1)[0].tolist()
    [0.375, 0.0, 0.0]
    """
    total: Array = gradient_by_perturber(r, masses, central_gm).total.sum(axis=-2)
    return total


def function_by_perturber(r: ArrayLike, masses: ArrayLike, central_gm: float = GM_SUN) -> Parts:
    """The parts of Rᵢⱼ, each of shape (..., i, j), with zeros where i = j."""
    gm, r_i, r_j, distance = _pairs(r, masses, central_gm)
    return Parts(gm / distance, -gm * dot(r_i, r_j) / dot(r_j, r_j) ** 1.5)


def gradient_by_perturber(r: ArrayLike, masses: ArrayLike, central_gm: float = GM_SUN) -> Parts:
    """The parts of the acceleration that j gives i, each of shape (..., i, j, 3)."""
    gm, r_i, r_j, distance = _pairs(r, masses, central_gm)
    direct = (gm / distance**3)[..., None] * (r_j - r_i)
    return Parts(direct, -(gm / dot(r_j, r_j) ** 1.5)[..., None] * r_j)


def _pairs(r: ArrayLike, masses: ArrayLike, central_gm: float) -> tuple[Array, Array, Array, Array]:
    """G mⱼ, rᵢ, rⱼ and |rⱼ − rᵢ|, with i down the rows and j along the columns."""
    r, masses = vectors("r", r), finite("masses", masses)
    if masses.ndim != 1 or r.shape[-2:-1] != masses.shape:
        rule = tr("give one row (x, y, z) of r, here {r}, and one mass for each body", r=r.shape)
        raise misshapen("masses", masses, rule)
    require(masses >= 0, "masses", masses, tr("a mass cannot be negative"))
    positive("central_gm", central_gm)
    require(dot(r, r) > 0, "|r|", 0.0, tr("leave out the central body, which is the origin"))
    gm = central_gm * masses * (1 - np.eye(len(masses)))
    r_i, r_j = r[..., :, None, :], r[..., None, :, :]
    distance = np.where(gm > 0, np.linalg.norm(r_j - r_i, axis=-1), np.inf)
    require(distance > 0, "distance", distance, tr("two bodies cannot be at one place"))
    return gm, r_i, r_j, distance
