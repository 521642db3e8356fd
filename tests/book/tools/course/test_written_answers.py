"""The marker sees all of a written answer, wherever it is, and a student's HTML stays text."""

import json

import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output, new_raw_cell

from cesco_book.tools.course._html import prose

STUB = "YOUR ANSWER HERE"
DOT = "R0lGODlhAQABAAAAACH5BAEKAAEALAAAAAABAAEAAAICTAEAOw=="
PLOT = "import matplotlib.pyplot as plt\nplt.plot([1, 2])\nplt.show()"
LONG = "word " * 30_000 + "the very end"
ATTACK = '<script>alert(1)</script> <img src=x onerror="alert(1)"> $\\text{<b onclick=x>}$'
END = 99

# By student: the answer cell's text, and the cells inserted at each place.
PLACES = {
    "several": ("part a", [(END, new_markdown_cell("part b")), (END, new_raw_cell("part c"))]),
    "above": (STUB, [(-1, new_markdown_cell("over the stub"))]),
    "code": ("", [(END, new_code_cell("# as a comment\nprint('and', 'printed')"))]),
    "latex": (r"$\frac{1}{2}$ and \(x^2\) and $\frac{$", []),
    "pasted": (STUB, [(END, new_markdown_cell("![](attachment:a b.gif)"))]),
    "plot": (STUB, [(END, new_code_cell(PLOT))]),
    "stored": (STUB, [(END, new_code_cell("show(open('at-home.gif'))"))]),
    "long": (LONG, []),
    "html": (ATTACK, [(END, new_raw_cell(ATTACK))]),
    "far": (STUB, [(0, new_markdown_cell("at the very top"))]),
    "comments": (STUB, [(0, new_code_cell("# because doubling is adding a thing to itself"))]),
    "magic": (STUB, [(0, new_code_cell("%%markdown\nTwice."))]),
    "bare": (STUB, [(0, new_code_cell("Doubling is adding a thing to itself."))]),
    "symbols": (f"{STUB}: →∞", []),
    "shown": ("", [(END, new_code_cell("import IPython\nIPython.display.Markdown('so' * 2)"))]),
    "photo": (STUB, []),
    "blank": (f"  {STUB}\n", [(END, new_markdown_cell(" ")), (END, new_code_cell(""))]),
    "scratch": ("TU RESPUESTA AQUÍ", [(0, new_code_cell("x = 1  # a trial"))]),
    "deleted": (None, []),
}


@pytest.fixture(scope="module")
def batch(released, tmp_path_factory):
    room = released.copy(tmp_path_factory.mktemp("written"))
    PLACES["pasted"][1][0][1].attachments = {"a b.gif": {"image/gif": DOT}}
    PLACES["stored"][1][0][1].outputs = [new_output("display_data", {"image/gif": DOT})]
    for student, (text, extra) in PLACES.items():
        notebook = room.answered(why=text)
        for place, cell in extra:
            notebook.cells.insert(place, cell)
        room.submit(student, notebook)
    room.submit("photo", "", name="page 1.jpg")
    in_heading = room.answered(why=STUB)
    in_heading.cells[1].source += "\n\ntyped into the heading"
    room.submit("heading", in_heading)
    room.submit("pdf", "", name="quiz.pdf")
    assert room.run("grade") == room.run("grade") == 0
    return room


def sections(room):
    page = BeautifulSoup((room.root / "answers/quiz/why.html").read_bytes(), "html.parser")
    assert "The secret reason" in page.aside.text
    return {section.h2.text.split()[0]: section for section in page.find_all("section")}


def test_it_is_0_only_when_there_is_nothing(batch):
    marks = {student: (row["written"], row["status"]) for student, row in batch.rows().items()}
    doubtful = dict.fromkeys(
        ["far", "comments", "magic", "bare", "photo", "heading"], ("", "answer-in-doubt")
    )
    assert marks == dict.fromkeys(PLACES, ("", "ok")) | doubtful | {
        "blank": ("0", "ok"),
        "scratch": ("0", "ok"),
        "deleted": ("0", "answers-missing"),
        "pdf": ("", "not-a-notebook"),
    }
    assert "quiz.pdf" in batch.rows()["pdf"]["notes"] and "quiz.pdf" in batch.feedback("pdf")
    assert "page 1.jpg" in sections(batch)["photo"].text


@pytest.mark.parametrize(
    ("student", "expected"),
    [
        ("several", ["part a", "part b", "part c"]),
        ("above", ["over the stub"]),
        ("code", ["as a comment", "and printed"]),
        ("latex", ["<mfrac>", "<msup>", r"\frac{1}{2}", r"$\frac{$"]),
        ("pasted", [f'src="data:image/gif;base64,{DOT}"']),
        ("plot", ['src="data:image/png']),
        ("stored", [f'src="data:image/gif;base64,{DOT}"']),
        ("long", ["the very end"]),
        ("shown", ["soso"]),
        ("bare", ["a thing to itself"]),
        ("far", ["at the very top"]),
        ("comments", ["adding a thing to itself"]),
        ("heading", ["typed into the heading"]),
    ],
)
def test_both_pages_show_all_of_it(batch, student, expected):
    for page in batch.feedback(student), str(sections(batch)[student]):
        assert [text for text in expected if text not in page] == []


def test_html_stays_text_on_every_page_and_in_formgrader(batch):
    for page in BeautifulSoup(batch.feedback("html"), "html.parser"), sections(batch)["html"]:
        assert not page.find_all(["script", "img", "b"]) and "<script>alert(1)" in page.text
    cells = json.loads((batch.root / "autograded/html/quiz/quiz.ipynb").read_bytes())["cells"]
    assert [cell["source"][:9] for cell in cells[-2:]] == ["< script>"] * 2


@pytest.mark.parametrize(
    "text",
    [
        "[click](javascript:alert(1)) <http://example.org>",
        "![x](http://example.org/track.png)",
        '![x](data:image/png;base64,AA"onerror="alert(1))',
        r"$\href{javascript:alert(1)}{x} \style{position:fixed}{y}$",
        r"$\text{&lt;script&gt;} \hspace{1\"onclick=x}$",
    ],
)
def test_typesetting_lets_through_no_link_address_or_handler(text):
    tags = BeautifulSoup(prose(text), "html.parser").find_all()
    assert not {tag.name for tag in tags} & {"a", "script"}
    assert not {key for tag in tags for key in tag.attrs} & {"href", "style", "onerror", "onclick"}
    assert all(tag.get("src", "data:").startswith("data:") for tag in tags)
