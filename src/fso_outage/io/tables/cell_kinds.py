"""What a cell holds, judged by its text alone: a number, a time, a word, or a missing value."""

import collections
import enum
import functools
import re

from fso_outage.io.tables.numbers import NumberStyle
from fso_outage.io.tables.table import Row

_MISSING_WORDS = {"", "m", "mm", "mq", "na", "nan", "null", "none", "missing"}
# What an instrument writes in place of a reading. Such a cell is never a column's name.
_STATUS = re.compile(
    r"no (signal|data)|lo|(over|under)(load|range|flow)?|ovld|err(or)?|timeout", re.IGNORECASE
)
_SPREADSHEET_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?])")
_INFINITY = re.compile(r"\s*[+-]?(inf|infinity|∞)\s*", re.IGNORECASE)
_PLAIN_NUMBER = re.compile(r"-?\d+(\.\d+)?([eE][+-]?\d+)?")
# How a date or a clock starts: 2024-01-31, 31 Jan 2024, 20240131T13, 13:00 or Wed Jan 31 13:00.
_TIME = re.compile(
    r"\s*(\d{1,4}[-/.]\w{1,3}[-/.]\d|\d\d? [a-z]{3,9} \d{4}|\d{8}[T ]\d|\d\d?:\d\d"
    r"|([a-z]{3,9}[ ,.]+){1,2}\d\d?[ ,].*\d:\d\d)",
    re.IGNORECASE,
)


class CellKind(enum.Enum):
    NUMBER = enum.auto()
    TIME = enum.auto()
    WORD = enum.auto()
    MISSING = enum.auto()


VALUE_KINDS = (CellKind.NUMBER, CellKind.TIME)


def is_missing(cell: str) -> bool:
    """Whether it is blank, or a mark such as NA or ---."""
    return not cell[:1].isdigit() and re.sub(r"[\W_]+", "", cell).casefold() in _MISSING_WORDS


def without_infinity(cell: str) -> str:
    """The cell, but blank for plus infinity, a failed reading, and a number for minus infinity, no light."""
    if not _INFINITY.fullmatch(cell):
        return cell
    return "-1e999" if "-" in cell else ""


def kind_of(cell: str) -> CellKind:
    if _PLAIN_NUMBER.fullmatch(cell):
        return CellKind.NUMBER
    return CellKind.TIME if _TIME.match(cell[:60]) else _kind_of_other(cell)


@functools.lru_cache(maxsize=4096)
def _kind_of_other(cell: str) -> CellKind:
    # In lower case these are units.
    if cell.strip(" ()[]") in ("m", "mm"):
        return CellKind.WORD
    cell = without_infinity(cell)
    if is_missing(cell) or _STATUS.fullmatch(cell.strip()):
        return CellKind.MISSING
    try:
        NumberStyle(".").parse(cell)
    except ValueError:
        return CellKind.WORD
    return CellKind.NUMBER


def value_places(row: Row) -> list[int]:
    """The indices of the row's numbers and times."""
    return [place for place, cell in enumerate(row) if kind_of(cell) in VALUE_KINDS]


def has_time(row: Row) -> bool:
    return CellKind.TIME in map(kind_of, row)


def is_blank(row: Row) -> bool:
    return not any(map(str.strip, row))


def is_comment(row: Row) -> bool:
    first = row[0].strip() if row else ""
    return first.startswith(("#", "%")) and not _SPREADSHEET_ERROR.fullmatch(first)


def uncommented(row: Row) -> Row:
    """The cells of a header that may be written as a comment, where spaces may part the names."""
    if len(row) == 1 and is_comment(row):
        row = row[0].lstrip("#% ").split()
    return [cell.strip().lstrip("#% \ufeff") for cell in row]


def column_kinds(rows: list[Row]) -> list[CellKind]:
    """What each column usually holds, in the later half of the rows that have values. It may be empty."""
    data = [row for row in rows if not is_comment(row) and any(kind_of(cell) in VALUE_KINDS for cell in row)]
    data = data[len(data) // 2 :]
    if not data:
        return []
    # Of two widths that are as common, the greater: a row can be cut short.
    widths = collections.Counter(map(len, data))
    width = max(widths, key=lambda each: (widths[each], each))
    kinds = []
    for cells in zip(*(row for row in data if len(row) == width), strict=True):
        counts = collections.Counter(map(kind_of, cells))
        del counts[CellKind.MISSING]
        kinds.append(max(CellKind, key=counts.__getitem__) if counts else CellKind.MISSING)
    return kinds


def is_data(row: Row, kinds: list[CellKind]) -> bool:
    """Whether the row is data of columns of these kinds, in which a reading may be missing or garbled."""
    if is_comment(row):
        return False
    found = [(kind_of(cell), kind) for cell, kind in zip(row, kinds, strict=False) if kind in VALUE_KINDS]
    if (CellKind.TIME, CellKind.TIME) in found:
        return True
    written = [own is usual for own, usual in found if own is not CellKind.MISSING]
    return bool(written) and written[0]
