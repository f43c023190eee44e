"""A study's plots: curves for one variable, a family of curves or a map for two, and panels for more."""

import itertools
import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from fso_outage import plotting
from fso_outage.arrays import Array
from fso_outage.outage.caveats import Caveat
from fso_outage.studies.axes import METHOD, Axis
from fso_outage.studies.quantities import METRICS
from fso_outage.vocabulary import FIELDS, SEPARATOR, axis_label
from fso_outage.vocabulary.wording import choice_label

MOST_CURVES, MOST_PANELS, MOST_STEPS_DRAWN = 8, 9, 400
# Height and width in inches: one journal column.
NARROW_SIZE = (2.8, 3.5)
# A logarithmic axis ends here, unless all its values lie lower.
LEAST_PROBABILITY = 1e-20
_PROBABILITIES = ("outage", "ber", "unavailability", "path_loss", "collected_fraction")
_LOGARITHMIC = (*_PROBABILITIES, "outage_error", "ber_error", "capacity_error")
_WARNED: dict[str, Any] = {
    "marker": "x",
    "color": "black",
    "linestyle": "none",
    "markersize": 3.5,
    "zorder": 3,
}
_EMPTY: dict[str, Any] = {"marker": "|", "linestyle": "none", "markersize": 7, "markeredgewidth": 1.2}
_WARNED_AREA: dict[str, Any] = {"facecolor": "none", "edgecolor": "0.3", "hatch": "xxx"}
_WARNED_LABEL, _EMPTY_LABEL = "Has a warning in the table", "No value, or off the scale"
_EXPLAINING_A_GAP = (
    Caveat.POINTING_DOMINATES,
    Caveat.NO_POWER_LAW,
    Caveat.EQUAL_SHAPES,
    Caveat.FIT_TOO_NARROW,
    Caveat.NO_PAPER_SNR,
    Caveat.ASYMPTOTE_ABOVE_ONE,
    Caveat.ASYMPTOTE_ABOVE_HALF,
)
# Where several methods share a panel.
_METHOD_LOOKS: dict[str, tuple[str, dict[str, Any]]] = {
    "exact": ("Exact", {"linestyle": "-", "marker": "none"}),
    "asymptotic": ("Asymptote", {"marker": "none", "linewidth": 0.8, **plotting.dashes(1)}),
    "monte-carlo": ("Monte Carlo", {"linestyle": "none", "markersize": 3}),
    "importance": ("Importance", {"linestyle": "none", "markerfacecolor": "none", "markersize": 5.5}),
}
_ABOUT_THE_OPTIMUM = (
    Caveat.OPTIMUM_AT_APERTURE,
    Caveat.OPTIMUM_AT_JITTER,
    Caveat.OPTIMUM_AT_FLOOR,
    Caveat.UNDER_DIFFRACTION,
)


def _spread(count: int, most: int) -> Array:
    return np.unique(np.linspace(0, count - 1, min(count, most)).round().astype(int))


def _step_label(axis: Axis, step: int) -> str:
    parts = []
    for name, (value,) in axis.at(np.array([step])).items():
        if name in FIELDS and not FIELDS[name].choices:
            unit = "" if name == "cn2" else FIELDS[name].unit
            parts.append(f"{FIELDS[name].label} = {f'{value:g}'.replace('inf', '∞')} {unit}".strip())
        else:
            parts.append(choice_label(name, value) if name in FIELDS else value)
    return "\n".join(map(plotting.literal, parts))


@dataclass(frozen=True)
class _Scale:
    """An axis of the study as an axis of a panel: the steps that are drawn, and where."""

    axis: Axis
    steps: Array
    places: Array

    @classmethod
    def of(cls, axis: Axis) -> "_Scale":
        steps = _spread(len(axis), MOST_STEPS_DRAWN)
        places = axis.at(steps)[axis.names[0]] if axis.is_numeric else steps
        return cls(axis, steps[np.argsort(places)], np.sort(places))

    def label(self, axes: Axes, which: str) -> None:
        if not self.axis.is_numeric:
            labels = [_step_label(self.axis, step) for step in self.steps]
            getattr(axes, f"set_{which}ticks")(self.places, labels, rotation=20, ha="right")
            return
        first, *others = self.axis.names
        label = axis_label(first) + "".join(f"\nwith {axis_label(name)}" for name in others)
        axes.set(**{f"{which}label": label.replace("^(-2/3)", "$^{-2/3}$")})
        positive, set_scale = self.places[self.places > 0], getattr(axes, f"set_{which}scale")
        wide = self.places[0] >= 0 and len(positive) > 1 and positive[-1] / positive[0] >= 100
        if not getattr(self.axis.grid, "log", wide):
            return
        if self.places[0] > 0:
            set_scale("log")
        else:
            set_scale("symlog", linthresh=positive[0])
            axes.set(**{f"{which}lim": (-0.3 * positive[0], 1.5 * positive[-1])})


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


def _curve(
    axes: Axes, x: _Scale, y: Array, warned: Array, gaps: Array, style: dict[str, Any], index: int
) -> None:
    spaced = style.get("linestyle") != "none"
    axes.plot(x.places, y, markevery=max(1, len(y) // 10) if spaced else 1, **style)
    axes.plot(x.places[warned], y[warned], **_WARNED)
    height = np.full(len(gaps), 0.015 + 0.02 * index)
    axes.plot(gaps, height, transform=axes.get_xaxis_transform(), color=style["color"], **_EMPTY)


def _curves(
    drawing: Figure,
    grid: list[Axes],
    x: _Scale,
    family: Axis,
    data: list[tuple[Array, Array]],
    methods: list[str],
) -> None:
    """`data` holds each panel's values, or with several `methods` those of each method in each panel."""
    steps = _spread(len(family), MOST_CURVES)
    line: dict[str, Any] = {} if x.axis.is_numeric else {"linestyle": "none"}
    styles = [plotting.series(index) | plotting.dashes(index) | line for index in range(len(steps))]
    looks = [_METHOD_LOOKS[method][1] for method in methods] or [{}]
    # A gap is ticked where no method has a value.
    gaps: Any = (
        np.isnan([values for values, _ in data]).reshape(len(grid), len(looks), len(x.places), -1).all(axis=1)
    )
    for ((panel, axes), look), (values, warned) in zip(
        itertools.product(enumerate(grid), looks), data, strict=True
    ):
        for index, (step, style) in enumerate(zip(steps, styles, strict=True)):
            _curve(
                axes, x, values[:, step], warned[:, step], x.places[gaps[panel, :, step]], style | look, index
            )
        if gaps.any():
            # Room under the data for the ticks.
            axes.margins(y=0.07 + 0.03 * len(steps))
    notes = [
        plotting.key(_METHOD_LOOKS[each][0], **{"marker": "o"} | _METHOD_LOOKS[each][1]) for each in methods
    ]
    notes += [plotting.key(_WARNED_LABEL, **_WARNED)] * any(
        (warned & ~np.isnan(values)).any() for values, warned in data
    )
    notes += [plotting.key(_EMPTY_LABEL, **_EMPTY)] * bool(gaps.any())
    # A curve with no value at all is only ticks along the foot.
    drawn = [any(not np.isnan(values[:, step]).all() for values, _ in data) for step in steps]
    solid = {"linestyle": "-"} if methods else {}
    entries = [
        plotting.key(
            _step_label(family, step),
            **(style | solid if has_values else {"color": style["color"], **_EMPTY}),
        )
        for step, style, has_values in zip(steps, styles, drawn, strict=True)
    ]
    entries = entries if len(family) > 1 else []
    if drawing.get_figwidth() >= plotting.PAGE_WIDTH:
        plotting.legend_below(drawing, entries[:4], entries[4:], notes)
    elif any(len(str(entry.get_label())) > 16 for entry in entries + notes):
        plotting.legend_below(drawing, entries + notes)
    elif notes:
        plotting.legend_below(drawing, entries, notes)
    else:
        half = -(-len(entries) // 2)
        plotting.legend_below(drawing, entries[:half], entries[half:])


def _maps(
    drawing: Figure, grid: list[Axes], x: _Scale, y: _Scale, data: list[tuple[Array, Array]], label: str
) -> None:
    known = np.concatenate([values[~np.isnan(values)] for values, _ in data])
    low, high = (known.min(), known.max()) if known.size else (0, 1)
    levels = MaxNLocator(10, steps=[1, 2, 5, 10]).tick_values(low, max(high, low + 1e-9 * (1 + abs(low))))
    for axes, (values, warned) in zip(grid, data, strict=True):
        values, warned = values[:, y.steps].T, warned[:, y.steps].T
        filled = axes.contourf(x.places, y.places, np.ma.masked_invalid(values), levels, cmap="viridis")
        if np.nanmax(values, initial=-np.inf) > np.nanmin(values, initial=np.inf):
            axes.contour(filled, colors="white", linewidths=0.4, linestyles="solid")
        if warned.any():
            axes.contourf(x.places, y.places, warned.astype(float), [0.5, 2], colors="none", hatches=["xxx"])
        axes.set_facecolor("0.85")
        axes.grid(False)
        y.label(axes, "y")
    drawing.colorbar(filled, ax=grid, label=label)
    plotting.legend_below(
        drawing,
        [Patch(label=_WARNED_LABEL, **_WARNED_AREA)] * any(warned.any() for _, warned in data),
        [Patch(label="No value", facecolor="0.85")] * any(np.isnan(values).any() for values, _ in data),
    )


def draw_column(
    path: Path, column: str, values: Array, warnings: Array, axes: list[Axis], settings: dict[str, Any]
) -> None:
    """`values` and `warnings` run over the grid of the axes. Without a title, the figure suits a journal."""
    # Two axes of one step stand in where fewer than two things vary.
    axes = [*axes, *itertools.repeat(Axis(("scenario",), [("",)]), 2)]
    texts = pd.Series(warnings, dtype="category")
    warned = texts.isin(
        [text for text in texts.cat.categories if text and _bears_on(column, text)]
    ).to_numpy()
    # Where an asymptote is capped, it says nothing.
    if cap := {"outage": Caveat.ASYMPTOTE_ABOVE_ONE, "ber": Caveat.ASYMPTOTE_ABOVE_HALF}.get(column):
        values = np.where(
            texts.isin([text for text in texts.cat.categories if cap.value in text]), np.nan, values
        )
    order, as_map = _roles(axes, settings)
    x, second, others = _Scale.of(axes[order[0]]), axes[order[1]], [axes[index] for index in order[2:]]
    values, warned = (
        each.reshape([len(axis) for axis in axes]).transpose(order) for each in (values, warned)
    )
    methods = [step[METHOD] for axis in axes if METHOD in axis.names for step in axis.telling_steps()]
    together = len(methods) > 1 and not as_map and x.axis.is_numeric and METHOD in others[-1].names
    others, layers = (others[:-1], [(each,) for each in range(len(methods))]) if together else (others, [()])
    count = math.prod(map(len, others))
    shown = [np.unravel_index(flat, [len(axis) for axis in others]) for flat in _spread(count, MOST_PANELS)]
    places = [(*at, *layer) for at in shown for layer in layers]
    data = [(values[:, :, *at][x.steps], warned[:, :, *at][x.steps]) for at in places]
    data = [(np.where(np.isfinite(part), part, np.nan), marks) for part, marks in data]
    log, label = column in _LOGARITHMIC and bool(np.any(values > 0)), axis_label(column)
    if log:
        least = max(min(LEAST_PROBABILITY, np.nanmax(values) * 1e-10), 1e-305)
        if as_map:
            data = [(np.log10(np.maximum(part, least)), marks) for part, marks in data]
            label = f"log10 of {label.lower()}" + (
                f", cut off at {least:.0e}" if np.nanmin(values) < least else ""
            )
        else:
            data = [(np.where(part >= least, part, np.nan), marks) for part, marks in data]
    titles = [
        "\n".join(_step_label(axis, step) for axis, step in zip(others, at, strict=True) if len(axis) > 1)
        for at in shown
    ]
    thinned = [f"{MOST_PANELS} of {count} panels"] * (count > MOST_PANELS)
    thinned += [f"{MOST_CURVES} of {len(second)} curves"] * (len(second) > MOST_CURVES and not as_map)
    if column in METRICS and len(methods) == 1:
        label += f" ({methods[0]})"
    narrow = not settings["title"] and count == 1
    with plotting.figure([path], *(NARROW_SIZE if narrow else (3.8, plotting.PAGE_WIDTH))) as drawing:
        grid = plotting.panels(drawing, titles, sharex=True, sharey=True)
        if as_map:
            _maps(drawing, grid, x, _Scale.of(second), data, label)
        else:
            _curves(drawing, grid, x, second, data, methods if together else [])
            grid[0].set_yscale("log" if log else "linear")
            if log and column in _PROBABILITIES:
                grid[0].set_ylim(top=min(grid[0].get_ylim()[1], 1.5))
        for panel in grid:
            x.label(panel, "x")
            plotting.label_first_column(panel, panel.get_ylabel() or label)
        note = f"Showing {' and '.join(thinned)}; the table has them all" if thinned else ""
        if lines := [*filter(None, (plotting.literal(settings["title"], width=90), note))]:
            drawing.suptitle("\n".join(lines))


def _bears_on(column: str, warnings: str) -> bool:
    """Whether a point's warnings cast doubt on this column. Those that explain an empty value do not."""
    ignored = _EXPLAINING_A_GAP if column.startswith("optimum") else (*_EXPLAINING_A_GAP, *_ABOUT_THE_OPTIMUM)
    return not set(warnings.split(SEPARATOR)) <= {caveat.value for caveat in ignored}


def draw(settings: dict[str, Any], inputs: list[Path], outputs: list[Path]) -> None:
    axes = [*map(Axis.from_settings, settings["axes"])]
    # The rows are the grid in order, so only the plotted column is read.
    for column, path in zip(settings["columns"], outputs, strict=True):
        table = pd.read_csv(
            inputs[0], usecols=[column, "warnings"], dtype={column: float, "warnings": "category"}
        )
        draw_column(path, column, table[column].to_numpy(), table.warnings, axes, settings)
