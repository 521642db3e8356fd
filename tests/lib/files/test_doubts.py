"""Nothing that could change an orbit is passed over, and nothing harmless raises an alarm."""

import pytest

HEADER = "name,epoch,a,e,i,node,omega,M"
ROW = "Ceres,2451544.5,2.77,0.08,10.5,80.3,73.6,77.4"
TABLE = f"{HEADER}\n{ROW}\n"


def places(note):
    return f"{note}\n{TABLE}", f"{TABLE}# {note}", f"{HEADER},remarks\n{ROW},{note}"


@pytest.mark.parametrize(
    ("note", "word"),
    [
        ("Elementos baricéntricos", "baricentricos"),
        ("referidos al ecuador", "ecuador"),
        ("ICRF", "icrf"),
        ("ecliptic of date", "ecliptic of date"),
        ("equinox 1950", "equinox 1950"),
        ("plano invariable", "invariable"),
        ("respecto de la Tierra", "respecto de la tierra"),
        ("centre: Jupiter", "centre: jupiter"),
        ("dates in UTC", "utc"),
        ("angles in rad", "rad"),
        ("a in millions of km", "km"),
        ("in Earth masses", "earth masses"),
    ],
)
def test_a_note_is_heard_wherever_it_stands(doubts, note, word):
    for text, place in zip(places(note), ["line 1", "line 3", "the column 'remarks'"], strict=True):
        assert f"{place} says {word!r}" in doubts(text)


@pytest.mark.parametrize(
    "note",
    [
        "Heliocentric; ecliptic and equinox of J2000 (ICRF)",
        "Barycentric Dynamical Time",
        "Near-Earth asteroids and Jupiter Trojans",
        "equatorial radius in km",
        "[My asteroids]",
    ],
)
def test_harmless_notes(doubts, note):
    assert not any(map(doubts, places(note)))


def test_a_note_may_repeat_a_headings_unit(doubts):
    text = TABLE.replace(",a,", ",a (km),").replace("2.77", "4.1e8")
    assert not doubts(f"Distances in km\n{text}")
    assert "radians" in doubts(f"Distances in km\nAngles in radians\n{text}")


@pytest.mark.parametrize(
    "heading",
    ["masa terrestre", "mass_earth", "GM", "μ", "1/m", "M_jup", "peso", "BodyMass", "mass in kg"],
)
def test_a_column_that_may_be_a_mass(doubts, heading):
    assert f"{heading!r} may be a mass" in doubts(f"{HEADER},{heading}\n{ROW},0.001")
    assert not doubts(f"{HEADER},{heading}\n{ROW},")


@pytest.mark.parametrize(
    ("heading", "right", "wrong"),
    [
        ("sistema de referencia", "eclíptica J2000", "J1900"),
        ("cuerpo central", "Sol", "Saturno"),
        ("refplane", "ecliptic", "earth"),
        ("time scale", "TDB", "civil"),
        ("units", "au / deg", "miles"),
        ("hora", "", "18:00"),
    ],
)
def test_a_column_that_may_state_a_convention(doubts, heading, right, wrong):
    assert not doubts(f"{HEADER},{heading}\n{ROW},{right}")
    assert f"{heading!r} says {wrong!r}" in doubts(
        f"{HEADER},{heading}\n{ROW},{right}\n{ROW},{wrong}"
    )


def test_a_plain_plane_or_centre_is_refused(refusal, doubts):
    header = f"{HEADER},plano,centro"
    assert not doubts(f"{header}\n{ROW},Eclíptica media de J2000,el Sol")
    assert "'ecuador'" in refusal(f"{header}\n{ROW},ecuador,Sol")
    assert "'ecliptic of date'" in refusal(f"{header}\n{ROW},ecliptic of date,Sol")
    assert "'Júpiter'" in refusal(f"{header}\n{ROW},eclíptica,Júpiter")


def test_harmless_columns(doubts):
    more = "H,G,M1,colour,diameter (km),equatorial radius,rot_per,P,n,moons,last_obs (UTC),y,ε,f,id"
    more += ",a in km,date_utc"
    cells = "3.3,0.12,5,grey,939,482,9.07,4.6,0.214,0,2020-01-01,1801,4,0.075,a1,4e8,2020"
    assert not doubts(f"{HEADER},{more}\n{ROW},{cells}")


def test_numbers_that_suggest_other_units(doubts):
    assert "radians" in doubts(f"{HEADER}\nx,J2000,2.77,0.08,0.18,1.40,1.28,1.35")
    assert "radians" in doubts("name,epoch,a,e,i,Ω,ϖ,λ\nx,J2000,2.77,0.08,0.18,1.40,2.68,4.03")
    assert not doubts(f"{HEADER}\n,,,,°,°,°,°\nx,J2000,2.77,0.08,0.18,1.40,1.28,1.35")
    assert not doubts(f"{HEADER}\nx,J2000,2.77,0.08,1.5,0,0,0")
    assert "ten Jupiters" in doubts(f"{HEADER},mass\n{ROW},0.107")


def test_epochs_in_doubt(doubts):
    assert "rounded the epochs" in doubts(TABLE.replace("2451544.5", "2.45E+06"))
    assert "'epoch' and 'JD' differ" in doubts(f"{HEADER},JD\n{ROW},2460000.5")
    assert not doubts(f"{HEADER},date\n{ROW},2000-01-01")


def test_a_rounded_export(doubts):
    header = "full_name,epoch,e,a,i,om,w,ma\n"
    rounded = "99942 Apophis (2004 MN4),2460000.5,0.1914,0.9227,3.34,203.96,126.61,280.46\n"
    assert "full precision" in doubts(header + rounded)
    assert "full precision" in doubts(header + rounded, names="Apophis")
    assert not doubts(header + rounded + rounded.replace("203.96", "203.9589206"))


def test_moons(doubts, refusal):
    def in_km(a, name="name"):
        return TABLE.replace("name", name).replace(",a,", ",a (km),").replace("2.77", a)

    assert "orbits a planet" in refusal(in_km("384400"))
    assert "not a planet" in doubts(in_km("1882700"))
    assert "orbits a planet" in refusal(in_km("1882700", "satélite"))
    assert "orbits a planet" in refusal(TABLE.replace("name", "satellite").replace("2.77", "7000"))
    assert not doubts(f"{HEADER},satellite\n{ROW},none")
    assert not doubts("name,epoch,q,e,i,node,omega,tp\nx,J2000,0.002,0.9999,144,0,80,J2000")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("X\n1 25544U 98067A   24130.36689744  .00016024  00000+0  27777-3 0  9990\n", "the Earth"),
        ("OBJECT_NAME,EPOCH,ECCENTRICITY,INCLINATION,NORAD_CAT_ID\nx,2024,0,51,1", "the Earth"),
        ('[{"OBJECT_NAME": "x", "NORAD_CAT_ID": 1}]', "the Earth"),
        ("Planet,Satellite,a (km),e,i,Frame\nJupiter,Io,421800,0.004,0,Laplace", "moons"),
        ("a e I L long.peri. long.node.\nau, au/Cy rad, rad/Cy deg, deg/Cy", "mean elements"),
        (f"{ROW}\n{ROW}", "no header"),
    ],
    ids=range(6),
)
def test_a_refusal_names_the_true_cause(refusal, text, cause):
    assert cause in refusal(text)


@pytest.mark.parametrize(
    ("heading", "cell"), [("UT", "18:00"), ("orbits", "Jupiter"), ("estrella", "Kepler-62")]
)
def test_a_column_of_hours_or_of_centres_is_heard(doubts, heading, cell):
    assert repr(heading) in doubts(f"{HEADER},{heading}\n{ROW},{cell}\n")


@pytest.mark.parametrize("mark", ".,")
def test_a_mark_that_parts_thousands_in_one_cell_is_no_decimal_in_another(refusal, mark):
    header = "name;epoch;x (km);y (km);z (km);vx (m/s);vy (m/s);vz (m/s)"
    row = "-124.984.931;367.282.588;34.629.846;-17.315;-7.223;2.962".replace(".", mark)
    assert "is ambiguous" in refusal(f"{header}\nCeres;2022-06-10;{row}\n")
