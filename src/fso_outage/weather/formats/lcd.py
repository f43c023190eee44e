"""NOAA's Local Climatological Data. Version 1 is in miles and version 2 in km, under the same name."""

import dataclasses

from fso_outage.arrays import Array
from fso_outage.errors import InputError
from fso_outage.tables.table import Table
from fso_outage.weather import columns, evidence, headers, units
from fso_outage.weather.columns import Layout
from fso_outage.weather.options import WeatherOptions
from fso_outage.weather.reports import Kind, Reports

_VISIBILITY = "hourlyvisibility"
_NAMES = {units.MILES: "NOAA LCD version 1", units.KILOMETRES: "NOAA LCD version 2"}


def recognises(table: Table) -> bool:
    return headers.has(table, _VISIBILITY, "date")


def _unit(station: str, values: Array) -> units.Unit | None:
    """Version 2's stations start with two letters, and version 1's with one or none."""
    if station:
        return units.KILOMETRES if station[:2].isalpha() else units.MILES
    return evidence.telltale_unit(values)


def read(table: Table, options: WeatherOptions) -> Reports:
    # A synoptic report with no visibility says nothing about the sensor, unlike a blank hourly one.
    rows = zip(headers.cells_of(table, "reporttype"), headers.cells_of(table, _VISIBILITY), strict=True)
    table = table.where(kind not in ("SOD", "SOM") and (kind != "FM-12" or bool(cell)) for kind, cell in rows)
    reports = columns.read(table, options, Layout("NOAA LCD", Kind.ARCHIVE, (), _VISIBILITY, place=("name",)))
    if reports.visibility is None or headers.word_of(reports.visibility.header) != _VISIBILITY:
        return reports
    found = {_unit(station, reports.visibility.values) for station in set(reports.stations.tolist())}
    if len(found - {None}) > 1:
        raise InputError(
            "it joins rows of version 1, in miles, and of version 2, in km; give them as separate files"
        )
    unit = next(filter(None, found), None)
    return (
        dataclasses.replace(reports, format=_NAMES.get(unit, reports.format), unit=unit) if unit else reports
    )
