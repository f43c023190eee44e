"""Environment and Climate Change Canada's hourly files, in English or French, and those of its API."""

from fso_outage.io.tables.table import Table
from fso_outage.io.weather import columns, headers, units
from fso_outage.io.weather.columns import Layout
from fso_outage.io.weather.reports import Kind, Reports, WeatherOptions

_TIMES = ("datetime", "datetimelst", "datetimeutc", "dateheure", "dateheurehnl", "dateheureutc", "localdate")
_VISIBILITIES = {
    "visibilitykm": "visibilityflag",
    "visibilitékm": "visibilitéindicateur",
    "visibility": "visibilityflag",
}
_NAMES = ("stationname", "nomdelastation")


def _visibility(table: Table) -> str | None:
    # The API's plain header is too common to go by alone.
    return next(
        (
            word
            for word, flag in _VISIBILITIES.items()
            if headers.has(table, word, flag)
            and (word != "visibility" or headers.has(table, "climateidentifier"))
        ),
        None,
    )


def recognises(table: Table) -> bool:
    return _visibility(table) is not None and headers.first_of(table, *_TIMES) is not None


def read(table: Table, options: WeatherOptions) -> Reports:
    # Older files name the station above the header.
    site = next((row[1] for row in table.preamble if len(row) > 1 and headers.word_of(row[0]) in _NAMES), "")
    time = next(word for word in _TIMES if headers.has(table, word))
    layout = Layout(
        "Canada ECCC",
        Kind.ARCHIVE,
        (time,),
        _visibility(table) or "",
        units.KILOMETRES,
        station=(*_NAMES, "climateid"),
        site=site.strip(),
    )
    return columns.read(table, options, layout)
