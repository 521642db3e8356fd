"""Runs inside a student's kernel, and keeps the teacher's names for the teacher's cells.

All cells share one namespace, as they did for the student: a test may delete or patch a global to
see who uses it. Only what the teacher's code *reads* is sent through the referee.
"""

import ast
import builtins
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from types import ModuleType, SimpleNamespace
from typing import Any

from ._bindings import FUNCTIONS, SCOPES, bound
from ._limits import MB

_DATA = (list, tuple, dict, set, SimpleNamespace)
_DATA_PACKAGES = ("numpy", "pandas", "cesco_lib")
_LARGEST_COPY = 8 * MB  # data are compared before every test
_ALWAYS_KEPT = ("builtins", "numpy.linalg", "numpy.testing")
_ABSENT = object()


class _Redirect(ast.NodeTransformer):
    """Turns each global name that is read, `x`, into `__given__.x`."""

    def __init__(self, local: frozenset[str] = frozenset()) -> None:
        self.local = local

    def visit(self, node: ast.AST) -> ast.AST:
        if isinstance(node, FUNCTIONS) and "jit" in ast.dump(ast.List(node.decorator_list)):
            return node  # a compiler needs the plain names
        if isinstance(node, SCOPES):
            return _Redirect(self.local | bound(node)).generic_visit(node)
        if not isinstance(node, ast.Name) or not isinstance(node.ctx, ast.Load):
            return self.generic_visit(node)
        if node.id in self.local or node.id.startswith("__") or node.id == "super":
            return node
        owner = ast.copy_location(ast.Name("__given__", ast.Load()), node)
        return ast.copy_location(ast.Attribute(owner, node.id, ast.Load()), node)


class Referee:
    def __init__(
        self, shell: Any, student: str, imports: dict[str, str], shared: list[str], loose: list[str]
    ) -> None:
        """`shared` names are never kept; `loose` ones may be changed in place by an answer."""
        self._shell, self._space = shell, shell.user_ns
        self._student, self._imports = student, imports
        self._shared, self._loose = set(shared), set(loose)
        self._given: dict[str, Any] = {}
        self._asked: set[str] = set()  # what the model answers define, and so the student's
        self._cell: tuple[str, set[str], dict[str, Any]] = "student", set(), {}
        self._undo: list[Callable[[], None]] = []
        self._redirect = _Redirect()
        self._models: dict[str, Any] = {}
        self._own: dict[str, Any] = {}  # the student's values, while the model's stand for them
        read = self._read

        class Given:
            def __getattribute__(self, name: str) -> Any:
                return read(name)

        vars(builtins).update(__referee__=self, __given__=Given())
        self._remember()

    def before(self, kind: str, names: list[str]) -> None:
        """Get ready for a cell that, in the teacher's notebook, binds these names.

        `kind` is "given", "test", "edited" (an unlocked given cell) or "student".
        """
        self._settle()
        # Whatever the notebook says, every cell sees the identifier of the submission.
        self._space["STUDENT_ID"] = self._given["STUDENT_ID"] = self._student
        if kind == "student":
            self._asked.update(names)
            for name in names:
                self._given.pop(name, None)
                self._imports.pop(name, None)
        elif kind != "edited":
            self._put_back()
            self._space.update({n: self._given[n] for n in names if n in self._given})
            self._shell.ast_transformers.append(self._redirect)
        self._cell = kind, set(names), dict(self._space)

    def _settle(self) -> None:
        """Keep what the last cell gave, if it was the teacher's."""
        kind, names, _ = self._cell
        with suppress(ValueError):
            self._shell.ast_transformers.remove(self._redirect)
        if kind != "student":
            for name in (names | set(filter(self._just_given, self._space))) - self._shared:
                self._given.pop(name, None)
                # None and ... stand for a value that the student is to give.
                if (value := self._space.get(name)) is not None and value is not ...:
                    self._given[name] = self._space[name]
            self._remember(only=names if kind == "edited" else None)
        self._cell = "student", set(), {}

    def _just_given(self, name: str) -> bool:
        """Whether a given cell has bound the name in a way that its text does not show."""
        kind, _, start = self._cell
        return kind == "given" and self._space.get(name, _ABSENT) is not start.get(name, _ABSENT)

    def _read(self, name: str) -> Any:
        kind, names, _ = self._cell
        if kind in ("given", "test") and name not in names and not self._just_given(name):
            if name not in self._given and name in self._imports:
                self._import(name)
            if name in self._given:
                return self._given[name]
            if name in vars(builtins) and name not in self._asked | self._shared and name != "_":
                return vars(builtins)[name]
        for space in self._space, vars(builtins):
            if name in space:
                return space[name]
        raise NameError(f"name {name!r} is not defined")

    def _import(self, name: str) -> None:
        with suppress(ImportError):
            scratch: dict[str, Any] = {}
            exec(self._imports[name], scratch)
            self._given[name] = scratch[name]

    def _put_back(self) -> None:
        for undo in self._undo:
            with suppress(Exception):
                undo()

    def _remember(self, only: set[str] | None = None) -> None:
        """Note how to undo what a student may do, in place, to the given data and modules."""
        kept = {n: v for n, v in self._given.items() if n not in self._loose and n[:2] != "__"}
        if only is not None:
            self._undo += [self._undoing(n, v) for n, v in kept.items() if n in only]
            return
        self._undo = [self._undoing(name, value) for name, value in kept.items()]
        self._undo += [self._undoing("", sys.modules[m]) for m in _ALWAYS_KEPT if m in sys.modules]

    def _undoing(self, name: str, value: Any) -> Callable[[], None]:
        if isinstance(value, ModuleType):
            members = {
                key: member
                for key, member in vars(value).items()
                if not key.startswith("_") and (callable(member) or isinstance(member, float))
            }
            return lambda: vars(value).update(members)
        stored = b""
        kind = type(value)
        plain = kind.__module__ == "__main__" and not self._loose & {
            k.__name__ for k in kind.__mro__
        }
        if plain or isinstance(value, _DATA) or kind.__module__.startswith(_DATA_PACKAGES):
            with suppress(Exception):  # not all can be pickled
                stored = pickle.dumps(value)
        stored = stored if len(stored) <= _LARGEST_COPY else b""

        def undo() -> None:
            if stored and self._given.get(name) is value and pickle.dumps(value) != stored:
                self._given[name] = pickle.loads(stored)

        return undo

    def lend(self, models: list[str], names: list[str]) -> None:
        """Run these further model answers apart, and let theirs stand for the student's `names`."""
        self._settle()
        self._put_back()
        for name in set(self._imports) - set(self._given):
            self._import(name)
        for model in models:
            self._models.update(self._given)
            exec(self._shell.transform_cell(model), self._models)
        for name in set(names) & set(self._models):
            self._own.setdefault(name, self._space.get(name, _ABSENT))
            self._space[name] = self._models[name]

    def withdraw(self) -> None:
        """Give the student back their own."""
        self._settle()
        for name, value in self._own.items():
            self._space[name] = value
            if value is _ABSENT:
                del self._space[name]
        self._own.clear()
