"""Time ``cesco grade`` on Moodle exports of 30 and of 300 answered copies of one assignment.

Usage: python benchmarks/grading.py [ASSIGNMENT] (default tarea3, whose model is the slowest).
"""

import csv
import os
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

import nbformat

CLASS, CROWD = 30, 300
JOBS = 2
TARGET_SECONDS, TARGET_RATIO = 90, 12


def cesco(*arguments: object) -> tuple[float, float]:
    """Run the command as a teacher would; return its wall time and its CPU time."""
    code = "import sys; from cesco_book.tools.cli import main; sys.exit(main())"
    start, before = time.perf_counter(), os.times()
    subprocess.run(
        [sys.executable, "-c", code, *map(str, arguments)], check=True, stdout=subprocess.DEVNULL
    )
    return time.perf_counter() - start, sum(os.times()[2:4]) - sum(before[2:4])


def write_export(course: Path, name: str, export: Path, students: int) -> None:
    """Every student hands in the model answers, so every test runs to its end."""
    handout, model = (
        nbformat.read(course / step / name / f"{name}.ipynb", as_version=4)
        for step in ("release", "source")
    )
    for cell, solved in zip(handout.cells, model.cells, strict=True):
        if cell.metadata.get("nbgrader", {}).get("solution"):
            cell.source = solved.source
    with zipfile.ZipFile(export, "w") as archive:
        for number in range(students):
            folder = f"Student {number}_{100 + number}_assignsubmission_file_"
            archive.writestr(f"{folder}/{name}.ipynb", nbformat.writes(handout))


def time_grading(name: str, students: int) -> float:
    """Print the times of a first run and of a second, and return the first."""
    with tempfile.TemporaryDirectory() as scratch:
        course, export = Path(scratch) / "course", Path(scratch) / "export.zip"
        cesco("assign", course)
        write_export(course, name, export, students)
        labels = f"{students} submissions of {name}", "the same again, unchanged"
        times = {label: cesco("grade", course, export, "--jobs", JOBS) for label in labels}
        with (course / "grades.csv").open(encoding="utf-8-sig", newline="") as stream:
            results = [(row["automatic"], row["status"]) for row in csv.DictReader(stream)]
    for label, (wall, cpu) in times.items():
        print(f"{label:30}{wall:7.1f} s wall{cpu:7.1f} s CPU", flush=True)
    if results != [("80", "from-model")] * students:
        sys.exit(f"Not every submission earned its 80 automatic points: {results}")
    return times[labels[0]][0]


def main(name: str = "tarea3") -> None:
    few, many = (time_grading(name, students) for students in (CLASS, CROWD))
    print(f"{JOBS} kernels at once on {os.cpu_count()} cores")
    print(f"{CLASS} take {few:.0f} s; the target is {TARGET_SECONDS} s")
    print(f"{CROWD} take {many / few:.1f} times as long; the target is {TARGET_RATIO}")


if __name__ == "__main__":
    main(*sys.argv[1:2])
