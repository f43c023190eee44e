"""The dimensions of a study's grid, and the part that each plays in a plot."""

import itertools
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from fso_outage.io.yaml_values import Range, field_value, parse_grid
from fso_outage.link.schema import FIELDS, NAMES, field_suggestion

if TYPE_CHECKING:
    from fso_outage.arrays import Array

# The axes that are not link fields.
SCENARIO, METHOD = "scenario", "method"
# A second numeric field with more values than this makes a map.
MOST_CURVES = 8


def names_in(key: str) -> tuple[str, ...]:
    """The fields of a key under `vary`."""
    return tuple(re.split(r"\s*[+,]\s*", key.strip()))


def _is_even(values: Sequence[float]) -> bool:
    steps = [after - before for before, after in itertools.pairwise(values)]
    return math.isclose(min(steps), max(steps), rel_tol=1e-4)


def suits_log_axis(name: str, values: Sequence[float]) -> bool:
    """Whether a field's distinct values rise by a constant factor, or unevenly over two decades or more."""
    values = sorted(values)
    positive = [value for value in values if value > 0]
    if name.endswith(("_db", "_dbm")) or values[0] < 0 or len(positive) < 2:
        return False
    if len(values) > 2 and _is_even(values):
        return False
    # Three values, such as 10, 20 and 40, may have a constant factor by chance.
    is_geometric = len(positive) > 3 and _is_even([math.log(value) for value in positive])
    return is_geometric or positive[-1] / positive[0] > 99.99


@dataclass(frozen=True)
class Axis:
    """Fields that move together. `grid` is a range that they all take, or one tuple of values a step."""

    names: tuple[str, ...]
    grid: Range | list[tuple[Any, ...]]

    def __len__(self) -> int:
        return len(self.grid)

    @classmethod
    def parse(cls, key: str, data: Any) -> "Axis":
        """An entry under `vary`. Raises ValueError with the cause and the cure."""
        names = names_in(key)
        for name in names:
            if name not in NAMES:
                raise ValueError(f"{name} is unknown; {field_suggestion(name)}")

        def check(step: Any) -> tuple[Any, ...]:
            values = step if isinstance(step, list) else [step] * len(names)
            if len(values) != len(names):
                raise ValueError(f"{step!r:.40} should have one value for each of the {len(names)} fields")
            return tuple(map(field_value, names, values))

        return cls(names, parse_grid(data, check))

    def as_settings(self) -> dict[str, Any]:
        return {
            "names": self.names,
            "grid": self.grid.model_dump() if isinstance(self.grid, Range) else self.grid,
        }

    @classmethod
    def from_settings(cls, settings: dict[str, Any]) -> "Axis":
        grid = settings["grid"]
        return cls(
            tuple(settings["names"]), Range(**grid) if isinstance(grid, dict) else list(map(tuple, grid))
        )

    def representative_values(self) -> list[dict[str, Any]]:
        """Steps enough to check the axis by: all of a list, and a range's first two and its last."""
        if not isinstance(self.grid, Range):
            return [dict(zip(self.names, step, strict=True)) for step in self.grid]
        steps = sorted({0, min(1, len(self) - 1), len(self) - 1})
        return [dict.fromkeys(self.names, value) for value in self.grid.values(steps)]

    def at(self, steps: "Array") -> dict[str, "Array"]:
        """Each field's values at these steps."""
        # Not at the top: reading a study file needs no numpy.
        import numpy as np

        if isinstance(self.grid, Range):
            distinct, place = np.unique(steps, return_inverse=True)
            return dict.fromkeys(self.names, np.array(self.grid.values(distinct.tolist()))[place])
        columns = zip(self.names, zip(*self.grid, strict=True), strict=True)
        return {
            name: np.array(values, float if self._is_number(name) else object)[steps]
            for name, values in columns
        }

    @staticmethod
    def _is_number(name: str) -> bool:
        return name in FIELDS and not FIELDS[name].choices

    @property
    def is_numeric(self) -> bool:
        """Whether its first field can be a plot's axis."""
        if isinstance(self.grid, Range):
            return True
        places = {step[0] for step in self.grid} - {math.inf}
        return self._is_number(self.names[0]) and len(places) == len(self)

    @property
    def is_log(self) -> bool:
        """Whether a plot shows this numeric axis as logarithmic, unless it is told otherwise."""
        if isinstance(self.grid, Range):
            return self.grid.log
        return suits_log_axis(self.names[0], [step[0] for step in self.grid])


def roles(axes: list[Axis], x_field: str | None, kind: str | None) -> tuple[list[Axis], list[int], bool]:
    """The axes; their order as x, second variable and panels; and whether the second makes a map.

    Two axes of one step are added, to stand in where fewer than two things vary. The methods come last,
    unless they are all that varies.
    """
    axes = [*axes, *itertools.repeat(Axis((SCENARIO,), [("",)]), 2)]
    has_line = any(axis.is_numeric and len(axis) > 1 for axis in axes)

    def rank(index: int) -> tuple[bool, bool, bool, bool, int]:
        axis = axes[index]
        last = has_line and METHOD in axis.names
        return x_field not in axis.names, last, len(axis) == 1, not axis.is_numeric, -len(axis)

    order = sorted(range(len(axes)), key=rank)
    x, second = axes[order[0]], axes[order[1]]
    can_map = all(axis.is_numeric and len(axis) > 1 for axis in (x, second))
    return axes, order, can_map and (kind == "map" or (kind is None and len(second) > MOST_CURVES))
