"""EnergyPlus weather files."""

import dataclasses

from fso_outage.errors import InputError
from fso_outage.tables.headers import squash
from fso_outage.tables.reading import Table
from fso_outage.weather.formats.typical_year import local_times, read_with_pvlib, refuse_options, site_line
from fso_outage.weather.options import WeatherOptions
from fso_outage.weather.reports import Reports

_EPW_VISIBILITY_FIELD = 25


def recognises(words: list[str]) -> bool:
    return words[:1] == ["dataperiods"]


def read(table: Table, options: WeatherOptions) -> Reports:
    refuse_options(options)
    site = site_line(table, lambda row: squash(row[0]) == "location")
    # The format has no column names, and its last header line is shorter than a row.
    table = dataclasses.replace(
        table, header=[f"field {place}" for place in range(1, max(map(len, table.rows)) + 1)]
    )
    if problems := table.shape_problems(_EPW_VISIBILITY_FIELD - 1):
        raise InputError(*problems)
    rows = [[*row, *[""] * 35][:35] for row in table.rows]
    frame, about = read_with_pvlib("read_epw", [site, *[["-"]] * 6, ["-"] * 35], Table([], rows, [], [], ","))
    column = frame.columns.get_loc("visibility")
    return Reports("EPW", table, local_times(table, frame), about["city"], column, "km", typical_year=True)
