"""Turning what a user passes into arrays of floats, with errors that name the value."""

from reprlib import repr as brief

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._messages import Message, error, tr, warn
from .constants import OBLIQUITY_J2000

Array = NDArray[np.float64]

_COS, _SIN = np.cos(OBLIQUITY_J2000), np.sin(OBLIQUITY_J2000)
TO_ECLIPTIC = np.array([[1, 0, 0], [0, _COS, -_SIN], [0, _SIN, _COS]])  # r @ this, from the equator


def finite(name: str, value: ArrayLike) -> Array:
    """A copy of `value` as an array of finite floats."""
    try:
        kind = np.asarray(value).dtype.kind
        if kind in "cM" or value is None:
            raise TypeError
        array = np.array(value, dtype=float)
    except (TypeError, ValueError):
        rule = tr("it is not a real number or an array of real numbers")
        raise refused(name, brief(value), rule) from None
    if kind == "m":
        warn(tr("{name} is a timedelta64, whose unit is dropped: give plain numbers.", name=name))
    if not (valid := np.isfinite(array)).all():
        require(valid, name, array, tr("it must be a finite number"))
    return array


def number(name: str, value: ArrayLike) -> float:
    """`value` as one finite float."""
    array = finite(name, value)
    if array.ndim:
        raise misshapen(name, array, tr("it must be a single number"))
    return float(array)


def positive(name: str, value: ArrayLike) -> Array:
    array = finite(name, value)
    require(array > 0, name, array, tr("it must be positive"))
    return array


def vectors(name: str, value: ArrayLike) -> Array:
    """A copy of `value` as finite vectors along the last axis."""
    array = finite(name, value)
    if array.shape[-1:] != (3,):
        raise misshapen(name, array, tr("put x, y, z along the last axis"))
    return array


def require(valid: ArrayLike, name: str, value: ArrayLike, rule: Message) -> None:
    """Raise ValueError naming the first entry of `value` that is not `valid`."""
    if np.all(valid):
        return
    valid, value = np.broadcast_arrays(valid, value)
    index = np.argwhere(~valid)[0]
    place = str(index.tolist()) if index.size else ""
    raise refused(name + place, value[tuple(index)], rule)


def refused(name: str, value: object, rule: Message) -> ValueError:
    return error(tr("{name} = {value}: {rule}.", name=name, value=value, rule=rule))


def misshapen(name: str, array: Array, rule: Message) -> ValueError:
    return error(tr("{name} has shape {shape}: {rule}.", name=name, shape=array.shape, rule=rule))


def dot(u: Array, v: Array) -> Array:
    """Scalar product along the last axis."""
    product: Array = np.einsum("...k,...k->...", u, v)
    return product
