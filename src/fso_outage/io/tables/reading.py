"""Reading a table from a CSV, TSV or xlsx file as cells of text, and a column of it as numbers."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from fso_outage.errors import InputError, once_per_cause
from fso_outage.io import archives, files
from fso_outage.io.tables.blocks import chosen_table, tables_in
from fso_outage.io.tables.cell_kinds import is_missing
from fso_outage.io.tables.layout import SPACES, TableLayout, WantedTable, layout_of_sheet, layout_of_text
from fso_outage.io.tables.numbers import NumberStyle, plain_numbers
from fso_outage.io.tables.table import Table
from fso_outage.limits import MOST_TABLE_BYTES

if TYPE_CHECKING:
    from fso_outage.arrays import Array


# With fewer rows, a sheet or a table of numbers beside a longer one holds settings or a summary.
FEWEST_RECORD_ROWS = 50
# More rows than this at the end of a log are no footer, but faulty data.
LONGEST_FOOTER = 10


@dataclass(frozen=True)
class ReadOptions:
    """Options for what a file may leave ambiguous: its encoding, its decimal mark and which sheet to read."""

    encoding: str | None = None
    decimal: str | None = None
    sheet: str | None = None


class NoSuchTableError(InputError):
    """The file holds nothing like the table that is wanted."""


def decode_content(content: bytes, encoding: str | None) -> tuple[str | bytes, list[str]]:
    """An unpacked file's text, or a workbook's bytes; and any note on its encoding."""
    if not content.strip():
        raise InputError("it is empty; give a header and at least one row")
    archives.refuse_other_formats(content)
    if content.startswith(archives.ZIP_MARK):
        return content, []
    if files.is_binary(content, encoding):
        raise InputError("it is a binary file, not text; export the columns that you need as CSV")
    return files.decode(content, encoding, "save it as UTF-8 or name it with --encoding")


def open_content(content: bytes, encoding: str | None) -> tuple[str | bytes, list[str]]:
    """Unpack and decode the bytes of a file that holds one table. Returns what `decode_content` does."""
    members = archives.unpacked(content)
    if len(members) > 1:
        raise InputError(f"it holds {len(members)} files; unpack it, and give the one with the table")
    return decode_content(members[0][1], encoding)


def open_file(path: str | os.PathLike[str], encoding: str | None) -> tuple[str | bytes, list[str]]:
    """The same for a file by its path."""
    return open_content(files.read_bytes(path, MOST_TABLE_BYTES), encoding)


def _layout_of_workbook(content: bytes, wanted: WantedTable, sheet: str | None) -> TableLayout | None:
    from fso_outage.io.tables.workbook import read_sheets

    sheets = read_sheets(content, sheet)
    layouts = {name: layout for name, rows in sheets.items() if (layout := layout_of_sheet(rows, wanted))}
    if not layouts:
        return None
    if best := max(layout.score for layout in layouts.values()):
        # A sheet of notes may mention a column; only one that is about as good as the best counts.
        names = [name for name, layout in layouts.items() if layout.score > best / 2]
    else:
        enough = min(max(len(sheets[name]) for name in layouts), FEWEST_RECORD_ROWS)
        names = [name for name in layouts if len(sheets[name]) >= enough]
    if len(names) > 1:
        raise InputError(
            f"the sheets {', '.join(map(repr, names))} each hold a table; choose one with --sheet"
        )
    return layouts[names[0]]


def find_layout(source: str | bytes, wanted: WantedTable, options: ReadOptions) -> TableLayout:
    """Where the wanted table lies in a file's text or a workbook's bytes."""
    if isinstance(source, str):
        layout = layout_of_text(source, wanted, options.decimal)
    else:
        layout = _layout_of_workbook(source, wanted, options.sheet)
    if layout is None:
        sought = "column of numbers" if wanted.may_be_unnamed else "header"
        raise NoSuchTableError(
            f"no {sought} was found in the first {wanted.rows_searched} rows; {wanted.advice}"
        )
    return layout


def _refuse_uneven_rows(table: Table) -> None:
    """Refuse a row of another length than the header, since spaces alone cannot show a blank cell."""
    for number, row in zip(table.row_numbers, table.rows, strict=True):
        if len(row) != len(table.header) and row[0][0].isdigit():
            raise InputError(
                f"row {number}: spaces part the columns, and it does not have the header's "
                f"{len(table.header) + table.columns_left_out}; save the table with commas or tabs"
            )


def _checked(table: Table) -> Table:
    if not table.rows:
        raise NoSuchTableError("it has a header and no rows; add at least one")
    if table.delimiter == SPACES:
        _refuse_uneven_rows(table)
    elif table.delimiter is None:
        table.header = table.header + [""] * (max(map(len, table.rows)) - len(table.header))
    return table


def find_table(source: str | bytes, wanted: WantedTable, options: ReadOptions) -> Table:
    """The wanted table in a file's text or a workbook's bytes."""
    layout = find_layout(source, wanted, options)
    return _checked(chosen_table(layout.rows(), layout, wanted))


def find_tables(source: str | bytes, wanted: WantedTable, options: ReadOptions) -> list[Table]:
    """The same for a file in which every table is wanted. Those with no rows are left out."""
    layout = find_layout(source, wanted, options)
    tables = tables_in(layout.rows(), layout, wanted)
    return [_checked(table) for table in [each for each in tables if each.rows] or tables]


def read_table(path: str | os.PathLike[str], wanted: WantedTable, options: ReadOptions) -> Table:
    """The wanted table in a file."""
    source, notes = open_file(path, options.encoding)
    table = find_table(source, wanted, options)
    table.notes[:0] = notes
    return table


def _plain_texts(table: Table, index: int, texts: dict[str, str], style: NumberStyle) -> list[str]:
    """A column's numbers as plain text. `texts` holds what to read for each of its distinct cells."""
    plain = {}
    reasons = {}
    for cell, text in texts.items():
        try:
            plain[cell] = "" if is_missing(text) else style.plain_text(text)
        except ValueError as error:
            reasons[cell] = str(error).replace("with no unit", "with no unit, or blank it if it is missing")
    if reasons:
        rows = zip(table.row_numbers, table.column(index), strict=True)
        faults = ((row, reasons[cell]) for row, cell in rows if cell in reasons)
        raise InputError(*once_per_cause(faults, table.header[index]))
    return [plain[cell] for cell in table.column(index)]


def read_number_texts(table: Table, index: int, style: NumberStyle) -> list[str]:
    """A column's numbers as Python writes them, with the digits that they have. A missing one is ""."""
    return _plain_texts(table, index, {cell: cell for cell in table.column(index)}, style)


def read_numbers(
    table: Table, index: int, decimal: str | None, strip_flags: Callable[[str], str] = str
) -> "Array":
    """A column's numbers, with NaN for a blank or a word that means missing.

    `strip_flags` takes a format's own marks off a cell.
    """
    # Reading a study imports this module, and must not load numpy.
    import numpy as np

    cells = table.column(index)
    if (plain := plain_numbers(cells, table.delimiter, decimal)) is not None:
        return np.array(plain)
    texts = {cell: strip_flags(cell) for cell in set(cells)}
    style = NumberStyle.of(texts.values(), table.delimiter, decimal)
    return np.array([float(text or "nan") for text in _plain_texts(table, index, texts, style)])
