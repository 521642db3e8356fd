"""Calling a user's force, and catching the slips that would bend an orbit in silence."""

from contextlib import suppress

import numpy as np

from cesco_lib._arrays import Array
from cesco_lib._messages import Message, error, tr, warn
from cesco_lib.forces import Force, _Restricted

from ._start import Rows, Start
from ._variables import Singular, inner

_ALIKE = 1e-6  # relative: a force that solves an equation may stop a step sooner on fewer values
_NUDGE = 1e-3  # of r and v: far above _ALIKE, and unlikely to leave the range of a force's table


def needs_all_bodies(force: Force, system: Start, span: float) -> bool:
    """Try a force, and tell whether it must be given all its bodies at once and in order."""
    push = Push(force, system, np.arange(len(system.r)))
    if not len(push.mu):
        return False
    steps = np.linspace(0, 1, 7 if len(push.mu) == 5 else 5)[:, None, None]  # no two axes alike
    r, v = (x[push.targets] * (1 + _NUDGE * steps) for x in (system.r, system.v))
    t, mu = system.epoch + span * steps, push.mu

    def on(bodies: slice | list[int], scale: Array | float = 1.0) -> Array:
        return _called(force, t, r[:, bodies] * scale, v[:, bodies] * scale, mu[bodies])

    try:
        whole = on(np.s_[:])
    except ValueError:
        with suppress(ValueError):  # written for one body, it will do if each goes alone
            on([0])
            return False
        raise
    k = [np.abs(whole).max(axis=(1, 2)).argmax()] * 2
    if not _alike(_called(force, t[k], r[k], v[k], mu), whole[k]):
        raise _mixing(force)
    with suppress(ValueError):  # an array with a row for each body fits no fewer
        if not _alike(on([0, 0], np.array([[1], [1 + _NUDGE]]))[:, 0], on([0])[:, 0]):
            doubt = tr("gives one body an acceleration that depends on another. Is that meant?")
            warn(slip(force, doubt, _last_axis()))
        return not (_alike(on(np.s_[::-1]), whole[:, ::-1]) and _alike(on([-1]), whole[:, -1:]))
    return True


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

    def confirmed(self, times: Array, r: Array, v: Array, together: bool) -> Array:
        """The same, checked for mixing: a force that is nil at the start passes any trial there."""
        result, r, v = self(times, r, v), r[:, self.targets], v[:, self.targets]
        for size in np.abs(result).max(axis=0), -inner(r, r):  # where strongest, and where nearest
            row, k = np.unravel_index(size.argmax(), size.shape)
            one = np.s_[:, slice(None) if together else slice(row, row + 1), k : k + 1]
            t, alone = np.full((1, 1, 1), self.epoch + times[k]), result[one].T
            with suppress(ValueError):  # it need not accept a single instant
                alone = _called(self.force, t, r[one].T, v[one].T, self.mu[one[1]])
            if np.abs(alone - result[one].T).max() > _ALIKE * np.abs(result).max():
                raise _mixing(self.force)
        return result


def _called(force: Force, t: Array, r: Array, v: Array, mu: Array) -> Array:
    r.flags.writeable = v.flags.writeable = mu.flags.writeable = False
    try:
        result = np.asarray(force(t, r, v, mu))
    except (ValueError, TypeError, IndexError) as fault:
        is_plain = type(fault).__module__ in ("builtins", "numpy.exceptions")
        if not is_plain or any(isinstance(part, Message) for part in fault.args):
            raise  # the user's own exception, or one of ours
        cause = tr("failed: {fault}.", fault=str(fault).rstrip(". "))
        shape = tr("Its r and v have shape {r}: instants, bodies, and x, y, z.", r=r.shape)
        arrays = tr("Use np.where for if, np.sqrt for math.sqrt, and mu[..., 0] in Elements.")
        raise slip(force, cause, shape, _last_axis(), arrays, _own_numbers()) from fault
    if result.shape not in (r.shape, (3,), (len(t), 1, 3)) or result.dtype.kind not in "fiu":
        cause = tr("returned {type} of shape {shape}:", type=result.dtype, shape=result.shape)
        rule = tr("it must return real accelerations in the shape of r, here {r}.", r=r.shape)
        raise slip(force, cause, rule, _own_numbers())
    return result if result.shape == r.shape else np.broadcast_to(result, r.shape)


def _alike(one: Array, other: Array) -> bool:
    """NaN counts as alike, since it has an error of its own."""
    return not (np.abs(one - other) > _ALIKE * np.abs(other).max()).any()


def _mixing(force: Force) -> ValueError:
    cause = tr("mixes instants: its value at one depends on which others are in the call.")
    return slip(force, cause, _last_axis(), tr("Keep nothing from one call to the next."))


def _last_axis() -> Message:
    return tr("Write np.linalg.norm(v, axis=-1, keepdims=True) for a length, and r[..., 2:] for z.")


def _own_numbers() -> Message:
    return tr('To give a body a number of its own, use cl.acting_on(force, "name").')


def slip(force: Force, *sentences: Message) -> ValueError:
    return error(tr("The force {name}", name=_name(force)), *sentences)


def _name(force: Force) -> str:
    inner = getattr(force, "force", None) or getattr(force, "func", None)  # acting_on, partial
    return _name(inner) if callable(inner) else str(getattr(force, "__name__", force))
