"""Recognising a weather file's format, and reading it with that format's reader."""

from collections.abc import Callable, Collection
from typing import NamedTuple

from fso_outage.io.tables.layout import WantedTable
from fso_outage.io.tables.reading import find_table
from fso_outage.io.tables.table import Table
from fso_outage.io.weather import columns, headers
from fso_outage.io.weather.formats import instruments, metar, noaa, services, typical_year
from fso_outage.io.weather.reports import Reports, WeatherOptions


class TextFormat(NamedTuple):
    """A format that is recognised and read from the file's text."""

    recognises: Callable[[str], bool]
    read: Callable[[str, WeatherOptions], Reports]


class TableFormat(NamedTuple):
    """A format that is recognised and read from the table in the file."""

    recognises: Callable[[Table], bool]
    read: Callable[[Table, WeatherOptions], Reports]
    # For a very wide format, the normalised headers of the columns to keep.
    kept_columns: Collection[str] | None = None


# The first format that recognises a file reads it.
TEXT_FORMATS = (
    TextFormat(noaa.is_raw_isd, noaa.read_raw_isd),
    TextFormat(instruments.is_scintec, instruments.read_scintec),
    TextFormat(metar.is_metar, metar.read_metar),
)
TABLE_FORMATS = (
    TableFormat(typical_year.is_epw, typical_year.read_epw),
    TableFormat(typical_year.is_tmy3, typical_year.read_tmy3),
    TableFormat(services.is_daily_summary, services.refuse_daily_summary),
    TableFormat(noaa.is_lcd, noaa.read_lcd),
    TableFormat(noaa.is_isd, noaa.read_isd),
    TableFormat(noaa.is_ghcnh, noaa.read_ghcnh, noaa.GHCNH_COLUMNS),
    TableFormat(services.is_iem, services.read_iem),
    TableFormat(services.is_dwd, services.read_dwd),
    TableFormat(services.is_knmi, services.read_knmi),
    TableFormat(services.is_midas, services.read_midas),
    TableFormat(services.is_meteo_france, services.read_meteo_france, services.METEO_FRANCE_COLUMNS),
    TableFormat(services.is_canada, services.read_canada),
    TableFormat(instruments.is_toa5, instruments.read_toa5),
)
# MIDAS has nearly 300 lines above its header.
_ROWS_SEARCHED = 400
_ADVICE = "name its columns with --time-column, and --visibility-column or --cn2-column"


def _format_of(table: Table) -> TableFormat | None:
    return next((each for each in TABLE_FORMATS if each.recognises(table)), None)


def _format_of_header(header: list[str]) -> TableFormat | None:
    return _format_of(Table(header, [], [], [], None))


def _wanted_table(options: WeatherOptions) -> WantedTable:
    def score(row: list[str]) -> float:
        # Most of the rows that are searched are data, or are split at the wrong separator.
        is_data = row[0].lstrip()[:1].isdigit() or len(row) < 2
        return 1000 if not is_data and _format_of_header(row[:300]) else headers.score(row, options)

    def kept(header: list[str]) -> list[int] | None:
        known = _format_of_header(header)
        if known is None or known.kept_columns is None:
            return None
        words = map(headers.word_of, header)
        named = headers.named_columns(options)
        return [
            index
            for index, word in enumerate(words)
            if index == 0 or word in known.kept_columns or word in named or "cn2" in word
        ]

    return WantedTable(
        _ADVICE,
        lambda tables: headers.tables_of_weather(tables, options),
        score,
        _ROWS_SEARCHED,
        kept,
        may_be_spaced=True,
        may_be_unnamed=headers.gives_column_by_number(options),
    )


def read_table(table: Table, options: WeatherOptions) -> Reports:
    """The reports in a table. In one of no known format, the columns are found by their headers."""
    if known := _format_of(table):
        return known.read(table, options)
    return columns.read(table, options)


def read(source: str | bytes, options: WeatherOptions) -> Reports:
    """The reports in a file's text, or in a workbook's bytes."""
    for each in TEXT_FORMATS:
        if isinstance(source, str) and each.recognises(source):
            return each.read(source, options)
    table = find_table(source, _wanted_table(options), options)
    reports = read_table(table, options)
    reports.notes[:0] = table.notes
    return reports
