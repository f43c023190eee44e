"""The pipeline's tables, as a measure sees them."""

import functools
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import pandas as pd

from fso_outage.tables.stored import read_frame

# A measure gives our value, and a sentence of evidence that may be empty.
Finding = tuple[float, str]
MEASURES: dict[str, Callable[..., Finding]] = {}


def measure(function: Callable[..., Finding]) -> Callable[..., Finding]:
    """Let claims.yaml name this function."""
    MEASURES[function.__name__] = function
    return function


class Results:
    def __init__(self, paths: Iterable[Path]) -> None:
        self._paths = {path.relative_to("results").with_suffix("").as_posix(): path for path in paths}
        self._read = functools.cache(read_frame)

    def rows(self, table: str, **where: Any) -> pd.DataFrame:
        """The rows with these values. Raises LookupError if the config's grids hold none."""
        frame = self._read(self._paths[table])
        for name, value in where.items():
            frame = frame[frame[name] == value]
        return some(frame)

    def in_both_weathers(self, table: str, column: str, **where: Any) -> tuple[Any, Any]:
        """A column's values in moderate and in strong turbulence, link by link."""
        moderate, strong = (
            self.rows(table, weather=name, **where)[column] for name in ("moderate", "strong")
        )
        return moderate.to_numpy(), strong.to_numpy()


def some(frame: pd.DataFrame) -> pd.DataFrame:
    if frame.empty:
        raise LookupError
    return frame


def listed(values: Iterable[float], digits: int = 3) -> str:
    return ", ".join(f"{value:.{digits}g}" for value in values)
