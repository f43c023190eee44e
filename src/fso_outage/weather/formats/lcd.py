"""NOAA's Local Climatological Data."""

import dataclasses

from fso_outage.tables.reading import Table
from fso_outage.weather import columns, values
from fso_outage.weather.options import WeatherOptions
from fso_outage.weather.reports import Reports


def recognises(words: list[str]) -> bool:
    return "hourlyvisibility" in words and "date" in words


def read(table: Table, options: WeatherOptions) -> Reports:
    """Version 1 is in miles and version 2 in km, under the same column name."""
    words = columns.words_of(table)
    visibility = words.index("hourlyvisibility")
    if "reporttype" in words:
        # A synoptic report with no visibility says nothing about the sensor, unlike a blank hourly one.
        pairs = zip(
            map(str.strip, table.column(words.index("reporttype"))), table.column(visibility), strict=True
        )
        table = table.where(
            [kind not in ("SOD", "SOM") and (kind != "FM-12" or bool(cell.strip())) for kind, cell in pairs]
        )
    reports = columns.read(table, options)
    if reports.visibility != visibility:
        return reports
    located, lettered = "latitude" in words, reports.station[:1].isalpha()
    unit = "km" if located and lettered else "mi" if not (located or lettered) else None
    # Only version 2 should have both the location columns and a station name that starts with letters.
    unit = unit or values.likely_unit(values.numbers(reports.table, visibility, options.decimal))
    name = {"km": "NOAA LCD version 2", "mi": "NOAA LCD version 1"}.get(unit or "", "NOAA LCD")
    return dataclasses.replace(reports, format=name, unit=unit)
