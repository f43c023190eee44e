"""A DataFrame as the table reader would have found it."""

import sys
from typing import Any

from fso_outage.arrays import Array
from fso_outage.io.tables.table import Table


def is_frame(value: object) -> bool:
    """Asked without loading pandas."""
    return "pandas" in sys.modules and isinstance(value, sys.modules["pandas"].DataFrame)


class FrameTable(Table):
    """Cells become text only when they are asked for. Rows are named by `labels`."""

    def __init__(self, frame: Any, labels: list[Any]) -> None:
        self._frame = frame
        super().__init__([str(name).strip() for name in frame.columns], [], labels, [], None)

    def column(self, index: int) -> list[str]:
        cells = self._frame.iloc[:, index]
        return [
            "" if blank else str(cell)
            for cell, blank in zip(cells.tolist(), cells.isna().tolist(), strict=True)
        ]

    def numbers(self, index: int) -> Array | None:
        cells = self._frame.iloc[:, index]
        return cells.to_numpy(float, na_value=float("nan")) if cells.dtype.kind in "fiu" else None

    def as_text(self) -> Table:
        rows = map(list, zip(*map(self.column, range(len(self.header))), strict=True))
        return Table(self.header, list(rows), self.row_numbers, [], None)
