"""What the readers of TMY3 and EPW files share."""

import csv
import io
from typing import Any

import numpy as np

from fso_outage.arrays import Array
from fso_outage.errors import InputError
from fso_outage.tables.reading import Table
from fso_outage.weather.options import WeatherOptions


def read_with_pvlib(reader: str, above: list[list[str]], table: Table) -> tuple[Any, dict[str, Any]]:
    """pvlib gets the cells as clean text, so that it also reads a file that was saved again."""
    try:
        from pvlib import iotools
    except ImportError:
        raise InputError(
            "TMY3 and EPW files are read with pvlib; install it with: pip install '.[weather]'"
        ) from None
    text = io.StringIO()
    csv.writer(text).writerows(
        [cell.strip().replace(",", ".") for cell in row] for row in (*above, *table.rows)
    )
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


def site_line(table: Table, is_site: Any) -> list[str]:
    site = next((row for row in table.preamble if row and is_site(row)), None)
    if site is None:
        raise InputError("the line that names the site is missing above the data; put it back")
    return site


def refuse_options(options: WeatherOptions) -> None:
    for name, value in vars(options).items():
        if value and name.endswith(("column", "format", "station", "hours")):
            raise InputError(f"--{name.replace('_', '-')} does not apply to a TMY3 or EPW file; leave it out")
