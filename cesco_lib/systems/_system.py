"""Bodies that go round a central mass: at one instant, a `System`, and at many, a `Run`.

The two share a file because each is made from the other.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral
from reprlib import repr as brief
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from cesco_lib._arrays import Array, finite, number, require, vectors
from cesco_lib.constants import GM_SUN
from cesco_lib.elements import Elements
from cesco_lib.forces import Force
from cesco_lib.integrator import Start, Unfinished, bring_to_epoch, checked_forces

__all__ = ["Body", "IntegrationError", "Run", "System", "Track"]


@dataclass(frozen=True, slots=True, eq=False)
class Body:
    """One body at an epoch of its own, as a catalogue gives it; `mass` is in central masses.

    Catalogues hold millions, so nothing is checked until the body joins a `System`.
    """

    name: str
    epoch: float
    r: Array
    v: Array
    mass: float = 0.0
    ecliptic: bool | None = None


class System:
    """Positions and velocities relative to the central body, all at one epoch.

    `r` and `v` have one row for each body. Masses are in central masses, and may be 0: such a
    body feels the others and pulls on none. `central_gm` sets the units of length and time.

    >>> pair = System([[1, 0, 0], [0, 4, 0]], [[0, 1, 0], [-0.5, 0, 0]], [0, 1e-3], central_gm=1)
    >>> pair.names
    ('body 0', 'body 1')
    >>> pair.mu.tolist()
    [1.0, 1.001]
    """

    def __init__(
        self,
        r: ArrayLike,
        v: ArrayLike,
        masses: ArrayLike,
        epoch: float = 0.0,
        names: Iterable[str] | None = None,
        central_gm: float = GM_SUN,
    ) -> None:
        self.r = np.atleast_2d(vectors("r", r))
        self.v = np.atleast_2d(vectors("v", v))
        if self.r.ndim != 2 or self.r.shape != self.v.shape:
            raise ValueError(
                f"r has shape {self.r.shape} and v has shape {self.v.shape}: "
                "give each one row (x, y, z) for every body."
            )
        self._axes = np.eye(3)
        self.masses = _masses(masses, len(self))
        self.names = _names(names, len(self))
        self.epoch = number("epoch", epoch)
        self.central_gm = number("central_gm", central_gm)
        require(self.central_gm > 0, "central_gm", self.central_gm, "it must be positive")
        distance = np.linalg.norm(self.r, axis=-1)
        require(distance > 0, "|r|", distance, "leave out the central body, which is the origin")
        for array in self.r, self.v, self.masses:
            array.flags.writeable = False

    def __len__(self) -> int:
        return len(self.r)

    def __repr__(self) -> str:
        shown = ", ".join(self.names[:10]) + (", ..." if len(self) > 10 else "")
        return f"<System of {len(self)} at epoch {self.epoch}: {shown}>"

    @property
    def mu(self) -> Array:
        """G times the sum of the central mass and each body's own."""
        return self.central_gm * (1 + self.masses)

    @property
    def elements(self) -> Elements:
        """The osculating elements of every body."""
        return Elements.from_state(self.r, self.v, self.mu)

    @property
    def invariable_pole(self) -> Array:
        """The unit vector along the total angular momentum about the barycentre."""
        if not self.masses.any():
            raise ValueError("Every mass is 0, so there is no invariable plane: give a body mass.")
        m = self.masses
        total = m @ np.cross(self.r, self.v) - np.cross(m @ self.r, m @ self.v) / (1 + m.sum())
        return _direction("the total angular momentum", total)

    def index(self, body: str | int) -> int:
        """The row of a body given by name or by position."""
        return _row_of(body, self.names)

    def select(self, *bodies: str | int) -> "System":
        """The system of these bodies alone, in this order; each by name or by position."""
        rows = [self.index(body) for body in bodies]
        if len(set(rows)) < len(rows):
            raise ValueError(f"{brief(bodies)} names a body twice: select each one once.")
        names = [self.names[row] for row in rows]
        return System(
            self.r[rows], self.v[rows], self.masses[rows], self.epoch, names, self.central_gm
        )

    def on_plane(self, pole: ArrayLike) -> "System":
        """The same system, referred to the plane perpendicular to `pole`.

        The new x axis points to the ascending node of the new plane on the old one.
        `system.on_plane(system.invariable_pole)` refers it to the invariable plane.
        """
        z = _direction("pole", pole)
        node = np.array([-z[1], z[0], 0.0])
        x = _direction("node", node) if node.any() else np.array([1.0, 0.0, 0.0])
        axes = np.column_stack([x, np.cross(z, x), z])
        turned = System(
            self.r @ axes, self.v @ axes, self.masses, self.epoch, self.names, self.central_gm
        )
        turned._axes = self._axes @ axes
        return turned

    def with_bodies(self, bodies: Iterable[Body], forces: Iterable[Force] = ()) -> "System":
        """This system with `bodies` appended, each carried from its own epoch to the system's.

        On the way they feel the system's bodies and `forces`. The system's own bodies stay as
        they are.
        """
        joining = [bodies] if isinstance(bodies, Body) else list(bodies)
        if not joining:
            return self
        guests, epochs = _gathered(joining)
        names = self.names + guests.names
        try:
            r, v = bring_to_epoch(self._start, guests._start, epochs, checked_forces(forces, names))
        except Unfinished as stop:
            raise IntegrationError._of(stop, System(*stop.start)) from None
        r, v = np.vstack([self.r, r]), np.vstack([self.v, v])
        masses = np.append(self.masses, guests.masses)
        return System(r, v, masses, self.epoch, names, self.central_gm)

    @property
    def _start(self) -> Start:
        return Start(self.r, self.v, self.masses, self.epoch, self.names, self.central_gm)


@dataclass(frozen=True, eq=False, repr=False)
class Track:
    """One body's part of a run: `r` and `v` have shape (times, 3)."""

    name: str
    times: Array
    r: Array
    v: Array
    mu: float

    def __repr__(self) -> str:
        return f"<Track of {self.name} at {len(self.times)} times>"

    @cached_property
    def elements(self) -> Elements:
        """The osculating elements, each of shape (times,)."""
        return Elements.from_state(self.r, self.v, self.mu)


@dataclass(frozen=True, eq=False, repr=False)
class Run:
    """The motion of `system`: `r` and `v` have shape (times, bodies, 3).

    `run["Mars"]`, or `run[3]`, is the `Track` of one body.
    """

    system: System
    times: Array
    r: Array
    v: Array

    def __repr__(self) -> str:
        return f"<Run at {len(self.times)} times of {self.system!r}>"

    def __getitem__(self, body: str | int) -> Track:
        row = self.system.index(body)
        mu = float(self.system.mu[row])
        return Track(self.names[row], self.times, self.r[:, row], self.v[:, row], mu)

    # Without this, a `for` loop would call __getitem__ until it failed.
    __iter__ = None

    @property
    def names(self) -> tuple[str, ...]:
        """The bodies' names, in the order of the second axis of `r`."""
        return self.system.names

    @cached_property
    def elements(self) -> Elements:
        """The osculating elements, each of shape (times, bodies)."""
        return Elements.from_state(self.r, self.v, self.system.mu)

    def system_at(self, index: int) -> System:
        """The system at `times[index]`, from which another run can start."""
        start, epoch = self.system, float(self.times[index])
        return System(
            self.r[index], self.v[index], start.masses, epoch, start.names, start.central_gm
        )


class IntegrationError(ValueError):
    """`body` cannot be followed past `time`. `run` holds the requested times that were reached."""

    body: str
    time: float
    run: Run

    @classmethod
    def _of(cls, stop: Unfinished, system: System) -> Self:
        error = cls(
            f"At t = {stop.time:.12g}, {stop.body} {stop}. "
            "The results up to then are in this error's `run`."
        )
        error.body, error.time, error.run = stop.body, stop.time, Run(system, *stop.reached)
        return error


def _gathered(bodies: Sequence[Body]) -> tuple[System, Array]:
    """The bodies as one system, and their epochs; an error names the first bad body."""
    for body in bodies:
        if not isinstance(body, Body):
            raise ValueError(f"{brief(body)} is not a Body: give Body(name, epoch, r, v).")
    try:
        r, v = [body.r for body in bodies], [body.v for body in bodies]
        masses, names = [body.mass for body in bodies], [body.name for body in bodies]
        return System(r, v, masses, names=names), finite("epoch", [b.epoch for b in bodies])
    except ValueError:
        for body in bodies:
            try:
                System([body.r], [body.v], body.mass, body.epoch, [body.name])
            except ValueError as error:
                raise ValueError(f"{body.name}: {error}") from None
        raise


def _row_of(body: str | int, names: Sequence[str]) -> int:
    if isinstance(body, Integral) and -len(names) <= int(body) < len(names):
        return int(body) % len(names)
    count = names.count(body)
    if count == 0:
        raise ValueError(
            f"There is no body {brief(body)}: give a position below {len(names)} or one of the "
            f"names {list(names[:12])}{'...' if len(names) > 12 else '.'}"
        )
    if count > 1:
        raise ValueError(f"{count} bodies are called {body!r}: give the position instead.")
    return names.index(body)


def _direction(name: str, value: ArrayLike) -> Array:
    vector = vectors(name, value)
    if vector.ndim != 1 or not vector.any():
        raise ValueError(f"{name} = {vector.tolist()}: it must be one vector other than zero.")
    unit: Array = vector / np.linalg.norm(vector)
    return unit


def _masses(masses: ArrayLike, count: int) -> Array:
    array = finite("masses", masses)
    if array.shape not in ((), (count,)):
        raise ValueError(f"masses has shape {array.shape}: give one for each of {count} bodies.")
    require(array >= 0, "masses", array, "a mass cannot be negative")
    return np.full(count, array)


def _names(names: Iterable[str] | None, count: int) -> tuple[str, ...]:
    if names is None:
        return tuple(f"body {row}" for row in range(count))
    given = (names,) if isinstance(names, str) else tuple(names)
    if len(given) != count or not all(isinstance(name, str) for name in given):
        raise ValueError(f"names = {brief(given)}: give one string for each of {count} bodies.")
    return tuple(map(str, given))
