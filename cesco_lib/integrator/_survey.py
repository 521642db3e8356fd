"""Finding what passes between the nodes: close approaches, and forces that act near pericentre.

An estimate of error sees only the nodes, and so misses whatever falls between two of them.
Geometry does not: a body that has gone by another between two nodes has moved, as seen from it,
by more than their distance.
"""

from collections.abc import Iterator

import numpy as np

from cesco_lib._arrays import Array

from ._field import Sample
from ._mesh import NODES, Mesh
from ._start import Rows
from ._variables import Variables, inner

# Point masses have no radius, so two bodies collide when their separation is this fraction of
# their distance from the centre (15 km at 1 au): nearer still, rounding swamps the motion.
COLLISION = 1e-7
MOON_MATTERS = 0.02  # au from the Earth; there the Moon is worth, by estimate, 500 km a year

_STRIDE = 0.4  # of their distance, from node to node: some five nodes then see the core of a flyby
_FLAT = 1e-9  # of the radial over the whole speed; less is the rounding of a circle
_MISFIT = 0.01  # of a force's size, at pericentre, whatever the tolerance...
_SUDDEN = 1e-3  # ...unless nodes are this many radians apart, when it is a jump and not a peak
_KICK = 30.0  # tolerances; a force is fitted this much worse than the variables that integrate it


class Survey:
    """`coarseness` is above 1 for the panels that must be halved, and grows with their width."""

    def __init__(self, sample: Sample, mesh: Mesh) -> None:
        self.sample, self.field, self.mesh = sample, sample.field, mesh
        self.coarseness = np.zeros(len(mesh.half_widths))
        self.meetings: list[tuple[int, Rows, Array]] = []  # a point, bodies, and distances²
        bodies = sample.bodies
        for point, rows in self._neighbours():
            source = sample.points[:, point, None]
            least = COLLISION**2 * inner(source, source)
            self.meetings.append((point, rows, self._resolve(bodies[:, rows] - source, least)))
        if self.field.watches_centre:
            self._resolve(bodies, self.field.radius**2)

    def probe(self, variables: Variables, y: Array, tolerance: float) -> None:
        """Look at each pericentre itself, where air or a comet's jets may act and nowhere else.

        It leaves in `times` and `r` the nodes, followed by the pericentres.
        """
        mesh, count = self.mesh, len(self.mesh.times)
        r, v = variables.state(y, mesh.times)
        rows, nodes, times = _pericentres(mesh.times, r, v)
        if rows.size:
            more = variables.state(mesh.interpolate(y, times), times)
            r, v = np.dstack([r, more[0]]), np.dstack([v, more[1]])
        self.times, self.r = np.append(mesh.times, times), r
        own, panels = (np.s_[:], rows, count + np.arange(len(rows))), nodes // NODES
        gaps = np.abs(np.diff(mesh.times)[nodes])
        speed, q = (np.sqrt(inner(x[own], x[own])) for x in (v, r))
        radians = gaps * speed / np.maximum(q, self.field.radius)
        coarse = radians > 2 * _STRIDE
        for push in self.field.pushes:
            force = np.zeros_like(r)
            force[:, push.targets] = push(self.sample.times[0] + self.times, r, v, confirm=True)
            near = force[:, rows[:, None], panels[:, None] * NODES + np.arange(NODES)]
            miss = np.abs((near * mesh.weights(times, panels)).sum(axis=-1) - force[own])
            misfit = (miss + mesh.error(near)[..., 0]).max(axis=0) / np.abs(near).max(axis=(0, 2))
            coarse |= (misfit > _MISFIT) & (radians > _SUDDEN)
            coarse |= miss.max(axis=0) * gaps / speed > _KICK * tolerance
        self.coarseness[panels[coarse]] = 2

    def _neighbours(self) -> Iterator[tuple[int, Rows]]:
        """Each point with the bodies that are not kept clear of it by distance from the centre."""
        field, bodies = self.field, _reach(self.sample.bodies)
        inside, outside, stride = _reach(self.sample.points) if field.ephemeris else bodies
        clear = np.maximum(bodies[0] - outside[:, None], inside[:, None] - bodies[1])
        needed = (bodies[2] + stride[:, None]) / _STRIDE + COLLISION * outside[:, None]
        near = clear < needed + (0 if field.earth is None else MOON_MATTERS)
        if not field.ephemeris:  # each pair once, seen from a point that has mass
            near &= (field.gm[:, None] > 0) & ~np.triu(np.tile(field.gm > 0, (len(near), 1)))
        for point in np.flatnonzero(near.any(axis=1)):
            yield int(point), np.flatnonzero(near[point])

    def _resolve(self, gaps: Array, least: Array | float) -> Array:
        """Ask for nodes enough to follow these vectors down to a square `least`; return squares."""
        squares, strides = inner(gaps, gaps), np.diff(gaps, prepend=gaps[..., :1])
        ratios = (inner(strides, strides) / np.maximum(squares, least)).max(axis=0)
        worst = np.sqrt(ratios.reshape(-1, NODES).max(axis=1)) / _STRIDE
        self.coarseness = np.maximum(self.coarseness, worst)
        return squares


def _pericentres(t: Array, r: Array, v: Array) -> tuple[Rows, Rows, Array]:
    """For each passage, in order of time: the body, the node before it, and the time."""
    rise = inner(r, v) * np.sign(t[-1])
    before, after = rise[:, :-1], rise[:, 1:]
    flat = _FLAT**2 * (inner(r, r) * inner(v, v))[:, 1:]
    nodes, rows = np.nonzero(((before < 0) & (after >= 0) & ((after - before) ** 2 > flat)).T)
    share = before[rows, nodes] / (before - after)[rows, nodes]
    return rows, nodes, t[nodes] + share * (t[nodes + 1] - t[nodes])


def _reach(r: Array) -> tuple[Array, Array, Array]:
    """Each body's least and greatest distance from the centre, and longest stride between nodes."""
    squares, strides = inner(r, r), r[..., 1:] - r[..., :-1]
    longest = inner(strides, strides).max(axis=1)
    return np.sqrt(squares.min(axis=1)), np.sqrt(squares.max(axis=1)), np.sqrt(longest)
