"""The planetary equations in equinoctial elements, which are regular at e = 0 and i = 0.

    alpha = a₀/a     k = e cos ϖ     h = e sin ϖ     p = tan(i/2) sin Ω     q = tan(i/2) cos Ω

The sixth is `lead` = λ − n₀t; a₀ and n₀ are the values at the start of the window. A retrograde
orbit is first turned over, so i = π is no more singular than i = 0. X and Y are coordinates in
the orbit's plane, from the origin of longitudes, and F = E + ϖ is the eccentric longitude.
"""

import numpy as np

from cesco_lib._arrays import Array

from . import _tuning
from ._mesh import Mesh
from ._variables import Perturbation, inner

# Nearer the parabola, a and λ lose the digits that fix the passage through perihelion.
GREATEST_E = 0.99

# Newton's method on Kepler's equation.
_LEAST_E = 0.01  # e is taken as at least this, since it may grow from 0 within the window
_FINAL_STEP = 1e-9  # the error left after it, about its square, is below rounding
_LONGEST_STEP = 0.5  # radians; a longer one can overshoot near perihelion
_MOST_STEPS = 30  # a trial orbit that needs more is rejected by its error


def eccentricity(r: Array, v: Array, mu: Array) -> Array:
    vector = (inner(v, v) / mu - inner(r, r) ** -0.5) * r - inner(r, v) / mu * v
    return np.sqrt(inner(vector, vector))


class Equinoctial:
    """y = (alpha, k, h, p, q, lead)."""

    def __init__(self, r: Array, v: Array, mu: Array) -> None:
        self.turn = None
        retrograde = r[0] * v[1] < r[1] * v[0]
        if retrograde.any():
            sign = np.where(retrograde, -1.0, 1.0)
            self.turn = np.stack([np.ones_like(sign), sign, sign])
        r, v = self._turned(r), self._turned(v)

        momentum = r[[1, 2, 0]] * v[[2, 0, 1]] - r[[2, 0, 1]] * v[[1, 2, 0]]
        C = np.sqrt(inner(momentum, momentum))
        p, q = momentum[0] / (C + momentum[2]), -momentum[1] / (C + momentum[2])
        plane = _Plane(p, q)
        (X, Y, _), (X_dot, Y_dot, _) = plane.resolve(r), plane.resolve(v)
        distance = np.hypot(X, Y)
        k, h = C * Y_dot / mu - X / distance, -C * X_dot / mu - Y / distance
        self.mu, self.a = mu, 1 / (2 / distance - inner(v, v) / mu)
        self.n = np.sqrt(mu / self.a**3)
        e_sin = (X * X_dot + Y * Y_dot) / (self.n * self.a**2)
        shift = e_sin / (1 + C / (self.n * self.a**2))
        F = np.arctan2(Y / self.a + h + k * shift, X / self.a + k - h * shift)
        self.start = np.array([np.ones_like(k), k, h, p, q, F - e_sin])

        self.e = e = np.hypot(k, h)
        self.weights = 1 / (1 - e[None])
        self._short_step = float(_tuning.KEPLER_STEP * (1 - e.max()) / max(e.max(), _LEAST_E))
        self._mesh: Mesh | None = None

    def guess(self, times: Array) -> Array:
        return self.start.repeat(len(times), axis=-1)

    def state(self, y: Array, times: Array) -> tuple[Array, Array]:
        alpha, k, h, p, q, lead = y
        longitude = lead + self.n * times
        anomaly = _Anomaly(longitude)
        anomaly.solve(longitude, k, h, _FINAL_STEP)
        ellipse, plane = _Ellipse(self.a / alpha, k, h, anomaly, self.mu), _Plane(p, q)
        r, v = plane.place(ellipse.X, ellipse.Y), plane.place(ellipse.X_dot, ellipse.Y_dot)
        return self._turned(r), self._turned(v)

    def improve(self, y: Array, mesh: Mesh, perturbation: Perturbation) -> Array:
        *rates, d_epsilon = self._rates(y, mesh, perturbation)
        new = np.empty(y.shape)
        mesh.integral(rates, self.start[:5], out=new[:5])
        # Taking n from the new a, not the old, halves the number of passes.
        n_gained = self.n * (new[0] * np.sqrt(new[0]) - 1)
        mesh.integral([n_gained + d_epsilon], self.start[5:], out=new[5:])
        return new

    def _rates(self, y: Array, mesh: Mesh, perturbation: Perturbation) -> tuple[Array, ...]:
        """The planetary equations in Gauss's form: the rates of alpha, k, h, p, q and ε^I."""
        alpha, k, h, p, q, _ = y
        el, plane = _Ellipse(self.a / alpha, k, h, self._anomaly(y, mesh), self.mu), _Plane(p, q)
        position = plane.place(el.X, el.Y)
        force = perturbation(
            self._turned(position), lambda: self._turned(plane.place(el.X_dot, el.Y_dot))
        )
        F_X, F_Y, F_normal = plane.resolve(self._turned(force))

        # The force in the plane changes the energy and the shape...
        torque = el.X * F_Y - el.Y * F_X
        d_alpha = (-2 * self.a / self.mu) * (el.X_dot * F_X + el.Y_dot * F_Y)
        dk = (el.C * F_Y + el.Y_dot * torque) / self.mu
        dh = (el.C * F_X + el.X_dot * torque) / -self.mu
        d_epsilon = el.beta * (k * dh - h * dk) - 2 * (el.X * F_X + el.Y * F_Y) / el.na2
        # ...and the rest tilts the plane, which drags the origin of longitudes round.
        tilt = F_normal / (el.C * plane.s)
        drag = tilt * position[2]
        return d_alpha, dk - h * drag, dh + k * drag, el.Y * tilt, el.X * tilt, d_epsilon + drag

    def _anomaly(self, y: Array, mesh: Mesh) -> "_Anomaly":
        """Kepler's equation, solved no better than this pass deserves."""
        _, k, h, _, _, lead = y
        longitude, last_step = lead + self.n * mesh.times, self._short_step
        if mesh is not self._mesh:
            if self._mesh is not None:
                last_step /= _tuning.KEPLER_REFINEMENT
            self._mesh, self._F = mesh, _Anomaly(longitude)
        self._F.solve(longitude, k, h, last_step)
        return self._F

    def _turned(self, vector: Array) -> Array:
        """Half a turn about the x axis for the retrograde bodies; it is its own inverse."""
        return vector if self.turn is None else vector * self.turn


class _Anomaly:
    """The eccentric longitude F, kept from one pass to be the first guess of the next."""

    def __init__(self, F: Array) -> None:
        self._set(F)

    def solve(self, longitude: Array, k: Array, h: Array, last_step: float) -> None:
        """Newton's method on Kepler's equation, λ = F − k sin F + h cos F."""
        for _ in range(_MOST_STEPS):
            residual = longitude - self.F + k * self.sin - h * self.cos
            step = residual / (1 - k * self.cos - h * self.sin)
            size = np.abs(step).max()
            if size > _LONGEST_STEP:
                step = step.clip(-_LONGEST_STEP, _LONGEST_STEP)
            self._set(self.F + step)
            if not size > last_step:
                return

    def _set(self, F: Array) -> None:
        # One tangent is much cheaper than a sine and a cosine.
        tangent = np.tan(0.5 * F)
        one_plus_cos = 2 / (1 + tangent * tangent)
        self.F, self.cos, self.sin = F, one_plus_cos - 1, one_plus_cos * tangent


class _Ellipse:
    """Position and velocity in the orbit's plane."""

    def __init__(self, a: Array, k: Array, h: Array, F: _Anomaly, mu: Array) -> None:
        e_cos, e_sin = k * F.cos + h * F.sin, k * F.sin - h * F.cos
        root = np.sqrt(1 - k * k - h * h)
        self.beta = 1 / (1 + root)
        self.na2 = np.sqrt(mu * a)
        self.C = self.na2 * root
        k_beta, h_beta = k * self.beta, h * self.beta
        self.X = a * (F.cos - k + h_beta * e_sin)
        self.Y = a * (F.sin - h - k_beta * e_sin)
        speed = self.na2 / (a * (1 - e_cos))
        self.X_dot = speed * (h_beta * e_cos - F.sin)
        self.Y_dot = speed * (F.cos - k_beta * e_cos)


class _Plane:
    """The rotation through i about the line of nodes."""

    def __init__(self, p: Array, q: Array) -> None:
        self.p, self.q, self.s = p, q, 2 / (1 + p * p + q * q)

    def place(self, X: Array, Y: Array) -> Array:
        """The vector in space whose components in the plane are X and Y."""
        z = self.s * (self.q * Y - self.p * X)
        return np.array([X + self.p * z, Y - self.q * z, z])

    def resolve(self, vector: Array) -> tuple[Array, Array, Array]:
        """The components along X, along Y and along the orbit's pole."""
        x, y, z = vector
        w = self.s * (self.p * x - self.q * y + z)
        return x - self.p * w, y + self.q * w, w - z
