"""Campbell Scientific's loggers. Line 2 has the names, line 3 the units and line 4 the processing."""

import dataclasses

from fso_outage.io.tables.table import Table
from fso_outage.io.weather import columns
from fso_outage.io.weather.columns import Layout
from fso_outage.io.weather.reports import Reports, WeatherOptions


def recognises(table: Table) -> bool:
    return any(row[:1] == ["TOA5"] for row in table.preamble)


def read(table: Table, options: WeatherOptions) -> Reports:
    about = next(row for row in table.preamble if row[:1] == ["TOA5"])
    # A logger writes INF for a measurement that failed.
    table = dataclasses.replace(
        table, rows=[["" if cell in ("INF", "-INF") else cell for cell in row] for row in table.rows]
    )
    return columns.read(
        table, options, Layout("Campbell TOA5", time=("timestamp",), site="".join(about[1:2]).strip())
    )
