"""From columns of elements to states, refusing what no orbit can be."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from cesco_lib.constants import GM_SUN
from cesco_lib.elements import Elements
from cesco_lib.systems import Body

from ._numbers import Column
from ._text import Refusal, excerpt

_FIELDS = ("epoch", "a", "q", "e", "i", "node", "omega", "M", "tp", "true_anomaly", "mass")
# Beyond this, a and M lose digits to 1 - e, and q and the time of perihelion serve better.
_ELONGATED = 0.9
_AGREEMENT = 0.01  # between elements that say one thing twice: room for rounding to three digits
_TWO_TURNS = 720  # degrees; a sum of two angles may pass one turn, but not two
_OUT_OF_SCALE = 1e12  # for q in au, its inverse, and e: beyond any real orbit, far from overflow


class Rows:
    """Rows of a file as columns, in au, days and degrees. What is not given is NaN."""

    def __init__(
        self, names: Sequence[str], lines: Sequence[int | None], columns: Mapping[str, Column]
    ) -> None:
        self.names, self.lines = names, lines
        self.columns = dict.fromkeys(_FIELDS, np.full(len(names), np.nan)) | dict(columns)

    def __getitem__(self, field: str) -> Column:
        return self.columns[field]

    def has(self, field: str) -> NDArray[np.bool_]:
        return ~np.isnan(self[field])

    def refuse(self, wrong: NDArray[np.bool_], cause: str) -> None:
        """Refuse the first wrong row. `cause` may name that row's values, as in '{e}'."""
        if wrong.any():
            row = int(wrong.argmax())
            values = {field: f"{column[row]:.12g}" for field, column in self.columns.items()}
            raise Refusal(f"{excerpt(self.names[row])}: {cause.format(**values)}", self.lines[row])

    def bodies(self, r: Column, v: Column) -> list[Body]:
        usable = np.isfinite(r).all(axis=-1) & np.isfinite(v).all(axis=-1) & r.any(axis=-1)
        self.refuse(
            np.logical_not(usable), "the row gives no position and velocity. Check its numbers."
        )
        masses = np.nan_to_num(self["mass"]).tolist()
        return list(map(Body, self.names, self["epoch"].tolist(), r, v, masses))


def heliocentric_bodies(rows: Rows, tolerance: float = _AGREEMENT) -> list[Body]:
    """Bodies from ecliptic elements defined, as in the book, with μ = k²(1 + m)."""
    rows.refuse(rows["mass"] < 0, "mass = {mass} is negative. Give solar masses, or 0.")
    return rows.bodies(*states(rows, GM_SUN * (1 + np.nan_to_num(rows["mass"])), tolerance))


def states(rows: Rows, mu: Column, tolerance: float = _AGREEMENT) -> tuple[Column, Column]:
    """Positions and velocities. Elements that say one thing twice must agree to `tolerance`."""
    _check_complete(rows)
    _check_possible(rows)
    e, elongated = rows["e"], rows["e"] > _ELONGATED
    with np.errstate(all="ignore"):  # parabolas have no a; overflow is refused below
        q_from_a = rows["a"] * (1 - e)
        rows.refuse(
            abs(q_from_a - rows["q"]) > tolerance * np.maximum(abs(rows["a"]), rows["q"]),
            "a = {a} and q = {q} disagree, since q = a(1 - e). Correct one or leave it blank.",
        )
        prefer_q = rows.has("q") & (elongated | rows.has("true_anomaly") | ~rows.has("a"))
        q = np.where(prefer_q, rows["q"], q_from_a)
        a = np.where(prefer_q, q / (1 - e), rows["a"])
    rows.refuse(
        (q < 1 / _OUT_OF_SCALE) | (q > _OUT_OF_SCALE) | (e > _OUT_OF_SCALE),
        "the orbit is far outside the scale of the solar system. Check a, q (in au) and e.",
    )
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


def _check_complete(rows: Rows) -> None:
    for field in ("epoch", "e", "i", "node", "omega"):
        rows.refuse(~rows.has(field), f"{field} is blank. Fill it in, or remove the row.")
    rows.refuse(~rows.has("a") & ~rows.has("q"), "a is blank. Give a or q, or remove the row.")
    rows.refuse(
        ~rows.has("M") & ~rows.has("tp") & ~rows.has("true_anomaly"),
        "M is blank. Give M or the time of perihelion tp, or remove the row.",
    )


def _check_possible(rows: Rows) -> None:
    a, e, i = rows["a"], rows["e"], rows["i"]
    rows.refuse(e < 0, "e = {e}, but an eccentricity is never negative. Correct it.")
    rows.refuse((i < 0) | (i > 180), "i = {i}, but an inclination is 0 to 180 degrees. Correct it.")
    for field in ("node", "omega"):
        rows.refuse(
            abs(rows[field]) > _TWO_TURNS,
            f"{field} = {{{field}}} is over two turns. Give degrees, and check the decimal mark.",
        )
    rows.refuse(rows["q"] <= 0, "q = {q}, but a perihelion distance is positive. Correct it.")
    rows.refuse(
        (e == 1) & ~(rows.has("q") & (rows.has("tp") | rows.has("true_anomaly"))),
        "e = 1 is a parabola, which has no a or M. Give q and the time of perihelion tp.",
    )
    rows.refuse(
        ((e < 1) & (a <= 0)) | ((e > 1) & (a >= 0)),
        "a = {a} is impossible with e = {e}: a is positive on an ellipse (e < 1) and negative "
        "on a hyperbola (e > 1). Correct one, or give q in place of a.",
    )
    rows.refuse(
        1 + e * np.cos(np.radians(rows["true_anomaly"])) <= 0,
        "an orbit with e = {e} never reaches true_anomaly = {true_anomaly}. Correct one.",
    )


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
    for one, other in (("M", "tp"), ("M", "true_anomaly"), ("tp", "true_anomaly")):
        gap = mean_anomalies[one] - mean_anomalies[other]
        gap = np.where(e < 1, (gap + np.pi) % (2 * np.pi) - np.pi, gap)
        rows.refuse(
            # Twice, since the mean motion has 3/2 of the relative error of a.
            abs(gap) > 2 * tolerance * (1 + abs(mean_anomalies[other])),
            f"{one} = {{{one}}} and {other} = {{{other}}} put the body in different places. "
            "Correct one or leave it blank.",
        )
