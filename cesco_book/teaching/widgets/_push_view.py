"""A push at a chosen point: the orbit before and after, and one element's rate round the orbit."""

import math
from typing import Any

import sympy as sp

from cesco_book._bilingual import Pair, Text

from ._controls import angle, slider
from ._impulse import Osculating, gauss_rates
from ._marks import Arrow, Curve, Line, Mark, Point, Polygon, Rule
from ._orbits import orbit_axes
from ._panels import Axis, Marks, Panel, Plane, Plot, Readout, Space
from ._quantities import named
from ._widget import Widget

_SYMBOLS = {"a": "a", "e": "e", "i": "i", "node": "Ω", "varpi": "ϖ", "epsilon": "ε^I"}
# Degrees (point, direction, tilt) at which each element plainly responds.
_OPENINGS = {
    "a": (40, 90, 0),
    "e": (40, 90, 0),
    "i": (320, 90, 90),
    "node": (50, 90, 90),
    "varpi": (90, 90, 0),
    "epsilon": (130, 180, 0),
}
_NODE = math.radians(30)
_ROUNDING = 1e-12  # the elements are of order 1, so a smaller change is rounding error
_PHASES: tuple[tuple[Text, str], ...] = (
    (("antes", "before"), "blue"),
    (("después", "after"), "orange"),
)
_s = sp.Dummy("s", real=True)
_TURN = (_s, 0, 2 * sp.pi)


def push(
    element: str,
    *,
    e: float = 0.4,
    i: float = 25,
    omega: float = 40,
    at: float | None = None,
    direction: float | None = None,
    tilt: float | None = None,
    description: Pair | None = None,
) -> Widget:
    """The effect of a push on "a", "e", "i", "node", "varpi" or "epsilon".

    Angles are in degrees. The sliders start at true anomaly `at`, with the push `direction` from
    the outward radius (90 is forward) and its `tilt` out of the plane; `i` and `omega` are fixed.
    """
    if element not in _SYMBOLS:
        raise ValueError(f"element is {element!r}: use one of {list(_SYMBOLS)}")
    if not 0 < i < 180:
        raise ValueError(f"i is {i}: give degrees between 0 and 180, so that the orbit has a node")
    given = zip((at, direction, tilt), _OPENINGS[element], strict=True)
    at, direction, tilt = (usual if value is None else value for value, usual in given)
    f = angle(("Punto del empuje, $ϑ$", "Point of the push, $ϑ$"), value=at, play=True)
    psi = angle(
        ("Dirección (0° fuera, 90° delante)", "Direction (0° outward, 90° forward)"),
        value=direction,
    )
    beta = angle(("Elevación sobre el plano", "Tilt out of the plane"), -90, 90, tilt)
    strongest = 0.2 if element in ("i", "node") else 0.1
    dv = slider(("Intensidad $ΔV/na$", "Strength $ΔV/na$"), 0, strongest, strongest / 2)
    ecc = slider(("Excentricidad $e$", "Eccentricity $e$"), 0.05, 0.7, e, step=0.01)

    inclination, argument = math.radians(i), math.radians(omega)
    radial, transverse, normal = map(named, orbit_axes(inclination, _NODE, argument + f))
    parts = named([sp.cos(psi) * sp.cos(beta), sp.sin(psi) * sp.cos(beta), sp.sin(beta)])
    aim = named(parts[0] * radial + parts[1] * transverse + parts[2] * normal)
    p_over_r = 1 + ecc * sp.cos(f)
    r = named((1 - ecc**2) / p_over_r * radial)
    v = named((ecc * sp.sin(f) * radial + p_over_r * transverse) / sp.sqrt(1 - ecc**2))
    before, after = Osculating(r, v), Osculating(r, named(v + dv * aim))

    gradient = gauss_rates(ecc, inclination, argument, f)[element]
    rate = named(gradient.dot(parts))
    arrow = named(aim * (0.25 + 0.6 * dv / strongest))
    return Widget(
        _orbit_panel(
            element, (before, after), arrow, ecc, orbit_axes(inclination, _NODE, argument)
        ),
        _rate_panel(element, f, rate, named(sp.sqrt(gradient.dot(gradient)))),
        *_readouts(element, after.change_from(before, element), rate * dv),
        description=description or _description(element, i, omega),
    )


def _orbit_panel(
    element: str, orbits: tuple[Osculating, Osculating], arrow: Any, e: Any, axes: Any
) -> Panel:
    in_space = element in ("i", "node")
    (before, _), (P, Q, _) = orbits, axes
    view = sp.eye(3) if in_space else sp.Matrix([P.T, Q.T])
    marks: list[Marks] = []
    for orbit, (name, color) in zip(orbits, _PHASES, strict=True):
        path = view * named(orbit.towards(orbit.direction(_s)))
        marks += [
            [Polygon(path, over=_TURN, color=color, opacity=0.1)] if orbit is before else [],
            Curve(path, _TURN, color=color, label=name),
            _landmarks(element, orbit, view, color),
        ]
    planet = view * before.r
    marks += [
        Point(0 * planet, color="gold", size=7),
        Arrow(planet, view * arrow, color="ink", width=2.5, label=("empuje", "push")),
        Point(planet, color="ink"),
    ]
    title = ("La órbita", "The orbit")
    if in_space:
        return Space(marks, radius=1.15 + e, azimuth=-10, elevation=32, title=title)
    return Plane(marks, x=(-1.5 - 2 * e, 1.5 - e / 2), y=(-1.4, 1.4), unit="$a$", title=title)


def _landmarks(element: str, orbit: Osculating, view: Any, color: str) -> list[Mark]:
    """The line or point on which a change in the element can be seen."""
    if element == "epsilon":
        mean_planet = view * orbit.direction(orbit.mean_anomaly)
        name = ("planeta medio", "mean planet") if color == "orange" else ""
        return [
            Line(0 * mean_planet, mean_planet, color=color, width=1),
            Point(mean_planet, color=color, hollow=True, label=name),
        ]
    is_node = element in ("i", "node")
    axis = orbit.to_node if is_node else orbit.to_perihelion
    near, far = view * orbit.towards(axis), view * orbit.towards(-axis)
    name = ("nodo ascendente", "ascending node") if is_node else ("perihelio", "perihelion")
    marks: list[Mark] = [
        Line(near, far, color=color, width=1),
        Point(near, color=color, size=4, hollow=True, label=name if color == "orange" else ""),
    ]
    if element == "i":
        marks.append(Arrow((0, 0, 0), orbit.normal, color=color, width=1.5))
    return marks


def _rate_panel(element: str, f: Any, rate: Any, best: Any) -> Plot:
    turn, degrees = (f, 0, 2 * sp.pi), sp.deg(f)
    reach = ("todas las direcciones", "reach of any direction")
    unit = "$F/n$" if element == "a" else "$F/na$"
    return Plot(
        Polygon((0, 0), (degrees, best), (360, 0), over=turn, color="grey", label=reach),
        Polygon((0, 0), (degrees, -best), (360, 0), over=turn, color="grey"),
        Rule(y=0),
        Curve((degrees, rate), turn, color="green", label=("esta dirección", "this direction")),
        Line((degrees, 0), (degrees, rate), color="ink", width=1),
        Point((degrees, rate), color="ink"),
        x=Axis(("Anomalía verdadera $ϑ$", "True anomaly $ϑ$"), 0, 360, unit="°"),
        y=Axis(f"$d{_SYMBOLS[element]}/dt$", unit=unit),
        title=("El ritmo de cambio", "The rate of change"),
    )


def _readouts(element: str, exact: Any, first_order: Any) -> list[Readout]:
    name = "$Δa/a$" if element == "a" else f"$Δ{_SYMBOLS[element]}$"
    unit, scale = ("", 1) if element in ("a", "e") else ("°", 180 / sp.pi)
    kinds = (("exacto", "exact", exact), ("en primer orden", "to first order", first_order))
    return [
        Readout((f"{name} {es}", f"{name}, {en}"), _denoised(value) * scale, unit=unit)
        for es, en, value in kinds
    ]


def _denoised(value: Any) -> Any:
    """Where a push does nothing, show 0 and not the rounding error."""
    return sp.Piecewise((0, sp.Abs(named(value)) < _ROUNDING), (named(value), True))


def _description(element: str, i: float, omega: float) -> Pair:
    symbol = _SYMBOLS[element]
    fixed = rf"$i = {i:g}^\circ$, $\omega = {omega:g}^\circ$"
    for letter, command in (("Ω", r"\Omega"), ("ϖ", r"\varpi"), ("ε", r"\varepsilon")):
        symbol = symbol.replace(letter, command)
    es = (
        rf"Un empuje $\Delta V$ lleva al planeta de la órbita azul ({fixed}) a la naranja. La "
        f"gráfica da el ritmo al que una aceleración $F$ en esa dirección cambia ${symbol}$ en "
        "cada punto de la órbita; la banda gris abarca todas las direcciones posibles."
    )
    en = (
        rf"A push $\Delta V$ takes the planet from the blue orbit, with {fixed}, to the orange "
        "one. The graph gives the rate at which an acceleration $F$ in that direction changes "
        f"${symbol}$ at each point of the orbit; the grey band spans all possible directions."
    )
    if element == "epsilon":
        es += " El planeta medio señala la longitud media, que salta con el empuje."
        en += " The mean planet marks the mean longitude, which jumps with the push."
    return es, en
