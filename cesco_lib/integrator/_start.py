"""What an integration starts from."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cesco_lib._arrays import TO_ECLIPTIC, Array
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
    moon_axes: Array | None = None  # from the ecliptic to the system's plane, if it has the Moon

    def moon(self, times: Array) -> Array | None:
        """The Moon from the Earth at these times since the epoch, by Meeus's series in ERFA."""
        if self.moon_axes is None:
            return None
        import erfa  # only now, to keep `import cesco_lib` quick

        place: Array = (erfa.moon98(self.epoch, times)["p"] @ TO_ECLIPTIC @ self.moon_axes).T
        return place

    def when(self, time: float) -> str:
        """A time since the epoch, as a message shows it."""
        t = self.epoch + time
        return f"{t:.12g}" + (f" ({calendar_date(t)[:16]})" if is_dated(t, self.central_gm) else "")
