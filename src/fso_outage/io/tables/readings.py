"""A column of an instrument's readings, of which some may be missing."""

from collections.abc import Callable

import numpy as np

from fso_outage.arrays import Array
from fso_outage.errors import InputError, once_per_cause
from fso_outage.io.tables.cell_kinds import is_missing
from fso_outage.io.tables.numbers import NumberStyle, plain_numbers
from fso_outage.io.tables.table import Table

# More rows than this at the end of a log are no footer, but faulty data.
LONGEST_FOOTER = 10


def read_numbers(table: Table, index: int, decimal: str | None, bare: Callable[[str], str] = str) -> Array:
    """NaN stands for a blank, or a word that means missing. `bare` takes a format's own marks off a cell."""
    cells, header = table.column(index), table.header[index]
    if (plain := plain_numbers(cells, table.delimiter, decimal)) is not None:
        return np.array(plain)
    texts = {cell: bare(cell) for cell in set(cells)}
    style, parsed, reasons = NumberStyle.of(texts.values(), table.delimiter, decimal), {}, {}
    for cell, text in texts.items():
        try:
            parsed[cell] = None if is_missing(text) else style.parse(text)
        except ValueError as error:
            reasons[cell] = str(error).replace("with no unit", "with no unit, or blank it if it is missing")
    if reasons:
        rows = zip(table.row_numbers, cells, strict=True)
        raise InputError(
            *once_per_cause(((row, reasons[cell]) for row, cell in rows if cell in reasons), header)
        )
    return np.array([parsed[cell] for cell in cells], float)
