"""NREL's typical meteorological years."""

import re

import numpy as np

from fso_outage.io.tables.table import Table
from fso_outage.io.weather import columns, headers, times, units
from fso_outage.io.weather.formats import typical_year
from fso_outage.io.weather.reports import Reports, WeatherOptions

_NO_SITE = ["0", "", "", "0", "0", "0", "0"]


def recognises(table: Table) -> bool:
    return headers.words_of(table)[:1] == ["datemmddyyyy"] and headers.has(table, "hvism")


def _stamp(date: str, clock: str) -> list[str]:
    """In the format's own form, which a workbook does not keep."""
    return [
        re.sub(r"^(\d{4})-(\d\d)-(\d\d).*", r"\2/\3/\1", date.strip()),
        "24:00" if clock in times.END_OF_DAY else clock,
    ]


def read(table: Table, options: WeatherOptions) -> Reports:
    site = next((row[:7] for row in table.preamble if len(row) >= 7 and row[0].strip().isdigit()), _NO_SITE)
    index = headers.words_of(table).index("hvism")
    typical_year.check(table, index, options)
    stamps = map(_stamp, table.column(0), table.column(1))
    frame, about = typical_year.read_with_pvlib(
        "read_tmy3", [site, ["Date (MM/DD/YYYY)", "Time (HH:MM)"], *stamps]
    )
    # A stamp ends its hour. pvlib moves the end of 28 February in a leap year to 1 March.
    when = typical_year.local_times(table, frame) - times.HOUR
    when[np.char.find(when.astype(str), "-02-29") > 0] -= 24 * times.HOUR
    visibility = columns.numbers(table, index, options.decimal)
    return typical_year.reports("TMY3", table, when, about["Name"].strip('"'), visibility, units.METRES)
