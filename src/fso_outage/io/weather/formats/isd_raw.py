"""NOAA's Integrated Surface Database in its own fixed-width form."""

import dataclasses
import re

from fso_outage.errors import InputError
from fso_outage.io.tables.table import Table
from fso_outage.io.weather.formats import isd
from fso_outage.io.weather.reports import Reports, WeatherOptions

# The length of what follows, the station's two numbers, the time, and after the source the position.
_START = re.compile(r"\d{4}[\dA-Z]{6}\d{17}.[+-]\d{5}[+-]\d{6}")
_HEADER = ["STATION", "DATE", "REPORT_TYPE", "CIG", "VIS"]
_END_OF_VISIBILITY = 87


def recognises(text: str) -> bool:
    return bool(_START.match(text.lstrip()))


def read(text: str, options: WeatherOptions) -> Reports:
    """As the rows of the CSV form."""
    table = Table(_HEADER, [], [], [], None)
    lines = [(number, line.strip()) for number, line in enumerate(text.splitlines(), 1) if line.strip()]
    for number, line in lines:
        if not _START.match(line) or (len(line) < _END_OF_VISIBILITY and number != lines[-1][0]):
            raise InputError(
                f"row {number}: it is not a line of raw ISD, as the first is; remove it, "
                "or download the file again"
            )
        visibility = ",".join([line[78:84], *line[84:87]]) if len(line) >= _END_OF_VISIBILITY else ""
        table.rows.append([line[4:15], line[15:27], line[41:46], line[77:78], visibility])
        table.row_numbers.append(number)
    return dataclasses.replace(isd.read(table, options), format="NOAA ISD, raw")
