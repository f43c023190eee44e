"""One small reader a format."""

from fso_outage.tables.reading import Table
from fso_outage.weather import columns
from fso_outage.weather.formats import epw, iem, lcd, tmy3
from fso_outage.weather.options import WeatherOptions
from fso_outage.weather.reports import Reports


def read(table: Table, options: WeatherOptions) -> Reports:
    words = columns.words_of(table)
    return next((each for each in (epw, tmy3, lcd, iem) if each.recognises(words)), columns).read(
        table, options
    )
