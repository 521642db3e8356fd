"""The sub-commands ``cesco assign`` and ``cesco grade``; nbgrader is loaded only when they run."""

import argparse
import math
import os
from pathlib import Path
from typing import Any

from cesco_book._bilingual import CHOICES
from cesco_book.tools._extras import require_extra

from ._limits import Limits, time_limits

_NEEDED = ("nbgrader", "psutil", "filelock", "latex2mathml", "markdown_it", "mdit_py_plugins")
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
    assign.add_argument(
        "--update",
        action="store_true",
        help="take this release's version of each assignment that has no submissions",
    )
    assign.set_defaults(run=_assign)

    grade = subparsers.add_parser(
        "grade",
        help="grade submissions; write grades.csv, feedback pages and the files to upload",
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
    add(
        "--marks",
        metavar="FILE",
        type=Path,
        action="append",
        default=[],
        help="also take in the marks in this copy of grades.csv; may be repeated",
    )
    for flag, meaning in [
        ("--timeout", f"time for one cell (nbgrader_config.py's, or {Limits.cell_seconds:g})"),
        ("--notebook-timeout", f"time for one notebook ({Limits.notebook_seconds:g})"),
    ]:
        add(flag, metavar="SECONDS", type=_positive, help=meaning)
    for flag, unit, default, meaning in [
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
    require_extra("course", "cesco assign", *_NEEDED)
    from ._assigning import assign
    from ._folder import Course

    with Course.open(args.folder, create=True) as course:
        assign(course, args.lang, update=args.update)


def _grade(args: argparse.Namespace) -> None:
    require_extra("course", "cesco grade", *_NEEDED)
    from ._folder import Course
    from ._grading import grade
    from ._handouts import settings

    with Course.open(args.folder) as course:
        times = time_limits(settings(course), args.timeout, args.notebook_timeout)
        grade(
            course,
            args.exports,
            Limits(*times, args.memory, args.max_zip),
            assignment=args.assignment,
            copies=args.marks,
            jobs=math.ceil(args.jobs),
            force=args.force,
            separator=args.separator,
        )
