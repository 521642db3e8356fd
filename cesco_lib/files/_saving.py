"""`write_elements`: a run as a CSV file for spreadsheets. docs/files.md fixes its format."""

import math
import os
import re
import shutil
import uuid
from collections.abc import Iterable, Iterator
from itertools import cycle
from pathlib import Path
from typing import Literal

import numpy as np

from cesco_lib._dates import MONTHS
from cesco_lib._messages import tr
from cesco_lib._spelling import fold
from cesco_lib.constants import GM_SUN
from cesco_lib.elements import Elements
from cesco_lib.systems import Run

from ._orbits import PLANE
from ._text import BATCH_ROWS

_HEADER = "name,epoch,a,e,i,node,omega,M,q,true_anomaly,mass,central_mass," + ",".join(PLANE)
_TRUTH_VALUES = ("true", "false", "verdadero", "falso")
_LONG_WORD = re.compile(r"[^\W\d_]{4,}")


def write_elements(
    run: Run, path: str | os.PathLike[str], *, decimal: Literal[".", ","] = "."
) -> None:
    """Save the osculating elements of a run as CSV: one row for each time and body.

    Angles are degrees, on the run's own plane, which the file records. `read_bodies` reads it back
    if the run is about the Sun, and refuses it otherwise. `decimal=","` writes decimal commas
    and semicolons, which a spreadsheet set to Spanish expects. A file already at `path` is
    replaced, but only once the new one is whole.
    """
    if not isinstance(run, Run):
        kind = type(run).__name__
        raise ValueError(tr("run is a {kind}: give the Run that integrate returns.", kind=kind))
    if decimal not in (".", ","):
        raise ValueError(tr("decimal = {decimal!r}: give '.' or ','.", decimal=decimal))
    _replace(Path(path).expanduser(), _lines(run, decimal))


def unguard(cell: str) -> str:
    """The name that a cell of a saved file stands for."""
    if cell.startswith("'") and _needs_guard(cell[1:]):
        return cell[1:]
    return cell.strip()


def _needs_guard(name: str) -> bool:
    """Whether a spreadsheet may take the name for a formula, a number, a date or a truth value."""
    if not (name[:1].isalnum() or name.startswith("(")) or name != name.strip():
        return True
    if not any(map(str.isdigit, name)):
        return fold(name) in _TRUTH_VALUES
    return all(word[:3] in MONTHS for word in _LONG_WORD.findall(fold(name)))


def _name_cell(name: str) -> str:
    text = "'" + name if _needs_guard(name) else name
    return '"' + text.replace('"', '""') + '"'


def _lines(run: Run, decimal: str) -> Iterator[str]:
    separator = ";" if decimal == "," else ","
    yield _HEADER.replace(",", separator)
    names = [_name_cell(name) for name in run.names]
    step = 1 + BATCH_ROWS // max(len(names), 1)
    for start in range(0, len(run.times), step):
        for name, row in zip(cycle(names), _numbers(run, slice(start, start + step))):
            cells = (repr(number) if math.isfinite(number) else "" for number in row)
            yield name + separator + separator.join(cells).replace(".", decimal)


def _numbers(run: Run, times: slice) -> list[list[float]]:
    el = run.elements[times]
    M = np.full(el.e.shape, np.nan)  # a parabola has neither M nor a finite a
    M[el.e != 1] = el[el.e != 1].mean_anomaly
    # The plane's Euler angles are those of a unit circle that starts on its x axis, along its y.
    x, y, _ = run.system._setting.axes.T
    plane = Elements.from_state(x, y, mu=1)
    columns = np.broadcast_arrays(
        run.times[times, np.newaxis],
        el.a,
        el.e,
        *np.degrees([el.i, el.node, el.omega, M]),
        el.q,
        np.degrees(el.true_anomaly),
        run.system.masses,
        run.system.central_gm / GM_SUN,  # exactly 1 for the Sun, however a spreadsheet rounds it
        *np.degrees([plane.i, plane.node, plane.omega + plane.true_anomaly]) % 360,
    )
    rows: list[list[float]] = np.stack(columns, axis=-1).reshape(-1, len(columns)).tolist()
    return rows


def _replace(path: Path, lines: Iterable[str]) -> None:
    target = path.resolve()  # a link keeps pointing at the file
    if not target.parent.is_dir() or (target.exists() and not target.is_file()):
        raise ValueError(tr("{path} is not a file in an existing folder: give one.", path=path))
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(tr("{path} is read-only: give another name.", path=path))
    draft = target.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        # The byte-order mark is what tells Excel that the text is UTF-8.
        with draft.open("x", encoding="utf-8-sig", newline="") as file:
            file.writelines(line + "\r\n" for line in lines)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
