import numpy as np
import pytest

HEADER = "name,epoch,a,e,i,node,omega,M"
ROW = "Cérès,2451544.5,2.77,0.08,10.5,80.3,73.6,77.4"
TABLE = f"{HEADER}\n{ROW}\n"
SPANISH = TABLE.replace(",", ";").replace(".", ",")


@pytest.fixture
def expected(by_rebound):
    return by_rebound(10.5, 80.3, 73.6, 77.4, a=2.77, e=0.08)


@pytest.mark.parametrize(
    "content",
    [
        TABLE,
        SPANISH,
        SPANISH.replace("2451544,5", "2.451.544,5").encode("cp1252"),
        SPANISH.replace(";", "\t").encode("utf-16"),
        '"' + SPANISH.replace(";", '","').replace("\n", '"\n"')[:-1],
        "sep=;\n" + SPANISH,
        TABLE.replace(",", "\t").encode("utf-16-be"),
        TABLE.encode("utf-16-le"),
        TABLE.encode("utf-8-sig"),
        TABLE.replace(",", "   "),
        TABLE.replace(",", " , "),
        TABLE.replace(",", "\xa0,"),
        TABLE.replace("\n", "\r"),
        TABLE.replace("\n", ",,\r\n"),
        TABLE.rstrip(),
        f"```csv\n{TABLE}```\n",
        f"My a, e, i, node and omega, from JPL/HORIZONS\n\n,,,\n{HEADER}\n\n , ,\n{ROW}\n# end\n",
        f"|{HEADER}|\n|--|--|\n|{ROW}|\n".replace(",", "|"),
        f'{HEADER},notes,mass\n{ROW},"big, round",\n',
        f"{HEADER},mass\n{ROW}\n",
        f"{HEADER}\n{HEADER}\n{ROW}\n",
        TABLE.replace("10.5", "10.5°").replace("2.77", "2.77 au").replace("77.4", "−282.6"),
    ],
    ids=range(22),
)
def test_the_same_however_it_was_saved(read, expected, same_state, content):
    (body,) = read(content)
    assert (body.name, body.epoch, body.mass) == ("Cérès", 2451544.5, 0)
    same_state(body, expected, 1e-14)


@pytest.mark.filterwarnings("ignore:.*(rounded|astroquery)")
@pytest.mark.parametrize(
    "header",
    [
        HEADER.upper(),
        HEADER.lower(),
        HEADER.title(),
        "nombre,época,a,e,i,Ω,ω,M",
        "nombre,epoca,a,e,i,\N{OHM SIGN},w,M₀",
        "NOMBRE,ÉPOCA,A,E,I,NODO,Ω,M",
        "name,epoch,a,e,incl,Omega,omega,M",
        "full_name,epoch,a,e,i,om,w,ma",
        "targetname,JDTDB,A,EC,IN,OM,W,MA",
        "Name,Epoch (JD TDB),a [AU],e,i (°),node_deg,peri (deg),mean anomaly (M)",
        "Cuerpo,Fecha,Semieje mayor (ua),Excentricidad,Inclinación,Longitud del nodo ascendente,"
        "Argumento del perihelio,Anomalía media",
    ],
)
def test_usual_headings(read, expected, same_state, header):
    same_state(read(f"{header}\n{ROW}")[0], expected, 1e-14)


def test_letters_are_told_apart_by_case(read, by_rebound, same_state):
    text = "m,ω,Ω,Q,E,T,M,i,e,a,epoch,name\n0.001,73.6,80.3,2.99,82,4.6,77.4,10.5,0.08,2.77,J2000,x"
    (body,) = read(text)
    assert body.mass == 0.001
    same_state(body, by_rebound(10.5, 80.3, 73.6, 77.4, mass=0.001, a=2.77, e=0.08), 1e-14)


def test_units_in_headings(read, expected, same_state):
    header = HEADER.replace(",a,", ",a (km),").replace("epoch", "epoch_mjd") + " (rad)"
    row = f"x,51544,{2.77 * 149597870.7},0.08,10.5,80.3,73.6,{np.radians(77.4)}"
    (body,) = read(f"{header}\n{row}")
    assert body.epoch == 2451544.5
    assert (read(f"{header}\n{row.replace(',0.08', ' km,0.08')}")[0].r == body.r).all()
    same_state(body, expected, 1e-14)


def test_each_row_may_give_its_own_pair(read, ceres, same_state):
    rows = ["{a},,{M},", ",{q},,{tp}", "{a},,,{tp}", ",{q},{M},", "{a},{q},{M},{tp}"]
    text = "name,epoch,e,i,node,omega,a,q,M,tp\n"
    text += "\n".join("x,2000-01-01,{e},{i},{node},{omega}," + row for row in rows)
    bodies = read(text.format(**vars(ceres)))
    assert len(bodies) == 5
    for body in bodies:
        same_state(body, ceres)


def test_hyperbolic_mean_anomaly_is_not_reduced_to_one_turn(read, by_rebound, same_state):
    (body,) = read(f"{HEADER}\nx,J2000,-0.85,3.356,44,308,209,-573")
    same_state(body, by_rebound(44, 308, 209, -573, a=-0.85, e=3.356))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("2451544.5", "03/04/2025", "ambiguous"),
        ("2451544.5", "", "epoch is blank"),
        ("2451544.5", "60200", "_mjd"),
        ("Cérès", " ", "name is blank"),
        ("0.08", "-0.08", "e = -0.08"),
        ("0.08", "1", "parabola"),
        ("0.08", "1.2", "a = 2.77, e = 1.2: that is impossible"),
        ("2.77", "-2.77", "impossible"),
        ("2.77", "0", "impossible"),
        ("2.77", "4.1e8", "not km"),
        ("2.77", "1e-300", "scale"),
        ("2.77", '"2,770"', "ambiguous"),
        ("2.77", "2,77", "decimal comma"),
        ("2.77", "", "a is blank"),
        ("10.5", "190", "i = 190"),
        ("80.3", "80305", "decimal mark"),
        ("77.4", "nan", "not a number"),
        ("77.4", "1e999", "not a number"),
        ("77.4", "7_7", "not a number"),
        ("77.4", "", "M is blank"),
        (",73.6", "", "this row has 7"),
        ("Cérès", '"Cérès', "this row has 1"),
    ],
)
def test_a_bad_row_is_refused_with_its_line(refusal, old, new, cause):
    message = refusal(f"A title\n{TABLE}\n{ROW.replace(old, new)}\n{ROW}\n")
    assert message.startswith("line 5:")
    assert cause in message


@pytest.mark.parametrize(
    ("heading", "cell", "cause"),
    [
        ("mass", "9.4e20", "not kg"),
        ("mass", "-1e-9", "negative"),
        ("q", "2.0", "disagree"),
        ("tp", "2451544.5", "different places"),
        ("true_anomaly", "77.4", "different places"),
        ("equinox", "B1950", "B1950"),
        ("frame", "equatorial", "ecliptic"),
        ("centre", "Earth", "about the Sun"),
    ],
)
def test_a_further_column_may_contradict_the_rest(refusal, heading, cell, cause):
    message = refusal(f"{HEADER},{heading}\n{ROW},{cell}")
    assert message.startswith("line 2:")
    assert cause in message


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("epoch", "year", "no column epoch"),
        ("omega", "perihelion", "no column omega / varpi"),
        (",M", ",M,mass (M⊕)", "unit"),
        (",e,", ",e (%),", "unit"),
        (",i,", ",i (′),", "unit"),
        ("epoch", "epoch_utc", "unit"),
        ("node,omega", "OMEGA,OMEGA", "cannot be told apart"),
        (",M", ",M,ma", "both mean M"),
        (",M", ",M,Epoch", "both mean epoch"),
        (",M", ",M,mass (kg)", "unit"),
        (",i,", ",i (arcsec),", "unit"),
        ("epoch", "epoch (UTC)", "unit"),
        ("a,e,i,node,omega,M", "q,e,i,node,omega,tp,m", "ambiguous"),
    ],
)
def test_a_bad_header_is_refused(refusal, old, new, cause):
    message = refusal(f"{HEADER.replace(old, new)}\n{ROW}")
    assert message.startswith("line 1:")
    assert cause in message


def test_no_row_is_dropped_or_shifted_in_silence(read, refusal):
    assert refusal(f"{ROW}\n{TABLE}").startswith("line 1: a row of numbers")
    assert len(read(f"{TABLE}#{ROW}")) == 2
    assert "this row has 8" in refusal(f"{HEADER},mass\n{ROW.replace(',73.6', '')},4.7e-10")
    assert "no rows" in refusal(HEADER)


@pytest.mark.parametrize(("cell", "cause"), [("58,080", "ambiguous"), ("2451544,5", "_mjd")])
def test_doubtful_modified_julian_days(refusal, cell, cause):
    assert cause in refusal(SPANISH.replace("epoch", "epoch_mjd").replace("2451544,5", cell))


@pytest.mark.parametrize(
    "units", [",JD,km,,deg,deg,deg,rad", "-,[TDB],(km),-,°,°,°,radianes", "#,,km,,,,,rad"]
)
def test_a_row_of_units(read, expected, same_state, units):
    row = f"x,2451544.5,{2.77 * 149597870.7},0.08,10.5,80.3,73.6,{np.radians(77.4)}"
    same_state(read(f"{HEADER}\n{units}\n\n{row}")[0], expected, 1e-14)


def test_a_row_of_units_is_held_to_the_same_rules_as_a_heading(read, refusal):
    assert (
        read(f"{HEADER}\n,MJD,au,,,,,\n{ROW.replace('2451544.5', '51544')}")[0].epoch == 2451544.5
    )
    assert "'arcsec'" in refusal(f"{HEADER}\n,,au,,arcsec,,,\n{ROW}")
    assert "unit" in refusal(f"{HEADER.replace(',a,', ',a (au),')}\n,,km,,,,,\n{ROW}")


def test_units_among_headings_separated_by_spaces(read, expected, same_state):
    text = TABLE.replace(",a,", ",a (au),").replace(",i,", ",i [deg],").replace(",", "  ")
    same_state(read(text)[0], expected, 1e-14)


@pytest.mark.parametrize(
    "heading", ["masa solar", "masa en masas solares", "solar mass", "m/M☉", "mass (Sun = 1)"]
)
def test_headings_of_solar_masses(read, heading):
    assert read(f"{HEADER},{heading}\n{ROW},0.0009548")[0].mass == 0.0009548


@pytest.mark.parametrize(
    ("names", "wanted", "found"),
    [
        (["Tierra", "Mars"], ["MARTE", "earth"], ["Mars", "Tierra"]),
        (["Earth (399)", "Plutón"], ["tierra", "Pluto"], ["Earth (399)", "Plutón"]),
        (["Earth", "Tierra"], ["tierra"], ["Tierra"]),
        (["433 Eros", "00001"], ["00433", 1], ["433 Eros", "00001"]),
    ],
)
def test_names_in_either_language_and_with_zeros(read, names, wanted, found):
    text = "\n".join([HEADER, *(ROW.replace("Cérès", name) for name in names)])
    assert [body.name for body in read(text, names=wanted)] == found


def test_names_prefer_a_whole_name_and_ignore_accents(read):
    text = TABLE + ROW.replace("Cérès", "Cérès (copy)") + "\nbad,row,,,,,,\n"
    assert [body.name for body in read(text, names=["CERES"])] == ["Cérès"]
