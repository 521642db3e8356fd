"""The orbit in space, with a slider for each element and the angles drawn and named."""

import sympy as sp

from ._controls import angle, slider
from ._marks import Arrow, Curve, Line, Point, Polygon, arc
from ._orbits import eccentric_anomaly, ellipse_point, orbit_axes, true_anomaly
from ._panels import Readout, Space
from ._quantities import named
from ._widget import Widget

_DESCRIPTION = (
    "Una órbita elíptica (azul) corta el plano de referencia (gris) en la línea de los nodos. "
    r"$\Omega$ se mide en el plano de referencia, del eje $x$ al nodo ascendente; $i$, entre los "
    r"dos planos; $\omega$, en el plano de la órbita, del nodo al perihelio; y la anomalía "
    r"verdadera $\vartheta$, del perihelio al planeta. La anomalía media $M$ crece "
    "uniformemente con el tiempo.",
    "An elliptic orbit (blue) cuts the reference plane (grey) along the line of nodes. "
    r"$\Omega$ is measured in the reference plane, from the $x$ axis to the ascending node; $i$, "
    r"between the two planes; $\omega$, in the orbit's plane, from the node to perihelion; and the "
    r"true anomaly $\vartheta$, from perihelion to the planet. The mean anomaly $M$ grows "
    "uniformly with time.",
)


def orbit_in_space(*, autoplay: bool = False) -> Widget:
    """The six elements, each on a slider, and the orbit that they describe."""
    a = slider(
        ("Semieje mayor $a$", "Semi-major axis $a$"), 0.6, 1.4, 1.2, step=0.01, unit=("ua", "au")
    )
    e = slider(("Excentricidad $e$", "Eccentricity $e$"), 0, 0.9, 0.3, step=0.01)
    i = angle(("Inclinación $i$", "Inclination $i$"), 0, 180, 35)
    node = angle(("Longitud del nodo $Ω$", "Longitude of the node $Ω$"), value=60)
    omega = angle(("Argumento del perihelio $ω$", "Argument of perihelion $ω$"), value=65)
    M = angle(("Anomalía media $M$", "Mean anomaly $M$"), value=45, play=True)

    s, f = sp.Dummy(real=True), true_anomaly(M, e)
    orbit = ellipse_point(a, e, s, i=i, node=node, omega=omega)
    planet, perihelion = named(orbit.subs(s, eccentric_anomaly(M, e))), named(orbit.subs(s, 0))
    sun, (x, y, z) = sp.zeros(3, 1), orbit_axes()
    to_node, level, _ = orbit_axes(0, node)
    uphill = orbit_axes(i, node)[1]
    P, Q, normal = orbit_axes(i, node, omega)
    ascending, descending = (
        named(sign * a * (1 - e**2) / (1 + sign * e * sp.cos(omega)) * to_node) for sign in (1, -1)
    )
    view = Space(
        [
            Arrow(sun, length * axis, color="grey", width=1.2, text=f"${name}$")
            for name, axis, length in (("x", x, 1.7), ("y", y, 1.7), ("z", z, 1.25))
        ],
        Polygon(orbit, over=(s, 0, 2 * sp.pi), opacity=0.1),
        Line(-1.7 * to_node, 1.7 * to_node, color="green", width=1.2, dash=True),
        Line(perihelion, orbit.subs(s, sp.pi), color="purple", width=1.2, dash=True),
        Line(sun, planet, width=1.2),
        Arrow(sun, normal, color="red", width=1.2),
        arc(x, y, node, 0.62, "$Ω$", color="green"),
        arc(level, z, i, 0.36, "$i$", color="red", centre=ascending),
        arc(z, -level, i, 0.72, "$i$", color="red"),
        arc(to_node, uphill, omega, 0.5, "$ω$", color="purple"),
        arc(P, Q, f, 0.36, "$ϑ$", color="orange"),
        Curve(orbit, (s, 0, 2 * sp.pi), width=2.5),
        Point(sun, color="gold", size=8, label=("Sol", "Sun")),
        Point(ascending, color="green", size=4.5, label=("nodo ascendente", "ascending node")),
        Point(descending, color="green", size=4, hollow=True),
        Point(perihelion, color="purple", size=4.5, label=("perihelio", "perihelion")),
        Point(planet, size=7, label=("planeta", "planet")),
        radius=1.85,
        azimuth=32,
        elevation=24,
    )
    distance = a * (1 - e * sp.cos(eccentric_anomaly(M, e)))
    return Widget(
        view,
        Readout(("Distancia $r$", "Distance $r$"), distance, unit=("ua", "au")),
        Readout(("Anomalía verdadera $ϑ$", "True anomaly $ϑ$"), sp.deg(f), unit="°"),
        Readout("$ϖ = Ω + ω$", sp.Mod(sp.deg(node + omega), 360), unit="°"),
        description=_DESCRIPTION,
        autoplay=autoplay,
    )
