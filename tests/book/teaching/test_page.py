import numpy as np
import pytest
from bs4 import BeautifulSoup
from markdown_it import MarkdownIt

from cesco_book.teaching import page

BOOK = "application/vnd.cesco.passage+json"


@pytest.fixture(autouse=True)
def shown(monkeypatch):
    """The mimebundles that a notebook would receive."""
    bundles = []
    monkeypatch.setenv("CESCO_LANG", "both")
    monkeypatch.setattr("IPython.display.display", lambda x: bundles.append(x._repr_mimebundle_()))
    return bundles


def rendered(markdown):
    html = MarkdownIt("gfm-like").render(markdown)
    return BeautifulSoup(html, "html.parser")


def rows(markdown):
    return [[cell.text for cell in row(["th", "td"])] for row in rendered(markdown)("tr")]


def test_both_languages_unless_one_is_chosen(monkeypatch):
    monkeypatch.delenv("CESCO_LANG")
    assert page.languages() == ("es", "en")
    page.use_language("en")
    assert page.languages() == ("en",)


def test_an_unknown_language_is_refused_and_changes_nothing(monkeypatch):
    with pytest.raises(ValueError, match="'fr'; use 'es', 'en' or 'both'"):
        page.use_language("fr")
    assert page.languages() == ("es", "en")
    monkeypatch.setenv("CESCO_LANG", "spanish")
    with pytest.raises(ValueError, match="CESCO_LANG is 'spanish'"):
        page.languages()


@pytest.mark.parametrize(("language", "text"), [("es", "Sí"), ("en", "Yes"), ("both", "Sí\n\nYes")])
def test_say_shows_the_chosen_language_and_gives_the_book_both(shown, language, text):
    page.use_language(language)
    page.say(es="Sí", en="Yes")
    assert shown == [{"text/markdown": text, BOOK: {"es": "Sí", "en": "Yes"}}]


def test_say_needs_both_languages():
    with pytest.raises(ValueError, match="en is ' '"):
        page.say(es="Sí", en=" ")


def test_a_table_in_each_language(shown):
    body = [[("Tierra", "Earth"), np.float64(0.01671123), np.int64(12345678)], ["Io", "-0.5", None]]
    page.table([("Cuerpo", "Body"), "$|e|$", "*n*"], iter(body))
    assert rows(shown[0][BOOK]["en"]) == [
        ["Body", "$|e|$", "n"],
        ["Earth", "0.0167112", "12345678"],
        ["Io", "−0.5", ""],
    ]
    assert rows(shown[0][BOOK]["es"])[1][0] == "Tierra"
    assert rows(shown[0]["text/markdown"])[1][0] == "Tierra / Earth"


def test_only_columns_of_numbers_align_right(shown):
    page.table(["year", "x", "note"], [[2000, 1.5, "2 moons"], [2001, "+2.5″", "none"]])
    styles = [cell["style"] for cell in rendered(shown[0]["text/markdown"])("th")]
    assert styles == ["text-align:left", "text-align:right", "text-align:left"]


@pytest.mark.parametrize(
    "name",
    [
        "<img src=x onerror=alert(1)>",
        "[click](javascript:alert(1)) ![](x.png)",
        "a | b \\| c",
        "*Ceres* _x_ `y` ~~z~~ &amp;",
        "www.example.org me@example.org https://example.org",
        "$x$ \\(y\\)",
        "C/2020 F3 (NEOWISE) 1I/ʻOumuamua",
    ],
)
def test_a_readers_text_stays_text(shown, name):
    page.table(["name", "e"], [[name, 1]])
    markdown = shown[0]["text/markdown"]
    assert rows(markdown)[1] == [name, "1"]
    assert all(tag.get("class") == ["mathjax_ignore"] for tag in rendered(markdown).td(True))
    assert "$" not in markdown


def test_a_line_break_cannot_end_a_row(shown):
    page.table(["name"], [["two\n\n# lines"]])
    assert rows(shown[0]["text/markdown"]) == [["name"], ["two # lines"]]


@pytest.mark.parametrize(
    ("header", "body", "message"),
    [
        (["a", "b"], [[1, 2], [3]], "row 2 has 1 cells; give 2"),
        (["a"], [[("uno", "one", "un")]], r"an \(es, en\) pair"),
        ([], [], "header is empty"),
    ],
)
def test_a_malformed_table_is_refused(header, body, message):
    with pytest.raises(ValueError, match=message):
        page.table(header, body)
