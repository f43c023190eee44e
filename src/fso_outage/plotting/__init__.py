"""The style, panels and legends of every figure: journal sizes, and series that differ beyond colour."""

import contextlib
import math
import os
import re
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib import ft2font
from matplotlib.artist import Artist, getp
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle

from fso_outage.errors import InputError
from fso_outage.io.files import replacing
from fso_outage.io.writing import FIGURE_FORMATS
from fso_outage.plotting import fonts

# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
MARKERS = ("o", "s", "^", "D", "v", "P", "X", "*")
DASHES = ("-", (0, (5, 2)), (0, (1, 1.5)), (0, (6, 1.5, 1, 1.5)), (0, (9, 3)), (0, (3, 1, 1, 1, 1, 1)))
# Where a model does not hold.
SHADE: dict[str, Any] = {"facecolor": "0.95", "edgecolor": "0.6", "hatch": "////", "linewidth": 0}
# With more curves than this, a figure gives each weather a panel.
MOST_CURVES_TOGETHER = 6
# Inches: two journal columns.
PAGE_WIDTH = 7.16
SNR_LABEL = r"SNR over threshold, $\gamma/\gamma_{th}$ (dB)"
SETTINGS: Any = {
    "font.family": list(fonts.FAMILIES),
    "mathtext.fontset": "stix",
    "font.size": 10,
    "axes.titlesize": 10,
    "figure.titlesize": 10,
    "legend.fontsize": 9.5,
    "legend.frameon": False,
    "legend.handlelength": 3,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "0.88",
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.1,
    "lines.markersize": 4,
    "lines.markeredgewidth": 0.8,
    "hatch.linewidth": 0.4,
    "pdf.fonttype": 42,
    "savefig.dpi": 200,
    # Without it, an SVG's identifiers are random.
    "svg.hashsalt": "fso-outage",
}
# No dates, so that the bytes repeat. A PNG names what drew it, since another version draws other pixels.
_METADATA: dict[str, dict[str, str | None]] = {
    ".png": {"Software": f"Matplotlib {mpl.__version__} with FreeType {ft2font.__freetype_version__}"},
    ".pdf": {"CreationDate": None, "Producer": None, "Creator": None},
    ".svg": {"Date": None, "Creator": None},
}


def check_path(path: str | os.PathLike[str]) -> None:
    if Path(path).suffix[1:] not in FIGURE_FORMATS:
        *others, last = FIGURE_FORMATS
        raise InputError(f"the plot {path} must end in .{', .'.join(others)} or .{last}")


def literal(text: object, width: int = 45) -> str:
    """A user's text as a label: never read as mathematics, and wrapped if long."""
    return textwrap.fill(re.sub(r"[\x00-\x1f\x7f]", " ", str(text))[:200], width).replace("$", r"\$")


def series(index: int) -> dict[str, Any]:
    """The colour and the marker of the series with this index."""
    return {"color": COLOURS[index % len(COLOURS)], "marker": MARKERS[index % len(MARKERS)]}


def dashes(index: int) -> dict[str, Any]:
    """The line style with this index."""
    return {"linestyle": DASHES[index % len(DASHES)]}


def ink(on_white: str = "black") -> Any:
    """The colour of a mark that belongs to no series. A style's colour of text replaces it."""
    colour = mpl.rcParams["text.color"]
    return on_white if colour == "black" else colour


def shown_label(label: str) -> str:
    """Matplotlib leaves a label that starts with an underscore out of a legend."""
    return " " + label if label.startswith("_") else label


def next_style(axes: Axes) -> dict[str, Any]:
    """The look that matplotlib would give the next line on these axes, from the user's own cycle."""
    (line,) = axes.plot([], [])
    line.remove()
    return {name: getp(line, name) for name in ("color", "linestyle", "linewidth", "marker")}


def key(label: str, **style: Any) -> Line2D:
    """A legend entry."""
    style.setdefault("color", ink("0.15"))
    return Line2D([], [], label=shown_label(label), **style)


@contextlib.contextmanager
def figure(
    paths: Iterable[Path], height: float, width: float = PAGE_WIDTH, style: Mapping[str, Any] = {}
) -> Iterator[Figure]:
    """A figure that ignores the user's matplotlibrc and is saved, the same bytes each time, to every path.

    `style` holds matplotlib settings that replace the project's.
    """
    with mpl.rc_context():
        mpl.rcdefaults()
        mpl.rcParams.update(SETTINGS | dict(style))
        drawing = Figure(figsize=(width, height), layout="constrained")
        yield drawing
        with fonts.fallback_fonts(drawing):
            for path in paths:
                with replacing(path) as partial:
                    drawing.savefig(partial, format=path.suffix[1:], metadata=_METADATA[path.suffix])
                # The layout is the slow part, and the next format can keep it.
                drawing.set_layout_engine(None)


def panels(drawing: Figure, titles: Sequence[str], *, most_columns: int = 3, **sharing: Any) -> list[Axes]:
    """A lettered panel for each title, in rows. The figure grows to hold them."""
    columns = min(2 if len(titles) == 4 else len(titles), most_columns)
    rows = math.ceil(len(titles) / columns)
    drawing.set_figheight(drawing.get_figheight() + 2.4 * (rows - 1))
    grid = list(drawing.subplots(rows, columns, squeeze=False, **sharing).flat)
    for index, axes in enumerate(grid):
        if index >= len(titles):
            axes.remove()
            continue
        axes.set_title(f"({chr(ord('a') + index)}) {titles[index]}" if len(titles) > 1 else titles[index])
        axes.tick_params(labelbottom=True)
    return grid[: len(titles)]


def label_first_column(axes: Axes, label: str) -> None:
    """Label the y axis that a row of panels shares."""
    place = axes.get_subplotspec()
    axes.set_ylabel(label if place is None or place.is_first_col() else "")


def legend_below(drawing: Figure, *columns: Sequence[Artist]) -> None:
    """A legend under the panels, clear of the data, with each group of entries in a column."""
    groups = [list(column) for column in columns if column]
    if not groups:
        return
    length = max(map(len, groups))
    entries = []
    for group in groups:
        # Blank entries fill each column, so that the next group starts its own.
        entries += group + [key("", linestyle="none")] * (length - len(group))
    drawing.legend(handles=entries, loc="outside lower center", ncols=len(groups))
    lines = max(sum(str(entry.get_label()).count("\n") + 1 for entry in group) for group in groups)
    drawing.set_figheight(drawing.get_figheight() + 0.19 * lines)


def add_to_legend(axes: Axes, notes: Sequence[Artist]) -> None:
    """Give the axes an invisible artist for each entry, so that the user's own `legend()` lists it too."""
    for note in notes:
        if note.get_label() in axes.get_legend_handles_labels()[1]:
            continue
        if isinstance(note, Line2D):
            axes.add_line(note)
        else:
            patch = Rectangle((0, 0), 0, 0)
            patch.update_from(note)
            patch.set_in_layout(False)
            axes.add_artist(patch)


def shows(*lines: Line2D) -> bool:
    """Whether any of the lines has a point in view. Ask once the axes have their limits."""
    for line in lines:
        assert line.axes is not None
        x, y = np.transpose(line.get_xydata())
        (left, right) = sorted(line.axes.get_xlim())
        (low, high) = sorted(line.axes.get_ylim())
        if np.any((x >= left) & (x <= right) & (y >= low) & (y <= high)):
            return True
    return False


class Keys:
    """One column of a legend, which lists only what is drawn."""

    def __init__(self) -> None:
        self._entries: dict[str, tuple[Line2D, list[Line2D]]] = {}

    def add(self, label: str, lines: Iterable[Line2D], **style: Any) -> None:
        """Let the entry with this label stand for these lines too."""
        self._entries.setdefault(label, (key(label, **style), []))[1].extend(lines)

    def shown(self) -> list[Line2D]:
        return [entry for entry, lines in self._entries.values() if shows(*lines)]


def say_why_empty(axes: Axes, reason: str) -> None:
    """Write in the middle of a panel why it has no data."""
    text = textwrap.fill(reason, 18)
    axes.tick_params(labelleft=False, labelbottom=False, which="both")
    axes.text(0.5, 0.5, text, transform=axes.transAxes, ha="center", va="center", backgroundcolor="white")
