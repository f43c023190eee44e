"""A comparison's figure: the published points on our curves, with the gaps beneath."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes

from fso_outage import plotting
from fso_outage.analysis.comparison.compare import Comparison
from fso_outage.analysis.comparison.curve import Curve, Tolerance
from fso_outage.analysis.comparison.options import is_in_db
from fso_outage.analysis.comparison.tolerances import scale_of
from fso_outage.analysis.comparison.verdicts import Finding
from fso_outage.analysis.result_names import column_named, label_of, result_problem
from fso_outage.arrays import Array, few_of
from fso_outage.errors import InputError, suggestion
from fso_outage.link.schema import FIELDS

if TYPE_CHECKING:
    import pandas as pd

MOST_IN_LEGEND = 12
# Fewer for a slow question, such as the best beam.
_POINTS_ON_A_LINE, _SECONDS_A_LINE = 120, 0.5
_HINT_STYLE: dict[str, Any] = {"linewidth": 0.9, **plotting.dashes(1)}
_STRAY_STYLE: dict[str, Any] = {
    "marker": "o",
    "markersize": 10,
    "markerfacecolor": "none",
    "linestyle": "none",
}
_OURS_AT_POINTS: dict[str, Any] = {"marker": "_", "markersize": 11, "linestyle": "none"}


def _draw_ours(axes: Axes, curve: Curve, **style: Any) -> None:
    """Our curve through the points' range, or a dash at each point if they are separate links."""
    if not curve.is_a_line or np.ptp(curve.x) == 0 or not np.isfinite(curve.x).all():
        axes.plot(curve.x, curve.ours, **style | _OURS_AT_POINTS)
        return
    count = min(_POINTS_ON_A_LINE, int(_SECONDS_A_LINE / curve.result.question.seconds))
    first, last = curve.x_scale.place(curve.x[[0, -1]])
    x = curve.x_scale.value(np.linspace(first, last, count))
    axes.plot(x, curve.ours_at(x, np.zeros(count, int)), **style)


def _gaps(curve: Curve, tolerance: Tolerance, in_db: bool) -> tuple[Array, Array, Array]:
    """Each point's gap, and the two ends of the bar that shows its tolerance."""
    allowed = curve.allowed_offsets(tolerance)
    if not in_db:
        places = curve.offsets + np.array([[0], [-1], [1]]) * allowed
        gaps, low, high = curve.y_scale.value(places.clip(-300, 300) if curve.y_scale.is_log else places)
        return gaps, low, high
    with np.errstate(divide="ignore", invalid="ignore"):
        allowed_db = abs(curve.gaps_db / curve.offsets) * allowed
    return curve.gaps_db, curve.gaps_db - allowed_db, curve.gaps_db + allowed_db


def _draw_points(axes: Axes, x: Array, values: Array, strays: Array, style: dict[str, Any]) -> None:
    markers: dict[str, Any] = style | {"linestyle": "none", "markersize": 4 if len(x) < 60 else 1.5}
    axes.plot(x, values, **markers)
    if strays.any():
        axes.plot(x[strays], values[strays], color=plotting.ink("0.15"), **_STRAY_STYLE)


def _draw_curve(
    top: Axes, bottom: Axes, finding: Finding, tolerance: Tolerance, style: dict[str, Any], in_db: bool
) -> None:
    curve, strays, colour = finding.curve, finding.agreement.strays, style["color"]
    _draw_ours(top, curve, color=colour)
    for hint in finding.hints[:1]:
        _draw_ours(top, curve.read_as(hint), color=colour, **_HINT_STYLE)
    gaps, low, high = _gaps(curve, tolerance, in_db)
    barred = few_of(np.ones(len(curve), bool), 60)
    bottom.vlines(curve.x[barred], low[barred], high[barred], color=colour, linewidth=0.6, alpha=0.6)
    _draw_points(top, curve.x, curve.published, strays, style)
    _draw_points(bottom, curve.x, gaps, strays, style)


def _label_gaps(axes: Axes, curves: list[Curve], in_db: bool) -> None:
    is_ratio = curves[0].y_scale.is_log and not in_db
    axes.axhline(1 if is_ratio else 0, color="0.15", linewidth=0.8, zorder=1.5)
    if in_db:
        axes.set_ylabel("Gap (dB)")
    elif is_ratio:
        ratios = np.concatenate([curve.offsets for curve in curves])
        axes.set(ylabel="Published / ours", yscale="log" if (abs(ratios) > 7).any() else "linear")
    else:
        axes.set_ylabel(f"Published − ours{' (dB)' if is_in_db(curves[0].result.column.name) else ''}")


def _frame_points(axes: Axes, published: Array) -> None:
    """On a logarithmic axis, our curve may leave the figure three decades past the published points."""
    published = published[published > 0]
    low, high = axes.get_ylim()
    axes.set_ylim(max(low, published.min() / 1e3), min(high, max(published.max() * 1e3, 1.5)))


def _x_label(field: str | None) -> str:
    return label_of(field) if field else "Point, in the table's order"


def _method_keys(findings: list[Finding]) -> list[Any]:
    has_lines = any(each.curve.is_a_line for each in findings)
    keys = [
        plotting.key("Published", marker="o", linestyle="none"),
        plotting.key("Ours", **({} if has_lines else _OURS_AT_POINTS)),
    ]
    if conditions := {each.hints[0].condition for each in findings if each.hints}:
        label = f"Ours if {conditions.pop()}" if len(conditions) == 1 else "Ours, as the hint reads it"
        keys.append(plotting.key(plotting.literal(label, 36), **_HINT_STYLE))
    if any(each.agreement.strays.any() for each in findings):
        keys.append(plotting.key("Stray point", **_STRAY_STYLE))
    return [*keys, plotting.key("Tolerance", marker="|", markersize=11, linestyle="none", color="0.5")]


def draw(comparisons: list[Comparison], paths: Iterable[Path], title: str = "") -> None:
    """One figure of these comparisons, which have the same axes."""
    judged = [(finding, each.judge.tolerance) for each in comparisons for finding in each.findings]
    curves, options = [finding.curve for finding, _ in judged], comparisons[0].options
    in_db = any(np.isfinite(curve.gaps_db).any() for curve in curves)
    with plotting.figure(paths, height=4.8) as drawing:
        top, bottom = drawing.subplots(2, sharex=True, height_ratios=(5, 2))
        first = curves[0]
        top.set(
            xscale="log" if first.x_scale.is_log else "linear",
            yscale="log" if first.y_scale.is_log else "linear",
        )
        keys = []
        for index, (finding, tolerance) in enumerate(judged):
            style = plotting.series(index)
            _draw_curve(top, bottom, finding, tolerance, style, in_db)
            label = f"{plotting.literal(finding.curve.name)}: {finding.verdict.value}"
            keys.append(plotting.key(label, **style))
        if first.y_scale.is_log:
            _frame_points(top, np.concatenate([curve.published for curve in curves]))
        top.set(ylabel=label_of(options.y), title=plotting.literal(title, 90))
        bottom.set_xlabel(_x_label(options.x))
        _label_gaps(bottom, curves, in_db)
        if len(keys) > MOST_IN_LEGEND:
            keys[MOST_IN_LEGEND:] = [plotting.key(f"and {len(keys) - MOST_IN_LEGEND} more", linestyle="none")]
        plotting.legend_below(drawing, keys, _method_keys([finding for finding, _ in judged]))


@dataclass(frozen=True)
class Overlay:
    """The figure's upper panel from a comparison's table alone, which has our values only at the points."""

    table: "pd.DataFrame"
    x: Array
    x_field: str | None
    y: str | None

    @classmethod
    def of(cls, table: "pd.DataFrame", x: str | None, y: str | None) -> "Overlay":
        """For the table of `compare` or of a replication. `x` and `y` are the user's choices, if any."""
        y = y or table.attrs.get("y")
        if {"x_field", "x", "y_column"} <= set(table):
            if len(table[["x_field", "y_column"]].drop_duplicates()) > 1:
                raise InputError(
                    "the sources have different axes; plot one, as in table[table.source == ...]"
                )
            field, y = table["x_field"].iloc[0], y or table["y_column"].iloc[0]
            table = table.rename(columns={"x": field}) if field in FIELDS else table
        fields = [name for name in table if name in FIELDS and not FIELDS[name].choices]
        if x is not None and x not in fields:
            cure = suggestion(str(x), fields) if fields else "leave it out"
            raise InputError(f"x: the table has no numeric field {x!r:.60}; {cure}")
        if y is not None and (problem := result_problem(y)):
            raise InputError(f"y: {problem}")
        # A comparison's x is the last of its fields.
        x = x or (fields[-1] if fields else None)
        return cls(table, table[x].to_numpy(float) if x else np.arange(1.0, len(table) + 1), x, y)

    def _draw_curve(self, axes: Axes, rows: Array, name: str, marker: str) -> list[Artist]:
        """Returns the legend's entries for our line and for any strays."""
        points, x, colour = self.table.iloc[rows], self.x[rows], plotting.next_style(axes)["color"]
        varying = [name for name in points if name in FIELDS and points[name].nunique(dropna=False) > 1]
        is_a_line = varying == [self.x_field] and len(set(x)) == len(x)
        axes.plot(x, points["ours"].to_numpy(float), color=colour, **({} if is_a_line else _OURS_AT_POINTS))
        label = plotting.literal(name) + (f": {points['verdict'].iloc[0]}" if "verdict" in points else "")
        strays = np.asarray(points["point"] == "stray") if "point" in points else np.zeros(len(x), bool)
        style = {"color": colour, "marker": marker, "label": plotting.shown_label(label)}
        _draw_points(axes, x, points["published"].to_numpy(float), strays, style)
        notes: list[Artist] = [plotting.key("Ours", **({} if is_a_line else _OURS_AT_POINTS))]
        if strays.any():
            notes.append(plotting.key("Stray point", **_STRAY_STYLE))
        return notes

    def draw(self, axes: Axes) -> None:
        table, published = self.table, self.table["published"].to_numpy(float)
        parts = [table[name].fillna("") for name in ("source", "curve") if name in table]
        telling = [part for part in parts if part.nunique() > 1] or parts[-1:] or [["Published"] * len(table)]
        names = np.array([", ".join(map(str, each)) for each in zip(*telling, strict=True)])
        order = np.argsort(self.x, kind="stable")
        notes = []
        for index, name in enumerate(dict.fromkeys(names.tolist())):
            notes += self._draw_curve(
                axes, order[names[order] == name], name, plotting.series(index)["marker"]
            )
        plotting.add_to_legend(axes, notes)
        result = column_named(self.y or "")
        is_probability = result is not None and result.scale == "probability"
        if scale_of(published, self.y or "", is_probability or None).is_log:
            axes.set_yscale("log")
            _frame_points(axes, published)
        if self.x_field and scale_of(self.x, self.x_field, None).is_log:
            axes.set_xscale("log")
        axes.set(
            xlabel=_x_label(self.x_field), ylabel=label_of(self.y) if self.y else "Published value, and ours"
        )
