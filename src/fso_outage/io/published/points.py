"""Published values with their links. Every layout becomes one table of links, with a value for each row."""

import itertools
import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fso_outage.arrays import Array
from fso_outage.errors import InputError
from fso_outage.io import files
from fso_outage.io.published import digitisers
from fso_outage.io.published.digitisers import CALIBRATE, Trace, names_axis
from fso_outage.io.tables import column_mapping, headers, link_headers
from fso_outage.io.tables.cell_kinds import CellKind, column_kinds
from fso_outage.io.tables.layout import WantedTable
from fso_outage.io.tables.link_diagnostics import rows_named
from fso_outage.io.tables.numbers import NumberStyle
from fso_outage.io.tables.reading import ReadOptions, find_tables, open_content, read_number_texts
from fso_outage.io.tables.table import Row, Table
from fso_outage.io.writing import SIGNIFICANT_DIGITS, from_text
from fso_outage.limits import MOST_PUBLISHED_POINTS, MOST_TABLE_BYTES
from fso_outage.link.schema import FIELDS

# What a comparison adds to a table. They are made anew if that table is compared again.
COMPARISON_COLUMNS = ("ours", "ratio", "gap_db", "point", "verdict", "agrees_if", "warnings")
_CURVE_HEADERS = ("curve", "dataset", "series", "legend")
# What a digitiser calls a curve that its user did not name.
_DEFAULT_NAMES = ("", "Default Dataset", "Curve1")
_PUBLISHED_WORDS = {"published", "printed", "reported", "reference", "paper"}
# A person types an axis's values with no more digits than this, unless they are evenly spaced.
_MOST_TYPED_DIGITS = 3


class Axes(NamedTuple):
    """What the points give: the field along x, if any, and the result along y."""

    x: str | None
    y: str
    y_is_probability: bool
    # The header or the number of a table's published column, where its name does not show it.
    column: str | None = None


@dataclass
class PublishedPoints:
    """`table` holds what the file says of each point's link. The arrays have one value for each row."""

    table: Table
    curves: list[str]
    values: Array
    # The worth of each value's last digit.
    last_digit: Array
    is_digitised: bool
    # Whether each axis is logarithmic, if that is known.
    log_x: bool | None = None
    log_y: bool | None = None
    notes: list[str] = field(default_factory=list)
    # The decimal mark of the table's cells, if it is known.
    decimal: str | None = None

    def where(self, wanted: Array) -> "PublishedPoints":
        """A copy with only those points."""
        return replace(
            self,
            table=self.table.where(wanted),
            curves=list(itertools.compress(self.curves, wanted)),
            values=self.values[wanted],
            last_digit=self.last_digit[wanted],
        )


def _digits(text: str) -> int:
    return len(Decimal(text).normalize().as_tuple().digits)


def _is_typed(x: Sequence[str], y: Sequence[str]) -> bool:
    """Whether a person chose the x's and wrote the y's. A digitiser's numbers have arbitrary digits."""
    if np.median([_digits(text) for text in y]) > SIGNIFICANT_DIGITS:
        return False
    if not x or np.median([_digits(text) for text in x]) <= _MOST_TYPED_DIGITS:
        return True
    places = np.unique(np.array(x, float))
    scales = [places, np.log(places)] if places[0] > 0 else [places]
    return len(places) > 3 and any(np.ptp(steps) < 1e-3 * steps[0] for steps in map(np.diff, scales))


def _last_digits(texts: Sequence[str]) -> Array:
    return np.array([float(f"1e{Decimal(text).as_tuple().exponent}") for text in texts])


def _as_probabilities(points: PublishedPoints, y: str, header: str) -> None:
    """Read exponents and percentages as the probabilities that they stand for."""
    values = points.values
    if np.median(values) < 0 and values.max() < 1 and values.min() < -0.5:
        points.values = 10.0**values
        points.last_digit = points.values * np.expm1(np.log(10) * np.minimum(points.last_digit, 1))
        points.log_y = True
        points.notes.append(f"y is negative, so it was read as an exponent: −3 stands for {y} = 1e-3")
    elif "%" in header or "percent" in header.lower():
        points.values, points.last_digit = values / 100, points.last_digit / 100
        points.notes.append(f"column {header!r} was read as a percentage")
    if np.median(points.values) > 1.1 or np.median(points.values) < 0:
        raise InputError(
            f"y runs from {values.min():.4g} to {values.max():.4g}, and {y} is a probability; check that x "
            "is the first column and that the axes were calibrated, or put % in the header of a percentage"
        )


def _x_values(trace: Trace, x: str, notes: list[str]) -> Array:
    """A curve's x in the field's own unit."""
    values, own = np.array(trace.x, float), FIELDS[x]
    meaning = link_headers.field_of(trace.x_header)
    unit = headers.any_unit(trace.x_header)
    if meaning and not names_axis(trace.x_header, x):
        raise InputError(f"its x column is {trace.x_header!r}, and not {x}; give {meaning.name} as x")
    if meaning is None or meaning.name != x:
        meaning = link_headers.field_of(f"{link_headers.stem(x)} ({unit})") if unit else None
        if unit and (meaning is None or meaning.name != x):
            raise InputError(f"the unit of column {trace.x_header!r} does not fit {x}; name its field as x")
    if meaning and meaning.convert:
        values = np.array([meaning.convert(value) for value in values.tolist()])
    if own.lowest >= 0 and values.max() < 0:
        notes.append(f"x is negative, so it was read as an exponent: −14 stands for {x} = 1e-14")
        trace.log_x = True
        return 10.0**values
    # A click on the axis's end may land just outside the field's range.
    nearest = np.clip(values, own.lowest, own.highest)
    return np.where(abs(nearest - values) < 0.01 * np.ptp(values), nearest, values)


def _agreed(answers: Sequence[bool | None]) -> bool | None:
    return answers[0] if len(set(answers)) == 1 else None


def _distinct_names(traces: list[Trace], name: str) -> list[str]:
    names = [from_text(trace.name) for trace in traces]
    if len(names) == 1:
        return [name if names[0] in _DEFAULT_NAMES else names[0]]
    return [
        each if each and names.count(each) == 1 else f"{each} (curve {place})" if each else f"curve {place}"
        for place, each in enumerate(names, 1)
    ]


def points_of_traces(traces: list[Trace], axes: Axes, name: str) -> PublishedPoints:
    """`name` is that of a single curve that has none of its own."""
    notes = [f"the curve {trace.name!r:.60} has no points" for trace in traces if trace.name and not trace.x]
    traces = [trace for trace in traces if trace.x]
    if not traces:
        raise InputError("it holds no points; add some to a data set, and save it again")
    if axes.x is None:
        raise InputError("it holds points, and not links; say which field is along x")
    if axes.column is not None:
        raise InputError("a column was named, and this is no table of links; leave that option out")
    for trace in traces:
        if (meaning := link_headers.field_of(trace.y_header)) and meaning.name != axes.y:
            raise InputError(
                f"column {trace.y_header!r} is a link field; add a column of the published {axes.y}"
            )
    table = Table([axes.x], [], [], [], None)
    curves, texts = list[str](), list[str]()
    for curve, trace in zip(_distinct_names(traces, name), traces, strict=True):
        x = _x_values(trace, axes.x, notes)
        if len(x) > 2 and np.ptp(x) == 0:
            raise InputError(f"every x of the curve {curve!r:.60} is {x[0]:g}; {CALIBRATE}")
        for place in np.argsort(x, kind="stable").tolist():
            table.rows.append([repr(x[place].item())])
            table.row_numbers.append(trace.rows[place])
            texts.append(trace.y[place])
            curves.append(curve)
    has_own_header = all(link_headers.field_of(trace.x_header) for trace in traces)
    is_typed = has_own_header and _is_typed([text for trace in traces for text in trace.x], texts)
    points = PublishedPoints(table, curves, np.array(texts, float), _last_digits(texts), not is_typed)
    points.log_x = _agreed([trace.log_x for trace in traces])
    points.log_y = _agreed([trace.log_y for trace in traces])
    points.notes, points.decimal = list(dict.fromkeys(notes)), "point"
    return _finished(points, axes, traces[0].y_header)


def _finished(points: PublishedPoints, axes: Axes, y_header: str) -> PublishedPoints:
    if len(points.values) > MOST_PUBLISHED_POINTS:
        raise InputError(f"it has over {MOST_PUBLISHED_POINTS:,} points; keep fewer")
    if not np.isfinite(points.values).all():
        row = points.table.row_numbers[np.isfinite(points.values).argmin()]
        raise InputError(f"row {row}: the published value is too large to be a number; mend it")
    if axes.y_is_probability:
        _as_probabilities(points, axes.y, y_header)
    return points


def _is_field(header: str) -> bool:
    return bool(link_headers.field_of(header)) or headers.normalise(header) in link_headers.BARE_SHAPES


def _named_as_published(header: Row, y: str) -> list[int]:
    """The columns whose headers say that they are the published ones, by the surest sign that any has."""
    words = [set(re.findall(r"[^\W_]+", cell.casefold())) for cell in header]
    of_result = set(y.split("_"))
    marked = [
        place for place, each in enumerate(words) if each & _PUBLISHED_WORDS and "=" not in header[place]
    ]
    return (
        [place for place in marked if words[place] - _PUBLISHED_WORDS == of_result]
        or [place for place in marked if words[place] <= _PUBLISHED_WORDS]
        or [place for place, cell in enumerate(header) if headers.normalise(cell) == headers.normalise(y)]
    )


def _published_column(table: Table, axes: Axes) -> int:
    if axes.column is not None:
        return headers.find_column(table.header, axes.column, "column")
    kinds = column_kinds(table.rows[:100])
    places = _named_as_published(table.header, axes.y) or [
        place
        for place, (header, kind) in enumerate(zip(table.header, kinds, strict=False))
        if kind is CellKind.NUMBER and not _is_field(header) and headers.normalise(header) != "x"
    ]
    if len(places) == 1:
        return places[0]
    found = ", ".join(repr(table.header[place]) for place in places[:10])
    cause = f"any of {found} may hold the published values" if places else "no column holds published values"
    raise InputError(f"{cause}; head that one `published`")


def _is_table_of_links(table: Table, axes: Axes) -> bool:
    """Whether a row is one point with its link. Otherwise each column but those of x is a curve."""
    if axes.x is None or axes.column is not None:
        return True
    if len([cell for cell in table.header if cell]) <= 2:
        return False
    has_other_field = any(_is_field(cell) and not names_axis(cell, axes.x) for cell in table.header)
    kinds = column_kinds(table.rows[:100])
    has_labels = CellKind.WORD in kinds and kinds.count(CellKind.NUMBER) == 2
    has_curves = any(headers.normalise(cell) in _CURVE_HEADERS for cell in table.header)
    return has_other_field or has_labels or has_curves or len(_named_as_published(table.header, axes.y)) == 1


def _points_of_links(table: Table, axes: Axes, name: str, decimal: str | None) -> PublishedPoints:
    if not any(map(_is_field, table.header)) and axes.x is None:
        raise InputError("its header names no link field; if it holds points, say which field is along x")
    if problems := column_mapping.join_units_row(table) + table.shape_problems(0):
        raise InputError(*problems)
    place = _published_column(table, axes)
    style = NumberStyle.of((cell for row in table.rows for cell in row), table.delimiter, decimal)
    texts = read_number_texts(table, place, style)
    if not any(texts):
        raise InputError(f"column {table.header[place]!r} is empty; give the published values there")
    blank = np.flatnonzero(np.array(texts) == "")
    notes = [f"{rows_named(table, blank)}: there is no published value to compare"] if blank.size else []
    if not _named_as_published([table.header[place]], axes.y) and axes.column is None:
        notes.append(f"the published values were read from column {table.header[place]!r}")
    table, texts = table.where(map(bool, texts)), [text for text in texts if text]
    words = [headers.normalise(cell) for cell in table.header]
    named = [index for index, word in enumerate(words) if word in _CURVE_HEADERS][:1]
    curves = (
        [from_text(cell.strip()) or name for cell in table.column(named[0])] if named else [name] * len(texts)
    )
    kept = [
        index
        for index, header in enumerate(table.header)
        if index not in (place, *named) and header not in COMPARISON_COLUMNS
    ]
    header = [axes.x if axes.x and words[index] == "x" else table.header[index] for index in kept]
    links = replace(table, header=header, rows=[*map(list, zip(*map(table.column, kept), strict=True))])
    is_typed = _is_typed(_x_texts(links, axes.x, style), texts)
    points = PublishedPoints(links, curves, np.array(texts, float), _last_digits(texts), not is_typed)
    points.notes = notes
    points.decimal = decimal or {".": "point", ",": "comma"}.get(style.decimal or "")
    return _finished(points, axes, table.header[place])


def _x_texts(table: Table, x: str | None, style: NumberStyle) -> list[str]:
    for place, header in enumerate(table.header):
        if (meaning := link_headers.field_of(header)) and meaning.name == x:
            finite = table.where(not re.search("inf|∞", cell.lower()) for cell in table.column(place))
            return [text for text in read_number_texts(finite, place, style) if text]
    return []


def points_of_tables(
    tables: list[Table], axes: Axes, name: str, decimal: str | None = None
) -> PublishedPoints:
    """One table of links, or any number of tables of curves."""
    if any(_is_table_of_links(table, axes) for table in tables):
        if len(tables) > 1:
            raise InputError(
                f"row {tables[1].header_number}: a second table starts here; save each as a file of its own"
            )
        points = _points_of_links(tables[0], axes, name, decimal)
    else:
        assert axes.x is not None
        tables = list(map(digitisers.without_remarks, tables))
        traces = [digitisers.traces_of_table(table, axes.x, decimal) for table in tables]
        points = points_of_traces(list(itertools.chain(*traces)), axes, name)
    points.notes[:0] = [note for table in tables for note in table.notes]
    return points


def points_of_arrays(curves: Mapping[str, Array], axes: Axes) -> PublishedPoints:
    """Each curve is an array with a row for each point, and the columns x and y."""
    traces = [
        Trace(name, [*map(repr, xy[:, 0].tolist())], [*map(repr, xy[:, 1].tolist())], [*range(len(xy))])
        for name, xy in curves.items()
    ]
    return points_of_traces(traces, axes, "points")


def _header_score(row: Row) -> float:
    # Engauge heads its first column x, and a curve's name beside it may be a number.
    return 2 if len(row) > 1 and row[0].strip().lower() == "x" else link_headers.header_score(row)


_WANTED = WantedTable(
    "give a point on each row, as x and y", list, _header_score, may_be_spaced=True, may_be_unnamed=True
)


def read_points(path: str | os.PathLike[str], axes: Axes, options: ReadOptions) -> PublishedPoints:
    """The points in a digitiser's file, or in a table of links with a published column."""
    content = files.read_bytes(path, MOST_TABLE_BYTES)
    name = "points" if str(path) == "-" else Path(path).stem
    if digitisers.is_json(content):
        text, notes = files.decode(content, options.encoding, "save it as UTF-8")
        points = points_of_traces(digitisers.traces_of_project(text), axes, name)
    else:
        source, notes = open_content(content, options.encoding)
        points = points_of_tables(find_tables(source, _WANTED, options), axes, name, options.decimal)
    points.notes[:0] = notes
    return points
