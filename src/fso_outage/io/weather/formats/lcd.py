"""NOAA's Local Climatological Data. Version 1 is in miles and version 2 in km, under the same name."""

import dataclasses
import re

from fso_outage.arrays import Array
from fso_outage.errors import InputError
from fso_outage.io.tables.table import Table
from fso_outage.io.weather import columns, headers, unit_inference, units
from fso_outage.io.weather.columns import Layout
from fso_outage.io.weather.reports import Kind, Reports, WeatherOptions

_VISIBILITY = "hourlyvisibility"
# Only files older than version 2 misspell it so.
_OLD_REPORT_TYPE = "reporttpye"
# Such as 72219013874, A0002453848 or WBAN:13874. A spreadsheet may have made the first 7.2219E+10.
_VERSION_1_STATION = re.compile(r"(WBAN\W*|[A-Z])?\d[\d.,E+-]*", re.IGNORECASE)
# A country's two letters, a network's code and eight characters, such as USW00014939.
_VERSION_2_STATION = re.compile(r"[A-Z]{2}(?=.*\d)[A-Z\d-]{9}", re.IGNORECASE)
_NAMES = {units.MILES: "NOAA LCD version 1", units.KILOMETRES: "NOAA LCD version 2"}


def recognises(table: Table) -> bool:
    return headers.has(table, _VISIBILITY, "date")


def _unit(station: str, values: Array) -> units.Unit | None:
    """The unit of the version whose form the station's code has, or else the one that the values show."""
    if _VERSION_1_STATION.fullmatch(station):
        return units.MILES
    if _VERSION_2_STATION.fullmatch(station):
        return units.KILOMETRES
    return unit_inference.telltale_unit(values)


def read(table: Table, options: WeatherOptions) -> Reports:
    types = headers.cells_of(table, "reporttype", _OLD_REPORT_TYPE)
    rows = zip(types, headers.cells_of(table, _VISIBILITY), strict=True)
    # A synoptic report with no visibility says nothing about the sensor, unlike a blank hourly one.
    table = table.where(kind not in ("SOD", "SOM") and (kind != "FM-12" or bool(cell)) for kind, cell in rows)
    reports = columns.read(table, options, Layout("NOAA LCD", Kind.ARCHIVE, (), _VISIBILITY, place=("name",)))
    if reports.visibility is None or headers.word_of(reports.visibility.header) != _VISIBILITY:
        return reports
    found = {_unit(station, reports.visibility.values) for station in set(reports.stations.tolist())}
    if headers.has(table, _OLD_REPORT_TYPE):
        found = {units.MILES}
    if len(found - {None}) > 1:
        raise InputError(
            "it joins rows of version 1, in miles, and of version 2, in km; give them as separate files"
        )
    unit = next(filter(None, found), None)
    return (
        dataclasses.replace(reports, format=_NAMES.get(unit, reports.format), unit=unit) if unit else reports
    )
