"""NREL's typical meteorological years."""

import numpy as np

from fso_outage.errors import InputError
from fso_outage.tables.reading import Table
from fso_outage.weather import columns
from fso_outage.weather.formats.typical_year import local_times, read_with_pvlib, refuse_options, site_line
from fso_outage.weather.options import WeatherOptions
from fso_outage.weather.reports import Reports
from fso_outage.weather.times import HOUR


def recognises(words: list[str]) -> bool:
    return words[0] == "datemmddyyyy" and "hvism" in words


def read(table: Table, options: WeatherOptions) -> Reports:
    refuse_options(options)
    words = columns.words_of(table)
    site = site_line(table, lambda row: row[0].strip().isdigit() and len(row) >= 7)
    column = words.index("hvism")
    if problems := table.shape_problems(column):
        raise InputError(*problems)
    stamps = Table([], [row[:2] for row in table.rows], [], [], ",")
    frame, about = read_with_pvlib("read_tmy3", [site, ["Date (MM/DD/YYYY)", "Time (HH:MM)"]], stamps)
    # A stamp ends its hour. pvlib moves the end of 28 February in a leap year to 1 March.
    times = local_times(table, frame) - HOUR
    times[np.char.find(times.astype(str), "-02-29") > 0] -= 24 * HOUR
    return Reports("TMY3", table, times, about["Name"].strip('"'), column, "m", typical_year=True)
