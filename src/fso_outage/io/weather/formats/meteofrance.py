"""Météo-France's SYNOP files, and its hourly files by département."""

from fso_outage.io.tables.table import Table
from fso_outage.io.weather import columns, headers, units
from fso_outage.io.weather.columns import Layout
from fso_outage.io.weather.reports import Kind, Reports, WeatherOptions

SYNOP = Layout("Meteo-France SYNOP", Kind.ARCHIVE, ("date",), "vv", units.METRES, station=("numersta",))
HOURLY = Layout(
    "Meteo-France hourly",
    Kind.ARCHIVE,
    ("aaaammjjhh",),
    "vv",
    units.METRES,
    station=("numposte",),
    place=("nomusuel",),
)
_DOUBTFUL = "2"
# Of about 200.
COLUMNS = {
    word
    for each in (SYNOP, HOURLY)
    for word in ("qvv", *each.time, each.visibility, *each.station, *each.place)
}


def _layout(table: Table) -> Layout | None:
    return next(
        (each for each in (SYNOP, HOURLY) if headers.has(table, *each.station, *each.time, "vv")), None
    )


def recognises(table: Table) -> bool:
    return _layout(table) is not None


def read(table: Table, options: WeatherOptions) -> Reports:
    if headers.has(table, "qvv"):
        cells = zip(headers.cells_of(table, "vv"), headers.cells_of(table, "qvv"), strict=True)
        table = table.with_column(
            headers.words_of(table).index("vv"), ["" if code == _DOUBTFUL else cell for cell, code in cells]
        )
    return columns.read(table, options, _layout(table) or SYNOP)
