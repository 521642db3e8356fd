"""From columns of elements to states, refusing what no orbit can be."""

from collections.abc import Mapping, Sequence
from itertools import repeat

import numpy as np
from numpy.typing import NDArray

from cesco_lib._messages import Message, tr
from cesco_lib.constants import GM_SUN
from cesco_lib.elements import Elements
from cesco_lib.systems import Body

from ._numbers import Column
from ._text import Lines, Notes, Refusal, excerpt
from ._units import ANGLES, VECTOR

PLANE = ("plane_i", "plane_node", "plane_omega")
_FIELDS = ("epoch", "a", "q", "e", "tp", "mass", *ANGLES, *VECTOR, *PLANE)
# Beyond this, a and M lose digits to 1 - e, and q and the time of perihelion serve better.
_ELONGATED = 0.9
AGREEMENT = 0.01  # between elements that say one thing twice: room for rounding to three digits
_TWO_TURNS = 720  # degrees; a sum of two angles may pass one turn, but not two
_BELOW_ZERO = -1  # degrees; JPL's table of the planets gives the Earth a small negative i
_OUT_OF_SCALE = 1e12  # for q in au, its inverse, and e: beyond any real orbit, far from overflow


class Rows:
    """Rows of a file as columns, in au, days and degrees. What is not given is NaN."""

    def __init__(self, names: Sequence[str], lines: Lines, columns: Mapping[str, Column]) -> None:
        self.names, self.lines = names, lines
        self.columns = dict.fromkeys(_FIELDS, np.full(len(names), np.nan)) | dict(columns)

    def __getitem__(self, field: str) -> Column:
        return self.columns[field]

    def has(self, field: str) -> NDArray[np.bool_]:
        return ~np.isnan(self[field])

    def refuse(self, wrong: NDArray[np.bool_], cause: Message, *shown: str) -> None:
        """Refuse the first wrong row, quoting its values of the fields `shown`."""
        if wrong.any():
            row = int(wrong.argmax())
            raise Refusal(self._about(row, cause, shown), line=self.lines[row])

    def doubt(self, notes: Notes, odd: NDArray[np.bool_], cause: Message, *shown: str) -> None:
        if odd.any():
            notes.setdefault(cause, self._about(int(odd.argmax()), cause, shown))

    def require(self, *fields: str) -> None:
        for field in fields:
            cause = tr("{field} is blank. Fill it in, or remove the row.", field=field)
            self.refuse(~self.has(field), cause)

    def bodies(self, r: Column, v: Column, ecliptic: bool | None = True) -> list[Body]:
        usable = np.isfinite(r).all(axis=-1) & np.isfinite(v).all(axis=-1) & r.any(axis=-1)
        cause = tr("the row gives no position and velocity. Check its numbers.")
        self.refuse(np.logical_not(usable), cause)
        masses = np.nan_to_num(self["mass"]).tolist()
        return list(map(Body, self.names, self["epoch"].tolist(), r, v, masses, repeat(ecliptic)))

    def _about(self, row: int, cause: Message, shown: Sequence[str]) -> Message:
        values = [f"{field} = {self[field][row]:.12g}" for field in shown]
        body = ", ".join([excerpt(self.names[row]), *values])
        return tr("{place}: {cause}", place=body, cause=cause)


def heliocentric_states(rows: Rows, tolerance: float = AGREEMENT) -> tuple[Column, Column]:
    """From elements defined, as in the book, with μ = k²(1 + m), or else from the vectors."""
    rows.refuse(rows["mass"] < 0, tr("a mass is never negative. Give solar masses, or 0."), "mass")
    if rows.has("x").any() and not rows.has("e").any():
        rows.require("epoch", *VECTOR)
        state = np.stack([rows[field] for field in VECTOR], axis=-1)
        return state[:, :3], state[:, 3:]
    return states(rows, GM_SUN * (1 + np.nan_to_num(rows["mass"])), tolerance)


def from_longitudes(rows: Rows, notes: Notes) -> None:
    """Fill in ω = ϖ - Ω and M = λ - ϖ. At the epoch, where t = 0, λ = nt + ε is ε."""
    node, has_phase = rows["node"], rows.has("M") | rows.has("tp") | rows.has("true_anomaly")
    varpi = np.where(rows.has("varpi"), rows["varpi"], (node + rows["omega"]) % 360)
    omega, M = varpi - node, np.where(rows.has("L"), rows["L"], rows["epsilon"]) - varpi
    cause = tr("these disagree, since ϖ = Ω + ω and L = ϖ + M. The longitude was not used.")
    for field, value, longitude in ("omega", omega, "varpi"), ("M", M, "L"):
        gap = (rows[field] - value + 180) % 360 - 180
        rows.doubt(notes, abs(gap) > np.degrees(AGREEMENT), cause, field, longitude)
    # A negative inclination is the same plane, seen from its other node.
    turned = (rows["i"] < 0) & (rows["i"] > _BELOW_ZERO)
    rows.columns["i"] = np.where(turned, -rows["i"], rows["i"])
    rows.columns["node"] = node + 180 * turned
    rows.columns["omega"] = np.where(rows.has("omega"), rows["omega"], omega) - 180 * turned
    rows.columns["M"] = np.where(has_phase, rows["M"], M)


def from_plane(rows: Rows, r: Column, v: Column) -> tuple[Column, Column]:
    """Turn to the ecliptic from the plane that a saved run records."""
    rows.require(*PLANE)
    cause = tr("an inclination is 0 to 180 degrees. Correct it.")
    rows.refuse(abs(rows["plane_i"] - 90) > 90, cause, "plane_i")
    # The axes are the position and velocity on a unit circle with these three angles.
    i, node, omega = np.radians([rows[field] for field in PLANE])
    x, y = Elements(1, 0, i, node, omega, 0, mu=1).to_state()
    axes = np.stack([x, y, np.cross(x, y)], axis=1)
    return np.einsum("ni,nij->nj", r, axes), np.einsum("ni,nij->nj", v, axes)


def states(rows: Rows, mu: Column, tolerance: float = AGREEMENT) -> tuple[Column, Column]:
    """Positions and velocities. Elements that say one thing twice must agree to `tolerance`."""
    _check_possible(rows)
    e, elongated = rows["e"], rows["e"] > _ELONGATED
    with np.errstate(all="ignore"):  # parabolas have no a; overflow is refused below
        q_from_a = rows["a"] * (1 - e)
        wrong = abs(q_from_a - rows["q"]) > tolerance * np.maximum(abs(rows["a"]), rows["q"])
        cause = tr("these disagree, since q = a(1 - e). Correct one or leave it blank.")
        rows.refuse(wrong, cause, "a", "q")
        prefer_q = rows.has("q") & (elongated | rows.has("true_anomaly") | ~rows.has("a"))
        q = np.where(prefer_q, rows["q"], q_from_a)
        a = np.where(prefer_q, q / (1 - e), rows["a"])
    cause = tr("the orbit is far outside the scale of the solar system. Check a, q (in au) and e.")
    rows.refuse((q < 1 / _OUT_OF_SCALE) | (q > _OUT_OF_SCALE) | (e > _OUT_OF_SCALE), cause)
    shape = (e, *np.radians([rows["i"], rows["node"], rows["omega"]]))
    since_perihelion = rows["epoch"] - rows["tp"]

    by_true = rows.has("true_anomaly")
    by_time = ~by_true & rows.has("tp") & (elongated | ~rows.has("M"))
    r, v = np.empty((2, len(e), 3))
    for chosen, build, size, phase in (
        (by_true, Elements, q, np.radians(rows["true_anomaly"])),
        (by_time, Elements.from_perihelion, q, since_perihelion),
        (~by_true & ~by_time, Elements.from_mean_anomaly, a, np.radians(rows["M"])),
    ):
        if chosen.any():
            elements = build(*(column[chosen] for column in (size, *shape, phase, mu)))
            r[chosen], v[chosen] = elements.to_state()
    _check_same_place(rows, a, mu, tolerance)
    return r, v


def _check_possible(rows: Rows) -> None:
    rows.require("epoch", "e", "i", "node", "omega")
    rows.refuse(~rows.has("a") & ~rows.has("q"), tr("a is blank. Give a or q, or remove the row."))
    cause = tr("M is blank. Give M, the mean longitude L or the time of perihelion tp.")
    rows.refuse(~rows.has("M") & ~rows.has("tp") & ~rows.has("true_anomaly"), cause)
    a, e, i = rows["a"], rows["e"], rows["i"]
    rows.refuse(e < 0, tr("an eccentricity is never negative. Correct it."), "e")
    rows.refuse((i < 0) | (i > 180), tr("an inclination is 0 to 180 degrees. Correct it."), "i")
    cause = tr("that is over two turns. Give degrees, and check the decimal mark.")
    for field in ("node", "omega"):
        rows.refuse(abs(rows[field]) > _TWO_TURNS, cause, field)
    rows.refuse(rows["q"] <= 0, tr("a perihelion distance is positive. Correct it."), "q")
    cause = tr("e = 1 is a parabola, which has no a or M. Give q and the time of perihelion tp.")
    rows.refuse((e == 1) & ~(rows.has("q") & (rows.has("tp") | rows.has("true_anomaly"))), cause)
    cause = tr("that is impossible: a > 0 if e < 1, and a < 0 if e > 1. Correct one, or give q.")
    rows.refuse(((e < 1) & (a <= 0)) | ((e > 1) & (a >= 0)), cause, "a", "e")
    cause = tr("the orbit never reaches that anomaly. Correct one of the two.")
    rows.refuse(1 + e * np.cos(np.radians(rows["true_anomaly"])) <= 0, cause, "e", "true_anomaly")


def _check_same_place(rows: Rows, a: Column, mu: Column, tolerance: float) -> None:
    """M, tp and the true anomaly must agree, or an edit to one of them would be lost."""
    e, half = rows["e"], np.radians(rows["true_anomaly"]) / 2
    with np.errstate(all="ignore"):  # each branch is NaN on the other conic
        E = 2 * np.arctan(np.sqrt((1 - e) / (1 + e)) * np.tan(half))
        H = 2 * np.arctanh(np.sqrt((e - 1) / (e + 1)) * np.tan(half))
        mean_anomalies = {
            "M": np.radians(rows["M"]),
            "tp": np.sqrt(mu / abs(a) ** 3) * (rows["epoch"] - rows["tp"]),
            "true_anomaly": np.where(e < 1, E - e * np.sin(E), e * np.sinh(H) - H),
        }
    cause = tr("these put the body in different places. Correct one or leave it blank.")
    for one, other in (("M", "tp"), ("M", "true_anomaly"), ("tp", "true_anomaly")):
        gap = mean_anomalies[one] - mean_anomalies[other]
        gap = np.where(e < 1, (gap + np.pi) % (2 * np.pi) - np.pi, gap)
        # Twice, since the mean motion has 3/2 of the relative error of a.
        rows.refuse(abs(gap) > 2 * tolerance * (1 + abs(mean_anomalies[other])), cause, one, other)
