"""Use the package as someone without the checkout would, in a clean environment.

It is installed from this clone's git URL and then from a wheel built from the sdist, first with
no extras and then with both. Anything that fails ends the script with a non-zero status.
"""

import csv
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
import urllib.request
import venv
import zipfile
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PACKAGES = ("cesco_lib", "cesco_book")
CHAPTER = "06-eccentricity"
PATIENCE = 900  # seconds, for any one command

USE_THE_LIBRARY = """
import cesco_lib as cl
from cesco_lib.exercises import check, key  # by its released path
from cesco_book.teaching.widgets import push, site_assets

run = cl.integrate(cl.solar_system(), [cl.J2000 + 30])
key("earth", number=1.0, atol=0.01)
assert check("earth", run.elements.a[0, 2])
assert "<svg" in push("e").html() and all(site_assets().values())
print(cl.__path__[0])
"""


def require(condition: object, claim: str) -> None:
    if not condition:
        sys.exit(f"FAILED: {claim}")
    print(f"ok: {claim}", flush=True)


def run(*command: str | Path, status: int = 0) -> str:
    """Run a command that must end with `status`, and return all that it printed."""
    result = subprocess.run(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
        timeout=PATIENCE,
    )
    if result.returncode != status:
        sys.exit(f"{result.stdout}\nFAILED: status {result.returncode} from {command}")
    return result.stdout


class Environment:
    """A new virtual environment, held to the versions in requirements.txt."""

    def __init__(self, folder: Path) -> None:
        venv.create(folder, with_pip=True)
        scripts = folder / ("Scripts" if os.name == "nt" else "bin")
        self.folder, self.python, self.cesco = folder, scripts / "python", scripts / "cesco"
        self._pins = folder / "pins.txt"
        pins = (ROOT / "requirements.txt").read_text(encoding="utf-8")
        self._pins.write_text(pins.replace("-e .\n", ""), encoding="utf-8")

    def install(self, source: str) -> None:
        pip = (self.python, "-m", "pip")
        run(*pip, "uninstall", "--yes", "cesco-lib")
        run(*pip, "install", "--no-compile", "--constraint", self._pins, source)

    def follow_advice(self, message: str) -> None:
        _, _, command = message.strip().rpartition("install it with: ")
        pins = {"PIP_CONSTRAINT": self._pins.as_uri(), "PIP_COMPILE": "0", "PIP_QUIET": "1"}
        result = subprocess.run(command, shell=True, env=os.environ | pins, timeout=PATIENCE)
        require(result.returncode == 0, f"the advice works: {command}")

    @contextmanager
    def serving(self, *arguments: str | Path) -> Iterator[str]:
        """Start a `cesco` command, and give the first loopback address that it prints."""
        with tempfile.TemporaryDirectory() as folder:
            log = Path(folder, "log")
            with log.open("wb") as output:
                server = subprocess.Popen([self.cesco, *arguments], stdout=output, stderr=output)
            try:
                yield address_in(log, server)
            finally:
                server.terminate()
                server.wait(PATIENCE)


def address_in(log: Path, server: subprocess.Popen[bytes]) -> str:
    deadline = time.monotonic() + PATIENCE
    while server.poll() is None and time.monotonic() < deadline:
        if found := re.search(rb"(http://127\.0\.0\.1:\d+/\S*)\s", log.read_bytes()):
            return found[1].decode()
        time.sleep(0.5)
    sys.exit(f"{log.read_text('utf-8', 'replace')}\nFAILED: no address from {server.args!r}")


def fetch(url: str) -> str:
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with direct.open(url, timeout=60) as reply:
        return str(reply.read().decode())


def installed_path(source: str) -> str:
    return source if source.startswith(PACKAGES) else f"cesco_book/_book/{source}"


def check_bare(environment: Environment, work: Path) -> None:
    package = Path(run(environment.python, "-c", USE_THE_LIBRARY).splitlines()[-1])
    require(package.is_relative_to(environment.folder), "the installed library and widgets work")
    sources = (*PACKAGES, "chapters", "assignments", "_config.yml", "_toc.yml")
    tracked = run("git", "-C", ROOT, "ls-files", "-z", *sources).split("\0")[:-1]
    missing = [name for name in tracked if not (package.parent / installed_path(name)).is_file()]
    require(tracked and not missing, f"code, data and book are installed (missing: {missing})")
    require(re.match(r"cesco \d", run(environment.cesco, "--version")), "cesco --version")

    for command, extra in {"book": "book", "lab": "book", "assign": "course"}.items():
        message = run(environment.cesco, command, work / command, status=1).splitlines()[-1]
        require(f"extra '{extra}'" in message, f"cesco {command} asks for the extra {extra}")
    told = run(environment.cesco, "lab", work / "es", "--lang", "es", "--no-open")
    require("no pictures" in told, "cesco lab says that it cannot draw without the extra")
    chapter = (work / "es" / f"{CHAPTER}.ipynb").read_text(encoding="utf-8")
    require("Ejercicio 6.1" in chapter and "Exercise 6.1" not in chapter, "cesco lab --lang es")


def check_book(environment: Environment, folder: Path) -> None:
    # A reader's own table of contents must be kept, which also makes this build short.
    contents = f"format: jb-book\nroot: chapters/index\nchapters:\n  - file: chapters/{CHAPTER}\n"
    folder.mkdir()
    (folder / "_toc.yml").write_text(contents, encoding="utf-8")
    with environment.serving("book", folder, "--serve", "--port", "0") as address:
        page = fetch(f"{address}chapters/{CHAPTER}.html")
        require("cesco-widget" in page, "cesco book --serve shows a chapter with its widget")
        download = fetch(f"{address}notebooks/es/chapters/{CHAPTER}.ipynb")
        require("image/png" in download, "its download has pictures")
        require(fetch(f"{address}_static/cesco-widgets.js"), "the widgets' script is served")
    require((folder / "_toc.yml").read_text("utf-8") == contents, "the reader's _toc.yml is kept")


def check_lab(environment: Environment, folder: Path) -> None:
    # The reader's own files are not run, so with these in place only one chapter is.
    folder.mkdir()
    for path in (ROOT / "chapters").glob("*.ipynb"):
        if path.stem != CHAPTER:
            shutil.copy(path, folder)
    with environment.serving("lab", folder, "--lang", "es", "--allow-root") as address:
        notebook = fetch(address.replace("/lab?", f"/api/contents/{CHAPTER}.ipynb?"))
        require("Ejercicio 6.1" in notebook, "cesco lab opens JupyterLab on the chapters")
        require("image/png" in notebook, "cesco lab draws their pictures")
        menus = fetch(address.replace("/lab?", "/lab/api/translations/es_ES?"))
        require("Archivo" in menus, "JupyterLab has its Spanish")


def check_course(environment: Environment, folder: Path) -> None:
    run(environment.cesco, "assign", folder, "--lang", "en")
    released = sorted(path.name for path in (folder / "release").glob("tarea*"))
    require(len(released) == 6, "cesco assign releases six assignments")
    (wheel,) = (folder / "release").glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        notebooks = [name for name in archive.namelist() if name.endswith(".ipynb")]
    require(not notebooks, "the students' wheel holds no solutions")
    for student, origin in {"solved": "source", "blank": "release"}.items():
        shutil.copytree(folder / origin / released[0], folder / "submitted" / student / released[0])
    run(environment.cesco, "grade", folder)
    with (folder / "grades.csv").open(encoding="utf-8-sig", newline="") as sheet:
        rows = [row for row in csv.DictReader(sheet) if row["assignment"] == released[0]]
    marks = {row["student"]: float(row["automatic"]) for row in rows}
    require(marks["solved"] > marks["blank"] == 0, f"cesco grade tells them apart: {marks}")


def check_all(work: Path) -> None:
    run(sys.executable, "-m", "build", "--outdir", work / "dist", ROOT)  # the sdist, then from it
    (wheel,) = (work / "dist").glob("*.whl")
    environment = Environment(work / "environment")
    for name, source in {"git": f"git+{ROOT.as_uri()}", "wheel": str(wheel)}.items():
        print(f"== From {name}, with no extras", flush=True)
        environment.install(source)
        check_bare(environment, work / name)
    print("== From the wheel, with the extras installed as the messages advise", flush=True)
    for command in "book", "assign":
        environment.follow_advice(run(environment.cesco, command, work / command, status=1))
    check_book(environment, work / "mi libro")
    check_lab(environment, work / "mis capítulos")
    check_course(environment, work / "mi curso")
    print("== From the wheel, with the extras named as the README does", flush=True)
    environment.install(f"{wheel}[book,course]")
    require("No broken" in run(environment.python, "-m", "pip", "check"), "the extras resolve")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder).resolve()
        # Neither the checkout nor the user's own Jupyter settings may be within reach.
        os.environ.pop("PYTHONPATH", None)
        os.environ.update(JUPYTER_CONFIG_DIR=folder, JUPYTER_DATA_DIR=folder)
        (work / "jupyter_lab_config.py").write_text("c.LabApp.open_browser = False\n")
        with chdir(work):
            check_all(work)


if __name__ == "__main__":
    main()
