"""The perturbing acceleration on a group of bodies: the gradient of R, and the other forces."""

from collections.abc import Callable

import numpy as np

from cesco_lib._arrays import Array

from . import _tuning
from ._forces import Push
from ._request import Request
from ._start import Rows, Start
from ._variables import distance_cubed, over_cube

Ephemeris = Callable[[float, Array], Array]  # the massive bodies' r at `start` + `times`

_FEW = 24  # beyond this many massive bodies, the matrices of pairs outgrow their use
_MOON = 1 / (1 + 81.30056)  # of the mass of the Earth and Moon together


class Field:
    """What the bodies in `rows` feel.

    Either they are the `massive` ones, and pull on one another, or they have no mass, and the
    `ephemeris` tells where the massive ones are. Those pull from points: one each, and a last one
    for the Moon if the system has it.
    """

    def __init__(
        self,
        system: Start,
        rows: Rows,
        massive: Rows,
        request: Request,
        ephemeris: Ephemeris | None = None,
    ) -> None:
        self.system, self.rows, self.request, self.ephemeris = system, rows, request, ephemeris
        self.mu = system.central_gm * (1 + system.masses[rows, None])
        pushes = (Push(force, system, rows) for force in request.forces)
        self.pushes = [push for push in pushes if push.places.size]
        self.radius = request.radius or 0.0
        self.watches_centre = bool(self.pushes or self.radius)
        self.gm = system.central_gm * system.masses[massive]
        self.owners = massive  # the system's row for each point
        self.earth = None if system.earth is None else massive.tolist().index(system.earth)
        self.has_moon = system.moon_axes is not None
        if self.has_moon:
            self.owners = np.append(massive, massive[self.earth])
            self.gm = np.append(self.gm, self.gm[self.earth] * _MOON)
            self.gm[self.earth] *= 1 - _MOON
        if ephemeris is None and len(self.gm) <= _FEW:
            self.separations, self.pulls = _pair_matrices(self.gm)
        self.calls, self.work = 0, 0.0  # in all; work is in bodies times nodes

    def mutual(self, r: Array) -> Array:
        if len(self.gm) <= _FEW:
            gaps = self.separations @ r
            gaps *= 1 / distance_cubed(gaps)
            return self.pulls @ gaps
        total = self.gm[:, None] * over_cube(r) + self.indirect(r)  # none perturbs itself
        for j in range(1, len(self.gm)):
            others = np.s_[:j] if self.gm[j] else np.flatnonzero(self.gm[:j])
            pull = over_cube(r[:, j, None] - r[:, others])
            total[:, others] += self.gm[j] * pull
            total[:, j] -= self.gm[others] @ pull
        return total

    def indirect(self, points: Array) -> Array:
        """Minus the acceleration that the massive bodies give the central one."""
        return -(self.gm @ over_cube(points))[:, None]


class Sample:
    """The perturbation at `start` + `times` since the epoch, as a function of r and v.

    It keeps the last `bodies` that it was called on, and the `points` that pulled on them.
    """

    def __init__(self, field: Field, start: float, times: Array) -> None:
        self.field, self.times = field, start + times
        self.moon = field.system.moon(self.times)
        if field.ephemeris:
            self.points = self.points_of(field.ephemeris(start, times))
            self.indirect = field.indirect(self.points)

    def __call__(self, r: Array, velocity: Callable[[], Array]) -> Array:
        field = self.field
        field.calls, field.work = field.calls + 1, field.work + r[0].size + _tuning.SMALL_VALUES
        total = self._from_outside(r) if field.ephemeris else self._mutual(r)
        # A trial orbit that has left the ellipse is NaN, which is no fault of the forces.
        if field.pushes and np.isfinite(r).all():
            v = velocity()
            for push in field.pushes:
                total[:, push.targets] += push(self.times, r, v)
        return total

    def points_of(self, r: Array) -> Array:
        if self.moon is None:
            return r
        points = np.hstack([r, (r[:, self.field.earth] + (1 - _MOON) * self.moon)[:, None]])
        points[:, self.field.earth] -= _MOON * self.moon
        return points

    def _mutual(self, r: Array) -> Array:
        self.bodies = self.points = self.points_of(r)
        field, total = self.field, self.field.mutual(self.points)
        if self.moon is None or field.earth is None:
            return total
        # The pair's barycentre takes the mean of the whole accelerations of its two points.
        two, mu = [field.earth, -1], field.system.central_gm + field.gm[[field.earth, -1], None]
        mean = np.array([1 - _MOON, _MOON]) @ (total[:, two] - mu * over_cube(self.points[:, two]))
        total[:, field.earth] = mean + field.mu[field.earth] * over_cube(r[:, field.earth])
        return total[:, :-1]

    def _from_outside(self, r: Array) -> Array:
        self.bodies, total = r, self.indirect.repeat(r.shape[1], axis=1)
        for j, gm in enumerate(self.field.gm):
            gap = self.points[:, j, None] - r
            gap *= gm / distance_cubed(gap)
            total += gap
        return total


def _pair_matrices(gm: Array) -> tuple[Array, Array]:
    """Two matrices with which the gradient of R is `pulls @ over_cube(separations @ r)`.

    The first gives r_j − r_i for each pair and then r_j itself; the second gathers the direct
    and the indirect terms of each body.
    """
    one = np.eye(len(gm))
    i, j = np.nonzero(np.triu(gm + gm[:, None], 1))
    direct = one[:, i] * gm[j] - one[:, j] * gm[i]
    indirect = (one - 1) * gm
    return np.vstack([one[j] - one[i], one]), np.hstack([direct, indirect])
