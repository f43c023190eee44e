"""Reading the columns that are link fields, and deciding which is used where two give one quantity."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fso_outage.arrays import Array
from fso_outage.errors import once_per_cause
from fso_outage.io.tables import headers
from fso_outage.io.tables.link_headers import BARE_SHAPES, Meaning
from fso_outage.io.tables.numbers import NumberStyle
from fso_outage.io.tables.table import Table
from fso_outage.link.model import impossible
from fso_outage.link.schema import FIELDS, MUTUALLY_EXCLUSIVE, NAMES


def is_filled(values: Array) -> Array:
    return values != "" if values.dtype == object else ~np.isnan(values)


@dataclass(eq=False)
class LinkColumn:
    """A column that gives a link field.

    `values` has NaN or "" for a blank, and `faults` says by row why a cell cannot be used.
    `overruled` says by row which other column gives the quantity, or holds None.
    """

    index: int
    header: str
    meaning: Meaning
    values: Array
    faults: dict[int, str]
    overruled: Array

    @property
    def name(self) -> str:
        return self.meaning.name

    @property
    def is_bare_shape(self) -> bool:
        return headers.normalise(self.header) in BARE_SHAPES

    @property
    def stands(self) -> Array:
        """The rows in which no other column overrules it."""
        return ~self.overruled.astype(bool)

    @property
    def written(self) -> Array:
        """The rows in which its cell is not blank."""
        written = is_filled(self.values)
        written[list(self.faults)] = True
        return written

    @property
    def holds(self) -> Array:
        """The rows in which it gives the field."""
        return self.written & self.stands

    @property
    def is_the_field(self) -> bool:
        """Whether the output can show the field in its place, and lose nothing."""
        return bool(self.stands.all() or (self.holds.any() and (self.stands | ~self.written).all()))


def _read_cells(cells: list[str], name: str, style: NumberStyle) -> tuple[Array, dict[int, str]]:
    parsed: dict[str, str | float] = {}
    reasons = {}
    is_word = bool(FIELDS[name].choices)
    for cell in set(cells):
        try:
            value = headers.choice_of(name, cell) if is_word else style.parse(cell, endless=True)
        except ValueError as error:
            value = None
            reasons[cell] = str(error)
        parsed[cell] = np.nan if value is None else value
    values = np.array([parsed[cell] for cell in cells], dtype=object if is_word else float)
    if not reasons:
        return values, {}
    return values, {row: reasons[cell] for row, cell in enumerate(cells) if cell in reasons}


def _read_column(table: Table, index: int, meaning: Meaning, style: NumberStyle) -> LinkColumn:
    name = meaning.name
    faults: dict[int, str] = {}
    values = None if FIELDS[name].choices else table.numbers(index)
    if values is None:
        values, faults = _read_cells(table.column(index), name, style)
    if convert := meaning.convert:
        distinct, place = np.unique(values, return_inverse=True)
        converted = [
            each if math.isnan(each) else float(f"{convert(each):.15g}") for each in distinct.tolist()
        ]
        values = np.array(converted)[place]
    for row in np.flatnonzero(impossible(name, values) & is_filled(values)).tolist():
        problem = str(FIELDS[name].problem(values[row]))
        faults[row] = f"as {name}, {problem}" if convert else problem
    return LinkColumn(index, table.header[index], meaning, values, faults, np.full(len(values), None))


def read_columns(table: Table, meanings: dict[int, Meaning], decimal: str | None) -> list[LinkColumn]:
    """The columns, the strongest first: those that the first release read, then by the fields' order."""
    numeric = [
        index
        for index, each in meanings.items()
        if not FIELDS[each.name].choices and table.numbers(index) is None
    ]
    style = NumberStyle.of(
        (cell for index in numeric for cell in table.column(index)), table.delimiter, decimal
    )
    columns = [_read_column(table, index, meaning, style) for index, meaning in meanings.items()]
    columns.sort(
        key=lambda each: (
            not each.meaning.first_release,
            each.is_bare_shape or each.meaning.is_result,
            NAMES.index(each.name),
        )
    )
    for place, column in enumerate(columns):
        if column.meaning.first_release:
            continue
        competing = [
            each for each in columns[:place] if each.name in (column.name, *MUTUALLY_EXCLUSIVE[column.name])
        ]
        # A column for both axes gives way only where both are given.
        covered = np.ones(len(column.values), bool)
        for quantity in FIELDS[column.name].quantities:
            covered &= np.any(
                [each.holds for each in competing if quantity in FIELDS[each.name].quantities], axis=0
            )
        for stronger in reversed(competing):
            column.overruled[stronger.holds & covered] = stronger
    return columns


def _advice_to_keep(column: LinkColumn, to_keep: str) -> str:
    """How to pass the column through as the user's own, unless version 0.1.0 already read it."""
    if column.meaning.first_release:
        return ""
    return f". If the column is your own, {to_keep.format(repr(column.header))}"


def cell_problems(table: Table, columns: list[LinkColumn], to_keep: str) -> Iterator[str]:
    """A message for each cause of unusable cells, column by column."""
    for column in sorted(columns, key=lambda each: each.index):
        faults = (
            (table.row_numbers[row], (fault + _advice_to_keep(column, to_keep)).replace("?. ", "? "))
            for row, fault in sorted(column.faults.items())
            if column.overruled[row] is None
        )
        yield from once_per_cause(faults, column.header)
