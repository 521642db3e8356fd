"""A widget and a chapter in a real JupyterLab, on loopback."""

import json
import os
import re
import secrets
import subprocess
import sys
import time
from pathlib import Path

import nbformat
import pytest

from cesco_book.tools._editions import in_language

expect = pytest.importorskip("playwright.sync_api").expect

CHAPTER = Path(__file__).parents[2] / "chapters" / "06-eccentricity.ipynb"
PATIENCE_SECONDS = 120
CELL = """
from cesco_lib import widgets as w
t = w.slider(("Tiempo", "Time"), 0, 10, 2, play=60)
mass = w.slider("$m$", 0.1, 100, 1, log=True)
sign = w.choice(("Signo", "Sign"), ["+", "-"])
w.Widget(
    w.Plane(w.Point((t, mass)), x=(0, 10), y=(0, 5)),
    w.Readout("$m t$", sign.pick(1, -1) * mass * t),
    description=("Un punto en $t$", "A point at $t$"),
)
"""


@pytest.fixture
def notebook_address(chromium, tmp_path):
    pytest.importorskip("jupyterlab")
    token = secrets.token_hex()
    private = {
        f"JUPYTER_{name}_DIR": str(tmp_path / name) for name in ("CONFIG", "DATA", "RUNTIME")
    }
    inherited = {name: value for name, value in os.environ.items() if "CESCO_" not in name}
    command = [
        *(sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1"),
        *("--port=0", "--expose-app-in-browser", "--LabApp.news_url=None"),
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    environment = {**inherited, **private, "JUPYTER_TOKEN": token}
    with subprocess.Popen(command, cwd=tmp_path, env=environment) as server:
        try:
            deadline = time.monotonic() + PATIENCE_SECONDS
            # The server writes the page that opens it just after the file that describes it.
            while not any((tmp_path / "RUNTIME").glob("jpserver-*-open.html")):
                assert server.poll() is None and time.monotonic() < deadline, "no JupyterLab"
                time.sleep(0.2)
            (record,) = (tmp_path / "RUNTIME").glob("jpserver-*.json")
            port = json.loads(record.read_text(encoding="utf-8"))["port"]
            yield f"http://127.0.0.1:{port}/lab/tree/notebook.ipynb?token={token}"
        finally:
            server.terminate()


@pytest.fixture
def run_all(notebook_address, page, tmp_path):
    """Open a notebook of the given cells in the page, and start to run them."""

    def run(cells):
        metadata = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
        notebook = nbformat.v4.new_notebook(cells=cells, metadata=metadata)
        nbformat.write(notebook, tmp_path / "notebook.ipynb")
        page.set_default_timeout(1000 * PATIENCE_SECONDS)
        page.goto(notebook_address)
        kernel = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
        page.wait_for_function(f"() => {kernel}?.status === 'idle'")
        page.evaluate("() => void jupyterapp.commands.execute('notebook:run-all-cells')")

    return run


def test_a_solution_stays_folded_until_it_is_asked_for(run_all, page):
    cells = in_language(nbformat.read(CHAPTER, as_version=4), "en").cells
    page.set_viewport_size({"width": 1200, "height": 2400})  # Cells out of sight are not drawn.
    start = next(k for k, cell in enumerate(cells) if cell.source == "## Exercises")
    set_up = [cell for cell in cells if cell.cell_type == "code"][:2]
    run_all([*set_up, *cells[start:]])
    last = "jupyterapp.shell.currentWidget.content.widgets.findLast((cell) => cell.outputArea)"
    page.wait_for_function(f"() => {last}.model.executionCount > 0")
    solution = page.locator(".jp-RenderedMarkdown p", has_text="1% more speed")
    expect(page.get_by_role("heading", name="Solution")).to_have_count(4)
    expect(solution).to_be_hidden()
    page.locator(".jp-Cell", has_text="Solution").first.locator(".jp-showHiddenCellsButton").click()
    expect(solution).to_be_visible()


def test_ipywidgets_and_the_viewer_drive_each_other(run_all, page):
    run_all([nbformat.v4.new_code_cell(CELL)])
    reading, dot = page.locator(".cesco-readout .cesco-value"), page.locator(".cesco-marks path")
    reading.or_(page.locator(".jp-OutputArea-output pre")).first.wait_for()  # or a traceback
    expect(reading).to_have_text("2.00")
    before = dot.last.get_attribute("d")

    sliders = page.locator(".widget-slider")
    sliders.first.get_by_role("slider").press("ArrowRight")
    expect(reading).to_have_text("2.10")
    assert dot.last.get_attribute("d") != before
    sliders.last.get_by_role("slider").press("End")
    page.locator(".widget-dropdown select").select_option(index=1)
    expect(reading).to_have_text("−210")

    page.get_by_role("button", name="Play").click()
    time_shown = sliders.first.locator(".widget-readout")
    expect(time_shown).to_have_text(re.compile(r"^(2\.[5-9]|[3-9])"), timeout=30_000)
    expect(page.get_by_role("button", name="Pause")).to_be_visible()
    page.locator(".cesco-reset").click()
    expect(time_shown).to_have_text("2.0")
    expect(reading).to_have_text("2.00")

    light = dot.last.evaluate("path => getComputedStyle(path).stroke")
    page.evaluate(
        "jupyterapp.commands.execute('apputils:change-theme', {theme: 'JupyterLab Dark'})"
    )
    expect(dot.last).not_to_have_css("stroke", light, timeout=1000 * PATIENCE_SECONDS)
