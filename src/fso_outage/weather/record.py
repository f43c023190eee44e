"""A weather file, read down to its reports and the hours for which each holds."""

import os
from dataclasses import dataclass

import numpy as np

from fso_outage.arrays import Array
from fso_outage.errors import InputError
from fso_outage.tables.reading import read_table, source_name
from fso_outage.weather import columns, formats, times, values
from fso_outage.weather.options import WeatherOptions
from fso_outage.weather.reports import Reports


@dataclass(frozen=True)
class Record:
    """The usable reports. `about` says how the file was read, in the columns of the result."""

    hours: Array
    visibility_km: Array | None
    cn2: Array | None
    month: Array  # of each report, 0 for January
    hours_missing: float
    about: dict[str, str]
    notes: list[str]


def _visibility(layout: Reports, options: WeatherOptions) -> tuple[Array | None, str]:
    if layout.visibility is None:
        return None, ""
    table, index = layout.table, layout.visibility
    written = values.numbers(table, index, options.decimal)
    raw = values.without_codes(written, layout.typical_year)
    if not layout.typical_year and (codes := np.count_nonzero((written == 9999) & np.isnan(raw))):
        table.notes.append(f"9999 was taken as a code for a missing visibility, in {codes} of the rows")
    if np.isnan(raw).all():
        raise InputError(
            f"it has no visibility values: {table.header[index]} is marked missing in every row; "
            "use a record from a station that observes visibility"
        )
    unit = values.unit_named(options.visibility_unit) if options.visibility_unit else layout.unit
    if unit is None:
        likely = values.likely_unit(raw)
        guess = f"{likely}, which its values suggest" if likely else " or ".join(values.KM_PER_UNIT)
        raise InputError(
            f"column {table.header[index]} does not settle its unit; give --visibility-unit {guess}"
        )
    if layout.unit not in (None, unit):
        table.notes.append(f"visibility was read in {unit} as asked, although the file says {layout.unit}")
    return values.visibility_km(table, index, raw, unit, chosen=bool(options.visibility_unit)), unit


def _period(layout: Reports) -> str:
    first, last = (str(time)[:16].replace("T", " ") for time in (layout.times.min(), layout.times.max()))
    if layout.typical_year and np.any(np.abs(np.diff(layout.times)) > 200 * 24 * times.HOUR):
        return f"a typical year, of months from {first[:4]} to {last[:4]}"
    return f"{first} to {last}"


def _read(path: str | os.PathLike[str], options: WeatherOptions) -> Record:
    wanted = "name its columns with --time-column, and --visibility-column or --cn2-column"
    layout = formats.read(
        read_table(path, lambda row: columns.header_score(row, options), wanted, options), options
    )
    table, (visibility, unit), cn2 = layout.table, _visibility(layout, options), None
    if layout.cn2 is not None:
        cn2 = values.cn2(table, layout.cn2, values.numbers(table, layout.cn2, options.decimal))
        if np.isnan(cn2).all():
            raise InputError(f"column {table.header[layout.cn2]} has no Cn2 values; remove it and give --cn2")
    if visibility is None and cn2 is None:
        raise InputError("it has no visibility column that was recognised; name one with --visibility-column")
    usable = np.logical_and.reduce([~np.isnan(column) for column in (visibility, cn2) if column is not None])
    if not usable.any():
        raise InputError("no row has both visibility and Cn2; remove one column and give its value as a flag")
    if layout.typical_year:
        hours, span = times.hourly_hours(layout.times, usable)
    else:
        hours, span = times.held_hours(layout.times, usable, options.max_hold_hours)
    about = {
        "format": layout.format,
        "station": layout.station,
        "period": _period(layout),
        "visibility_column": "" if visibility is None else table.header[layout.visibility or 0],
        "visibility_unit": unit,
        "cn2_column": "" if layout.cn2 is None else table.header[layout.cn2],
    }
    visibility, cn2 = (None if column is None else column[usable] for column in (visibility, cn2))
    month = layout.times[usable].astype("datetime64[M]").astype(int) % 12
    return Record(hours[usable], visibility, cn2, month, round(span - hours.sum(), 6) + 0, about, table.notes)


def read_record(path: str | os.PathLike[str], options: WeatherOptions) -> Record:
    if options.max_hold_hours is not None and not (
        isinstance(options.max_hold_hours, int | float) and options.max_hold_hours > 0
    ):
        raise InputError("--max-hold-hours must be a number above 0")
    try:
        return _read(path, options)
    except InputError as error:
        raise error.within(source_name(path)) from None
