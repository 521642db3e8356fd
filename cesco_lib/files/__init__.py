"""Files of JPL, of the Minor Planet Center, and tables of elements. See docs/files.md."""

from ._reading import read_bodies
from ._saving import write_elements

__all__ = ["read_bodies", "write_elements"]
