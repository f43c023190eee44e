"""A link's availability under a weather record, for Python."""

import os

import yaml

from fso_outage.analysis.availability.conditions import Conditions, placeholders
from fso_outage.analysis.availability.evaluate import assess
from fso_outage.analysis.questions import AVAILABILITY
from fso_outage.api.asking import advise, warn
from fso_outage.api.results import ResultDict
from fso_outage.errors import InputError, suggestion
from fso_outage.io.weather.record import read_record
from fso_outage.io.weather.reports import WeatherOptions
from fso_outage.io.weather.sources import Weather
from fso_outage.link.model import Link, given_fields

# The result holds only plain values, so a program may save it as YAML, which refuses a subclass of dict.
for _dumper in (yaml.SafeDumper, yaml.Dumper):
    yaml.add_representer(ResultDict, yaml.SafeDumper.represent_dict, Dumper=_dumper)


def _reading_options(options: dict[str, str | float | bool | None]) -> WeatherOptions:
    values = dict(vars(WeatherOptions()))
    if unknown := [name for name in options if name not in values]:
        raise InputError(*(f"{name} is unknown; {suggestion(name, values)}" for name in unknown))
    for name, value in options.items():
        # A station may well be given as a number.
        is_text = value is not None and name not in ("max_hold_hours", "single_readings")
        values[name] = str(value) if is_text else value
    return WeatherOptions(**values)


def availability(
    weather: Weather,
    link: Link,
    target_availability: float | None = None,
    *,
    plot: str | os.PathLike[str] | None = None,
    **options: str | float | bool | None,
) -> ResultDict:
    """The share of the time that one link is up, under a site's weather record.

    Parameters
    ----------
    weather : path or list of paths or pandas.DataFrame
        The record. Several files are one record, and a DataFrame's index may be its times. Its visibility and
        Cn² replace the link's.
    link : Link
        One link, with a single value in each field.
    target_availability : float, optional
        Such as 0.999. With it, the result also has the power, the beam and the distance that meet it.
    plot : path, optional
        A .png, .pdf or .svg file in which to draw the availability by distance and power, and the downtime by
        month.
    **options
        How to read the record, by the names of the command's flags: `station`, `time_column`, `time_format`,
        `visibility_column`, `visibility_unit`, `cn2_column`, `max_hold_hours`, `single_readings`, `encoding`,
        `decimal` and `sheet`.

    Returns
    -------
    ResultDict
        The columns of the `availability` command, such as `availability` and `downtime_hours_per_year`.

    Raises
    ------
    InputError
        If the record cannot be read without a guess, or the link lacks a field that the answer needs.

    Warns
    -----
    ValidityWarning
        If the record is short or patchy, or some of its hours lie outside the model's range.

    Notes
    -----
    The unavailability is Σ t·P / Σ t, where each report holds for a time t and gives the link an exact
    outage P. Hours with no report are left out. A record cannot show a downtime shorter than one report.

    Examples
    --------
    A year with fog in one hour of every hundred:

    >>> import numpy as np, pandas as pd
    >>> from fso_outage import Link, availability
    >>> hours = pd.date_range("2023-01-01", periods=8800, freq="h")
    >>> weather = pd.DataFrame({"visibility_km": np.where(np.arange(8800) % 100, 20, 0.1)}, index=hours)
    >>> link = Link.preset("moderate", wave="plane", snr_db=100)
    >>> print(f"{availability(weather, link)['availability']:.3f}")
    0.990
    """
    record = read_record(weather, _reading_options(options))
    assessment = assess(record, link, target_availability)
    if plot is not None:
        from fso_outage.analysis.availability.plots import draw

        draw(assessment, link, plot)
    advise(link, AVAILABILITY, placeholders(Conditions.of(record).columns, given_fields(link)))
    for sentence in assessment.warnings:
        warn(sentence)
    return ResultDict(assessment.row)
