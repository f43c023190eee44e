"""Link fields and grids as they stand in a config or a study file."""

import math
from collections.abc import Callable, Iterable
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from fso_outage.limits import MOST_GRID_POINTS, MOST_STUDY_POINTS
from fso_outage.tables.cells import SIGNIFICANT_DIGITS
from fso_outage.tables.headers import choice_of
from fso_outage.tables.yaml_files import Section, validate
from fso_outage.vocabulary import FIELDS


def number(value: Any) -> float:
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
    value = choice_of(name, str(value)) if FIELDS[name].choices else number(value)
    if problem := FIELDS[name].problem(value):
        raise ValueError(problem)
    return value


def as_field(name: str) -> BeforeValidator:
    return BeforeValidator(lambda value: None if value is None else field_value(name, value))


Whole = Annotated[int, BeforeValidator(lambda value: value if type(value) is int else number(value))]
Number = Annotated[float, BeforeValidator(number)]


class Range(Section):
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
        """Rounded as a table stores them, so that a row describes exactly the link that was computed."""
        steps = range(self.count) if steps is None else steps
        return [float(f"{self._at(step):.{SIGNIFICANT_DIGITS}g}") for step in steps]


def parse_grid(data: Any, check: Callable[[Any], Any]) -> Range | list[Any]:
    """A range, a list or a single value, with every value passed by `check`."""
    if isinstance(data, dict):
        span = validate(Range, data)
        check(span.start), check(span.stop)
        return span
    values = [check(value) for value in (data if isinstance(data, list) else [data])]
    if not values:
        raise ValueError("the list is empty; give at least one value")
    if len(set(values)) < len(values):
        raise ValueError("a value is repeated; give each once")
    return values


def grid_values(grid: Range | list[Any]) -> list[Any]:
    return grid.values() if isinstance(grid, Range) else grid


def as_grid(name: str | None, most: int = MOST_GRID_POINTS) -> AfterValidator:
    """A figure's grid of a link field, or with no name a grid of positive numbers."""

    def check(value: Any) -> float:
        if name is None and not 0 < number(value) <= 1e3:
            raise ValueError(f"{value} is not above 0 and at most 1000")
        return number(value) if name is None else field_value(name, value)

    def parse(data: Any) -> Range | list[Any]:
        grid = parse_grid(data, check)
        if len(grid) > most:
            raise ValueError(f"{len(grid):,} values are over the limit of {most:,}; use fewer")
        return grid

    return AfterValidator(parse)
