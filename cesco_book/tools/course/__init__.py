"""The commands `cesco assign` and `cesco grade`, on nbgrader. See docs/course-folder.md."""

from ._commands import add_commands

__all__ = ["add_commands"]
