"""`availability` for Python. It stands apart so that a study's chunks do not depend on plot code."""

import os
import warnings
from typing import Any

from fso_outage.analysis.availability.evaluate import assess
from fso_outage.errors import InputError, ValidityWarning, suggestion
from fso_outage.io.weather.record import read_record
from fso_outage.io.weather.reports import WeatherOptions
from fso_outage.io.weather.sources import Weather
from fso_outage.link.model import Link


def availability(
    weather: Weather,
    link: Link,
    target_availability: float | None = None,
    *,
    plot: str | os.PathLike[str] | None = None,
    **options: Any,
) -> dict[str, Any]:
    """The time-weighted mean of one link's exact outage over a weather record, as the command's one row.

    `weather` is a file's path, a list of them, or a DataFrame, whose index may be its times. Its visibility
    and Cn² replace the link's. `options` are the command's flags for reading it, such as `station` and
    `visibility_unit`. Each caveat is a `ValidityWarning` too.
    """
    known = vars(WeatherOptions())
    if unknown := [name for name in options if name not in known]:
        raise InputError(*(f"{name} is unknown; {suggestion(name, known)}" for name in unknown))
    # A station may well be given as a number.
    options = {
        name: value if value is None or name in ("max_hold_hours", "single_readings") else str(value)
        for name, value in options.items()
    }
    assessment = assess(read_record(weather, WeatherOptions(**options)), link, target_availability)
    if plot is not None:
        from fso_outage.analysis.availability.plots import draw

        draw(assessment, link, plot)
    for sentence in assessment.warnings:
        warnings.warn(sentence, ValidityWarning, stacklevel=2)
    return assessment.row
