"""`integrate` beside REBOUND's IAS15, both with their default settings, on one thread.

The first two tables have CPU times, the best of several alternating runs, and the worst relative
difference in final position. The third has one run each, and the peak that tracemalloc sees.
"""

import os

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", CESCO_STATIC="html")

import math
import time
import tracemalloc
import warnings
from collections.abc import Callable
from functools import partial

import numpy as np
import rebound
from _works import DRAG, HEIGHT, SCALE_HEIGHT, Work, belt, drag, planetary, students

import cesco_lib as cl
from cesco_lib._arrays import Array
from cesco_lib.constants import EARTH_RADIUS_KM

REPEATS = 5

warnings.filterwarnings("ignore", ".*the Moon matters")  # IAS15 is given no Moon either


def ours(work: Work, method: str = "equinoctial") -> Array:
    end, forces = work.system.epoch + work.span, [drag] if work.has_drag else []
    r: Array = cl.integrate(work.system, end, forces, method).r[0]
    return r


def ias15(work: Work) -> Array:
    system, simulation = work.system, rebound.Simulation()
    simulation.G = system.central_gm
    simulation.add(m=1)
    for mass, (x, y, z), (vx, vy, vz) in zip(system.masses, system.r, system.v, strict=True):
        simulation.add(m=mass, x=x, y=y, z=z, vx=vx, vy=vy, vz=vz)
    simulation.N_active = 1 + int(np.count_nonzero(system.masses))
    simulation.move_to_com()
    if work.has_drag:
        simulation.additional_forces = partial(scalar_drag, simulation.particles[1])
        simulation.force_is_velocity_dependent = 1
    simulation.integrate(work.span)
    r = np.empty((simulation.N, 3))
    simulation.serialize_particle_data(xyz=r)
    heliocentric: Array = r[1:] - r[0]
    return heliocentric


def scalar_drag(body: rebound.Particle, _: object) -> None:
    """The same force in plain floats, which is the quickest that REBOUND can call in Python."""
    above = math.hypot(body.x, body.y, body.z) - EARTH_RADIUS_KM - HEIGHT
    vx, vy, vz = body.vx, body.vy, body.vz
    rate = DRAG * math.exp(-above / SCALE_HEIGHT) * math.hypot(vx, vy, vz)
    body.ax, body.ay, body.az = body.ax - rate * vx, body.ay - rate * vy, body.az - rate * vz


def timed(integrator: Callable[[Work], Array], work: Work) -> tuple[float, Array]:
    began = time.process_time()
    r = integrator(work)
    return time.process_time() - began, r


def error_of(r: Array, exact: Array) -> float:
    return float((np.linalg.norm(r - exact, axis=-1) / np.linalg.norm(exact, axis=-1)).max())


def compare(work: Work, *others: Callable[[Work], Array]) -> None:
    rounds = [[timed(one, work) for one in (ours, ias15, *others)] for _ in range(REPEATS)]
    mine, *theirs = np.min([[seconds for seconds, _ in runs] for runs in rounds], axis=0)
    error = error_of(rounds[0][0][1], rounds[0][1][1])
    ratios = " | ".join(f"{mine / seconds:.2f}" for seconds in theirs)
    print(f"| {work.name} | {error:.0e} | {mine:.3f} | {theirs[0]:.3f} | {ratios} |")


def scale(work: Work) -> None:
    seconds = timed(ours, work)[0]
    tracemalloc.start()
    ours(work)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    print(f"| {work.name} | {seconds:.3f} | {peak / 1e6:.1f} |")


def main() -> None:
    heading = "| Work | Error | integrate (s) | IAS15 (s) | Ratio |"
    print(f"{heading}\n|---|---|---|---|---|")
    for work in planetary():
        compare(work)
    print(f'\n{heading} Ratio to "newton" |\n|---|---|---|---|---|---|')
    for work in students():
        compare(work, partial(ours, method="newton"))
    print("\n| Work | integrate (s) | Peak memory (MB) |\n|---|---|---|")
    for work in [*planetary(), *planetary(factor=10), belt(10_000)]:
        scale(work)


if __name__ == "__main__":
    main()
