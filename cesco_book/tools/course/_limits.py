"""What one submission, or one export, may use."""

from dataclasses import dataclass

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
