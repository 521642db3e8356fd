"""Calling a user's force, and catching the slips that would bend an orbit in silence."""

import re
from contextlib import suppress

import numpy as np

from cesco_lib._arrays import Array, dot
from cesco_lib._messages import Message, error, joined, tr, warn
from cesco_lib.forces import Force, _Bulge, _innermost, _Restricted, relativity

from ._start import Rows, Start
from ._variables import Singular

_ALIKE = 1e-6  # relative: a force that solves an equation may stop a step sooner on fewer values
_NUDGE = np.array([[1], [1.001]])  # of a second body's r and v: far above _ALIKE
_FEW = 24  # bodies, which cost little more as one group; then no index can go astray
_OF_SHAPES = re.compile("shape|scalar|truth value|axis|unpack|ind[ei]|dimension|sequence")


def needs_all_bodies(force: Force, system: Start, span: float) -> bool:
    """Try a force, and tell whether it must be given all its bodies at once and in order."""
    push = Push(force, system, np.arange(len(system.r)))
    if not (count := len(push.mu)):
        return False
    t = system.epoch + np.linspace(0, span, 7 if count == 5 else 5)[:, None, None]  # unlike axes
    r, v = (np.stack([x[push.targets]] * len(t)) for x in (system.r, system.v))

    def on(rows: slice | list[int], scale: Array | float = 1.0) -> Array:
        return _called(push.force, t, r[:, rows] * scale, v[:, rows] * scale, push.mu[rows])

    try:
        whole = on(np.s_[:])
    except ValueError:
        with suppress(ValueError):  # written for one body, it will do if each goes alone
            on([0])
            return False
        raise
    push.refuse_mixing(t, r, v, whole)
    with suppress(ValueError):  # an array with a row for each body fits no fewer
        if not _alike(on([0, 0], _NUDGE)[:, 0], on([0, 0])[:, 0]):
            doubt = tr("gives one body an acceleration that depends on another. Is that meant?")
            warn(slip(force, doubt, _last_axis()))
        is_ours = _innermost(force) is relativity or isinstance(_innermost(force), _Bulge)
        in_any_order = _alike(on(np.s_[::-1]), whole[:, ::-1]) and _alike(on([-1]), whole[:, -1:])
        return not in_any_order or (1 < count <= _FEW and not is_ours)
    return True


class Push:
    """A force on those of the bodies in `rows` that feel it."""

    def __init__(self, force: Force, system: Start, rows: Rows) -> None:
        self.force, self.epoch = force, system.epoch
        self.targets: Rows | slice = np.s_[:]
        if isinstance(force, _Restricted):
            self.force = force.force
            self.targets = np.flatnonzero([system.names[row] in force.names for row in rows])
        self.places = np.arange(len(rows))[self.targets]
        self.mu = system.central_gm * (1 + system.masses[rows[self.places], None])

    def __call__(self, times: Array, r: Array, v: Array, confirm: bool = False) -> Array:
        """The acceleration of the targets, from the whole group's r and v."""
        t, r, v = (self.epoch + times)[:, None, None], r[:, self.targets].T, v[:, self.targets].T
        try:
            result = _called(self.force, t, r, v, self.mu)
        except ValueError as fault:  # perhaps only a trial orbit has left the range of a table
            if type(fault) is not ValueError:
                raise
            reason = joined(tr("cannot go on."), fault, tr("Mend the force, or end sooner"))
            raise Singular(int(self.places[0]), reason) from fault
        if not np.isfinite(result).all():
            row = self.places[np.argwhere(~np.isfinite(result))[0, 1]]
            reason = tr("gets NaN or infinity from the force {name}", name=_name(self.force))
            raise Singular(int(row), reason)
        if confirm:  # a force that is nil at the start passes any trial there
            self.refuse_mixing(t, r, v, result)
        return result.T

    def refuse_mixing(self, t: Array, r: Array, v: Array, result: Array) -> None:
        """Where a force is strongest and where nearest, an instant by itself must give the same."""

        def at(ks: list[int], rows: slice) -> Array:
            return _called(self.force, t[ks], r[ks, rows], v[ks, rows], self.mu[rows])[:1]

        mixes, strongest = False, np.nan_to_num(np.abs(result)).max(axis=(1, 2)).argmax()
        k, row = divmod(int(dot(r, r).argmin()), len(self.mu))
        with suppress(ValueError):  # it need not accept a single instant, or a single body
            mixes = not _alike(at([int(strongest)] * 3, np.s_[:]), result[strongest])
            mixes |= not _alike(at([k, k], np.s_[row : row + 1]), at([k], np.s_[row : row + 1]))
        if mixes:
            cause = tr("mixes instants: its value at one depends on which others are in the call.")
            raise slip(self.force, cause, _last_axis(), tr("Keep nothing between calls."))


def _called(force: Force, t: Array, r: Array, v: Array, mu: Array) -> Array:
    r.flags.writeable = v.flags.writeable = mu.flags.writeable = False
    try:
        result = np.asarray(force(t, r, v, mu))
    except (ValueError, TypeError, IndexError) as fault:
        is_plain = type(fault).__module__ in ("builtins", "numpy.exceptions")
        if not is_plain or any(isinstance(part, Message) for part in fault.args):
            raise  # the user's own exception, or one of ours
        cause = tr("failed: {fault}.", fault=str(fault).rstrip(". "))
        if not _OF_SHAPES.search(str(fault)):
            raise slip(force, cause) from fault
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
    return not (np.abs(one - other) > _ALIKE * np.abs(np.nan_to_num(other)).max()).any()


def _last_axis() -> Message:
    return tr("Write np.linalg.norm(v, axis=-1, keepdims=True) for a length, and r[..., 2:] for z.")


def _own_numbers() -> Message:
    return tr('To give a body a number of its own, use cl.acting_on(force, "name").')


def slip(force: Force, *sentences: Message) -> ValueError:
    return error(tr("The force {name}", name=_name(force)), *sentences)


def _name(force: Force) -> str:
    return str(getattr(_innermost(force), "__name__", force))
