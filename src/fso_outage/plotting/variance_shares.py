"""The figure of `uncertainty`: each field's share of a result's variance, as bars with their intervals."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from fso_outage import plotting
from fso_outage.errors import InputError
from fso_outage.link.schema import FIELDS

_INDICES = {"first_order_index": "Alone (first order)", "total_index": "With interactions (total)"}
COLUMNS = ("field", *(f"{index}{end}" for index in _INDICES for end in ("", "_low", "_high")), "result")
_BAR_HEIGHT = 0.38


def draw(axes: Axes, table: Mapping[str, Any], colours: Sequence[str] = plotting.COLOURS) -> None:
    """Draw a table's rows from the top down. It is a DataFrame or a dict of columns. No legend is added."""
    if len(set(table["field"])) < len(table["field"]):
        raise InputError("the table ranks the fields of several links; plot the rows of one at a time")
    names = [FIELDS[name].label if name in FIELDS else plotting.literal(name) for name in table["field"]]
    rows = np.arange(len(names))
    places = [rows - _BAR_HEIGHT / 2, rows + _BAR_HEIGHT / 2]
    for (index, label), at, colour in zip(_INDICES.items(), places, colours, strict=False):
        axes.barh(at, np.asarray(table[index], float), _BAR_HEIGHT, color=colour, label=label)
    low, high = (
        np.concatenate([np.asarray(table[f"{index}_{end}"], float) for index in _INDICES])
        for end in ("low", "high")
    )
    # An estimate can lie outside its interval, so the bar is placed by the interval alone.
    axes.errorbar(
        (low + high) / 2,
        np.concatenate(places),
        xerr=abs(high - low) / 2,
        fmt="none",
        ecolor=plotting.ink(),
        elinewidth=0.8,
        capsize=2,
        label="95 % interval",
    )
    axes.set_yticks(rows, names)
    axes.set_ylim(len(names) - 0.4, -0.6)
    axes.grid(False, axis="y")
    axes.set_xlabel(f"Share of the variance of {plotting.literal(next(iter(table['result'])))}")


def save(table: Mapping[str, Any], paths: Iterable[Path]) -> None:
    """The same as a figure of its own, in the project's style."""
    with plotting.figure(paths, height=0.9 + 0.38 * len(table["field"]), width=5.5) as drawing:
        axes = drawing.subplots()
        draw(axes, table)
        drawing.legend(loc="outside lower center", ncols=3, handlelength=1.4, columnspacing=1.2)
        drawing.set_figheight(drawing.get_figheight() + 0.2)
