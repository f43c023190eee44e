"""One small reader a format. Each has `recognises` and `read`, which take a table or, for some, the text."""

from types import ModuleType

from fso_outage.io.tables.layout import WantedTable
from fso_outage.io.tables.reading import find_table
from fso_outage.io.tables.table import Table
from fso_outage.io.weather import columns, headers
from fso_outage.io.weather.formats import (
    canada,
    daily,
    dwd,
    epw,
    ghcnh,
    iem,
    isd,
    isd_raw,
    knmi,
    lcd,
    metar,
    meteofrance,
    midas,
    scintec,
    tmy3,
    toa5,
)
from fso_outage.io.weather.reports import Reports, WeatherOptions

TEXT_FORMATS = (isd_raw, scintec, metar)
TABLE_FORMATS = (epw, tmy3, daily, lcd, isd, ghcnh, iem, dwd, knmi, midas, meteofrance, canada, toa5)
# MIDAS has nearly 300 lines above its header.
_ROWS_SEARCHED = 400
_ADVICE = "name its columns with --time-column, and --visibility-column or --cn2-column"


def _format_of(table: Table) -> ModuleType | None:
    return next((each for each in TABLE_FORMATS if each.recognises(table)), None)


def _by_header(header: list[str]) -> ModuleType | None:
    return _format_of(Table(header, [], [], [], None))


def _wanted(options: WeatherOptions) -> WantedTable:
    def score(row: list[str]) -> float:
        # Most of the rows that are searched are data, or are split at the wrong separator.
        is_data = row[0].lstrip()[:1].isdigit() or len(row) < 2
        return 1000 if not is_data and _by_header(row[:300]) else headers.score(row, options)

    def kept(header: list[str]) -> list[int] | None:
        if (own := getattr(_by_header(header), "COLUMNS", None)) is None:
            return None
        words, named = map(headers.word_of, header), headers.named_columns(options)
        return [
            index
            for index, word in enumerate(words)
            if not index or word in own or word in named or "cn2" in word
        ]

    return WantedTable(
        _ADVICE,
        lambda tables: headers.tables_of_weather(tables, options),
        score,
        _ROWS_SEARCHED,
        kept,
        may_be_spaced=True,
        may_be_unnamed=headers.numbers_a_column(options),
    )


def read_table(table: Table, options: WeatherOptions) -> Reports:
    return (_format_of(table) or columns).read(table, options)


def read(source: str | bytes, options: WeatherOptions) -> Reports:
    """The reports in a file's text, or in a workbook's bytes."""
    for each in TEXT_FORMATS:
        if isinstance(source, str) and each.recognises(source):
            return each.read(source, options)
    table = find_table(source, _wanted(options), options)
    reports = read_table(table, options)
    reports.notes[:0] = table.notes
    return reports
