"""Daily summaries, which are recognised only to be refused: NOAA's GSOD, and KNMI's daily files."""

from fso_outage.errors import InputError
from fso_outage.io.tables.table import Table
from fso_outage.io.weather import headers
from fso_outage.io.weather.reports import Reports, WeatherOptions
from fso_outage.io.weather.sampling import MEANS_HIDE_FOG


def recognises(table: Table) -> bool:
    is_knmi = headers.has(table, "stn", "yyyymmdd") and headers.first_of(table, "vvn", "vvx") is not None
    return is_knmi or headers.has(table, "visib", "frshtt")


def read(table: Table, options: WeatherOptions) -> Reports:
    hourly = "ISD or GHCNh file" if headers.has(table, "frshtt") else "hourly file (uurgeg)"
    raise InputError(f"it is a summary of each day, and {MEANS_HIDE_FOG}; use the station's {hourly}")
