"""Drawing one result on matplotlib's axes, as a family of curves or as a map.

A study's plots, a command's `--plot` and Python's `plot` all draw with this.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.contour import QuadContourSet
from matplotlib.patches import Patch
from matplotlib.ticker import LogFormatterSciNotation, LogLocator, MaxNLocator, NullFormatter

from fso_outage import plotting
from fso_outage.analysis.questions import METHODS, SIMULATIONS
from fso_outage.arrays import Array, few_of
from fso_outage.studies.axes import MOST_CURVES
from fso_outage.studies.plotted_result import GREATEST, LEAST, Points

Style = dict[str, Any]
_WARNED: Style = {"marker": "x", "linestyle": "none", "markersize": 3.5, "zorder": 3}
_EMPTY: Style = {"marker": "|", "linestyle": "none", "markersize": 7, "markeredgewidth": 1.2}
_WARNED_AREA: Style = {"facecolor": "none", "edgecolor": "0.3", "hatch": "xxx"}
_BAND: Style = {"alpha": 0.2, "linewidth": 0}
_WARNED_LABEL, _EMPTY_LABEL = "Has a warning in the table", "No value, or off the scale"
_BAND_LABEL = "5 to 95 %"
_NO_MARKER = (None, "none", "None", "")
# Where several methods, or the ends of a range, share a panel.
METHOD_LOOKS: dict[str, tuple[str, Style]] = {
    "exact": ("Exact", {"linestyle": "-", "marker": "none"}),
    "asymptotic": ("Asymptote", {"marker": "none", "linewidth": 0.8, **plotting.dashes(1)}),
    "monte-carlo": ("Monte Carlo", {"linestyle": "none", "markersize": 3}),
    "importance": (
        "Importance sampling",
        {"linestyle": "none", "markerfacecolor": "none", "markersize": 5.5},
    ),
    LEAST: ("Least that meets the target", {"linestyle": "-", "marker": "^"}),
    GREATEST: ("Greatest that meets the target", {"marker": "v", **plotting.dashes(1)}),
}


def thin_log_ticks(axis: Axis, low: float, high: float) -> None:
    """On a short logarithmic axis, matplotlib labels so many ticks that they run together."""
    if high >= 30 * low:
        return
    axis.set_major_locator(LogLocator(subs=(1, 2, 5)) if high >= 4 * low else MaxNLocator(3))
    if low >= 0.01 and high < 1e5:
        axis.set_major_formatter("{x:g}")
    else:
        axis.set_major_formatter(LogFormatterSciNotation(minor_thresholds=(np.inf, np.inf)))
    axis.set_minor_formatter(NullFormatter())


@dataclass(frozen=True)
class Scale:
    """What varies along a side of a panel. Where that is not a number, `ticks` name its places."""

    places: Array
    title: str = ""
    ticks: list[str] | None = None
    is_log: bool = False

    def label(self, axes: Axes, which: str) -> None:
        if self.title:
            axes.set(**{f"{which}label": self.title.replace("^(-2/3)", "$^{-2/3}$")})
        if self.ticks is not None:
            getattr(axes, f"set_{which}ticks")(self.places, self.ticks, rotation=20, ha="right")
        elif self.is_log and self.places.min() > 0:
            getattr(axes, f"set_{which}scale")("log")
            thin_log_ticks(getattr(axes, f"{which}axis"), self.places.min(), self.places.max())
        elif self.is_log:
            positive = self.places[self.places > 0]
            getattr(axes, f"set_{which}scale")("symlog", linthresh=positive.min())
            axes.set(**{f"{which}lim": (-0.3 * positive.min(), 1.5 * positive.max())})


class Line(NamedTuple):
    """A curve's points by one method. The method is empty unless several share the panel."""

    x: Array
    points: Points
    method: str = ""


class Curve(NamedTuple):
    label: str
    lines: list[Line]
    style: Style

    @property
    def has_values(self) -> bool:
        return any(not np.isnan(line.points.values).all() for line in self.lines)

    @property
    def gaps(self) -> Array:
        """Each x at which no method has a value, or a simulation has none."""
        gaps = np.empty(0)
        known = np.concatenate([line.x[~np.isnan(line.points.values)] for line in self.lines])
        for line in self.lines:
            empty = line.x[np.isnan(line.points.values)]
            gaps = np.union1d(gaps, empty if line.method in SIMULATIONS else np.setdiff1d(empty, known))
        return gaps

    def key(self) -> Artist:
        """Its entry in a figure's legend. A curve with no value at all is only ticks along the foot."""
        if not self.has_values:
            return plotting.key(self.label, color=self.style["color"], **_EMPTY)
        solid = {"linestyle": "-"} if self.lines[0].method else {}
        if self.lines[0].method in (LEAST, GREATEST):
            solid["marker"] = "none"
        return plotting.key(self.label, **self.style | solid)


def _methods_of(curves: Sequence[Curve]) -> list[str]:
    return list(dict.fromkeys(line.method for curve in curves for line in curve.lines))


def method_keys(curves: Sequence[Curve]) -> list[Artist]:
    looks = [METHOD_LOOKS[method] for method in _methods_of(curves) if method]
    return [plotting.key(label, **{"marker": "o"} | look) for label, look in looks]


def _draw_line(axes: Axes, line: Line, label: str, style: Style) -> None:
    y, is_joined = line.points.values, style.get("linestyle") != "none"
    marked: Any = max(1, len(y) // 10) if is_joined else 1
    if style.get("marker") in _NO_MARKER:
        # A line cannot show a point that has no neighbour.
        known = np.pad(~np.isnan(y), 1)
        alone = known[1:-1] & ~(known[:-2] | known[2:]) if is_joined else known[1:-1]
        if alone.any():
            style, marked = style | {"marker": "o"}, alone.tolist()
    axes.plot(line.x, y, markevery=marked, label=plotting.shown_label(label), **style)


def _draw_band(axes: Axes, line: Line, colour: Any, as_bars: bool) -> Artist | None:
    """Returns the legend's entry, if anything was drawn."""
    low, high = line.points.low, line.points.high
    if low is None or high is None or np.isnan(low + high).all():
        return None
    label = f"{_BAND_LABEL} ({line.method})" if line.method in METHODS else _BAND_LABEL
    if as_bars:
        axes.vlines(line.x, low, high, color=colour, linewidth=1)
        return plotting.key(label, marker="|", markersize=11, linestyle="none")
    axes.fill_between(line.x, low, high, color=colour, **_BAND)
    return Patch(label=label, color=plotting.ink("0.15"), **_BAND)


def _side_by_side(curves: Sequence[Curve]) -> list[Curve]:
    """The curves a little apart at each tick, so that no error bar hides another."""
    shifts = (np.arange(len(curves)) - (len(curves) - 1) / 2) * min(0.12, 0.6 / len(curves))
    return [
        curve._replace(lines=[line._replace(x=line.x + shift) for line in curve.lines])
        for curve, shift in zip(curves, shifts, strict=True)
    ]


def draw_curves(axes: Axes, x: Scale, curves: Sequence[Curve]) -> list[Artist]:
    """Draw labelled lines. Returns legend entries for the other marks: bands, crosses and ticks."""
    methods = _methods_of(curves)
    looks = {method: METHOD_LOOKS[method][1] if method else {} for method in methods}
    # With no simulation to carry the curves' markers, the exact lines do.
    if len(curves) > 1 and set(methods) == {"exact", "asymptotic"}:
        looks["exact"] = {"linestyle": "-"}
    if x.ticks is not None and curves[0].lines[0].points.low is not None:
        curves = _side_by_side(curves)
    notes: list[Artist | None] = []
    for curve in curves:
        # The bands of several methods would hide one another, but each end of a range has its own.
        first = min(curve.lines, key=lambda line: line.method != "exact")
        for line in curve.lines if first.method in (LEAST, GREATEST) else [first]:
            as_bars = curve.style.get("linestyle") == "none" or len(line.x) == 1
            notes.append(_draw_band(axes, line, curve.style["color"], as_bars))
    for method in methods:
        for curve in curves:
            for line in (each for each in curve.lines if each.method == method):
                names = [curve.label, METHOD_LOOKS[method][0] if method else ""]
                _draw_line(axes, line, ", ".join(filter(None, names)), curve.style | looks[method])
                y = line.points.values
                if (crossed := few_of(line.points.warned & ~np.isnan(y))).any():
                    axes.plot(line.x[crossed], y[crossed], color=plotting.ink(), **_WARNED)
                    notes.append(plotting.key(_WARNED_LABEL, color=plotting.ink(), **_WARNED))
    for index, curve in enumerate(curves):
        if (gaps := curve.gaps).size:
            height = np.full(len(gaps), 0.015 + 0.02 * (index % MOST_CURVES))
            axes.plot(
                gaps, height, transform=axes.get_xaxis_transform(), color=curve.style["color"], **_EMPTY
            )
            notes.append(plotting.key(_EMPTY_LABEL, **_EMPTY))
            # Room under the data for the ticks.
            axes.margins(y=0.07 + 0.03 * min(len(curves), MOST_CURVES))
    return once_each([note for note in notes if note is not None])


def once_each(notes: Sequence[Artist]) -> list[Artist]:
    """One entry for each label, in the same order in every figure."""
    by_label = {str(note.get_label()): note for note in notes}
    return [by_label[label] for label in sorted(by_label)]


def draw_maps(
    grid: Sequence[Axes], x: Scale, y: Scale, maps: Sequence[Points]
) -> tuple[QuadContourSet, list[Artist]]:
    """Draw a map in each panel, whose rows run along x. Returns a colour bar's source, and legend entries."""
    known = np.concatenate([each.values[~np.isnan(each.values)] for each in maps])
    low, high = (known.min(), known.max()) if known.size else (0, 1)
    levels = MaxNLocator(10, steps=[1, 2, 5, 10]).tick_values(low, max(high, low + 1e-9 * (1 + abs(low))))
    for axes, points in zip(grid, maps, strict=True):
        values, warned = points.values.T, points.warned.T
        filled = axes.contourf(x.places, y.places, np.ma.masked_invalid(values), levels)
        if np.nanmax(values, initial=-np.inf) > np.nanmin(values, initial=np.inf):
            axes.contour(filled, colors="white", linewidths=0.4, linestyles="solid")
        if warned.any():
            axes.contourf(x.places, y.places, warned.astype(float), [0.5, 2], colors="none", hatches=["xxx"])
        axes.set_facecolor("0.85")
        axes.grid(False)
        y.label(axes, "y")
    notes: list[Artist] = []
    if any(each.warned.any() for each in maps):
        notes.append(Patch(label=_WARNED_LABEL, **_WARNED_AREA))
    if any(np.isnan(each.values).any() for each in maps):
        notes.append(Patch(label="No value", facecolor="0.85"))
    return filled, notes
