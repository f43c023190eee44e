"""Parsing the times of reports, from one column or from several."""

import contextlib
import re
from datetime import UTC, datetime, timedelta

import numpy as np

from fso_outage.arrays import Array
from fso_outage.errors import InputError

HOUR = np.timedelta64(3600, "s")
_ISO = re.compile(r"[12]\d{3}-\d\d-\d\d[ T]\d\d:\d\d(:\d\d)?", re.ASCII)
_IS_DAY_FIRST = {"day-first": True, "month-first": False}
_COMPACT = re.compile(r"((?:18|19|20)\d\d)(\d\d)(\d\d)(?:[ T]?(\d\d)(?::?(\d\d)(?::?(\d\d))?)?)?(?:\.0)?")
# How a workbook holds 24:00, and a date with no clock.
END_OF_DAY, _MIDNIGHT = ("1 day, 0:00:00", "1900-01-01 00:00:00"), " 00:00:00"
_DATE = re.compile(r"(\d{1,4})([./-])(\d{1,2})\2(\d{1,4})\.?(?:[ T,]+(.*))?")
_CLOCK = re.compile(r"(\d{1,2})(:\d\d(?::\d\d(?:\.\d+)?)?) ?([AP]M)? ?(Z|UTC|[+-]\d\d:?\d\d)?", re.IGNORECASE)


_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_NAMED_MONTH = re.compile(rf"^(\d{{1,2}})[ -]({'|'.join(_MONTHS)})[a-z]*[ -](\d{{4}})", re.IGNORECASE)
_EPOCHS = {"unix": (datetime(1970, 1, 1), 1), "excel": (datetime(1899, 12, 30), 86_400)}


def _year_first(date: re.Match[str]) -> str:
    return f"{date[3]}-{_MONTHS.index(date[2].lower()) + 1}-{date[1]}"


def _day_comes_first(cells: list[str], column: str) -> bool:
    """Whether dates that do not start with the year start with the day. Ambiguous ones are refused."""
    dates = [found for cell in cells if (found := _DATE.fullmatch(cell)) and len(found[1]) < 4]
    short = [date for date in dates if len(date[4]) < 3]
    # A record has more days in it than years.
    if (
        len({date[4] for date in short}) > 2 * len({date[1] for date in short})
        and len({date[1] for date in short}) != 12
    ):
        raise InputError(
            f"column {column}: {short[0][0]!r} may have the year first; "
            "give --time-format its pattern, such as '%y/%m/%d %H:%M' or '%d/%m/%y %H:%M'"
        )
    if any(int(date[1]) > 12 or date[2] == "." for date in dates):
        return True
    unclear = next((date for date in dates if int(date[1]) != int(date[3])), None)
    if unclear and not any(int(date[3]) > 12 for date in dates):
        raise InputError(
            f"column {column}: {unclear[0]!r} may have the day or the month first; "
            "say which with --time-format day-first or --time-format month-first"
        )
    return False


def _parse_usual(cell: str, day_first: bool) -> datetime:
    if compact := _COMPACT.fullmatch(cell):
        cell = "{}-{}-{} {}:{}:{}".format(*compact.groups("00"))
    date = _DATE.fullmatch(cell)
    clock = date and _CLOCK.fullmatch(date[5] or "0:00")
    if not (date and clock):
        return datetime.fromisoformat(cell)
    first, second, third = int(date[1]), int(date[3]), int(date[4])
    if len(date[1]) == 4:
        year, month, day = first, second, third
    else:
        year = third if len(date[4]) == 4 else datetime.strptime(date[4], "%y").year
        month, day = (second, first) if day_first else (first, second)
    hour = int(clock[1])
    if half_day := clock[3]:
        hour = hour % 12 + (12 if half_day.upper() == "PM" else 0)
    if hour > 24:
        raise ValueError
    zone = (clock[4] or "").upper().replace("UTC", "Z")
    # The hour is added, because many records write midnight as 24:00.
    return datetime.fromisoformat(f"{year:04}-{month:02}-{day:02}T00{clock[2]}{zone}") + timedelta(hours=hour)


def _parse(cell: str, pattern: str | None, day_first: bool) -> datetime | None:
    try:
        if pattern in _EPOCHS:
            epoch, seconds = _EPOCHS[pattern]
            number = float(cell.replace(",", "."))
            # So many seconds would be past the year 5000, so they are milliseconds.
            return epoch + timedelta(seconds=round(seconds * number / (1000 if number > 1e11 else 1)))
        time = datetime.strptime(cell, pattern) if pattern else _parse_usual(cell, day_first)
        return time.astimezone(UTC).replace(tzinfo=None) if time.tzinfo else time
    except (ValueError, OverflowError, OSError, re.error):
        return None


def parse_times(cells: list[str], column: str, pattern: str | None = None) -> Array:
    """Times to the second, or NaT. Those with a time zone become UTC, and the rest stay as written."""
    # The usual form, which numpy reads ten times faster.
    if pattern is None and all(map(_ISO.fullmatch, cells)):
        with contextlib.suppress(ValueError):
            return np.array(cells, "datetime64[s]")
    places: dict[str, int] = {}
    place = [places.setdefault(cell, len(places)) for cell in cells]
    distinct = [" ".join(cell.split()) for cell in places]
    day_first = _IS_DAY_FIRST.get(pattern or "")
    if day_first is not None:
        # The option gave an order, and no strptime pattern.
        pattern = None
    if pattern is None:
        distinct = [_NAMED_MONTH.sub(_year_first, cell) for cell in distinct]
    if day_first is None:
        day_first = pattern is None and _day_comes_first(distinct, column)
    return np.array([_parse(cell, pattern, day_first) for cell in distinct], "datetime64[s]")[place]


def _as_integer(cell: str) -> str:
    """A whole number without the decimals or the exponent that some programs give it."""
    cell = cell.strip()
    if (
        not cell.isdecimal()
        and re.fullmatch(r"\d{1,8}\.?\d*([eE]\+?0?\d)?", cell)
        and float(cell).is_integer()
    ):
        return str(int(float(cell)))
    return cell


def _clocks(parts: list[list[str]]) -> list[str]:
    """The time of day as text, from a clock, from HHMM or HHMMSS, or from a column for each part."""
    hours = [_as_integer(cell) for cell in parts[0]]
    if len(parts) > 1 and not any(":" in cell for cell in hours):
        return [":".join(_as_integer(cell).zfill(2) for cell in row) for row in zip(*parts, strict=True)]
    distinct = set(hours)
    digits = max((len(cell) + len(cell) % 2 for cell in distinct if cell.isdecimal()), default=2)

    def clock(cell: str) -> str:
        if cell.isdecimal():
            return ":".join(re.findall("..", cell.zfill(digits).ljust(4, "0")))
        return "24:00" if cell in END_OF_DAY else re.sub(r"^(\d+)(?= ?[AaPp][Mm]$)", r"\1:00", cell)

    clocks = {cell: clock(cell) for cell in distinct}
    return [clocks[cell] for cell in hours]


def _from_day_of_year(year: str, day: str) -> str:
    date = _parse(f"{year} {day}", "%Y %j", False)
    return f"{date:%Y-%m-%d}" if date else f"{year} {day}"


def _dates(parts: list[list[str]], column: str, pattern: str | None) -> tuple[list[str], int]:
    """The dates as text, and how many of the parts they took."""
    first = [_as_integer(cell) for cell in parts[0]]
    if 2 * sum(len(cell) == 4 and cell.isdecimal() for cell in first) > len(first):
        if len(parts) == 2 or re.match(r"[^+]*\+\s*(doy|day|julian)", column, re.IGNORECASE):
            return list(map(_from_day_of_year, first, map(_as_integer, parts[1]))), 2
        rows = zip(first, map(_as_integer, parts[1]), map(_as_integer, parts[2]), strict=True)
        return [
            f"{day} {month} {year}" if month.isalpha() else f"{year}-{month}-{day}"
            for year, month, day in rows
        ], 3
    # The pattern may be for the date alone, or go on to a clock.
    cells = [cell.strip().removesuffix(_MIDNIGHT) for cell in parts[0]]
    dates = parse_times(cells, column, pattern and re.split(r"[ T,]*%[HI]", pattern)[0])
    return [
        cell if date == "NaT" else date
        for cell, date in zip(cells, dates.astype("datetime64[D]").astype(str), strict=True)
    ], 1


def join_times(parts: list[list[str]], column: str, pattern: str | None = None) -> Array:
    """Times from several columns, from the largest unit down: a date or its parts, and then a clock's."""
    if len(parts) > 1 and {cell.strip().upper() for cell in parts[-1]} <= {"AM", "PM", ""}:
        parts = [
            *parts[:-2],
            [f"{cell.strip()} {half.strip()}" for cell, half in zip(*parts[-2:], strict=True)],
        ]
    if len(parts) == 1:
        return parse_times(parts[0], column, pattern)
    if pattern and "%" in pattern:
        whole = [" ".join(cell.removesuffix(_MIDNIGHT) for cell in row) for row in zip(*parts, strict=True)]
        times = parse_times(whole, column, pattern)
        if not np.isnat(times).any():
            return times
    # Beside a date, a column may hold the whole time.
    if all(_DATE.fullmatch(cell) and cell not in END_OF_DAY for cell in parts[1][:9]):
        return parse_times(parts[1], column, pattern)
    dates, taken = _dates(parts, column, pattern)
    if taken == len(parts):
        return parse_times(dates, column)
    # A date with no clock is no time, and must not pass for midnight.
    return parse_times(
        [f"{date} {clock or '?'}" for date, clock in zip(dates, _clocks(parts[taken:]), strict=True)], column
    )


def have_no_clock(times: Array) -> bool:
    """Whether all the times are midnight, as dates with no time of day are."""
    known = times[~np.isnat(times)]
    return bool(np.all(known == known.astype("datetime64[D]")))


def has_other_separator(cell: str) -> bool:
    """Whether it is a whole row that starts with a time, and was not split."""
    return bool(re.match(r"\d[\d./T -]+:\d\d\S*?\s*[,;|\t]", cell))


def why_no_time(cell: str) -> str:
    """Why a cell could not be read as a time, and the cure."""
    if has_other_separator(cell):
        return f"{cell[:40]!r} has another separator than the header; save the parts as separate files"
    if _CLOCK.fullmatch(cell):
        return (
            f"{cell!r} is a time of day with no date; give --time-column the date's columns too, "
            "from the largest unit down, as in Year+Month+Day+Time"
        )
    return (
        f"{cell[:40]!r} is not a time; write it as 2024-01-31 13:00, "
        "or give --time-format a strptime pattern, unix or excel"
    )
