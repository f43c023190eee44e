"""A table as a header and rows of text, from a file or from a DataFrame."""

import itertools
import sys
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from fso_outage.errors import once_per_cause

if TYPE_CHECKING:
    import pandas as pd

    from fso_outage.arrays import Array

Row = list[str]
# Each row after its number, which counts as an editor or a spreadsheet does.
NumberedRows = Iterable[tuple[int, Row]]


@dataclass
class Table:
    """A header and the rows under it. `preamble` is what stands above the header."""

    header: Row
    rows: list[Row]
    row_numbers: list[Any]
    preamble: list[Row]
    delimiter: str | None  # None for a workbook
    notes: list[str] = field(default_factory=list)
    # The comment lines among the rows, and any titles above a repeated header.
    comments: list[Row] = field(default_factory=list)
    header_number: int = 0
    # How many of the file's columns were left out to save memory.
    columns_left_out: int = 0

    def column(self, index: int) -> list[str]:
        return [row[index] if index < len(row) else "" for row in self.rows]

    def where(self, wanted: Iterable[bool]) -> "Table":
        """A copy with only those rows."""
        kept = list(wanted)
        rows, numbers = (list(itertools.compress(each, kept)) for each in (self.rows, self.row_numbers))
        return replace(self, rows=rows, row_numbers=numbers)

    def with_column(self, index: int, cells: Iterable[str]) -> "Table":
        """A copy with other cells in that column."""
        rows = [
            [*row[:index], cell, *row[index + 1 :]] if index < len(row) else row
            for row, cell in zip(self.rows, cells, strict=True)
        ]
        return replace(self, rows=rows)

    def numbers(self, index: int) -> "Array | None":
        """The column, if its source holds it as numbers and not as text."""
        return None

    def shape_problems(self, last_used: int) -> list[str]:
        """Rows whose cells may have slipped into the wrong columns, or that end before column `last_used`."""
        if self.delimiter is None:
            return []
        width = len(self.header)
        left_out = self.columns_left_out
        found = []
        for number, row in zip(self.row_numbers, self.rows, strict=True):
            if len(row) <= last_used:
                cure = "fill in the rest"
            elif len(row) > width and any(cell.strip() for cell in row[width:]):
                cure = "quote any cell that holds the separator"
            else:
                continue
            counts = f"it has {len(row) + left_out} cells and the header has {width + left_out}"
            found.append((number, f"{counts}; {cure}"))
        return once_per_cause(found)


def is_frame(value: object) -> bool:
    """Whether the value is a DataFrame. This does not import pandas."""
    return "pandas" in sys.modules and isinstance(value, sys.modules["pandas"].DataFrame)


class FrameTable(Table):
    """A DataFrame as a table, whose cells become text only when asked for. `labels` name its rows."""

    def __init__(self, frame: "pd.DataFrame", labels: list[Any]) -> None:
        self._frame = frame
        super().__init__([str(name).strip() for name in frame.columns], [], labels, [], None)

    def column(self, index: int) -> list[str]:
        cells = self._frame.iloc[:, index]
        return [
            "" if blank else str(cell)
            for cell, blank in zip(cells.tolist(), cells.isna().tolist(), strict=True)
        ]

    def numbers(self, index: int) -> "Array | None":
        cells = self._frame.iloc[:, index]
        return cells.to_numpy(float, na_value=float("nan")) if cells.dtype.kind in "fiu" else None

    def as_text(self) -> Table:
        rows = map(list, zip(*map(self.column, range(len(self.header))), strict=True))
        return Table(self.header, list(rows), self.row_numbers, [], None)
