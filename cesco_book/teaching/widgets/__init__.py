"""Figures that move: one definition serves Jupyter, the static site and print."""

from ._controls import angle, choice, slider
from ._elements_view import orbit_in_space
from ._marks import (
    Arrow,
    Cloud,
    Curve,
    Label,
    Line,
    Path,
    Point,
    Polygon,
    Rule,
    arc,
)
from ._orbits import (
    conic_point,
    eccentric_anomaly,
    ellipse_point,
    hyperbolic_anomaly,
    orbit_axes,
    true_anomaly,
)
from ._panels import Axis, Plane, Plot, Readout, Space
from ._push_view import push
from ._quantities import lookup, named
from ._widget import Widget, evaluate, site_assets

__all__ = [
    "Arrow",
    "Axis",
    "Cloud",
    "Curve",
    "Label",
    "Line",
    "Path",
    "Plane",
    "Plot",
    "Point",
    "Polygon",
    "Readout",
    "Rule",
    "Space",
    "Widget",
    "angle",
    "arc",
    "choice",
    "conic_point",
    "eccentric_anomaly",
    "ellipse_point",
    "evaluate",
    "hyperbolic_anomaly",
    "lookup",
    "named",
    "orbit_axes",
    "orbit_in_space",
    "push",
    "site_assets",
    "slider",
    "true_anomaly",
]
