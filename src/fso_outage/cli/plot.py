"""A command's `--plot`: its rows and flags as a study's axes."""

import itertools
import math
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.artist import Artist

from fso_outage import plotting
from fso_outage.analysis.result_names import label_of
from fso_outage.arrays import Array
from fso_outage.io.tables.links import LinkTable
from fso_outage.link.schema import FIELDS, quantities_of
from fso_outage.link.schema.labels import choice_label
from fso_outage.studies.axes import METHOD, SCENARIO, Axis, suits_log_axis
from fso_outage.studies.plots import draw_result
from fso_outage.studies.table_layout import layout_of
from fso_outage.studies.table_plots import curves_of


def _row_labels(links: LinkTable) -> list[str]:
    """The first column that tells the rows apart, by words if any does, or else their places."""
    own = [cells.tolist() for _, cells in links.layout if cells is not None]
    choices = [
        [choice_label(name, each) for each in links.used(name)[:: links.size // links.rows]]
        for name, cells in links.layout
        if cells is None and FIELDS[name].choices
    ]
    telling = [cells for cells in own + choices if len(set(cells) - {""}) == links.rows]
    worded = [cells for cells in telling if not re.fullmatch(r"[\d.eE+-]+", cells[0])]
    return [*worded, *telling, [f"Link {place}" for place in range(1, links.rows + 1)]][0]


def _row_axes(links: LinkTable) -> tuple[list[Axis], Array]:
    """The table's rows as axes, and the order of the rows on them. Rows that fill a grid get that grid."""
    varying = {}
    for name in (name for name, own in links.layout if own is None and name not in links.sweep):
        distinct, place = np.unique(links.used(name).reshape(links.rows, -1)[:, 0], return_inverse=True)
        if len(distinct) > 1:
            varying[name] = distinct.tolist(), place
    shape = [len(values) for values, _ in varying.values()]
    is_whole = not any(value != value for values, _ in varying.values() for value in values)
    if varying and is_whole and math.prod(shape) == links.rows:
        flat = np.ravel_multi_index([place for _, place in varying.values()], shape)
        if len(set(flat.tolist())) == links.rows:
            axes = [Axis((name,), [(value,) for value in values]) for name, (values, _) in varying.items()]
            return axes, np.argsort(flat)
    return [Axis((SCENARIO,), [(label,) for label in _row_labels(links)])], np.arange(links.rows)


def draw(path: Path, links: LinkTable, methods: list[str], results: dict[str, Any], column: str) -> None:
    row_axes, order = _row_axes(links)
    axes = [
        *row_axes,
        *(Axis((name,), [(value,) for value in values]) for name, values in links.sweep.items()),
    ]
    if methods != ["exact"]:
        axes.append(Axis((METHOD,), [(method,) for method in methods]))
    # A command has one metric, so its plot needs no errors to tell whose a warning is.
    columns = {
        name: np.moveaxis(values.reshape(len(methods), links.rows, -1)[:, order], 0, -1).ravel()
        for name, values in results.items()
        if name == "warnings" or (name.startswith(column) and name != f"{column}_error")
    }
    # Between equally long axes, the SNR or the target goes along the foot.
    longest = max((len(axis) for axis in axes if axis.is_numeric), default=0)
    usual = [
        axis.names[0]
        for axis in axes
        if len(axis) == longest and quantities_of(axis.names) & {"snr", "target"}
    ]
    draw_result([path], column, columns, axes, {"x": [*usual, None][0], "kind": None, "title": ""})


def draw_side_by_side(
    path: Path, links: LinkTable, results: dict[str, Any], columns: tuple[str, ...]
) -> None:
    """A distribution's panels. They are logarithmic if the gains are, which shows the tails."""
    table = pd.DataFrame({**dict(links.columns), **results})
    gains = np.unique(table["gain"]).tolist()
    x, y_scale = "gain" if len(gains) > 1 else None, "log" if suits_log_axis("gain", gains) else "linear"
    charts = [curves_of(table, layout_of(table, x, column), y_scale) for column in columns]
    looks = [plotting.dashes(index) | {"color": colour} for index, colour in enumerate(plotting.COLOURS)]
    with plotting.figure([path], height=2.9) as drawing:
        entries: dict[str, Artist] = {}
        for chart, axes in zip(charts, plotting.panels(drawing, [""] * len(charts)), strict=True):
            styled = [
                curve._replace(style=look | curve.style)
                for curve, look in zip(chart.curves, itertools.cycle(looks))
            ]
            replace(chart, curves=styled).draw(axes)
            entries |= {label: key for key, label in zip(*axes.get_legend_handles_labels(), strict=True)}
        # A single curve is named after its axis, and needs no key.
        keys = [key for label, key in entries.items() if label not in map(label_of, columns)]
        plotting.legend_below(drawing, keys[0::3], keys[1::3], keys[2::3])
