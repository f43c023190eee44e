"""Typical-year files, TMY3 and EPW, whose sites and dates pvlib reads."""

import csv
import dataclasses
import io
import re
from typing import TYPE_CHECKING, Any

import numpy as np

from fso_outage.arrays import Array
from fso_outage.errors import InputError, install_advice
from fso_outage.io.tables.table import Table
from fso_outage.io.weather import columns, headers, times, units
from fso_outage.io.weather.reports import Column, Kind, Reports, WeatherOptions
from fso_outage.io.weather.units import Unit

if TYPE_CHECKING:
    import pandas as pd


def _read_with_pvlib(reader: str, rows: list[list[str]]) -> tuple["pd.DataFrame", dict[str, Any]]:
    """The data and the site's metadata, from one of pvlib's readers.

    pvlib gets the cells as clean text, so that it also reads a file that a spreadsheet saved again.
    """
    try:
        from pvlib import iotools
    except ImportError:
        raise InputError(
            f"TMY3 and EPW files are read with pvlib, which is not installed; {install_advice('pvlib')}"
        ) from None
    text = io.StringIO()
    csv.writer(text).writerows([cell.strip().replace(",", ".") for cell in row] for row in rows)
    text.seek(0)
    try:
        return getattr(iotools, reader)(text)
    except (ValueError, KeyError, TypeError, AttributeError, IndexError) as error:
        reason = str(error).splitlines()[0].removesuffix(" You might want to try:")
        raise InputError(
            f"its site line or its dates are damaged ({reason:.120}); mend them or download it again"
        ) from None


def _local_times(table: Table, frame: "pd.DataFrame") -> Array:
    times = frame.index.tz_localize(None).to_numpy().astype("datetime64[s]")
    if np.isnat(times).any():
        raise InputError(f"row {table.row_numbers[np.isnat(times).argmax()]}: the date is blank; fill it in")
    return times


def _check_input(table: Table, index: int, options: WeatherOptions) -> None:
    """Refuse options that do not apply, and rows that end before column `index`, the visibility."""
    options.refuse(
        "a TMY3 or EPW file",
        "time_column",
        "time_format",
        "visibility_column",
        "cn2_column",
        "max_hold_hours",
    )
    if problems := table.shape_problems(index):
        raise InputError(*problems)


def _typical_year_reports(
    name: str, table: Table, times: Array, site: str, visibility: Column, unit: Unit
) -> Reports:
    stations = np.full(len(times), site, object)
    return Reports(
        name, Kind.TYPICAL_YEAR, np.array(table.row_numbers, object), times, stations, visibility, unit
    )


_EPW_VISIBILITY_INDEX = 24
_EPW_FIELD_COUNT = 35


def is_epw(table: Table) -> bool:
    """Whether the header is EPW's last line of metadata. The format has no column names."""
    return headers.words_of(table)[:1] == ["dataperiods"]


def read_epw(table: Table, options: WeatherOptions) -> Reports:
    """Read an EnergyPlus weather file."""
    site = next((row for row in table.preamble if row and headers.word_of(row[0]) == "location"), None)
    if site is None:
        raise InputError("the line that names the site is missing above the data; put it back")
    table = dataclasses.replace(
        table, header=[f"field {place}" for place in range(1, max(map(len, table.rows)) + 1)]
    )
    _check_input(table, _EPW_VISIBILITY_INDEX, options)
    rows = [[*row, *[""] * _EPW_FIELD_COUNT][:_EPW_FIELD_COUNT] for row in table.rows]
    frame, about = _read_with_pvlib("read_epw", [site, *[["-"]] * 6, ["-"] * _EPW_FIELD_COUNT, *rows])
    when = _local_times(table, frame)
    visibility = columns.numbers(table, _EPW_VISIBILITY_INDEX, options.decimal)
    return _typical_year_reports("EPW", table, when, str(about["city"]), visibility, units.KILOMETRES)


_TMY3_NO_SITE = ["0", "", "", "0", "0", "0", "0"]


def is_tmy3(table: Table) -> bool:
    return headers.words_of(table)[:1] == ["datemmddyyyy"] and headers.has(table, "hvism")


def _tmy3_stamp(date: str, clock: str) -> list[str]:
    """The date and the time as TMY3 writes them. A workbook changes both."""
    return [
        re.sub(r"^(\d{4})-(\d\d)-(\d\d).*", r"\2/\3/\1", date.strip()),
        "24:00" if clock in times.END_OF_DAY else clock,
    ]


def read_tmy3(table: Table, options: WeatherOptions) -> Reports:
    """Read one of NREL's typical meteorological years."""
    site = next(
        (row[:7] for row in table.preamble if len(row) >= 7 and row[0].strip().isdigit()), _TMY3_NO_SITE
    )
    index = headers.words_of(table).index("hvism")
    _check_input(table, index, options)
    stamps = map(_tmy3_stamp, table.column(0), table.column(1))
    frame, about = _read_with_pvlib("read_tmy3", [site, ["Date (MM/DD/YYYY)", "Time (HH:MM)"], *stamps])
    # A stamp ends its hour. pvlib moves the end of 28 February in a leap year to 1 March.
    when = _local_times(table, frame) - times.HOUR
    when[np.char.find(when.astype(str), "-02-29") > 0] -= 24 * times.HOUR
    visibility = columns.numbers(table, index, options.decimal)
    return _typical_year_reports("TMY3", table, when, about["Name"].strip('"'), visibility, units.METRES)
