"""The hourly files of other weather services: IEM, DWD, KNMI, the Met Office, Météo-France and Canada's."""

import dataclasses

from fso_outage.errors import InputError
from fso_outage.io.tables.table import Table
from fso_outage.io.weather import columns, headers, times, units
from fso_outage.io.weather.columns import Layout
from fso_outage.io.weather.reports import Kind, Reports, WeatherOptions
from fso_outage.io.weather.sampling import MEANS_HIDE_FOG


def is_iem(table: Table) -> bool:
    return headers.has(table, "vsby", "station")


def read_iem(table: Table, options: WeatherOptions) -> Reports:
    """Read airport reports from the Iowa Environmental Mesonet."""
    # Without its own time column, the table has been edited since it was downloaded.
    kind = Kind.ARCHIVE if headers.first_of(table, "valid", "validutc") is not None else Kind.TABLE
    return columns.read(table, options, Layout("IEM ASOS", kind, (), "vsby", units.MILES))


# The start of the name of the one file in DWD's archives that is not metadata.
DWD_DATA_MEMBER = "produkt_"
_DWD = Layout("DWD", Kind.ARCHIVE, ("messdatum",), "vvv", units.METRES, station=("stationsid",))


def is_dwd(table: Table) -> bool:
    return headers.has(table, "stationsid", "messdatum", "vvv")


def read_dwd(table: Table, options: WeatherOptions) -> Reports:
    """Read the hourly visibility of Deutscher Wetterdienst."""
    return columns.read(table, options, _DWD)


def is_knmi(table: Table) -> bool:
    return headers.has(table, "stn", "yyyymmdd") and headers.first_of(table, "hh", "h") is not None


def read_knmi(table: Table, options: WeatherOptions) -> Reports:
    """Read an hourly file of the Dutch KNMI, whose visibility is a class code."""
    hour = "hh" if headers.has(table, "hh") else "h"
    layout = Layout("KNMI", Kind.ARCHIVE, ("yyyymmdd", hour), "vv", units.WMO_CLASSES, station=("stn",))
    reports = columns.read(table, options, layout)
    # Hours run from 1 to 24, and a stamp ends its hour.
    return dataclasses.replace(reports, times=reports.times - times.HOUR)


def is_midas(table: Table) -> bool:
    return headers.has(table, "obtime", "visibility", "versionnum")


def read_midas(table: Table, options: WeatherOptions) -> Reports:
    """Read the UK Met Office's MIDAS Open hourly weather observations, in BADC-CSV."""
    table = table.where(row[0].strip() != "end data" for row in table.rows)
    # Version 1 is the best that there is of a report. A file of reports as they came in has only version 0.
    versions = [cell.removesuffix(".0") for cell in headers.cells_of(table, "versionnum")]
    if "1" in versions:
        table = table.where(version != "0" for version in versions)
    # CAVOK is reported in place of a visibility of 10 km or more.
    cells = zip(headers.cells_of(table, "visibility"), headers.cells_of(table, "cavokflag"), strict=True)
    filled = [
        "1000" if cell in ("", "NA") and flag.removesuffix(".0") == "1" else cell for cell, flag in cells
    ]
    table = table.with_column(headers.words_of(table).index("visibility"), filled)
    site = next(
        (row[2] for row in table.preamble if row[:2] == ["observation_station", "G"] and len(row) > 2), ""
    )
    layout = Layout(
        "UK MIDAS", Kind.ARCHIVE, ("obtime",), "visibility", units.DECAMETRES, station=("srcid",), site=site
    )
    reports = columns.read(table, options, layout)
    return dataclasses.replace(reports, places=dict.fromkeys(reports.stations[:1].tolist(), site))


_METEO_FRANCE_SYNOP = Layout(
    "Meteo-France SYNOP", Kind.ARCHIVE, ("date",), "vv", units.METRES, station=("numersta",)
)
_METEO_FRANCE_HOURLY = Layout(
    "Meteo-France hourly",
    Kind.ARCHIVE,
    ("aaaammjjhh",),
    "vv",
    units.METRES,
    station=("numposte",),
    place=("nomusuel",),
)
_METEO_FRANCE_DOUBTFUL_CODE = "2"
# The columns that are kept, of about 200.
METEO_FRANCE_COLUMNS = {
    word
    for each in (_METEO_FRANCE_SYNOP, _METEO_FRANCE_HOURLY)
    for word in ("qvv", *each.time, each.visibility, *each.station, *each.place)
}


def _meteo_france_layout(table: Table) -> Layout | None:
    for layout in (_METEO_FRANCE_SYNOP, _METEO_FRANCE_HOURLY):
        if headers.has(table, *layout.station, *layout.time, "vv"):
            return layout
    return None


def is_meteo_france(table: Table) -> bool:
    return _meteo_france_layout(table) is not None


def read_meteo_france(table: Table, options: WeatherOptions) -> Reports:
    """Read Météo-France's SYNOP file, or its hourly file of a département."""
    if headers.has(table, "qvv"):
        cells = zip(headers.cells_of(table, "vv"), headers.cells_of(table, "qvv"), strict=True)
        table = table.with_column(
            headers.words_of(table).index("vv"),
            ["" if code == _METEO_FRANCE_DOUBTFUL_CODE else cell for cell, code in cells],
        )
    return columns.read(table, options, _meteo_france_layout(table) or _METEO_FRANCE_SYNOP)


_CANADA_TIMES = (
    "datetime",
    "datetimelst",
    "datetimeutc",
    "dateheure",
    "dateheurehnl",
    "dateheureutc",
    "localdate",
)
_CANADA_VISIBILITY_FLAGS = {
    "visibilitykm": "visibilityflag",
    "visibilitékm": "visibilitéindicateur",
    "visibility": "visibilityflag",
}
_CANADA_STATIONS = ("stationname", "nomdelastation")


def _canada_visibility_column(table: Table) -> str | None:
    for word, flag in _CANADA_VISIBILITY_FLAGS.items():
        # The API's plain header is too common to go by alone.
        is_specific = word != "visibility" or headers.has(table, "climateidentifier")
        if is_specific and headers.has(table, word, flag):
            return word
    return None


def is_canada(table: Table) -> bool:
    return (
        _canada_visibility_column(table) is not None and headers.first_of(table, *_CANADA_TIMES) is not None
    )


def read_canada(table: Table, options: WeatherOptions) -> Reports:
    """Read Environment and Climate Change Canada's hourly file, in English or French, or that of its API."""
    # Older files name the station above the header.
    site = next(
        (row[1] for row in table.preamble if len(row) > 1 and headers.word_of(row[0]) in _CANADA_STATIONS), ""
    )
    time = next(word for word in _CANADA_TIMES if headers.has(table, word))
    layout = Layout(
        "Canada ECCC",
        Kind.ARCHIVE,
        (time,),
        _canada_visibility_column(table) or "",
        units.KILOMETRES,
        station=(*_CANADA_STATIONS, "climateid"),
        site=site.strip(),
    )
    return columns.read(table, options, layout)


def is_daily_summary(table: Table) -> bool:
    """Whether it is NOAA's GSOD or KNMI's daily file, which are recognised only to be refused."""
    is_knmi_daily = (
        headers.has(table, "stn", "yyyymmdd") and headers.first_of(table, "vvn", "vvx") is not None
    )
    return is_knmi_daily or headers.has(table, "visib", "frshtt")


def refuse_daily_summary(table: Table, options: WeatherOptions) -> Reports:
    hourly = "ISD or GHCNh file" if headers.has(table, "frshtt") else "hourly file (uurgeg)"
    raise InputError(f"it is a summary of each day, and {MEANS_HIDE_FOG}; use the station's {hourly}")
