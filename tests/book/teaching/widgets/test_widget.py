import json
import re
from pathlib import Path

import numpy as np
import pytest
import sympy as sp

from cesco_lib import widgets as w

ABOUT = ("Una prueba", "A test")
t, s = w.slider("$t$", 0, 4, 2.5), sp.Symbol("s")


def plane(*marks, **options):
    return w.Widget(w.Plane(*marks), description=ABOUT, **options)


def lines(*marks, values=None):
    return [line.get_xydata() for line in plane(*marks).still(values).axes[0].lines]


def spec_of(page):
    return json.loads(re.search(r'application/json">(.*?)</script>', page)[1])


def test_a_slider_can_be_swept_up_to_its_own_value():
    (trail,) = lines(w.Curve((t, t**2), (t, 0, t), samples=3), values={t: 2})
    assert trail.tolist() == [[0, 0], [1, 1], [2, 4]]


def test_a_path_keeps_its_corners_and_is_cut_between_them():
    corners = [(0, 0), (1, 0), (1, 1), (0, 1)]
    (path,) = lines(w.Path(corners, times=[0, 1, 2, 4], since=t - 2, until=t))
    assert path.tolist() == [[0.5, 0], [1, 0], [1, 1], [0.75, 1]]


def test_marks_are_repeated_and_hidden():
    (dots,) = lines(w.Point((s, t), each=(s, 1, 3)), w.Point((0, 0), when=t > 3))
    assert dots.tolist() == [[1, 2.5], [2, 2.5], [3, 2.5]]


def test_a_cloud_moves_between_its_frames():
    frames = np.array([[(0, 0), (1, 1)], [(4, 0), (1, 5)]])
    (dots,) = lines(w.Cloud(frames, (t, [0, 4]), coarse=False))
    assert dots.tolist() == [[2.5, 0], [1, 3.5]]


def test_an_array_used_twice_is_stored_once():
    points = np.random.default_rng(0).random((5, 2))
    page = plane(w.Path(points), w.Point(w.lookup(points, t))).html()
    assert len(spec_of(page)["tables"]) == 2  # x and y


def test_texts_become_neither_markup_nor_code():
    odd = "</script><img src=x>"
    control = w.slider(odd, 0, 1)
    page = w.Widget(w.Plane(w.Point((control, 0), text=odd)), description=(odd, odd)).html()
    assert "<img" not in page and page.count("</script>") == 1
    assert "img" not in spec_of(page)["code"]
    assert spec_of(page)["controls"][0]["label"] == [[[odd, ""]]]


def test_mathematics_in_a_label_is_styled():
    control = w.slider(r"de $\varepsilon^{I}_0 \cos\Omega$", 0, 1)
    (runs,) = control.settings.spec()["label"]
    assert runs == [
        *[("de ", ""), ("ε", "i"), ("I", "^i"), ("0", "_")],
        *[(" ", ""), ("cos", ""), ("Ω", "")],
    ]


@pytest.mark.parametrize(("target", "kind"), [("html", "text/html"), ("latex", "application/pdf")])
def test_a_build_gets_a_page_or_a_still(monkeypatch, target, kind):
    outputs = []
    monkeypatch.setattr(
        "cesco_book.teaching.figures.display", lambda output, **_: outputs.append(output)
    )
    monkeypatch.setenv("CESCO_STATIC", target)
    plane(w.Point((t, 0)))._ipython_display_()
    assert [set(output) for output in outputs] == [{kind, "text/plain"}]


def test_a_notebook_gets_ipywidgets_in_its_language(monkeypatch):
    outputs = []
    monkeypatch.setattr("cesco_book.teaching.widgets._widget.display", outputs.append)
    monkeypatch.delenv("CESCO_STATIC", raising=False)
    monkeypatch.setenv("CESCO_LANG", "es")
    mass = w.slider(("<masa> $m_1$", "mass"), 0.01, 100, 3, log=True)
    body = w.choice("c", [("uno", "one"), ("dos", "two")], value=1)
    plane(w.Point((t * body, mass)))._ipython_display_()
    _, time, logarithmic, dropdown, _ = outputs[0].children
    assert (time.value, logarithmic.min, logarithmic.value, dropdown.label) == (2.5, -2, 3, "dos")
    assert logarithmic.description == "&lt;masa&gt; <i>m</i><sub>1</sub>"


def test_the_manuals_examples_run(monkeypatch):
    manual = (Path(__file__).parents[4] / "docs" / "widgets.md").read_text(encoding="utf-8")
    examples = "\n".join(re.findall(r"```python\n(.*?)```", manual, flags=re.DOTALL))
    made, create = [], w.Widget
    monkeypatch.setattr(w, "Widget", lambda *parts, **named: made.append(create(*parts, **named)))
    exec(examples, {})
    assert [len(widget.controls) for widget in made] == [2, 2, 1]
    assert all(widget.still().axes[0].lines for widget in made)


MISTAKES = {
    "low < high": lambda: w.slider("x", 1, 0),
    "value between": lambda: w.slider("x", 0, 1, 2),
    "start above 0": lambda: w.slider("x", 0, 1, log=True),
    "step=0": lambda: w.slider("x", 0, 1, step=0),
    "two or more options": lambda: w.choice("c", ["only"]),
    "one for each option": lambda: w.choice("c", ["a", "b"]).pick(1),
    "cannot typeset .frac": lambda: w.slider(r"$\frac{1}{2}$", 0, 1),
    "Spanish, English": lambda: w.Widget(w.Plane(), description="one language"),
    "with the marks inside": lambda: w.Widget(w.Point((0, 0)), description=ABOUT),
    "nothing gives a value to s": lambda: plane(w.Point((s, 0))),
    "nothing plays": lambda: plane(w.Point((t, 0)), autoplay=True),
    "browser cannot compute": lambda: plane(w.Point((sp.besselj(0, t), 0))),
    "drops z": lambda: plane(w.Point((0, 0, 0))),
    "not a mark": lambda: plane("a curve"),
    "not a position": lambda: w.Point(t),
    "not a number": lambda: w.Point(("t", 0)),
    "not a range": lambda: w.Curve((s, s), (0, 1)),
    "unknown color 'pink'": lambda: w.Point((0, 0), color="pink"),
    "unknown option 'colour'": lambda: w.Point((0, 0), colour="blue"),
    "write sp.Eq": lambda: w.Point((0, 0), when=t == 1),
    "exactly one": lambda: w.Rule(),
    "log axis": lambda: w.Axis("x", 0, 1, log=True),
    "does not increase": lambda: w.lookup([1, 2], (t, [1, 0])),
    "one value for each entry": lambda: w.lookup([1, 2], (t, [0, 1, 2])),
    "make them agree": lambda: w.lookup([1, 2], t),
    "give times=": lambda: w.Path(np.zeros((3, 2)), until=t),
    "2 or 3 coordinates": lambda: w.Path(np.zeros((2, 9))),
    "fewer points": lambda: plane(w.Path(np.arange(200_000).reshape(-1, 2))),
    "element is 'omega'": lambda: w.push("omega"),
    "has a node": lambda: w.push("i", i=0),
}


@pytest.mark.parametrize("message", MISTAKES)
def test_a_mistake_is_named(message):
    with pytest.raises(ValueError, match=message):
        MISTAKES[message]()
