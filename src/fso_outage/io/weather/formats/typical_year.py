"""What the readers of TMY3 and EPW files share."""

import csv
import io
from typing import Any

import numpy as np

from fso_outage.arrays import Array
from fso_outage.errors import InputError, install_advice
from fso_outage.io.tables.table import Table
from fso_outage.io.weather.reports import Column, Kind, Reports, WeatherOptions
from fso_outage.io.weather.units import Unit


def read_with_pvlib(reader: str, rows: list[list[str]]) -> tuple[Any, dict[str, Any]]:
    """pvlib gets the cells as clean text, so that it also reads a file that was saved again."""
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


def local_times(table: Table, frame: Any) -> Array:
    times = frame.index.tz_localize(None).to_numpy().astype("datetime64[s]")
    if np.isnat(times).any():
        raise InputError(f"row {table.row_numbers[np.isnat(times).argmax()]}: the date is blank; fill it in")
    return times


def check(table: Table, index: int, options: WeatherOptions) -> None:
    """`index` is the visibility's column."""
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


def reports(name: str, table: Table, times: Array, site: str, visibility: Column, unit: Unit) -> Reports:
    stations = np.full(len(times), site, object)
    return Reports(
        name, Kind.TYPICAL_YEAR, np.array(table.row_numbers, object), times, stations, visibility, unit
    )
