"""Where marks are drawn: a plot, a plane or a view of space. And numbers read out beside them."""

from collections.abc import Iterable, Iterator
from dataclasses import KW_ONLY, dataclass
from typing import Any

import sympy as sp

from cesco_book._bilingual import Text

from ._marks import Mark
from ._program import Shape
from ._quantities import scalar
from ._text import styled, with_unit

Marks = Mark | Iterable["Marks"]


@dataclass(frozen=True)
class Axis:
    """An axis. A limit is a number or an expression, or None to follow what is drawn."""

    label: Text = ""
    low: Any = None
    high: Any = None
    _: KW_ONLY
    unit: Text = ""
    log: bool = False

    def __post_init__(self) -> None:
        low, high = self.limits()
        if (high - low).is_nonpositive or (self.log and low.is_nonpositive):
            raise ValueError(
                f"axis {self.label!r} runs from {low} to {high}: "
                "give low < high, both above 0 on a log axis"
            )

    def limits(self) -> tuple[sp.Expr, ...]:
        """Both ends; NaN for one that is automatic."""
        return tuple(sp.nan if end is None else scalar(end) for end in (self.low, self.high))

    def spec(self) -> dict[str, Any]:
        """The axis as the viewer reads it."""
        title = styled(with_unit(self.label, self.unit))
        return {"title": title, "log": self.log, "degrees": self.unit == "°"}


class Panel:
    """Marks, and a `frame` whose two rows are the limits in x and in y."""

    x = y = Axis()

    def __init__(
        self, marks: Marks, dimensions: int, title: Text, aspect: float | None, **view: Any
    ) -> None:
        self.marks = list(_flattened(marks))
        self.title, self.aspect, self.view = title, aspect, view
        self.frame = Shape((self.x.limits(), self.y.limits()))
        if aspect is not None and not 0.2 <= aspect <= 2:
            raise ValueError(f"aspect={aspect}: give height over width, from 0.2 to 2")
        for mark in self.marks:
            if (found := len(mark.shape.vertices[0])) != dimensions:
                raise ValueError(
                    f"a {type(mark).__name__} with {found} coordinates is in a "
                    f"{type(self).__name__}: give it {dimensions} (position[:2] drops z)"
                )

    def spec(self) -> dict[str, Any]:
        """The panel as the viewer reads it."""
        return {
            **self.view,
            "title": styled(self.title),
            "aspect": self.aspect,
            "x": self.x.spec(),
            "y": self.y.spec(),
            "marks": [mark.spec() for mark in self.marks],
        }


class Plot(Panel):
    """A graph with two axes. `aspect` is its height over its width."""

    def __init__(
        self, *marks: Marks, x: Axis, y: Axis, title: Text = "", aspect: float | None = None
    ) -> None:
        self.x, self.y = _axis(x, "x", ""), _axis(y, "y", "")
        super().__init__(marks, 2, title, aspect, kind="plot", axes=True)


class Plane(Panel):
    """A plane with one scale for x and y, which shows at least the ranges `(low, high)` given."""

    def __init__(
        self,
        *marks: Marks,
        x: Axis | tuple[Any, Any] = (None, None),
        y: Axis | tuple[Any, Any] = (None, None),
        unit: Text = "",
        axes: bool = True,
        title: Text = "",
        aspect: float | None = None,
    ) -> None:
        self.x, self.y = _axis(x, "x", unit), _axis(y, "y", unit)
        if self.x.log or self.y.log:
            raise ValueError("a Plane cannot have log=True: use a Plot")
        super().__init__(marks, 2, title, aspect, kind="plane", axes=axes)


class Space(Panel):
    """A view of space that the reader turns, out to `radius`, first seen from the given degrees.

    With `ground` the plane z = 0 is drawn, and lines are faint on its far side.
    """

    def __init__(
        self,
        *marks: Marks,
        radius: Any,
        azimuth: float = -60,
        elevation: float = 25,
        ground: bool = True,
        title: Text = "",
        aspect: float | None = None,
    ) -> None:
        self.x = self.y = Axis("radius", 0, radius)
        view = {"azimuth": float(azimuth), "elevation": float(elevation), "ground": ground}
        super().__init__(marks, 3, title, aspect, kind="space", axes=False, **view)


@dataclass(frozen=True)
class Readout:
    """A number shown under the panels, with `digits` significant digits."""

    label: Text
    value: Any
    _: KW_ONLY
    unit: Text = ""
    digits: int = 3

    def spec(self) -> dict[str, Any]:
        """The readout as the viewer reads it."""
        if self.digits not in range(1, 16):
            raise ValueError(f"digits={self.digits!r}: give a whole number from 1 to 15")
        return {"label": styled(self.label), "unit": styled(self.unit), "digits": self.digits}


def _axis(axis: Any, name: str, unit: Text) -> Axis:
    if isinstance(axis, Axis):
        return axis
    if not (isinstance(axis, tuple | list) and len(axis) == 2):
        raise ValueError(f"{name}={axis!r}: give Axis(label, low, high) or (low, high)")
    low, high = axis
    return Axis(f"${name}$", low, high, unit=unit)


def _flattened(marks: Marks) -> Iterator[Mark]:
    if isinstance(marks, Mark):
        yield marks
    elif isinstance(marks, Iterable) and not isinstance(marks, str):
        for mark in marks:
            yield from _flattened(mark)
    else:
        raise ValueError(f"{marks!r} is not a mark: a panel holds Curve, Point, Arrow and the like")
