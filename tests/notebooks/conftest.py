"""A notebook under test, which tells of a broken rule with its name, the cell and the remedy."""

from dataclasses import dataclass
from pathlib import Path

import pytest

from cesco_book.tools.authoring._tidy import read

ROOT = Path(__file__).parents[2]
PAGES = sorted(ROOT.glob("chapters/*.ipynb"))
CHAPTERS = [path for path in PAGES if path.name[0].isdigit()]
ASSIGNMENTS = sorted(ROOT.glob("assignments/*/*.ipynb"))


@dataclass
class Notebook:
    path: Path
    cells: list

    @classmethod
    def read(cls, path):
        try:
            return cls(path, read(path).cells)
        except ValueError as error:
            raise pytest.fail.Exception(str(error), pytrace=False) from None

    def must_keep(self, rule):
        """A rule yields (cell, remedy) for each fault; the cell is None if the fault is a lack."""
        if faults := [f"{self.place(cell)}\n    {remedy}" for cell, remedy in rule(self)]:
            pytest.fail("\n".join(faults), pytrace=False)

    def place(self, cell):
        name = f"{self.path.parent.name}/{self.path.name}"
        if cell is None:
            return name
        index = next(k for k, other in enumerate(self.cells) if other is cell)
        above = [c.source for c in self.cells[:index] if c.cell_type == "markdown"]
        headings = [text.splitlines()[0] for text in above if text.startswith(("## ", "### "))]
        under = f", under {headings[-1]!r}" if headings and not cell.source.startswith("##") else ""
        return f"{name}, cell {index + 1} (id {cell.get('id')}){under}: {cell.source[:60]!r}"


def each_of(paths):
    @pytest.fixture(params=paths, ids=lambda path: path.stem)
    def notebook(request):
        return Notebook.read(request.param)

    return notebook


page, chapter, stored = each_of(PAGES), each_of(CHAPTERS), each_of(PAGES + ASSIGNMENTS)


@pytest.fixture
def complaint():
    """What a rule says of chapter 6 once `spoil` has changed the first cell that holds `text`."""

    def complain(rule, text, spoil):
        notebook = Notebook.read(ROOT / "chapters" / "06-eccentricity.ipynb")
        notebook.must_keep(rule)
        cell = next(cell for cell in notebook.cells if text in cell.source)
        spoil(cell, notebook.cells)
        with pytest.raises(pytest.fail.Exception) as failure:
            notebook.must_keep(rule)
        assert failure.value.msg.startswith("chapters/06-eccentricity.ipynb")
        return failure.value.msg

    return complain
