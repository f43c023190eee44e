"""A table for reading: the results first, within the terminal's width, and what does not vary once."""

import math
import shutil
import textwrap
from collections.abc import Iterator
from typing import Any, NamedTuple

from rich.cells import cell_len, set_cell_size

from fso_outage.cli.messages import printable
from fso_outage.diagnostics import sentences_in
from fso_outage.io.writing import NamedColumns

GAP = "  "
# Up to this many varying inputs lead each row, to say which link it is.
MOST_KEYS = 3
LONGEST_CELL, LONGEST_NAME = 30, 40


class _Column(NamedTuple):
    name: str
    cells: list[str]

    @property
    def varies(self) -> bool:
        return len(set(self.cells)) > 1

    @property
    def width(self) -> int:
        return max(
            min(cell_len(self.name), LONGEST_NAME), min(max(map(cell_len, set(self.cells))), LONGEST_CELL)
        )


def _shown(value: Any, digits: int) -> str:
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:.{digits}g}"
    return " ".join(printable(str(value).lower() if isinstance(value, bool) else str(value)).split())


def _as_text(columns: NamedColumns) -> list[_Column]:
    """The columns that hold anything. An error needs two digits."""
    texts = (
        _Column(
            _shown(name, 0), [_shown(value, 2 if name.endswith("_error") else 6) for value in values.tolist()]
        )
        for name, values in columns
    )
    return [column for column in texts if any(column.cells)]


def _numbered(column: _Column) -> tuple[_Column, list[_Column]]:
    """Warnings as numbers, and what each number stands for."""
    parts = {cell: sentences_in(cell) for cell in dict.fromkeys(column.cells)}
    sentences = list(dict.fromkeys(sentence for each in parts.values() for sentence in each))
    marks = {
        cell: ",".join(str(sentences.index(each) + 1) for each in found) for cell, found in parts.items()
    }
    legend = [_Column(f"warning {number}", [text]) for number, text in enumerate(sentences, 1)]
    return _Column(column.name, [marks[cell] for cell in column.cells]), legend


def _listed(columns: list[_Column], width: int) -> list[str]:
    """A line for each column's one value."""
    indent = max((cell_len(column.name) for column in columns), default=0)
    indent, lines = min(indent, width // 2) + len(GAP), []
    for name, (text, *_) in columns:
        first, *rest = textwrap.wrap(text, width - indent) or [""]
        lines += [_cut(name, indent - len(GAP)) + GAP + first, *(" " * indent + line for line in rest)]
    return lines


def _cut(text: str, width: int) -> str:
    return set_cell_size(text, width - 1) + "…" if cell_len(text) > width else set_cell_size(text, width)


def _span(columns: list[_Column]) -> int:
    return sum(column.width + len(GAP) for column in columns) - len(GAP)


def _blocks(keys: list[_Column], others: list[_Column], width: int) -> Iterator[list[str]]:
    """The columns side by side. Those that do not fit go on below, after the keys again."""
    while True:
        count = next(
            (count for count in range(len(others), 1, -1) if _span(keys + others[:count]) <= width), 1
        )
        block, others = keys + others[:count], others[count:]
        widths = [column.width for column in block]
        yield [
            GAP.join(map(_cut, row, widths))
            for row in zip(*([name, *cells] for name, cells in block), strict=True)
        ]
        if not others:
            return


def _keys(varying: list[_Column], count: int, width: int) -> list[_Column]:
    """A few inputs that tell the rows apart, or else the rows' numbers."""
    keys: list[_Column] = []

    def told_apart(*more: _Column) -> int:
        return len(set(zip(*(column.cells for column in (*keys, *more)), strict=True)))

    while varying and len(keys) < MOST_KEYS and told_apart() < count:
        keys.append(max(varying, key=told_apart))
    if varying and (told_apart() < count or _span(keys) > width):
        return [_Column("row", [str(row) for row in range(1, count + 1)])]
    return [column for column in varying if column in keys]


def lines(inputs: NamedColumns, results: NamedColumns) -> Iterator[str]:
    width, count = max(shutil.get_terminal_size().columns, 40), len(results[0][1])
    given, found, legend = _as_text(inputs), _as_text(results), list[_Column]()
    if not found or found[0].name != results[0][0]:
        # That the answer itself is empty is worth showing.
        found.insert(0, _Column(results[0][0], [""] * count))
    if found[-1].name == "warnings" and found[-1].varies:
        found[-1], legend = _numbered(found[-1])
    varying = [column for column in given if column.varies]
    # With several links, the answer is a column of the table even where it is the same for all.
    tabled = [column for column in found if column.varies or (varying and column is found[0])]
    keys = _keys(varying, count, width - _span(tabled[:1]) - len(GAP))
    rest = [column for column in varying if column not in keys]
    sections = list(_blocks(keys, tabled + rest, width)) if tabled else []
    for shared in (
        legend,
        [column for column in found if column not in tabled],
        [each for each in given if not each.varies],
    ):
        if shared:
            sections.append(_listed(shared, width))
    for place, section in enumerate(sections):
        if place > 0:
            yield "\n"
        for line in section:
            yield line.rstrip() + "\n"
