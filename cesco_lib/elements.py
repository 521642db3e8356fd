"""Osculating elements: the change of variables (1)–(7), in both directions, for any conic."""

from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from . import kepler
from ._arrays import Array, dot, finite, positive, require, vectors
from ._messages import tr, warn
from .constants import GM_SUN

_TURN = 2 * np.pi
_ROUNDING = 2e-15  # an e or sin i this small is the rounding error of an exact zero
_STRAIGHT = 1e-12  # below this p/r, e and the true anomaly no longer fix the distance


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Elements:
    """A conic about a centre of attraction `mu`, and a place on it. Arrays broadcast.

    Angles are radians. Anomalies are negative before perihelion; `node`, `omega`, `varpi` and
    the mean longitude of an ellipse lie in [0, 2π).

    >>> el = Elements.from_state([1, 0, 0], [0, 1.2, 0], mu=1)
    >>> print(f"a = {el.a:.4f}, e = {el.e:.2f}")
    a = 1.7857, e = 0.44
    >>> el
    Elements(q=1., e=0.44, i=0., node=0., omega=0., true_anomaly=0., mu=1.)
    """

    q: Array
    e: Array
    i: Array
    node: Array
    omega: Array
    true_anomaly: Array
    mu: Array

    def __init__(
        self,
        q: ArrayLike,
        e: ArrayLike,
        i: ArrayLike,
        node: ArrayLike,
        omega: ArrayLike,
        true_anomaly: ArrayLike,
        mu: ArrayLike = GM_SUN,
    ) -> None:
        q, e, i = positive("q", q), finite("e", e), finite("i", i)
        f = finite("true_anomaly", true_anomaly)
        node, omega = finite("node", node), finite("omega", omega)
        _warn_of_degrees(node=node, omega=omega, true_anomaly=f if f.ndim == 0 else node * 0)
        f = f - _TURN * np.round(f / _TURN)
        require(e >= 0, "e", e, tr("an eccentricity cannot be negative"))
        require((i >= 0) & (i <= np.pi), "i", i, tr("give the inclination in radians, from 0 to π"))
        require(_p_over_r(e, f) > 0, "true_anomaly", f, tr("it must lie between the asymptotes"))
        node, omega = _wrap(node), _wrap(omega)
        values = np.broadcast_arrays(q, e, i, node, omega, f, positive("mu", mu))
        for field, value in zip(fields(self), values, strict=True):
            value.flags.writeable = False
            object.__setattr__(self, field.name, value[()])

    @classmethod
    def from_state(cls, r: ArrayLike, v: ArrayLike, mu: ArrayLike = GM_SUN) -> Self:
        """The conic that osculates position `r` and velocity `v`.

        Where i is 0 or π the node is put at 0, and where e is 0 so is `omega`.
        """
        r, v, mu = vectors("r", r), vectors("v", v), positive("mu", mu)
        distance = np.sqrt(dot(r, r))
        require(distance > 0, "|r|", distance, tr("a body at the centre has no orbit"))
        momentum = np.cross(r, v)
        C = np.sqrt(dot(momentum, momentum))
        p = C**2 / mu
        rule = tr("motion straight to or from the centre has no elements; v needs a part across r")
        require(p > _STRAIGHT * distance, "|r × v|", C, rule)

        C_x, C_y, C_z = np.moveaxis(momentum, -1, 0)
        planar = np.hypot(C_x, C_y) <= _ROUNDING * C
        i = np.arctan2(np.where(planar, 0, np.hypot(C_x, C_y)), C_z)
        node = np.where(planar, 0, np.arctan2(C_x, -C_y))
        to_node, ahead = _plane_axes(i, node, np.zeros_like(i))
        from_node = np.arctan2(dot(r, ahead), dot(r, to_node))

        e_cos, e_sin = p / distance - 1, C * dot(r, v) / (mu * distance)
        e = np.hypot(e_cos, e_sin)
        e = np.where(e <= _ROUNDING, 0, e)
        f = np.where(e == 0, from_node, np.arctan2(e_sin, e_cos))
        return cls(p / (1 + e), e, i, node, from_node - f, f, mu)

    @classmethod
    def from_mean_anomaly(
        cls,
        a: ArrayLike,
        e: ArrayLike,
        i: ArrayLike,
        node: ArrayLike,
        omega: ArrayLike,
        mean_anomaly: ArrayLike,
        mu: ArrayLike = GM_SUN,
    ) -> Self:
        """An ellipse (a > 0) or a hyperbola (a < 0), with the elements that catalogues give."""
        a, e = finite("a", a), finite("e", e)
        f = _true_anomaly(kepler.solve_kepler(mean_anomaly, e), e)
        require(a * (1 - e) > 0, "a", a, tr("a must be positive if e < 1, and negative if e > 1"))
        return cls(a * (1 - e), e, i, node, omega, f, mu)

    @classmethod
    def from_longitudes(
        cls,
        a: ArrayLike,
        e: ArrayLike,
        i: ArrayLike,
        node: ArrayLike,
        varpi: ArrayLike,
        mean_longitude: ArrayLike,
        mu: ArrayLike = GM_SUN,
    ) -> Self:
        """The elements of the planetary equations: ϖ = Ω + ω and λ = ϖ + M."""
        varpi = finite("varpi", varpi)
        _warn_of_degrees(varpi=varpi)
        omega = np.fmod(varpi - finite("node", node), _TURN)
        M = finite("mean_longitude", mean_longitude) - varpi
        return cls.from_mean_anomaly(a, e, i, node, omega, M, mu)

    @classmethod
    def from_perihelion(
        cls,
        q: ArrayLike,
        e: ArrayLike,
        i: ArrayLike,
        node: ArrayLike,
        omega: ArrayLike,
        time_since_perihelion: ArrayLike,
        mu: ArrayLike = GM_SUN,
    ) -> Self:
        """Any conic, the parabola included, from its perihelion distance and t − T."""
        q, e, mu = positive("q", q), finite("e", e), positive("mu", mu)
        time = finite("time_since_perihelion", time_since_perihelion) * np.sqrt(mu / q**3)
        not_one = np.where(e == 1, 0, e)
        anomaly = kepler.solve_kepler(time * np.abs(1 - e) ** 1.5, not_one)
        # Barker's cubic, D + D³/3 = time/√2 for D = tan(f/2), has this closed solution.
        D = 2 * np.sinh(np.arcsinh(1.5 * time / np.sqrt(2)) / 3)
        f = np.where(e == 1, 2 * np.arctan(D), _true_anomaly(anomaly, not_one))
        return cls(q, e, i, node, omega, f, mu)

    def to_state(self) -> tuple[Array, Array]:
        """Position and velocity, by equations (1)."""
        f, speed = self.true_anomaly, np.sqrt(self.mu / self.p)
        first, second = _plane_axes(self.i, self.node, self.omega)

        def in_space(xi: Array, eta: Array) -> Array:
            return np.expand_dims(xi, -1) * first + np.expand_dims(eta, -1) * second

        e_plus_cos = self.e - 1 + 2 * np.cos(f / 2) ** 2
        return (
            in_space(self.distance * np.cos(f), self.distance * np.sin(f)),
            in_space(-speed * np.sin(f), speed * e_plus_cos),
        )

    def after(self, time: ArrayLike) -> Self:
        """The same conic after `time` of unperturbed motion."""
        time = self.time_since_perihelion + finite("time", time)
        return self.from_perihelion(self.q, self.e, self.i, self.node, self.omega, time, self.mu)

    def __repr__(self) -> str:
        shown = (
            f"{f.name}={np.array2string(np.asarray(getattr(self, f.name)))}" for f in fields(self)
        )
        return f"Elements({', '.join(shown)})"

    def __getitem__(self, index: Any) -> Self:
        return replace(self, **{f.name: getattr(self, f.name)[index] for f in fields(self)})

    @property
    def a(self) -> Array:
        """Semi-major axis: negative on a hyperbola, infinite on a parabola."""
        with np.errstate(divide="ignore"):
            return self.q / (1 - self.e)

    @property
    def p(self) -> Array:
        """Semi-latus rectum, a(1 − e²)."""
        return self.q * (1 + self.e)

    @property
    def distance(self) -> Array:
        return self.p / _p_over_r(self.e, self.true_anomaly)

    @property
    def varpi(self) -> Array:
        """Longitude of perihelion, Ω + ω."""
        return _wrap(self.node + self.omega)

    @property
    def mean_motion(self) -> Array:
        value: Array = np.sqrt(self.mu / np.abs(self.a) ** 3)
        return value

    @property
    def period(self) -> Array:
        """Infinite on an open orbit."""
        with np.errstate(divide="ignore"):
            period: Array = _TURN / (self.mean_motion * (self.e < 1))
        return period

    @property
    def eccentric_anomaly(self) -> Array:
        """E on an ellipse, H on a hyperbola."""
        rule = tr("a parabola has no eccentric or mean anomaly; use time_since_perihelion")
        require(self.e != 1, "e", self.e, rule)
        return _eccentric_anomaly(self.true_anomaly, self.e)

    @property
    def mean_anomaly(self) -> Array:
        return kepler.mean_anomaly(self.eccentric_anomaly, self.e)

    @property
    def mean_longitude(self) -> Array:
        """ϖ + M. It is not periodic on a hyperbola, so there it is not reduced to one turn."""
        longitude = self.varpi + self.mean_anomaly
        return np.where(self.e < 1, _wrap(longitude), longitude)[()]

    @property
    def time_since_perihelion(self) -> Array:
        """t − T, for the nearest perihelion passage T."""
        e, f = self.e, self.true_anomaly
        D = np.tan(f / 2)
        M = kepler.mean_anomaly(_eccentric_anomaly(f, e), e)
        with np.errstate(invalid="ignore"):
            time = np.where(e == 1, np.sqrt(2) * (D + D**3 / 3), M / np.abs(1 - e) ** 1.5)
        scaled: Array = time * np.sqrt(self.q**3 / self.mu)
        return scaled


def _plane_axes(i: Array, node: Array, omega: Array) -> tuple[Array, Array]:
    """The direction cosines (4): unit vectors at `omega` from the node, and a right angle ahead."""
    cos_i, sin_i, cos_node, sin_node = np.cos(i), np.sin(i), np.cos(node), np.sin(node)
    to_node = np.stack([cos_node, sin_node, np.zeros_like(cos_node)], axis=-1)
    ahead = np.stack([-sin_node * cos_i, cos_node * cos_i, sin_i], axis=-1)
    cos, sin = np.expand_dims(np.cos(omega), -1), np.expand_dims(np.sin(omega), -1)
    return cos * to_node + sin * ahead, cos * ahead - sin * to_node


def _true_anomaly(anomaly: Array, e: Array) -> Array:
    half_tangent = np.where(e < 1, np.tan(anomaly / 2), np.tanh(anomaly / 2))
    f: Array = 2 * np.arctan(np.sqrt((1 + e) / np.abs(1 - e)) * half_tangent)
    return f


def _eccentric_anomaly(f: Array, e: Array) -> Array:
    E = 2 * np.arctan(np.sqrt(np.abs(1 - e) / (1 + e)) * np.tan(f / 2))
    H = np.arcsinh(np.sqrt(np.abs(1 - e) * (1 + e)) * np.sin(f) / _p_over_r(e, f))
    anomaly: Array = np.where(e < 1, E, H)[()]
    return anomaly


def _p_over_r(e: Array, f: Array) -> Array:
    """1 + e cos f, arranged to keep its digits far out on a near-parabola."""
    ratio: Array = 1 - e + 2 * e * np.cos(f / 2) ** 2
    return ratio


def _warn_of_degrees(**angles: Array) -> None:
    """A sum of two angles may reach two turns, and one that has long precessed may pass 360."""
    for name, angle in angles.items():
        if 2 * _TURN < (size := np.abs(angle).max(initial=0)) <= 360:
            return warn(tr("{x} = {size:g} looks like degrees: use np.radians.", x=name, size=size))


def _wrap(angle: Array) -> Array:
    return angle % _TURN % _TURN  # twice, because −1e-20 % 2π rounds to 2π
