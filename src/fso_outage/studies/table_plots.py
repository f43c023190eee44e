"""Any table of results as curves or a map, on one pair of axes and in the user's own settings."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from fso_outage import plotting
from fso_outage.analysis.questions import METRICS
from fso_outage.analysis.result_names import column_named, label_of
from fso_outage.arrays import Array
from fso_outage.errors import InputError
from fso_outage.link.schema import FIELDS
from fso_outage.link.schema.labels import value_label
from fso_outage.studies import panels
from fso_outage.studies.axes import METHOD, MOST_CURVES, suits_log_axis
from fso_outage.studies.panels import Curve, Line, Scale
from fso_outage.studies.plotted_result import (
    PlottedResult,
    band_columns,
    has_two_ends,
    plotted_result,
    range_ends,
)
from fso_outage.studies.table_layout import ROW, Layout, is_number, layout_of

# One pair of axes has no panels to share the curves among.
MOST_CURVES_ON_AXES, MOST_TICKS = 24, 100
_LONGEST_LINE = 45


def _title(name: str) -> str:
    return label_of(name) if name in FIELDS or column_named(name) else plotting.literal(name)


def _value_label(name: str, value: Any) -> str:
    if pd.isna(value):
        return ""
    if name in FIELDS and bool(FIELDS[name].choices) == isinstance(value, str):
        return plotting.literal(value_label(name, value))
    if isinstance(value, str):
        return plotting.literal(value)
    return plotting.literal(f"{name} = {value:g}" if isinstance(value, float) else f"{name} = {value}")


def _curve_label(table: pd.DataFrame, family: list[str], row: int) -> str:
    parts = [part for name in family if (part := _value_label(name, table[name].iloc[row]))]
    return (", " if sum(map(len, parts)) <= _LONGEST_LINE else ",\n").join(parts)


def _scale(table: pd.DataFrame, name: str, with_it: list[str]) -> tuple[Scale, Array]:
    """A column as a side of the axes, and each row's place along it."""
    column = table[name]
    if is_number(column) and np.isfinite(places := column.to_numpy(float)).all():
        distinct, result = np.unique(places), column_named(name)
        is_log = suits_log_axis(name, distinct.tolist())
        if result is not None and name not in FIELDS:
            is_log = result.scale != "linear" and distinct[0] > 0
        return Scale(distinct, "\nwith ".join(map(_title, [name, *with_it])), is_log=is_log), places
    places, values = pd.factorize(column, sort=is_number(column), use_na_sentinel=False)
    if len(values) > MOST_TICKS:
        raise InputError(f"{name} would give {len(values):,} ticks; name a numeric column with x=")
    return Scale(np.arange(len(values)), ticks=[_value_label(name, value) for value in values]), places


def _groups(table: pd.DataFrame, names: list[str]) -> list[Array]:
    """The rows of each combination of values. Numbers come in their order, and words as in the table."""
    if not names:
        return [np.arange(len(table))]
    codes = [
        pd.factorize(table[name], sort=is_number(table[name]), use_na_sentinel=False)[0] for name in names
    ]
    _, group = np.unique(np.column_stack(codes), axis=0, return_inverse=True)
    order = np.argsort(group.ravel(), kind="stable")
    return np.split(order, np.flatnonzero(np.diff(group.ravel()[order])) + 1)


@dataclass(frozen=True)
class Curves:
    """The curves' styles hold only what the user's own cycle may not set."""

    result: PlottedResult
    x: Scale
    curves: list[Curve]

    def draw(self, axes: Axes) -> None:
        styled: list[Curve] = []
        taken: list[dict[str, Any]] = []
        for curve in self.curves:
            style = plotting.next_style(axes)
            # Once the cycle starts again, dashes and markers tell the curves apart.
            repeats = taken.count(style)
            taken.append(style)
            if repeats:
                style = style | plotting.dashes(repeats) | {"marker": plotting.series(repeats)["marker"]}
            styled.append(curve._replace(style=style | curve.style))
        plotting.add_to_legend(axes, panels.draw_curves(axes, self.x, styled))
        self.result.scale_axis(axes)
        self.x.label(axes, "x")
        axes.set_ylabel(self.result.label)


@dataclass(frozen=True)
class Map:
    """The result's points have a row for each x."""

    result: PlottedResult
    x: Scale
    y: Scale

    def draw(self, axes: Axes) -> None:
        filled, notes = panels.draw_maps([axes], self.x, self.y, [self.result.points])
        self.x.label(axes, "x")
        axes.figure.colorbar(filled, ax=axes, label=self.result.label)
        plotting.add_to_legend(axes, notes)
        if notes:
            axes.legend()


def _result(table: pd.DataFrame, y: str, as_map: bool, scale: str | None = None) -> PlottedResult:
    def numbers(name: str) -> Array:
        return np.asarray(table[name].to_numpy(float, na_value=np.nan))

    warnings = table["warnings"].astype(object).fillna("") if "warnings" in table else [""] * len(table)
    has_errors = len(METRICS.keys() & set(table)) > 1 and y in METRICS and f"{y}_error" in table
    low, high = band_columns(y)
    result = plotted_result(
        y,
        numbers(y),
        np.asarray(warnings, object),
        numbers(f"{y}_error") if has_errors else None,
        (numbers(low), numbers(high)) if low in table and high in table else None,
        as_map=as_map,
        scale=scale,
    )
    if y not in FIELDS and column_named(y) is None:
        return result._replace(label=plotting.literal(y))
    methods = table[METHOD].unique() if METHOD in table and y in METRICS else []
    if len(methods) == 1 and methods[0] != "exact":
        return result._replace(label=f"{result.label} ({plotting.literal(methods[0])})")
    return result


def curves_of(table: pd.DataFrame, layout: Layout, y_scale: str | None = None) -> Curves:
    result = _result(table, layout.y, as_map=False, scale=y_scale)
    x, places = _scale(table, layout.x, layout.with_x)
    is_joined = layout.along is not None and x.ticks is None
    by_method = is_joined and METHOD in layout.family and set(table[METHOD]) <= panels.METHOD_LOOKS.keys()
    family = [name for name in layout.family if not (by_method and name == METHOD)]
    groups = _groups(table, family)
    if len(groups) > MOST_CURVES_ON_AXES:
        raise InputError(
            f"the values of {', '.join(family)} give {len(groups):,} curves, which is over "
            f"{MOST_CURVES_ON_AXES}; plot some of the rows, as in table[table[{family[0]!r}] == ...]"
        )
    order = table[layout.along].to_numpy(float) if is_joined else places
    methods = table[METHOD].to_numpy(object) if by_method else np.full(len(table), "", object)
    curves = []
    for group in groups:
        rows = group[np.argsort(order[group], kind="stable")]
        lines = [
            Line(places[own], result.points.at(own), method)
            for method in ("", *panels.METHOD_LOOKS)
            if (own := rows[methods[rows] == method]).size
        ]
        label = _curve_label(table, family, rows[0]) if family or by_method else result.label
        curves.append(Curve(label, lines, {} if is_joined else {"linestyle": "none"}))
    return Curves(result, x, curves)


def _map(table: pd.DataFrame, layout: Layout, kind: str | None) -> Map | None:
    """None if the table is not a grid of two numbers, or is better drawn as curves."""
    family = layout.family
    if kind == "curves" or layout.along != layout.x or not family:
        return None
    if not all(is_number(table[name]) and np.isfinite(table[name]).all() for name in (layout.x, *family)):
        return None
    (x, x_places), (y, y_places) = (
        _scale(table, layout.x, layout.with_x),
        _scale(table, family[0], family[1:]),
    )
    shape = len(x.places), len(y.places)
    is_grid = (
        len(_groups(table, family)) == shape[1] and min(shape) > 1 and 2 * len(table) > shape[0] * shape[1]
    )
    if not is_grid or (kind is None and shape[1] <= MOST_CURVES):
        return None
    result = _result(table, layout.y, as_map=True)

    def on_grid(values: Array) -> Array:
        grid = np.full(shape, False if values.dtype == bool else np.nan)
        grid[np.searchsorted(x.places, x_places), np.searchsorted(y.places, y_places)] = values
        return grid

    return Map(result._replace(points=result.points.each(on_grid)), x, y)


def _as_range(table: pd.DataFrame, y: str) -> pd.DataFrame:
    """A row for each end of each range, which `method` names."""
    parts = []
    for end, column in range_ends(y, table).items():
        sources = zip([y, *band_columns(y)], [column, *band_columns(column)], strict=True)
        parts.append(
            table.assign(**{name: table.get(source, np.nan) for name, source in sources}, method=end)
        )
    return pd.concat(parts, ignore_index=True)


def chart_of(table: pd.DataFrame, x: str | None, y: str | None, kind: str | None) -> Curves | Map:
    table = table.rename(columns=str)
    if not table.columns.is_unique:
        raise InputError(
            f"the table has two columns {table.columns[table.columns.duplicated()][0]}; keep one"
        )
    if table.index.inferred_type == "string" and ROW not in table:
        table = table.assign(**{ROW: table.index})
    table = table.reset_index(drop=True).infer_objects()
    layout = layout_of(table, x, y)
    if has_two_ends(layout.y, table):
        if kind == "map":
            raise InputError(
                f'kind: a map shows one end of each range; give y="{layout.y}_low" or "{layout.y}_high"'
            )
        table = _as_range(table, layout.y)
        layout = layout._replace(family=[*(name for name in layout.family if name != METHOD), METHOD])
    chart = _map(table, layout, kind)
    if chart is None and kind == "map":
        raise InputError(
            "kind: a map needs a grid of two numeric fields, and no other; plot some of the rows"
        )
    return chart or curves_of(table, layout)
