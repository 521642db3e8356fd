"""What halving and doubling each number of `cesco_lib/integrator/_tuning.py` does.

Each cell has the CPU time, as a ratio to that with the present numbers, for the works of
`_works.py` (the belt cut to 300 asteroids); then their worst error against IAS15.
The two settings take turns, and each keeps its best time.
"""

from integrator import error_of, ias15, ours, timed  # isort: skip  # first: it sets one thread
from _works import planetary, students

from cesco_lib.integrator import _tuning

REPEATS = 2
NEVER_HALVED = "GREATEST_CHANGE"  # at 1 a window could shrink and never grow again


def main() -> None:
    works = [*planetary(asteroids=300), *students()]
    exact = [ias15(work) for work in works]

    def trial(name: str, factor: float) -> str:
        present, ratios, errors = getattr(_tuning, name), [], []
        for work, positions in zip(works, exact, strict=True):
            best = [float("inf")] * 2
            for side in [0, 1] * REPEATS:
                setattr(_tuning, name, type(present)(present * factor**side))
                seconds, r = timed(ours, work)
                best[side] = min(best[side], seconds)
            ratios.append(f"{best[1] / best[0]:.2f}")
            errors.append(error_of(r, positions))
        setattr(_tuning, name, present)
        return f"{' '.join(ratios)}; {max(errors):.0e}"

    print(f"With nothing changed: {trial('FIRST_PANEL', 1)}\n")
    print("| Number | Halved | Doubled |\n|---|---|---|")
    for name in filter(str.isupper, vars(_tuning)):
        halved = "" if name == NEVER_HALVED else trial(name, 0.5)
        print(f"| `{name}` | {halved} | {trial(name, 2)} |", flush=True)


if __name__ == "__main__":
    main()
