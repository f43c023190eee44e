"""One dimension of a study's grid."""

import math
import re
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from fso_outage.io.yaml_values import Range, field_value, parse_grid
from fso_outage.link.schema import FIELDS, NAMES, field_suggestion

if TYPE_CHECKING:
    from fso_outage.arrays import Array

# The axes that are not link fields.
SCENARIO, METHOD = "scenario", "method"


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
        names = tuple(re.split(r"\s*[+,]\s*", key.strip()))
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
