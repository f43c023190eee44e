"""NOAA's Integrated Surface Database as CSV, which NOAA calls Global Hourly."""

import re

from fso_outage.io.tables.table import Table
from fso_outage.io.weather import columns, headers, units
from fso_outage.io.weather.columns import Layout
from fso_outage.io.weather.reports import Kind, Reports, WeatherOptions

ERRONEOUS = ("3", "7")
_MISSING, _CAVOK_METRES = "999999", "10000"
LAYOUT = Layout(
    "NOAA ISD", Kind.ARCHIVE, ("date",), "vis", units.METRES, station=("station",), place=("name",)
)


def recognises(table: Table) -> bool:
    """Other tables have these names too, but not a visibility in four parts."""
    return headers.has(table, "date", "vis") and any(
        re.fullmatch(r"\d{6},.,.,.", cell) for cell in headers.cells_of(table, "vis")
    )


def _metres(visibility: str, ceiling: str) -> str:
    metres, quality, *_ = [*visibility.split(","), ""]
    if metres == _MISSING:
        # CAVOK is reported in place of a visibility of 10 km or more.
        return _CAVOK_METRES if ceiling.endswith("Y") else ""
    return "" if quality in ERRONEOUS else metres


def read(table: Table, options: WeatherOptions) -> Reports:
    written = headers.cells_of(table, "vis")
    metres = list(map(_metres, written, headers.cells_of(table, "cig")))
    # A type of report that never has a visibility, such as a day's summary, says nothing of the sensor.
    types = headers.cells_of(table, "reporttype")
    observing = {kind for kind, cell in zip(types, metres, strict=True) if cell} or set(types)
    table = table.with_column(headers.words_of(table).index("vis"), metres)
    reports = columns.read(table.where(kind in observing for kind in types), options, LAYOUT)
    flagged = [
        int(cell[:6])
        for cell, used in zip(written, metres, strict=True)
        if not used and re.match(r"(?!999999)\d{6},", cell)
    ]
    if foggy := sum(each < 1000 for each in flagged):
        reports.notes.append(
            f"NOAA flags {len(flagged)} of the visibilities as erroneous, {foggy} of them under 1 km, "
            "and they count as missing"
        )
    return reports
