"""What is drawn in a panel. A position is 2 or 3 numbers or expressions."""

from collections.abc import Sequence
from typing import Any, TypedDict, Unpack

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike

from cesco_book._bilingual import Text
from cesco_book.teaching.figures import COLORS

from ._controls import Control
from ._program import ALONG, COPY, Shape
from ._quantities import lookup, named, position_in, scalar
from ._text import styled

Range = tuple[sp.Symbol, Any, Any]


class Style(TypedDict, total=False):
    """The options that every mark takes."""

    color: str  # a name in figures.COLORS
    width: float  # of a line, in pixels
    size: float  # radius of a point, in pixels
    dash: bool
    hollow: bool  # a point drawn as a ring
    head: bool  # an arrowhead at the end of a curve
    opacity: float
    label: Text  # in the legend
    text: Text  # on the drawing
    offset: tuple[float, float]  # of the text, in pixels to the right and up
    when: Any  # a SymPy condition: drawn only while it holds
    each: Range  # one copy for each whole number from start to stop, both included


_USUAL: Style = {"color": "blue", "width": 2, "size": 5, "opacity": 1, "label": "", "text": ""}


class Mark:
    """A shape and its style. `kind` tells the viewer and the still how to paint it."""

    def __init__(
        self,
        kind: str,
        positions: Sequence[Any],
        style: Style,
        over: Range | None = None,
        samples: int = 0,
    ) -> None:
        if unknown := style.keys() - Style.__annotations__.keys():
            raise ValueError(f"unknown option {min(unknown)!r}: use {list(Style.__annotations__)}")
        self.kind = kind
        self.style: dict[str, Any] = {**_USUAL, **style}
        if self.style["color"] not in COLORS:
            raise ValueError(f"unknown color {self.style['color']!r}: use one of {list(COLORS)}")
        when, each = self.style.pop("when", True), self.style.pop("each", None)
        if when is False:
            raise ValueError(
                "when=False would never draw: for a condition write sp.Eq(c, 1), not =="
            )
        self.shape = _shape([_position(p) for p in positions], over, samples, each, when)

    def spec(self) -> dict[str, Any]:
        """The mark as the viewer reads it."""
        texts = {name: styled(self.style[name]) for name in ("label", "text")}
        return {**self.style, **texts, "kind": self.kind}


class Curve(Mark):
    """The curve that `position` traces `over=(symbol, start, stop)`.

    The symbol may be a slider: `Curve(p, (t, 0, t))` is the trail of `Point(p)`.
    """

    def __init__(
        self, position: Any, over: Range, samples: int = 241, **style: Unpack[Style]
    ) -> None:
        super().__init__("line", [position], style, over, _checked(samples))


class Line(Mark):
    """Straight segments through the given positions."""

    def __init__(self, *positions: Any, **style: Unpack[Style]) -> None:
        super().__init__("line", positions, style)


class Polygon(Mark):
    """A tinted region. A vertex that depends on the symbol of `over` becomes a curved side."""

    def __init__(
        self, *positions: Any, over: Range | None = None, samples: int = 121, **style: Unpack[Style]
    ) -> None:
        super().__init__("fill", positions, {"opacity": 0.14, **style}, over, _checked(samples))


class Point(Mark):
    """A dot."""

    def __init__(self, position: Any, **style: Unpack[Style]) -> None:
        super().__init__("point", [position], style)


class Arrow(Mark):
    """The arrow `vector`, drawn from `tail`."""

    def __init__(self, tail: Any, vector: Any, **style: Unpack[Style]) -> None:
        start, step = _position(tail), _position(vector)
        if len(start) != len(step):
            raise ValueError(f"an arrow from {start} along {step}: give both the same length")
        tip = [a + b for a, b in zip(start, step, strict=True)]
        super().__init__("line", [start, tip], {"head": True, **style})


class Label(Mark):
    """A text centred on a position."""

    def __init__(self, position: Any, text: Text, /, **style: Unpack[Style]) -> None:
        super().__init__("text", [position], {"color": "ink", **style, "text": text})


class Rule(Mark):
    """A vertical line at `x`, or a horizontal one at `y`, right across a flat panel."""

    def __init__(self, *, x: Any = None, y: Any = None, **style: Unpack[Style]) -> None:
        if (x is None) == (y is None):
            raise ValueError(f"a rule has x={x} and y={y}: give exactly one of them")
        # The unused coordinate is 1, which a log axis can place too.
        kind, position = ("horizontal", (1, y)) if x is None else ("vertical", (x, 1))
        super().__init__(kind, [position], {"color": "grey", "width": 1, **style})


class Path(Mark):
    """A tabulated curve: `points` has shape (n, 2 or 3), after one more axis for each of `by`.

    With the `times` of the points, only the part from `since` to `until` is drawn.
    """

    def __init__(
        self,
        points: ArrayLike,
        *by: Any,
        times: ArrayLike | None = None,
        since: Any = None,
        until: Any = None,
        coarse: bool = False,
        **style: Unpack[Style],
    ) -> None:
        count, row = _count(points, by), sp.Dummy(real=True)
        ends = [0, count - 1]
        for side, time in enumerate((since, until)):
            if time is not None:
                if times is None:
                    raise ValueError(f"a path is cut at {time} but has no times: give times=")
                ends[side] = sp.Min(sp.Max(position_in(times, time, count), 0), count - 1)
        first, last = ends
        position = lookup(points, *by, row, coarse=coarse)
        super().__init__("line", [position], style, (row, first, last))


class Cloud(Mark):
    """Many dots: `points` has shape (n, 2 or 3), after one more axis for each of `by`."""

    def __init__(
        self, points: ArrayLike, *by: Any, coarse: bool = True, **style: Unpack[Style]
    ) -> None:
        row = sp.Dummy(real=True)
        each = (row, 0, _count(points, by) - 1)
        position = lookup(points, *by, row, coarse=coarse)
        super().__init__("point", [position], {"size": 1.6, **style, "each": each})


def arc(
    start: Any,
    towards: Any,
    angle: Any,
    radius: Any,
    text: Text = "",
    *,
    color: str = "ink",
    centre: Any = None,
    when: Any = True,
) -> list[Mark]:
    """A named angle, from the unit vector `start` towards the perpendicular one `towards`."""
    u, v, s = named(_position(start)), named(_position(towards)), sp.Dummy(real=True)
    origin = 0 * u if centre is None else sp.Matrix(_position(centre))
    ray = radius * (u * sp.cos(s) + v * sp.sin(s))
    return [
        Polygon(origin, origin + ray, over=(s, 0, angle), samples=49, color=color, when=when),
        Curve(origin + ray, (s, 0, angle), 49, color=color, width=1.5, head=True, when=when),
        Label(origin + 1.25 * ray.subs(s, angle / 2), text, color=color, when=when),
    ]


def _shape(
    vertices: list[tuple[sp.Expr, ...]],
    over: Range | None,
    samples: int,
    each: Range | None,
    when: Any,
) -> Shape:
    if len({len(vertex) for vertex in vertices}) != 1:
        raise ValueError(f"a mark has the positions {vertices}: give some, all of one length")
    (along, sweep), (copy, copies) = _range(over, ALONG), _range(each, COPY)
    # A slider that is swept keeps its own value in the limits and in the condition.
    gate = sp.Piecewise((0, when), (sp.nan, True))
    gate = named(gate.xreplace({s: t for s, t in along.items() if not isinstance(s, Control)}))
    shown = tuple(
        tuple((x.xreplace(along) + gate).xreplace(copy) for x in vertex) for vertex in vertices
    )
    return Shape(shown, tuple(end.xreplace(copy) for end in sweep), samples, copies)


def _range(given: Any, role: sp.Symbol) -> tuple[dict[sp.Symbol, sp.Symbol], tuple[sp.Expr, ...]]:
    if given is None:
        return {}, ()
    if not (isinstance(given, Sequence) and len(given) == 3 and isinstance(given[0], sp.Symbol)):
        raise ValueError(f"{given!r} is not a range: write (symbol, start, stop)")
    return {given[0]: role}, (scalar(given[1]), scalar(given[2]))


def _position(position: Any) -> tuple[sp.Expr, ...]:
    is_vector = isinstance(position, tuple | list | np.ndarray | sp.MatrixBase)
    if not is_vector or len(position) not in (2, 3):
        raise ValueError(f"{position!r} is not a position: give (x, y) or (x, y, z)")
    return tuple(map(scalar, position))


def _count(points: ArrayLike, by: Sequence[Any]) -> int:
    shape = np.shape(points)
    if len(shape) != len(by) + 2 or shape[-1] not in (2, 3):
        raise ValueError(
            f"points of shape {shape} are chosen by {len(by)} quantities: give one axis for each, "
            "then one for the points, then one for their 2 or 3 coordinates"
        )
    return int(shape[-2])


def _checked(samples: int) -> int:
    if samples not in range(2, 20_001):
        raise ValueError(f"samples={samples!r}: give a whole number from 2 to 20,000")
    return int(samples)
