"""Figs. 3, 6 and 7: losses, one panel a weather."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from fso_outage import plotting
from fso_outage.paper.figures import labels
from fso_outage.tables.stored import read_frame

_AXIS_LABELS = {
    "distance_km": r"Link distance $d_{SD}$ (km)",
    "jitter_ratio": r"Ratio of the jitters $\sigma_y/\sigma_x$",
    "boresight_x_cm": r"Horizontal boresight $\mu_x$ (cm)",
    "pointing_loss_db": r"$\mathrm{Loss}_{pe}$, Eq. (23) (dB)",
    "boresight_loss_db": r"$\mathrm{Loss}_{nzb}$, Eq. (25) (dB)",
}


def _shade_gaps(axes: Axes, table: pd.DataFrame, x: str, y: str) -> None:
    """Mark where some curve does not exist, half way to the nearest point at which all do."""
    empty = table[y].isna().groupby(table[x]).any()
    places = empty.index.to_numpy()
    edges = np.concatenate([places[:1], (places[1:] + places[:-1]) / 2, places[-1:]])
    changes = np.flatnonzero(np.diff(np.concatenate([[0], empty.to_numpy(), [0]])))
    for start, stop in changes.reshape(-1, 2):
        axes.axvspan(edges[start], edges[stop], zorder=0, **plotting.SHADE)
    if table[y].isna().all():
        plotting.say_why_empty(axes, table.warnings.iloc[0].split("; ")[-1])


def _draw(path: Path, outputs: list[Path], x: str, y: str, coloured: list[str], dashed: list[str]) -> None:
    table = read_frame(path)
    weathers = table.groupby("weather", sort=False)
    colours = list(table[coloured].drop_duplicates().itertuples(index=False, name=None))
    patterns = list(table[dashed].drop_duplicates().itertuples(index=False, name=None)) or [()]
    with plotting.figure(outputs, height=3.3) as drawing:
        grid = plotting.panels(drawing, [labels.weather(name) for name, _ in weathers], sharey=True)
        for axes, (_, panel) in zip(grid, weathers, strict=True):
            for values, curve in panel.sort_values(x, kind="stable").groupby(coloured + dashed, sort=False):
                style = plotting.series(colours.index(values[: len(coloured)]))
                style |= plotting.dashes(patterns.index(values[len(coloured) :]))
                axes.plot(curve[x], curve[y], markevery=max(1, len(curve) // 8), markersize=3.5, **style)
            axes.tick_params(labelleft=True)
            _shade_gaps(axes, panel, x, y)
            axes.set(xlabel=_AXIS_LABELS[x], ylabel=_AXIS_LABELS[y])
            axes.margins(x=0)
        notes = []
        if table[y].isna().any():
            notes.append(
                Patch(label="Pointing dominates a curve:\nthe equation does not hold", **plotting.SHADE)
            )
            if table[y].notna().any():
                # The loss grows without bound beside a gap, which would flatten the rest.
                low, usual, high = table[y].quantile([0, 0.95, 1])
                top = min(high, low + 1.6 * (usual - low) + 0.1)
                grid[0].set_ylim(low - 0.04 * (top - low) - 0.01, top + 0.04 * (top - low) + 0.01)
        plotting.legend_below(
            drawing,
            [
                plotting.key(labels.lengths(coloured, each), **plotting.series(i))
                for i, each in enumerate(colours)
            ],
            [
                plotting.key(labels.lengths(dashed, each), **plotting.dashes(i))
                for i, each in enumerate(patterns)
                if each
            ],
            notes * bool(table[y].notna().any()),
        )
        title = labels.link_title(table, x, *coloured, *dashed, "jitter_y_cm")
        if x == "jitter_ratio":
            title += ", " + labels.lengths(["jitter_x_cm"], table.jitter_x_cm.iloc[:1])
        drawing.suptitle(title, fontsize=9)


def fig3(settings: dict[str, Any], inputs: list[Path], outputs: list[Path]) -> None:
    _draw(inputs[0], outputs, "distance_km", "pointing_loss_db", labels.JITTER, labels.BORESIGHT)


def fig6(settings: dict[str, Any], inputs: list[Path], outputs: list[Path]) -> None:
    _draw(inputs[0], outputs, "jitter_ratio", "pointing_loss_db", labels.BORESIGHT, [])


def fig7(settings: dict[str, Any], inputs: list[Path], outputs: list[Path]) -> None:
    _draw(inputs[0], outputs, "boresight_x_cm", "boresight_loss_db", ["boresight_y_cm"], labels.JITTER)
