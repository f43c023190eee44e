"""Writing tables as text: CSV, JSON and Markdown.

Reading a config imports this module, so it loads numpy only when a table is written.
"""

import csv
import json
import math
import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, TextIO

from fso_outage.io.files import replacing

if TYPE_CHECKING:
    from fso_outage.arrays import Array


SIGNIFICANT_DIGITS = 12
# Here, and not in `plotting`, so that a study can be checked without matplotlib.
FIGURE_FORMATS = ("png", "pdf", "svg")
# A spreadsheet runs a cell that starts with one of these signs, unless the cell is just a number.
_FORMULA = re.compile(r"'*\s*(?![+-]?[\d.,]+([eE][+-]?\d+)?\Z)[=+\-@].|[\t\r]", re.DOTALL)


def as_text(text: str) -> str:
    """The cell with an apostrophe before it, if a spreadsheet would otherwise run it as a formula."""
    return "'" + text if _FORMULA.match(text) else text


def from_text(cell: str) -> str:
    """The inverse of `as_text`."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell[1:]) else cell


def to_cell(value: object) -> str:
    """A value as the text of a CSV cell. NaN and None are blank."""
    if isinstance(value, str):
        return as_text(value)
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value + 0:.{SIGNIFICANT_DIGITS}g}"
    return "" if value is None else str(value)


ROWS_AT_ONCE = 20_000
NamedColumns = list[tuple[str, "Array"]]


def _cells(values: "Array") -> list[str]:
    items = values.tolist()
    # Sweeps repeat their values, and formatting is most of the cost of a large table.
    text = {item: to_cell(item) for item in set(items)}
    return [text[item] for item in items]


def _row_chunks(columns: NamedColumns) -> Iterator[list["Array"]]:
    for start in range(0, len(columns[0][1]), ROWS_AT_ONCE):
        yield [values[start : start + ROWS_AT_ONCE] for _, values in columns]


def write_csv_to(file: TextIO, columns: NamedColumns) -> None:
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(as_text(name) for name, _ in columns)
    for part in _row_chunks(columns):
        writer.writerows(zip(*map(_cells, part), strict=True))


def write_csv(path: str | os.PathLike[str], columns: Mapping[str, Iterable[object]]) -> None:
    """Write a CSV file atomically. `columns` is a dict of arrays, or a DataFrame."""
    import numpy as np

    with replacing(path) as partial, partial.open("w", encoding="utf-8", newline="") as file:
        write_csv_to(file, [(name, np.asarray(columns[name])) for name in columns])


def _json_value(value: object) -> object:
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value


def write_json_to(file: TextIO, columns: NamedColumns) -> None:
    """Write a JSON list with one object a row. An empty value is null, and an infinite one is "inf"."""
    names = [name for name, _ in columns]
    separator = "[\n"
    for part in _row_chunks(columns):
        for row in zip(*(values.tolist() for values in part), strict=True):
            record = dict(zip(names, map(_json_value, row), strict=True))
            file.write(separator + json.dumps(record, ensure_ascii=False))
            separator = ",\n"
    file.write("\n]\n")


def distinct_names(names: list[str]) -> list[str]:
    """The column names made distinct: the earlier of two equal ones, the user's, gains `_input`."""
    taken: dict[str, None] = {}
    for index, name in reversed(list(enumerate(names, 1))):
        unique = name or f"column_{index}"
        while unique in taken:
            unique += "_input"
        taken[unique] = None
    return list(taken)[::-1]


def escape_markdown(text: object) -> str:
    """The text on one line, with Markdown's special characters escaped."""
    return re.sub(r"([\\`*\[\]<|$&]|(?<!\w)_|_(?!\w))", r"\\\1", " ".join(str(text).split()))


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *([escape_markdown(cell) for cell in row] for row in rows)]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)
