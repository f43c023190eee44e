"""Access to the result tables for the measures, the functions that give our value for a claim."""

import copy
import functools
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import pandas as pd

from fso_outage.io.tables.stored import read_frame

PAPERS_WEATHERS = ("moderate", "strong")
MEASURES: dict[str, Callable[..., float]] = {}


def measure(function: Callable[..., float]) -> Callable[..., float]:
    """Let claims.yaml name this function, which gives our value for one part of a claim."""
    MEASURES[function.__name__] = function
    return function


class Results:
    def __init__(self, paths: Iterable[Path]) -> None:
        self._paths = {path.relative_to("results").with_suffix("").as_posix(): path for path in paths}
        self._read, self._papers_only = functools.cache(read_frame), False

    def in_the_papers_weathers(self) -> "Results":
        """The same tables without any weather that a user added, which says nothing of the paper."""
        view = copy.copy(self)
        view._papers_only = True
        return view

    def has(self, table: str) -> bool:
        return table in self._paths

    def rows(self, table: str, **where: Any) -> pd.DataFrame:
        """The rows with these values. Raises LookupError if the config's grids hold none."""
        frame = self._read(self._paths[table])
        if self._papers_only and "weather" in frame:
            frame = frame[frame.weather.isin(PAPERS_WEATHERS)]
        for name, value in where.items():
            frame = frame[frame[name] == value]
        return some(frame)

    def in_both_weathers(self, table: str, column: str, **where: Any) -> tuple[Any, Any]:
        """A column's values in moderate and in strong turbulence, link by link."""
        moderate, strong = (self.rows(table, weather=name, **where)[column] for name in PAPERS_WEATHERS)
        return moderate.to_numpy(), strong.to_numpy()


def some(frame: pd.DataFrame) -> pd.DataFrame:
    if frame.empty:
        raise LookupError
    return frame
