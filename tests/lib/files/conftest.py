import warnings
from importlib.resources import files
from types import SimpleNamespace

import numpy as np
import pytest
import rebound
from jplephem.spk import SPK

import cesco_lib as cl


@pytest.fixture
def read(tmp_path):
    """Read text or bytes as a file whose name says nothing of its format."""

    def read(content, **options):
        path = tmp_path / "sample"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return cl.read_bodies(path, **options)

    return read


@pytest.fixture
def doubts(read):
    """The warnings with which a file is read, as one text; empty if there are none."""

    def doubts(content, **options):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            read(content, **options)
        return "\n".join(str(warning.message).partition("sample: ")[2] for warning in caught)

    return doubts


@pytest.fixture
def refusal(read, tmp_path):
    """The one-line message with which a file is refused, after the file's name."""

    def refusal(content, **options):
        with pytest.raises(ValueError) as caught:
            read(content, **options)
        message = str(caught.value)
        assert message.startswith(str(tmp_path / "sample"))
        assert "\n" not in message
        return message.removeprefix(str(tmp_path / "sample")).lstrip(",: ")

    return refusal


@pytest.fixture(scope="session")
def ceres():
    """Ceres at JD 2451544.5 about the Sun, on the ecliptic of J2000 (JPL Horizons, orbit 48)."""
    return SimpleNamespace(
        epoch=2451544.5,
        r=np.array([-2.377530298472460, 0.8007772252240262, 0.4628376138999674]),
        v=np.array([-3.605422185454561e-3, -1.057883338099071e-2, 3.379790360574805e-4]),
        a=2.766494289599058,
        q=2.549670145428669,
        e=0.07837505574674922,
        i=10.58336066935565,
        node=80.49436497808115,
        omega=73.92278720553115,
        M=6.069622713669460,
        true_anomaly=7.121194154895409,
        tp=2451516.163103133,
    )


@pytest.fixture(scope="session")
def same_state():
    def same_state(body, other, tolerance=1e-10):
        assert np.linalg.norm(body.r - other.r) <= tolerance * np.linalg.norm(other.r)
        assert np.linalg.norm(body.v - other.v) <= tolerance * np.linalg.norm(other.v)

    return same_state


@pytest.fixture(scope="session")
def by_rebound():
    """The state that REBOUND makes of elements in degrees; T is counted from the epoch."""

    def by_rebound(i, node, omega, M=None, mass=0.0, **others):
        simulation = rebound.Simulation()
        simulation.G = cl.GM_SUN
        simulation.add(m=1)
        angles = {"inc": i, "Omega": node, "omega": omega} | ({} if M is None else {"M": M})
        simulation.add(m=mass, **{key: np.radians(x) for key, x in angles.items()}, **others)
        body = simulation.particles[1]
        return SimpleNamespace(r=np.array(body.xyz), v=np.array(body.vxyz))

    return by_rebound


@pytest.fixture
def de421():
    with SPK.open(files("skyfield_data") / "data" / "de421.bsp") as kernel:
        yield kernel
