"""The book's own elements, with Jupiter's from JPL's table of approximate positions."""

import pytest

ROW = "Jupiter,J2000,5.20336301,0.04839266,1.30530,100.55615,14.75385,34.40438"


def table(varpi="ϖ", L="L", more="", cells=""):
    return f"Planet,epoch,a,e,i,Ω,{varpi},{L}{more}\n{ROW}{cells}\n"


@pytest.fixture
def jupiter(by_rebound):
    return by_rebound(1.3053, 100.55615, 274.1977, 19.65053, a=5.20336301, e=0.04839266)


@pytest.mark.parametrize(
    "varpi",
    ["ϖ", "ω\u0304", "ω\u0305", "ω\u0303", "ῶ", "ω¯", "~omega", "omega~", "~ω (deg)", "w\u0304",
     "π", "varpi", r"$\bar{\omega}$", r"\tilde\omega", "w_bar", "long.peri.", "omega (ϖ)",
     "Longitud del perihelio (ω\u0304)", "longitude of perihelion"],
)  # fmt: skip
def test_the_longitude_of_perihelion(read, doubts, jupiter, same_state, varpi):
    same_state(read(table(varpi))[0], jupiter, 1e-13)
    with_mean_anomaly = table(varpi, "M").replace("34.40438", "19.65053")
    same_state(read(with_mean_anomaly)[0], jupiter, 1e-13)
    assert not doubts(table(varpi))


@pytest.mark.parametrize(
    "L", ["L", "λ", "λ₀", "lambda", "ε", "ϵ", "mean longitude", "longitud media en la época (°)"]
)
def test_the_mean_longitude(read, jupiter, same_state, L):
    same_state(read(table(L=L))[0], jupiter, 1e-13)


def test_beside_longitudes_m_is_the_mass_and_t_the_period(read):
    assert read(table(more=",m,T", cells=",0.00095,11.86"))[0].mass == 0.00095


def test_theta_is_the_true_anomaly(read, ceres, same_state):
    row = "x,{epoch},{a},{e},{i},{node},{omega},{true_anomaly}".format(**vars(ceres))
    same_state(read(f"name,epoch,a,e,i,Ω,ω,ϑ\n{row}")[0], ceres)


def test_a_small_negative_inclination(read, by_rebound, same_state):
    (body,) = read("name,epoch,a,e,i,node,varpi,L\nx,J2000,1,0.0167,-0.5,10,102.9,100.5")
    same_state(body, by_rebound(-0.5, 10, 92.9, -2.4, a=1, e=0.0167), 1e-13)


def test_longitudes_give_way_to_the_other_angles(read, doubts, jupiter, same_state):
    both = table(more=",ω,M", cells=",274.1977,19.65053")
    assert not doubts(both)
    assert not doubts(both.replace("34.40438", "bright"))
    for old, word in ("14.75385", "varpi = 50"), ("34.40438", "L = 50"):
        assert word in doubts(both.replace(old, "50"))
        with pytest.warns(UserWarning, match="disagree"):
            same_state(read(both.replace(old, "50"))[0], jupiter, 1e-13)


def test_meanings_in_doubt(doubts):
    assert "call it varpi" in doubts(table("w"))
    later = ROW.replace("J2000", "2001-01-01")
    assert "λ = nt + ε" in doubts(table(L="ε") + later)
    assert not doubts(table(L="λ") + later)


def test_a_rate_is_not_its_element(refusal):
    assert "no column omega" in refusal(table("ω\u0307"))
