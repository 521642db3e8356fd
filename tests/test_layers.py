"""The shape of the code, as docs/architecture.md draws it: floors, imports and public files."""

import ast
import graphlib
import re
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
# From the ground up. A module is on the floor of the longest name that it begins with.
FLOORS = [
    "cesco_lib",
    "cesco_lib.integrator",
    "cesco_lib.systems",
    "cesco_lib.files",
    "cesco_book",
    "cesco_book.teaching",
    "cesco_book.tools",
]
FRONT_DOOR = "cesco_lib"  # its __init__ gathers names from all four of its floors
LIBRARY_MAY_IMPORT = {"cesco_lib", "erfa", "numpy", "tqdm", *sys.stdlib_module_names}
LIBRARY_LINES = 5500


def module_of(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


FILES = {module_of(path): path for path in sorted(ROOT.glob("cesco_*/**/*.py"))}


def imported(source, package):
    """Every module that the source imports, inside functions too."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            members = (f"{module}.{alias.name}" for alias in node.names)
            yield from (member if member in FILES else module for member in members)


IMPORTS = {
    module: set(imported(path.read_text(encoding="utf-8"), module_of(path.with_stem("__init__"))))
    for module, path in FILES.items()
}


def floor(module):
    if module == FRONT_DOOR:
        return FLOORS.index("cesco_lib.files")
    return max(k for k, name in enumerate(FLOORS) if f"{module}.".startswith(f"{name}."))


def forbidden(module, names):
    for name in sorted(names):
        package = name.partition(".")[0]
        if module.startswith("cesco_lib") and package not in LIBRARY_MAY_IMPORT:
            yield f"{module} imports {name}: the library stands on NumPy; move it to cesco_book"
        elif package in FLOORS and name not in FILES:
            yield f"{module} imports {name}, a forwarded path: use the present one"
        elif package in FLOORS and floor(name) > floor(module):
            yield f"{module} imports {name} from a higher floor: move what they share down"


def test_imports_run_downward():
    assert [fault for module, names in IMPORTS.items() for fault in forbidden(module, names)] == []


@pytest.mark.parametrize(
    ("module", "source"),
    [
        ("cesco_lib.kepler", "from .systems import System"),
        ("cesco_lib.kepler", "import sympy"),
        ("cesco_lib.kepler", "import cesco_lib"),
        ("cesco_lib.files._table", "def plot():\n    import matplotlib.pyplot"),
        ("cesco_lib.files._table", "from cesco_book.teaching import page"),
        ("cesco_lib.integrator._field", "from ..systems._system import System"),
        ("cesco_book.proofs._theory", "from cesco_book.teaching import page"),
        ("cesco_book.teaching.page", "from cesco_book.tools.site import pdf"),
        ("cesco_book.tools.cli", "from cesco_lib.page import say"),
    ],
)
def test_a_forbidden_import_is_noticed(module, source):
    assert list(forbidden(module, imported(source, module.rpartition(".")[0])))


def test_there_is_no_circle_of_imports():
    try:
        graphlib.TopologicalSorter(IMPORTS).prepare()
    except graphlib.CycleError as circle:
        pytest.fail(f"each of these is imported by the next: {circle.args[1]}", pytrace=False)


def test_a_file_has_an_underscore_unless_the_map_lists_it_as_public():
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    rule = page.partition("## Which files are public")[2].partition("\n## ")[0]
    listed = set(re.findall(r"`(cesco_\w+\.[\w.]+)`", rule))
    plain = {module for module, path in FILES.items() if not path.name.startswith("_")}
    assert plain == listed, "begin the file's name with _, or list it in docs/architecture.md"


def test_notebooks_and_docs_import_only_public_paths():
    pages = [ROOT / "README.md", *ROOT.glob("docs/*.md")]
    pages += [*ROOT.glob("chapters/*.ipynb"), *ROOT.glob("assignments/*/*.ipynb")]
    statement = re.compile(r"from (cesco_[\w.]+) import")
    assert [
        f"{page.name} imports from {module}: use a path of docs/architecture.md"
        for page in pages
        for module in statement.findall(page.read_text(encoding="utf-8"))
        if module not in FILES or "._" in module
    ] == []


def test_the_library_stays_small():
    files = (path for module, path in FILES.items() if module.startswith("cesco_lib"))
    assert sum(len(path.read_bytes().splitlines()) for path in files) <= LIBRARY_LINES


def test_importing_the_library_loads_nothing_heavy():
    program = "import sys, cesco_lib; print(*sys.modules)"
    result = subprocess.run([sys.executable, "-c", program], capture_output=True, check=True)
    loaded = set(result.stdout.decode().split())
    assert "numpy" in loaded
    heavy = {"cesco_book", "erfa", "sympy", "scipy", "matplotlib", "IPython", "nbformat"}
    assert not loaded & heavy
