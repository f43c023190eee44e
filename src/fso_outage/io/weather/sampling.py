"""Checks that a record can show the site's fog: that its reports come often enough, and that they vary."""

import re

import numpy as np

from fso_outage.arrays import Array, runs
from fso_outage.errors import InputError
from fso_outage.io.weather.reports import Kind
from fso_outage.io.weather.times import HOUR, have_no_clock
from fso_outage.io.weather.weights import DEFAULT_HOLD_HOURS, usual_interval

# A day, less what a change of clock or an early reading takes off it.
DAILY_HOURS = 20
# Fewer equal values than this can be chance. A real station can report a clear sky for weeks.
FEWEST_PLACEHOLDERS, LONGEST_CLEAR_DAYS = 6, 60
# Real fog hardly ever stays this thick for a whole day.
THICKEST_KM, FOG_KM = 0.05, 1.0
# The best visibility that a record in units of 10 m would show if it were read in metres.
SUSPECT_BEST_KM = 7.5
MEANS_HIDE_FOG = "a daily mean hides fog, which lasts for hours"


def _days(times: Array) -> float:
    return float(np.ptp(times) / HOUR / 24)


def refuse_daily_values(times: Array, values: Array, kind: Kind) -> None:
    """Refuse a record with one value a day or fewer. Pass only the reports that have a value.

    A weather service's values are single readings, and are accepted unless they have no time of day.
    """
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


def check_repeats(times: Array, values: Array, *, stations_joined: bool) -> list[str]:
    """Refuse a record whose times often have several values, or return a note if that has an explanation."""
    instants, instant, counts = np.unique(times, return_inverse=True, return_counts=True)
    distinct = np.bincount(np.unique(np.column_stack([instant, values]), axis=0)[:, 0].astype(int))
    repeated = np.count_nonzero(counts > 1)
    conflicts = np.count_nonzero(distinct > 1)
    if repeated < 0.1 * len(instants) or conflicts < max(2, 0.02 * repeated):
        return []
    found = f"{conflicts} of its times have several different values"
    # A spreadsheet drops the seconds of a fast logger's times, and a date alone has lost more.
    if (
        stations_joined
        or usual_interval(instants) <= 1 / 60
        or (have_no_clock(times) and np.median(counts) >= 4)
    ):
        return [f"{found}, which share that time equally: check that they are of one site"]
    raise InputError(
        f"{found}, first {str(instants[np.argmax(distinct > 1)])[:16].replace('T', ' ')}, "
        "so it holds several series, and nothing in it tells them apart; give one station's record, "
        "or add a column that names the station"
    )


def check_variation(name: str, times: Array, values: Array, kind: Kind, cure: str) -> list[str]:
    """Refuse a column that never varies, or return a note if the weather could explain it."""
    if len(values) < 2 or np.ptp(values) > 0:
        return []
    found = f"column {name} never varies"
    if kind is Kind.ARCHIVE:
        may_be_weather = _days(times) < LONGEST_CLEAR_DAYS
    else:
        may_be_weather = len(values) < FEWEST_PLACEHOLDERS
    if may_be_weather:
        return [f"{found}, so it may be a placeholder"]
    raise InputError(f"{found}, so it is a placeholder, and there are no measured values; {cure}")


def hours_of_day_note(times: Array) -> list[str]:
    """A note if some hours of the day have hardly any reports."""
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


def visibility_notes(heading: str, times: Array, km: Array, kind: Kind) -> list[str]:
    """Notes on a visibility that seems to hold means, to be in another unit, or to hold codes."""
    notes = []
    words = set(re.findall(r"[a-z]+", heading.lower()))
    if words & {"max", "maximum"} or (words & {"avg", "mean", "average"} and usual_interval(times) > 1):
        notes.append(
            f"column {heading} seems to hold means or maxima, which hide fog and show too little downtime"
        )
    if kind is not Kind.ARCHIVE and km.max() <= SUSPECT_BEST_KM and _days(times) > 7:
        notes.append(
            f"the visibility is never over {km.max():.3g} km: check its unit, unless the sensor stops there"
        )
    order = np.argsort(times, kind="stable")
    edges = runs(km[order] < THICKEST_KM).T
    spells = [times[order][start:stop] for start, stop in edges.tolist() if stop - start >= 8]
    if kind is not Kind.TYPICAL_YEAR and spells and _days(longest := max(spells, key=_days)) > 0.9:
        notes.append(
            f"the visibility is under {1000 * THICKEST_KM:g} m for {24 * _days(longest):.0f} hours on end "
            f"from {str(longest[0])[:10]}, which counts as fog: check that those are no codes, "
            "and in the same unit"
        )
    return notes


def gaps_after_fog_note(times: Array, hours: Array, km: Array) -> list[str]:
    """A note if reports go missing more often after fog, since missing time is taken to be like the rest."""
    instants, instant = np.unique(times, return_inverse=True)
    held = np.bincount(instant, hours)[:-1]
    foggy = np.bincount(instant, km < FOG_KM)[:-1] > 0
    lost = np.maximum(np.minimum(np.diff(instants) / HOUR, DEFAULT_HOLD_HOURS) - held, 0)
    if foggy.all() or lost[foggy].sum() < max(3, 0.1 * held[foggy].sum()):
        return []
    in_fog, otherwise = (lost[where].sum() / held[where].sum() for where in (foggy, ~foggy))
    note = (
        f"reports go missing more in fog than otherwise, with {lost[foggy].sum():.0f} hours missing right "
        f"after the {held[foggy].sum():.0f} in fog, so the downtime may be too low"
    )
    return [note] if in_fog > 2 * otherwise else []


def lost_fog_note(times: Array, visibility: Array, usable: Array) -> list[str]:
    """A note if reports of fog were left out for lack of Cn². A scintillometer cannot see through fog."""
    foggy = visibility < FOG_KM
    lost = np.count_nonzero(foggy & ~np.isin(times, times[usable]))
    note = (
        f"{lost} of the {np.count_nonzero(foggy)} reports of fog have no Cn2 and were left out, "
        "so the downtime may be too low: --cn2-column none, with --cn2, uses them all"
    )
    return [note] if lost else []


def refuse_overlapping_files(files: dict[str, Array]) -> None:
    """Refuse files whose times run through the same hours without being the same reports."""
    own = [np.unique(times) for times in files.values()]
    instants, counts = np.unique(np.concatenate(own), return_counts=True)
    hours = [
        np.unique(times[counts[np.searchsorted(instants, times)] == 1].astype("datetime64[h]"))
        for times in own
    ]
    every, counts = np.unique(np.concatenate(hours), return_counts=True)
    shared = [np.count_nonzero(counts[np.searchsorted(every, each)] > 1) for each in hours]
    # One file's end and the next one's start may share an hour.
    names = [name for name, count in zip(files, shared, strict=True) if count > 2]
    if len(names) > 1:
        raise InputError(
            f"{names[0]} and {names[1]} have different reports for the same hours, so they are two series; "
            "give one station's files, or add a column that names the station"
        )
