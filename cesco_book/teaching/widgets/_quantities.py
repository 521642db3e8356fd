"""Named quantities and tabulated data, as SymPy functions of what they depend on."""

import base64
import itertools
from collections.abc import Sequence
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike, NDArray

from ._controls import Control

Floats = NDArray[np.float64]
_MISSING = 65535  # the 16-bit code of NaN
_EVEN_GRID = 1e-9  # steps that differ by less than this fraction differ only by rounding
_serial = itertools.count()


class Opaque(sp.Function):  # type: ignore[misc]
    """A real function that SymPy carries along without looking inside."""

    is_real = True

    def _eval_evalf(self, precision: int) -> None:
        return None


class Named(Opaque):
    """A formula, `body` in terms of `variables`, that is computed once wherever it is used."""

    body: sp.Expr
    variables: tuple[sp.Symbol, ...]

    def opened(self, expression: sp.Expr) -> sp.Expr:
        """An expression in the variables, taken at this application's arguments."""
        return expression.xreplace(dict(zip(self.variables, self.args, strict=True)))

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        """The chain rule goes through a name."""
        return self.opened(named(self.body.diff(self.variables[argindex - 1])))


class Table:
    """An array, rounded as the browser will get it, read at fractional indices."""

    def __init__(self, values: Floats, bits: int) -> None:
        values = np.where(np.isfinite(values), values, np.nan)
        self.bits, self.offset, self.scale = bits, 0.0, 1.0
        self.stored: NDArray[Any]
        if bits == 16:
            known = values[np.isfinite(values)]
            if known.size:
                self.offset = float(known.min())
                self.scale = float(np.ptp(known)) / (_MISSING - 1) or 1.0
            codes = np.rint((values - self.offset) / self.scale)
            self.stored = np.nan_to_num(codes, nan=_MISSING).astype("<u2")
            self.values = self.offset + self.scale * codes
        else:
            self.stored = values.astype(f"<f{bits // 8}")
            self.values = self.stored.astype(float)

    def __eq__(self, other: object) -> bool:
        """Equal arrays make one table, so that a page carries it once."""
        return self is other or (isinstance(other, Table) and self.spec() == other.spec())

    def read(self, *indices: Floats) -> Floats:
        """Interpolate linearly along each axis, holding the end values beyond the ends."""
        sides = []
        for index, size in zip(indices, self.values.shape, strict=True):
            clipped = np.clip(index, 0, size - 1)
            below = np.floor(np.nan_to_num(clipped)).astype(int)
            above = np.ceil(np.nan_to_num(clipped)).astype(int)
            sides.append([(below, 1 - (clipped - below)), (above, clipped - below)])
        total = np.zeros(np.shape(indices[0]))
        for corner in itertools.product(*sides):
            places, weights = zip(*corner, strict=True)
            total = total + np.prod(weights, axis=0) * self.values[places]
        return total

    def locate(self, value: Floats) -> Floats:
        """The fractional index at which this increasing table takes a value."""
        return np.asarray(np.interp(value, self.values, np.arange(self.values.size)))

    def spec(self) -> dict[str, Any]:
        """The table as the viewer reads it."""
        return {
            "shape": self.values.shape,
            "bits": self.bits,
            "offset": self.offset,
            "scale": self.scale,
            "bytes": base64.b64encode(self.stored.tobytes()).decode(),
        }


class Tabulated(Opaque):
    """A call of `table.read` or `table.locate`."""

    table: Table
    method: str


def named(expression: Any) -> Any:
    """Stand for an expression, or each part of a vector, so that what is built on it is small.

    `subs` and `diff` see through the name.
    """
    if isinstance(expression, sp.MatrixBase | tuple | list):
        return sp.Matrix(expression).applyfunc(named)
    body = scalar(expression)
    variables = tuple(sp.ordered(body.free_symbols))
    if body.is_Atom or not variables:
        return body
    return _function(Named, body=body, variables=variables)(*variables)


def lookup(values: ArrayLike, *by: Any, coarse: bool = False) -> Any:
    """An array as an expression, interpolated linearly along its leading axes.

    Each of `by` serves one axis: `(expression, grid)`, with the increasing values at which the
    axis was tabulated, or a choice or any other expression, taken as the index itself. If one axis
    is left over the result is a vector. Values keep 7 digits; `coarse` ones, which weigh half,
    keep 1/65,000 of their range.
    """
    array = np.asarray(values, dtype=float)
    if not by or array.ndim - len(by) not in (0, 1) or not array.size:
        raise ValueError(
            f"an array of shape {array.shape} is looked up by {len(by)} quantities: give a "
            "non-empty array and one quantity for each axis (or for all but the last, for a vector)"
        )
    indices = [_index(axis, size) for axis, size in zip(by, array.shape, strict=False)]
    bits = 16 if coarse else 32
    parts = [array] if array.ndim == len(by) else list(np.moveaxis(array, -1, 0))
    reads = [_function(Tabulated, table=Table(p, bits), method="read")(*indices) for p in parts]
    return reads[0] if array.ndim == len(by) else sp.Matrix(reads)


def position_in(grid: ArrayLike, value: Any, size: int) -> sp.Expr:
    """The fractional index of `value` in a grid that must hold `size` increasing numbers."""
    knots = np.asarray(grid, dtype=float)
    if knots.shape != (size,) or size < 2:
        raise ValueError(
            f"a grid of shape {knots.shape} is given for an axis of length {size}: "
            "give one value for each entry, two at least"
        )
    steps = np.diff(knots)
    if not (np.isfinite(knots).all() and (steps > 0).all()):
        raise ValueError(f"the grid {knots} does not increase: sort it, and the values with it")
    if np.ptp(steps) < _EVEN_GRID * steps[0]:
        return named((scalar(value) - float(knots[0])) / float(steps.mean()))
    return _function(Tabulated, table=Table(knots, 64), method="locate")(scalar(value))


def scalar(value: Any) -> sp.Expr:
    """A number or an expression, as SymPy's. Strings are refused, never evaluated."""
    try:
        expression = sp.sympify(value, strict=True)
    except sp.SympifyError:
        expression = None
    if not isinstance(expression, sp.Expr) or expression.is_Matrix:
        raise ValueError(
            f"{value!r} is not a number or a SymPy expression (for an array, use lookup or Path)"
        )
    return expression


def _index(axis: Any, size: int) -> sp.Expr:
    if isinstance(axis, Sequence) and len(axis) == 2:
        value, grid = axis
        return position_in(grid, value, size)
    if isinstance(axis, Control) and (axis.settings.low < 0 or axis.settings.high != size - 1):
        raise ValueError(
            f"{axis.name} runs from {axis.settings.low:g} to {axis.settings.high:g} but indexes "
            f"an axis of length {size}: make them agree, or give (slider, grid)"
        )
    return scalar(axis)


def _function(kind: type, **attributes: Any) -> Any:
    # SymPy orders functions by the name of their class, so each needs its own.
    return type(f"{kind.__name__}{next(_serial):06}", (kind,), attributes)
