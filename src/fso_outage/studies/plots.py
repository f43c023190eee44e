"""A study's plots: curves for one variable, a family of curves or a map for two, and panels for more."""

import itertools
import math
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fso_outage import plotting
from fso_outage.analysis.questions import COLUMNS, METRICS, label_of
from fso_outage.arrays import Array
from fso_outage.studies.axes import METHOD, Axis
from fso_outage.studies.panels import MOST_CURVES, Scale, draw_curves, draw_maps, spread, step_label
from fso_outage.studies.warned_points import warned_points

MOST_PANELS = 9
# Height and width in inches: one journal column.
NARROW_SIZE = (2.8, 3.5)
# A logarithmic axis ends here, unless all its values lie lower.
LEAST_PROBABILITY = 1e-20
# Points with too few samples are drawn down to this factor under the others.
UNTRUSTED_REACH = 100


def _roles(axes: list[Axis], settings: dict[str, Any]) -> tuple[list[int], bool]:
    """The axes in the order x, second variable, panels; and whether the second makes a map.

    The methods come last, unless they are all that varies.
    """
    has_line = any(axis.is_numeric and len(axis) > 1 for axis in axes)

    def rank(index: int) -> tuple[bool, bool, bool, bool, int]:
        axis = axes[index]
        last = has_line and METHOD in axis.names
        return settings["x"] not in axis.names, last, len(axis) == 1, not axis.is_numeric, -len(axis)

    x, *rest = sorted(range(len(axes)), key=rank)
    second = axes[rest[0]]
    can_map = all(axis.is_numeric and len(axis) > 1 for axis in (axes[x], second))
    return [x, *rest], can_map and (
        settings["kind"] == "map" or (settings["kind"] is None and len(second) > MOST_CURVES)
    )


def draw_column(
    path: Path,
    column: str,
    values: Array,
    warnings: Array,
    axes: list[Axis],
    settings: dict[str, Any],
    errors: Array | None = None,
) -> None:
    """`values` and `warnings` run over the grid of the axes. Without a title, the figure suits a journal.

    `settings` holds a study's `x`, `kind` and `title`, and may hold the `foot` of a logarithmic axis.
    `errors` are the column's own, and are needed where the warnings are also those of other metrics.
    """
    # Two axes of one step stand in where fewer than two things vary.
    axes = [*axes, *itertools.repeat(Axis(("scenario",), [("",)]), 2)]
    marked = warned_points(column, values, warnings, errors)
    values, warned = np.where(marked.meaningless, np.nan, values), marked.warned
    trusted = values[~marked.too_few_samples & (values > 0)]
    order, as_map = _roles(axes, settings)
    x, second, others = Scale.of(axes[order[0]]), axes[order[1]], [axes[index] for index in order[2:]]
    values, warned = (
        each.reshape([len(axis) for axis in axes]).transpose(order) for each in (values, warned)
    )
    methods = [step[METHOD] for axis in axes if METHOD in axis.names for step in axis.representative_values()]
    together = len(methods) > 1 and not as_map and x.axis.is_numeric and METHOD in others[-1].names
    others, layers = (others[:-1], [(each,) for each in range(len(methods))]) if together else (others, [()])
    count = math.prod(map(len, others))
    shown = [np.unravel_index(flat, [len(axis) for axis in others]) for flat in spread(count, MOST_PANELS)]
    places = [(*at, *layer) for at in shown for layer in layers]
    data = [(values[:, :, *at][x.steps], warned[:, :, *at][x.steps]) for at in places]
    data = [(np.where(np.isfinite(part), part, np.nan), marks) for part, marks in data]
    scale, label = COLUMNS[column].scale, label_of(column)
    log = scale != "linear" and bool(np.any(values > 0))
    if log:
        least = max(min(LEAST_PROBABILITY, np.nanmax(values) * 1e-10), 1e-305)
        # An estimate from a few samples can be too low by many decades, and must not set the scale.
        if trusted.size and marked.too_few_samples.any():
            least = max(least, trusted.min() / UNTRUSTED_REACH)
        if as_map:
            data = [(np.log10(np.maximum(part, least)), marks) for part, marks in data]
            label = f"log10 of {label.lower()}" + (
                f", cut off at {least:.0e}" if np.nanmin(values) < least else ""
            )
        elif not settings.get("foot"):
            data = [(np.where(part >= least, part, np.nan), marks) for part, marks in data]
    titles = [
        "\n".join(step_label(axis, step) for axis, step in zip(others, at, strict=True) if len(axis) > 1)
        for at in shown
    ]
    thinned = []
    if count > MOST_PANELS:
        thinned.append(f"{MOST_PANELS} of {count} panels")
    if len(second) > MOST_CURVES and not as_map:
        thinned.append(f"{MOST_CURVES} of {len(second)} curves")
    if column in METRICS and len(methods) == 1:
        label += f" ({methods[0]})"
    narrow = not settings["title"] and count == 1
    with plotting.figure([path], *(NARROW_SIZE if narrow else (3.8, plotting.PAGE_WIDTH))) as drawing:
        grid = plotting.panels(drawing, titles, sharex=True, sharey=True)
        if as_map:
            draw_maps(drawing, grid, x, Scale.of(second), data, label)
        else:
            draw_curves(drawing, grid, x, second, data, methods if together else [])
            grid[0].set_yscale("log" if log else "linear")
            if log and scale == "probability":
                grid[0].set_ylim(settings.get("foot"), min(grid[0].get_ylim()[1], 1.5))
        for panel in grid:
            x.label(panel, "x")
            plotting.label_first_column(panel, panel.get_ylabel() or label)
        note = f"Showing {' and '.join(thinned)}; the table has them all" if thinned else ""
        if lines := [*filter(None, (plotting.literal(settings["title"], width=90), note))]:
            drawing.suptitle("\n".join(lines))


def draw(settings: dict[str, Any], *, table: Path, images: list[Path]) -> None:
    axes = [*map(Axis.from_settings, settings["axes"])]
    header = pd.read_csv(table, nrows=0).columns
    has_several_metrics = len(header.intersection(list(METRICS))) > 1
    # The rows are the grid in order, so only the plotted column is read.
    for column, path in zip(settings["columns"], images, strict=True):
        numbers = [column, f"{column}_error"] if has_several_metrics and column in METRICS else [column]
        kinds = dict.fromkeys(numbers, "float") | {"warnings": "category"}
        values = pd.read_csv(table, usecols=list(kinds), dtype=kinds)
        errors = values[numbers[1]].to_numpy() if len(numbers) > 1 else None
        draw_column(path, column, values[column].to_numpy(), values.warnings, axes, settings, errors)
