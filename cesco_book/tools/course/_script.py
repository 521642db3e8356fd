"""What the teacher's notebook says about running a student's: whose names are whose."""

import ast
from dataclasses import dataclass
from functools import cached_property

from ._bindings import (
    DEFINITIONS,
    bound,
    declared_global,
    imports,
    maybe_changed,
    mentioned,
    parsed,
)
from ._cells import Cell, grade_id, is_answer, is_test, remarks


@dataclass(frozen=True)
class Script:
    """Gives the calls to the referee, as code for the kernel."""

    handout: list[Cell]
    solved: dict[str, str]  # by grade id, with the solutions and the hidden tests
    charge_once: bool = False  # whether a slip is excused in later problems

    def _source(self, cell: Cell) -> str:
        is_code = cell["cell_type"] == "code"
        return str(self.solved.get(grade_id(cell), cell["source"])) if is_code else ""

    @cached_property
    def _binds(self) -> list[list[str]]:
        """For each cell, the names that it binds, less the imports that a student could undo."""
        trees = [parsed(self._source(cell)) for cell in self.handout]
        return [
            sorted(bound(tree) - set(() if _is_locked(cell) else imports(tree)))
            for cell, tree in zip(self.handout, trees, strict=True)
        ]

    @cached_property
    def _rules(self) -> tuple[dict[str, str], list[str], list[str]]:
        imported: dict[str, str] = {}
        shared: set[str] = set()
        run: list[ast.stmt] = []
        for cell in self.handout:
            tree = parsed(self._source(cell))
            shared |= declared_global(tree)
            if cell["cell_type"] == "code" and not _is_locked(cell):
                imported |= imports(parsed(cell["source"]))
            if is_answer(cell):
                run += tree.body
            elif not is_test(cell):  # an answer may call a given function
                run += [s for s in tree.body if isinstance(s, DEFINITIONS)]
        return imported, sorted(shared), sorted(maybe_changed(run))

    def opening(self, student: str) -> str:
        referee = f"__import__('importlib').import_module('{__package__}._referee').Referee"
        return f"{referee}(get_ipython(), {student!r}, *{self._rules!r});"

    def before(self, cell: Cell) -> str:
        kind, names = "student", []
        if (place := remarks(cell).get("place")) is not None:
            original, names = self.handout[place], self._binds[place]
            if is_test(original):
                kind = "test"
            elif not is_answer(original):
                same = grade_id(original) or cell["source"] == original["source"]
                kind = "given" if same else "edited"
        return f"__referee__.before({kind!r}, {names!r})"

    def models(self, problem: list[Cell]) -> list[str]:
        return [self._source(cell) for cell in problem if is_answer(cell)]

    def asked(self, problem: list[Cell]) -> set[str]:
        """The functions and results that a problem asks for, without the model's scratch names."""
        defined = {name for model in self.models(problem) for name in bound(parsed(model))}
        tested = [mentioned(parsed(cell["source"])) for cell in problem if is_test(cell)]
        stubs = [self.handout[remarks(cell)["place"]] for cell in problem if is_answer(cell)]
        return defined & set().union(*tested, *(bound(parsed(stub["source"])) for stub in stubs))

    def is_untouched(self, problem: list[Cell]) -> bool:
        """Whether the student wrote no code in it."""
        given = {"", *(cell["source"] for cell in self.handout)}
        code = [c for c in problem if c["cell_type"] == "code" and not _is_locked(c)]
        return all(cell["source"] in given for cell in code)


def _is_locked(cell: Cell) -> bool:
    return bool(grade_id(cell)) and not is_answer(cell)


def problems(cells: list[Cell]) -> list[list[Cell]]:
    """The cells, cut after the last test of each problem."""
    graded = [k for k, cell in enumerate(cells) if is_test(cell) or is_answer(cell)]
    ends = [
        k + 1
        for k, later in zip(graded, [*graded[1:], None], strict=False)
        if is_test(cells[k]) and (later is None or is_answer(cells[later]))
    ]
    return [cells[start:end] for start, end in zip([0, *ends], [*ends, None], strict=True)]
