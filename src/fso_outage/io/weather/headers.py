"""Which of a table's columns hold the time, the visibility, Cn² and the station."""

import functools
import itertools
import re

from fso_outage.errors import InputError
from fso_outage.io.tables.cell_kinds import CellKind, has_time, kind_of
from fso_outage.io.tables.headers import find_column, normalise
from fso_outage.io.tables.layout import MOST_SETTINGS
from fso_outage.io.tables.table import Table
from fso_outage.io.weather.reports import WeatherOptions

# An option's value that leaves its column out.
NO_COLUMN = "none"
_TIMES = ("time", "timestamp", "datetime", "date", "valid", "timeutc", "validutc", "datetimeutc")
# These count only in a table that has none of the above.
_OTHER_TIMES = re.compile(
    r"(ob|obs|observation|valid|local|utc|report|mess)?(date|time|datetime|timestamp|datum)(utc|gmt|lst|local|iso|hour)?"
    r"|utc|yyyymmdd(hh(mm)?)?"
)
_TIME_PARTS = {
    "year": ("year", "yr", "yyyy"),
    "month": ("month", "mo", "mon"),
    "day": ("day", "dy", "dayofmonth"),
    "doy": ("doy", "dayofyear", "julianday", "day"),
    "hour": ("hour", "hr", "hh", "hrmn", "hhmm", "hourutc", "hourofday", "time", "timeutc", "timelst"),
    "minute": ("minute", "min", "mn", "mi"),
    "second": ("second", "sec"),
}
_STATIONS = (
    "station", "stationid", "site", "siteid", "stn", "icao", "airport", "stationname", "stationcode",
    "sitename",
)  # fmt: skip
_METADATA_WORDS = re.compile(r"code|class|categ|type|unit|variab|attrib|vert|status|station|method|ty[qj]$")
# A logger's switches and settings, which are never the visibility itself.
_SWITCH = re.compile(r"alarm|alert|warn|error|fault|diag|thresh|limit|relay|valid|count")
_ON_OR_OFF = {"0", "1", "-1", "true", "false"}
_OTHER_VISIBILITIES = {"vis", "visibility", "vsby", "mor", "vv", "sicht", "sichtweite", "zicht"}
_NOT_VISIBILITIES = {"flag", "quality", "qc", "vert", "vertical", "ceiling", "log", "ln", "std"}
_CN2_METADATA_WORDS = re.compile(r"std|sig|err|flag|qual|count")

word_of = functools.lru_cache(maxsize=4096)(normalise)


def words_of(table: Table) -> list[str]:
    """The table's headers, normalised."""
    return [word_of(header) for header in table.header]


def has(table: Table, *words: str) -> bool:
    """Whether the table has a column for each of these normalised headers."""
    return set(words) <= set(words_of(table))


def first_of(table: Table, *words: str) -> int | None:
    """The index of the first of these normalised headers that the table has, or None."""
    own = words_of(table)
    return next((own.index(word) for word in words if word in own), None)


def cells_of(table: Table, *words: str) -> list[str]:
    """The cells under the first of these normalised headers that the table has, or else blanks."""
    index = first_of(table, *words)
    return [""] * len(table.rows) if index is None else [cell.strip() for cell in table.column(index)]


def _is_visibility(word: str) -> bool:
    word = word.removeprefix("hourly").removeprefix("horizontal")
    plain = re.fullmatch(r"(h?vis|vsby)(km|m|mi|miles|sm|nm|nmi|ft)?", word)
    return bool(plain) or (word.startswith("visib") and not re.search("source|uncert|flag|quality|qc", word))


def _may_be_visibility(header: str) -> bool:
    words = set(re.findall(r"[a-z]+", header.lower()))
    return not words.isdisjoint(_OTHER_VISIBILITIES) and words.isdisjoint(_NOT_VISIBILITIES)


@functools.lru_cache(maxsize=4096)
def _role(cell: str) -> str:
    """What a cell would name as a header: "time", "value" or nothing."""
    word = word_of(cell)
    if word in _TIMES or _OTHER_TIMES.fullmatch(word) or word in (*_TIME_PARTS["year"], "yy"):
        return "time"
    return "value" if _is_visibility(word) or "cn2" in word or _may_be_visibility(cell) else ""


def _option_words(*names: str | None) -> set[str]:
    return {word_of(part) for name in names if name for part in (name, *name.split("+"))}


def gives_column_by_number(options: WeatherOptions) -> bool:
    """Whether an option gives a column by its number, so that the header may say anything."""
    words = _option_words(options.time_column, options.visibility_column, options.cn2_column)
    return any(word.isdecimal() for word in words)


def named_columns(options: WeatherOptions) -> set[str]:
    """The columns that the options give by name. A number must not be looked for, as data is full of them."""
    words = _option_words(options.time_column, options.visibility_column, options.cn2_column)
    return {word for word in words if not word.isdecimal()}


def score(row: list[str], options: WeatherOptions) -> float:
    """How much the row looks like a header. One that names a time and a value has over 2."""
    cells = [cell for cell in row[:300] if 0 < len(cell) < 80]
    named = named_columns(options)
    roles = {_role(cell) for cell in cells if not cell[0].isdigit()} - {""}
    found = len(roles)
    if named:
        found += len(named.intersection(map(word_of, cells)))
    if not found:
        return 0.0
    # A title may use one of these words too, but it has fewer cells.
    return found + min(len(cells), 50) / 100


def _is_daily(table: Table) -> bool:
    """Whether each of its first rows has another date, and no time of day."""
    dates = [cell.strip() for row in table.rows[:3] for cell in row if kind_of(cell) is CellKind.TIME]
    has_clock = any(":" in date.removesuffix(" 00:00:00") for date in dates)
    return len(set(dates)) == len(table.rows[:3]) and not has_clock


def tables_of_weather(tables: list[Table], options: WeatherOptions) -> list[Table]:
    """The tables that may be the weather record, out of several in one file."""
    named_times = _option_words(options.time_column)
    named_values = _option_words(options.visibility_column, options.cn2_column) & named_columns(options)
    named_values -= {NO_COLUMN}

    def names_time(table: Table) -> bool:
        return "time" in map(_role, table.header) or not named_times.isdisjoint(words_of(table))

    def names_value(table: Table) -> bool:
        return has(table, *named_values) if named_values else "value" in map(_role, table.header)

    # A table that follows another with no gap, and is as wide, may be the same record after a remark.
    may_go_on = {
        below.header_number
        for above, below in itertools.pairwise(tables)
        if above.row_numbers[-1:] == [below.header_number - 1] and len(above.header) == len(below.header)
    }
    # One that describes the site or sums up the record has no times.
    tables = [table for table in tables if names_time(table) or any(map(has_time, table.rows[:3]))]
    if any(map(names_value, tables)):
        # One whose header is not understood at all may be more of the record, too.
        tables = [
            table
            for table in tables
            if names_value(table) or not names_time(table) or table.header_number in may_go_on
        ]
    tables = [table for table in tables if not _is_daily(table)] or tables
    # The current weather, or the time of the least value, is a table of a row or two.
    is_long = any(len(table.rows) > 4 * MOST_SETTINGS for table in tables)
    return [table for table in tables if len(table.rows) > MOST_SETTINGS or not is_long]


def _only_candidate(table: Table, candidates: list[int], flag: str) -> int | None:
    if len(candidates) > 1:
        found = ", ".join(repr(table.header[index]) for index in candidates)
        raise InputError(f"several columns could be meant ({found}); choose one with {flag}")
    return candidates[0] if candidates else None


def _chosen_column(table: Table, name: str | None, candidates: list[int], flag: str) -> int | None:
    if name is None:
        return _only_candidate(table, candidates, flag)
    if name.lower() == NO_COLUMN and not has(table, NO_COLUMN):
        return None
    return find_column(table.header, name, flag)


def _visibility_columns(table: Table, *, loosely: bool) -> list[int]:
    """The columns that best name a visibility. `loosely` admits names such as MOR and Vis_Avg."""
    words = words_of(table)
    named = [index for index, word in enumerate(words) if _is_visibility(word)]
    alike = [index for index, header in enumerate(table.header) if _may_be_visibility(header)]
    if not (loosely or named):
        return []

    def is_switch(index: int) -> bool:
        cells = [cell.strip().lower() for cell in table.column(index)]
        return len(cells) > 5 and _ON_OR_OFF.issuperset(cells)

    named = [index for index in named if not _SWITCH.search(words[index])]
    alike = [index for index in alike if not (_SWITCH.search(words[index]) or is_switch(index))]
    for found in (named, alike):
        if values := [
            index for index in found if not (_METADATA_WORDS.search(words[index]) or is_switch(index))
        ]:
            return values
    return named or alike


def value_columns(
    table: Table, options: WeatherOptions, visibility: str, cn2: str
) -> tuple[int | None, int | None]:
    """The visibility's column and Cn²'s. `visibility` and `cn2` are the format's names for them, if any."""
    words = words_of(table)
    if cn2 and cn2 in words:
        found = [words.index(cn2)]
    else:
        found = [index for index, word in enumerate(words) if "cn2" in word]
    found = [index for index in found if not _CN2_METADATA_WORDS.search(words[index])]
    turbulence = _chosen_column(table, options.cn2_column, found, "--cn2-column")
    if visibility:
        found = [words.index(visibility)] if visibility in words else []
    else:
        found = _visibility_columns(table, loosely=turbulence is None)
    return _chosen_column(table, options.visibility_column, found, "--visibility-column"), turbulence


def unread_visibility(table: Table) -> str | None:
    """A header that may be a visibility's, in a table from which none was read."""
    return next(filter(_may_be_visibility, table.header), None)


def _time_part_columns(table: Table, *names: str) -> list[int]:
    """The columns of these parts of a time, as far as the table has each in turn."""
    found: list[int] = []
    for name in names:
        if (index := first_of(table, *_TIME_PARTS[name])) is None:
            break
        found.append(index)
    return found


def clock_columns(table: Table) -> list[int]:
    """The columns of the hour, the minute and the second, as far as the table has them."""
    found = _time_part_columns(table, "hour", "minute", "second")
    # Beside a maximum, `min` is a minimum.
    return found[:1] if has(table, "min", "max") else found


def time_columns(table: Table, name: str | None) -> list[int]:
    """The time's one column, or those of its parts from the largest down."""
    words = words_of(table)
    if name is not None:
        is_one_column = name in table.header or (word_of(name) in words and "+" not in name)
        names = [name] if is_one_column else name.split("+")
        return [find_column(table.header, each.strip(), "--time-column") for each in names]
    line = " ".join(words)
    if run := re.search(r"\b(yy|yyyy|year) mm dd hh(24)?( m[mni])?\b", line):
        start = line.count(" ", 0, run.start())
        return list(range(start, start + len(run[0].split())))
    # A letter alone is a month or a day only in this order.
    if run := re.search(r"\b(yyyy|year) (m|mm) (d|dd)\b", line):
        start = line.count(" ", 0, run.start())
        return [start, start + 1, start + 2, *clock_columns(table)]
    if has(table, "date", "time"):
        return [words.index("date"), words.index("time")]
    date = max(
        _time_part_columns(table, "year", "month", "day"), _time_part_columns(table, "year", "doy"), key=len
    )
    is_date = len(date) == 3 or (len(date) == 2 and words[date[1]] in _TIME_PARTS["doy"])
    found = [index for index, word in enumerate(words) if word in _TIMES]
    if is_date and not (
        found and any(re.search(r"\d[-/.]\d+[-/.]\d", cell) for cell in table.column(found[0])[:9])
    ):
        return date + clock_columns(table)
    found = found or [index for index, word in enumerate(words) if _OTHER_TIMES.fullmatch(word)]
    dates = [index for index in found if "date" in words[index] and "time" not in words[index]]
    clocks = [index for index in found if "time" in words[index] and "date" not in words[index]]
    if len(found) == 2 and len(dates) == len(clocks) == 1:
        return dates + clocks
    index = _only_candidate(table, found, "--time-column")
    return [] if index is None else [index]


def station_column(table: Table) -> int | None:
    return first_of(table, *_STATIONS)
