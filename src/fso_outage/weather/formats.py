"""Telling weather formats apart by their content, and finding each one's times and columns."""

import csv
import io
import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from fso_outage.arrays import Array
from fso_outage.errors import InputError, suggestion
from fso_outage.tables.headers import squash
from fso_outage.tables.reading import Table
from fso_outage.weather import values
from fso_outage.weather.options import WeatherOptions
from fso_outage.weather.times import HOUR, parse_times

_EPW_LAST_HEADER, _EPW_VISIBILITY_FIELD = "dataperiods", 25
_TIME_NAMES = ("time", "timestamp", "datetime", "date", "valid", "timeutc", "validutc", "datetimeutc")
_STATION_NAMES = ("station", "stationid", "site")
_SUMMARY_REPORTS = ("SOD", "SOM")


@dataclass(frozen=True)
class Layout:
    """Where a table keeps its weather. `unit` is None if the file does not settle it."""

    format: str
    table: Table
    times: Array
    station: str
    visibility: int | None
    unit: str | None
    cn2: int | None = None
    typical_year: bool = False


def _is_visibility(word: str) -> bool:
    word = word.removeprefix("hourly").removeprefix("horizontal")
    plain = re.fullmatch(r"(h?vis|vsby)(km|m|mi|miles|sm|nm|nmi|ft)?", word)
    return bool(plain) or (word.startswith("visib") and not re.search("source|uncert|flag|quality|qc", word))


def header_score(row: list[str], options: WeatherOptions) -> float:
    words = [squash(cell) for cell in row[:300] if len(cell) < 80]
    if words[:1] == [_EPW_LAST_HEADER]:
        return 1000
    named = {
        squash(name) for name in (options.time_column, options.visibility_column, options.cn2_column) if name
    }
    score = sum(
        word in named or word in _TIME_NAMES or _is_visibility(word) or "cn2" in word for word in words
    )
    # A title may use one of these words too, but it has fewer cells.
    return score + bool(score) * min(len(list(filter(None, words))), 50) / 100


def _read_with_pvlib(reader: str, above: list[list[str]], table: Table) -> tuple[Any, dict[str, Any]]:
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


def _local_times(table: Table, frame: Any) -> Array:
    times = frame.index.tz_localize(None).to_numpy().astype("datetime64[s]")
    if np.isnat(times).any():
        raise InputError(f"row {table.row_numbers[np.isnat(times).argmax()]}: the date is blank; fill it in")
    return times


def _site_line(table: Table, is_site: Any) -> list[str]:
    site = next((row for row in table.preamble if row and is_site(row)), None)
    if site is None:
        raise InputError("the line that names the site is missing above the data; put it back")
    return site


def _epw(table: Table) -> Layout:
    site = _site_line(table, lambda row: squash(row[0]) == "location")
    # The format has no column names, and its last header line is shorter than a row.
    table.header = [f"field {place}" for place in range(1, max(map(len, table.rows)) + 1)]
    if problems := table.shape_problems(_EPW_VISIBILITY_FIELD - 1):
        raise InputError(*problems)
    rows = [[*row, *[""] * 35][:35] for row in table.rows]
    frame, about = _read_with_pvlib(
        "read_epw", [site, *[["-"]] * 6, ["-"] * 35], Table([], rows, [], [], ",")
    )
    column = frame.columns.get_loc("visibility")
    return Layout("EPW", table, _local_times(table, frame), about["city"], column, "km", typical_year=True)


def _tmy3(table: Table, words: list[str]) -> Layout:
    site = _site_line(table, lambda row: row[0].strip().isdigit() and len(row) >= 7)
    column = words.index("hvism")
    if problems := table.shape_problems(column):
        raise InputError(*problems)
    stamps = Table([], [row[:2] for row in table.rows], [], [], ",")
    frame, about = _read_with_pvlib("read_tmy3", [site, ["Date (MM/DD/YYYY)", "Time (HH:MM)"]], stamps)
    # A stamp ends its hour. pvlib moves the end of 28 February in a leap year to 1 March.
    times = _local_times(table, frame) - HOUR
    times[np.char.find(times.astype(str), "-02-29") > 0] -= 24 * HOUR
    return Layout("TMY3", table, times, about["Name"].strip('"'), column, "m", typical_year=True)


def _keep(table: Table, wanted: list[bool]) -> None:
    table.rows = [row for row, keep in zip(table.rows, wanted, strict=True) if keep]
    table.row_numbers = [number for number, keep in zip(table.row_numbers, wanted, strict=True) if keep]


def _choose_station(table: Table, words: list[str], wanted: str | None) -> str:
    index = next((words.index(name) for name in _STATION_NAMES if name in words), None)
    if index is None:
        if wanted is not None:
            raise InputError("it has no station column, so --station cannot be used; leave it out")
        return ""
    cells = [cell.strip() for cell in table.column(index)]
    names = sorted(set(cells) - {""})
    if wanted is None and len(names) > 1:
        raise InputError(
            f"it holds {len(names)} stations ({', '.join(names[:12])}); choose one with --station"
        )
    if wanted is None:
        return names[0] if names else ""
    name = next((name for name in names if name.casefold() == wanted.casefold()), None)
    if name is None:
        raise InputError(f"it has no station {wanted!r}; {suggestion(wanted, names[:12])}")
    _keep(table, [cell == name for cell in cells])
    return name


def _one_column(table: Table, candidates: list[int], name: str | None, flag: str) -> int | None:
    if name is not None:
        return values.find_column(table, name, flag)
    if len(candidates) > 1:
        found = ", ".join(repr(table.header[index]) for index in candidates)
        raise InputError(f"several columns could be meant ({found}); choose one with {flag}")
    return candidates[0] if candidates else None


def _times(table: Table, words: list[str], options: WeatherOptions) -> Array:
    if options.time_column is None and "date" in words and "time" in words:
        days, clocks = (table.column(words.index(name)) for name in ("date", "time"))
        # A workbook stores a date as its midnight.
        cells = [f"{day.removesuffix(' 00:00:00')} {clock}" for day, clock in zip(days, clocks, strict=True)]
        return parse_times(cells, table.row_numbers, "date and time", options.time_format)
    candidates = [index for index, word in enumerate(words) if word in _TIME_NAMES]
    index = _one_column(table, candidates, options.time_column, "--time-column")
    if index is None:
        raise InputError("no time column was recognised; name it with --time-column")
    return parse_times(table.column(index), table.row_numbers, table.header[index], options.time_format)


def _lcd_version(
    table: Table, words: list[str], station: str, options: WeatherOptions
) -> tuple[str, str | None]:
    """Version 1 is in miles and version 2 in km, under the same column name."""
    visibility = words.index("hourlyvisibility")
    if "reporttype" in words:
        # A synoptic report with no visibility says nothing about the sensor, unlike a blank hourly one.
        kinds, cells = map(str.strip, table.column(words.index("reporttype"))), table.column(visibility)
        pairs = zip(kinds, cells, strict=True)
        _keep(
            table,
            [
                kind not in _SUMMARY_REPORTS and (kind != "FM-12" or bool(cell.strip()))
                for kind, cell in pairs
            ],
        )
    located, lettered = "latitude" in words, station[:1].isalpha()
    unit = "km" if located and lettered else "mi" if not (located or lettered) else None
    # Only version 2 should have both the location columns and a station name that starts with letters.
    unit = unit or values.likely_unit(values.numbers(table, visibility, options.decimal))
    return {"km": "NOAA LCD version 2", "mi": "NOAA LCD version 1"}.get(unit or "", "NOAA LCD"), unit


def find_layout(table: Table, options: WeatherOptions) -> Layout:
    words = [squash(header) for header in table.header]
    if words[0] == _EPW_LAST_HEADER or (words[0] == "datemmddyyyy" and "hvism" in words):
        given = [
            name
            for name, value in vars(options).items()
            if value and name.endswith(("column", "format", "station", "hours"))
        ]
        if given:
            raise InputError(
                f"--{given[0].replace('_', '-')} does not apply to a TMY3 or EPW file; leave it out"
            )
        return _epw(table) if words[0] == _EPW_LAST_HEADER else _tmy3(table, words)
    found = [index for index, word in enumerate(words) if _is_visibility(word)]
    visibility = _one_column(table, found, options.visibility_column, "--visibility-column")
    found = [index for index, word in enumerate(words) if "cn2" in word]
    cn2 = _one_column(table, found, options.cn2_column, "--cn2-column")
    if problems := table.shape_problems(max(visibility or 0, cn2 or 0)):
        raise InputError(*problems)
    station = _choose_station(table, words, options.station)
    name, unit = "table", None if visibility is None else values.unit_in_header(table.header[visibility])
    if visibility is not None and words[visibility] == "hourlyvisibility" and "date" in words:
        name, unit = _lcd_version(table, words, station, options)
    elif visibility is not None and words[visibility] == "vsby" and "station" in words:
        name, unit = "IEM ASOS", "mi"
    return Layout(name, table, _times(table, words, options), station, visibility, unit, cn2)
