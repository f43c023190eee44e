"""Whether a record's reports can show the fog that there was: how often they come, and whether they vary."""

import re

import numpy as np

from fso_outage.arrays import Array
from fso_outage.errors import InputError
from fso_outage.weather.reports import Kind
from fso_outage.weather.times import HOUR, have_no_clock
from fso_outage.weather.weights import usual_interval

# A day, less what a change of clock or an early reading takes off it.
DAILY_HOURS = 20
# Fewer equal values than this can be chance. A real station can report a clear sky for weeks.
FEWEST_PLACEHOLDERS, LONGEST_CLEAR_DAYS = 6, 60
LONGEST_OPAQUE_DAYS = 3
# The best visibility that a record in units of 10 m would show if it were read in metres.
SUSPECT_BEST_KM = 7.5
MEANS_HIDE_FOG = "a daily mean hides fog, which lasts for hours"


def _days(times: Array) -> float:
    return float(np.ptp(times) / HOUR / 24)


def refuse_coarse(times: Array, values: Array, kind: Kind) -> None:
    """For the reports with a value. An archive's are single readings, unless they have lost their clocks."""
    if kind is Kind.ARCHIVE and not have_no_clock(times):
        return
    cure = "Use hourly data or, if each value is one reading at its time, give --single-readings"
    instants, counts = np.unique(times, return_counts=True)
    if (hours := usual_interval(instants)) >= DAILY_HOURS and np.median(counts) < 4:
        spacing = "one value a day" if hours < 36 else f"one value every {hours / 24:.0f} days"
        raise InputError(f"it has {spacing}, and {MEANS_HIDE_FOG}. {cure}")
    order = np.argsort(times, kind="stable")
    changes = times[order][1:][np.diff(values[order]) != 0]
    if len(changes) >= 5 and not have_no_clock(times) and not np.any(np.diff(changes) % (24 * HOUR)):
        raise InputError(
            f"its values change only once a day, as daily means would, and {MEANS_HIDE_FOG}. {cure}"
        )


def check_repeats(times: Array, values: Array, *, excused: bool) -> list[str]:
    """Refuse a time that often has several values, unless there is a reason for it."""
    instants, instant, counts = np.unique(times, return_inverse=True, return_counts=True)
    distinct = np.bincount(np.unique(np.column_stack([instant, values]), axis=0)[:, 0].astype(int))
    repeated, conflicts = np.count_nonzero(counts > 1), np.count_nonzero(distinct > 1)
    if repeated < 0.1 * len(instants) or conflicts < max(2, 0.02 * repeated):
        return []
    found = f"{conflicts} of its times have several different values"
    # A spreadsheet drops the seconds of a fast logger's times, and a date alone has lost more.
    if excused or usual_interval(instants) <= 1 / 60 or (have_no_clock(times) and np.median(counts) >= 4):
        return [f"{found}, which share that time equally: check that they are of one site"]
    raise InputError(
        f"{found}, first {str(instants[np.argmax(distinct > 1)])[:16].replace('T', ' ')}, "
        "so it holds several series, "
        "and nothing in it tells them apart; give one station's record, "
        "or add a column that names the station"
    )


def check_variation(name: str, times: Array, values: Array, kind: Kind, cure: str) -> list[str]:
    """Refuse a column that never varies, where that cannot be the weather's doing."""
    if len(values) < 2 or np.ptp(values) > 0:
        return []
    found = f"column {name} never varies"
    if _days(times) < LONGEST_CLEAR_DAYS if kind is Kind.ARCHIVE else len(values) < FEWEST_PLACEHOLDERS:
        return [f"{found}, so it may be a placeholder, and shows no fog"]
    raise InputError(f"{found}, so it is a placeholder, and there are no measured values; {cure}")


def hours_of_day_note(times: Array) -> list[str]:
    """If some hours of the day have hardly any reports."""
    if _days(times) < 1:
        return []
    counts = np.bincount(np.unique(times.astype("datetime64[h]")).astype(int) % 24, minlength=24)
    # Twice round the clock, so that a night is one gap.
    marks = "".join("-" if count <= counts.max() // 4 else "x" for count in counts) * 2
    gap = max(re.finditer("-*", marks), key=lambda found: len(found[0]))
    # Reports every 3 or 6 hours leave even gaps.
    if len(gap[0]) < min(max(3, usual_interval(times)), 6):
        return []
    if have_no_clock(times):
        return [
            "the record has no times of day, so it may miss the night, when fog comes, "
            "and show too little downtime"
        ]
    return [
        f"the record covers only some hours of the day, with few or no reports from {gap.start():02}:00 to "
        f"{gap.end() % 24:02}:00: fog comes at night, so the downtime may be far out"
    ]


def visibility_notes(header: str, times: Array, km: Array, kind: Kind) -> list[str]:
    notes, words = [], set(re.findall(r"[a-z]+", header.lower()))
    if words & {"max", "maximum"} or (words & {"avg", "mean", "average"} and usual_interval(times) > 1):
        notes.append(
            f"column {header} seems to hold means or maxima, which hide fog and show too little downtime"
        )
    if kind is not Kind.ARCHIVE and km.max() <= SUSPECT_BEST_KM and _days(times) > 7:
        notes.append(
            f"the visibility is never over {km.max():.3g} km: check its unit, unless the sensor stops there"
        )
    order = np.argsort(times, kind="stable")
    edges = np.flatnonzero(np.diff(km[order] == 0, prepend=False, append=False)).reshape(-1, 2)
    spells = [
        times[order][start:stop] for start, stop in edges.tolist() if stop - start > 8 * LONGEST_OPAQUE_DAYS
    ]
    if (
        kind is not Kind.TYPICAL_YEAR
        and spells
        and _days(longest := max(spells, key=_days)) >= LONGEST_OPAQUE_DAYS
    ):
        notes.append(
            f"the visibility is 0 for {_days(longest):.0f} days from {str(longest[0])[:10]}, "
            "which counts as downtime: "
            "blank those values if the sensor was out"
        )
    return notes
