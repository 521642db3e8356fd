"""The manual's examples run, and the files that it names exist."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
DOCS = sorted((ROOT / "docs").glob("*.md"))
PAGES = [ROOT / "README.md", *DOCS]
PYTHON = re.compile(r"^```python\n(.*?)^```", re.DOTALL | re.MULTILINE)
PATH = re.compile(r"`((?:cesco_lib|cesco_book|tests|scripts|benchmarks|chapters)/[\w./-]*)`")
LINK = re.compile(r"\]\((?!https?:)([^)#\s]+)")


def text_of(page):
    return page.read_text(encoding="utf-8")


def over(pages):
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@over(DOCS)
def test_a_page_opens_with_an_example(page):
    opening, _, _ = text_of(page).partition("\n## ")
    assert "\n```" in opening, f"docs/{page.name}: put a whole example before the first section"


@over([page for page in PAGES if PYTHON.search(text_of(page))])
def test_the_examples_run_in_order_in_an_empty_folder(page, tmp_path):
    program = "\n".join(PYTHON.findall(text_of(page)))
    run = subprocess.run(
        [sys.executable, "-c", program], cwd=tmp_path, capture_output=True, errors="replace"
    )
    assert run.returncode == 0, f"an example of {page.name} fails:\n{run.stderr}"


@over(PAGES)
def test_the_files_that_a_page_names_exist(page):
    prose = re.sub(r"```.*?```", "", text_of(page), flags=re.DOTALL)
    missing = [name for name in PATH.findall(prose) if not (ROOT / name).exists()]
    links = LINK.findall(re.sub(r"`[^`]*`", "", prose))
    assert missing + [name for name in links if not (page.parent / name).exists()] == []
