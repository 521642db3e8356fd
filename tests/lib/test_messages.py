"""Every error and warning of the library exists in Spanish, and follows the notebook's language."""

import ast
import builtins
import gettext
import pickle
import re
from pathlib import Path
from string import Formatter

import pytest
from babel.messages.pofile import read_po

import cesco_lib as cl
from cesco_book.teaching.page import use_language

LIBRARY = Path(cl.__file__).parent
CATALOGUE = LIBRARY / "locale/es/LC_MESSAGES/cesco_lib.po"
SOURCES = {path: path.read_text(encoding="utf-8") for path in sorted(LIBRARY.rglob("*.py"))}
REMEDY = "run scripts/update_messages.py, translate what it lists, and run it again"

# Where a message goes. Any words that reach one of these must have come through `tr`.
SAYS = re.compile(r"\w*(Error|Warning)|warn|error|joined|require|refused?|doubt|Refusal|Singular")
WORDS = re.compile(r"[a-z]{2,}[,:]? [a-z]{2,}")
PROSE = re.compile(r"\b(the|is|are|an|not|must|give|has|cannot|it|this) [a-z]", re.IGNORECASE)
HORIZONS_KEYS = re.compile(r"[a-z-]+ (body name|name|type|units|frame|system|gm)|.*\(\?")


def called(node):
    return isinstance(node, ast.Call) and ast.unparse(node.func).rpartition(".")[2]


def templates(source):
    return [node.args[0] for node in ast.walk(ast.parse(source)) if called(node) == "tr"]


def untranslatable(node, said=False):
    """The texts that would reach a user without passing through `tr`."""
    if isinstance(node, ast.Constant) and isinstance(text := node.value, str):
        is_pattern = "\\" in text or HORIZONS_KEYS.match(text)
        if not is_pattern and (PROSE.search(text) or (said and WORDS.search(text))):
            yield text
    elif called(node) == "tr":
        if not isinstance(node.args[0], ast.Constant):
            yield ast.unparse(node.args[0])
        for value in node.keywords:
            yield from untranslatable(value, said=True)
    elif not (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)):  # a docstring
        said = said or isinstance(node, ast.Raise) or bool(SAYS.fullmatch(called(node) or ""))
        for child in ast.iter_child_nodes(node):
            yield from untranslatable(child, said)


def fields(template):
    return sorted(name for _, name, _, _ in Formatter().parse(template) if name)


def test_every_message_is_translated_and_compiled():
    with CATALOGUE.open("rb") as file:
        written = {m.id: m.string for m in read_po(file) if m.id and m.string and not m.fuzzy}
    used = {template.value for source in SOURCES.values() for template in templates(source)}
    assert written.keys() == used, REMEDY
    compiled = gettext.translation("cesco_lib", LIBRARY / "locale", ["es"])
    for english, spanish in written.items():
        assert compiled.gettext(english) == spanish, REMEDY
        assert fields(spanish) == fields(english)
        assert spanish != english or not re.search("[a-z]", re.sub("{.*?}", "", english))


def test_no_words_reach_a_user_outside_the_catalogue():
    found = {path.name: list(untranslatable(ast.parse(text))) for path, text in SOURCES.items()}
    assert {name: texts for name, texts in found.items() if texts} == {}


@pytest.mark.parametrize(
    "line",
    [
        'raise ValueError("bad input")',
        'warnings.warn(f"odd value {x}")',
        'rule = "it must be small"',
        'require(ok, "e", e, "too large")',
        'raise error(tr(f"{x}"))',
        'raise error(tr("{a}", a="some words"))',
    ],
)
def test_a_message_outside_the_catalogue_is_noticed(line):
    assert list(untranslatable(ast.parse(line)))


ENGLISH = "X: masses = -1.0: a mass cannot be negative."
SPANISH = "X: masses = -1.0: una masa no puede ser negativa."


def nested_error():
    with pytest.raises(ValueError) as caught:
        cl.solar_system().with_bodies([cl.Body("X", cl.J2000, [1, 0, 0], [0, 1, 0], -1)])
    return caught.value


@pytest.mark.parametrize(
    ("language", "message"), [("en", ENGLISH), ("es", SPANISH), ("both", f"{ENGLISH}\n{SPANISH}")]
)
def test_an_error_follows_the_notebook(language, message, monkeypatch):
    monkeypatch.setenv("CESCO_LANG", "")
    use_language(language)
    assert str(nested_error()) == str(pickle.loads(pickle.dumps(nested_error()))) == message


def test_with_no_choice_a_script_has_english_and_a_notebook_both(monkeypatch):
    monkeypatch.delenv("CESCO_LANG", raising=False)
    monkeypatch.delattr(builtins, "__IPYTHON__", raising=False)
    assert str(nested_error()) == ENGLISH
    monkeypatch.setattr(builtins, "__IPYTHON__", True, raising=False)
    assert str(nested_error()) == f"{ENGLISH}\n{SPANISH}"


def test_a_warning_is_in_spanish_and_points_at_the_users_line(monkeypatch):
    monkeypatch.setenv("CESCO_LANG", "es")
    with pytest.warns(UserWarning, match="node = 80 parece estar en grados") as caught:
        cl.Elements.from_mean_anomaly(1, 0.1, 0.1, 80, 0, 0)
    assert [warning.filename for warning in caught] == [__file__]


def test_a_file_is_refused_in_spanish_and_its_braces_stay_text(monkeypatch, tmp_path):
    monkeypatch.setenv("CESCO_LANG", "es")
    (file := tmp_path / "{x}.csv").write_text("name,epoch,a,e,i,node,omega,M\nA,{y},1,0,9,9,9,9\n")
    with pytest.raises(ValueError, match=r"\{x\}.csv, línea 2: epoch = '\{y\}' no es una fecha"):
        cl.read_bodies(file)


def test_a_missing_file_in_spanish(monkeypatch, tmp_path):
    monkeypatch.setenv("CESCO_LANG", "es")
    with pytest.raises(FileNotFoundError, match=r"No existe ese archivo.*nada\.csv"):
        cl.read_bodies(tmp_path / "nada.csv")
