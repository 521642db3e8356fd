"""The rules that every notebook of the book keeps (docs/site.md), checked without running it."""

import re
from collections import Counter
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

ROOT = Path(__file__).parents[2]
NOTEBOOKS = sorted((ROOT / "chapters").glob("*.ipynb"))
CHAPTERS = [path for path in NOTEBOOKS if path.name[0].isdigit()]
DERIVATION = [path for path in CHAPTERS if int(path.name[:2]) <= 10]
LANGUAGES = {"es", "en"}
BOXES = {"steps", "hint", "solution", "reveal", "goals", "predict", "warning", "summary"}
FOLDS = {
    "#### Pista | Hint": "hint",
    "#### Solución | Solution": "solution",
    "#### Qué ocurre | What happens": "reveal",
}
CODE_TAGS = {"formula", "hide-input", "remove-cell", "remove-input", "remove-output", "answer"}

CODE = re.compile(r"```.*?```|`[^`]+`", re.DOTALL)
MATH = re.compile(r"(?<!\\)\$\$.+?\$\$|(?<!\\)\$.+?(?<!\\)\$", re.DOTALL)
LINK = re.compile(r"\]\(([^)\s]+)|<a id=\"([^\"]+)\"|<(https?://[^>]+)>")
HEADING = re.compile(r"#{1,6} (.+?) \| (.+)")


def over(paths):
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.stem)


def cells_of(path):
    return nbformat.read(path, as_version=4).cells


def tags(cell):
    return set(cell.metadata.get("tags", ()))


def markdown(cells):
    return [cell for cell in cells if cell.cell_type == "markdown"]


def shared_parts(text):
    """What a passage and its twin must have in common. Words inside a formula may differ."""
    prose = CODE.sub(" ", text)
    formulas = (re.sub(r"\\text\{[^}]*\}|\s", "", math) for math in MATH.findall(prose))
    return {
        "mathematics": Counter(formulas),
        "links": Counter("".join(groups) for groups in LINK.findall(MATH.sub(" ", prose))),
        "code": Counter(CODE.findall(text)),
    }


def twin_faults(cells):
    remaining = iter(cells)
    for cell in remaining:
        languages, start = tags(cell) & LANGUAGES, repr(cell.source[:60])
        if not languages:
            continue
        twin = next(remaining, None) if languages == {"es"} else None
        if twin is None or tags(twin) & LANGUAGES != {"en"}:
            yield f"no twin: {start}"
        elif len(markdown([cell, twin])) < 2 or not (cell.source.strip() and twin.source.strip()):
            yield f"twins must be markdown cells with text: {start}"
        elif tags(cell) - LANGUAGES != tags(twin) - LANGUAGES:
            yield f"tags differ: {start}"
        else:
            spanish, english = shared_parts(cell.source), shared_parts(twin.source)
            for part, es in spanish.items():
                if es != (en := english[part]):
                    yield f"{part}: only es {list(es - en)}, only en {list(en - es)}: {start}"


def heading_faults(cells):
    for cell in markdown(cells):
        if re.search(r"^#{1,6} ", CODE.sub(" ", cell.source), re.MULTILINE):
            if tags(cell) & (LANGUAGES | BOXES):
                yield f"a heading takes no language or box tag: {cell.source[:60]!r}"
            elif not HEADING.fullmatch(cell.source.strip()):
                yield f"write one line, '## Español | English': {cell.source[:60]!r}"


def spoilers(cells):
    """The cells of hints, solutions and predictions' answers that JupyterLab would not fold,
    and any others that it would fold with them."""
    folded_box = set()
    for cell in cells:
        jupyter_only = "remove-cell" in tags(cell)
        if cell.cell_type == "markdown" and cell.source.startswith("#"):
            collapsed = cell.metadata.get("jp-MarkdownHeadingCollapsed")
            is_fold = collapsed and jupyter_only and cell.source in FOLDS
            folded_box = {FOLDS[cell.source]} if is_fold else set()
        elif not jupyter_only and tags(cell).intersection(FOLDS.values()) != folded_box:
            yield cell.source[:60]


def word_count(text):
    prose = LINK.sub(" ", MATH.sub(" ", CODE.sub(" ", text)))
    return len(re.findall(r"[^\W\d_]+", prose))


def test_the_table_of_contents_lists_exactly_the_notebooks():
    listed = re.findall(r"chapters/([\w-]+)", (ROOT / "_toc.yml").read_text(encoding="utf-8"))
    assert sorted(listed) == sorted(path.stem for path in NOTEBOOKS)


@over(NOTEBOOKS)
def test_is_stored_without_outputs(path):
    code = [cell for cell in cells_of(path) if cell.cell_type == "code"]
    assert [cell.source[:60] for cell in code if cell.outputs or cell.execution_count] == []


@over(NOTEBOOKS)
def test_every_passage_has_a_faithful_twin(path):
    faults = list(twin_faults(cells_of(path)))
    assert not faults, "\n".join(faults)


@over(NOTEBOOKS)
def test_headings_are_bilingual_under_one_title(path):
    cells = cells_of(path)
    assert list(heading_faults(cells)) == []
    titles = [cell for cell in markdown(cells) if cell.source.startswith("# ")]
    assert titles == markdown(cells)[:1]


@over([path for path in NOTEBOOKS if path.stem != "bibliography"])
def test_no_prose_lacks_a_language(path):
    untagged = [cell.source for cell in markdown(cells_of(path)) if not tags(cell) & LANGUAGES]
    prose = [text for text in untagged if not text.startswith("#") and word_count(text) > 3]
    assert prose == []


@over(NOTEBOOKS)
def test_tags_are_known_and_folded_code_is_folded_in_jupyter(path):
    for cell in cells_of(path):
        own = {tag for tag in tags(cell) if not tag.startswith("nbval-")}
        assert own <= LANGUAGES | BOXES | CODE_TAGS, cell.source[:60]
        if cell.cell_type == "code" and own & {"hide-input", "solution"}:
            assert cell.metadata.get("jupyter", {}).get("source_hidden"), cell.source[:60]


@over(CHAPTERS)
def test_hints_and_answers_are_folded_in_jupyter(path):
    assert list(spoilers(cells_of(path))) == []


def test_an_open_hint_and_swallowed_prose_are_noticed():
    heading = passage("#### Pista | Hint", "remove-cell")
    cells = [heading, passage("hint", "hint"), passage("prose")]
    assert list(spoilers(cells)) == ["hint"]
    heading.metadata["jp-MarkdownHeadingCollapsed"] = True
    assert list(spoilers(cells)) == ["prose"]


@over(DERIVATION)
def test_displayed_mathematics_comes_from_the_prover(path):
    display = re.compile(r"\$\$|\\begin\{(equation|align|gather|multline)")
    assert [cell.source for cell in markdown(cells_of(path)) if display.search(cell.source)] == []


@over(CHAPTERS)
def test_a_chapter_has_a_widget(path):
    files = (ROOT / "cesco_lib" / "widgets").glob("*.py")
    source = "\n".join(file.read_text(encoding="utf-8") for file in files)
    makers = [
        "Widget",
        *re.findall(r"^def (\w+)\((?:(?!\ndef ).)*?-> Widget:", source, re.M | re.S),
    ]
    shown = [c for c in cells_of(path) if c.cell_type == "code" and "remove-cell" not in tags(c)]
    assert any(re.search(rf"\b({'|'.join(makers)})\(", cell.source) for cell in shown)


@over(CHAPTERS)
@pytest.mark.parametrize("language", sorted(LANGUAGES))
def test_a_chapter_is_whole_in_each_language(path, language):
    passages = [cell.source for cell in cells_of(path) if language in tags(cell)]
    assert sum(map(word_count, passages)) >= 800


def passage(text, *cell_tags):
    return new_markdown_cell(text, metadata={"tags": list(cell_tags)})


SPANISH = passage(r"Con $a$ y $e^2\text{ fijo}$, [(II)](06.ipynb#eq-II) da `rate`.", "es")
ENGLISH = r"By [(II)](06.ipynb#eq-II), `rate` comes from $e^2 \text{ fixed}$ and $a$."


def test_twins_may_differ_in_words_and_order():
    assert list(twin_faults([SPANISH, passage(ENGLISH, "en")])) == []


@pytest.mark.parametrize(
    ("cells", "fault"),
    [
        ([SPANISH], "no twin"),
        ([passage(ENGLISH, "en")], "no twin"),
        ([passage(ENGLISH, "en"), SPANISH], "no twin"),
        ([SPANISH, new_code_cell("1"), passage(ENGLISH, "en")], "no twin"),
        ([SPANISH, passage(" ", "en")], "twins must be"),
        ([SPANISH, passage(ENGLISH, "en", "hint")], "tags differ"),
        ([SPANISH, passage(ENGLISH.replace("e^2", "e^3"), "en")], "mathematics"),
        ([SPANISH, passage(ENGLISH + " Again $a$.", "en")], "mathematics"),
        ([SPANISH, passage(ENGLISH.replace("eq-II", "eq-I"), "en")], "links"),
        ([SPANISH, passage(ENGLISH.replace("rate", "rates"), "en")], "code"),
    ],
)
def test_an_unfaithful_twin_is_noticed(cells, fault):
    assert next(twin_faults(cells)).startswith(fault)


@pytest.mark.parametrize(
    "cell", [passage("## Nodo"), passage("## Nodo | Node", "es"), passage("## Nodo | Node\n\nText")]
)
def test_a_bad_heading_is_noticed(cell):
    assert list(heading_faults([cell]))
