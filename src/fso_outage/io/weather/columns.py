"""Reading the reports from a weather table. Every format that is a table uses this, with its `Layout`."""

import re
from dataclasses import dataclass, replace

import numpy as np

from fso_outage.arrays import Array
from fso_outage.errors import InputError, once_per_cause
from fso_outage.io.tables.reading import LONGEST_FOOTER, NoSuchTableError, read_numbers
from fso_outage.io.tables.table import Table
from fso_outage.io.weather import headers, stations, times, units
from fso_outage.io.weather.reports import Column, Kind, Reports, WeatherOptions
from fso_outage.prose import first_few

# A value is used as it stands if it is a bound, or is flagged V for "variable" or s for "suspect".
_BOUND_BEFORE = r"[<>]?=?|[≤≥]|(?i:(?:less|more|greater) than|under|over|below|above|менее|более)"
_BOUND_AFTER = r"\+|(?i:(?:and|or) (?:more|less|over|above|greater)|и более)"
_FLAGGED = re.compile(rf"(?:{_BOUND_BEFORE})\s*((?:[-+.\d].*?)?\d)\s*(?:V|s|Vs|{_BOUND_AFTER})?")
_UNIT_COLUMNS = ("visibilityunit", "visunit", "unit", "units")
_HALF_DAYS = ({"AM"}, {"PM"}, {"AM", "PM"})
_FRACTION = re.compile(r"[M<]?(?:(\d) )?(\d)/([248]|16)")
_STARTS_AS_NUMBER = re.compile(r"[\s<>='+\-−.,]*\d")


@dataclass(frozen=True)
class Layout:
    """The columns that a format prescribes, by normalised header. One left empty is searched for."""

    format: str = "table"
    kind: Kind = Kind.TABLE
    time: tuple[str, ...] = ()
    visibility: str = ""
    unit: units.Unit | None = None
    cn2: str = ""
    # Of each of these, the first that the table has is used.
    station: tuple[str, ...] = ()
    place: tuple[str, ...] = ()
    # The station, where it is named above the header.
    site: str = ""


def _without_flags(cell: str) -> str:
    """The cell without its flags, and with a fraction of a mile as a decimal."""
    if fraction := _FRACTION.fullmatch(cell.strip()):
        return f"{int(fraction[1] or 0) + int(fraction[2]) / int(fraction[3]):e}"
    return found[1] if (found := _FLAGGED.fullmatch(cell.strip())) else cell


def numbers(table: Table, index: int, decimal: str | None) -> Column:
    """A column's numbers, with NaN for a blank or a word that means missing."""
    return Column(table.header[index], read_numbers(table, index, decimal, _without_flags))


def _times(table: Table, options: WeatherOptions, layout: Layout) -> tuple[Array, list[int]]:
    """Each row's time or NaT, and the columns that they came from."""

    def read(places: list[int]) -> tuple[Array, list[int]]:
        name = "+".join(table.header[index] for index in places)
        return times.join_times([table.column(index) for index in places], name, options.time_format), places

    if layout.time and options.time_column is None and headers.has(table, *layout.time):
        return read([headers.words_of(table).index(word) for word in layout.time])
    if not (places := headers.time_columns(table, options.time_column)):
        raise NoSuchTableError(
            "no time column was recognised; name it with --time-column, or its parts as in Date+Hour"
        )
    halves = (index for index in range(len(table.header)) if index not in places)
    head = replace(table, rows=table.rows[:50])
    half_day = [
        index for index in halves if {cell.strip().upper() for cell in head.column(index)} in _HALF_DAYS
    ]
    found = read(places)
    clock = headers.clock_columns(table)
    if clock and clock[0] not in places and times.have_no_clock(found[0]):
        joined = read(places + clock + half_day[:1])
        return joined if np.isnat(joined[0]).sum() < len(table.rows) else found
    return read(places + half_day[:1]) if half_day else found


def _undated_rows(
    table: Table, undated: Array, time: list[int], values: list[int]
) -> tuple[Table, list[str]]:
    """The rows that are not reports, such as units and footers, and a note on them.

    A row with a value and no readable time is refused.
    """
    rows = np.flatnonzero(undated)
    last = np.max(np.flatnonzero(~undated), initial=-1)
    other = table.where(undated)
    notes = []
    stamps = [" ".join(cells).strip() for cells in zip(*map(other.column, time), strict=True)]
    has_value = np.array(
        [
            any(_STARTS_AS_NUMBER.match(cell) and not units.unit_alone(cell) for cell in cells)
            for cells in zip(*map(other.column, values), strict=True)
        ],
        bool,
    )
    # A header's other rows come again where two files were joined.
    heading = [*table.preamble, *table.rows[: np.argmin(undated)]]
    is_comment = np.array([row[0].lstrip().startswith("#") for row in other.rows], bool)
    is_heading = np.array([row in heading for row in other.rows], bool) & (
        ~has_value | (rows > np.argmin(undated))
    )
    footer = (rows > last) & np.array([not _STARTS_AS_NUMBER.match(stamp) for stamp in stamps], bool)
    footer &= np.count_nonzero(footer & has_value) <= LONGEST_FOOTER
    has_value |= np.array([times.has_other_separator(stamp) for stamp in stamps], bool)
    bad = (has_value & ~footer & ~is_comment & ~is_heading) | (last < 0 and not has_value.any())
    problems = other.where(~footer & ~is_comment & ~is_heading & (rows > 0)).shape_problems(-1)
    column = "+".join(table.header[index] for index in time)
    problems += once_per_cause(
        ((other.row_numbers[row], times.why_no_time(stamps[row])) for row in np.flatnonzero(bad)), column
    )
    if problems:
        raise InputError(*problems)
    if skipped := other.where(~is_comment & ~is_heading).row_numbers:
        notes.append(f"rows with no time were skipped ({first_few(skipped)})")
    return other, notes


def _blank_truncated_value(table: Table, index: int) -> Table:
    """The table without its very last value if the file ends there, since the number may be cut short."""
    *_, before, last = [[], *table.rows[-2:]]
    if table.delimiter is None or not len(last) == index + 1 < len(before):
        return table
    return table.with_column(index, [*table.column(index)[:-1], ""])


def _declared_unit(
    table: Table, index: int, undated_rows: Table, layout: Layout, options: WeatherOptions
) -> units.Unit | None:
    """The unit that the format or the file gives the visibility in column `index`, if any."""
    if layout.unit and headers.words_of(table)[index] == layout.visibility:
        return layout.unit
    header = table.header[index]
    declared = units.declared_units(header, index, table.preamble, undated_rows.rows + table.comments)
    # A unit that is named among the rows holds for only a part of them, and no option can overrule that.
    in_parts = units.declared_units(header, index, [], table.comments) and len(declared) > 1
    by_row = {units.unit_alone(cell) for cell in set(headers.cells_of(table, *_UNIT_COLUMNS)) if cell}
    if not declared and None not in by_row:
        declared = sorted(filter(None, by_row))
        in_parts = len(by_row) > 1
    if in_parts:
        raise InputError(
            f"column {header}: parts of it are in the units {' and '.join(unit.name for unit in declared)}; "
            "convert them to one, or save the parts as separate files and give them all"
        )
    if len(declared) > 1 and not options.visibility_unit:
        raise InputError(
            f"column {table.header[index]}: the file gives it the units "
            f"{' and '.join(unit.name for unit in declared)}; if each holds for a part of it, "
            "save the parts as separate files, and else give the right one with --visibility-unit"
        )
    return declared[0] if len(declared) == 1 else None


def _cn2(table: Table, index: int, undated_rows: Table, options: WeatherOptions) -> Column:
    column = numbers(table, index, options.decimal)
    # Older instruments and papers give it in cm^(-2/3). A large value is a code.
    if re.search(r"(?<![a-z])cm\W*2", " ".join([column.header, *undated_rows.column(index)[:3]]).lower()):
        return column._replace(
            values=np.where(np.abs(column.values) < 1e-6, column.values * 100 ** (2 / 3), column.values)
        )
    return column


def read(table: Table, options: WeatherOptions, layout: Layout = Layout()) -> Reports:
    """The table's reports. An option beats the layout, and the layout beats a search."""
    visibility, cn2 = headers.value_columns(table, options, layout.visibility, layout.cn2)
    if not (values := [index for index in (visibility, cn2) if index is not None]):
        raise NoSuchTableError(
            "it has no visibility column that was recognised; name one with --visibility-column"
        )
    when, time = _times(table, options, layout)
    undated_rows, notes = _undated_rows(table, np.isnat(when), time, values)
    is_dated = ~np.isnat(when)
    table = _blank_truncated_value(table.where(is_dated), max(values))
    when = when[is_dated]
    if problems := table.shape_problems(-1):
        raise InputError(*problems)
    if (
        visibility is None
        and options.visibility_column is None
        and (unread := headers.unread_visibility(table))
    ):
        notes.append(f"column {unread} may be a visibility, which --visibility-column would read")
    station = headers.first_of(table, *layout.station) if layout.station else headers.station_column(table)
    found = ""
    if layout.kind is Kind.TABLE and (station is None or len(set(table.column(station))) == 1):
        station, found = stations.find_station_column(table, when, time, values, options.station) or (
            station,
            "",
        )
    if station is None:
        names = [stations.station_name(layout.site)] * len(when)
    else:
        names = [stations.station_name(cell) for cell in table.column(station)]
    return Reports(
        format=layout.format,
        kind=layout.kind,
        rows=np.array(table.row_numbers, object),
        times=when,
        stations=np.array(names, object),
        visibility=None if visibility is None else numbers(table, visibility, options.decimal),
        unit=None if visibility is None else _declared_unit(table, visibility, undated_rows, layout, options),
        cn2=None if cn2 is None else _cn2(table, cn2, undated_rows, options),
        notes=notes,
        places=dict(zip(names, headers.cells_of(table, *layout.place), strict=True)),
        stations_found=found,
        heading=" ".join([table.header[values[0]], *undated_rows.column(values[0])[:3]]),
    )
