"""The matplotlib picture of a widget, for print and for pages without scripts."""

import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import ScaledTranslation

from cesco_book._bilingual import LABEL_SEPARATOR, LANGUAGES, Pair, Text, halves, pair, pick
from cesco_book.teaching import figures
from cesco_book.teaching.figures import COLORS

from ._controls import Settings
from ._marks import Mark
from ._panels import Panel, Readout
from ._quantities import Floats
from ._text import with_unit

_POINTS_PER_PIXEL = 0.7
_LINE_LENGTH = 105  # characters of settings under the panels
_SHORT_NAME = 23  # characters; shorter names fit side by side in a panel's legend
_SETTING_DIGITS = 4  # enough for an angle to a tenth of a degree
_GROUND_ROUNDING = 1e-9  # a line in the plane z = 0 must not dip behind it; also in marks.js


def still(
    panels: Sequence[Panel],
    readouts: Sequence[Readout],
    controls: Sequence[tuple[Settings, float]],
    shapes: list[list[Floats]],
) -> Figure:
    """Draw computed shapes, which come in order: each panel's frame and marks, then readouts."""
    columns = min(len(panels), 2)
    rows = math.ceil(len(panels) / columns)
    height = 5.0 if columns == 1 and panels[0].view["kind"] != "plot" else 0.7 + 3.5 * rows
    figure, grid = figures.subplots(rows, columns, figsize=(6.6, height), squeeze=False)
    remaining = iter(shapes)
    for panel, axes in zip(panels, grid.flat, strict=False):
        frame = next(remaining)[0]
        _panel(axes, panel, frame, [(mark, next(remaining)) for mark in panel.marks])
    for axes in grid.flat[len(panels) :]:
        axes.remove()
    notes = [_setting(settings, value) for settings, value in controls]
    notes += [_note(r.label, next(remaining)[0][0, 0], r.digits, r.unit) for r in readouts]
    es, en = (_wrapped([pick(note, language) for note in notes]) for language in LANGUAGES)
    figure.supxlabel(_worded((es, en)), fontsize=7.5, color=COLORS["grey"])
    return figure


def _panel(axes: Axes, panel: Panel, frame: Floats, drawn: list[tuple[Mark, list[Floats]]]) -> None:
    if panel.view["kind"] == "space":
        radius = frame[0, 1]
        frame = np.array([[-radius, radius], [-0.8 * radius, 0.8 * radius]])
        if panel.view["ground"]:
            turn = np.linspace(0, 2 * np.pi, 91)
            rim = 0.95 * radius * np.stack([np.cos(turn), np.sin(turn), 0 * turn], axis=-1)
            axes.fill(*_projected(panel, rim).T, color=COLORS["grey"], alpha=0.1, lw=0)
    axes.set_xscale("log" if panel.x.log else "linear")
    axes.set_yscale("log" if panel.y.log else "linear")
    keys = [_key(mark) for mark, copies in drawn if _draw(axes, panel, mark, copies)]
    if keys := [key for key in keys if key.get_label()]:
        below = ScaledTranslation(
            0, -0.55 if panel.view["axes"] else 0, axes.figure.dpi_scale_trans
        )
        place = {"bbox_to_anchor": (0.5, 0), "bbox_transform": axes.transAxes + below}
        names = [name for key in keys for name in halves(str(key.get_label()), LABEL_SEPARATOR)]
        columns = 2 if max(map(len, names)) < _SHORT_NAME else 1
        axes.legend(handles=keys, fontsize=7.5, loc="upper center", ncols=columns, **place)
    _frame(axes, panel, frame)


def _frame(axes: Axes, panel: Panel, frame: Floats) -> None:
    axes.set_title(_worded(panel.title), fontsize=9.5)
    for axis, drawn in ((panel.x, axes.xaxis), (panel.y, axes.yaxis)):
        drawn.set_label_text(_worded(with_unit(axis.label, axis.unit)), fontsize=9)
        if not axis.log:
            steps = [1, 1.5, 3, 4.5, 9, 10] if axis.unit == "°" else [1, 2, 5, 10]
            drawn.set_major_locator(MaxNLocator(5, steps=steps))
    axes.tick_params(labelsize=8)
    axes.minorticks_off()
    left, right, bottom, top = (end if np.isfinite(end) else None for end in frame.flat)
    axes.set_xlim(left, right)
    axes.set_ylim(bottom, top)
    if panel.view["kind"] != "plot":
        axes.set_aspect("equal", anchor="S" if panel.view["axes"] else "C")
    if not panel.view["axes"]:
        axes.set_axis_off()


def _draw(axes: Axes, panel: Panel, mark: Mark, copies: list[Floats]) -> bool:
    """Draw a mark; tell whether any of it shows."""
    copies = [np.where(np.isfinite(copy), copy, np.nan) for copy in copies]
    copies = [copy for copy in copies if np.isfinite(copy).all(axis=1).any()]
    if not copies:
        return False
    look, flat = _look(mark), [_projected(panel, copy) for copy in copies]
    if mark.kind == "point":
        axes.plot(*np.concatenate(flat).T, **look)
    for copy, points in zip(copies, flat, strict=True):
        known = points[np.isfinite(points).all(axis=1)]
        if mark.kind == "fill":
            axes.fill(*known.T, color=look["color"], alpha=look["alpha"], lw=0)
        elif mark.kind == "line":
            _line(axes, panel, mark, copy)
        elif mark.kind == "horizontal":
            axes.axhline(points[0, 1], **look)
        elif mark.kind == "vertical":
            axes.axvline(points[0, 0], **look)
        if mark.style["text"]:
            _text(axes, mark, known)
    return True


def _line(axes: Axes, panel: Panel, mark: Mark, points: Floats) -> None:
    look, flat = _look(mark), _projected(panel, points)
    near = flat
    if panel.view.get("ground"):
        hidden = points[:, 2] * math.copysign(1, panel.view["elevation"]) < -_GROUND_ROUNDING
        if hidden.any():
            axes.plot(*flat.T, **{**look, "alpha": 0.35 * look["alpha"]})
            near = np.where(hidden[:, None], np.nan, flat)
    axes.plot(*near.T, **look)
    end = flat[-2:]
    if mark.style.get("head") and np.isfinite(end).all() and (end[0] != end[-1]).any():
        head = {"arrowstyle": "-|>", "shrinkA": 0, "shrinkB": 0, "mutation_scale": 9}
        head |= {"color": look["color"], "alpha": look["alpha"]}
        before, tip = end
        tail = tip + 0.05 * (before - tip)
        axes.annotate("", tuple(tip), tuple(tail), arrowprops=head).set_in_layout(False)


def _text(axes: Axes, mark: Mark, points: Floats) -> None:
    place, across, offset = points[-1], ("data", "data"), (0.0, 0.0)
    if mark.kind == "horizontal":
        place, across, offset = np.array([0.98, place[1]]), ("axes fraction", "data"), (-6, 9)
    elif mark.kind == "vertical":
        place, across, offset = np.array([place[0], 0.95]), ("data", "axes fraction"), (6, 0)
    elif mark.kind == "fill":
        place = points.mean(axis=0)
    elif mark.kind != "text":
        offset = (8, 10)
    right, up = mark.style.get("offset", offset)
    axes.annotate(
        _worded(mark.style["text"]),
        tuple(place),
        (right * _POINTS_PER_PIXEL, up * _POINTS_PER_PIXEL),
        xycoords=across,
        textcoords="offset points",
        color=COLORS[mark.style["color"]],
        fontsize=9,
        ha="left" if right > 0 else "right" if right < 0 else "center",
        va="center",
    ).set_in_layout(False)


def _look(mark: Mark) -> dict[str, Any]:
    style = mark.style
    look = {"color": COLORS[style["color"]], "alpha": style["opacity"]}
    if mark.kind == "point":
        face = COLORS["paper"] if style.get("hollow") else look["color"]
        size = 2 * style["size"] * _POINTS_PER_PIXEL
        edge = 1 if style.get("hollow") else 0
        return {**look, "ls": "", "marker": "o", "ms": size, "mfc": face, "mew": edge}
    width = style["width"] * _POINTS_PER_PIXEL
    return {**look, "lw": width, "ls": "--" if style.get("dash") else "-"}


def _key(mark: Mark) -> Line2D | Patch:
    look, name = _look(mark), _worded(mark.style["label"])
    if mark.kind == "fill":
        return Patch(color=look["color"], alpha=look["alpha"], lw=0, label=name)
    return Line2D([], [], label=name, **look)


def _projected(panel: Panel, points: Floats) -> Floats:
    if panel.view["kind"] != "space":
        return points
    turn, tilt = np.radians([panel.view["azimuth"], panel.view["elevation"]])
    right = [-np.sin(turn), np.cos(turn), 0]
    up = [-np.cos(turn) * np.sin(tilt), -np.sin(turn) * np.sin(tilt), np.cos(tilt)]
    return np.asarray(points @ np.array([right, up]).T)


def _setting(settings: Settings, value: float) -> Pair:
    if not settings.options:
        return _note(settings.label, value, _SETTING_DIGITS, settings.unit)
    names = zip(pair(settings.label), pair(settings.options[round(value)]), strict=True)
    es, en = (f"{name}: {option}" for name, option in names)
    return es, en


def _note(label: Text, value: float, digits: int, unit: Text) -> Pair:
    number = f"{value:.{digits}g}".replace("-", "−") if np.isfinite(value) else "—"
    es, en = (
        f"{name} = {number}{'' if units in ('', '°') else ' '}{units}"
        for name, units in zip(pair(label), pair(unit), strict=True)
    )
    return es, en


def _wrapped(notes: list[str]) -> str:
    lines: list[str] = []
    for note in notes:
        if not {*"_^\\{"} & {*note}:
            note = note.replace("$", "")  # mathtext is slow, and here would only slant letters
        if lines and len(lines[-1]) + len(note) < _LINE_LENGTH:
            lines[-1] += f";   {note}"
        else:
            lines.append(note)
    return "\n".join(lines)


def _worded(text: Text) -> str:
    # mathtext, unlike LaTeX, insists on the braces.
    braced = (re.sub(r"(\\math(?:bf|rm)) (\w)", r"\1{\2}", version) for version in pair(text))
    return figures.label(*braced)
