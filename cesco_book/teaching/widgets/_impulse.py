"""What a push does to an orbit with a = n = μ = 1: exactly, and to first order."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy as sp

from ._quantities import named


def gauss_rates(e: Any, i: Any, omega: Any, f: Any) -> dict[str, Any]:
    """Each element's rate per unit of radial, transverse and normal acceleration."""
    root = sp.sqrt(1 - e**2)
    r = named((1 - e**2) / (1 + e * sp.cos(f)))
    cos_E = (e + sp.cos(f)) / (1 + e * sp.cos(f))
    node = sp.Matrix([0, 0, r * sp.sin(omega + f) / (root * sp.sin(i))])
    swing = root / e * sp.Matrix([-sp.cos(f), (1 + r / root**2) * sp.sin(f), 0])
    tilt = (1 - sp.cos(i)) * node
    return {
        "a": 2 / root * sp.Matrix([e * sp.sin(f), root**2 / r, 0]),
        "e": root * sp.Matrix([sp.sin(f), sp.cos(f) + cos_E, 0]),
        "i": sp.Matrix([0, 0, r * sp.cos(omega + f) / root]),
        "node": node,
        "varpi": swing + tilt,
        "epsilon": sp.Matrix([-2 * r, 0, 0]) + (1 - root) * swing + tilt,
    }


@dataclass(frozen=True)
class Osculating:
    """The ellipse that has position `r` and velocity `v`."""

    r: Any
    v: Any

    @cached_property
    def momentum(self) -> Any:
        return named(self.r.cross(self.v))

    @cached_property
    def normal(self) -> Any:
        return _unit(self.momentum)

    @cached_property
    def eccentricity_vector(self) -> Any:
        return named(self.v.cross(self.momentum) - _unit(self.r))

    @cached_property
    def to_perihelion(self) -> Any:
        return _unit(self.eccentricity_vector)

    @cached_property
    def to_node(self) -> Any:
        return _unit(sp.Matrix([-self.momentum[1], self.momentum[0], 0]))

    @cached_property
    def mean_anomaly(self) -> Any:
        e_sin_E = self.r.dot(self.v) / sp.sqrt(self.elements["a"])
        e_cos_E = 1 - _length(self.r) / self.elements["a"]
        return named(_angle(e_cos_E, e_sin_E) - e_sin_E)

    @cached_property
    def elements(self) -> dict[str, Any]:
        """a, e, i, Ω and ϖ."""
        node, apse = _angle(*self.to_node[:2]), self.to_perihelion
        omega = _angle(apse.dot(self.to_node), apse.dot(self.normal.cross(self.to_node)))
        return {
            "a": named(1 / (2 / _length(self.r) - self.v.dot(self.v))),
            "e": _length(self.eccentricity_vector),
            "i": named(sp.acos(self.normal[2])),
            "node": node,
            "varpi": node + omega,
        }

    def direction(self, anomaly: Any) -> Any:
        """The unit vector in the orbit's plane at an angle from perihelion."""
        across = named(self.normal.cross(self.to_perihelion))
        return self.to_perihelion * sp.cos(anomaly) + across * sp.sin(anomaly)

    def towards(self, direction: Any) -> Any:
        """The point of the orbit that lies along a unit vector of its plane."""
        p = named(self.momentum.dot(self.momentum))
        return direction * named(p / (1 + self.eccentricity_vector.dot(direction)))

    def change_from(self, before: "Osculating", element: str) -> Any:
        """The jump in an element. That of ε^I is the jump in mean longitude, as ∫n dt has none."""
        if element == "epsilon":
            jump = self.change_from(before, "varpi") + self.mean_anomaly - before.mean_anomaly
        else:
            jump = self.elements[element] - before.elements[element]
        return named(jump if element in ("a", "e") else sp.Mod(jump + sp.pi, 2 * sp.pi) - sp.pi)


def _length(vector: Any) -> Any:
    return named(sp.sqrt(vector.dot(vector)))


def _unit(vector: Any) -> Any:
    return named(vector / _length(vector))


def _angle(x: Any, y: Any) -> Any:
    return named(sp.atan2(named(y), named(x)))
