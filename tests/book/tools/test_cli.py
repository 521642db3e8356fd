"""The command, on a small stand-in for the book. scripts/check_wheel.py runs it on the real one."""

import sys
import threading
import urllib.request
from importlib.metadata import version

import nbformat
import pytest
from nbformat.v4 import new_markdown_cell, new_notebook

from cesco_book.tools import _copies
from cesco_book.tools.cli import main


@pytest.fixture(autouse=True)
def book(tmp_path, monkeypatch):
    root = tmp_path / "sources"
    (root / "chapters" / "data").mkdir(parents=True)
    (root / "chapters" / ".ipynb_checkpoints").mkdir()
    (root / "chapters" / ".ipynb_checkpoints" / "old.ipynb").write_text("{}")
    (root / "chapters" / "data" / "ceres.csv").write_bytes(b"name\r\nCeres\r\n")
    for name in ("index", "orbits"):
        cells = [new_markdown_cell("# Órbitas | Orbits")]
        nbformat.write(new_notebook(cells=cells), root / "chapters" / f"{name}.ipynb")
    (root / "_config.yml").write_text("execute: {execute_notebooks: 'off'}")
    (root / "_toc.yml").write_text("root: chapters/index")
    monkeypatch.setattr(_copies, "book_root", lambda: root)
    return root


@pytest.fixture
def mine(tmp_path):
    return tmp_path / "mis capítulos"


def cesco(*arguments):
    try:
        return main([str(argument) for argument in arguments])
    except SystemExit as stop:
        return stop.code


def title(path):
    return nbformat.read(path, as_version=4).cells[0].source


def test_version_and_help(capsys):
    assert cesco("--version") == 0
    assert capsys.readouterr().out == f"cesco {version('cesco-lib')}\n"
    assert cesco("--help") == 0
    assert {"book", "lab", "assign", "grade"} <= set(capsys.readouterr().out.split())


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ("", "COMMAND"),
        ("boook x", "boook"),
        ("book", "DIR"),
        ("assign", "DIR"),
        ("lab x --lang fr", "fr"),
        ("book x --serve --port 99999", "99999"),
        ("lab notes.txt", "notes.txt is a file"),
        ("lab notes.txt/inside", "notes.txt"),
    ],
)
def test_a_mistake_takes_one_line(arguments, named, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "notes.txt").write_text("mine")
    assert cesco(*arguments.split()) != 0
    (line,) = capsys.readouterr().err.splitlines()
    assert named in line


@pytest.mark.parametrize(("command", "module"), [("book", "jupyter_book"), ("lab", "jupyterlab")])
def test_a_missing_extra_is_named(command, module, mine, monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, module, None)
    assert cesco(command, mine) == 1
    advice = capsys.readouterr().err.partition(" -m pip install ")[2]
    assert f'"{module.replace("_", "-")}<' in advice and "cesco" not in advice


def test_lab_copies_one_language_with_the_data(mine):
    assert cesco("lab", mine, "--lang", "es", "--no-open") == 0
    assert title(mine / "index.ipynb") == "# Órbitas"
    assert (mine / "data" / "ceres.csv").read_bytes() == b"name\r\nCeres\r\n"
    assert not (mine / ".ipynb_checkpoints").exists()


def test_a_second_run_renews_only_untouched_files(mine, capsys):
    cesco("lab", mine, "--lang", "es", "--no-open")
    (mine / "orbits.ipynb").write_text("my work")
    (mine / "data" / "ceres.csv").unlink()
    assert cesco("lab", mine, "--lang", "en", "--no-open") == 0
    assert title(mine / "index.ipynb") == "# Orbits"
    assert (mine / "orbits.ipynb").read_text() == "my work"
    assert (mine / "data" / "ceres.csv").exists()
    assert "Kept your version of orbits.ipynb" in capsys.readouterr().out


@pytest.mark.parametrize("record", ["{broken", "[]"])
def test_with_a_damaged_record_nothing_is_replaced(mine, record):
    cesco("lab", mine, "--lang", "es", "--no-open")
    (mine / ".cesco-files.json").write_text(record)
    assert cesco("lab", mine, "--lang", "en", "--no-open") == 0
    assert title(mine / "index.ipynb") == "# Órbitas"


def test_files_that_it_did_not_write_are_never_replaced(book):
    for lang in ("both", "es"):
        assert cesco("lab", book / "chapters", "--lang", lang, "--no-open") == 0
    assert title(book / "chapters" / "index.ipynb") == "# Órbitas | Orbits"


def test_book_builds_the_readers_version(mine, capsys):
    (mine / "chapters").mkdir(parents=True)
    notebook = new_notebook(cells=[new_markdown_cell("# My own title")])
    nbformat.write(notebook, mine / "chapters" / "index.ipynb")
    assert cesco("book", mine) == 0
    site = mine.resolve() / "_build" / "html"
    assert "My own title" in (site / "chapters" / "index.html").read_text(encoding="utf-8")
    assert (site / "index.html").as_uri() in capsys.readouterr().out


def test_a_failed_build_is_a_failure(book, mine, capsys):
    (book / "_toc.yml").write_text("no root here")
    assert cesco("book", mine) == 1
    assert "failed" in capsys.readouterr().err


def test_the_site_is_served_on_loopback_and_a_busy_port_is_told(book, mine, capsys):
    with _copies.site_server(book, 0) as server:
        host, port = server.server_address
        assert host == "127.0.0.1"
        threading.Thread(target=server.handle_request, daemon=True).start()
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(f"http://{host}:{port}/_toc.yml", timeout=30) as reply:
            assert reply.read() == b"root: chapters/index"
        assert cesco("book", mine, "--serve", "--port", port) == 1
    assert f"port {port}" in capsys.readouterr().err
    assert not mine.exists()
