"""Finding a table's separator and its header. Links, weather and logs are all found here.

The header is the row that best names the columns that are wanted. Where names cannot tell, as in a log,
it is the row of words above the first data.
"""

import csv
import functools
import io
import itertools
import re
from collections.abc import Callable
from dataclasses import dataclass, field

from fso_outage.errors import InputError
from fso_outage.io.tables.cell_kinds import (
    CellKind,
    column_kinds,
    is_blank,
    is_comment,
    is_data,
    kind_of,
    uncommented,
    value_places,
)
from fso_outage.io.tables.table import NumberedRows, Row, Table
from fso_outage.limits import MOST_LINE_CHARACTERS

DELIMITERS = (",", ";", "\t", "|")
SPACES = " "
# So many rows with numbers can stand above a header as settings. More are a table of their own.
MOST_SETTINGS = 3
ALONG_A_ROW = "save them as a column, with one value a row"
_CHARACTERS_SEARCHED = 2**20
_UNIT_OR_STATISTIC = re.compile(r".{0,3}|[(\[].*[)\]]|counts|volts|pixels|seconds", re.IGNORECASE)
_UNIT_OF_ONE_COLUMN = re.compile(r"[(\[].*|d[Bb]m?|[munµ]?[WV]|counts")


@dataclass(frozen=True)
class WantedTable:
    """The table that a caller is looking for."""

    # What to do if there is none.
    advice: str
    # Of a file's tables, those that may be the one.
    candidates: Callable[[list[Table]], list[Table]]
    # How well a row names its columns: 1 for each that it surely names, and 0 for not at all.
    score: Callable[[Row], float] = lambda row: 0
    rows_searched: int = 60
    # For a header, the only columns to keep, or None for all. It saves memory on large files.
    columns: Callable[[Row], list[int] | None] = lambda header: None
    # Whether spaces alone may part the columns, as in a logger's file.
    may_be_spaced: bool = False
    # Whether its header may say anything, or be absent.
    may_be_unnamed: bool = False


@dataclass(frozen=True)
class TableLayout:
    """Where a table lies in a file or a sheet."""

    # Reads all the rows, each time it is called.
    rows: Callable[[], NumberedRows]
    delimiter: str | None
    header: Row
    # With no header, it is the number of the row above the data.
    header_number: int
    score: float = 0
    # The rest is known only for a header that was found by its position.
    kinds: list[CellKind] = field(default_factory=list)
    units: Row = field(default_factory=list)
    first_data_number: int = 0

    @property
    def has_names(self) -> bool:
        return self.header != numbered_columns(len(self.header))


def numbered_columns(count: int) -> Row:
    """The header of a table that has none."""
    return [str(number) for number in range(1, count + 1)]


def _text_rows(text: str, delimiter: str, *, strict: bool = True) -> NumberedRows:
    lines = io.StringIO(text, newline=None if delimiter == SPACES else "")
    if delimiter == SPACES:
        for number, line in enumerate(lines, 1):
            yield number, [line.strip()] if line.startswith("# ") else line.split()
        return
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)
    number = 1
    try:
        for row in reader:
            yield number, row
            number = reader.line_num + 1
    except csv.Error as error:
        if strict:
            raise InputError(
                f"row {number}: a quote is misplaced or never closed ({error}); mend it"
            ) from None


@dataclass(frozen=True)
class _SplitFile:
    """A file split at one separator, or a sheet. `head` holds the rows that are searched."""

    rows: Callable[[], NumberedRows]
    delimiter: str | None
    head: list[tuple[int, Row]]

    @functools.cached_property
    def kinds(self) -> list[CellKind]:
        return column_kinds([row for _, row in self.head])


def _layout_by_name(split: _SplitFile, wanted: WantedTable) -> TableLayout | None:
    """The layout under the first of the rows that score best."""
    best = None
    for number, row in split.head:
        score = wanted.score(row) if row else 0
        # Data can hold a word such as UTC, but must not beat a header that surely names a column.
        if score >= 1 and value_places(row) and is_data(row, split.kinds):
            score /= 1 + score
        if score > (best.score if best else 0):
            best = TableLayout(split.rows, split.delimiter, [cell.strip() for cell in row], number, score)
    return best


def _names_in(row: Row, kinds: list[CellKind]) -> Row | None:
    """The row as a header of columns of these kinds, if it can be one."""
    names = uncommented(row) if len(kinds) > 1 else [cell.strip().lstrip("#% ") for cell in row]
    # pandas numbers the columns that have no names.
    if CellKind.TIME in kinds and names == [str(number) for number in range(len(kinds))]:
        return names
    filled = max(place + 1 for place, kind in enumerate(kinds) if kind is not CellKind.MISSING)
    if len(names) < filled or value_places(names) or CellKind.WORD not in map(kind_of, names):
        return None
    # Rows that start with a time may end early. Above any others, a wider row is a title.
    if CellKind.TIME in kinds:
        return names
    return None if any(names[len(kinds) :]) else names[: len(kinds)]


def _is_subheading(names: Row) -> bool:
    """Whether a row under another row of words gives units, or statistics such as Avg, and not names."""
    if len(names) == 1:
        return bool(_UNIT_OF_ONE_COLUMN.fullmatch(names[0]))
    is_symbols = not {"t", "x", "y"}.isdisjoint(name.lower() for name in names)
    return all(map(_UNIT_OR_STATISTIC.fullmatch, names)) and not is_symbols


def _first_data(rows: list[Row], kinds: list[CellKind]) -> int | None:
    """The place of the first row of data. A few settings that look like data may come before the header."""
    places = [place for place, row in enumerate(rows) if is_data(row, kinds)]
    if not places:
        return None
    first = places[0]
    for before, after in itertools.pairwise(places[: min(MOST_SETTINGS + 1, len(places) // 2 + 1)]):
        between = [row for row in rows[before + 1 : after] if row not in rows[:before]]
        if any(_names_in(row, kinds) and not is_comment(row) for row in between):
            first = after
    # The first samples may be missing altogether.
    while first and not is_blank(rows[first - 1]) and {*map(kind_of, rows[first - 1])} == {CellKind.MISSING}:
        first -= 1
    return first


def _layout_by_position(split: _SplitFile) -> TableLayout | None:
    """The layout under the last row of words above the data, not counting rows of units."""
    numbers = [number for number, _ in split.head]
    rows = [row for _, row in split.head]
    kinds = split.kinds
    if (first := _first_data(rows, kinds)) is None:
        return None
    above = [(numbers[place], rows[place]) for place in range(first) if not is_blank(rows[place])]
    heading = [(number, names) for number, row in above[-4:] if (names := _names_in(row, kinds))]
    units: Row = []
    while len(heading) > 1 and _is_subheading(heading[-1][1]):
        _, units = heading.pop()
    number, names = heading[-1] if heading else (numbers[first] - 1, [])
    places = numbered_columns(max(len(kinds), len(names)))
    header = [name or place for name, place in itertools.zip_longest(names, places)]
    return TableLayout(split.rows, split.delimiter, header, number, 0, kinds, units, numbers[first])


def _has_readings(layout: TableLayout) -> bool:
    """Whether a column holds numbers, or is blank in all the rows that were searched and so may."""
    return CellKind.NUMBER in layout.kinds or (len(layout.kinds) > 1 and CellKind.MISSING in layout.kinds)


def _counts_up(split: _SplitFile) -> bool:
    """Whether the first column rises in every row, as a counter does."""
    cells = [row[0].strip() for _, row in split.head if is_data(row, split.kinds)]
    counts = [int(cell) for cell in cells if cell.isdecimal()]
    return len(counts) == len(cells) and all(a < b for a, b in itertools.pairwise(counts))


def _text_layout_by_position(splits: dict[str, _SplitFile], decimal: str | None) -> TableLayout | None:
    def parted_by(delimiter: str) -> TableLayout | None:
        layout = _layout_by_position(splits[delimiter])
        return layout if layout and _has_readings(layout) and len(layout.kinds) > 1 else None

    for delimiter in ("\t", ";", "|"):
        if layout := parted_by(delimiter):
            return layout
    spaces = parted_by(SPACES)
    single = _layout_by_position(splits["\t"])
    if single and not _has_readings(single):
        single = None
    commas = None if decimal == "comma" else parted_by(",")
    if commas is None:
        return spaces or single
    # Where a comma is the decimal mark, one column looks like two, and spaced columns look like words.
    if single and decimal is None and not commas.has_names:
        if single.has_names:
            return single
        if not _counts_up(splits[","]):
            raise InputError(
                "a comma may part two columns or be the decimal mark; "
                "say which with --decimal point or --decimal comma"
            )
    if spaces and {*spaces.kinds} == {CellKind.NUMBER} and CellKind.WORD in commas.kinds:
        return spaces
    return commas


def _is_table_with_spaces(layout: TableLayout, head: list[tuple[int, Row]]) -> bool:
    width = len(layout.header)
    return width > 1 and any(len(row) >= width for number, row in head if number > layout.header_number)


def _text_layout_by_name(
    splits: dict[str, _SplitFile], wanted: WantedTable, last_lines: str
) -> TableLayout | None:
    layouts = [layout for delimiter in DELIMITERS if (layout := _layout_by_name(splits[delimiter], wanted))]
    best = max(layouts, key=lambda layout: layout.score, default=None)
    if best and len(best.header) > 1:
        return best
    if wanted.may_be_spaced and not re.search(r"[,;|]", last_lines):
        spaced = _layout_by_name(splits[SPACES], wanted)
        if spaced and _is_table_with_spaces(spaced, splits[SPACES].head):
            return spaced
    # With one column, a comma can only be part of a number.
    return best and (_layout_by_name(splits["\t"], wanted) or best)


def _choose_layout(
    named: TableLayout | None, by_position: Callable[[], TableLayout | None]
) -> TableLayout | None:
    """The better of the layouts that were found by name and by position.

    A row that names only one column may be a title, unless it is as wide as the data.
    """
    if named and named.score >= 2 and named.delimiter != SPACES:
        return named
    placed = by_position()
    if named is None or placed is None:
        return named or placed
    is_as_wide = named.delimiter == placed.delimiter and len(named.header) >= len(placed.header)
    return named if named.score >= 1 and is_as_wide else placed


def _searched_text(text: str) -> str:
    """The first whole lines. Splitting a line of many megabytes would take gigabytes, so it is refused."""
    lines = io.StringIO(text[:_CHARACTERS_SEARCHED], newline="").readlines()
    for number, line in enumerate(lines, 1):
        if len(line) > MOST_LINE_CHARACTERS:
            raise InputError(
                f"row {number} has over {MOST_LINE_CHARACTERS:,} characters; "
                f"if the values run along a row, {ALONG_A_ROW}"
            )
    return "".join(lines[:-1] if len(text) > _CHARACTERS_SEARCHED else lines)


def _without_spaces_after_quotes(text: str) -> str:
    """The text without spaces after closing quotes, which the strict CSV parser refuses."""
    return re.sub(r'("[^"]*")(?: +(?=[,;\t|\r\n]|$))?', r"\1", text) if '" ' in text else text


def layout_of_text(text: str, wanted: WantedTable, decimal: str | None) -> TableLayout | None:
    """The layout of the wanted table, or None if the text has nothing like it."""
    start = _without_spaces_after_quotes(_searched_text(text))
    text = _without_spaces_after_quotes(text)
    splits = {
        delimiter: _SplitFile(
            functools.partial(_text_rows, text, delimiter),
            delimiter,
            list(itertools.islice(_text_rows(start, delimiter, strict=False), wanted.rows_searched)),
        )
        for delimiter in (*DELIMITERS, SPACES)
    }
    named = _text_layout_by_name(splits, wanted, last_lines=start[-500:].partition("\n")[2])
    return (
        _choose_layout(named, lambda: _text_layout_by_position(splits, decimal))
        if wanted.may_be_unnamed
        else named
    )


def layout_of_sheet(rows: list[Row], wanted: WantedTable) -> TableLayout | None:
    """The layout of the wanted table in a workbook's sheet, or None if it has nothing like it."""
    width = max(map(len, rows[: wanted.rows_searched]), default=0)
    # A sheet's rows end at their last cell that holds anything.
    head = [
        (number, row + [""] * (width - len(row)))
        for number, row in enumerate(rows[: wanted.rows_searched], 1)
    ]
    split = _SplitFile(functools.partial(enumerate, rows, 1), None, head)
    named = _layout_by_name(split, wanted)
    if not wanted.may_be_unnamed:
        return named
    placed = _layout_by_position(split)
    return _choose_layout(named, lambda: placed if placed and _has_readings(placed) else None)
