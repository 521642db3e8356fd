"""The Moon's place, from the series of J. Meeus as ERFA gives it."""

import numpy as np

from cesco_lib._arrays import Array
from cesco_lib.constants import OBLIQUITY_J2000

_COS, _SIN = np.cos(OBLIQUITY_J2000), np.sin(OBLIQUITY_J2000)
_TO_ECLIPTIC = np.array([[1, 0, 0], [0, _COS, -_SIN], [0, _SIN, _COS]])


def moon_from_earth(axes: Array, epoch: float, times: Array) -> Array:
    """In au, of shape (3, times), on the `axes` of a system."""
    import erfa  # only now, to keep `import cesco_lib` quick

    place: Array = (erfa.moon98(epoch, times)["p"] @ _TO_ECLIPTIC @ axes).T
    return place
