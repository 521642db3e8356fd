"""What was written against release 0.1 (commit c07406a), or stored by it, goes on working.

The other files of this folder came from that commit, and are never renewed.
`scripts/check_released.py` runs its notebooks too.
"""

import csv
import inspect
import io
import pickle
import re
import shutil
import subprocess
import sys
import zipfile
from importlib import import_module
from operator import attrgetter
from pathlib import Path

import nbformat
import numpy as np
import pytest

import cesco_lib as cl
from cesco_book.tools.cli import main

HERE = Path(__file__).parent
NAMES = [
    re.fullmatch(r"(.+?):([\w.]+)(\(.*\))?", line).groups()
    for line in (HERE / "names.txt").read_text(encoding="utf-8").splitlines()[1:]
]
MODULES = sorted({module for module, _, _ in NAMES})


def python(*arguments):
    run = subprocess.run([sys.executable, *map(str, arguments)], capture_output=True)
    assert run.returncode == 0, (run.stdout + run.stderr).decode(errors="replace")
    return run.stdout.decode(errors="replace")


def shape(parameter):
    return parameter.name, parameter.kind, parameter.default is not parameter.empty


@pytest.mark.parametrize("module", MODULES)
def test_every_name_is_there_and_takes_the_same_arguments(module):
    for name, arguments in [row[1:] for row in NAMES if row[0] == module]:
        found = attrgetter(name)(import_module(module))
        if arguments:
            released = inspect.signature(eval(f"lambda {arguments[1:-1]}: None")).parameters
            present = inspect.signature(found)
            kept = [p for p in present.parameters.values() if p.name in released]
            assert list(map(shape, kept)) == list(map(shape, released.values())), name
            # A new argument must be optional, and displace none.
            by_place = [p.name for p in released.values() if p.kind <= p.POSITIONAL_OR_KEYWORD]
            assert list(present.parameters)[: len(by_place)] == by_place, name
            added = [p for p in present.parameters.values() if p.name not in released]
            assert all(p.default is not p.empty for p in added), name


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("cesco_lib.cli", "cesco_book.tools.cli"),
        ("cesco_lib.course", "cesco_book.teaching.assignments"),
        ("cesco_lib.exercises", "cesco_book.teaching.exercises"),
        ("cesco_lib.figures", "cesco_book.teaching.figures"),
        ("cesco_lib.page", "cesco_book.teaching.page"),
        ("cesco_lib.proofs", "cesco_book.proofs"),
        ("cesco_lib.proofs.elliptic", "cesco_book.proofs.elliptic"),
        ("cesco_lib.proofs.theory", "cesco_book.proofs._theory"),
        ("cesco_lib.readers", "cesco_lib.files"),
        ("cesco_lib.site.pdf", "cesco_book.tools.site.pdf"),
        ("cesco_lib.widgets", "cesco_book.teaching.widgets"),
    ],
)
def test_an_old_path_gives_the_very_module(old, new):
    assert import_module(old) is import_module(new)
    assert import_module(new).__spec__.name == new


def test_a_fresh_python_imports_them_with_no_warning():
    program = f"""
import cesco_lib as cl
cl.planets.sun_barycentric, cl.integration.OUTPUT_LIMIT, cl.run.Track, cl.system.Body, cl.readers
from cesco_lib import figures, widgets
from cesco_lib.proofs import elliptic
import {", ".join(MODULES)}
"""
    python("-W", "error", "-c", program)


@pytest.mark.parametrize("name", ["cesco_lib.nothing", "cesco_lib.widgets.nothing"])
def test_a_path_that_never_was_is_still_an_error(name):
    with pytest.raises(ModuleNotFoundError, match=name):
        import_module(name)


def test_a_pickle_finds_its_class():
    assert pickle.loads(b"ccesco_lib.system\nSystem\n.") is cl.System


def test_the_command_for_the_pdfs():
    assert "holds _config.yml" in python("-m", "cesco_lib.site.pdf", "--help")


def test_the_configuration_builds_a_book(tmp_path):
    shutil.copy(HERE / "config.yml", tmp_path / "_config.yml")
    (tmp_path / "_toc.yml").write_text("format: jb-book\nroot: chapters/index\n")
    cells = [
        nbformat.v4.new_markdown_cell("# Uno | One"),
        nbformat.v4.new_code_cell('from cesco_lib.page import say\nsay(es="dos", en="t" + "wo")'),
    ]
    (tmp_path / "chapters").mkdir()
    nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / "chapters" / "index.ipynb")
    python("-c", "from jupyter_book.cli.main import main; main()", "build", "-W", tmp_path)
    page = (tmp_path / "_build/html/chapters/index.html").read_text(encoding="utf-8")
    assert '<div class="passage lang-en" lang="en"><p>two</p>' in page


@pytest.mark.parametrize("name", ["run.csv", "run-decimal-comma.csv"])
def test_a_saved_run_opens_whole(name):
    bodies = cl.read_bodies(HERE / name)
    assert [body.name for body in bodies] == ['Peña, "la roca"', "433", "=open"] * 2
    assert [body.epoch - cl.J2000 for body in bodies] == [0] * 3 + [100] * 3
    # The run began with these orbits, and nothing disturbed them.
    i, f = np.radians([[10, 120, 45], [-30, 20, 60]])
    orbits = cl.Elements([2.5, 1, 0.25], [0.1, 1, 1.2], i, *np.radians([80, 70]), f)
    r, v = orbits.after([[0], [100]]).to_state()
    np.testing.assert_allclose([body.r for body in bodies], r.reshape(6, 3), rtol=1e-9)
    np.testing.assert_allclose([body.v for body in bodies], v.reshape(6, 3), rtol=1e-9)


def test_a_course_folder_opens_with_every_mark_and_grades_to_the_same(tmp_path, capsys):
    """Its notebook imports `cesco_lib.course`, and u1 pasted the result of a personal number."""

    def sheet():
        text = (tmp_path / "grades.csv").read_bytes().decode("utf-8-sig")
        return list(csv.DictReader(io.StringIO(text, newline="")))

    with zipfile.ZipFile(HERE / "course-format-1.zip") as archive:
        archive.extractall(tmp_path)
    stored = sheet()
    assert [row["total"] for row in stored] == ["6", "3", ""]
    for options, due in ([], 0), (["--force"], 2):
        assert main(["grade", str(tmp_path), *options]) == 0
        assert f"{due} to grade" in capsys.readouterr().out
        assert sheet() == stored
