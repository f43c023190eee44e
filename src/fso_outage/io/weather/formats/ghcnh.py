"""NOAA's Global Historical Climatology Network, hourly."""

import numpy as np

from fso_outage.arrays import Array
from fso_outage.io.tables.table import Table
from fso_outage.io.weather import columns, headers, units
from fso_outage.io.weather.columns import Layout
from fso_outage.io.weather.formats.isd import ERRONEOUS
from fso_outage.io.weather.reports import Kind, Reports, WeatherOptions
from fso_outage.io.weather.unit_inference import GREATEST_VISIBILITY_KM

_PARTS = ("year", "month", "day", "hour", "minute")
_OWN = ("visibilitymeasurementcode", "visibilityreporttype", "visibilitysourcecode")
# By Table 3 of NOAA's documentation. From the other sources, the same code means that all checks were passed.
_REMOVED, _SOURCES_THAT_REMOVE = "5", ("220", "221", "222", "223", "347", "348")
_GREATEST_METRES = 100_000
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


def _is_rejected(quality: str, source: str) -> bool:
    return quality in ERRONEOUS or (quality == _REMOVED and source in _SOURCES_THAT_REMOVE)


def _sources_in_metres(values: Array, sources: Array) -> list[str]:
    """The sources whose values are impossible as km and usual as metres, beside others that are in km."""
    in_metres, in_km = [], []
    for source in sorted(set(sources.tolist())):
        own = values[(sources == source) & (values >= 0)]
        impossible = own[own > GREATEST_VISIBILITY_KM]
        if len(impossible) > len(own) / 2 and np.ptp(impossible) > 0 and own.max() <= _GREATEST_METRES:
            in_metres.append(source)
        elif len(own):
            in_km.append(source)
    return in_metres if in_km else []


def read(table: Table, options: WeatherOptions) -> Reports:
    # A spreadsheet or pandas may have written the codes as 5.0.
    qualities, sources = (
        [cell.removesuffix(".0") for cell in headers.cells_of(table, word)]
        for word in ("visibilityqualitycode", "visibilitysourcecode")
    )
    cells = zip(headers.cells_of(table, "visibility"), qualities, sources, strict=True)
    kept = ["" if _is_rejected(quality, source) else cell for cell, quality, source in cells]
    reports = columns.read(
        table.with_column(headers.words_of(table).index("visibility"), kept), options, LAYOUT
    )
    asked = units.unit_named(options.visibility_unit or "km")
    if reports.visibility is None or not reports.unit == asked == units.KILOMETRES:
        return reports
    source_of_row = dict(zip(table.row_numbers, sources, strict=True))
    source_of_report = np.array([source_of_row[row] for row in reports.rows], object)
    for source in _sources_in_metres(reports.visibility.values, source_of_report):
        reports.visibility.values[source_of_report == source] *= units.METRES.km
        reports.notes.append(
            f"the visibilities from source {source or 'unknown'} are impossible in km, so they were read in "
            "metres, and the others in km"
        )
    return reports
