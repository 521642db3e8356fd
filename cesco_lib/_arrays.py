"""Turning what a user passes into arrays of floats, with errors that name the value."""

import reprlib

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]


def finite(name: str, value: ArrayLike) -> Array:
    """A copy of `value` as an array of finite floats."""
    try:
        if np.iscomplexobj(value) or value is None:
            raise TypeError
        array = np.array(value, dtype=float)
    except (TypeError, ValueError):
        raise ValueError(
            f"{name} = {reprlib.repr(value)} is not a real number or an array of real numbers."
        ) from None
    require(np.isfinite(array), name, array, "it must be a finite number")
    return array


def number(name: str, value: float) -> float:
    """`value` as one finite float."""
    array = finite(name, value)
    if array.ndim:
        raise ValueError(f"{name} has shape {array.shape}: it must be a single number.")
    return float(array)


def vectors(name: str, value: ArrayLike) -> Array:
    """A copy of `value` as finite vectors along the last axis."""
    array = finite(name, value)
    if array.shape[-1:] != (3,):
        raise ValueError(f"{name} has shape {array.shape}: put x, y, z along the last axis.")
    return array


def require(valid: ArrayLike, name: str, value: ArrayLike, rule: str) -> None:
    """Raise ValueError naming the first entry of `value` that is not `valid`."""
    if np.all(valid):
        return
    valid, value = np.broadcast_arrays(valid, value)
    index = np.argwhere(~valid)[0]
    place = str(index.tolist()) if index.size else ""
    raise ValueError(f"{name}{place} = {value[tuple(index)]}: {rule}.")


def dot(u: Array, v: Array) -> Array:
    """Scalar product along the last axis."""
    product: Array = np.einsum("...k,...k->...", u, v)
    return product
