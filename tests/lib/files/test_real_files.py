"""Files as JPL and the MPC sent them. Skipped where the samples are absent."""

import csv
import json
import warnings
from types import SimpleNamespace

import numpy as np
import pytest

import cesco_lib as cl
from cesco_lib.constants import AU_KM, OBLIQUITY_J2000

# Rows, then the first row's name and epoch.
READ = {
    "horizons_elements_ceres_2000_csv.txt": (1, "1 Ceres (A801 AA)", 2451544.5),
    "horizons_elements_ceres_2000_csv_oldheader.txt": (1, "1 Ceres", 2451544.5),
    "horizons_elements_ceres_2020_equatorial.txt": (2, "1 Ceres", 2458886.5),
    "horizons_elements_ceres_2022_csv.txt": (4, "1 Ceres (A801 AA)", 2459740.5),
    "horizons_elements_earth_2022_kms.txt": (4, "Earth (399)", 2459750.25),
    "horizons_vectors_apophis_2026_2030_kms_icrf.txt": (162, "99942 Apophis (2004 MN4)", 2461041.5),
    "horizons_vectors_ceres_2000_csv.txt": (1, "1 Ceres (A801 AA)", 2451544.5),
    "horizons_vectors_ceres_2020_2040_ssb_icrf.txt": (731, "1 Ceres (A801 AA)", 2458849.5),
    "horizons_vectors_ceres_2020_2040_sun_icrf.txt": (731, "1 Ceres (A801 AA)", 2458849.5),
    "horizons_vectors_ceres_2022_csv.txt": (4, "1 Ceres (A801 AA)", 2459740.5),
    "horizons_vectors_earth_2023_ssb_ecliptic.txt": (4, "Earth (399)", 2459945.5),
    "horizons_vectors_halley_1986_ssb_icrf.txt": (183, "1P/Halley", 2446431.5),
    "horizons_vectors_jupiter_sun_icrf_head.txt": (916, "Jupiter (599)", 2415020.5),
    "sbdb_api_67p_2010.json": (1, "67P/Churyumov-Gerasimenko", 2455493.5),
    "sbdb_api_apophis_2025.json": (1, "99942 Apophis (2004 MN4)", 2461000.5),
    "sbdb_api_borisov.json": (1, "C/2019 Q4 (Borisov)", 2458853.5),
    "sbdb_api_ceres_2018.json": (1, "1 Ceres", 2458200.5),
    "sbdb_api_ceres_2025.json": (1, "1 Ceres (A801 AA)", 2461000.5),
    "sbdb_api_halley.json": (1, "1P/Halley", 2439875.5),
    "sbdb_query_hyperbolic.csv": (3, "'Oumuamua (A/2017 U1)", 2458080.5),
    "sbdb_query_main_belt.csv": (10, "1 Ceres (A801 AA)", 2460200.5),
    "sbdb_query_tno_all_columns_head.csv": (53, "15760 Albion (1992 QB1)", 2459600.5),
    "derived_states_and_elements_sun_ec.csv": (28, "594913 'Aylo'chaxnim (2020 AV2)", 2459091.5),
    "mpcorb_2019_head.dat": (968, "(1) Ceres", 2458600.5),
    "mpcorb_2019_continued.dat": (980, "(969) Leocadia", 2458600.5),
    "mpcorb_excerpt_no_header.dat": (4, "(1) Ceres", 2459000.5),
    "CometEls_2021.txt": (923, "C/1995 O1 (Hale-Bopp)", 2459503.5),
}
REFUSED = {
    "horizons_error_reply.txt": "line 4: .*no TLIST values",
    "horizons_observer_oumuamua.txt": r"line \d+: .*observer table.*VECTORS",
    "horizons_vectors_3i_atlas_positions_only_head.txt": r"line \d+: .*positions only.*VEC_TABLE",
    "horizons_vectors_sl9_jupiter_centred.txt": r"line \d+: .*Jupiter \(599\).*500@10",
    "sbdb_api_not_found.json": "object was not found",
    "sbdb_query_no_epoch_head.csv": "line 1: .*no column epoch",
    "edge-cases.json": "nor a list of orbits",
    "SOURCES.md": "format is not known",
}


@pytest.fixture
def sample(shared_data):
    def sample(name, **options):
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*(cut off|astroquery)")
            return cl.read_bodies(shared_data / name, **options)

    return sample


@pytest.mark.parametrize("name", READ)
def test_every_row_is_read(shared_data, name, recwarn):
    bodies = cl.read_bodies(shared_data / name)
    assert (len(bodies), bodies[0].name, bodies[0].epoch) == READ[name]
    assert len(recwarn) == ("jupiter" in name or "derived" in name)  # cut off; of no stated frame


@pytest.mark.parametrize("name", REFUSED)
def test_refusals(sample, name):
    with pytest.raises(ValueError, match=f"{name}.*{REFUSED[name]}"):
        sample(name)


@pytest.mark.parametrize(
    ("one", "other", "tolerance"),
    [
        ("elements_ceres_2000_csv", "vectors_ceres_2000_csv", 1e-13),
        ("elements_ceres_2022_csv", "vectors_ceres_2022_csv", 1e-13),
        ("elements_ceres_2000_csv_oldheader", "vectors_ceres_2000_csv", 1e-7),  # an older orbit
        ("vectors_ceres_2020_2040_ssb_icrf", "vectors_ceres_2020_2040_sun_icrf", 1e-6),
    ],
)
def test_files_of_the_same_thing_agree(sample, same_state, one, other, tolerance):
    pairs = zip(sample(f"horizons_{one}.txt"), sample(f"horizons_{other}.txt"), strict=True)
    for body, twin in pairs:
        assert body.epoch == twin.epoch
        same_state(body, twin, tolerance)


@pytest.mark.parametrize(
    ("name", "segments", "tolerance"),
    [
        ("horizons_elements_earth_2022_kms.txt", [(0, 3), (3, 399)], 1e-8),
        ("horizons_vectors_earth_2023_ssb_ecliptic.txt", [(0, 3), (3, 399)], 1e-6),
        ("horizons_vectors_jupiter_sun_icrf_head.txt", [(0, 5)], 2e-4),  # its moons shake it
    ],
)
def test_planets_agree_with_de421(sample, de421, same_state, name, segments, tolerance):
    cos, sin = np.cos(OBLIQUITY_J2000), np.sin(OBLIQUITY_J2000)
    to_ecliptic = np.array([[1, 0, 0], [0, cos, -sin], [0, sin, cos]]) / AU_KM
    for body in sample(name)[-4:]:
        sun, *steps = (
            np.array(de421[pair].compute_and_differentiate(body.epoch))
            for pair in [(0, 10), *segments]
        )
        r, v = (sum(steps) - sun) @ to_ecliptic
        same_state(body, SimpleNamespace(r=r, v=v), tolerance)


CERES = "horizons_vectors_ceres_2020_2040_sun_icrf.txt"


@pytest.mark.parametrize(
    ("name", "wanted", "table", "tolerance"),
    [
        ("horizons_elements_ceres_2020_equatorial.txt", "Ceres", CERES, 1e-6),
        ("mpcorb_excerpt_no_header.dat", "Ceres", CERES, 1e-6),
        ("sbdb_api_ceres_2025.json", "Ceres", CERES, 1e-6),
        ("sbdb_query_main_belt.csv", "Ceres", CERES, 1e-6),
        (
            "sbdb_api_apophis_2025.json",
            99942,
            "horizons_vectors_apophis_2026_2030_kms_icrf.txt",
            1e-6,
        ),
        ("CometEls_2021.txt", "2I", "sbdb_api_borisov.json", 1e-4),
    ],
)
def test_sources_agree_once_carried_to_one_epoch(
    sample, same_state, name, wanted, table, tolerance
):
    body = sample(name, names=wanted)[0]
    near = min(sample(table), key=lambda row: abs(row.epoch - body.epoch))
    system = cl.solar_system(near.epoch).with_bodies([body])
    same_state(SimpleNamespace(r=system.r[-1], v=system.v[-1]), near, tolerance)


def test_halley_passes_perihelion_when_and_where_it_did(sample):
    body = sample("horizons_vectors_halley_1986_ssb_icrf.txt")[20]
    el = cl.Elements.from_state(body.r, body.v)
    assert body.epoch - el.time_since_perihelion == pytest.approx(2446470.96, abs=0.01)  # Feb 9.46
    assert el.q == pytest.approx(0.5871, abs=1e-4)


def test_elements_give_the_states_printed_beside_them(sample, shared_data, same_state):
    name = "derived_states_and_elements_sun_ec.csv"
    rows = csv.DictReader((shared_data / name).read_text("utf-8").splitlines())
    for body, row in zip(sample(name), rows, strict=True):
        r, v = (np.array([float(row[prefix + axis]) for axis in "xyz"]) for prefix in ("", "v"))
        same_state(body, SimpleNamespace(r=r, v=v), 1e-11)


@pytest.mark.parametrize("name", [name for name in READ if name.startswith("sbdb")])
def test_small_bodies_agree_with_rebound(sample, shared_data, by_rebound, same_state, name):
    text = (shared_data / name).read_text("utf-8")
    if name.endswith("json"):
        rows = [{item["name"]: item["value"] for item in json.loads(text)["orbit"]["elements"]}]
    else:
        rows = csv.DictReader(text.splitlines())
    for body, row in zip(sample(name), rows, strict=True):
        *angles, a, e = (float(row[key]) for key in ("i", "om", "w", "ma", "a", "e"))
        same_state(body, by_rebound(*angles, a=a, e=e), 1e-9)


def test_a_catalogue_in_two_parts_reads_as_one(read, shared_data):
    parts = [shared_data / f"mpcorb_2019_{part}.dat" for part in ("head", "continued")]
    bodies = read(b"".join(part.read_bytes() for part in parts))
    assert [body.name.split()[0] for body in bodies] == [f"({n})" for n in range(1, 1949)]
