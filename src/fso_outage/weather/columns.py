"""Finding the times, the visibility and Cn² among a table's columns."""

import re

from fso_outage.arrays import Array
from fso_outage.errors import InputError, suggestion
from fso_outage.tables.headers import squash
from fso_outage.tables.reading import Table
from fso_outage.weather import values
from fso_outage.weather.options import WeatherOptions
from fso_outage.weather.reports import Reports
from fso_outage.weather.times import parse_times

_EPW_LAST_HEADER = "dataperiods"
_TIME_NAMES = ("time", "timestamp", "datetime", "date", "valid", "timeutc", "validutc", "datetimeutc")
_STATION_NAMES = ("station", "stationid", "site")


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


def words_of(table: Table) -> list[str]:
    return [squash(header) for header in table.header]


def _choose_station(table: Table, words: list[str], wanted: str | None) -> tuple[Table, str]:
    index = next((words.index(name) for name in _STATION_NAMES if name in words), None)
    if index is None:
        if wanted is not None:
            raise InputError("it has no station column, so --station cannot be used; leave it out")
        return table, ""
    cells = [cell.strip() for cell in table.column(index)]
    names = sorted(set(cells) - {""})
    if wanted is None and len(names) > 1:
        raise InputError(
            f"it holds {len(names)} stations ({', '.join(names[:12])}); choose one with --station"
        )
    if wanted is None:
        return table, names[0] if names else ""
    name = next((name for name in names if name.casefold() == wanted.casefold()), None)
    if name is None:
        raise InputError(f"it has no station {wanted!r}; {suggestion(wanted, names[:12])}")
    return table.where([cell == name for cell in cells]), name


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


def read(table: Table, options: WeatherOptions) -> Reports:
    words = words_of(table)
    found = [index for index, word in enumerate(words) if _is_visibility(word)]
    visibility = _one_column(table, found, options.visibility_column, "--visibility-column")
    found = [index for index, word in enumerate(words) if "cn2" in word]
    cn2 = _one_column(table, found, options.cn2_column, "--cn2-column")
    if problems := table.shape_problems(max(visibility or 0, cn2 or 0)):
        raise InputError(*problems)
    table, station = _choose_station(table, words, options.station)
    unit = None if visibility is None else values.unit_in_header(table.header[visibility])
    return Reports("table", table, _times(table, words, options), station, visibility, unit, cn2)
