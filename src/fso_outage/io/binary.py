"""Writing tables as xlsx workbooks and MATLAB files."""

import math
import re
import unicodedata
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from fso_outage.arrays import Array
from fso_outage.io.writing import NamedColumns

if TYPE_CHECKING:
    from openpyxl.cell import Cell

MOST_WORKBOOK_ROWS = 2**20 - 1
_LONGEST_CELL = 32_767
_LONGEST_VARIABLE = 63
# XML has no way to write these.
_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_NUMBER = re.compile(r"-?(0|[1-9]\d{0,14})(\.\d+)?([eE][+-]?\d{1,2})?", re.ASCII)


def _as_numbers_if_possible(values: Array) -> Array:
    """A user's own column as numbers, if that is all that it holds. A code such as 007 stays text."""
    if values.dtype != object:
        return values
    cells = {cell for cell in values.tolist() if cell != ""}
    if cells and all(isinstance(cell, str) and _NUMBER.fullmatch(cell) for cell in cells):
        return np.array([cell or "nan" for cell in values.tolist()], float)
    return values


def write_xlsx(path: Path, columns: NamedColumns) -> None:
    """Write a workbook of one sheet.

    Text is never a formula, an empty value is an empty cell, and an infinite one is "inf".
    """
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    sheet = book.create_sheet("results")
    sheet.freeze_panes = "A2"
    for index, (name, _) in enumerate(columns, 1):
        sheet.column_dimensions[get_column_letter(index)].width = min(max(len(name) + 2, 13), 40)

    def cell(value: str | float | None) -> "Cell | str | float | None":
        if isinstance(value, float) and not math.isfinite(value):
            return None if math.isnan(value) else str(value)
        if not isinstance(value, str) or not value:
            return None if value == "" else value
        text = WriteOnlyCell(sheet, _UNWRITABLE.sub("\ufffd", value)[:_LONGEST_CELL])
        text.data_type = "s"
        return text

    sheet.append([cell(name) for name, _ in columns])
    for row in zip(*(_as_numbers_if_possible(values).tolist() for _, values in columns), strict=True):
        sheet.append(list(map(cell, row)))
    book.save(path)


def variable_names(names: list[str]) -> list[str]:
    """A distinct MATLAB name for each column. One that is a valid name already keeps it."""
    taken = set(names)
    found = []
    for name in names:
        plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
        plain = re.sub(r"\W+", "_", plain).strip("_")
        plain = (plain if plain[:1].isalpha() else f"x{plain}")[:_LONGEST_VARIABLE]
        unique = plain
        count = 1
        while unique != name and unique in taken:
            count += 1
            unique = f"{plain[: _LONGEST_VARIABLE - 6]}_{count}"
        taken.add(unique)
        found.append(unique)
    return found


def write_mat(path: Path, columns: NamedColumns) -> None:
    """Write a MATLAB file of version 5. Each column is a column vector, and text is a cell array."""
    from scipy.io import savemat

    names = variable_names([name for name, _ in columns])
    arrays = (
        values.astype(object) if values.dtype.kind == "U" else _as_numbers_if_possible(values)
        for _, values in columns
    )
    with path.open("wb") as file:
        savemat(file, dict(zip(names, arrays, strict=True)), oned_as="column", do_compression=True)
