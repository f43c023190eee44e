"""Airport reports from the Iowa Environmental Mesonet."""

import dataclasses

from fso_outage.tables.reading import Table
from fso_outage.weather import columns
from fso_outage.weather.options import WeatherOptions
from fso_outage.weather.reports import Reports


def recognises(words: list[str]) -> bool:
    return "vsby" in words and "station" in words


def read(table: Table, options: WeatherOptions) -> Reports:
    reports = columns.read(table, options)
    is_own = reports.visibility == columns.words_of(table).index("vsby")
    return dataclasses.replace(reports, format="IEM ASOS", unit="mi") if is_own else reports
