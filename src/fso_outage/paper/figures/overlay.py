"""A reader's digitised points of a printed figure, laid over ours."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes

from fso_outage.io.tables.stored import read_frame
from fso_outage.plotting import Keys

_STYLE: dict[str, Any] = {
    "color": "black",
    "marker": "x",
    "markersize": 4.5,
    "linestyle": "none",
    "zorder": 4,
}


def draw_printed(axes: Axes, printed: Path | None, weathers: Iterable[str], keys: Keys) -> None:
    """Draw the points of the weathers that the panel shows, if the config lists any for this figure."""
    if printed is None:
        return
    table = read_frame(printed)
    points = table[table.weather.isin(set(weathers))]
    keys.add("Printed in the paper, as digitised", axes.plot(points.x, points.published, **_STYLE), **_STYLE)
