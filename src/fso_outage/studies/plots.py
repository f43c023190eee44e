"""A study's plots: curves for one variable, a family of curves or a map for two, and panels for more."""

import logging
import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fso_outage import plotting
from fso_outage.analysis.questions import METRICS
from fso_outage.arrays import Array
from fso_outage.errors import InputError
from fso_outage.link.schema import FIELDS, axis_label
from fso_outage.link.schema.labels import value_label
from fso_outage.metrics.columns import Columns
from fso_outage.plotting import styles
from fso_outage.studies import panels
from fso_outage.studies.axes import METHOD, MOST_CURVES, Axis, roles
from fso_outage.studies.panels import Curve, Line, Scale, Style
from fso_outage.studies.plot_section import for_column
from fso_outage.studies.plotted_result import Points, band_columns, has_two_ends, plotted_result, range_ends

MOST_PANELS, MOST_STEPS_DRAWN = 9, 400
# Width and height in inches. The first is one journal column.
NARROW_SIZE, WIDE_SIZE = (3.5, 2.8), (plotting.PAGE_WIDTH, 3.8)
_log = logging.getLogger(__name__)


def spread(count: int, most: int) -> Array:
    return np.unique(np.linspace(0, count - 1, min(count, most)).round().astype(int))


def step_label(axis: Axis, step: int) -> str:
    values = axis.at(np.array([step])).items()
    parts = (value_label(name, value) if name in FIELDS else value for name, (value,) in values)
    return "\n".join(map(plotting.literal, parts))


def _scale(axis: Axis, chosen: str | None) -> tuple[Scale, Array]:
    """An axis of the study as a side of a panel, and the steps that are drawn along it."""
    steps = spread(len(axis), MOST_STEPS_DRAWN)
    if not axis.is_numeric:
        return Scale(steps, ticks=[step_label(axis, step) for step in steps]), steps
    places = axis.at(steps)[axis.names[0]]
    title = "\nwith ".join(map(axis_label, axis.names))
    is_log = chosen == "log" if chosen else axis.is_log
    return Scale(np.sort(places), title, is_log=is_log), steps[np.argsort(places)]


def _curve_style(index: int, x: Scale, style: Mapping[str, Any]) -> Style:
    look = plotting.series(index) | plotting.dashes(index)
    if cycle := list(style.get("axes.prop_cycle", ())):
        look |= cycle[index % len(cycle)]
    return look if x.ticks is None else look | {"linestyle": "none"}


def _add_legend(drawing: Figure, entries: list[Artist], notes: list[Artist]) -> None:
    if drawing.get_figwidth() >= plotting.PAGE_WIDTH:
        plotting.legend_below(drawing, entries[:4], entries[4:], notes)
    elif any(len(str(entry.get_label())) > 16 for entry in entries + notes):
        plotting.legend_below(drawing, entries + notes)
    elif notes:
        plotting.legend_below(drawing, entries, notes)
    else:
        half = -(-len(entries) // 2)
        plotting.legend_below(drawing, entries[:half], entries[half:])


def _draw_families(
    drawing: Figure,
    grid: list[Axes],
    x: Scale,
    family: Axis,
    data: list[dict[str, Points]],
    style: Mapping[str, Any],
) -> None:
    """`data` holds each panel's points by method, with a row for each x and a column for each curve."""
    families = [
        [
            Curve(
                step_label(family, step) if len(family) > 1 else "",
                [Line(x.places, points.at(slice(None), step), method) for method, points in panel.items()],
                _curve_style(index, x, style),
            )
            for index, step in enumerate(spread(len(family), MOST_CURVES))
        ]
        for panel in data
    ]
    notes = [
        note
        for axes, curves in zip(grid, families, strict=True)
        for note in panels.draw_curves(axes, x, curves)
    ]
    # The panels share their y axis, so each leaves the room that any needs.
    room = max(axes.get_ymargin() for axes in grid)
    for axes in grid:
        axes.set_ymargin(room)
    entries = [max(same, key=lambda curve: curve.has_values).key() for same in zip(*families, strict=True)]
    notes = panels.method_keys(families[0]) + panels.once_each(notes)
    _add_legend(drawing, entries if len(family) > 1 else [], notes)


def _apply_labels_and_limits(grid: list[Axes], settings: Mapping[str, Any], result_label: str) -> None:
    own = {
        key: styles.label(text) for key in ("x_label", "y_label") if (text := settings.get(key)) is not None
    }
    for panel in grid:
        panel.set_xlabel(own.get("x_label", panel.get_xlabel()))
        plotting.label_first_column(panel, own.get("y_label", panel.get_ylabel() or result_label))
    if limits := settings.get("x_limits"):
        low, high = sorted(grid[0].set_xlim(*limits))
        if grid[0].get_xscale() == "log":
            # The ticks were chosen for the data's range, and setting the scale resets them.
            grid[0].set_xscale("log")
            panels.thin_log_ticks(grid[0].xaxis, low, high)
    if limits := settings.get("y_limits"):
        grid[0].set_ylim(*limits)


def draw_column(
    path: Path | Sequence[Path],
    column: str,
    values: Array,
    warnings: Array,
    axes: list[Axis],
    settings: dict[str, Any],
    errors: Array | None = None,
    band: tuple[Array, Array] | None = None,
    style: Mapping[str, Any] = {},
) -> None:
    """The arrays run over the grid of the axes. Without a title, the figure suits a journal.

    `settings` holds a study's `x`, `kind` and `title`. It may hold the other keys of its `plot`, and the
    `foot` of a logarithmic axis. `band` is the column's 5th and 95th percentile, and `style` holds
    matplotlib's settings.
    """
    axes, order, as_map = roles(axes, settings["x"], settings["kind"])
    second, others = axes[order[1]], [axes[index] for index in order[2:]]
    x, x_steps = _scale(axes[order[0]], settings.get("x_scale"))
    y_scale, foot = settings.get("y_scale"), settings.get("foot") or (settings.get("y_limits") or [None])[0]
    result = plotted_result(
        column, values, warnings, errors, band, as_map=as_map, scale=None if as_map else y_scale, foot=foot
    )
    if y_scale == "log" and not (as_map or result.is_log):
        _log.warning("plot.y_scale: %s has no value above 0, so its axis is linear", column)
    points = result.points.each(lambda each: each.reshape(list(map(len, axes))).transpose(order)[x_steps])
    methods = [step[METHOD] for axis in axes if METHOD in axis.names for step in axis.representative_values()]
    together = len(methods) > 1 and not as_map and x.ticks is None and METHOD in others[-1].names
    others = others[:-1] if together else others
    count = math.prod(map(len, others))
    shown = [np.unravel_index(flat, [len(axis) for axis in others]) for flat in spread(count, MOST_PANELS)]
    in_panels = [points.at(slice(None), slice(None), *map(int, at)) for at in shown]
    titles = [
        "\n".join(step_label(axis, step) for axis, step in zip(others, at, strict=True) if len(axis) > 1)
        for at in shown
    ]
    thinned = []
    if count > MOST_PANELS:
        thinned.append(f"{MOST_PANELS} of {count} panels")
    if len(second) > MOST_CURVES and not as_map:
        thinned.append(f"{MOST_CURVES} of {len(second)} curves")
    label = result.label + (f" ({methods[0]})" if column in METRICS and len(methods) == 1 else "")
    own_size = settings.get("size_inches") or style.get("figure.figsize")
    width, height = own_size or (NARROW_SIZE if not settings["title"] and count == 1 else WIDE_SIZE)
    with plotting.figure([path] if isinstance(path, Path) else path, height, width, style) as drawing:
        grid = plotting.panels(drawing, titles, sharex=True, sharey=True)
        if as_map:
            y, y_steps = _scale(second, y_scale)
            filled, notes = panels.draw_maps(
                grid, x, y, [each.at(slice(None), y_steps) for each in in_panels]
            )
            drawing.colorbar(filled, ax=grid, label=label)
            plotting.legend_below(drawing, *([note] for note in notes))
        else:
            data = [
                {method: each.at(slice(None), slice(None), place) for place, method in enumerate(methods)}
                if together
                else {"": each}
                for each in in_panels
            ]
            _draw_families(drawing, grid, x, second, data, style)
            result.scale_axis(grid[0], foot)
        for panel in grid:
            x.label(panel, "x")
        _apply_labels_and_limits(grid, settings, label)
        note = f"Showing {' and '.join(thinned)}; the table has them all" if thinned else ""
        title = styles.label(settings["title"], width=round(90 * width / plotting.PAGE_WIDTH))
        if lines := [*filter(None, (title, note))]:
            drawing.suptitle("\n".join(lines))
        if own_size:
            # The panels and the legend have added to the height.
            drawing.set_size_inches(width, height)


def _as_range(column: str, columns: Mapping[str, Array], axes: list[Axis]) -> tuple[Columns, list[Axis]]:
    """Both ends of a range as the one column, along a last axis in place of the methods'."""
    ends, shape = range_ends(column, columns), list(map(len, axes))
    # `solve` has the same answer beside every method.
    rows = np.arange(math.prod(shape)).reshape(shape)
    rows = rows[tuple(0 if METHOD in axis.names else slice(None) for axis in axes)].ravel()
    joined = {"warnings": columns["warnings"][rows.repeat(2)]}
    for name, *sources in zip(
        *([each, *band_columns(each)] for each in (column, *ends.values())), strict=True
    ):
        if all(source in columns for source in sources):
            joined[name] = np.column_stack([columns[source][rows] for source in sources]).ravel()
    return joined, [
        *(axis for axis in axes if METHOD not in axis.names),
        Axis((METHOD,), [(end,) for end in ends]),
    ]


def draw_result(
    paths: Sequence[Path],
    column: str,
    columns: Mapping[str, Array],
    axes: list[Axis],
    settings: dict[str, Any],
    style: Mapping[str, Any] = {},
) -> None:
    """Draw a column with what the others add to it: its warnings, errors, percentiles or range."""
    if has_two_ends(column, columns):
        columns, axes = _as_range(column, columns, axes)
    low, high = band_columns(column)
    band = (columns[low], columns[high]) if low in columns and high in columns else None
    errors = columns.get(f"{column}_error")
    draw_column(paths, column, columns[column], columns["warnings"], axes, settings, errors, band, style)


def _style(name: str | None, files: Sequence[Path]) -> dict[str, Any]:
    try:
        if files:
            return styles.from_file(files[0])
        return styles.built_in(name) if name else {}
    except InputError as error:
        raise error.within("plot.style") from None


def draw(
    settings: dict[str, Any], *, table: Path, images: list[Path], style_files: Sequence[Path] = ()
) -> None:
    """`images` holds each column's figure in each format."""
    axes, style = [*map(Axis.from_settings, settings["axes"])], _style(settings["style"], style_files)
    header, formats = pd.read_csv(table, nrows=0).columns, len(settings["formats"])
    # The rows are the grid in order, so only what is plotted is read.
    for place, column in enumerate(settings["columns"]):
        results = [column, *range_ends(column, header).values()]
        wanted = [*results, *(edge for each in results for edge in band_columns(each))]
        if len(header.intersection(list(METRICS))) > 1:
            wanted.append(f"{column}_error")
        kinds = dict.fromkeys(header.intersection(wanted), "float") | {"warnings": "category"}
        read = pd.read_csv(table, usecols=list(kinds), dtype=kinds)
        columns = {name: read[name].to_numpy() for name in read} | {"warnings": read["warnings"].array}
        paths = images[place * formats : (place + 1) * formats]
        draw_result(paths, column, columns, axes, for_column(settings, column), style)
