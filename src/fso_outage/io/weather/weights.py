"""Weighting each report by the hours for which it holds."""

import numpy as np

from fso_outage.arrays import Array
from fso_outage.io.weather.times import HOUR

DEFAULT_HOLD_HOURS = 3.0
# However rare the reports are, one says nothing of the next day.
LONGEST_DEFAULT_HOLD_HOURS = 24.0
# In a faster log, a long dropout would pass for a schedule.
_SHORTEST_SCHEDULE_HOURS = 0.15
_FEWEST_OF_A_SCHEDULE = 3


def usual_interval(times: Array) -> float:
    """The median of the hours from one instant to the next."""
    gaps = np.diff(np.unique(times)) / HOUR
    return float(np.median(gaps)) if len(gaps) else 1.0


def _split_durations(durations: Array, instant: Array, usable: Array) -> Array:
    """Each instant's duration, split equally among its usable reports."""
    return usable * (durations / np.maximum(np.bincount(instant, usable, len(durations)), 1))[instant]


def _is_other_report_type(times: Array, is_blank: Array) -> Array:
    """The blank rows at minutes of the hour whose reports seldom have a value.

    They are another type of report, such as a synoptic one between two METARs. They say nothing of the
    sensor, and so must not end the hold of the report before them.
    """
    if usual_interval(times[~is_blank]) < _SHORTEST_SCHEDULE_HOURS:
        return np.zeros(len(times), bool)
    minute = times.astype("datetime64[m]").astype(int) % 60
    rows = np.bincount(minute, minlength=60)
    filled = np.bincount(minute, ~is_blank, minlength=60)
    filled_at_others = (filled.sum() - filled) / np.maximum(rows.sum() - rows, 1)
    seldom = (rows - filled >= _FEWEST_OF_A_SCHEDULE) & (filled < rows * filled_at_others / 2)
    return is_blank & seldom[minute]


def held_hours(times: Array, usable: Array, is_blank: Array, most: float | None) -> tuple[Array, float]:
    """The hours for which each report holds, and the hours that the record spans.

    A report holds until the next one, but for at most `most` hours: by default 3, or the record's
    usual interval if that is longer. The last holds for the usual interval.
    """
    counted = ~_is_other_report_type(times, is_blank)
    hours = np.zeros(len(times))
    instants, instant = np.unique(times[counted], return_inverse=True)
    usual = usual_interval(instants)
    most = min(max(DEFAULT_HOLD_HOURS, usual), LONGEST_DEFAULT_HOLD_HOURS) if most is None else most
    gaps = np.append(np.diff(instants) / HOUR, min(usual, most))
    hours[counted] = _split_durations(np.minimum(gaps, most), instant, usable[counted])
    return hours, float(gaps.sum())


def hourly_hours(times: Array, usable: Array) -> tuple[Array, float]:
    """The hours of each report and of the whole record, for a typical year.

    Its rows are hours, and its months come from different years.
    """
    instants, instant = np.unique(times, return_inverse=True)
    same_month = np.diff(instants.astype("datetime64[M]")).astype(int) == 0
    absent = np.sum((np.diff(instants) / HOUR - 1)[same_month])
    return _split_durations(np.ones(len(instants)), instant, usable), float(len(instants) + absent)
