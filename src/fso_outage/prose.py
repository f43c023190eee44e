"""Formatting lists and numbers for messages."""

from collections.abc import Iterable, Sequence

MOST_NAMED = 5


def listed(items: Iterable[str], conjunction: str = "and") -> str:
    """The items as "a, b and c"."""
    *others, last = items
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def counted(count: int, thing: str) -> str:
    """As in "1 point" and "2 points"."""
    return f"{count:,} {thing}" if count == 1 else f"{count:,} {thing}s"


def first_few(items: Sequence[object]) -> str:
    """The first few items between commas, and then "..." if there are more."""
    text = ", ".join(map(str, items[:MOST_NAMED]))
    return f"{text}, ..." if len(items) > MOST_NAMED else text


def plain_number(value: float, digits: int = 3) -> str:
    """The value rounded to so many significant digits, and written with no exponent."""
    return f"{float(f'{value:.{digits}g}'):,.12g}"
