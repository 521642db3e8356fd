"""Calling a user's force, and catching the slips that would bend an orbit in silence."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import wraps
from inspect import signature
from reprlib import repr as brief

import numpy as np

from cesco_lib._arrays import Array, refused
from cesco_lib._messages import Message, tr, warn
from cesco_lib._spelling import rows_called
from cesco_lib.forces import Force, _Restricted

from ._start import Rows, Start
from ._variables import Singular

_ALIKE = 1e-6  # relative: a force that solves an equation may stop a step sooner on fewer values
_NUDGE = 1e-3  # of r and v: far above _ALIKE, and unlikely to leave the range of a force's table


def checked_forces(forces: Iterable[Force], names: Sequence[str]) -> list[Force]:
    """`forces` as a list, once each is known to be a force that can act on these bodies."""
    listed = list(forces) if isinstance(forces, Iterable) else None
    if listed is None or not all(map(callable, listed)):
        rule = tr("give a list of functions force(t, r, v, mu), as in forces=[relativity]")
        raise refused("forces", brief(forces), rule)
    return [_aimed(force, names) for force in listed]


def tried(force: Force, system: Start, span: float) -> tuple[Force, bool]:
    """The force as it is to be called, and whether it needs all the bodies at once and in order."""
    push = Push(force, system, np.arange(len(system.r)))
    if not len(push.mu):
        return force, False
    steps = np.linspace(0, 1, 7 if len(push.mu) == 5 else 5)[:, None, None]  # no two axes alike
    r, v = (x[push.targets] * (1 + _NUDGE * steps) for x in (system.r, system.v))
    t, mu = system.epoch + span * steps, push.mu

    def on(bodies: slice | list[int], scale: Array | float = 1.0) -> Array:
        return _explained(force, t, r[:, bodies] * scale, v[:, bodies] * scale, mu[bodies])

    try:
        whole = on(np.s_[:])
    except ValueError as slip:
        with suppress(ValueError):  # written for one body, it can serve each in turn
            on([0])
            return tried(_one_by_one(force), system, span)
        raise slip
    if not _alike(_explained(force, t[[-1, -1]], r[[-1, -1]], v[[-1, -1]], mu), whole[-1]):
        raise _slip(force, _mixing())
    with suppress(ValueError):  # an array with a row for each body fits no fewer
        if not _alike(on([0, 0], np.array([[1], [1 + _NUDGE]]))[:, 0], on([0])[:, 0]):
            doubt = tr(
                "gives one body an acceleration that depends on another. If that is not meant, "
                "work along the last axis, as in np.linalg.norm(r, axis=-1, keepdims=True)"
            )
            warn(_slip(force, doubt).args[0])
        if _alike(on(np.s_[::-1]), whole[:, ::-1]) and _alike(on([-1]), whole[:, -1:]):
            return force, False
    return force, True


class Push:
    """A force on those of the bodies in `rows` that feel it."""

    def __init__(self, force: Force, system: Start, rows: Rows) -> None:
        self.force, self.epoch = force, system.epoch
        self.targets: Rows | slice = np.s_[:]
        if isinstance(force, _Restricted):
            self.targets = np.flatnonzero([system.names[row] in force.names for row in rows])
        self.places = np.arange(len(rows))[self.targets]
        self.mu = system.central_gm * (1 + system.masses[rows[self.places], None])

    def __call__(self, times: Array, r: Array, v: Array) -> Array:
        """The acceleration of the targets, from the whole group's r and v."""
        r, v = r[:, self.targets].T, v[:, self.targets].T
        result = _called(self.force, (self.epoch + times)[:, None, None], r, v, self.mu)
        if not np.isfinite(result).all():
            row = self.places[np.argwhere(~np.isfinite(result))[0, 1]]
            reason = tr("gets NaN or infinity from the force {name}", name=_name(self.force))
            raise Singular(int(row), reason)
        return result.T

    def confirmed(self, times: Array, r: Array, v: Array) -> Array:
        """The same, checked for mixing: a force that is nil at the start passes any trial there."""
        result = self(times, r, v)
        nearest = (r[:, self.targets] ** 2).sum(axis=0).min(axis=0).argmin()
        some = [np.abs(result).max(axis=(0, 1)).argmax(), nearest]
        if not _alike(self(times[some], r[..., some], v[..., some]), result[..., some]):
            raise _slip(self.force, _mixing())
        return result


def _aimed(force: Force, names: Sequence[str]) -> Force:
    try:
        signature(force).bind("t", "r", "v", "mu")
    except TypeError:
        raise _slip(force, tr("must take the arguments t, r, v, mu")) from None
    if not isinstance(force, _Restricted):
        return force
    found = {name: rows_called(name, names) for name in force.names}
    for name in (name for name, rows in found.items() if not rows):
        raise _slip(force, tr("acts on {name!r}: use one of {all}", name=name, all=brief(names)))
    return _Restricted(force.force, frozenset(names[k] for rows in found.values() for k in rows))


def _called(force: Force, t: Array, r: Array, v: Array, mu: Array) -> Array:
    r.flags.writeable = v.flags.writeable = mu.flags.writeable = False
    result = np.asarray(force(t, r, v, mu))
    if result.shape not in (r.shape, (3,), (len(t), 1, 3)) or result.dtype.kind not in "fiu":
        fault = tr(
            "returned {type} of shape {shape}: it must return real accelerations in the shape of "
            "r, here {right}. To give some bodies a number of their own, use "
            'cl.acting_on(force, "name")',
            type=result.dtype, shape=result.shape, right=r.shape,
        )  # fmt: skip
        raise _slip(force, fault)
    return result if result.shape == r.shape else np.broadcast_to(result, r.shape)


def _explained(force: Force, t: Array, r: Array, v: Array, mu: Array) -> Array:
    try:
        return _called(force, t, r, v, mu)
    except (ValueError, TypeError, IndexError) as error:
        if error.args and isinstance(error.args[0], Message):
            raise
        fault = tr(
            "failed: {error}. Its r and v have shape {shape}: instants, bodies, and x, y, z. Write "
            "np.linalg.norm(r, axis=-1, keepdims=True) for a length, r[..., 2:] for z, np.where "
            "for if, np.sqrt for math.sqrt, and mu[..., 0] in Elements.from_state. To give some "
            'bodies a number of their own, use cl.acting_on(force, "name")',
            error=str(error).rstrip(". "), shape=r.shape,
        )  # fmt: skip
        raise _slip(force, fault) from error


def _one_by_one(force: Force) -> Force:
    if isinstance(force, _Restricted):
        return _Restricted(_one_by_one(force.force), force.names)

    @wraps(force)
    def each(t: Array, r: Array, v: Array, mu: Array) -> Array:
        parts: Sequence[list[int]] = [[row] for row in range(len(mu))]
        return np.hstack([_called(force, t, r[:, k], v[:, k], mu[k]) for k in parts])

    return each


def _alike(one: Array, other: Array) -> bool:
    """NaN counts as alike, since it has an error of its own."""
    return not (np.abs(one - other) > _ALIKE * np.abs(other).max()).any()


def _mixing() -> Message:
    return tr(
        "mixes instants: its value at one depends on which others are in the call. Work along the "
        "last axis, as in np.linalg.norm(v, axis=-1, keepdims=True), np.sum(r * v, axis=-1, "
        "keepdims=True) or r[..., 2:], and keep nothing from one call to the next"
    )


def _slip(force: Force, fault: Message) -> ValueError:
    return ValueError(tr("The force {name} {fault}.", name=_name(force), fault=fault))


def _name(force: Force) -> str:
    inner = getattr(force, "force", None) or getattr(force, "func", None)  # acting_on, partial
    return _name(inner) if callable(inner) else str(getattr(force, "__name__", force))
