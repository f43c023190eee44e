"""An instrument's log: a long table of numbers, whose header may say anything or be absent."""

import contextlib
import functools
import io
import itertools
import os
import re
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from fso_outage.arrays import Array
from fso_outage.errors import InputError
from fso_outage.tables.log_layout import (
    first_data,
    fits_pattern,
    header_of,
    is_comment,
    is_number,
    usual_pattern,
    without_infinity,
)
from fso_outage.tables.numbers import plain_numbers
from fso_outage.tables.reading import ReadOptions, Rows, Table, open_file, spaced_rows, text_rows
from fso_outage.tables.readings import LONGEST_FOOTER, read_numbers

# The layout is found from so many rows, of which the last half must be data.
_ROWS_SEARCHED = 400
_TIME_OF_DAY = re.compile(r"(\d\d?):(\d\d):(\d\d(?:[.,]\d+)?)")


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
    # The values of each column of words that takes a few, by its header.
    labels: dict[str, list[str]]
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
        return [read_numbers(table, index, self.decimal, without_infinity) for index in range(len(places))]

    def times_of_day(self) -> tuple[str, Array] | None:
        """The first column that holds such times as 10:00:00.250, and its seconds since midnight."""
        rows = (row for number, row in self.rows() if number >= self.first)
        first = next(rows)[: len(self.header)]
        place = next((index for index, cell in enumerate(first) if _TIME_OF_DAY.search(cell)), None)
        if place is None:
            return None
        times = (
            _TIME_OF_DAY.search(row[place]) for row in itertools.chain([first], rows) if len(row) > place
        )
        seconds = (3600 * int(t[1]) + 60 * int(t[2]) + float(t[3].replace(",", ".")) for t in times if t)
        return self.header[place], np.fromiter(seconds, float)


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
        index: read_numbers(data, index, decimal or "point", without_infinity)
        for index in np.flatnonzero(pattern).tolist()
    }
    words = {
        header[index]: sorted(set(data.column(index))) for index in range(len(pattern)) if not pattern[index]
    }
    labels = {
        name: cells
        for name, cells in words.items()
        if 1 < len(cells) <= 8 and all(cell.strip() and not re.search(r"\d[:/.-]\d", cell) for cell in cells)
    }
    return Log(data.header, first, rows, head[start][0], delimiter, decimal, labels)


def _split_best(text: str, decimal: str | None) -> Log | None:
    def split_at(delimiter: str) -> Log | None:
        rows = (
            functools.partial(spaced_rows, text)
            if delimiter == " "
            else functools.partial(text_rows, text, delimiter, False)
        )
        log = _log_of(rows, delimiter, decimal)
        return log if log and (len(log.header) > 1 or delimiter == "\t") else None

    single, commas, spaces = split_at("\t"), None if decimal == "comma" else split_at(","), split_at(" ")
    if found := next(
        (log for log in (single, split_at(";"), split_at("|")) if log and len(log.header) > 1), None
    ):
        return found
    # Where a comma is the decimal mark, one column looks like two, and spaced columns look like words.
    if commas and single and commas.header == ["1", "2"] and decimal is None:
        if single.header != ["1"]:
            return single
        if np.any(np.diff(commas.start[0]) <= 0):
            raise InputError(
                "a comma may part two columns or be the decimal mark; "
                "say which with --decimal point or --decimal comma"
            )
    if commas and not (
        spaces and len(spaces.start) == len(spaces.header) and len(commas.start) < len(commas.header)
    ):
        return commas
    return spaces or single


def _from_text(text: str, decimal: str | None) -> Log | None:
    if (log := _split_best(text, decimal)) is None:
        return None
    head = itertools.islice(log.rows(), log.first, log.first + 50)
    cells = [row[place].strip() for _, row in head for place in log.start if place < len(row)]
    log.plain_text = text if plain_numbers(cells, log.delimiter, decimal) else None
    # Some programs write a blank line after every row.
    if len(log.header) == 1:
        body = text.replace("\r\n", "\n").split("\n", log.first - 1)[-1].strip()
        if 0 < (blanks := len(re.findall(r"\n[ \t]*(?=\n)", body))) < 0.49 * body.count("\n"):
            log.notes.append(
                f"{blanks:,} blank lines were skipped: if they are dropouts, the fit says nothing of them"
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
    if len(log.start) > 50 > len(next(iter(log.start.values()))):
        raise InputError("its samples run along a row; save them as a column, one sample a row")
    log.notes += notes + ["--sheet was not used, because this is no workbook"] * bool(
        options.sheet and isinstance(source, str)
    )
    return log
