import csv
import os

import numpy as np
import pytest

import cesco_lib as cl
from cesco_lib.systems import Run, System

K = cl.GM_SUN**0.5
GUARDED = ["=1+1", "+a", "-b", "@c", "433", "1e5", "(5)", "2025-03-04", "3 de marzo", "SEPT2",
           "TRUE", "50%", "'Oumuamua", "'433", " lead", "trail ", "\t=1", "#1", ""]  # fmt: skip
PLAIN = ["Ñandú", "Ω", "Mars", "1 Ceres", "(4) Vesta", 'a "b", c; =d', "two\r\nlines", "name"]


def still_run(r, v, masses=0.0, names=None, times=(cl.J2000,), central_gm=cl.GM_SUN):
    system = System(r, v, masses, times[0], names, central_gm)
    shape = (len(times), *system.r.shape)
    return Run(system, np.array(times), *(np.broadcast_to(x, shape) for x in (system.r, system.v)))


def named_run(*names):
    return still_run([[1, 0, 0.1]] * len(names), [[0.001, K, 0]] * len(names), names=names)


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def path(tmp_path):
    return tmp_path / "run.csv"


def test_the_format_is_fixed(path):
    cl.write_elements(still_run([1, 0, 0], [0, 1, 0], names=["Ío"], central_gm=1.0), path)
    assert path.read_bytes().decode() == (
        "\ufeffname,epoch,a,e,i,node,omega,M,q,true_anomaly,mass,central_mass,"
        "plane_i,plane_node,plane_omega\r\n"
        f'"Ío",2451545.0,1.0,0.0,0.0,0.0,0.0,0.0,1.0,0.0,0.0,{1 / cl.GM_SUN},0.0,0.0,0.0\r\n'
    )


def test_columns_hold_jpls_elements(path, ceres):
    cl.write_elements(still_run(ceres.r, ceres.v), path)
    (row,) = rows_of(path)
    for field in "a", "e", "i", "node", "omega", "M", "q", "true_anomaly":
        assert float(row[field]) == pytest.approx(getattr(ceres, field), rel=1e-8)


@pytest.mark.parametrize("decimal", [".", ","])
def test_every_conic_and_mass_comes_back(path, same_state, decimal):
    e = np.array([0, 1e-9, 0.3, 0.999, 1 - 1e-13, 1, 1 + 1e-13, 1.2, 30])[:, None, None]
    i, anomaly = np.array([0, 0.4, 2.5, np.pi])[:, None], np.array([-1.5, 0, 0.7])
    masses = np.resize([0, 1 / 1047.348644, 4.7e-10, 2.5, 0], 108)
    el = cl.Elements(1.3, e, i, 5.0, 2.0, anomaly, cl.GM_SUN * (1 + masses.reshape(9, 4, 3)))
    r, v = (x.reshape(-1, 3) for x in el.to_state())
    run = still_run(r, v, masses, times=[0.0, 1 / 3, cl.J2000 + 1e-7])
    assert (run.elements.e == 1).any()
    cl.write_elements(run, path, decimal=decimal)
    assert "inf" not in path.read_text("utf-8") and "nan" not in path.read_text("utf-8")
    bodies = cl.read_bodies(path)
    assert [(body.epoch, body.name, body.mass) for body in bodies] == [
        (time, *pair) for time in run.times for pair in zip(run.names, masses, strict=True)
    ]
    for index, body in enumerate(bodies):
        same_state(body, type(body)("", 0, r[index % 108], v[index % 108]), 2e-14)


def on_planes(ceres, *poles):
    system = System(ceres.r, ceres.v, 0.0, ceres.epoch)
    for pole in poles:
        system = system.on_plane(pole)
    return Run(system, np.array([ceres.epoch]), system.r[None], system.v[None])


@pytest.mark.parametrize("decimal", [".", ","])
@pytest.mark.parametrize(
    "poles",
    [
        [[0.3, -0.2, 1]],
        [[0, 0, -1]],
        [[1e-9, 1e-9, 1]],
        [[1e-17, 1e-17, -1]],
        [[1, 2, 3], [-2, 1, -0.5]],
        [[1, 0, 0], [0, 1, 0]],  # back on the ecliptic, with the x axis turned
    ],
    ids=str,
)
def test_a_run_on_another_plane_comes_back_on_the_ecliptic(path, ceres, same_state, poles, decimal):
    cl.write_elements(on_planes(ceres, *poles), path, decimal=decimal)
    (body,) = cl.read_bodies(path)
    same_state(body, ceres, 1e-13)
    assert body.ecliptic is True


def test_the_elements_stay_on_the_runs_plane(path, refusal, ceres):
    cl.write_elements(on_planes(ceres, np.cross(ceres.r, ceres.v)), path)
    (row,) = rows_of(path)
    angles = [float(row[key]) for key in ("i", "plane_i", "plane_node")]
    assert angles == pytest.approx([0, ceres.i, ceres.node], abs=1e-9)
    text = path.read_text("utf-8")
    assert "plane_node is blank" in refusal(text.replace(row["plane_node"], ""))
    assert "plane_i = 200" in refusal(text.replace(row["plane_i"], "200"))


def test_the_first_form_has_no_plane(read, doubts, path, ceres, same_state):
    cl.write_elements(on_planes(ceres), path)
    text = "\n".join(line.rsplit(",", 3)[0] for line in path.read_text("utf-8").splitlines())
    (body,) = read(text)
    same_state(body, ceres, 1e-13)
    assert body.ecliptic is None
    assert not doubts(text)


def test_a_long_run_keeps_its_order(path):
    run = still_run(np.eye(3), K * np.roll(np.eye(3), 1, 0), times=np.arange(3400.0))
    cl.write_elements(run, path)
    bodies = cl.read_bodies(path, names="body 2")
    assert [body.epoch for body in bodies] == list(run.times)
    assert bodies[-1].r == pytest.approx([0, 0, 1], abs=1e-14)


@pytest.mark.parametrize("decimal", [".", ","])
def test_names_come_back_unchanged(path, decimal):
    cl.write_elements(named_run(*GUARDED, *PLAIN), path, decimal=decimal)
    assert [body.name for body in cl.read_bodies(path)] == GUARDED + PLAIN
    assert [body.name for body in cl.read_bodies(path, names=["=1+1", "433"])] == ["=1+1", "433"]


def test_names_stay_text_in_a_spreadsheet(path):
    cl.write_elements(named_run(*GUARDED, *PLAIN), path)
    assert [row["name"] for row in rows_of(path)] == ["'" + name for name in GUARDED] + PLAIN


@pytest.mark.parametrize("central_gm", [1.0, 398600.4418, cl.GM_SUN * (1 + 6e-6)])
def test_a_run_about_another_centre_is_saved_but_not_read_as_heliocentric(path, central_gm):
    cl.write_elements(
        still_run([2, 0, 0], [0, (central_gm / 2) ** 0.5, 0], 0, None, (0.0,), central_gm), path
    )
    assert float(rows_of(path)[0]["a"]) == pytest.approx(2)
    with pytest.raises(ValueError, match=r"line 2: .*not about the Sun"):
        cl.read_bodies(path)


def test_a_spreadsheet_may_round_the_file_but_an_edit_is_not_ignored(
    read, refusal, path, ceres, same_state
):
    cl.write_elements(still_run(ceres.r, ceres.v), path)
    (row,) = rows_of(path)

    def resaved(**edits):
        cells = {key: f"{float(cell):.9G}" for key, cell in row.items() if key != "name"} | edits
        return f"name,{','.join(cells)}\nCeres,{','.join(cells.values())}"

    same_state(read(resaved())[0], ceres, 1e-7)
    assert "disagree" in refusal(resaved(a="2.767"))
    assert "different places" in refusal(resaved(M="6.1"))


def test_a_failed_write_loses_nothing(path, monkeypatch):
    path.write_text("last week's run")
    with pytest.raises(ValueError, match="no elements"):
        cl.write_elements(still_run([1, 0, 0], [K, 0, 0]), path)

    def full_disk(descriptor):
        raise OSError("No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match="No space"):
        cl.write_elements(named_run("x"), path)
    assert path.read_text() == "last week's run"
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.skipif(os.name == "nt", reason="links and modes as on POSIX")
def test_replacing_keeps_links_and_permissions(path):
    path.touch(0o600)
    link = path.with_name("link.csv")
    link.symlink_to(path)
    cl.write_elements(named_run("x"), str(link))
    assert rows_of(path)[0]["name"] == "x"
    assert path.stat().st_mode & 0o777 == 0o600


def test_bad_arguments(path):
    run = named_run("x")
    for target in path.parent, path / "run.csv":
        with pytest.raises(ValueError, match="existing folder"):
            cl.write_elements(run, target)
    with pytest.raises(ValueError, match="give the Run"):
        cl.write_elements(path, run)
    with pytest.raises(ValueError, match="decimal"):
        cl.write_elements(run, path, decimal=";")
