"""The hourly files of the Dutch KNMI, whose visibility is a class."""

import dataclasses

from fso_outage.io.tables.table import Table
from fso_outage.io.weather import columns, headers, times, units
from fso_outage.io.weather.columns import Layout
from fso_outage.io.weather.reports import Kind, Reports, WeatherOptions


def recognises(table: Table) -> bool:
    return headers.has(table, "stn", "yyyymmdd") and headers.first_of(table, "hh", "h") is not None


def read(table: Table, options: WeatherOptions) -> Reports:
    hour = "hh" if headers.has(table, "hh") else "h"
    layout = Layout("KNMI", Kind.ARCHIVE, ("yyyymmdd", hour), "vv", units.WMO_CLASSES, station=("stn",))
    reports = columns.read(table, options, layout)
    # Hours run from 1 to 24, and a stamp ends its hour.
    return dataclasses.replace(reports, times=reports.times - times.HOUR)
