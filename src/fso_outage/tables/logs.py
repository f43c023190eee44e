"""An instrument's log: a long table of numbers, whose header may say anything or be absent."""

import contextlib
import functools
import io
import itertools
import os
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from fso_outage.arrays import Array
from fso_outage.errors import InputError
from fso_outage.tables.log_layout import (
    finite,
    first_data,
    fits_pattern,
    header_of,
    is_comment,
    is_number,
    usual_pattern,
)
from fso_outage.tables.numbers import plain_numbers
from fso_outage.tables.reading import ReadOptions, Rows, Table, open_file, spaced_rows, text_rows
from fso_outage.tables.readings import read_numbers

# The layout is found from so many rows, of which the last half must be data.
_ROWS_SEARCHED = 400
# A comma can be a decimal mark and a space can be inside a time, so they come last.
_DELIMITERS = ("\t", ";", "|", ",", " ")
LONGEST_FOOTER = 10


@dataclass
class Log:
    """`start` holds the first values of each column of numbers, by its index."""

    header: list[str]
    start: dict[int, Array]
    # All the rows, and the number of the first that is data.
    rows: Callable[[], Rows]
    first: int
    delimiter: str | None
    decimal: str | None
    # The whole text, if numpy may read it, which is ten times faster and smaller.
    plain_text: str | None = None
    notes: list[str] = field(default_factory=list)

    def _quickly(self, places: list[int]) -> Array | None:
        """None unless every row is as plain as the first."""
        assert self.plain_text is not None
        width, delimiter = len(self.header), None if self.delimiter == " " else self.delimiter
        # Reading the first column and the last too shows a footer or a short row.
        used = [*places, min(self.start), max(self.start)]
        text = io.StringIO(self.plain_text, newline=None)
        with contextlib.suppress(ValueError):
            values = np.loadtxt(
                text, delimiter=delimiter, skiprows=self.first - 1, usecols=used, ndmin=2, comments=None
            )
            body = text.getvalue().split("\n", self.first - 1)[-1]
            parts = len(body.split()) if delimiter is None else body.count(delimiter) + len(values)
            return values.T[: len(places)] if parts == width * len(values) else None
        return None

    def _table(self, places: list[int]) -> Table:
        """Those columns alone, without comments, repeated headers and a footer."""
        heading = [row for number, row in itertools.takewhile(lambda each: each[0] < self.first, self.rows())]
        table, odd, width = (
            Table([self.header[place] for place in places], [], [], [], self.delimiter),
            [],
            len(self.header),
        )
        for number, row in self.rows():
            if number < self.first or is_comment(row) or row in heading:
                continue
            is_whole = self.delimiter is None or (len(row) >= width and not any(map(str.strip, row[width:])))
            row = row + [""] * (width - len(row))
            if not (is_whole and all(is_number(row[place]) for place in (min(self.start), *places))):
                odd.append((len(table.rows), is_whole))
            table.rows.append([row[place] for place in places])
            table.row_numbers.append(number)
        footer = 0
        while odd and footer < LONGEST_FOOTER and odd[-1][0] == len(table.rows) - 1 - footer:
            footer += 1
            odd.pop()
        if uneven := [table.row_numbers[place] for place, is_whole in odd if not is_whole]:
            raise InputError(
                *(
                    f"row {number}: it does not have the {width} cells of the others; mend it"
                    for number in uneven
                )
            )
        if footer:
            self.notes.append(
                f"rows {table.row_numbers[-footer]} to {table.row_numbers[-1]} are no data like the rest, "
                "and were skipped"
            )
        return table.where(place < len(table.rows) - footer for place in range(len(table.rows)))

    def numbers(self, *places: int) -> list[Array]:
        """Whole columns, with NaN for a missing value."""
        if (
            self.plain_text is not None
            and set(places) <= set(self.start)
            and (found := self._quickly(list(places))) is not None
        ):
            return list(found)
        table = self._table(list(places))
        return [read_numbers(table, index, self.decimal, finite) for index in range(len(places))]


def _log_of(rows: Callable[[], Rows], delimiter: str | None, decimal: str | None) -> Log | None:
    head = list(itertools.islice(rows(), _ROWS_SEARCHED))
    if not (pattern := usual_pattern(head)):
        return None
    fits = [fits_pattern(row, pattern) for _, row in head]
    start = first_data([row for _, row in head], fits)
    header = header_of([row for _, row in head[:start]], len(pattern))
    data = Table(
        header, [row for _, row in head[start:]], [number for number, _ in head[start:]], [], delimiter
    )
    data = data.where(fits[start:])
    first = {
        index: read_numbers(data, index, decimal or "point", finite)
        for index in np.flatnonzero(pattern).tolist()
    }
    return Log(data.header, first, rows, head[start][0], delimiter, decimal)


def _from_text(text: str, decimal: str | None) -> Log | None:
    def rows_at(delimiter: str) -> Callable[[], Rows]:
        return lambda: spaced_rows(text) if delimiter == " " else text_rows(text, delimiter, strict=False)

    single = _log_of(rows_at("\t"), "\t", decimal)
    for delimiter in _DELIMITERS:
        log = _log_of(rows_at(delimiter), delimiter, decimal)
        # One column with a decimal comma looks like two, unless its header or an option says otherwise.
        is_one = (
            delimiter == ","
            and single
            and (decimal == "comma" or (single.header != ["1"] and log and log.header == ["1", "2"]))
        )
        if log and len(log.header) > 1 and not is_one:
            break
    else:
        log = single
    if log is not None:
        cells = [
            row[place]
            for _, row in itertools.islice(log.rows(), log.first, log.first + 50)
            for place in log.start
            if place < len(row)
        ]
        log.plain_text = (
            text if plain_numbers([cell.strip() for cell in cells], log.delimiter, decimal) else None
        )
    return log


def _from_workbook(content: bytes, options: ReadOptions) -> Log | None:
    from fso_outage.tables.workbook import read_sheets

    sheets = {name: rows for name, rows in read_sheets(content, options.sheet).items() if rows}
    logs = {
        name: _log_of(functools.partial(enumerate, rows, 1), None, options.decimal)
        for name, rows in sheets.items()
    }
    longest = max((len(sheets[name]) for name, log in logs.items() if log), default=0)
    # A sheet of settings has numbers too.
    names = [name for name, log in logs.items() if log and len(sheets[name]) >= min(longest, 50)]
    if len(names) > 1:
        raise InputError(
            f"the sheets {', '.join(map(repr, names))} each hold a table; choose one with --sheet"
        )
    return logs[names[0]] if names else None


def read_log(path: str | os.PathLike[str], options: ReadOptions) -> Log:
    source, notes = open_file(path, options.encoding)
    log = _from_text(source, options.decimal) if isinstance(source, str) else _from_workbook(source, options)
    if log is None:
        raise InputError(
            f"no column of numbers was found in the first {_ROWS_SEARCHED} rows; give one sample a row, "
            "with no unit"
        )
    log.notes += notes
    return log
