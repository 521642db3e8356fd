"""The import paths of release 0.1, which lead to the same modules in their present places.

Stored notebooks and old `_config.yml` files use them, so a row of the table is never removed.
Nothing is imported from `cesco_book` until someone asks for one of its rows.
"""

import sys
from importlib import import_module
from importlib.abc import Loader
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import find_spec
from types import CodeType, ModuleType
from typing import cast

_WITHIN_THE_LIBRARY = {
    "cesco_lib.integration": "cesco_lib.systems._integration",
    "cesco_lib.planets": "cesco_lib.systems._planets",
    "cesco_lib.readers": "cesco_lib.files",
    "cesco_lib.run": "cesco_lib.systems._system",
    "cesco_lib.system": "cesco_lib.systems._system",
}
_MOVED = _WITHIN_THE_LIBRARY | {
    "cesco_lib.cli": "cesco_book.tools.cli",
    "cesco_lib.course": "cesco_book.teaching.assignments",
    "cesco_lib.exercises": "cesco_book.teaching.exercises",
    "cesco_lib.figures": "cesco_book.teaching.figures",
    "cesco_lib.page": "cesco_book.teaching.page",
    "cesco_lib.proofs": "cesco_book.proofs",
    "cesco_lib.site": "cesco_book.tools.site",
    "cesco_lib.widgets": "cesco_book.teaching.widgets",
}


def install() -> None:
    # First, or Python would load a second copy of a moved package's file under the old name.
    sys.meta_path.insert(0, _Finder())
    for name in _WITHIN_THE_LIBRARY:
        import_module(name)  # so that `cl.planets` needs no import of its own


class _Finder:
    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if (present := _present(name)) is None:
            return None
        spec = ModuleSpec(name, _Alias(present), origin=present.origin)
        spec.submodule_search_locations = present.submodule_search_locations
        return spec


class _Alias(Loader):
    def __init__(self, present: ModuleSpec) -> None:
        self._present = present

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(self._present.name)

    def get_code(self, name: str) -> CodeType | None:
        """What `python -m` runs."""
        return cast(SourceFileLoader, self._present.loader).get_code(self._present.name)


def _present(name: str) -> ModuleSpec | None:
    """Where a released module is now. One inside a moved package may have gained an underscore."""
    if name in _MOVED:
        return find_spec(_MOVED[name])
    package, _, file = name.rpartition(".")
    if package not in _MOVED:
        return None
    return find_spec(f"{_MOVED[package]}.{file}") or find_spec(f"{_MOVED[package]}._{file}")
