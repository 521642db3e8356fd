"""Dates as people write them, and numbers that may not be the Julian days they are taken for."""

import datetime as dt

import erfa
import numpy as np
import pytest

import cesco_lib as cl
from cesco_lib.systems import sun_barycentric

pytestmark = pytest.mark.filterwarnings("error")

NEPTUNE = cl.solar_system().select("Neptune")
SATELLITE = cl.System([7000, 0, 0], [0, 7.5, 0], 0, central_gm=398_600)
DAY = 2461465.5  # 2027 March 1
SPELLINGS = [
    "2027-03-01",
    "2027-03-01T00:00:00",
    "20270301",
    "1 de marzo de 2027",
    dt.date(2027, 3, 1),
    dt.datetime(2027, 3, 1),
    *(np.datetime64("2027-03", unit) for unit in ("M", "D", "s", "ns")),
]


@pytest.mark.parametrize("date", SPELLINGS)
def test_a_date_serves_wherever_a_julian_day_does(date):
    assert cl.julian_day(date) == DAY
    assert cl.julian_day([[date, DAY + 1]] if isinstance(date, str) else [[date] * 2])[0, 0] == DAY
    assert cl.integrate(NEPTUNE, date).times.tolist() == [DAY]
    assert cl.integrate(NEPTUNE, [cl.J2000, date]).times.tolist() == [cl.J2000, DAY]
    assert cl.System(NEPTUNE.r, NEPTUNE.v, 0, date).epoch == DAY
    dated, numbered = (cl.Body("x", day, [40, 0, 0], [0, 0.0027, 0]) for day in (date, DAY))
    assert (NEPTUNE.with_bodies([dated]).r == NEPTUNE.with_bodies([numbered]).r).all()


def test_the_planets_and_the_sun_at_a_date():
    assert cl.solar_system("2000-03-01").epoch == 2451604.5
    assert (sun_barycentric(["2000-03-01"])[0] == sun_barycentric([2451604.5])[0]).all()


def test_calendar_dates_agree_with_erfa_and_read_back():
    days = np.round(np.random.default_rng(0).uniform(2_299_161, 5_373_000, 2000) * 8) / 8
    year, month, day, fraction = erfa.jd2cal(days, 0)
    want = [
        f"{y}-{m:02}-{d:02} {24 * f:02.0f}:00:00"
        for y, m, d, f in zip(year, month, day, fraction, strict=True)
    ]
    assert cl.calendar_date(days).tolist() == want
    every = np.append(np.arange(625_001.5, 2_300_000, 997), np.arange(2_299_150.5, 2_299_170))
    assert (cl.julian_day(cl.calendar_date(every)) == every).all()


@pytest.mark.parametrize(
    ("day", "text"),
    [
        (2436116.31, "1957-10-04 19:26:24"),
        (1842713.0, "0333-01-27 12:00:00"),
        (1507900.13, "-0584-05-28 15:07:12"),
        (2299159.5, "1582-10-04 00:00:00"),
        (2299160.5, "1582-10-15 00:00:00"),
        (DAY - 1e-9, "2027-03-01 00:00:00"),
        (DAY + 0.25 / 86400, "2027-03-01 00:00:00.250"),
    ],
)
def test_calendar_date(day, text):
    assert cl.calendar_date(day) == text


@pytest.mark.parametrize(
    "date",
    [
        "2027-03-01T00:00Z",
        "2027-03-01 00:00 UTC",
        "2027-02-28 21:00-03:00",
        "2027-03-01 05:30 +0530",
        dt.datetime(2027, 2, 28, 21, tzinfo=dt.timezone(dt.timedelta(hours=-3))),
    ],
)
def test_a_time_zone_is_converted(date):
    assert (cl.julian_day(date) - DAY) * 86400 == pytest.approx(37 + 32.184, abs=1e-4)


@pytest.mark.parametrize(
    ("date", "words"),
    [
        ("2027-03-01 12:00 CET", "not a date"),
        ("1950-01-01T00:00Z", "civil time"),
        ("MJD 60.738", "ambiguous"),
        ("03/04/2027", "ambiguous"),
        ("2027-02-29", "not a day of the calendar"),
        (np.datetime64("NaT"), "not a date"),
        (2027, "2027.*give a date"),
        ("2027", "2027.*give a date"),
        (61465.0, "MJD"),
        (None, "not a real number"),
    ],
)
def test_what_is_not_a_date(date, words):
    with pytest.raises(ValueError, match=words):
        cl.julian_day(date)


@pytest.mark.parametrize("date", ["2027-03-01", dt.date(2027, 3, 1), np.datetime64("2027-03-01")])
def test_a_date_is_refused_for_a_duration_or_in_other_units(date):
    from_zero = cl.System(NEPTUNE.r, NEPTUNE.v, 0)
    for misuse in (
        lambda: NEPTUNE.elements.after(date),
        lambda: cl.Elements.from_perihelion(1, 0.5, 0, 0, 0, date),
        lambda: cl.integrate(NEPTUNE, DAY, max_step=date),
        lambda: cl.integrate(SATELLITE, date),
        lambda: cl.integrate(from_zero, [date]),
        lambda: cl.System(SATELLITE.r, SATELLITE.v, 0, date, central_gm=398_600),
        lambda: SATELLITE.with_bodies([cl.Body("x", date, [8000, 0, 0], [0, 7, 0])]),
    ):
        with pytest.raises(ValueError, match="2027"):
            misuse()


@pytest.mark.parametrize(
    ("times", "words"),
    [
        (2027, "2027 is taken as a Julian day"),
        ([61465.0, 61466.0], "MJD"),
        (np.linspace(0, 3650, 11), "add system.epoch"),
        (np.linspace(0, 10_000 * 365.25, 11), "add system.epoch"),
        (cl.J2000 + np.linspace(0, 1, 25, dtype=np.float32), "float32"),
    ],
)
def test_doubtful_times_with_the_real_planets(times, words):
    later = cl.integrate(NEPTUNE.on_plane([0, 0.1, 1]), DAY).system_at(0)
    with pytest.warns(UserWarning, match=words):
        cl.integrate(later, times)


def test_a_doubtful_epoch_of_a_body():
    with pytest.warns(UserWarning, match="epoch = 2027 is taken as a Julian day"):
        NEPTUNE.with_bodies([cl.Body("x", 2027, [40, 0, 0], [0, 0.0027, 0])])


def test_a_timedelta_loses_its_unit_with_a_word():
    with pytest.warns(UserWarning, match="timedelta64"):
        NEPTUNE.elements.after(np.timedelta64(5, "h"))


def test_times_that_are_right_raise_no_doubt():
    assert cl.integrate(NEPTUNE, cl.J2000 - np.linspace(0, 20_000 * 365.25, 50)).times[-1] < 0
    assert cl.integrate(SATELLITE, np.arange(5, dtype=np.float32)).times[-1] == 4
    assert cl.integrate(SATELLITE, ["60"]).times.tolist() == [60]


@pytest.mark.parametrize("year", ["2000", "2000.0", "2025", "2015.5", "1991.25"])
def test_a_julian_epoch_is_not_taken_for_a_packed_date(year):
    assert cl.julian_day(f"J{year}") == pytest.approx(sum(erfa.epj2jd(float(year))), abs=1e-8)


def test_a_datetime64_before_our_era_is_read_like_its_text():
    assert cl.julian_day(np.datetime64("-0043-03-15")) == cl.julian_day("-0043-03-15") == 1705425.5


def test_days_from_zero_are_doubted_in_any_system_that_has_a_date():
    with pytest.warns(UserWarning, match=r"add system\.epoch"):
        cl.integrate(cl.System(NEPTUNE.r, NEPTUNE.v, 0, "2025-01-01"), [0, 100])
