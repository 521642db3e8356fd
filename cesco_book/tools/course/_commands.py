"""The sub-commands ``cesco assign`` and ``cesco grade``; nbgrader is loaded only when they run."""

import argparse
import math
import os
from pathlib import Path
from typing import Any

from cesco_book._bilingual import CHOICES
from cesco_book.tools._extras import require_extra

from ._folder import Course
from ._limits import Limits

_MOST_JOBS = 4  # by default, since each may take as much memory as --memory allows


def add_commands(subparsers: "argparse._SubParsersAction[Any]") -> None:
    """Add ``assign`` and ``grade`` to the ``cesco`` command."""
    assign = subparsers.add_parser(
        "assign",
        help="make a course folder with the six assignments",
        description="Make an nbgrader course folder, with the students' notebooks in DIR/release. "
        "Run again, it overwrites no edit, submission or grade.",
    )
    assign.add_argument("folder", metavar="DIR", type=Path, help="the course folder")
    assign.add_argument(
        "--lang", choices=CHOICES, help="language of the notebooks (default: both, or as before)"
    )
    assign.set_defaults(run=_assign)

    grade = subparsers.add_parser(
        "grade",
        help="grade submissions; write grades.csv and feedback pages",
        description="Grade what is in DIR/submitted and in each EXPORT. This runs the students' "
        "code with your rights: use a throw-away account or machine.",
    )
    _add_grade_options(grade)
    grade.set_defaults(run=_grade)


def _add_grade_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", metavar="DIR", type=Path, help="a folder made by cesco assign")
    add("exports", metavar="EXPORT", type=Path, nargs="*", help="a Moodle or Canvas zip or folder")
    add("--assignment", metavar="NAME", help="the assignment that the exports belong to")
    add("--force", action="store_true", help="run unchanged submissions again")
    add("--separator", choices=[",", ";"], metavar="';'", help="of grades.csv; it is remembered")
    for flag, unit, default, meaning in [
        ("--timeout", "SECONDS", Limits.cell_seconds, "time for one cell"),
        ("--notebook-timeout", "SECONDS", Limits.notebook_seconds, "time for one notebook"),
        ("--memory", "MB", Limits.memory_mb, "memory for one notebook and its child processes"),
        ("--max-zip", "MB", Limits.zip_mb, "size of a zip, packed or unpacked"),
        ("--jobs", "N", min(os.cpu_count() or 1, _MOST_JOBS), "notebooks run at once"),
    ]:
        add(flag, metavar=unit, type=_positive, default=default, help=f"{meaning} ({default:g})")


def _positive(text: str) -> float:
    try:
        if 0 < float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a positive number")


def _assign(args: argparse.Namespace) -> None:
    require_extra("course", "cesco assign", "nbgrader", "psutil")
    from ._handouts import assign

    assign(Course.open(args.folder, create=True), args.lang)


def _grade(args: argparse.Namespace) -> None:
    require_extra("course", "cesco grade", "nbgrader", "psutil")
    from ._grading import grade

    limits = Limits(args.timeout, args.notebook_timeout, args.memory, args.max_zip)
    grade(
        Course.open(args.folder),
        args.exports,
        limits,
        assignment=args.assignment,
        jobs=math.ceil(args.jobs),
        force=args.force,
        separator=args.separator,
    )
