"""A result column as a plot shows it: its scale and label, and the points that are drawn or in doubt."""

from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from fso_outage.analysis.result_names import column_named, label_of
from fso_outage.arrays import Array
from fso_outage.studies.warned_points import warned_points

# A logarithmic axis ends here, unless all its values lie lower.
LEAST_PROBABILITY = 1e-20
# Points with too few samples are drawn down to this factor under the others.
UNTRUSTED_REACH = 100
# The two ends of a range share a panel, as methods do.
LEAST, GREATEST = "least", "greatest"


def band_columns(column: str) -> list[str]:
    """The percentiles between which a result's band lies, where its inputs are uncertain."""
    return [f"{column}_p05", f"{column}_p95"]


def range_ends(column: str, names: Collection[str]) -> dict[str, str]:
    """The columns of the range that `solve` found for this one, by each end's name. Empty if it has none."""
    ends = {LEAST: f"{column}_low", GREATEST: f"{column}_high"}
    return ends if column.startswith("required_") and all(name in names for name in ends.values()) else {}


def has_two_ends(column: str, columns: Mapping[str, Array]) -> bool:
    """Whether some ranges have a least value and some a greatest. If not, the column alone shows them all."""
    ends = range_ends(column, columns).values()
    return bool(ends) and not any(np.isnan(columns[name]).all() for name in ends)


class Points(NamedTuple):
    """Arrays of one shape. A value that is not drawn is NaN, and `low` and `high` are a band's edges."""

    values: Array
    warned: Array
    low: Array | None = None
    high: Array | None = None

    def each(self, change: Callable[[Array], Array]) -> "Points":
        """The points with the same change to each array, such as another shape."""
        low, high = (None if edge is None else change(edge) for edge in (self.low, self.high))
        return Points(change(self.values), change(self.warned), low, high)

    def at(self, *index: int | slice | Array) -> "Points":
        return self.each(lambda values: values[index])


class PlottedResult(NamedTuple):
    points: Points
    label: str
    is_log: bool
    is_probability: bool

    def scale_axis(self, axes: Axes, foot: float | None = None) -> None:
        """Call it once the curves are drawn."""
        axes.set_yscale("log" if self.is_log else "linear")
        if self.is_log and self.is_probability:
            # With `auto=None`, the axes still follow what a user adds to them.
            axes.set_ylim(foot, min(axes.get_ylim()[1], 1.5), auto=None if foot is None else False)


def _finite(values: Array) -> Array:
    return np.where(np.isfinite(values), values, np.nan)


def plotted_result(
    column: str,
    values: Array,
    warnings: Array,
    errors: Array | None = None,
    band: tuple[Array, Array] | None = None,
    *,
    as_map: bool = False,
    scale: str | None = None,
    foot: float | None = None,
) -> PlottedResult:
    """`errors` are the column's own, and are needed where the warnings are also those of other metrics.

    `scale` replaces the column's usual one, and `foot` is where the caller will end a logarithmic axis.
    """
    marked = warned_points(column, values, warnings, errors)
    values, label = _finite(np.where(marked.meaningless, np.nan, values)), label_of(column)
    low, high = (None, None) if band is None or as_map else map(_finite, band)
    usual_scale = declared.scale if (declared := column_named(column)) else "linear"
    is_log = (scale or usual_scale) != "linear" and bool(np.any(values > 0))
    if is_log:
        least = max(min(LEAST_PROBABILITY, np.nanmax(values) * 1e-10), 1e-305)
        trusted = values[~marked.too_few_samples & (values > 0)]
        # An estimate from a few samples can be too low by many decades, and must not set the scale.
        if trusted.size and marked.too_few_samples.any():
            least = max(least, trusted.min() / UNTRUSTED_REACH)
        if as_map:
            cut = f", cut off at {least:.0e}" if np.nanmin(values) < least else ""
            values, label = np.log10(np.maximum(values, least)), f"log10 of {label.lower()}{cut}"
        elif not foot:
            values = np.where(values >= least, values, np.nan)
            if low is not None and high is not None:
                low, high = np.maximum(low, least), np.where(high >= least, high, np.nan)
    points = Points(values, marked.warned, low, high)
    return PlottedResult(points, label, is_log, usual_scale == "probability")
