"""`integrate` beside REBOUND's IAS15, both with their default settings, on one thread.

The first table has CPU times, the best of several alternating runs, and the worst relative
difference in final position. The second has one run each, and the peak that tracemalloc sees.
"""

import os

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", CESCO_STATIC="html")

import time
import tracemalloc
from collections.abc import Callable

import numpy as np
import rebound

import cesco_lib as cl
from cesco_lib._arrays import Array
from cesco_lib.constants import YEAR

GIANTS = "Jupiter", "Saturn", "Uranus", "Neptune"


def with_asteroids(count: int) -> cl.System:
    """The planets and a main belt: a from 2.1 to 3.3 au, e up to 0.3, i up to 20°."""
    uniform = np.random.default_rng(1966).uniform
    a, e, i = uniform(2.1, 3.3, count), uniform(0, 0.3, count), np.radians(uniform(0, 20, count))
    node, omega, M = uniform(0, 2 * np.pi, (3, count))
    r, v = cl.Elements.from_mean_anomaly(a, e, i, node, omega, M).to_state()
    belt = [cl.Body(f"asteroid {k}", cl.J2000, r[k], v[k]) for k in range(count)]
    return cl.solar_system().with_bodies(belt)


def ours(system: cl.System, years: float) -> Array:
    r: Array = cl.integrate(system, system.epoch + years * YEAR).r[0]
    return r


def ias15(system: cl.System, years: float) -> Array:
    simulation = rebound.Simulation()
    simulation.G = system.central_gm
    simulation.add(m=1)
    for mass, (x, y, z), (vx, vy, vz) in zip(system.masses, system.r, system.v, strict=True):
        simulation.add(m=mass, x=x, y=y, z=z, vx=vx, vy=vy, vz=vz)
    simulation.N_active = 1 + int(np.count_nonzero(system.masses))
    simulation.move_to_com()
    simulation.integrate(years * YEAR)
    r = np.empty((simulation.N, 3))
    simulation.serialize_particle_data(xyz=r)
    heliocentric: Array = r[1:] - r[0]
    return heliocentric


def timed(
    integrator: Callable[[cl.System, float], Array], system: cl.System, years: float
) -> tuple[float, Array]:
    began = time.process_time()
    r = integrator(system, years)
    return time.process_time() - began, r


def error_of(r: Array, exact: Array) -> float:
    return float((np.linalg.norm(r - exact, axis=-1) / np.linalg.norm(exact, axis=-1)).max())


def compare(label: str, system: cl.System, years: float, repeats: int) -> None:
    mine = theirs = float("inf")
    for _ in range(repeats):
        (my_time, r), (their_time, exact) = timed(ours, system, years), timed(ias15, system, years)
        mine, theirs = min(mine, my_time), min(theirs, their_time)
    error = error_of(r, exact)
    print(f"| {label} | {error:.0e} | {mine:.3f} | {theirs:.3f} | {mine / theirs:.2f} |")


def scale(label: str, system: cl.System, years: float) -> None:
    seconds = timed(ours, system, years)[0]
    tracemalloc.start()
    ours(system, years)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    print(f"| {label} | {seconds:.3f} | {peak / 1e6:.1f} |")


def main() -> None:
    planets, belt = cl.solar_system(), with_asteroids(1000)
    works = [
        ("8 planets", planets, 100, 7),
        ("4 giants", planets.select(*GIANTS), 10_000, 7),
        ("8 planets and 1,000 asteroids", belt, 10, 3),
    ]
    print("| Work | Error | integrate (s) | IAS15 (s) | Ratio |\n|---|---|---|---|---|")
    for name, system, years, repeats in works:
        compare(f"{name}, {years:,} years", system, years, repeats)
    print("\n| Work | integrate (s) | Peak memory (MB) |\n|---|---|---|")
    for name, system, years, _ in works:
        for span in years, 10 * years:
            scale(f"{name}, {span:,} years", system, span)
    scale("8 planets and 10,000 asteroids, 10 years", with_asteroids(10_000), 10)


if __name__ == "__main__":
    main()
