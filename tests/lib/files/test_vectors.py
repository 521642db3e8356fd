"""Tables of positions and velocities."""

import numpy as np
import pytest

AU, DAY = 149597870.7, 86400
HEADER = "name,epoch,x,y,z,vx,vy,vz"


def row(body, length=1.0, time=1.0, name="Ceres"):
    return ",".join(map(str, [name, body.epoch, *body.r * length, *body.v * length / time]))


@pytest.mark.parametrize(
    ("header", "length", "time"),
    [
        (HEADER, 1, 1),
        (HEADER.upper(), 1, 1),
        ("cuerpo,t,x,y,z,ẋ,ẏ,ż", 1, 1),
        ("name,JD,rx,ry,rz,dx/dt,dy/dt,dz/dt", 1, 1),
        ("name,epoch,x (km),y (km),z (km),v_x (km/s),v_y [km s⁻¹],vz_km_s", AU, DAY),
        ("name,epoch,x_m,y_m,z_m,vx (m/s),vy (m/s),vz (m/s)", 1000 * AU, DAY),
        (f"{HEADER}\n,JD,ua,ua,ua,ua/año,ua/año,ua/año", 1, 1 / 365.25),
        (f"{HEADER}\n,,km,km,km,km/día,km/d,km/day", AU, 1),
    ],
)
def test_headings_and_units(read, doubts, ceres, same_state, header, length, time):
    text = f"{header}\n{row(ceres, length, time)}"
    (body,) = read(text)
    assert (body.name, body.epoch, body.ecliptic) == ("Ceres", ceres.epoch, True)
    same_state(body, ceres, 1e-15)
    assert not doubts(text)


def test_ecsv_states_its_units(read, doubts, ceres, same_state):
    units = dict(zip(HEADER.split(","), ["'---'", "d", *["km"] * 3, *["km / s"] * 3], strict=True))
    lines = [f"# - {{name: {key}, unit: {unit}, datatype: x}}" for key, unit in units.items()]
    table = f"{HEADER}\n{row(ceres, AU, DAY)}".replace(",", " ").replace("Ceres", '"1 Ceres"')
    text = "\n".join(["# %ECSV 1.0", "# ---", "# datatype:", *lines, table])
    same_state(read(text)[0], ceres, 1e-15)
    assert not doubts(text)


def test_m_is_the_mass(read, doubts, ceres):
    assert read(f"{HEADER},m\n{row(ceres)},1e-9")[0].mass == 1e-9
    assert "may be a mass" in doubts(f"{HEADER},M\n{row(ceres)},1e-9")


def test_vectors_that_are_refused(refusal, ceres):
    good = row(ceres)
    assert "vx (km/s)" in refusal(f"{HEADER}\n{row(ceres, AU, DAY)}")
    assert "vx (km/s)" in refusal(f"{HEADER}\n{row(ceres, 1, 1 / 365.25)}")
    assert "no column vx" in refusal(f"name,epoch,x,y,z\n{good.rsplit(',', 3)[0]}")
    assert "vz is blank" in refusal(f"{HEADER}\n{good.rpartition(',')[0]},")
    assert "Sun is the origin" in refusal(
        f"{HEADER}\nSol,J2000,-0.007,-0.003,0,5e-6,-7e-6,0\n{good}"
    )
    in_km = f"{HEADER}\n,,km,km,km,km/s,km/s,km/s\n"
    assert "orbits a planet" in refusal(in_km + "Moon,J2000,384400,0,0,0,1.02,0.09")
    assert "ambiguous" in refusal(in_km + 'x,J2000,"384,400",2e8,0,25.5,0,0')


def test_a_planet_on_the_equator_is_suspected(doubts):
    vy, vz = 0.0172 * np.cos(np.radians(23.44)), 0.0172 * np.sin(np.radians(23.44))
    assert "equator" in doubts(f"{HEADER}\nEarth,J2000,1,0,0,0,{vy},{vz}")
    assert not doubts(f"{HEADER}\nEarth,J2000,1,0,0,0,{vy},{-vz}")


def test_vectors_beside_elements_are_compared(doubts, ceres):
    header = f"{HEADER},a,e,i,node,omega,M"
    text = f"{header}\n{row(ceres)}," + "{a},{e},{i},{node},{omega},{M}".format(**vars(ceres))
    assert not doubts(text)
    assert "disagree" in doubts(text.replace(str(ceres.i), "27"))


def test_astroquerys_headings_do_not_give_the_frame(doubts, ceres):
    header = HEADER.replace("name,epoch", "targetname,datetime_jd")
    assert "does not record its frame" in doubts(f"{header}\n{row(ceres)}")
    assert not doubts(f"{header},frame,centre\n{row(ceres)},ecliptic,Sun")
