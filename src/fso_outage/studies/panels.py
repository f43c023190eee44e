"""Drawing a sweep's panels, as families of curves or as maps."""

import itertools
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from fso_outage import plotting
from fso_outage.analysis.questions import SIMULATIONS
from fso_outage.arrays import Array, few_of
from fso_outage.link.schema import FIELDS, axis_label
from fso_outage.link.schema.labels import value_label
from fso_outage.studies.axes import Axis

MOST_CURVES, MOST_STEPS_DRAWN = 8, 400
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
# Where several methods share a panel.
_METHOD_LOOKS: dict[str, tuple[str, dict[str, Any]]] = {
    "exact": ("Exact", {"linestyle": "-", "marker": "none"}),
    "asymptotic": ("Asymptote", {"marker": "none", "linewidth": 0.8, **plotting.dashes(1)}),
    "monte-carlo": ("Monte Carlo", {"linestyle": "none", "markersize": 3}),
    "importance": (
        "Importance sampling",
        {"linestyle": "none", "markerfacecolor": "none", "markersize": 5.5},
    ),
}


def spread(count: int, most: int) -> Array:
    return np.unique(np.linspace(0, count - 1, min(count, most)).round().astype(int))


def step_label(axis: Axis, step: int) -> str:
    values = axis.at(np.array([step])).items()
    parts = (value_label(name, value) if name in FIELDS else value for name, (value,) in values)
    return "\n".join(map(plotting.literal, parts))


@dataclass(frozen=True)
class Scale:
    """An axis of the study as an axis of a panel: the steps that are drawn, and where."""

    axis: Axis
    steps: Array
    places: Array

    @classmethod
    def of(cls, axis: Axis) -> "Scale":
        steps = spread(len(axis), MOST_STEPS_DRAWN)
        places = axis.at(steps)[axis.names[0]] if axis.is_numeric else steps
        return cls(axis, steps[np.argsort(places)], np.sort(places))

    def label(self, axes: Axes, which: str) -> None:
        if not self.axis.is_numeric:
            labels = [step_label(self.axis, step) for step in self.steps]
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


def _curve(
    axes: Axes, x: Scale, y: Array, warned: Array, gaps: Array, style: dict[str, Any], index: int
) -> None:
    spaced = style.get("linestyle") != "none"
    axes.plot(x.places, y, markevery=max(1, len(y) // 10) if spaced else 1, **style)
    crossed = few_of(warned & ~np.isnan(y))
    axes.plot(x.places[crossed], y[crossed], **_WARNED)
    height = np.full(len(gaps), 0.015 + 0.02 * index)
    axes.plot(gaps, height, transform=axes.get_xaxis_transform(), color=style["color"], **_EMPTY)


def draw_curves(
    drawing: Figure,
    grid: list[Axes],
    x: Scale,
    family: Axis,
    data: list[tuple[Array, Array]],
    methods: list[str],
) -> None:
    """`data` holds each panel's values, or with several `methods` those of each method in each panel."""
    steps = spread(len(family), MOST_CURVES)
    line: dict[str, Any] = {} if x.axis.is_numeric else {"linestyle": "none"}
    styles = [plotting.series(index) | plotting.dashes(index) | line for index in range(len(steps))]
    looks = [_METHOD_LOOKS[method][1] for method in methods] or [{}]
    notes = [
        plotting.key(_METHOD_LOOKS[each][0], **{"marker": "o"} | _METHOD_LOOKS[each][1]) for each in methods
    ]
    # With no simulation to carry the curves' markers, the exact lines do.
    if len(family) > 1 and set(methods) == {"exact", "asymptotic"}:
        looks[methods.index("exact")] = {"linestyle": "-"}
    # A gap is ticked where no method has a value, or a simulation has none.
    empty = np.isnan([values for values, _ in data]).reshape(len(grid), len(looks), len(x.places), -1)
    simulated = [place for place, method in enumerate(methods) if method in SIMULATIONS]
    gaps: Any = empty.all(axis=1) | empty[:, simulated].any(axis=1)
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
    if any((warned & ~np.isnan(values)).any() for values, warned in data):
        notes.append(plotting.key(_WARNED_LABEL, **_WARNED))
    if gaps.any():
        notes.append(plotting.key(_EMPTY_LABEL, **_EMPTY))
    # A curve with no value at all is only ticks along the foot.
    drawn = [any(not np.isnan(values[:, step]).all() for values, _ in data) for step in steps]
    solid = {"linestyle": "-"} if methods else {}
    entries = [
        plotting.key(
            step_label(family, step),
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


def draw_maps(
    drawing: Figure, grid: list[Axes], x: Scale, y: Scale, data: list[tuple[Array, Array]], label: str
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
    keys = []
    if any(warned.any() for _, warned in data):
        keys.append([Patch(label=_WARNED_LABEL, **_WARNED_AREA)])
    if any(np.isnan(values).any() for values, _ in data):
        keys.append([Patch(label="No value", facecolor="0.85")])
    plotting.legend_below(drawing, *keys)
