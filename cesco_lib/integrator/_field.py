"""The perturbing acceleration on a group of bodies: the gradient of R, and the other forces."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from numpy.typing import NDArray

from cesco_lib._arrays import Array
from cesco_lib.forces import Force, _Restricted

from ._start import Start
from ._variables import Perturbation, Singular, distance_cubed, inner, over_cube

Rows = NDArray[np.intp]
Ephemeris = Callable[[float, Array], Array]  # the massive bodies' r at `start` + `times`

# Point masses have no radius, so two bodies collide when their separation is this fraction of
# their distance from the centre (15 km at 1 au): nearer still, rounding swamps the motion.
_COLLISION = 1e-7
_FEW = 24  # beyond this many massive bodies, the matrices of pairs outgrow their use


class Field:
    """What the bodies in `rows` feel.

    Either they are the system's massive bodies, and pull on one another, or they have no mass,
    and the `ephemeris` tells where the massive ones are.
    """

    def __init__(
        self,
        system: Start,
        rows: Rows,
        massive: Rows,
        forces: Sequence[Force],
        ephemeris: Ephemeris | None = None,
    ) -> None:
        self.system, self.massive, self.ephemeris = system, massive, ephemeris
        self.gm = system.central_gm * system.masses[massive]
        self.mu = system.central_gm * (1 + system.masses[rows, None])
        self.forces = [(force, _targets(force, system, rows)) for force in forces]
        if ephemeris is None and len(rows) <= _FEW:
            self.separations, self.pulls = _pair_matrices(self.gm)

    def at(self, start: float, times: Array) -> Perturbation:
        """The perturbation at `start` + `times` since the epoch, as a function of r and v."""
        if self.ephemeris is None:
            gravity = self._mutual
        else:
            sources = self.ephemeris(start, times)
            gravity = partial(self._from_outside, sources, self._indirect(sources))

        def perturbation(r: Array, velocity: Callable[[], Array]) -> Array:
            total = gravity(r)
            # A trial orbit that has left the ellipse is NaN, which is no fault of the forces.
            if not self.forces or not np.isfinite(r).all():
                return total
            v = velocity()
            for force, targets in self.forces:
                total[:, targets] += self._apply(force, targets, start + times, r, v)
            return total

        return perturbation

    def collision(self, time: float, r: Array) -> Singular | None:
        """The collision in which the bodies at `r` find themselves, if there is one."""
        sources = r if self.ephemeris is None else self.ephemeris(time, np.zeros(1))
        gaps = r - sources.swapaxes(1, 2)
        touching = inner(gaps, gaps) < _COLLISION**2 * inner(r, r)
        if self.ephemeris is None:
            np.fill_diagonal(touching, False)
        if not touching.any():
            return None
        row, source = np.argwhere(touching)[0]
        return Singular(int(row), f"collides with {self.system.names[self.massive[source]]}")

    def _mutual(self, r: Array) -> Array:
        if len(self.gm) <= _FEW:
            gaps = self.separations @ r
            gaps *= 1 / distance_cubed(gaps)
            return self.pulls @ gaps
        total = self.gm[:, None] * over_cube(r) + self._indirect(r)  # none perturbs itself
        for j in range(1, len(self.gm)):
            pull = over_cube(r[:, j, None] - r[:, :j])
            total[:, :j] += self.gm[j] * pull
            total[:, j] -= self.gm[:j] @ pull
        return total

    def _from_outside(self, sources: Array, indirect: Array, r: Array) -> Array:
        total = indirect.repeat(r.shape[1], axis=1)
        for j, gm in enumerate(self.gm):
            gap = sources[:, j, None] - r
            gap *= gm / distance_cubed(gap)
            total += gap
        return total

    def _indirect(self, sources: Array) -> Array:
        """Minus the acceleration that the massive bodies give the central one."""
        return -(self.gm @ over_cube(sources))[:, None]

    def _apply(
        self, force: Force, targets: Rows | slice, times: Array, r: Array, v: Array
    ) -> Array:
        """Call a force with vectors along the last axis, as its author expects."""
        r, v, mu = r[:, targets].T, v[:, targets].T, self.mu[targets].view()
        if not r.size:
            return r.T
        r.flags.writeable = v.flags.writeable = mu.flags.writeable = False
        result = np.asarray(force((self.system.epoch + times)[:, None, None], r, v, mu))
        fits = result.shape in (r.shape, (3,), (len(times), 1, 3))
        if not fits or result.dtype.kind not in "fiu":
            raise ValueError(
                f"The force {_name(force)} returned {result.dtype} of shape {result.shape}: "
                f"it must return real accelerations in the shape of r, here {r.shape}."
            )
        acceleration = np.broadcast_to(result, r.shape).T
        if not np.isfinite(result).all():
            _, first, _ = np.argwhere(~np.isfinite(acceleration.T))[0]
            row = np.arange(len(self.mu))[targets][first]
            raise Singular(int(row), f"gets NaN or infinity from the force {_name(force)}")
        return acceleration


def _pair_matrices(gm: Array) -> tuple[Array, Array]:
    """Two matrices with which the gradient of R is `pulls @ over_cube(separations @ r)`.

    The first gives r_j − r_i for each pair and then r_j itself; the second gathers the direct
    and the indirect terms of each body.
    """
    one = np.eye(len(gm))
    i, j = np.triu_indices(len(gm), 1)
    direct = one[:, i] * gm[j] - one[:, j] * gm[i]
    indirect = (one - 1) * gm
    return np.vstack([one[j] - one[i], one]), np.hstack([direct, indirect])


def _targets(force: Force, system: Start, rows: Rows) -> Rows | slice:
    if isinstance(force, _Restricted):
        return np.flatnonzero([system.names[row] in force.names for row in rows])
    return slice(None)


def _name(force: Force) -> str:
    if isinstance(force, _Restricted):
        return _name(force.force)
    return str(getattr(force, "__name__", force))
