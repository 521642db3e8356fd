"""Instants as users give them, numbers or dates, with the doubts that they deserve."""

import datetime as dt
import re
from contextlib import suppress
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Array, finite, require
from ._dates import EARLIEST, LATEST, civil_date, day_number, parse_date
from ._messages import tr, warn
from .constants import DAY_SECONDS, GM_SUN, J2000

Date = float | str | dt.date | np.datetime64
Dates = ArrayLike | Date | list[Any] | tuple[Any, ...]

_NOON_2000 = np.datetime64("2000-01-01T12")
_GREGORIAN = 2_299_160.5  # 1582 October 15
_TT_MINUS_TAI = 32.184  # seconds
_FIRST_UTC = 1960
_SOLAR = 0.01  # a central_gm this near GM_SUN is in au and days, with or without the planets' mass


@overload
def julian_day(date: Date) -> float: ...  # type: ignore[overload-overlap]
@overload
def julian_day(date: Dates) -> Array: ...
def julian_day(date: Dates) -> float | Array:
    """The Julian day (TDB) of a text, `date`, `datetime` or `datetime64`, or of an array of them.

    A time with a zone is converted; one without is TDB. A text before 1582 October 15 is in the
    Julian calendar, as at JPL.

    >>> julian_day("2029-04-13 12:00")
    2462240.0
    """
    given = _array(date)
    _warn_of_rounding("date", given)
    days = np.array([_day_of("date", one) for one in given.flat]).reshape(given.shape)
    return days if days.ndim else float(days)


@overload
def calendar_date(day: Date) -> str: ...  # type: ignore[overload-overlap]
@overload
def calendar_date(day: Dates) -> NDArray[np.str_]: ...
def calendar_date(day: Dates) -> str | NDArray[np.str_]:
    """The date and time (TDB) of a Julian day, or of an array of them, as `julian_day` reads it.

    >>> calendar_date(2462240.25)
    '2029-04-13 18:00:00'
    """
    days = instants("day", day, GM_SUN)
    rule = tr("give a Julian day from 3000 BC to AD 9999; to an MJD add 2400000.5")
    require((days > EARLIEST) & (days < LATEST), "day", days, rule)
    texts = np.array([civil_date(one) for one in days.flat], dtype=str).reshape(days.shape)
    return texts if texts.ndim else str(texts)


def is_dated(epoch: float, central_gm: float) -> bool:
    """Whether a system is in au and days, with a Julian day for its epoch."""
    return abs(central_gm / GM_SUN - 1) < _SOLAR and EARLIEST < epoch < LATEST


def instants(name: str, value: Dates, central_gm: float, epoch: float = J2000) -> Array:
    """Times for a system: numbers as they are, and dates if the system `is_dated`."""
    given = _array(value)
    if given.dtype.kind in "OUM":
        given = given.astype(object) if given.dtype.kind == "U" else given
        dated = is_dated(epoch, central_gm)
        value = np.reshape([_instant(name, one, dated) for one in given.flat], given.shape)
    elif is_dated(epoch, central_gm):
        _warn_of_rounding(name, given)
    return finite(name, value)  # type: ignore[arg-type]


def warn_unless_julian(name: str, days: Array, epoch: float) -> None:
    """Doubt times that, for the real planets, look like years, MJDs or days from the epoch."""
    if days.size and epoch > EARLIEST and (days[0] in (0, 1) or np.abs(days).max() < EARLIEST):
        doubt = tr(
            "{name} = {day:g} is taken as a Julian day, {years:,.0f} years before the planets' "
            "epoch. For days from that epoch, add system.epoch; for a year, write a date such as "
            '"2027-01-01"; to an MJD add 2400000.5.',
            name=name, day=days[0], years=(epoch - days[0]) / 365.25,
        )  # fmt: skip
        warn(doubt)


def _array(value: Dates) -> NDArray[Any]:
    try:
        return np.asarray(value)
    except ValueError:  # ragged
        return np.asarray(value, dtype=object)


def _warn_of_rounding(name: str, days: NDArray[Any]) -> None:
    if days.dtype == np.float32 and (days > EARLIEST).any():
        doubt = tr(
            "{name} is in float32, which rounds a Julian day to some 6 hours. Use float64 from the "
            "start, before adding the epoch.",
            name=name,
        )
        warn(doubt)


def _instant(name: str, one: Any, dated: bool) -> Any:
    if not isinstance(one, str | dt.date | np.datetime64):
        return one
    if isinstance(one, str) and not (dated and len(one) == len("20290413")):
        with suppress(ValueError):
            return float(one)
    day = _day_of(name, one)
    if not dated:
        fault = tr(
            "{name} = {one} is a date, but this system is not in au and days with a Julian day "
            "for its epoch. Give a number in the system's own time; cl.julian_day converts a date.",
            name=name, one=one,
        )  # fmt: skip
        raise ValueError(fault)
    return day


def _day_of(name: str, one: Any) -> float:
    try:
        if isinstance(one, str):
            with suppress(ValueError):
                iso = re.sub(r"\s*\(?(UTC|GMT)\)?$", "Z", one.strip().upper())
                zoned = dt.datetime.fromisoformat(re.sub(r"\s+(?=[-+Z])", "", iso))
                one = zoned if zoned.tzinfo else one
        if isinstance(one, dt.datetime) and one.utcoffset() is not None:
            return _from_civil_time(one.astimezone(dt.UTC).replace(tzinfo=None))
        if not isinstance(one, dt.date | np.datetime64):
            return parse_date(str(one))
        day = float((np.datetime64(one, "us") - _NOON_2000) / np.timedelta64(1, "D")) + J2000
        if not EARLIEST < day < LATEST:
            raise ValueError(tr("is not a date from 3000 BC to AD 9999. Give a Julian day"))
    except ValueError as error:
        shown = repr(str(one))
        raise ValueError(tr("{name} = {one} {error}.", name=name, one=shown, error=error)) from None
    if day < _GREGORIAN:
        doubt = tr(
            "{one} is taken in the Gregorian calendar, as Python defines it. For the Julian "
            "calendar then in use, give the date as text.",
            one=one,
        )
        warn(doubt)
    return day


def _from_civil_time(utc: dt.datetime) -> float:
    import erfa  # only now, to keep `import cesco_lib` quick

    if utc.year < _FIRST_UTC:
        raise ValueError(tr("has a time zone, but UTC began in 1960. Give it in TDB, with no zone"))
    leaps, _ = erfa.ufunc.dat(utc.year, utc.month, utc.day, 0.0)  # none is foreseen
    clock = (utc - utc.replace(hour=0, minute=0, second=0, microsecond=0)).total_seconds()
    return (
        day_number(utc.year, utc.month, utc.day)
        + float(clock + leaps + _TT_MINUS_TAI) / DAY_SECONDS
    )
