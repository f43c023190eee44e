"""Airport reports from the Iowa Environmental Mesonet."""

from fso_outage.io.tables.table import Table
from fso_outage.io.weather import columns, headers, units
from fso_outage.io.weather.columns import Layout
from fso_outage.io.weather.reports import Kind, Reports, WeatherOptions


def recognises(table: Table) -> bool:
    return headers.has(table, "vsby", "station")


def read(table: Table, options: WeatherOptions) -> Reports:
    # Without its own time column, the table has been through other hands.
    kind = Kind.ARCHIVE if headers.first_of(table, "valid", "validutc") is not None else Kind.TABLE
    return columns.read(table, options, Layout("IEM ASOS", kind, (), "vsby", units.MILES))
