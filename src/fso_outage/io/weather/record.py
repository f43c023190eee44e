"""Joining weather files into one site's record: its usable reports, and the hours for which each holds."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fso_outage.arrays import Array
from fso_outage.errors import InputError
from fso_outage.io.weather import sampling, stations, units, values, weights
from fso_outage.io.weather.reports import Kind, Reports, WeatherOptions
from fso_outage.io.weather.sources import Weather, read_sources
from fso_outage.io.weather.times import HOUR


@dataclass(frozen=True)
class Record:
    """One site's weather, with one entry in each array for each usable report.

    `about` says how the files were read, under the names of the result's columns.
    """

    times: Array
    hours: Array
    visibility_km: Array | None
    cn2: Array | None
    hours_missing: float
    about: dict[str, str]
    notes: list[str]
    is_typical_year: bool

    @property
    def month(self) -> Array:
        """0 for January."""
        return self.times.astype("datetime64[M]").astype(int) % 12

    @property
    def year(self) -> Array:
        return self.times.astype("datetime64[Y]").astype(int) + 1970

    @cached_property
    def resolution(self) -> float:
        """The least share of the time that it can show: one report's, or one hour's if that is more."""
        _, instant = np.unique(self.times, return_inverse=True)
        return min(max(float(np.median(np.bincount(instant, self.hours))), 1) / self.hours.sum().item(), 1)

    def visibility_bounds(self) -> tuple[Array, Array] | None:
        """The least and the greatest visibility that each report may stand for."""
        if self.visibility_km is None:
            return None
        in_classes = self.about["visibility_unit"] == units.WMO_CLASSES.name
        if in_classes:
            return values.class_bounds(self.visibility_km)
        return values.step_bounds(self.visibility_km)


class _Cleaned(NamedTuple):
    visibility_km: Array | None
    cn2: Array | None
    unit: str
    notes: list[str]


def _cleaned(reports: Reports, chosen: units.Unit | None) -> _Cleaned:
    cn2 = None if reports.cn2 is None else values.cn2(reports, reports.cn2)
    if reports.visibility is None:
        notes = list(reports.notes)
        if chosen:
            notes.append("--visibility-unit was not used, as no visibility was read")
        return _Cleaned(None, cn2, "", notes)
    km, unit, notes = values.visibility_km(reports, reports.visibility, chosen)
    return _Cleaned(km, cn2, unit.name if unit else "", reports.notes + notes)


def _common_kind(files: dict[str, Reports]) -> Kind:
    """The kind of the joined record. Files that cannot be parts of one record are refused."""
    (name, first), *rest = files.items()
    for other, reports in rest:
        for column, what in (("visibility", "a visibility"), ("cn2", "Cn2")):
            if (getattr(first, column) is None) != (getattr(reports, column) is None):
                raise InputError(
                    f"only one of {name} and {other} has {what}; files are read end to end, so give them "
                    "the same columns, or put the visibility and Cn2 side by side in one table"
                )
        if (first.kind is Kind.TYPICAL_YEAR) != (reports.kind is Kind.TYPICAL_YEAR):
            raise InputError(f"only one of {name} and {other} is a TMY3 or EPW file; give them one at a time")
    return first.kind if all(reports.kind is first.kind for _, reports in rest) else Kind.TABLE


def _period(times: Array, is_typical_year: bool) -> str:
    first, last = (str(time)[:16].replace("T", " ") for time in (times.min(), times.max()))
    return (
        f"a typical year, of months from {first[:4]} to {last[:4]}"
        if is_typical_year
        else f"{first} to {last}"
    )


def _usable_reports(visibility: Array | None, cn2: Array | None, about: dict[str, str]) -> Array:
    if visibility is not None and np.isnan(visibility).all():
        raise InputError(
            f"it has no visibility values: {about['visibility_column']} is marked missing in every row; "
            "use a record from a station that observes visibility"
        )
    if cn2 is not None and np.isnan(cn2).all():
        raise InputError(f"column {about['cn2_column']} has no Cn2 values; give --cn2-column none, and --cn2")
    usable = np.logical_and.reduce([~np.isnan(column) for column in (visibility, cn2) if column is not None])
    if not usable.any():
        raise InputError("no row has both visibility and Cn2; give --cn2-column none, and --cn2")
    return usable


def _check_record(record: Record, kind: Kind, heading: str, stations_joined: bool) -> list[str]:
    """Refuse a record that cannot represent the weather, and return notes on anything else suspect in it."""
    times = record.times
    visibility = record.visibility_km
    cn2 = record.cn2
    about = record.about
    main_values = cn2 if visibility is None else visibility
    notes = []
    assert main_values is not None
    if kind is not Kind.ARCHIVE or stations_joined:
        notes += sampling.check_repeats(times, main_values, stations_joined=stations_joined)
    if visibility is not None:
        other = (
            "run outage on one value" if cn2 is None else "give --visibility-column none, and --visibility-km"
        )
        cure = f"use a record that observes visibility, or {other}"
        notes += sampling.check_variation(about["visibility_column"], times, visibility, kind, cure)
        notes += sampling.visibility_notes(heading or about["visibility_column"], times, visibility, kind)
        notes += sampling.gaps_after_fog_note(times, record.hours, visibility)
    if cn2 is not None and visibility is not None and cn2.min() > 0:
        # Users add such a column in place of a flag.
        if len(cn2) > 1 and np.ptp(cn2) == 0:
            notes.append(f"column {about['cn2_column']} never varies, so it may be a placeholder")
    elif cn2 is not None:
        notes += sampling.check_variation(
            about["cn2_column"], times, cn2, Kind.TABLE, "give --cn2-column none, and --cn2"
        )
    return notes + sampling.hours_of_day_note(times)


def _concatenated(parts: list[Array | None]) -> Array | None:
    arrays = [part for part in parts if part is not None]
    return np.concatenate(arrays) if arrays else None


def _distinct_texts(texts: list[str]) -> str:
    return ", ".join(dict.fromkeys(filter(None, texts)))


def _joined_record(
    files: list[Reports], cleaned: list[_Cleaned], station: str, kind: Kind, options: WeatherOptions
) -> Record:
    times = np.concatenate([each.times for each in files])
    visibility = _concatenated([each.visibility_km for each in cleaned])
    cn2 = _concatenated([each.cn2 for each in cleaned])
    is_typical = kind is Kind.TYPICAL_YEAR and any(
        np.any(np.abs(np.diff(each.times)) > 200 * 24 * HOUR) for each in files
    )
    about = {
        "format": _distinct_texts([each.format for each in files]),
        "station": station,
        "period": _period(times, is_typical),
        "visibility_column": _distinct_texts([each.visibility.header for each in files if each.visibility]),
        "visibility_unit": _distinct_texts([each.unit for each in cleaned]),
        "cn2_column": _distinct_texts([each.cn2.header for each in files if each.cn2]),
    }
    usable = _usable_reports(visibility, cn2, about)
    if kind is Kind.TYPICAL_YEAR:
        hours, span = weights.hourly_hours(times, usable)
    else:
        is_blank = ~usable if visibility is None else np.isnan(visibility)
        hours, span = weights.held_hours(times, usable, is_blank, options.max_hold_hours)
    notes = [] if visibility is None else sampling.lost_fog_note(times, visibility, usable)
    visibility, cn2 = (None if column is None else column[usable] for column in (visibility, cn2))
    # Adding 0 turns -0.0 into 0.0.
    missing = round(span - hours.sum(), 6) + 0
    record = Record(times[usable], hours[usable], visibility, cn2, missing, about, notes, is_typical)
    stations_joined = (
        options.station is not None and len({name for each in files for name in each.stations}) > 1
    )
    notes += _check_record(record, kind, files[0].heading, stations_joined)
    return record


def _refuse_daily_values(files: list[Reports], kind: Kind) -> None:
    times = np.concatenate([each.times for each in files])
    written = np.concatenate([each.columns[0].values for each in files])
    if (given := written >= 0).any():
        sampling.refuse_daily_values(times[given], written[given], kind)


def read_record(weather: Weather, options: WeatherOptions) -> Record:
    """Read one site's record from a path, a list of paths or a DataFrame."""
    options.check()
    chosen = units.unit_named(options.visibility_unit) if options.visibility_unit else None
    sources = read_sources(weather, options)
    names = list(sources)
    kind = _common_kind(sources)
    whole = names[0] if len(names) == 1 else f"{names[0]} and {len(names) - 1} more"
    # The file or files that an error is about.
    place = whole
    try:
        of_site, station = stations.choose_station(list(sources.values()), options.station)
        files = {name: each for name, each in zip(names, of_site, strict=True) if len(each.times)}
        if not all(each.stations[0] for each in files.values()):
            sampling.refuse_overlapping_files({name: each.times for name, each in files.items()})
        if not options.single_readings:
            _refuse_daily_values(list(files.values()), kind)
        cleaned = {}
        for place, reports in files.items():
            cleaned[place] = _cleaned(reports, chosen)
        place = whole
        record = _joined_record(list(files.values()), list(cleaned.values()), station, kind, options)
    except InputError as error:
        raise error.within(place) from None
    notes = []
    for name, each in cleaned.items():
        prefix = f"{name}: " if len(names) > 1 else ""
        notes += [prefix + note for note in each.notes]
    notes += [
        f"{name} was not used, as it has no reports of {station}" for name in names if name not in files
    ]
    record.notes[:0] = notes
    return record
