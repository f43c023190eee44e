"""A study's `plot` section: its keys, and their checks. Like the rest of a study, it loads no numpy."""

import importlib.util
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from fso_outage.analysis.result_names import column_named
from fso_outage.errors import suggestion
from fso_outage.io.writing import FIGURE_FORMATS
from fso_outage.io.yaml_files import Section
from fso_outage.io.yaml_values import Text, Words, number
from fso_outage.studies.axes import Axis, roles

STYLE_SUFFIX = ".mplstyle"
# Each of these takes one value, or one for each plotted column by its name.
KEYS_BY_COLUMN = ("y_label", "y_limits", "y_scale")
_LEAST_INCHES, _MOST_INCHES = 1.5, 40


def _label(value: Any) -> str:
    if type(value) not in (str, int, float):
        raise ValueError(f"{value!r:.40} is not text; put the label in quotes")
    return str(value)


def _limits(value: Any) -> tuple[float | None, float | None]:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise ValueError(f"{value!r:.40} is not two limits; write [1e-9, 1], or null for an automatic end")
    start, end = (None if each is None else number(each) for each in value)
    if start is not None and start == end:
        raise ValueError("the two limits are equal; give different ones")
    return start, end


def _scale(value: Any) -> str:
    if value not in ("linear", "log"):
        raise ValueError(f"{value!r:.40} is unknown; {suggestion(str(value), ('linear', 'log'))}")
    return str(value)


def _size(value: Any) -> tuple[float, float]:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise ValueError(f"{value!r:.40} is not a width and a height; write [3.5, 2.8]")
    width, height = map(number, value)
    if min(width, height) < _LEAST_INCHES or max(width, height) > _MOST_INCHES:
        raise ValueError(f"each side must be from {_LEAST_INCHES} to {_MOST_INCHES}; the unit is inches")
    return width, height


def _formats(names: list[str]) -> list[str]:
    for name in names:
        if name not in FIGURE_FORMATS:
            raise ValueError(f"{name!r:.40} is unknown; {suggestion(name, FIGURE_FORMATS)}")
    return list(dict.fromkeys(names))


def _built_in_styles() -> list[str]:
    """Read from matplotlib's folder, since importing it would load numpy."""
    spec = importlib.util.find_spec("matplotlib")
    assert spec is not None and spec.origin is not None
    files = Path(spec.origin).parent.glob(f"mpl-data/stylelib/[!_]*{STYLE_SUFFIX}")
    return ["default", *sorted(path.stem for path in files)]


def _style(name: str) -> str:
    if not name.endswith(STYLE_SUFFIX) and name not in (names := _built_in_styles()):
        raise ValueError(
            f"{name!r:.40} is neither a style of matplotlib's nor a {STYLE_SUFFIX} file; "
            + suggestion(name, names)
        )
    return name


def _optional(check: Callable[[Any], Any]) -> BeforeValidator:
    return BeforeValidator(lambda value: None if value is None else check(value))


def _by_column(check: Callable[[Any], Any]) -> BeforeValidator:
    def check_each(value: Any) -> Any:
        if isinstance(value, dict):
            return {column: check(each) for column, each in value.items()}
        return check(value)

    return _optional(check_each)


Formats = Annotated[Words, AfterValidator(_formats)]
_Limits = tuple[float | None, float | None]


class PlotSection(Section):
    title: Text | None = None
    x: str | None = None
    columns: Words | None = None
    kind: Literal["curves", "map"] | None = None
    x_label: Annotated[str | None, _optional(_label)] = None
    y_label: Annotated[str | dict[str, str] | None, _by_column(_label)] = None
    x_limits: Annotated[_Limits | None, _optional(_limits)] = None
    y_limits: Annotated[_Limits | dict[str, _Limits] | None, _by_column(_limits)] = None
    x_scale: Annotated[str | None, _optional(_scale)] = None
    y_scale: Annotated[str | dict[str, str] | None, _by_column(_scale)] = None
    size_inches: Annotated[tuple[float, float] | None, _optional(_size)] = None
    formats: Formats = Field(default_factory=lambda: ["png"])
    style: Annotated[str, AfterValidator(_style)] | None = None

    @property
    def style_file(self) -> str | None:
        return self.style if self.style and self.style.endswith(STYLE_SUFFIX) else None

    def problems(self, columns: Sequence[str], axes: list[Axis]) -> list[str]:
        """Why these keys do not suit plots of these columns over these axes."""
        axes, order, as_map = roles(axes, self.x, self.kind)
        problems = _field_axis_problems("x", axes[order[0]], self.x_scale, self.x_limits)
        for key in KEYS_BY_COLUMN:
            value = getattr(self, key)
            if isinstance(value, dict):
                problems += [
                    f"plot.{key}: {name} is not plotted; {suggestion(name, columns)}"
                    for name in value
                    if name not in columns
                ]
            elif value is not None and len(columns) > 1 and not as_map:
                problems.append(
                    f"plot.{key}: {len(columns)} columns are plotted; "
                    f"name the one that it is for, as in {key}: {{{columns[0]}: ...}}"
                )
        for column in columns:
            own = for_column(self.model_dump(), column)
            if as_map:
                problems += _field_axis_problems("y", axes[order[1]], own["y_scale"], own["y_limits"])
            elif (result := column_named(column)) and (own["y_scale"] or result.scale) != "linear":
                problems += _log_limit_problems("y", own["y_limits"])
        return problems


def for_column(settings: dict[str, Any], column: str) -> dict[str, Any]:
    """A section's keys as they hold for one column's plot."""
    by_column = [key for key in KEYS_BY_COLUMN if isinstance(settings.get(key), dict)]
    return settings | {key: settings[key].get(column) for key in by_column}


def _log_limit_problems(which: str, limits: _Limits | None) -> list[str]:
    if all(each is None or each > 0 for each in limits or ()):
        return []
    return [
        f"plot.{which}_limits: the axis is logarithmic, so it cannot reach 0; "
        f"give limits above 0, or {which}_scale: linear"
    ]


def _field_axis_problems(which: str, axis: Axis, scale: str | None, limits: _Limits | None) -> list[str]:
    if not axis.is_numeric:
        given = [key for key, value in (("scale", scale), ("limits", limits)) if value is not None]
        return [f"plot.{which}_{key}: no number varies along this axis; remove it" for key in given]
    values = [step[axis.names[0]] for step in axis.representative_values()]
    if scale == "log" and (min(values) < 0 or max(values) == 0):
        return [f"plot.{which}_scale: {axis.names[0]} goes down to {min(values):g}; use linear"]
    is_log = scale == "log" if scale else axis.is_log
    # An axis with a value of 0 is linear near it.
    return _log_limit_problems(which, limits) if is_log and min(values) > 0 else []
