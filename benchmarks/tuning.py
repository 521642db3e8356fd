"""What halving and doubling each number of `cesco_lib/integrator/_tuning.py` does.

Each cell has the CPU time, as a ratio to that with the present numbers, for the three works of
`integrator.py` (the belt cut to 300 asteroids); then the worst error of the three against IAS15.
The two settings take turns, and each keeps its best time.
"""

from integrator import GIANTS, error_of, ias15, ours, timed, with_asteroids

import cesco_lib as cl
from cesco_lib.integrator import _tuning

REPEATS = 3


def main() -> None:
    planets = cl.solar_system()
    works = [(planets, 100), (planets.select(*GIANTS), 10_000), (with_asteroids(300), 10)]
    exact = [ias15(*work) for work in works]

    def trial(name: str, factor: float) -> str:
        present, ratios, errors = getattr(_tuning, name), [], []
        for work, positions in zip(works, exact, strict=True):
            best = [float("inf")] * 2
            for side in [0, 1] * REPEATS:
                setattr(_tuning, name, type(present)(present * factor**side))
                seconds, r = timed(ours, *work)
                best[side] = min(best[side], seconds)
            ratios.append(f"{best[1] / best[0]:.2f}")
            errors.append(error_of(r, positions))
        setattr(_tuning, name, present)
        return f"{' '.join(ratios)}; {max(errors):.0e}"

    print(f"With nothing changed: {trial('FIRST_PANEL', 1)}\n")
    print("| Number | Halved | Doubled |\n|---|---|---|")
    for name in filter(str.isupper, vars(_tuning)):
        print(f"| `{name}` | {trial(name, 0.5)} | {trial(name, 2)} |", flush=True)


if __name__ == "__main__":
    main()
