"""NOAA's Global Historical Climatology Network, hourly."""

from fso_outage.tables.table import Table
from fso_outage.weather import columns, headers, units
from fso_outage.weather.columns import Layout
from fso_outage.weather.formats.isd import ERRONEOUS
from fso_outage.weather.options import WeatherOptions
from fso_outage.weather.reports import Kind, Reports

_PARTS = ("year", "month", "day", "hour", "minute")
_OWN = ("visibilitymeasurementcode", "visibilityreporttype", "visibilitysourcecode")
LAYOUT = Layout(
    "NOAA GHCNh",
    Kind.ARCHIVE,
    _PARTS,
    "visibility",
    units.KILOMETRES,
    station=("stationid", "station"),
    place=("stationname",),
)
# Of over 200.
COLUMNS = {
    *_PARTS,
    "date",
    "visibility",
    "visibilityqualitycode",
    *_OWN,
    *LAYOUT.station,
    *LAYOUT.place,
}


def recognises(table: Table) -> bool:
    # Decoded ISD has a quality code of that name too, beside metres.
    return (
        headers.has(table, "visibility", "visibilityqualitycode")
        and headers.first_of(table, *_OWN) is not None
    )


def read(table: Table, options: WeatherOptions) -> Reports:
    index, quality = (
        headers.words_of(table).index("visibility"),
        headers.cells_of(table, "visibilityqualitycode"),
    )
    cells = zip(table.column(index), quality, strict=True)
    table = table.with_column(
        index, ["" if code.removesuffix(".0") in ERRONEOUS else cell for cell, code in cells]
    )
    return columns.read(table, options, LAYOUT)
