"""What an integration starts from."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cesco_lib._arrays import Array
from cesco_lib._times import calendar_date, is_dated

Rows = NDArray[np.intp]


class Start(NamedTuple):
    """One row for each body. The names serve only to aim forces and to word errors."""

    r: Array
    v: Array
    masses: Array
    epoch: float
    names: tuple[str, ...]
    central_gm: float
    earth: int | None = None  # the row of the real Earth and Moon
    moon: Callable[[float, Array], Array] | None = None  # from the Earth, at `epoch` + `times`

    def when(self, time: float) -> str:
        """A time since the epoch, as a message shows it."""
        t = self.epoch + time
        return f"{t:.12g}" + (f" ({calendar_date(t)[:16]})" if is_dated(t, self.central_gm) else "")
