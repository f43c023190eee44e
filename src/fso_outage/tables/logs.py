"""An instrument's log: a long table of numbers, whose header may say anything or be absent."""

import collections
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
from fso_outage.tables.numbers import NumberStyle, plain_numbers
from fso_outage.tables.reading import ReadOptions, Rows, Table, open_file, spaced_rows, text_rows
from fso_outage.tables.readings import is_missing, read_numbers

# The layout is found from so many rows, of which the last half must be data.
_ROWS_SEARCHED = 400
# A comma can be a decimal mark and a space can be inside a time, so they come last.
_DELIMITERS = ("\t", ";", "|", ",", " ")
LONGEST_FOOTER, _MOST_SETTINGS = 10, 3
_ENDLESS = re.compile(r"\s*[+-]?(inf|infinity|∞)\s*", re.IGNORECASE)


@functools.lru_cache(maxsize=4096)
def _is_number(cell: str) -> bool:
    try:
        return NumberStyle(".").parse(cell) is not None
    except ValueError:
        return False


def _finite(cell: str) -> str:
    """No light is minus infinity in dB."""
    return "" if _ENDLESS.fullmatch(cell) else cell


def _is_comment(row: list[str]) -> bool:
    return not any(map(str.strip, row)) or row[0].lstrip().startswith(("#", "%"))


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
            if number < self.first or _is_comment(row) or row in heading:
                continue
            is_whole = self.delimiter is None or (len(row) >= width and not any(map(str.strip, row[width:])))
            row = row + [""] * (width - len(row))
            if not (is_whole and all(_is_number(row[place]) for place in (min(self.start), *places))):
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
        return [read_numbers(table, index, self.decimal, _finite) for index in range(len(places))]


def _pattern(row: list[str]) -> tuple[bool, ...]:
    """Which cells are numbers, up to the last that holds anything."""
    last = max((place for place, cell in enumerate(row) if cell.strip()), default=-1)
    return tuple(map(_is_number, row[: last + 1]))


def _usual_pattern(rows: list[tuple[int, list[str]]]) -> tuple[bool, ...]:
    data = [_pattern(row) for _, row in rows[len(rows) // 2 :] if not _is_comment(row)]
    return collections.Counter(filter(any, data)).most_common(1)[0][0] if any(map(any, data)) else ()


def _fits(row: list[str], pattern: tuple[bool, ...]) -> bool:
    """Whether it is data, in which a reading may be missing."""
    cells = zip(row + [""] * len(pattern), pattern, strict=False)
    return (
        any(map(_is_number, row))
        and len(_pattern(row)) <= len(pattern)
        and all(
            _is_number(cell) or is_missing(_finite(cell)) if is_number else not _is_number(cell)
            for cell, is_number in cells
        )
        and not _is_comment(row)
    )


def _header(above: list[list[str]], width: int) -> list[str]:
    """The names in the last row of words above the data, with the units if those have a row of their own."""
    # Spaces may part the names in a comment.
    above = [
        row[0][1:].split() if width > 1 and len(row) == 1 and row[0][:1] in ("#", "%") else row
        for row in above
    ]
    rows = [[cell.strip().lstrip("#% ") for cell in row] for row in above if any(map(str.strip, row))]
    rows = [
        row
        for row in rows[-3:]
        if len(row) >= width and not any(row[width:]) and not any(map(_is_number, row))
    ]
    names = rows[-1][:width] if rows else [""] * width
    is_units = len(rows) > 1 and all(
        len(cell) <= 3 or re.fullmatch(r"[(\[].*[)\]]|counts|volts", cell, re.IGNORECASE) for cell in names
    )
    if is_units and (width > 1 or re.fullmatch(r"[(\[].*|d[Bb]m?|[munµ]?[WV]|counts", names[0])):
        names = [
            f"{name} ({unit.strip('()[]')})" if unit else name
            for name, unit in zip(rows[-2], names, strict=False)
        ]
    return [name or str(place) for place, name in enumerate(names, 1)]


def _first_data(rows: list[list[str]], fits: list[bool]) -> int:
    """A few settings above the header can look like data, so a row of words soon after them starts afresh."""
    start = fits.index(True)
    for place, row in enumerate(rows[: len(rows) // 2]):
        is_words = not (
            _is_comment(row) or any(map(_is_number, row)) or all(is_missing(_finite(cell)) for cell in row)
        )
        if (
            is_words
            and place > start
            and sum(fits[start:place]) <= _MOST_SETTINGS
            and row not in rows[:start]
        ):
            start = fits.index(True, place)
    return start


def _log_of(rows: Callable[[], Rows], delimiter: str | None, decimal: str | None) -> Log | None:
    head = list(itertools.islice(rows(), _ROWS_SEARCHED))
    if not (pattern := _usual_pattern(head)):
        return None
    fits = [_fits(row, pattern) for _, row in head]
    start = _first_data([row for _, row in head], fits)
    header = _header([row for _, row in head[:start]], len(pattern))
    data = Table(
        header, [row for _, row in head[start:]], [number for number, _ in head[start:]], [], delimiter
    )
    data = data.where(fits[start:])
    first = {
        index: read_numbers(data, index, decimal or "point", _finite)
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
