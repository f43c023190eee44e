"""Lists and numbers as a sentence gives them."""

from collections.abc import Iterable, Sequence

MOST_NAMED = 5


def listed(items: Iterable[str], conjunction: str = "and") -> str:
    *others, last = items
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def first_few(items: Sequence[object]) -> str:
    return ", ".join(map(str, items[:MOST_NAMED])) + ", ..." * (len(items) > MOST_NAMED)


def plain_number(value: float, digits: int = 3) -> str:
    """To so many significant digits, with no exponent."""
    return f"{float(f'{value:.{digits}g}'):,.12g}"
