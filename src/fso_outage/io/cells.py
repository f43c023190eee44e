"""One value as a CSV cell, and back."""

import math
import re
from typing import Any

SIGNIFICANT_DIGITS = 12
# A spreadsheet runs a cell that starts with one of these signs, unless the cell is just a number.
_FORMULA = re.compile(r"'*\s*(?![+-]?[\d.,]+([eE][+-]?\d+)?\Z)[=+\-@].|[\t\r]", re.DOTALL)


def as_text(text: str) -> str:
    """The cell with an apostrophe before it, if a spreadsheet would otherwise run it as a formula."""
    return "'" + text if _FORMULA.match(text) else text


def from_text(cell: str) -> str:
    """The inverse of `as_text`."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell[1:]) else cell


def to_cell(value: Any) -> str:
    if isinstance(value, str):
        return as_text(value)
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value + 0:.{SIGNIFICANT_DIGITS}g}"
    return "" if value is None else str(value)
