"""What a user should be told of how a table of links was read."""

import re
from collections.abc import Collection, Iterator, Mapping
from typing import Any

import numpy as np

from fso_outage.arrays import Array
from fso_outage.errors import InputError
from fso_outage.io.tables import headers, link_headers
from fso_outage.io.tables.cell_kinds import CellKind, kind_of
from fso_outage.io.tables.link_columns import LinkColumn, is_filled
from fso_outage.io.tables.table import Table
from fso_outage.link.equivalents import expressed_as
from fso_outage.link.model import Link, given_fields
from fso_outage.link.schema import FIELDS, quantities_of
from fso_outage.link.schema.fields import RECEIVER_FIELDS, SLANT_FIELDS, WAIST_FIELDS
from fso_outage.link.schema.requirements import has_waist
from fso_outage.prose import MOST_NAMED, first_few

Groups = list[tuple[Array, Link]]
# Two forms of a quantity agree if they could be roundings of one another.
AGREEMENT, AGREEMENT_DB = 0.02, 0.06
_SUMMARY = re.compile(r"(grand |sub[- ]?)?totals?:?|sum|average|mean|median|summe|gesamt", re.IGNORECASE)


def rows_named(table: Table, rows: Array) -> str:
    numbers = first_few([table.row_numbers[row] for row in rows[: MOST_NAMED + 1]])
    return f"rows {numbers}" if len(rows) > 1 else f"row {numbers}"


def bare_shape_problems(columns: list[LinkColumn], fill: Collection[str], to_keep: str) -> Iterator[str]:
    """`alpha` and `beta` are read only as a pair, and with their law named."""
    bare, names = [each for each in columns if each.is_bare_shape], {*fill, *(each.name for each in columns)}
    if not {"fading", "fading_alpha", "fading_beta"} <= names:
        for column in bare:
            if column.holds.any():
                yield (
                    f"column {column.header!r} may be {column.name}, a shape of the fading; if so, "
                    "give both shapes and "
                    "name their law with fading, such as gamma_gamma. If it is your own, "
                    f"{to_keep.format(repr(column.header))}"
                )


def _differs(column: LinkColumn, rows: Array, link: Link, sweep: tuple[int, ...]) -> tuple[Array, Array]:
    """The rows in which the column's value is not the link's, and the link's value in each."""
    field, written = FIELDS[column.name], column.values[rows][:, None]
    relative, absolute = (0.0, AGREEMENT_DB) if field.unit in ("dB", "dBm") else (AGREEMENT, 0.0)
    ours = np.hstack(
        [
            np.broadcast_to(expressed_as(link, name), (len(rows), *sweep)).reshape(len(rows), -1)
            for name in field.parts or [column.name]
        ]
    )
    same = written == ours if field.choices else np.isclose(written, ours, relative, absolute)
    (at,) = (is_filled(column.values[rows]) & ~column.stands[rows] & ~same.all(axis=1)).nonzero()
    return rows[at], ours[at, same[at].argmin(axis=1)]


def disagreements(
    table: Table, columns: list[LinkColumn], groups: Groups, shape: tuple[int, ...], to_keep: str
) -> list[str]:
    """Columns that differ from those that overrule them: a warning under a first release's, or an error."""
    warnings, problems = [], []
    for column in (each for each in columns if not each.meaning.is_result):
        for rows, link in groups:
            stronger = column.overruled[rows[0]]
            if stronger is None or not (found := _differs(column, rows, link, shape[1:]))[0].size:
                continue
            (row, *_), (ours, *_) = found
            text = (
                f"{rows_named(table, found[0])}: "
                f"columns {stronger.header!r} and {column.header!r} give the same quantity"
            )
            if isinstance(ours, float) and not np.isnan(ours):
                text += f", and disagree: as {column.name}, {ours:.4g} against {column.values[row]:.4g}"
            if stronger.meaning.first_release:
                warnings.append(f"{text}; the first was used, so remove it if you mean the second")
            else:
                if column.name in ("fading_alpha", "fading_beta"):
                    text += "; name the shapes' law with fading"
                problems.append(f"{text}; keep one, and for the other {to_keep.format('NAME')}")
    if problems:
        raise InputError(*problems)
    return warnings


def own_columns_with_units(own: list[str]) -> list[str]:
    named = ", ".join([repr(header) for header in own if headers.any_unit(header)][:20])
    if not named:
        return []
    return [f"these columns have a unit and are not link fields, so no result depends on them: {named}"]


def unread_above(table: Table) -> list[str]:
    """A warning of values above the header, where only a title is expected."""
    numbered = [
        (number, row) for number, row in enumerate(table.preamble, 1) if CellKind.NUMBER in map(kind_of, row)
    ]
    if len(numbered) < 2 and not any(link_headers.field_of(row[0]) for _, row in numbered):
        return []
    rows = first_few([number for number, _ in numbered])
    return [
        f"the values above the header (row {rows}) were not read: if they are a link's, give them a column "
        "or a flag"
    ]


def readings(columns: list[LinkColumn]) -> Iterator[str]:
    """How each column was taken whose header leaves room for doubt."""
    for column in columns:
        exact = headers.normalise(column.header) == headers.normalise(column.name)
        # A datasheet's divergence is more often a full angle.
        doubtful = column.header != column.name and column.name == "divergence_mrad"
        if column.holds.any() and (doubtful or not (exact or column.meaning.first_release)):
            field = FIELDS[column.name]
            yield (
                f"{column.header!r} was {'converted to' if column.meaning.convert else 'read as'} "
                f"{field.name} ({field.phrase})"
            )


def _may_be_blank(name: str, link: Link) -> bool:
    """A receiver may lack any part, and a link of another kind has no such field."""
    if name in SLANT_FIELDS:
        return link.altitude_km is None
    return name in RECEIVER_FIELDS or (name in WAIST_FIELDS and not has_waist(given_fields(link)))


def _blanks(
    table: Table, columns: list[LinkColumn], groups: Groups, fill: Mapping[str, Any]
) -> Iterator[str]:
    holds = {column: column.holds for column in columns}
    for rows, link in groups:
        own = {column.name for column in columns if holds[column][rows[0]]}
        for name in dict.fromkeys(column.name for column in columns if not column.is_bare_shape):
            if (gives := quantities_of([name])).isdisjoint(quantities_of(own)):
                used = [
                    f"{other} = {fill[other]}" if other in fill else "the flag for both axes"
                    for other in given_fields(link)
                    if gives & quantities_of([other]) and (other in fill or other != "fading")
                ]
                if used or (FIELDS[name].default is not None and not _may_be_blank(name, link)):
                    yield (
                        f"{rows_named(table, rows)}: {name} is blank, so {[*used, 'its default'][0]} was used"
                    )


def _summaries(table: Table, columns: list[LinkColumn]) -> Iterator[str]:
    placed = {column.index for column in columns}
    for index in range(len(table.header)):
        if index not in placed and table.numbers(index) is None:
            cells = table.column(index)
            for label in sorted(cell for cell in set(cells) if _SUMMARY.fullmatch(cell.strip())):
                rows = np.flatnonzero(np.array(cells, object) == label)
                yield (
                    f"{rows_named(table, rows)}: {label.strip()!r} was computed as a link like any "
                    "other; remove it if it is none"
                )


def notes(
    table: Table,
    columns: list[LinkColumn],
    groups: Groups,
    fill: Mapping[str, Any],
    own: list[str],
) -> list[str]:
    found = [*_blanks(table, columns, groups, fill), *_summaries(table, columns)]
    jitters = (
        value
        for _, link in groups
        for name, value in given_fields(link).items()
        if name.startswith(("jitter", "phi"))
    )
    if "measured_scintillation_index" in table.header and any(
        np.any((value > 0) & (value < np.inf)) for value in jitters
    ):
        found.append(
            "a law fitted to received power already holds its jitter; to avoid counting it twice, "
            "give phi as inf"
        )
    if "method" in table.header:
        found.append("the column 'method' only passes through; the method is chosen for the whole table")
    plain = [repr(header) for header in own if not headers.any_unit(header)]
    if plain and fill:
        # One of them may be a link field under another name, which a flag or the preset then stood in for.
        found.append(f"these columns are not link fields, and only pass through: {', '.join(plain[:20])}")
    return found
