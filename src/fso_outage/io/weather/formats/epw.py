"""EnergyPlus weather files."""

import dataclasses

from fso_outage.errors import InputError
from fso_outage.io.tables.table import Table
from fso_outage.io.weather import columns, headers, units
from fso_outage.io.weather.formats import typical_year
from fso_outage.io.weather.reports import Reports, WeatherOptions

_VISIBILITY, _FIELDS = 24, 35


def recognises(table: Table) -> bool:
    """The format has no column names, so its last line of metadata stands for the header."""
    return headers.words_of(table)[:1] == ["dataperiods"]


def read(table: Table, options: WeatherOptions) -> Reports:
    site = next((row for row in table.preamble if row and headers.word_of(row[0]) == "location"), None)
    if site is None:
        raise InputError("the line that names the site is missing above the data; put it back")
    table = dataclasses.replace(
        table, header=[f"field {place}" for place in range(1, max(map(len, table.rows)) + 1)]
    )
    typical_year.check(table, _VISIBILITY, options)
    rows = [[*row, *[""] * _FIELDS][:_FIELDS] for row in table.rows]
    frame, about = typical_year.read_with_pvlib("read_epw", [site, *[["-"]] * 6, ["-"] * _FIELDS, *rows])
    when, visibility = (
        typical_year.local_times(table, frame),
        columns.numbers(table, _VISIBILITY, options.decimal),
    )
    return typical_year.reports("EPW", table, when, str(about["city"]), visibility, units.KILOMETRES)
