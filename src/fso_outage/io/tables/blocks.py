"""Several tables in one file, each under its own header: telling them apart, and choosing one."""

from collections.abc import Iterator
from dataclasses import dataclass

from fso_outage.errors import InputError
from fso_outage.io.tables.cell_kinds import (
    VALUE_KINDS,
    CellKind,
    has_time,
    is_blank,
    is_comment,
    kind_of,
    uncommented,
    value_places,
)
from fso_outage.io.tables.layout import MOST_SETTINGS, TableLayout, WantedTable, numbered_columns
from fso_outage.io.tables.table import NumberedRows, Row, Table

_NumberedRow = tuple[int, Row]


def _names(row: Row) -> Row:
    """The cells as a header has them, without any blank ones at the end."""
    names = uncommented(row)
    while names and not names[-1]:
        names.pop()
    return names


def _is_comment_line(row: Row) -> bool:
    return row[0].lstrip("\ufeff ").startswith("# ") and not any(row[1:])


def _may_be_heading(row: Row, wanted: WantedTable) -> bool:
    """Whether it can be a title, a header or a row of units. A header may have a number among its names."""
    if not (values := value_places(row)):
        return True
    words = sum(kind_of(cell) is CellKind.WORD for cell in row)
    return words > len(values) and not has_time(row) and wanted.score(row) >= 2


def _headings_and_data(
    rows: NumberedRows, wanted: WantedTable
) -> Iterator[tuple[list[_NumberedRow], _NumberedRow | None]]:
    """Each row of data, with the heading rows just above it. Those at the file's end come with None."""
    heading: list[_NumberedRow] = []
    # Where the last data had its first value. Nearly every row is settled by that one cell.
    place = 0
    for number, row in rows:
        if place >= len(row) or kind_of(row[place]) not in VALUE_KINDS:
            if is_blank(row):
                continue
            if _may_be_heading(row, wanted):
                heading.append((number, row))
                continue
            place = value_places(row)[0]
        yield heading, (number, row)
        heading = []
    yield heading, None


def _is_header_of(row: Row, data: Row, wanted: WantedTable) -> bool:
    """Whether the row can be the header of that data, and is not just a comment above it."""
    names = _names(row)
    values = value_places(data)
    # Only an index column may go without a name.
    if any(place >= len(names) or not names[place] for place in values if place):
        return False
    # A line such as `Latitude,48.1` is a setting.
    is_setting = len(values) == 1 < len(_names(data)) and not has_time(data)
    return CellKind.WORD in map(kind_of, names) and (not is_setting or wanted.score(row) >= 1)


def _cannot_continue(row: Row, header: Row, data: Row) -> bool:
    """Whether the row cannot be part of the table that has this header, and ends in this data."""
    names = _names(row)
    # Any comment may have as many words as there are columns.
    if is_comment(row) and not (is_comment(header) and names[:1] == _names(header)[:1]):
        return False
    words = {place: name for place, name in enumerate(names) if kind_of(name) is CellKind.WORD}
    has_words_for_values = not words.keys().isdisjoint(value_places(data))
    return len(set(words.values())) > 1 and (has_words_for_values or len(row) != len(data))


@dataclass
class _Block:
    """A table that is being filled. `places` are the columns that it keeps, or None for all."""

    table: Table
    width: int
    places: list[int] | None
    # Its header as the file has it. That comes again where two files were joined.
    written: Row

    @classmethod
    def under(cls, header: Row, number: int, delimiter: str | None, wanted: WantedTable) -> "_Block":
        table = Table(header, [], [], [], delimiter, header_number=number)
        places = wanted.columns(header)
        if places is not None:
            table.header = [header[place] for place in places]
            table.columns_left_out = len(header) - len(places)
        return cls(table, len(header), places, header)

    def is_headed_by(self, row: Row) -> bool:
        return [*map(str.casefold, _names(row))] == [*map(str.casefold, _names(self.written))]

    def add(self, number: int, row: Row) -> None:
        if _is_comment_line(row):
            self.table.comments.append(row)
            return
        if self.places is not None:
            # Any cells past the header stay, so that a row that is too long still shows.
            row = [row[place] for place in self.places if place < len(row)] + row[self.width :]
        self.table.rows.append(row)
        self.table.row_numbers.append(number)


def _resume(block: _Block, heading: list[_NumberedRow], preamble: list[Row]) -> list[_NumberedRow]:
    """Continue a table whose header is repeated. Returns the heading rows under that header."""
    again = max(number for number, row in heading if block.is_headed_by(row))
    above = [row for number, row in heading if number < again and not block.is_headed_by(row)]
    block.table.comments += above
    if titles := [" ".join(_names(row)) for row in above if row not in preamble]:
        block.table.notes.append(
            f"row {again}: the header comes again, under the new title {titles[0][:60]!r}, and what follows "
            "was read as more of the same table: save it as a file of its own if it is not"
        )
    return [(number, row) for number, row in heading if number > again]


def _new_header(
    heading: list[_NumberedRow], data: Row, block: _Block | None, last_data: Row, wanted: WantedTable
) -> _NumberedRow | None:
    """The row of the heading that starts another table, if one does."""
    headers = [
        (number, row)
        for number, row in heading
        if _is_header_of(row, data, wanted)
        and (block is None or (last_data and _cannot_continue(row, block.written, last_data)))
    ]
    return max(headers, key=lambda each: wanted.score(each[1]), default=None)


def _split_into_tables(
    rows: NumberedRows, block: _Block | None, preamble: list[Row], delimiter: str | None, wanted: WantedTable
) -> list[Table]:
    """The tables in these rows, of which the first may continue `block`.

    `preamble` holds the rows above the first header, which are repeated where files were joined.
    """
    blocks = [block] if block else []
    last_data: Row = []
    for heading, data in _headings_and_data(rows, wanted):
        if repeated := [each for _, row in heading for each in blocks if each.is_headed_by(row)]:
            block = repeated[-1]
            heading = _resume(block, heading, preamble)
        elif (
            heading
            and data
            and data[1] not in preamble
            and (header := _new_header(heading, data[1], block, last_data, wanted))
        ):
            header_number, header_row = header
            block = _Block.under(_names(header_row), header_number, delimiter, wanted)
            block.written = header_row
            blocks.append(block)
            heading = [(number, row) for number, row in heading if number > header_number]
        if block is None and data and has_time(data[1]):
            block = _Block.under(numbered_columns(len(data[1])), data[0] - 1, delimiter, wanted)
            blocks.append(block)
            heading = []
        if block:
            for number, row in heading:
                block.add(number, row)
            if data:
                block.add(*data)
                last_data = data[1]
    return [each.table for each in blocks]


def _is_data_table(table: Table, layout: TableLayout, wanted: WantedTable) -> bool:
    """Whether a table above the header holds data, and not a description of the site or the instrument."""
    if wanted.score(table.header) >= 1:
        return sum(bool(value_places(row)) for row in table.rows) > len(table.rows) / 2
    rows = table.rows if layout.kinds else [row for row in table.rows if has_time(row)]
    return len(rows) > max(MOST_SETTINGS, len(table.rows) / 2)


def tables_in(rows: NumberedRows, layout: TableLayout, wanted: WantedTable) -> list[Table]:
    """The layout's table, and any others above or below it."""
    rows = iter(rows)
    top: list[_NumberedRow] = []
    own = _Block.under(layout.header, layout.header_number, layout.delimiter, wanted)
    if layout.header_number:
        for number, row in rows:
            # With no header, the row just above the data is one more above the table.
            if number < layout.header_number or not layout.has_names:
                top.append((number, row))
            if number >= layout.header_number:
                own.written = row if layout.has_names else []
                break
    preamble = [row for _, row in top]
    earlier = [
        each
        for each in _split_into_tables(top, None, [], layout.delimiter, wanted)
        if _is_data_table(each, layout, wanted)
    ]
    for table in earlier:
        table.preamble = [row for number, row in top if number < table.header_number]
    later = _split_into_tables(rows, own, preamble, layout.delimiter, wanted)
    for table in later:
        table.preamble = preamble
    return earlier + later


def chosen_table(rows: NumberedRows, layout: TableLayout, wanted: WantedTable) -> Table:
    """The one table that is wanted, with a note on each of the others. Two candidates are refused."""
    tables = tables_in(rows, layout, wanted)
    own = next(table for table in tables if table.header_number == layout.header_number)
    candidates = wanted.candidates(tables) if len(tables) > 1 else []
    chosen, *other_candidates = candidates or [own]
    if other_candidates:
        raise InputError(
            f"row {other_candidates[0].header_number}: a second header starts here, with other columns; "
            "save each table as a file of its own, or remove the row if it is no header"
        )
    chosen.notes += [
        f"rows {max(table.header_number, 1)} to {table.row_numbers[-1]} are another table, and were skipped"
        for table in tables
        if table is not chosen and table.rows
    ]
    return chosen
