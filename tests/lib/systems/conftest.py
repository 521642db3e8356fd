import numpy as np
import pytest
import rebound


def follow(system, times, force, epsilon):
    """Positions from the centre by REBOUND's IAS15, shape (times, bodies, 3)."""
    simulation = rebound.Simulation()
    simulation.G = system.central_gm
    simulation.add(m=1)
    for mass, (x, y, z), (vx, vy, vz) in zip(system.masses, system.r, system.v, strict=True):
        simulation.add(m=mass, x=x, y=y, z=z, vx=vx, vy=vy, vz=vz)
    simulation.move_to_com()
    simulation.integrator.epsilon = epsilon
    if force:

        def push(_):
            body = simulation.particles[1]
            ax, ay, az = force(simulation.t, np.array(body.xyz), np.array(body.vxyz))
            body.ax, body.ay, body.az = body.ax + ax, body.ay + ay, body.az + az

        simulation.additional_forces = push
        simulation.force_is_velocity_dependent = 1
    positions = np.empty((len(times), simulation.N, 3))
    for time, r in zip(times, positions, strict=True):
        simulation.integrate(time - system.epoch)
        simulation.serialize_particle_data(xyz=r)
    return positions[:, 1:] - positions[:, :1]


@pytest.fixture(scope="session")
def miss():
    """The worst relative distance between a run and IAS15."""

    def measure(run, force=None, epsilon=1e-9):
        exact = follow(run.system, run.times, force, epsilon)
        return (np.linalg.norm(run.r - exact, axis=-1) / np.linalg.norm(exact, axis=-1)).max()

    return measure
