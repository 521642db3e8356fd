"""Instants as users give them, numbers or dates, with the doubts that they deserve."""

import datetime as dt
import re
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, finite, refused, require
from ._dates import EARLIEST, LATEST, civil_date, parse_date
from ._messages import error, tr, warn
from .constants import DAY_SECONDS, GM_SUN, J2000, YEAR

Date = float | str | dt.date | np.datetime64
Dates = ArrayLike | Date | list[Any] | tuple[Any, ...]

_TT_MINUS_TAI = 32.184  # seconds
_SOLAR = 0.01  # a central_gm this near GM_SUN is in au and days, with or without the planets' mass


def julian_day(date: Dates) -> Any:
    """The Julian day (TDB) of a text, `date`, `datetime` or `datetime64`, or an array of them.

    A time with a zone is converted; one without is TDB. Before 1582 October 15 the calendar is
    the Julian one, as at JPL.

    >>> julian_day("2029-04-13 12:00")
    2462240.0
    """
    days = instants("date", date, GM_SUN)
    rule = tr("give a date or a Julian day, from 3000 BC to AD 9999; to an MJD add 2400000.5")
    require((days > EARLIEST) & (days < LATEST), "date", days, rule)
    return days if days.ndim else float(days)


def calendar_date(day: Dates) -> Any:
    """A Julian day as the text that `julian_day` reads, in TDB; or an array of them.

    >>> calendar_date(2462240.25)
    '2029-04-13 18:00:00'
    """
    texts = np.vectorize(civil_date, otypes=[object])(julian_day(day)).astype(str)
    return texts if texts.ndim else str(texts)


def is_dated(epoch: float, central_gm: float) -> bool:
    """Whether a system is in au and days, with a Julian day for its epoch."""
    return abs(central_gm / GM_SUN - 1) < _SOLAR and EARLIEST < epoch < LATEST


def instants(name: str, value: Any, central_gm: float, epoch: float = J2000) -> Array:
    """Times for a system: numbers as they are, and dates if the system `is_dated`."""
    given, dated = np.asarray(value), is_dated(epoch, central_gm)
    if given.dtype.kind in "OUM" and value is not None:
        value = np.reshape([_instant(name, one, dated) for one in given.flat], given.shape)
    elif given.dtype == np.float32 and dated and (given > EARLIEST).any():
        doubt = tr("{name} is in float32, which rounds a Julian day to some 6 hours.", name=name)
        warn(doubt, tr("Use float64 from the start, before adding the epoch."))
    return finite(name, value)


def warn_unless_julian(name: str, days: Array, epoch: float, central_gm: float) -> None:
    """Doubt times that, in a dated system, look like years, MJDs or days from the epoch."""
    is_small = days.size and (days[0] in (0, 1) or np.abs(days).max() < EARLIEST)
    if is_small and is_dated(epoch, central_gm):
        warn(
            tr("{name} = {day:g} is taken as a Julian day,", name=name, day=days[0]),
            tr("{years:.0f} years before the epoch.", years=(epoch - days[0]) / YEAR),
            tr("To days from the epoch, add system.epoch; to an MJD, add 2400000.5."),
            tr('For a year, write a date such as "2027-01-01".'),
        )


def _instant(name: str, one: Any, dated: bool) -> Any:
    if not isinstance(one, str | dt.date | np.datetime64):
        return one
    if isinstance(one, str) and not (dated and re.fullmatch(r"[12]\d{7}", one)):  # as 20290413
        with suppress(ValueError):
            return float(one)
    text = str(one.astype("datetime64[us]") if isinstance(one, np.datetime64) else one)
    if not dated:
        rule = tr("a date needs a system in au and days, whose epoch is a Julian day")
        raise error(refused(name, text, rule), tr("Give a number in the system's own time."))
    try:
        return _from_civil_time(text) or parse_date(text)
    except ValueError as fault:
        raise error(tr("{name} = {one!r} {fault}.", name=name, one=text, fault=fault)) from None


def _from_civil_time(text: str) -> float | None:
    """The Julian day of an ISO time that has a zone; None for any other text."""
    iso = re.sub(r"\s+(?=[-+Z])", "", re.sub(r"\(?(UTC|GMT)\)?$", "Z", text.strip().upper()))
    with suppress(ValueError, OverflowError):
        zoned = dt.datetime.fromisoformat(iso)
        if zoned.tzinfo and (utc := zoned.astimezone(dt.UTC)).year >= 1960:  # when UTC began
            import erfa  # only now, to keep `import cesco_lib` quick

            leaps, _ = erfa.ufunc.dat(utc.year, utc.month, utc.day, 0.0)  # no more are foreseen
            ahead = float(leaps + _TT_MINUS_TAI) / DAY_SECONDS
            return parse_date(str(utc.replace(tzinfo=None))) + ahead
    return None
