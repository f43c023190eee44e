"""Writing tables as text: CSV and JSON."""

import csv
import json
import math
import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, TextIO

import numpy as np

from fso_outage.arrays import Array
from fso_outage.io.cells import as_text, to_cell
from fso_outage.io.files import replacing

ROWS_AT_ONCE = 20_000
NamedColumns = list[tuple[str, Array]]


def _cells(values: Array) -> list[str]:
    items = values.tolist()
    # Sweeps repeat their values, and formatting is most of the cost of a large table.
    text = {item: to_cell(item) for item in set(items)}
    return [text[item] for item in items]


def _slices(columns: NamedColumns) -> Iterator[list[Array]]:
    for start in range(0, len(columns[0][1]), ROWS_AT_ONCE):
        yield [values[start : start + ROWS_AT_ONCE] for _, values in columns]


def write_csv_to(file: TextIO, columns: NamedColumns) -> None:
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(as_text(name) for name, _ in columns)
    for part in _slices(columns):
        writer.writerows(zip(*map(_cells, part), strict=True))


def write_csv(path: str | os.PathLike[str], columns: Mapping[str, Iterable[Any]]) -> None:
    """Write a whole table or nothing. `columns` is a dict of arrays, or a DataFrame."""
    with replacing(path) as partial, partial.open("w", encoding="utf-8", newline="") as file:
        write_csv_to(file, [(name, np.asarray(columns[name])) for name in columns])


def _json_value(value: Any) -> Any:
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value


def write_json_to(file: TextIO, columns: NamedColumns) -> None:
    """A list with one object a row. An empty value is null, and an infinite one is "inf"."""
    names, separator = [name for name, _ in columns], "[\n"
    for part in _slices(columns):
        for row in zip(*(values.tolist() for values in part), strict=True):
            record = dict(zip(names, map(_json_value, row), strict=True))
            file.write(separator + json.dumps(record, ensure_ascii=False))
            separator = ",\n"
    file.write("\n]\n")


def distinct_names(names: list[str]) -> list[str]:
    """The earlier of two equal names gains `_input`, so that our results keep theirs."""
    taken: dict[str, None] = {}
    for index, name in reversed(list(enumerate(names, 1))):
        unique = name or f"column_{index}"
        while unique in taken:
            unique += "_input"
        taken[unique] = None
    return list(taken)[::-1]
