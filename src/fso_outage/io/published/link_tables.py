"""A table with a link on each row, and a column of published values."""

import re
from dataclasses import replace

import numpy as np

from fso_outage.errors import InputError
from fso_outage.io.published.digitisers import names_axis
from fso_outage.io.published.points import Axes, PublishedPoints, checked, is_typed, last_digits
from fso_outage.io.tables import column_mapping, headers, link_headers
from fso_outage.io.tables.cell_kinds import CellKind, column_kinds
from fso_outage.io.tables.link_diagnostics import rows_named
from fso_outage.io.tables.numbers import NumberStyle
from fso_outage.io.tables.reading import read_number_texts
from fso_outage.io.tables.table import Row, Table
from fso_outage.io.writing import from_text
from fso_outage.link.schema import FIELDS

# What a comparison adds to a table. They are made anew if that table is compared again.
_COMPARISON_COLUMNS = ("ours", "ratio", "gap_db", "point", "verdict", "agrees_if", "warnings")
_CURVE_HEADERS = ("curve", "dataset", "series", "legend")
_PUBLISHED_WORDS = {"published", "printed", "reported", "reference", "paper"}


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


def is_table_of_links(table: Table, axes: Axes) -> bool:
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


def _x_texts(table: Table, x: str | None, style: NumberStyle) -> list[str]:
    for place, header in enumerate(table.header):
        if (meaning := link_headers.field_of(header)) and meaning.name == x:
            finite = table.where(not re.search("inf|∞", cell.lower()) for cell in table.column(place))
            return [text for text in read_number_texts(finite, place, style) if text]
    return []


def _with_x_named(header: Row, x: str | None) -> Row:
    """The header, with x's own name for a column that only says X, or "SNR (dB)" for any SNR."""
    meanings = [link_headers.field_of(cell) for cell in header]
    if x is None or any(meaning and meaning.name == x for meaning in meanings):
        return header
    return [
        x
        if names_axis(cell, x)
        and (meaning is None or (FIELDS[meaning.name].unit == FIELDS[x].unit and not meaning.convert))
        else cell
        for cell, meaning in zip(header, meanings, strict=True)
    ]


def points_of_links(table: Table, axes: Axes, name: str, decimal: str | None) -> PublishedPoints:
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
        if index not in (place, *named) and header not in _COMPARISON_COLUMNS
    ]
    header = _with_x_named([table.header[index] for index in kept], axes.x)
    links = replace(table, header=header, rows=[*map(list, zip(*map(table.column, kept), strict=True))])
    typed = is_typed(_x_texts(links, axes.x, style), texts)
    points = PublishedPoints(links, curves, np.array(texts, float), last_digits(texts), not typed)
    points.notes = notes
    points.decimal = decimal or {".": "point", ",": "comma"}.get(style.decimal or "")
    return checked(points, axes, table.header[place])
