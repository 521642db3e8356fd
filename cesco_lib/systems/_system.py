"""Bodies that go round a central mass: at one instant, a `System`, and at many, a `Run`.

The two share a file because each is made from the other.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from numbers import Integral
from reprlib import repr as brief
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from cesco_lib._arrays import Array, finite, misshapen, number, positive, refused, require, vectors
from cesco_lib._messages import error, joined, tr, warn
from cesco_lib._spelling import rows_called
from cesco_lib._times import Date, instants, is_dated, warn_unless_julian
from cesco_lib.constants import GM_SUN
from cesco_lib.elements import Elements
from cesco_lib.forces import Force, _innermost, relativity
from cesco_lib.integrator import Request, Start, Stopped, bring_to_epoch

__all__ = ["Body", "IntegrationError", "Run", "System", "Track"]

_ECLIPTIC = np.eye(3)
_SHORT_WAY = 1.0  # days, in which relativity moves a planet by under 1 km


@dataclass(frozen=True, slots=True, eq=False)
class Body:
    """One body at an epoch of its own, as a catalogue gives it; `mass` is in central masses.

    `ecliptic` is true if `r` and `v` are on the ecliptic of J2000, as `read_bodies` gives them,
    and false if they are on the plane of the system that the body will join.

    Catalogues hold millions, so nothing is checked until the body joins a `System`.
    """

    name: str
    epoch: float
    r: Array
    v: Array
    mass: float = 0.0
    ecliptic: bool | None = None


class Setting(NamedTuple):
    """What a system knows besides its bodies' state, and hands on to those made from it."""

    axes: Array = _ECLIPTIC  # its own, as columns, in the coordinates that it was first given in
    earth: int | None = None  # the row of the real Earth
    moon: bool = False
    carried: frozenset[str] = frozenset()  # brought from other epochs without relativity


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

    _setting = Setting()

    def __init__(
        self,
        r: ArrayLike,
        v: ArrayLike,
        masses: ArrayLike,
        epoch: Date = 0.0,
        names: Iterable[str] | None = None,
        central_gm: float = GM_SUN,
    ) -> None:
        self.r = np.atleast_2d(vectors("r", r))
        self.v = np.atleast_2d(vectors("v", v))
        if self.r.ndim != 2 or self.r.shape != self.v.shape:
            rule = tr("give r and v, here {v}, one row (x, y, z) for every body", v=self.v.shape)
            raise misshapen("r", self.r, rule)
        self.masses = _masses(masses, len(self))
        self.names = _names(names, len(self))
        self.central_gm = number("central_gm", positive("central_gm", central_gm))
        self.epoch = number("epoch", instants("epoch", epoch, self.central_gm))
        distance = np.linalg.norm(self.r, axis=-1)
        rule = tr("leave out the central body, which is the origin")
        require(distance > 0, "|r|", distance, rule)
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
            raise error(tr("Every mass is 0, so there is no invariable plane: give a body mass."))
        m = self.masses
        total = m @ np.cross(self.r, self.v) - np.cross(m @ self.r, m @ self.v) / (1 + m.sum())
        return _direction("invariable_pole", total)

    def index(self, body: str | int) -> int:
        """The row of a body given by position, or by name: a planet's may be Spanish."""
        return _row_of(body, self.names)

    def select(self, *bodies: str | int) -> "System":
        """The system of these bodies alone, in this order; each by name or by position."""
        rows = [self.index(body) for body in bodies]
        if len(set(rows)) < len(rows):
            raise error(tr("{them} names a body twice: select each one once.", them=brief(bodies)))
        names, earth = [self.names[row] for row in rows], self._setting.earth
        r, v, masses = self.r[rows], self.v[rows], self.masses[rows]
        chosen = System(r, v, masses, self.epoch, names, self.central_gm)
        chosen._setting = self._setting._replace(earth=rows.index(earth) if earth in rows else None)
        return chosen

    def on_plane(self, pole: ArrayLike) -> "System":
        """The same system, referred to the plane perpendicular to `pole`.

        The new x axis points to the ascending node of the new plane on the old one.
        `system.on_plane(system.invariable_pole)` refers it to the invariable plane.
        """
        z = _direction("pole", pole)
        node = np.array([-z[1], z[0], 0.0])
        x = _direction("node", node) if node.any() else np.array([1.0, 0.0, 0.0])
        axes = np.column_stack([x, np.cross(z, x), z])
        turned = self._moved(self.r @ axes, self.v @ axes, self.epoch)
        turned._setting = self._setting._replace(axes=self._setting.axes @ axes)
        return turned

    def with_bodies(self, bodies: Iterable[Body], forces: Iterable[Force] = ()) -> "System":
        """This system with `bodies` appended, each carried from its own epoch to the system's.

        On the way they feel the system's bodies and `forces`. The system's own bodies stay as
        they are. A catalogue's bodies are turned to the system's plane.
        """
        joining = [bodies] if isinstance(bodies, Body) else list(bodies)
        if not joining:
            return self
        guests, epochs = self._welcomed(joining)
        names = self.names + guests.names
        request = Request(forces).checked(names)
        try:
            r, v = bring_to_epoch(self._start, guests._start, epochs, request)
        except Stopped as stop:
            party = System(*stop.start[:6])
            party._setting = self._setting._replace(earth=stop.start.earth)
            raise IntegrationError._of(stop, party) from None
        r, v = np.vstack([self.r, r]), np.vstack([self.v, v])
        larger = System(r, v, [*self.masses, *guests.masses], self.epoch, names, self.central_gm)
        is_newtonian = relativity not in map(_innermost, request.forces)
        far = (np.abs(epochs - self.epoch) > _SHORT_WAY) & is_newtonian
        carried = self._setting.carried.union(compress(guests.names, far))
        larger._setting = self._setting._replace(carried=carried)
        return larger

    def _welcomed(self, bodies: Sequence[Body]) -> tuple["System", Array]:
        """The bodies as one system on this one's plane, and their epochs."""
        guests = _gathered(bodies)
        epochs = instants("epoch", [body.epoch for body in bodies], self.central_gm, self.epoch)
        warn_unless_julian("epoch", np.sort(epochs)[:1], self.epoch, self.central_gm)
        planes = [getattr(body, "ecliptic", None) for body in bodies]  # a pickle may be older
        listed = np.array(planes, dtype=bool)[:, None]
        if listed.any() and not is_dated(self.epoch, self.central_gm):
            doubt = tr("A catalogue's bodies are in au, days and Julian days,")
            warn(doubt, tr("and this system's central_gm or epoch is not. Use cl.solar_system()."))
        if None in planes and not np.array_equal(self._setting.axes, _ECLIPTIC):
            name = guests.names[planes.index(None)]
            doubt = tr("{body} is taken to be on the plane given to on_plane.", body=name)
            warn(doubt, tr("If so, give Body(..., ecliptic=False); if not, ecliptic=True."))
        r, v = (np.where(listed, x @ self._setting.axes, x) for x in (guests.r, guests.v))
        return guests._moved(r, v, 0.0), epochs

    def _moved(self, r: Array, v: Array, epoch: float) -> "System":
        moved = System(r, v, self.masses, epoch, self.names, self.central_gm)
        moved._setting = self._setting
        return moved

    @property
    def _start(self) -> Start:
        axes, earth, moon, _ = self._setting
        state = self.r, self.v, self.masses, self.epoch, self.names, self.central_gm
        return Start(*state, earth, axes if moon and earth is not None else None)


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
        return self.system._moved(self.r[index], self.v[index], float(self.times[index]))


class IntegrationError(ValueError):
    """`body` cannot be followed past `time`. `run` holds the requested times that were reached."""

    body: str
    time: float
    run: Run

    @classmethod
    def _of(cls, stop: Stopped, system: System) -> Self:
        body, when = stop.start.names[stop.row], stop.start.when(stop.time)
        cause = tr("At t = {when}, {body} {reason}.", when=when, body=body, reason=stop)
        made = cls(joined(cause, tr("The results up to then are in this error's `run`.")))
        made.body, made.time, made.run = body, system.epoch + stop.time, Run(system, *stop.reached)
        return made


def _gathered(bodies: Sequence[Body]) -> System:
    """The bodies as one system, whatever their epochs; an error names the first bad body."""
    for body in bodies:
        if not isinstance(body, Body):
            raise error(tr("{body} is not a Body: give Body(name, epoch, r, v).", body=brief(body)))
    try:
        r, v = [body.r for body in bodies], [body.v for body in bodies]
        masses, names = [body.mass for body in bodies], [body.name for body in bodies]
        instants("epoch", [body.epoch for body in bodies], GM_SUN)
        return System(r, v, masses, names=names)
    except ValueError:
        for body in bodies:
            try:
                System([body.r], [body.v], body.mass, body.epoch, [body.name])
            except ValueError as fault:
                raise error(f"{body.name}:", fault) from None
        raise


def _row_of(body: str | int, names: Sequence[str]) -> int:
    if isinstance(body, Integral) and -len(names) <= int(body) < len(names):
        return int(body) % len(names)
    rows = rows_called(body, names) if isinstance(body, str) else []
    if not rows:
        cause = tr("There is no body {body}:", body=brief(body))
        remedy = tr("give a position below {count} or one of the names", count=len(names))
        raise error(cause, remedy, f"{list(names[:12])}{'...' if len(names) > 12 else '.'}")
    if len(rows) > 1:
        cause = tr("{count} bodies are called {body!r}:", count=len(rows), body=body)
        raise error(cause, tr("give the position instead."))
    return rows[0]


def _direction(name: str, value: ArrayLike) -> Array:
    vector = vectors(name, value)
    if vector.ndim != 1 or not vector.any():
        raise refused(name, vector.tolist(), tr("it must be one vector other than zero"))
    unit: Array = vector / np.linalg.norm(vector)
    return unit


def _masses(masses: ArrayLike, count: int) -> Array:
    array = finite("masses", masses)
    if array.shape not in ((), (count,)):
        raise misshapen("masses", array, tr("give one for each of {count} bodies", count=count))
    require(array >= 0, "masses", array, tr("a mass cannot be negative"))
    return np.full(count, array)


def _names(names: Iterable[str] | None, count: int) -> tuple[str, ...]:
    if names is None:
        return tuple(f"body {row}" for row in range(count))
    given = (names,) if isinstance(names, str) else tuple(names)
    if len(given) != count or not all(isinstance(name, str) for name in given):
        rule = tr("give one string for each of {count} bodies", count=count)
        raise refused("names", brief(given), rule)
    return tuple(map(str, given))
