"""The hourly visibility of Deutscher Wetterdienst."""

from fso_outage.io.tables.table import Table
from fso_outage.io.weather import columns, headers, units
from fso_outage.io.weather.columns import Layout
from fso_outage.io.weather.reports import Kind, Reports, WeatherOptions

# The start of the name of the one file in its archives that is not metadata.
DATA_MEMBER = "produkt_"
LAYOUT = Layout("DWD", Kind.ARCHIVE, ("messdatum",), "vvv", units.METRES, station=("stationsid",))


def recognises(table: Table) -> bool:
    return headers.has(table, "stationsid", "messdatum", "vvv")


def read(table: Table, options: WeatherOptions) -> Reports:
    return columns.read(table, options, LAYOUT)
