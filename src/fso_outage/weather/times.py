"""When each report was made, and for how long it holds."""

import re
from datetime import UTC, datetime, timedelta

import numpy as np

from fso_outage.arrays import Array
from fso_outage.errors import InputError

HOUR = np.timedelta64(3600, "s")
DEFAULT_HOLD_HOURS = 3.0
_DATE = re.compile(r"(\d{1,4})([./-])(\d{1,2})\2(\d{1,4})\.?(?:[ T,]+(.*))?")
_CLOCK = re.compile(r"(\d{1,2})(:\d\d(?::\d\d(?:\.\d+)?)?) ?([AP]M)? ?(Z|UTC|[+-]\d\d:?\d\d)?", re.IGNORECASE)


_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_NAMED_MONTH = re.compile(rf"^(\d{{1,2}})[ -]({'|'.join(_MONTHS)})[a-z]*[ -](\d{{4}})", re.IGNORECASE)
_EPOCHS = {"unix": (datetime(1970, 1, 1), 1), "excel": (datetime(1899, 12, 30), 86_400)}


def _year_first(date: re.Match[str]) -> str:
    return f"{date[3]}-{_MONTHS.index(date[2].lower()) + 1}-{date[1]}"


def _day_comes_first(cells: list[str], column: str) -> bool:
    """For dates that do not start with the year."""
    dates = [found for cell in cells if (found := _DATE.fullmatch(cell)) and len(found[1]) < 4]
    if any(int(date[1]) > 12 or date[2] == "." for date in dates):
        return True
    unclear = next((date for date in dates if int(date[1]) != int(date[3])), None)
    if unclear and not any(int(date[3]) > 12 for date in dates):
        raise InputError(
            f"column {column}: {unclear[0]!r} may have the day or the month first; "
            "give the pattern, such as --time-format '%d/%m/%Y %H:%M'"
        )
    return False


def _parse_usual(cell: str, day_first: bool) -> datetime:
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
    hour = int(clock[1]) % 12 + 12 * (clock[3].upper() == "PM") if clock[3] else int(clock[1])
    if hour > 24:
        raise ValueError
    zone = (clock[4] or "").upper().replace("UTC", "Z")
    # The hour is added, because many records write midnight as 24:00.
    return datetime.fromisoformat(f"{year:04}-{month:02}-{day:02}T00{clock[2]}{zone}") + timedelta(hours=hour)


def parse_times(cells: list[str], row_numbers: list[int], column: str, pattern: str | None) -> Array:
    """Times to the second. Those with a time zone become UTC, and the rest stay as written."""
    cells = [" ".join(cell.split()) for cell in cells]
    if pattern is None:
        cells = [_NAMED_MONTH.sub(_year_first, cell) for cell in cells]
    day_first = pattern is None and _day_comes_first(cells, column)
    times, problems = [], []
    for number, cell in zip(row_numbers, cells, strict=True):
        try:
            if pattern in _EPOCHS:
                epoch, seconds = _EPOCHS[pattern]
                time = epoch + timedelta(seconds=round(seconds * float(cell.replace(",", "."))))
            else:
                time = datetime.strptime(cell, pattern) if pattern else _parse_usual(cell, day_first)
            times.append(time.astimezone(UTC).replace(tzinfo=None) if time.tzinfo else time)
        except (ValueError, OverflowError, OSError, re.error):
            cure = "write it as 2024-01-31 13:00, or give --time-format a strptime pattern, unix or excel"
            problems.append(f"row {number}, column {column}: {cell[:40]!r} is not a time; {cure}")
    if problems:
        raise InputError(*problems)
    return np.array(times, "datetime64[s]")


def _shared(durations: Array, instant: Array, usable: Array) -> Array:
    """Each instant's duration, split equally among its usable reports."""
    return usable * (durations / np.maximum(np.bincount(instant, usable, len(durations)), 1))[instant]


def held_hours(times: Array, usable: Array, most: float | None) -> tuple[Array, float]:
    """The hours for which each report holds, and the hours that the record spans.

    A report holds until the next one, but for at most `most` hours: by default 3, or the record's
    usual interval if that is longer. The last holds for the usual interval.
    """
    instants, instant = np.unique(times, return_inverse=True)
    gaps = np.diff(instants) / HOUR
    usual = float(np.median(gaps)) if len(gaps) else 1.0
    most = max(DEFAULT_HOLD_HOURS, usual) if most is None else most
    gaps = np.append(gaps, min(usual, most))
    return _shared(np.minimum(gaps, most), instant, usable), float(gaps.sum())


def hourly_hours(times: Array, usable: Array) -> tuple[Array, float]:
    """The same for a typical year, whose rows are hours and whose months come from different years."""
    instants, instant = np.unique(times, return_inverse=True)
    same_month = np.diff(instants.astype("datetime64[M]")).astype(int) == 0
    absent = np.sum((np.diff(instants) / HOUR - 1)[same_month])
    return _shared(np.ones(len(instants)), instant, usable), float(len(instants) + absent)
