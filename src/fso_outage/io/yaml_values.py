"""Validating the numbers, link fields, ranges and grids in a config or a study file."""

import math
from collections.abc import Callable, Iterable
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from fso_outage.io.tables.headers import choice_of
from fso_outage.io.writing import SIGNIFICANT_DIGITS
from fso_outage.io.yaml_files import Section, validate
from fso_outage.limits import LONGEST_PATH_IN_AIR_KM, MOST_GRID_POINTS, MOST_STUDY_POINTS
from fso_outage.link.schema import FIELDS


def number(value: Any) -> float:
    """The value as a finite number. Raises ValueError if it is not one."""
    try:
        if not isinstance(value, bool) and math.isfinite(result := float(value)):
            return result
    except (TypeError, ValueError):
        pass
    raise ValueError(
        f"{'an empty value' if value is None else repr(value)[:40]} is not a number; "
        "write one such as 2.5 or 2e-14"
    )


def field_value(name: str, value: Any) -> Any:
    """One value of a link field. Raises ValueError if it is impossible."""
    if FIELDS[name].choices:
        value = choice_of(name, str(value))
    else:
        is_infinite = (
            str(value).lower() in ("inf", ".inf", "infinity", "∞") and FIELDS[name].highest == math.inf
        )
        value = math.inf if is_infinite else number(value)
    if problem := FIELDS[name].problem(value):
        raise ValueError(problem)
    return value


def _config_value(name: str, value: Any) -> Any:
    """One value of a link field in the paper's config, whose path is in air and has a Cn²."""
    value = field_value(name, value)
    if name == "distance_km" and value > LONGEST_PATH_IN_AIR_KM:
        raise ValueError(f"{value:g} is over {LONGEST_PATH_IN_AIR_KM}; {FIELDS[name].hint}")
    if value == "malaga":
        raise ValueError("malaga has no formula from cn2; give its shapes to a study or to `outage` instead")
    return value


def as_field(name: str) -> BeforeValidator:
    """A pydantic validator for an optional link field in the paper's config."""
    return BeforeValidator(lambda value: None if value is None else _config_value(name, value))


Whole = Annotated[int, BeforeValidator(lambda value: value if type(value) is int else number(value))]
Number = Annotated[float, BeforeValidator(number)]
Text = Annotated[str, BeforeValidator(lambda value: str(value) if type(value) in (int, float) else value)]
Words = Annotated[
    list[str],
    BeforeValidator(lambda value: [value] if isinstance(value, str) else value),
    Field(min_length=1),
]


def _with_count(data: Any) -> Any:
    """The range with its `step` replaced by a `count`, and its `stop` by the last value that is reached."""
    if not isinstance(data, dict) or "step" not in data:
        return data
    if "count" in data:
        raise ValueError("step and count each set the spacing; keep one")
    if data.get("log") or not {"start", "stop"} <= data.keys() or "auto" in (data["start"], data["stop"]):
        raise ValueError("a step needs a number for each of start and stop, and no log; use count instead")
    start, stop, step = (number(data[key]) for key in ("start", "stop", "step"))
    steps = (stop - start) / step * (1 + 1e-9) if step else 0
    if steps < 1:
        raise ValueError(
            f"a step of {step:g} does not lead from {start:g} to {stop:g}; the order is start, stop, step"
        )
    if steps >= MOST_STUDY_POINTS:
        raise ValueError(f"a step of {step:g} gives over {MOST_STUDY_POINTS:,} values; use a larger one")
    last = float(f"{start + int(steps) * step:.{SIGNIFICANT_DIGITS}g}")
    last = stop if abs(last - stop) < 1e-6 * abs(step) else last
    return {key: value for key, value in data.items() if key != "step"} | {
        "stop": last,
        "count": int(steps) + 1,
    }


class Spaced(Section):
    """A section whose `count` may be given as a `step`."""

    @model_validator(mode="wrap")
    @classmethod
    def _count_steps(cls, data: Any, handler: Callable[[Any], Self]) -> Self:
        if isinstance(data, dict) and data.keys() <= cls.model_fields.keys() - {"count"}:
            raise ValueError("a range needs its count or its step; add one")
        return handler(_with_count(data))


class Range(Spaced):
    """Evenly spaced values from `start` to `stop`, or with `log` evenly spaced in the logarithm."""

    start: Number
    stop: Number
    count: Annotated[Whole, Field(ge=1, le=MOST_STUDY_POINTS)]
    log: bool = False

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if self.log and min(self.start, self.stop) <= 0:
            raise ValueError("a range with log: true needs a positive start and stop")
        if (self.count == 1) != (self.start == self.stop):
            raise ValueError(
                "a range needs two different ends and a count of 2 or more; for one value use a list"
            )
        return self

    def __len__(self) -> int:
        return self.count

    def _at(self, step: int) -> float:
        share = step / max(self.count - 1, 1)
        if self.log:
            return self.start * (self.stop / self.start) ** share
        value = self.start * (1 - share) + self.stop * share
        return 0.0 if abs(value) < 1e-13 * abs(self.stop - self.start) else value

    def values(self, steps: Iterable[int] | None = None) -> list[float]:
        """The values at these steps, or at all of them.

        They are rounded as a table stores them, so that a row describes exactly the link that was computed.
        """
        steps = range(self.count) if steps is None else steps
        return [float(f"{self._at(step):.{SIGNIFICANT_DIGITS}g}") for step in steps]


def parse_grid(data: Any, check: Callable[[Any], Any]) -> Range | list[Any]:
    """A range, a list or a single value, with every value passed by `check`."""
    if isinstance(data, dict):
        span = validate(Range, data)
        check(span.start)
        check(span.stop)
        return span
    if isinstance(data, str) and data.count(":") >= 2:
        if data.endswith("log"):
            raise ValueError(
                "such a range is written here as {start: 1e-15, stop: 1e-13, count: 21, log: true}"
            )
        raise ValueError("a range is written here as {start: 60, stop: 120, step: 5}")
    values = [check(value) for value in (data if isinstance(data, list) else [data])]
    if not values:
        raise ValueError("the list is empty; give at least one value")
    if len(set(values)) < len(values):
        raise ValueError("a value is repeated; give each once")
    return values


def grid_values(grid: Range | list[Any]) -> list[Any]:
    return grid.values() if isinstance(grid, Range) else grid


def as_grid(name: str | None, most: int = MOST_GRID_POINTS) -> AfterValidator:
    """A pydantic validator for a figure's grid: of the named link field, or else of positive numbers."""

    def check(value: Any) -> float:
        if name is None and not 0 < number(value) <= 1e3:
            raise ValueError(f"{value} is not above 0 and at most 1000")
        return number(value) if name is None else _config_value(name, value)

    def parse(data: Any) -> Range | list[Any]:
        grid = parse_grid(data, check)
        if len(grid) > most:
            raise ValueError(f"{len(grid):,} values are over the limit of {most:,}; use fewer")
        return grid

    return AfterValidator(parse)
