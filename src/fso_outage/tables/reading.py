"""The one table reader: CSV, TSV and xlsx as people save them, down to cells of text."""

import csv
import io
import itertools
import os
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from fso_outage.errors import InputError
from fso_outage.limits import MOST_TABLE_BYTES
from fso_outage.tables import files, packing

if TYPE_CHECKING:
    from fso_outage.arrays import Array

DELIMITERS = (",", ";", "\t", "|")
# How much a row looks like the header of the table that the caller wants; 0 for not at all.
HeaderScore = Callable[[list[str]], float]
Rows = Iterable[tuple[int, list[str]]]


@dataclass(frozen=True)
class ReadOptions:
    """What a file may leave ambiguous."""

    encoding: str | None = None
    decimal: str | None = None
    sheet: str | None = None


@dataclass(frozen=True)
class Wanted:
    """The table that a caller is looking for. `advice` says how to write its header."""

    score: HeaderScore
    advice: str
    rows_searched: int = 60
    # For a header, the only columns to keep, or None for all. It saves memory on very wide files.
    columns: Callable[[list[str]], list[int] | None] = lambda header: None
    # Whether spaces alone may part the columns, as in a logger's file.
    may_be_spaced: bool = False


class NoSuchTableError(InputError):
    """The file holds nothing like the table that is wanted."""


@dataclass
class Table:
    """`row_numbers` counts as an editor or a spreadsheet does. `preamble` is what stands above the header."""

    header: list[str]
    rows: list[list[str]]
    row_numbers: list[Any]
    preamble: list[list[str]]
    delimiter: str | None  # None for a workbook
    notes: list[str] = field(default_factory=list)
    # The comment lines among the rows.
    remarks: list[list[str]] = field(default_factory=list)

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
        """Rows whose cells may have slipped into the wrong columns."""
        if self.delimiter is None:
            return []
        width = len(self.header)
        return [
            f"row {number}: it has {len(row)} cells and the header has {width}; "
            + ("quote any cell that holds the separator" if len(row) > width else "fill in the rest")
            for number, row in zip(self.row_numbers, self.rows, strict=True)
            if len(row) <= last_used or (len(row) > width and any(cell.strip() for cell in row[width:]))
        ]


def source_name(path: str | os.PathLike[str]) -> str:
    return "standard input" if str(path) == "-" else str(path)


def text_rows(text: str, delimiter: str, strict: bool = True) -> Rows:
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=strict
    )
    line = 1
    try:
        for row in reader:
            yield line, row
            line = reader.line_num + 1
    except csv.Error as error:
        if strict:
            raise InputError(f"row {line}: a quote is misplaced or never closed ({error}); mend it") from None


def _best_header(rows: Rows, wanted: Wanted) -> tuple[float, int]:
    """The best score among the first rows, and the number of the first row that has it."""
    scored = [
        (wanted.score(row), number) for number, row in itertools.islice(rows, wanted.rows_searched) if row
    ]
    return max(scored, key=lambda pair: pair[0], default=(0, 0))


def _narrowed(rows: Rows, header_number: int, wanted: Wanted) -> Rows:
    places, whole = None, Table([], [], [], [], ",")
    for number, row in rows:
        if number == header_number:
            places, whole.header = wanted.columns(row), row
        if places is None:
            yield number, row
            continue
        if len(row) > len(whole.header) and (
            problems := replace(whole, rows=[row], row_numbers=[number]).shape_problems(0)
        ):
            raise InputError(*problems)
        yield number, [row[place] for place in places if place < len(row)]


def _split(rows: Rows, header_number: int, delimiter: str | None) -> Table:
    table = Table([], [], [], [], delimiter)
    for number, row in rows:
        if number < header_number:
            table.preamble.append(row)
        elif number == header_number:
            table.header = [cell.strip() for cell in row]
        elif row and row[0].lstrip("\ufeff ").startswith("# ") and not any(row[1:]):
            table.remarks.append(row)
        elif any(map(str.strip, row)) and not _repeats(row, table.header):
            table.rows.append(row)
            table.row_numbers.append(number)
    return table


def _repeats(row: list[str], header: list[str]) -> bool:
    """The header comes again where two files were joined."""
    return row[0].strip().lstrip("\ufeff") == header[0] and [cell.strip() for cell in row[1:]] == header[1:]


def spaced_rows(text: str) -> Rows:
    for number, line in enumerate(io.StringIO(text, newline=None), 1):
        yield number, [line.strip()] if line.startswith("# ") else line.split()


def _read_spaced(text: str, wanted: Wanted) -> Table | None:
    """Columns that only spaces part. A blank cell cannot show there, so every row must be whole."""
    best, header_number = _best_header(spaced_rows(text), wanted)
    table = _split(spaced_rows(text), header_number, " ") if best else None
    if table is None or len(table.header) < 2 or not any(len(row) >= len(table.header) for row in table.rows):
        return None
    rows = zip(table.row_numbers, table.rows, strict=True)
    if uneven := [number for number, row in rows if len(row) != len(table.header) and row[0][0].isdigit()]:
        raise InputError(
            f"row {uneven[0]}: spaces part the columns, "
            f"and it does not have the header's {len(table.header)}; "
            "save the table with commas or tabs"
        )
    return table


def _read_text(text: str, wanted: Wanted) -> Table | None:
    # Spaces after a closing quote are harmless, but the strict parser refuses them.
    if '" ' in text:
        text = re.sub(r'("[^"]*")(?: +(?=[,;\t|\r\n]|$))?', r"\1", text)
    start = text[: 1 << 20]
    found = {
        delimiter: _best_header(text_rows(start, delimiter, strict=False), wanted) for delimiter in DELIMITERS
    }
    delimiter = max(DELIMITERS, key=lambda candidate: found[candidate][0])
    best, header_number = found[delimiter]
    header = next((row for number, row in text_rows(start, delimiter, False) if number == header_number), [])
    is_unparted = len(header) < 2 and not re.search(r"[,;|]", start[-500:].partition("\n")[2])
    if wanted.may_be_spaced and is_unparted and (spaced := _read_spaced(text, wanted)):
        return spaced
    if best == 0:
        return None
    table = _split(_narrowed(text_rows(text, delimiter), header_number, wanted), header_number, delimiter)
    if len(table.header) == 1 and delimiter == ",":
        # With one column, a comma can only be part of a number.
        return _split(text_rows(text, "\t"), header_number, "\t")
    return table


def _read_workbook(content: bytes, wanted: Wanted, sheet: str | None) -> Table | None:
    from fso_outage.tables.workbook import read_sheets

    sheets = read_sheets(content, sheet)
    found = {name: _best_header(enumerate(rows, 1), wanted) for name, rows in sheets.items()}
    # A sheet of notes may mention a column; only one that is as good as the best is a rival.
    best = max((value for value, _ in found.values()), default=0)
    names = [name for name, (value, _) in found.items() if value > best / 2]
    if len(names) > 1:
        raise InputError(
            f"the sheets {', '.join(map(repr, names))} each hold a table; choose one with --sheet"
        )
    if not names:
        return None
    table = _split(enumerate(sheets[names[0]], 1), found[names[0]][1], None)
    table.header += [""] * (max(map(len, table.rows), default=0) - len(table.header))
    return table


def opened(content: bytes, encoding: str | None) -> tuple[str | bytes, list[str]]:
    """An unpacked file's text, or a workbook's bytes; and any note on its encoding."""
    if not content.strip():
        raise InputError("it is empty; give a header and at least one row")
    packing.refuse_other_formats(content)
    if content.startswith(packing.ZIP_MARK):
        return content, []
    return files.decode(content, encoding, "save it as UTF-8 or name it with --encoding")


def open_file(path: str | os.PathLike[str], encoding: str | None) -> tuple[str | bytes, list[str]]:
    """The same for a file that holds one table, and may be packed."""
    members = packing.unpacked(files.read_bytes(path, MOST_TABLE_BYTES))
    if len(members) > 1:
        raise InputError(f"it holds {len(members)} files; unpack it, and give the one with the table")
    return opened(members[0][1], encoding)


def find_table(source: str | bytes, wanted: Wanted, sheet: str | None) -> Table:
    """The table under the row that scores best as a header, in what `opened` gave."""
    table = _read_text(source, wanted) if isinstance(source, str) else _read_workbook(source, wanted, sheet)
    if table is None:
        raise NoSuchTableError(
            f"no header was found in the first {wanted.rows_searched} rows; {wanted.advice}"
        )
    if not table.rows:
        raise NoSuchTableError("it has a header and no rows; add at least one")
    return table


def read_table(path: str | os.PathLike[str], wanted: Wanted, options: ReadOptions) -> Table:
    source, notes = open_file(path, options.encoding)
    return replace(find_table(source, wanted, options.sheet), notes=notes)
