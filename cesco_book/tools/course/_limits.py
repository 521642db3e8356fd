"""What one submission, or one export, may use."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ._speech import tr

MB = 2**20
# Each is far above what honest work needs, and keeps one file from swamping the whole batch.
NOTEBOOK_BYTES = 25 * MB
ZIP_ENTRIES = 20_000
CELL_TEXT = 20_000  # characters of printed text kept for each cell
NOTEBOOK_OUTPUT = 10 * MB  # of text and figures together
ID_LENGTH = 80  # characters of a student's identifier, which names a folder


@dataclass(frozen=True)
class Limits:
    """The limits that a flag can set."""

    cell_seconds: float = 30
    notebook_seconds: float = 180
    memory_mb: float = 2048
    zip_mb: float = 500


def time_limits(
    config: Mapping[str, Any], cell: float | None, notebook: float | None
) -> tuple[float, float]:
    """The seconds for a cell and for a notebook: a flag's, nbgrader's setting, or the default."""
    sections = [s for s in ("Execute", "ExecutePreprocessor") if "timeout" in config.get(s, {})]
    if cell or not sections:
        return cell or Limits.cell_seconds, notebook or Limits.notebook_seconds
    stated = config[sections[0]]["timeout"]
    if type(stated) not in (int, float, type(None)):
        advice = tr("escribe un número de segundos", "give a number of seconds")
        raise ValueError(f"nbgrader_config.py: c.{sections[0]}.timeout = {stated!r}; {advice}")
    if not 0 < (stated or 0) < math.inf:  # no limit, for nbgrader: the notebook's still holds
        return (notebook or Limits.notebook_seconds,) * 2
    in_proportion = stated * Limits.notebook_seconds / Limits.cell_seconds
    return stated, notebook or max(Limits.notebook_seconds, in_proportion)
