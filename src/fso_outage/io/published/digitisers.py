"""The files that plot digitisers write: WebPlotDigitizer's CSV layouts and its project, and Engauge's CSV."""

import json
import math
import re
from dataclasses import dataclass, replace
from typing import Any

from fso_outage.errors import InputError
from fso_outage.io.tables import headers, link_headers
from fso_outage.io.tables.cell_kinds import CellKind, column_kinds, is_blank, value_places
from fso_outage.io.tables.layout import numbered_columns
from fso_outage.io.tables.numbers import NumberStyle
from fso_outage.io.tables.reading import read_number_texts
from fso_outage.io.tables.table import Row, Table
from fso_outage.link.schema import quantities_of

CALIBRATE = "calibrate the axes in the digitiser, and save the points again"
_AXIS_LETTER = re.compile(r"[xy]\d*")


@dataclass
class Trace:
    """One curve as a file has it. The numbers are plain text, so that their digits are kept."""

    name: str
    x: list[str]
    y: list[str]
    # Where each point is in the file.
    rows: list[Any]
    # The headers, which may hold a unit.
    x_header: str = ""
    y_header: str = ""
    # Whether each axis is logarithmic, if the file says.
    log_x: bool | None = None
    log_y: bool | None = None


def is_json(content: bytes) -> bool:
    start = content[:200].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    return bool(re.match(rb'\s*(\[\s*)?\{\s*"', start))


def _trace_of_dataset(dataset: dict[str, Any], axes: dict[str, Any]) -> Trace:
    name = str(dataset.get("name", ""))
    if axes.get("type", "XYAxes") != "XYAxes":
        raise InputError(f"the data set {name!r:.60} is not on X-Y axes; digitise it as a 2D (X-Y) plot")
    # A point's own x and y are pixels.
    values = [point.get("value") for point in dataset["data"]]
    if not all(value and len(value) >= 2 and None not in value[:2] for value in values):
        raise InputError(f"the data set {name!r:.60} has pixels and no values; {CALIBRATE}")
    x, y = ([float(value[axis]) for value in values] for axis in (0, 1))
    if not all(map(math.isfinite, x + y)):
        raise InputError(f"the data set {name!r:.60} has values that are not finite; {CALIBRATE}")
    rows = list(range(1, len(values) + 1))
    return Trace(
        name, [*map(repr, x)], [*map(repr, y)], rows, log_x=axes.get("isLogX"), log_y=axes.get("isLogY")
    )


def traces_of_project(text: str) -> list[Trace]:
    """The data sets of a WebPlotDigitizer project."""
    try:
        project = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"its JSON is damaged ({error!s:.80}); save the project again") from None
    try:
        axes = {each.get("name"): each for each in project.get("axesColl", [])}
        return [
            _trace_of_dataset(dataset, axes.get(dataset.get("axesName"), {}))
            for dataset in project["datasetColl"]
        ]
    except InputError:
        raise
    except (AttributeError, LookupError, TypeError, ValueError):
        raise InputError(
            "it is JSON, but no project of WebPlotDigitizer 4 or later; export the points as CSV"
        ) from None


def names_axis(header: str, field: str) -> bool:
    """Whether a column's header is X, or may name this field."""
    if meaning := link_headers.field_of(header):
        # "SNR (dB)" may be any SNR, but a field's own name is that field.
        if header == meaning.name:
            return header == field
        return not quantities_of([meaning.name]).isdisjoint(quantities_of([field]))
    return bool(re.fullmatch(r"x\d*", headers.normalise(header)))


def _overlap(first: list[str], second: list[str]) -> float:
    """The share of their joint range that two columns have in common."""
    a, b = ([float(cell) for cell in cells if cell] or [math.nan] for cells in (first, second))
    joint = max(*a, *b) - min(*a, *b)
    return max(min(max(a), max(b)) - max(min(a), min(b)), 0) / joint if joint > 0 else 0


def _is_in_pairs(header: Row, columns: list[list[str]], x: str) -> bool:
    """Whether each curve has its own x column. Otherwise the first column is the x of all."""
    if len(columns) % 2:
        return False
    if len(columns) == 2 or len(set(header[::2])) == 1:
        return True
    if names_axis(header[0], x):
        return names_axis(header[2], x)
    possible_x = [cell for column in columns[2::2] for cell in column]
    like_x = _overlap(possible_x, columns[0])
    like_y = _overlap(possible_x, [cell for column in columns[1::2] for cell in column])
    if like_x > 2 * like_y or like_y > 2 * like_x:
        return like_x > like_y
    raise InputError(
        "its columns may be pairs of x and y, or one x and then a column for each curve; "
        "give it a header such as X,Y,X,Y for the first, or x,first,second,third for the other"
    )


def _own_name(header: Row, place: int) -> str:
    """A header's cell, unless it only says which axis or which column this is."""
    cell = header[place]
    is_general = cell == str(place + 1) or _AXIS_LETTER.fullmatch(cell.lower()) or header.count(cell) > 1
    return "" if is_general else cell


def _names_above(table: Table) -> Row:
    """WebPlotDigitizer writes each data set's name above its X, and leaves the cell above its Y blank.

    It does not quote a name that holds the separator, which therefore runs on to the next blank cell.
    """
    above = [row for row in table.preamble if not is_blank(row)][-1:]
    if not above or [cell.lower() for cell in table.header[:2]] != ["x", "y"]:
        return []
    names, words = [], []
    for cell in [*above[0], ""]:
        if cell.strip():
            words.append(cell.strip())
        elif words:
            names.append(f"{table.delimiter or ','}".join(words))
            words = []
    if len(names) == len(table.header) // 2:
        return names
    if len(above[0]) >= len(table.header) - 1 and is_blank(above[0][1::2]):
        return [cell.strip() for cell in above[0][::2]]
    if any("=" in name for name in names):
        raise InputError("the row of names does not have one for each pair of columns; put each above its X")
    return []


def _pair_name(table: Table, place: int, x: str) -> str:
    header = table.header
    if len(header) > 2 or (names_axis(header[0], x) and not link_headers.field_of(header[0])):
        above = _names_above(table)[place // 2 :]
        return (above and above[0]) or _own_name(header, place + 1) or _own_name(header, place)
    # Two headers of the user's own name the axes, and not the curve.
    return header[1] if "=" in header[1] else ""


def _trace(table: Table, columns: list[list[str]], x_place: int, y_place: int, name: str) -> Trace:
    trace = Trace(name, [], [], [], table.header[x_place], table.header[y_place])
    for row, x, y in zip(table.row_numbers, columns[x_place], columns[y_place], strict=True):
        if y and not x:
            raise InputError(f"row {row}, column {x_place + 1}: a point has no x; give it, or remove its y")
        if y:
            trace.x.append(x)
            trace.y.append(y)
            trace.rows.append(row)
    return trace


def without_remarks(table: Table) -> Table:
    """The table without any columns of words at its right, and with a note on whatever holds no points."""
    notes, kinds = [*table.notes], column_kinds(table.rows[:100])
    width = len(kinds)
    while width > 2 and kinds[width - 1] is CellKind.WORD:
        width -= 1
    if width < len(kinds):
        notes.append(f"column {width + 1} and any after it hold words, and were left out")
        table = replace(table, header=table.header[:width], rows=[row[:width] for row in table.rows])
    if table.header == numbered_columns(len(table.header)):
        # With no header, a first point that is garbled would pass for a title.
        faulty = [number for number, row in enumerate(table.preamble, 1) if value_places(row)]
        notes += [f"row {number} is not all numbers, and was left out" for number in faulty]
    return replace(table, notes=notes)


def traces_of_table(table: Table, x: str, decimal: str | None) -> list[Trace]:
    """The curves in a table of pairs of columns, or of one x column and then a column for each curve."""
    width = max(map(len, table.rows))
    if any("=" in cell for cell in table.header[width:]):
        raise InputError("its header has more cells than its rows; quote any name that holds the separator")
    while width and not any(cell.strip() for cell in table.column(width - 1)):
        width -= 1
    if width < 2:
        raise InputError("it has one column; give x in the first and y in the second")
    if width > len(table.header) and names_axis(table.header[0], x):
        raise InputError(*table.shape_problems(0))
    table.header = [*table.header, *map(str, range(len(table.header) + 1, width + 1))][:width]
    style = NumberStyle.of((cell for row in table.rows for cell in row), table.delimiter, decimal)
    columns = [read_number_texts(table, place, style) for place in range(width)]
    if width == 2 and names_axis(table.header[1], x) and not names_axis(table.header[0], x):
        return [_trace(table, columns, 1, 0, "")]
    if _is_in_pairs(table.header, columns, x):
        places = range(0, width, 2)
        return [_trace(table, columns, place, place + 1, _pair_name(table, place, x)) for place in places]
    return [_trace(table, columns, 0, place, _own_name(table.header, place)) for place in range(1, width)]
