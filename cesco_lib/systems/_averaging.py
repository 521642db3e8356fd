"""The planetary equations averaged over two frozen ellipses, as chapter 6 does step by step.

Averaged over its period, the perturber is a ring whose density follows the time that it spends
in each part (Gauss). The indirect part of its pull is left out, for it averages to zero.
"""

from dataclasses import fields, replace

import numpy as np
from numpy.typing import ArrayLike

from cesco_lib._arrays import Array, dot, finite, number, positive, refused, require
from cesco_lib._messages import error, tr, warn
from cesco_lib.constants import GM_SUN
from cesco_lib.elements import Elements, _true_anomaly
from cesco_lib.equations import Rates, planetary_rates
from cesco_lib.forces import _Frame, orbital_frame

_Index = tuple[int, ...]

_POINTS = [2**k for k in range(4, 13)]  # on each ellipse; the last takes about a second
_AGREEMENT = 1e-6  # of two successive means; the error of the second is about its square
_PAIRS = 2**15  # of points, held in memory at once
_FIRST_ANOMALIES = (1.0, 2.0)  # no fractions of a turn, so no symmetry can feign agreement
_HEAVIEST_PLANET = 0.002  # solar masses: twice Jupiter
_HEAVIEST_MOON = 0.02  # central masses; ours has 0.012, and more is likelier a slip in a `mu`
_ROUNDING = 1e-12  # relative; a `mu` this near GM_SUN × (1 + mass) was made from it
_NAMED_ENTRIES = 8  # in a message: enough for the planets
_WEAK = 0.1  # of the mean motion; the Sun moves the Moon's elements at under 0.01 of it


def averaged_rates(
    orbit: Elements,
    perturber: Elements,
    mass: ArrayLike,
    *,
    component: str | None = None,
    central_gm: float | None = None,
) -> Rates:
    """The mean of (I)–(VI) for `orbit`, over every place on it and on the ellipse `perturber`.

    These are the secular rates, to first order in `mass`, the perturber's in central masses.
    They hold for a weak pull, away from resonance. The three arguments broadcast. Far from its
    perturber, a perihelion advances at (3/4) √(1 − e²) G m/(n aⱼ³):

    >>> inner = Elements(q=0.4, e=0.6, i=0.001, node=0, omega=0, true_anomaly=0, mu=1)
    >>> outer = Elements(q=100, e=0, i=0, node=0, omega=0, true_anomaly=0, mu=1)
    >>> print(f"{averaged_rates(inner, outer, 1e-3).varpi:.2e}")
    6.00e-10

    `component` keeps only the "radial", "transverse" or "normal" part of the pull. `central_gm`,
    G times the central mass, is by default read from the orbits' `mu`.

    Orbits whose distances from the centre overlap get a warning, as do a strong pull and two `mu`
    that disagree. Orbits that meet, or all but meet, have no average, and raise ValueError.
    """
    _require_ellipse("orbit", orbit)
    _require_ellipse("perturber", perturber)
    planetary_rates(orbit, [0, 0, 0])  # refuses e = 0 and i = 0, naming the entry
    mass = finite("mass", mass)
    require(mass >= 0, "mass", mass, tr("a mass cannot be negative"))
    if component not in (None, *_Frame._fields):
        rule = tr("choose one of {names}, or none", names=_Frame._fields)
        raise refused("component", repr(component), rule)
    orbit, perturber = _paired(orbit, perturber, mass.shape)
    if central_gm is None:
        gm = mass * _central_gm(orbit.mu, perturber.mu, mass)
    else:
        gm = mass * number("central_gm", positive("central_gm", central_gm))

    per_gm = np.empty((len(Rates._fields), *np.shape(orbit.e)))
    for index in np.ndindex(np.shape(orbit.e)):
        per_gm[:, *index] = _settled_mean(orbit[index], perturber[index], component, index)
    rates = Rates(*(gm * rate for rate in per_gm))
    _warn_of_overlap(orbit, perturber)
    _warn_of_strength(orbit, rates)
    return rates


def _settled_mean(orbit: Elements, perturber: Elements, component: str | None, at: _Index) -> Array:
    """The six mean rates for G m = 1, with the points doubled until more would change nothing."""
    last = np.inf
    for count in _POINTS:
        places, weights = _spread(orbit, count, _FIRST_ANOMALIES[0])
        r, v = places.to_state()
        pull, tide, gap = _ring(r, *_spread(perturber, count, _FIRST_ANOMALIES[1]))
        if component:
            direction = getattr(orbital_frame(r, v), component)
            pull = dot(pull, direction)[:, None] * direction
            tide = tide / places.distance  # the direction itself turns sharply at perihelion
        # The tide is as sharply peaked as the rates are, and unlike them it is never zero.
        if abs(tide.mean() - last) <= _AGREEMENT * tide.mean():
            return np.array(planetary_rates(places, pull)) @ weights
        last = tide.mean()
    raise error(
        tr("The two orbits cross, or all but cross{at}:", at=_at([at])),
        tr("they pass within {gap:.2g} of each other, too near to be averaged.", gap=gap),
        tr("Follow the two bodies with `integrate`."),
    )


def _spread(orbit: Elements, count: int, first: float) -> tuple[Elements, Array]:
    """Places evenly spread in eccentric anomaly, and the share of the period spent at each."""
    E = first + 2 * np.pi * np.arange(count) / count
    places = replace(orbit, true_anomaly=_true_anomaly(E, orbit.e))
    return places, places.distance / (orbit.a * count)


def _ring(r: Array, places: Elements, weights: Array) -> tuple[Array, Array, float]:
    """At each `r`, the ring's pull and its mean of 1/distance³; and the least distance of all."""
    sources, _ = places.to_state()
    pulls, tides, least = [], [], np.inf
    for block in np.array_split(r, 1 + len(r) * len(sources) // _PAIRS):
        gaps = sources - block[:, None]
        distance = np.sqrt(dot(gaps, gaps))
        tide = weights / distance**3
        pulls.append(np.einsum("ij,ijk->ik", tide, gaps))
        tides.append(tide.sum(axis=1))
        least = min(least, distance.min())
    return np.concatenate(pulls), np.concatenate(tides), least


def _central_gm(mu: Array, perturber_mu: Array, mass: Array) -> Array:
    """An orbit's `mu` includes its own body's mass, which must not be lent to the perturber."""
    by_perturber = perturber_mu / (1 + mass)
    is_planet = (mu >= GM_SUN) & (mu <= GM_SUN * (1 + _HEAVIEST_PLANET))
    is_solar = is_planet | np.isclose(by_perturber, GM_SUN, rtol=_ROUNDING, atol=0)
    is_shared = np.isclose(perturber_mu, mu, rtol=_HEAVIEST_PLANET, atol=0)
    tells_nothing = (perturber_mu == mu) | (perturber_mu == GM_SUN)
    gm = np.select([is_solar, tells_nothing], [GM_SUN, mu], np.minimum(by_perturber, mu))
    if doubtful := _entries(~is_shared & (abs(mu / by_perturber - 1) > _HEAVIEST_MOON)):
        k = doubtful[0]
        warn(
            tr("G times the central mass is {mu:.4g} by orbit.mu,", mu=mu[k]),
            tr("but {mu:.4g} by perturber.mu/(1 + mass){at};", mu=by_perturber[k], at=_at([k])),
            tr("{gm:.4g} was taken. Check the units of each mu and of mass.", gm=gm[k]),
            tr("If the disturbed body is heavy, give central_gm."),
        )
    return gm


def _require_ellipse(name: str, orbit: Elements) -> None:
    if not isinstance(orbit, Elements):
        cause = tr("{name} is a {kind}:", name=name, kind=type(orbit).__name__)
        raise error(cause, tr("give Elements, such as system.elements[2]."))
    rule = tr("an open orbit has no period to average over; use `integrate`")
    require(orbit.e < 1, f"{name}.e", orbit.e, rule)


def _paired(orbit: Elements, perturber: Elements, masses: tuple[int, ...]) -> list[Elements]:
    """The two in one shape, which is also fit for masses of the shape given."""
    shapes = np.shape(orbit.e), np.shape(perturber.e), masses
    try:
        shape = np.broadcast_shapes(*shapes)
    except ValueError:
        cause = tr("orbit, perturber and mass have the shapes {shapes}:", shapes=shapes)
        raise error(cause, tr("give one of each, or as many.")) from None
    return [
        Elements(*(np.broadcast_to(getattr(el, field.name), shape) for field in fields(el)))
        for el in (orbit, perturber)
    ]


def _warn_of_overlap(orbit: Elements, perturber: Elements) -> None:
    Q, perturber_Q = (el.a * (1 + el.e) for el in (orbit, perturber))
    if crossing := _entries((orbit.q <= perturber_Q) & (perturber.q <= Q)):
        k = crossing[0]
        warn(
            tr("The two orbits cross in distance{at}:", at=_at(crossing)),
            tr("one goes from {q:.4g} to {Q:.4g},", q=orbit.q[k], Q=Q[k]),
            tr("the other from {q:.4g} to {Q:.4g}.", q=perturber.q[k], Q=perturber_Q[k]),
            tr("The mean knows no close encounters or resonance: check it with `integrate`."),
        )


def _warn_of_strength(orbit: Elements, rates: Rates) -> None:
    # The node and the perihelion are left out, for a weak pull turns them fast if i or e is small.
    pace = np.abs([rates.e, rates.i, rates.epsilon]).max(axis=0) / orbit.mean_motion
    if strong := _entries(pace > _WEAK):
        at = _at(strong)
        warn(
            tr("The elements change at {x:.2g} times the mean motion{at},", x=pace.max(), at=at),
            tr("too fast to average. Give mass in central masses; if it is so, use `integrate`."),
        )


def _entries(where: ArrayLike) -> list[_Index]:
    return [tuple(index) for index in np.argwhere(where).tolist()]


def _at(entries: list[_Index]) -> str:
    """Where in the broadcast arguments something was found; nothing if they are single."""
    shown = ", ".join(str(list(index)) for index in entries[:_NAMED_ENTRIES])
    more = "..." if len(entries) > _NAMED_ENTRIES else ""
    return tr(" (at {entries})", entries=shown + more) if any(entries) else ""
