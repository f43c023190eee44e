"""A scene's curves as a figure, one journal column wide, with a legend that leaves them the room."""

import math
import tempfile
import threading
import unicodedata
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from fso_outage import plotting
from fso_outage.analysis.result_names import label_of
from fso_outage.explorer.curves import answer, curves, foot, refused_stretches
from fso_outage.explorer.labels import differences, distinct_labels, numbered
from fso_outage.explorer.scene import Scene
from fso_outage.link.schema import axis_label

# Matplotlib's settings are global, and requests run in threads.
_DRAWING = threading.Lock()
# Inches, without the legend.
_HEIGHT, _WIDTH = 2.8, 3.5
_LEGEND_POINTS = 8
_LEGEND: dict[str, Any] = {
    "fontsize": _LEGEND_POINTS,
    "handlelength": 2,
    "handletextpad": 0.5,
    "columnspacing": 1,
    "labelspacing": 0.25,
    "borderpad": 0,
    "borderaxespad": 0.3,
}
_LINE_HEIGHT = 1.25 * _LEGEND_POINTS / 72
# In ems: the figure's width, and what an entry takes beside its text.
_ROOM, _BESIDE_TEXT = _WIDTH * 72 / _LEGEND_POINTS, 3.5
_LONGEST_LINE = _ROOM - _BESIDE_TEXT
_ASYMPTOTE: dict[str, Any] = {"linewidth": 0.7, **plotting.dashes(1)}
_WARNED: dict[str, Any] = {"marker": "x", "color": "black", "linestyle": "none", "markersize": 3.5}
# In the colour of the link's own curve, since a pin may have values there.
_REFUSED: dict[str, Any] = plotting.SHADE | {"edgecolor": plotting.COLOURS[0], "label": "Outside the model"}


def _ems(text: str) -> float:
    """About how wide the text is. It cannot be measured, since its fonts are chosen only on saving."""

    def width(letter: str) -> float:
        if unicodedata.east_asian_width(letter) in "WF" or letter in "MW@%":
            return 1
        return 0.75 if letter.isupper() or letter in "mw" else 0.46

    return sum(map(width, text))


def legend_labels(scene: Scene) -> dict[int, str]:
    """A pin's name, or else what tells it from the others. If that needs over a line, its number serves."""
    unnamed = {number: text for number, text in differences(scene).items() if not scene.curves[number].name}
    if any(_ems(text) > _LONGEST_LINE for text in unnamed.values()):
        unnamed = {number: numbered(number) for number in unnamed}
    return distinct_labels({number: curve.name or unnamed[number] for number, curve in scene.curves.items()})


def _legend_of_curves(drawing: Figure, labels: dict[int, str]) -> None:
    entries = []
    for number, label in labels.items():
        letters_a_line = math.floor(len(label) * _LONGEST_LINE / _ems(label))
        entries.append(plotting.key(plotting.literal(label, letters_a_line), **plotting.series(number)))
    most_columns = max(1, int(_ROOM / (max(map(_ems, labels.values())) + _BESIDE_TEXT)))
    rows = math.ceil(len(entries) / most_columns)
    drawing.legend(
        handles=entries, loc="outside lower center", ncols=math.ceil(len(entries) / rows), **_LEGEND
    )
    wrapped = sum(str(entry.get_label()).count("\n") for entry in entries)
    drawing.set_figheight(drawing.get_figheight() + _LINE_HEIGHT * (rows + wrapped))


def _draw_curves(axes: Axes, scene: Scene) -> list[Line2D]:
    """It returns the legend's entries for the marks that are in view."""
    places, keys = np.array(scene.x_axis.values), plotting.Keys()
    lowest = foot(scene, answer(scene.metric, scene.fields))
    for number, methods in curves(scene).items():
        style, exact = plotting.series(number), methods["exact"]
        if len(scene.curves) == 1:
            style["marker"] = "none"
        # Staggered, so that curves which coincide can each be seen.
        spacing = max(1, len(places) // 10)
        axes.plot(places, exact.values, markevery=(number * spacing // len(scene.curves), spacing), **style)
        if "asymptotic" in methods:
            lines = axes.plot(places, methods["asymptotic"].drawn, color=style["color"], **_ASYMPTOTE)
            keys.add("Asymptote", lines, **_ASYMPTOTE)
        crosses = axes.plot(places[exact.crossed], exact.values[exact.crossed], zorder=3, **_WARNED)
        keys.add("Has a warning", crosses, **_WARNED)
    axes.set_xscale("log" if scene.x_axis.is_logarithmic else "linear")
    axes.set_xlim(places[0], places[-1])
    if lowest:
        # First, since a curve that is 0 throughout gives a logarithmic axis no limits.
        axes.set_ylim(lowest, 1.5)
        axes.set_yscale("log")
    return keys.shown()


def figure(scene: Scene, suffix: str) -> bytes:
    with _DRAWING, tempfile.TemporaryDirectory() as folder:
        with plotting.figure([path := Path(folder, f"curve.{suffix}")], _HEIGHT, _WIDTH) as drawing:
            axes = drawing.subplots()
            marks = _draw_curves(axes, scene)
            shades = [axes.axvspan(*ends, **_REFUSED) for ends in refused_stretches(scene)]
            axes.set_xlabel(axis_label(scene.x_axis.name).replace("^(-2/3)", "$^{-2/3}$"))
            axes.set_ylabel(label_of(scene.metric.name))
            if keys := [*marks, *shades[:1]]:
                above = _LEGEND | {"handlelength": 1.4, "columnspacing": 0.7}
                axes.legend(handles=keys, loc="lower right", bbox_to_anchor=(1, 1), ncols=len(keys), **above)
            if len(scene.curves) > 1:
                _legend_of_curves(drawing, legend_labels(scene))
        return path.read_bytes()
