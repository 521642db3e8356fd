"""Dates as people, JPL and the MPC write them, turned into Julian days.

TT is taken for TDB: they never differ by 2 ms, in which an asteroid moves some 40 m.
"""

import re
from datetime import datetime, timedelta
from functools import lru_cache

from ._messages import Message, error, joined, tr
from ._spelling import parse_number
from .constants import DAY_SECONDS, J2000, YEAR

MJD_ZERO = 2_400_000.5
# 3000 BC to AD 9999. A year, an MJD or a spreadsheet's day count falls outside.
EARLIEST, LATEST = 625_000.0, 5_373_484.5
_LATEST_FROM_MJD = 2 * MJD_ZERO - EARLIEST  # AD 6718; a modern Julian day read as an MJD is later

_MONTH_NAMES = (
    "january enero", "february febrero", "march marzo", "april abril", "may mayo", "june junio",
    "july julio", "august agosto", "september septiembre setiembre", "october octubre",
    "november noviembre", "december diciembre",
)  # fmt: skip
MONTHS = {
    spelling: number
    for number, names in enumerate(_MONTH_NAMES, start=1)
    for name in names.split()
    for spelling in (name, name[:3], name[:4])
}

_PACKED = re.compile(r"[I-L]\d\d[1-9A-C][1-9A-V]")
_JULIAN_EPOCH = re.compile(r"[Jj](19|2[01])\d\d([.,]\d+)?")
_CLOCK = re.compile(r"[t\s]\s*(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*(?:([ap])\.?\s?m\.?)?$")
_UNIVERSAL_TIME = re.compile(r"(\dz|utc?|gmt|:\d\d(\.\d+)?\s*[+-]\d\d(:?\d\d)?)\)?$")
_GAP, _MONTH, _DAY = r"[-/.,\s]+", r"(?P<m>\d\d?|[a-z]+)", r"(?P<d>\d\d?(?:[.,]\d+)?)"
_LAYOUTS = [
    re.compile(layout)
    for layout in (
        rf"(?P<y>-?\d{{4}}|-\d{{3}}){_GAP}{_MONTH}{_GAP}{_DAY}",
        r"(?P<y>[12]\d{3})(?P<m>\d\d)(?P<d>\d\d(?:[.,]\d+)?)",
        rf"{_DAY}{_GAP}(?:de )?(?P<m>[a-z]+){_GAP}(?:del? )?(?P<y>\d{{4}})",
        rf"(?P<m>[a-z]+){_GAP}{_DAY}{_GAP}(?P<y>\d{{4}})",
    )
]
_YEAR_LAST = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})")


def day_number(year: int, month: int, day: float) -> float:
    """Julian calendar until 1582 October 4 and Gregorian from October 15, as at JPL."""
    date = (year, month, int(day))
    gregorian = date >= (1582, 10, 15)
    leap = year % 4 == 0 and not (gregorian and year % 100 == 0 and year % 400 != 0)
    lengths = (31, 28 + leap, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
    if not (1 <= month <= 12 and 1 <= day < lengths[month - 1] + 1):
        raise error(tr("is not a day of the calendar. Check the month and the day"))
    if not gregorian and date > (1582, 10, 4):
        raise _no_date(tr("is one of the days that the Gregorian reform left out"))
    # Years count from March of -4800, so that the leap day comes last, and five months make 153
    # days. The 32083 puts day 0 on 4713 BC January 1; the 38 makes October 15 follow October 4.
    years = year + 4800 - (month < 3)
    days = 365 * years + years // 4 + (153 * ((month - 3) % 12) + 2) // 5 - 32083
    if gregorian:
        days += years // 400 - years // 100 + 38
    return days - 0.5 + day


def civil_date(julian_day: float) -> str:
    """The inverse of `day_number`, as text, to the millisecond."""
    days, milliseconds = divmod(round((julian_day + 0.5) * DAY_SECONDS * 1000), 86_400_000)
    days += 32082  # from March of -4800
    if days > day_number(1582, 10, 4) + 32082.5:
        centuries = (4 * (days - 38) + 3) // 146_097
        days += centuries - centuries // 4 - 38  # the leap days that the Julian calendar has more
    years, quarters = divmod(4 * days + 3, 1461)
    months, fifths = divmod(5 * (quarters // 4) + 2, 153)
    year, month = years - 4800 + months // 10, (months + 2) % 12 + 1
    date = f"{'-' * (year < 0)}{abs(year):04}-{month:02}-{fifths // 5 + 1:02}"
    clock = (datetime.min + timedelta(milliseconds=milliseconds)).time().isoformat("milliseconds")
    return f"{date} {clock.removesuffix('.000')}"


@lru_cache(maxsize=1024)  # a catalogue repeats a few epochs
def parse_date(text: str) -> float:
    """A Julian day, a date, or an epoch such as J2000. The ValueError completes a sentence."""
    if _PACKED.fullmatch(text := text.strip()) and not _JULIAN_EPOCH.fullmatch(text):
        return parse_packed(text)
    text = re.sub(r"^a\.d\. |\s*\(?(tdb|tt)\)?$", "", " ".join(text.lower().split()))
    if _JULIAN_EPOCH.fullmatch(text):
        return J2000 + YEAR * (parse_number(text[1:]) - 2000)
    if text.startswith("mjd"):
        return parse_mjd(text[3:])
    if _UNIVERSAL_TIME.search(text):
        cause = tr("is in civil time, and orbits are dated in TDB (UTC + 69 s since 2017).")
        raise error(cause, tr("Convert it, or remove the time zone if a minute does not matter"))
    if (date := _written_date(text)) is not None:
        return date
    try:
        number = parse_number(re.sub(r"^jd\s*|\s*jd$", "", text))
    except ValueError:
        raise _no_date(tr("is not a date")) from None
    if not EARLIEST < number < LATEST:
        modified = tr("Write MJD before a modified one, or end its column's name in _mjd")
        raise _no_date(joined(tr("is not a Julian day of historical times."), modified))
    return number


def parse_packed(text: str) -> float:
    """A date in the MPC's packed form, in which J2025 is 1920 February 5."""
    if not _PACKED.fullmatch(text):
        return parse_date(text)
    century, decade, year, month, day = (int(digit, 36) for digit in text)  # A is 10
    return day_number(100 * century + 10 * decade + year, month, day)


def parse_mjd(text: str) -> float:
    """A modified Julian day, as a Julian day."""
    number = parse_number(text)
    if abs(number) < 1000 and re.search(r"[.,]\d{3}\b", text):  # 60.738 may mean 60738
        raise error(tr("is ambiguous. Write it with no mark for the thousands"))
    if not EARLIEST < number + MJD_ZERO < _LATEST_FROM_MJD:
        raise error(tr("is not a modified Julian day. Remove MJD from it, or from its heading"))
    return number + MJD_ZERO


def _written_date(text: str) -> float | None:
    time = 0.0
    if clock := _CLOCK.search(text):
        text, time = text[: clock.start()].rstrip(", "), _day_fraction(clock)
    if match := _YEAR_LAST.fullmatch(text):
        *either_order, year = map(int, match.groups())
        month, day = sorted(either_order)
        if month < day <= 12:
            raise _no_date(tr("is ambiguous: the day or the month may come first"))
        return day_number(year, month, day) + time
    for layout in _LAYOUTS:
        if (match := layout.fullmatch(text)) and (match["m"].isdigit() or match["m"] in MONTHS):
            month = MONTHS.get(match["m"]) or int(match["m"])
            return day_number(int(match["y"]), month, parse_number(match["d"])) + time
    return None


def _day_fraction(clock: re.Match[str]) -> float:
    hours, minutes, seconds, am_pm = clock.groups()
    hour, minute, second = int(hours), int(minutes), parse_number(seconds or "0")
    if hour > (12 if am_pm else 23) or minute > 59 or second >= 60:
        raise error(tr("has no such time of day. Write it as 18:30:00"))
    if am_pm:
        hour = hour % 12 + (12 if am_pm == "p" else 0)
    return (3600 * hour + 60 * minute + second) / DAY_SECONDS


def _no_date(fault: Message) -> ValueError:
    remedy = tr("Write a Julian day such as 2460738.5, or year-month-day such as 2025-03-04")
    return error(tr("{fault}. {remedy}", fault=fault, remedy=remedy))
