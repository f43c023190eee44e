"""Where a log's data starts and what its columns are called, judged by which cells are numbers."""

import collections
import functools
import re

from fso_outage.tables.numbers import NumberStyle
from fso_outage.tables.readings import is_missing

_MOST_SETTINGS = 3
_ENDLESS = re.compile(r"\s*[+-]?(inf|infinity|∞)\s*", re.IGNORECASE)


@functools.lru_cache(maxsize=4096)
def is_number(cell: str) -> bool:
    try:
        return NumberStyle(".").parse(cell) is not None
    except ValueError:
        return False


def without_infinity(cell: str) -> str:
    """Plus infinity is a reading that failed. Minus infinity, which is no light in dB, becomes a number."""
    return ("-1e999" if "-" in cell else "") if _ENDLESS.fullmatch(cell) else cell


def is_comment(row: list[str]) -> bool:
    return not any(map(str.strip, row)) or row[0].lstrip().startswith(("#", "%"))


def _pattern(row: list[str]) -> tuple[bool, ...]:
    """Which cells are numbers, up to the last that holds anything."""
    last = max((place for place, cell in enumerate(row) if cell.strip()), default=-1)
    return tuple(map(is_number, row[: last + 1]))


def usual_pattern(rows: list[tuple[int, list[str]]]) -> tuple[bool, ...]:
    data = [_pattern(row) for _, row in rows[len(rows) // 2 :] if not is_comment(row)]
    return collections.Counter(filter(any, data)).most_common(1)[0][0] if any(map(any, data)) else ()


def fits_pattern(row: list[str], pattern: tuple[bool, ...]) -> bool:
    """Whether it is data, in which a reading may be missing."""
    cells = zip(row + [""] * len(pattern), pattern, strict=False)
    return (
        any(map(is_number, row))
        and len(_pattern(row)) <= len(pattern)
        and all(
            is_number(without_infinity(cell)) or is_missing(without_infinity(cell))
            if numeric
            else not is_number(cell)
            for cell, numeric in cells
        )
        and not is_comment(row)
    )


def header_of(above: list[list[str]], width: int) -> list[str]:
    """The names in the last row of words above the data, with the units if those have a row of their own."""
    # Spaces may part the names in a comment.
    above = [
        row[0][1:].split() if width > 1 and len(row) == 1 and row[0][:1] in ("#", "%") else row
        for row in above
    ]
    rows = [[cell.strip().lstrip("#% ") for cell in row] for row in above if any(map(str.strip, row))]
    rows = [
        row
        for row in rows[-3:]
        if len(row) >= width and not any(row[width:]) and not any(map(is_number, row))
    ]
    names = rows[-1][:width] if rows else [""] * width
    is_units = len(rows) > 1 and all(
        len(cell) <= 3 or re.fullmatch(r"[(\[].*[)\]]|counts|volts", cell, re.IGNORECASE) for cell in names
    )
    if is_units and (width > 1 or re.fullmatch(r"[(\[].*|d[Bb]m?|[munµ]?[WV]|counts", names[0])):
        names = [
            f"{name} ({unit.strip('()[]')})" if unit else name
            for name, unit in zip(rows[-2], names, strict=False)
        ]
    return [name or str(place) for place, name in enumerate(names, 1)]


def first_data(rows: list[list[str]], fits: list[bool]) -> int:
    """A few settings above the header can look like data, so a row of words soon after them starts afresh."""
    start = fits.index(True)
    for place, row in enumerate(rows[: len(rows) // 2]):
        is_words = not (
            is_comment(row)
            or any(is_number(without_infinity(cell)) for cell in row)
            or all(map(is_missing, map(without_infinity, row)))
        )
        if (
            is_words
            and place > start
            and sum(fits[start:place]) <= _MOST_SETTINGS
            and row not in rows[:start]
        ):
            start = fits.index(True, place)
    return start
