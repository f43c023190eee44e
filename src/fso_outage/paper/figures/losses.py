"""Figs. 3, 6 and 7: losses, one panel a weather."""

import re
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from fso_outage import plotting
from fso_outage.arrays import runs
from fso_outage.io.tables.stored import read_frame
from fso_outage.paper.figures import labels
from fso_outage.paper.figures.overlay import draw_printed

_AXIS_LABELS = {
    "distance_km": r"Link distance $d_{SD}$ (km)",
    "jitter_ratio": r"Ratio of the jitters $\sigma_y/\sigma_x$",
    "boresight_x_cm": r"Horizontal boresight $\mu_x$ (cm)",
    "pointing_loss_db": r"$\mathrm{Loss}_{pe}$, Eq. (23) (dB)",
    "boresight_loss_db": r"$\mathrm{Loss}_{nzb}$, Eq. (25) (dB)",
}
# What stands in for each loss where the fading gives no such equation: its column and its name.
_EXACT = {
    "pointing_loss_db": ("exact_pointing_loss_electrical_db", "pointing"),
    "boresight_loss_db": ("exact_boresight_loss_electrical_db", "boresight"),
}
# The height of a hatched strip, as a share of its panel.
_STRIP = 0.05
_HATCHES = ("//////", "\\" * 6, "xxxxx", "||||||", "+++++", ".....")


def _gaps(curve: pd.DataFrame, x: str, y: str) -> list[tuple[float, float]]:
    """Where a curve does not exist, half way to its nearest points."""
    empty = curve[y].isna().groupby(curve[x]).any()
    places = empty.index.to_numpy()
    edges = np.concatenate([places[:1], (places[1:] + places[:-1]) / 2, places[-1:]])
    return [(edges[start], edges[stop]) for start, stop in runs(empty.to_numpy()).T]


def _hatch_gaps(
    grid: list[Axes], table: pd.DataFrame, x: str, y: str, coloured: list[str], dashed: list[str]
) -> list[Patch]:
    """A strip along the top for each jitter whose curves have a gap, and its key. Boresight makes no gap."""
    jitters = labels.JITTER if labels.JITTER in (coloured, dashed) else []
    groups = table.groupby(jitters, sort=False) if jitters else [((), table)]
    equation, keys = re.findall(r"Eq\. \(\d+\)", _AXIS_LABELS[y])[0], list[Patch]()
    for index, (values, rows) in enumerate(groups):
        if rows[y].notna().all():
            continue
        colour = plotting.series(index)["color"] if jitters == coloured else "0.4"
        style: dict[str, Any] = {
            "facecolor": "white",
            "edgecolor": colour,
            "hatch": _HATCHES[len(keys)],
            "linewidth": 0.5,
        }
        top = 1 - _STRIP * len(keys)
        for axes, (_, curves) in zip(grid, rows.groupby("weather", sort=False), strict=True):
            for start, stop in _gaps(curves, x, y):
                axes.axvspan(start, stop, top - _STRIP, top, zorder=1, **style)
        which = f" for\n{labels.lengths(jitters, values)}" if jitters else ""
        keys.append(Patch(label=f"{equation} does not exist{which}", **style))
    return keys


def _leave_room(axes: Axes, losses: pd.Series, strips: int) -> None:
    """Limit the y axis, since the loss grows without bound beside a gap, and leave room for the strips."""
    low, usual, high = losses.quantile([0, 0.95, 1])
    span = min(high - low, 1.6 * (usual - low) + 0.1) + 0.01
    axes.set_ylim(low - 0.04 * span, low + span * (1.06 + 1.5 * _STRIP * strips))


def _loss_label(panel: pd.DataFrame, y: str) -> str:
    exact, name = _EXACT[y]
    if exact in panel and panel[exact].notna().any():
        return f"Exact {name} loss (dB)\n{labels.at_target(panel)}"
    return _AXIS_LABELS[y]


def _draw(
    path: Path,
    printed: Path | None,
    images: list[Path],
    x: str,
    y: str,
    coloured: list[str],
    dashed: list[str],
) -> None:
    table, (exact, _) = read_frame(path), _EXACT[y]
    if exact in table:
        table[y] = table[y].fillna(table[exact])
    weathers, colour_keys, pattern_keys = (
        table.groupby("weather", sort=False),
        plotting.Keys(),
        plotting.Keys(),
    )
    colours = list(table[coloured].drop_duplicates().itertuples(index=False, name=None))
    patterns = list(table[dashed].drop_duplicates().itertuples(index=False, name=None)) or [()]
    with plotting.figure(images, height=3.3) as drawing:
        grid = plotting.panels(
            drawing, [labels.weather(name) for name, _ in weathers], sharex=True, sharey=True
        )
        for axes, (_, panel) in zip(grid, weathers, strict=True):
            for values, curve in panel.groupby(coloured + dashed, sort=False):
                first, second, curve = values[: len(coloured)], values[len(coloured) :], curve.sort_values(x)
                colour, pattern = (
                    plotting.series(colours.index(first)),
                    plotting.dashes(patterns.index(second)),
                )
                every = max(1, len(curve) // 8)
                lines = axes.plot(curve[x], curve[y], markevery=every, markersize=3.5, **colour, **pattern)
                colour_keys.add(labels.lengths(coloured, first), lines, **colour)
                if dashed:
                    pattern_keys.add(labels.lengths(dashed, second), lines, **pattern)
            draw_printed(axes, printed, panel.weather, pattern_keys)
            axes.tick_params(labelleft=True)
            axes.set(xlabel=_AXIS_LABELS[x], ylabel=_loss_label(panel, y))
            axes.margins(x=0)
            if panel[y].isna().all():
                plotting.say_why_empty(axes, labels.why_empty(panel))
        notes = _hatch_gaps(grid, table, x, y, coloured, dashed)
        if notes and table[y].notna().any():
            _leave_room(grid[0], table[y], len(notes))
        plotting.legend_below(drawing, colour_keys.shown(), pattern_keys.shown(), notes)
        title = labels.link_title(table, x, *coloured, *dashed, "jitter_y_cm")
        if x == "jitter_ratio":
            title += ", " + labels.lengths(["jitter_x_cm"], table.jitter_x_cm.iloc[:1])
        drawing.suptitle(title)


def fig3(settings: dict[str, Any], *, losses: Path, images: list[Path], printed: Path | None = None) -> None:
    _draw(losses, printed, images, "distance_km", "pointing_loss_db", labels.JITTER, labels.BORESIGHT)


def fig6(settings: dict[str, Any], *, losses: Path, images: list[Path], printed: Path | None = None) -> None:
    _draw(losses, printed, images, "jitter_ratio", "pointing_loss_db", labels.BORESIGHT, [])


def fig7(settings: dict[str, Any], *, losses: Path, images: list[Path], printed: Path | None = None) -> None:
    _draw(losses, printed, images, "boresight_x_cm", "boresight_loss_db", ["boresight_y_cm"], labels.JITTER)
