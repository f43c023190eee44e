"""Reading an instrument's log: a long table of numbers, whose header may say anything or be absent."""

import io
import itertools
import os
import re
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from fso_outage.arrays import Array
from fso_outage.errors import InputError
from fso_outage.io.tables.blocks import chosen_table
from fso_outage.io.tables.cell_kinds import CellKind, is_comment, is_data, kind_of, without_infinity
from fso_outage.io.tables.layout import ALONG_A_ROW, SPACES, TableLayout, WantedTable
from fso_outage.io.tables.numbers import plain_numbers
from fso_outage.io.tables.reading import (
    FEWEST_RECORD_ROWS,
    LONGEST_FOOTER,
    ReadOptions,
    find_layout,
    open_file,
    read_numbers,
)
from fso_outage.io.tables.table import Row, Table

_ROWS_SEARCHED = 400
_MOST_LABELS = 8
_CHANNEL = re.compile(r"(ch|chan|channel|kanal|sensor|device|port)[\W_]*(id|no|number)?", re.IGNORECASE)
_TIME_OF_DAY = re.compile(r"(\d\d?):(\d\d):(\d\d(?:[.,]\d+)?)")


def _wanted_table(layout: TableLayout | None = None) -> WantedTable:
    """What a log is searched for: any long table, or the one that `layout` has already found."""

    def long_tables(tables: list[Table]) -> list[Table]:
        return [
            table
            for table in tables
            if len(table.rows) >= FEWEST_RECORD_ROWS
            or (layout and table.header_number == layout.header_number)
        ]

    return WantedTable(
        "give one sample a row, with no unit", long_tables, rows_searched=_ROWS_SEARCHED, may_be_unnamed=True
    )


@dataclass
class Log:
    """A log whose layout is known, and whose columns are read when they are asked for."""

    layout: TableLayout
    # The first rows of data.
    head: Table
    decimal: str | None
    # The whole text, if numpy may read it, which is ten times faster and smaller.
    plain_text: str | None = None
    notes: list[str] = field(default_factory=list)

    @cached_property
    def header(self) -> Row:
        """The names, with their units if those have a row of their own."""
        pairs = itertools.zip_longest(self.layout.header, self.layout.units[: len(self.layout.header)])
        return [f"{name} ({unit.strip('()[]')})" if unit else name for name, unit in pairs]

    @cached_property
    def numeric_columns(self) -> list[int]:
        """The indices of the columns with numbers, and of named ones that start with a long dropout."""
        return [
            index
            for index, kind in enumerate(self.layout.kinds)
            if kind is CellKind.NUMBER or (kind is CellKind.MISSING and not self.header[index].isdecimal())
        ]

    @cached_property
    def first_values(self) -> dict[int, Array]:
        """The first values of each numeric column, by its index."""

        def number_or_blank(cell: str) -> str:
            return without_infinity(cell) if kind_of(cell) is CellKind.NUMBER else ""

        decimal = self.decimal or "point"
        return {
            index: read_numbers(self.head, index, decimal, number_or_blank) for index in self.numeric_columns
        }

    @cached_property
    def labels(self) -> dict[str, list[str]]:
        """The distinct values of each column that holds a few words or channel numbers, by its header."""
        labels = {}
        for index, kind in enumerate(self.layout.kinds):
            cells = sorted(set(self.head.column(index)))
            is_label = kind is CellKind.WORD or _CHANNEL.fullmatch(self.header[index])
            if is_label and 1 < len(cells) <= _MOST_LABELS and all(map(str.strip, cells)):
                labels[self.header[index]] = cells
        return labels

    def _read_with_numpy(self, places: list[int]) -> Array | None:
        """The columns as numpy reads them, or None unless every row is as plain as the first."""
        if self.plain_text is None or not set(places) <= set(self.numeric_columns):
            return None
        delimiter = None if self.layout.delimiter == SPACES else self.layout.delimiter
        skipped = self.layout.first_data_number - 1
        # Reading the first column and the last too shows a footer or a short row.
        used = [*places, self.numeric_columns[0], self.numeric_columns[-1]]
        text = io.StringIO(self.plain_text, newline=None)
        try:
            values = np.loadtxt(
                text, delimiter=delimiter, skiprows=skipped, usecols=used, ndmin=2, comments=None
            )
        except ValueError:
            return None
        body = text.getvalue().split("\n", skipped)[-1]
        cells = len(body.split()) if delimiter is None else body.count(delimiter) + len(values)
        return values.T[: len(places)] if cells == len(self.layout.kinds) * len(values) else None

    def _read_table(self, places: list[int]) -> Table:
        """The rows of data, without comments, repeated headings and a footer. `places` are rising."""
        layout = self.layout
        above = itertools.takewhile(lambda each: each[0] < layout.first_data_number, layout.rows())
        heading = [[row[place] for place in places if place < len(row)] for _, row in above]
        wanted = replace(
            _wanted_table(layout), columns=lambda header: places if header == layout.header else None
        )
        table = chosen_table(layout.rows(), layout, wanted)
        table = table.where(not (is_comment(row) or row[: len(places)] in heading) for row in table.rows)
        table.header = [self.header[place] for place in places]
        kinds = [layout.kinds[place] if place < len(layout.kinds) else CellKind.MISSING for place in places]
        footer = 0
        while footer < min(LONGEST_FOOTER, len(table.rows)) and not self._is_sample(
            table.rows[-1 - footer], kinds
        ):
            footer += 1
        if footer:
            table.notes.append(
                f"rows {table.row_numbers[-footer]} to {table.row_numbers[-1]} are no data like the rest, "
                "and were skipped"
            )
            del table.rows[-footer:], table.row_numbers[-footer:]
        # A logger may write only the time of a sample that it missed.
        whole = table.where(any(kind_of(cell) is not CellKind.TIME for cell in row) for row in table.rows)
        if problems := whole.shape_problems(places.index(len(layout.kinds) - 1)):
            raise InputError(*problems)
        self.notes += table.notes
        return table

    def _is_sample(self, row: Row, kinds: list[CellKind]) -> bool:
        """Whether the row is whole, and has no word where the others have numbers."""
        is_whole = self.layout.delimiter is None or (len(row) >= len(kinds) and not any(row[len(kinds) :]))
        pairs = zip(map(kind_of, row), kinds, strict=False)
        return is_whole and not any(
            own is CellKind.WORD and usual is not CellKind.WORD for own, usual in pairs
        )

    def numbers(self, *places: int) -> list[Array]:
        """Whole columns, with NaN for a missing value."""
        if (plain := self._read_with_numpy(list(places))) is not None:
            return list(plain)
        # The first column tells data from other rows, and the last shows a row that is too short.
        kept = sorted({0, *places, len(self.layout.kinds) - 1})
        table = self._read_table(kept)
        for place in places:
            _blank_until_first_number(table, kept.index(place))
        return [read_numbers(table, kept.index(place), self.decimal, without_infinity) for place in places]

    def times_of_day(self) -> tuple[str, Array] | None:
        """The first column that holds such times as 10:00:00.250, and its seconds since midnight."""
        first = self.head.rows[0][: len(self.header)]
        place = next((index for index, cell in enumerate(first) if _TIME_OF_DAY.search(cell)), None)
        if place is None:
            return None
        times = (
            _TIME_OF_DAY.search(row[place])
            for number, row in self.layout.rows()
            if number >= self.layout.first_data_number and len(row) > place
        )
        seconds = (3600 * int(t[1]) + 60 * int(t[2]) + float(t[3].replace(",", ".")) for t in times if t)
        return self.header[place], np.fromiter(seconds, float)


def _blank_until_first_number(table: Table, index: int) -> None:
    """Blank the words above a column's first number, such as the LO of an instrument that has no reading."""
    kinds = (kind_of(cell) for cell in table.column(index))
    first = next((place for place, kind in enumerate(kinds) if kind is CellKind.NUMBER), 0)
    for row in table.rows[:first]:
        # Text with a digit in it is a faulty number.
        if index < len(row) and not re.search(r"\d", row[index]):
            row[index] = ""


def _blank_line_notes(text: str, layout: TableLayout) -> list[str]:
    """A note on the blank lines in a log of one column, where each may be a missing sample."""
    body = text.replace("\r\n", "\n").split("\n", layout.header_number)[-1].rstrip()
    blanks = len(re.findall(r"\n[ \t]*(?=\n)", body))
    # Some programs write a blank line after every row.
    if 0 < blanks < 0.49 * body.count("\n"):
        return [f"{blanks:,} blank lines were skipped: if they are dropouts, the fit says nothing of them"]
    return []


def read_log(path: str | os.PathLike[str], options: ReadOptions) -> Log:
    """Open a log, and find its layout and its first rows."""
    source, notes = open_file(path, options.encoding)
    layout = find_layout(source, _wanted_table(), options)
    head = chosen_table(itertools.islice(layout.rows(), _ROWS_SEARCHED), layout, _wanted_table(layout))
    head = head.where(is_data(row, layout.kinds) for row in head.rows)
    log = Log(layout, head, options.decimal, notes=notes)
    if len(log.numeric_columns) > FEWEST_RECORD_ROWS > len(head.rows):
        raise InputError(f"its samples run along a row; {ALONG_A_ROW}")
    if isinstance(source, str):
        cells = [cell.strip() for index in log.numeric_columns for cell in head.column(index)[:50]]
        if plain_numbers(cells, layout.delimiter, options.decimal):
            log.plain_text = source
        if len(log.header) == 1:
            log.notes += _blank_line_notes(source, layout)
        if options.sheet:
            log.notes.append("--sheet was not used, because this is no workbook")
    return log
