"""The UK Met Office's MIDAS Open hourly weather observations, in BADC-CSV."""

import dataclasses

from fso_outage.io.tables.table import Table
from fso_outage.io.weather import columns, headers, units
from fso_outage.io.weather.columns import Layout
from fso_outage.io.weather.reports import Kind, Reports, WeatherOptions


def recognises(table: Table) -> bool:
    return headers.has(table, "obtime", "visibility", "versionnum")


def read(table: Table, options: WeatherOptions) -> Reports:
    table = table.where(row[0].strip() != "end data" for row in table.rows)
    # Version 1 is the best that there is of a report. A file of reports as they came in has only version 0.
    versions = [cell.removesuffix(".0") for cell in headers.cells_of(table, "versionnum")]
    table = table.where(version != "0" for version in versions) if "1" in versions else table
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
