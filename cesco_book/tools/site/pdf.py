"""Build the book as one PDF in Spanish and one in English."""

import argparse
import multiprocessing
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from cesco_book._bilingual import LANGUAGES
from cesco_book.tools._extras import require_extra

__all__ = ["main"]

_PROGRAMS = ("latexmk", "xelatex", "kpsewhich")
_TEX_FILES = ("adjustbox.sty", "newunicodechar.sty", "polyglossia.sty", "FreeSerif.otf")
_INSTALL = """\
On Debian or Ubuntu:
  sudo apt-get install --no-install-recommends latexmk texlive-xetex texlive-latex-extra \\
    texlive-latex-recommended texlive-fonts-recommended texlive-lang-spanish fonts-freefont-otf
On macOS install MacTeX, on Windows TeX Live, and on both the GNU FreeFont fonts."""
_OVERFULL = re.compile(r"Overfull \\hbox \((?P<points>\d+)\.\d+pt too wide\).*")
_LOST_CHARACTER = re.compile(r"Missing character: .*")
_VISIBLE_POINTS = 12  # About 4 mm, or two letters, into the margin.
_ENDING_LENGTH = 2500  # Characters: a screenful. LaTeX halts at its first error, so that is last.


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        prog="python -m cesco_book.tools.site.pdf", description=__doc__
    )
    parser.add_argument("book", nargs="?", default=".", type=Path, help="holds _config.yml")
    parser.add_argument("--lang", choices=LANGUAGES, help="build only this language")
    options = parser.parse_args(arguments)
    book = options.book.resolve()
    if not (book / "_config.yml").is_file():
        parser.error(f"{book} has no _config.yml; name the folder of the book")
    try:
        require_extra("book", "the PDF", "jupyter_book")
    except ValueError as error:
        sys.exit(str(error))
    if missing := _missing_latex():
        sys.exit(f"The PDFs need LaTeX, and this machine lacks {', '.join(missing)}.\n{_INSTALL}")
    for language in [options.lang] if options.lang else LANGUAGES:
        print(_build(book, language))


def _missing_latex() -> list[str]:
    return [program for program in _PROGRAMS if not shutil.which(program)] or [
        name
        for name in _TEX_FILES
        if subprocess.run(["kpsewhich", name], capture_output=True, check=False).returncode
    ]


def _build(book: Path, language: str) -> Path:
    folder = book / "_build" / "pdf" / language / "latex"
    # Sphinx keeps its translations in globals, so each language needs a fresh interpreter.
    sphinx = multiprocessing.get_context("spawn").Process(
        target=_write_latex, args=(book, folder, language)
    )
    sphinx.start()
    sphinx.join()
    if sphinx.exitcode:
        sys.exit(f"Sphinx failed on the {language!r} edition; its messages are above.")
    name = f"cesco-{language}"
    command = ["latexmk", "-norc", "-g", "-xelatex", "-interaction=nonstopmode", "-halt-on-error"]
    latex = subprocess.run([*command, f"{name}.tex"], cwd=folder, capture_output=True, check=False)
    log = folder / f"{name}.log"
    if latex.returncode:
        ending = (latex.stdout + latex.stderr).decode(errors="replace")[-_ENDING_LENGTH:]
        sys.exit(f"{ending}\nLaTeX failed; see {log}")
    pdf = Path(shutil.copy(folder / f"{name}.pdf", folder.parents[1]))
    if flaws := _flaws(log.read_text(encoding="utf-8", errors="replace")):
        sys.exit("\n".join([*flaws, f"{pdf} was written with these flaws; see {log}"]))
    return pdf


def _write_latex(book: Path, folder: Path, language: str) -> None:
    from jupyter_book.sphinx import build_sphinx

    os.environ["CESCO_LANG"] = language
    failure = build_sphinx(
        book,
        folder,
        builder="latex",
        noconfig=True,
        path_config=book / "_config.yml",
        confoverrides={"language": language, "latex_individualpages": False},
        warningiserror=True,
        keep_going=True,
    )
    sys.exit(bool(failure))


def _flaws(log: str) -> list[str]:
    """What LaTeX only mentions in its log: a dropped character, a line well into the margin."""
    wide = [box[0] for box in _OVERFULL.finditer(log) if int(box["points"]) >= _VISIBLE_POINTS]
    return sorted({*_LOST_CHARACTER.findall(log), *wide})


if __name__ == "__main__":
    main()
