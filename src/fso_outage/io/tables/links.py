"""A user's table of links, checked cell by cell and completed from flags and a preset."""

import contextlib
import itertools
import math
import os
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from fso_outage.arrays import Array
from fso_outage.diagnostics import Diagnostic, Severity, distinct, flag
from fso_outage.errors import InputError
from fso_outage.io.files import source_name
from fso_outage.io.tables import column_mapping, link_diagnostics, link_headers, slant_headers
from fso_outage.io.tables.layout import WantedTable
from fso_outage.io.tables.link_columns import LinkColumn, cell_problems, read_columns
from fso_outage.io.tables.link_diagnostics import rows_named
from fso_outage.io.tables.reading import ReadOptions, read_table
from fso_outage.io.tables.table import Table
from fso_outage.limits import MOST_STUDY_POINTS
from fso_outage.link.model import Link, given_fields
from fso_outage.link.schema import FIELDS, NAMES, Requirements, checks, overlay, quantities_of, without
from fso_outage.link.schema.fields import SLANT_FIELDS, WAIST_FIELDS
from fso_outage.link.schema.unused import BEAM_IS_CHOSEN
from fso_outage.link.sets import LinkSet

# The code of what is said of how a table was read.
READING = "reading"


@dataclass(frozen=True)
class Request:
    """What the links are wanted for, and what stands in for what a row lacks.

    A value of `fill` that is a list is swept: every row is computed at each of its values.
    """

    requirements: Requirements
    # The headers of our own results, and whether each could be meant as input.
    result_headers: Mapping[str, bool]
    fill: Mapping[str, Any] = field(default_factory=dict)
    keep: Collection[str] = ()
    # Whether messages speak of flags.
    for_command: bool = True


@dataclass
class LinkTable(LinkSet):
    """A table's rows, each at every point of `sweep`. The first axis of `shape` is the rows'."""

    sweep: dict[str, list[Any]]
    # One value a row, in the user's order. A link field as it was used has None.
    layout: list[tuple[str, Array | None]] = field(default_factory=list)
    # The fields that some row took from the flags or the preset.
    filled: set[str] = field(default_factory=set)
    diagnostics: list[Diagnostic] = field(default_factory=list)

    @property
    def rows(self) -> int:
        return self.shape[0]

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    def used(self, name: str) -> Array:
        """A field as it was used at every point, so that the output shows what the flags supplied."""
        is_word = bool(FIELDS[name].choices)
        values = np.full(
            self.shape, FIELDS[name].default if is_word else np.nan, object if is_word else float
        )
        for rows, link in self.groups:
            if (value := getattr(link, name)) is not None:
                values[rows] = value
        return values.ravel()

    def unused_fill_advice(self, requirements: Requirements, written: Collection[str]) -> list[Diagnostic]:
        """A note on each of these fields, given for all the rows as flags are, that no answer depends on."""
        unused = {each.fields[0]: each for each in self.unused_field_advice(requirements, written)}
        for name in written:
            if requirements.chooses in quantities_of([name]):
                unused[name] = checks.unused_field(name, BEAM_IS_CHOSEN)
            elif reasons := [
                each.reason for each in requirements.supplied if not without({name: 0}, [each.name])
            ]:
                unused[name] = checks.unused_field(name, reasons[0])
            elif self.filled.isdisjoint((name, *FIELDS[name].parts)):
                quantity = FIELDS[name].quantities[0].replace("_", " ")
                unused[name] = checks.unused_field(name, f"every row gives its own {quantity}")
        return [unused[name] for name in written if name in unused]

    @property
    def columns(self) -> list[tuple[str, Array]]:
        repeats = self.size // self.rows
        return [(name, self.used(name) if own is None else own.repeat(repeats)) for name, own in self.layout]


def _on_reading(severity: Severity, sentences: Iterable[str]) -> list[Diagnostic]:
    return [Diagnostic(READING, severity, sentence) for sentence in sentences]


def _with_cure(problem: Diagnostic, request: Request, in_table: bool) -> str:
    if problem.code != checks.MISSING:
        return problem.message
    if not request.for_command:
        return f"{problem.message}; {'add it to the link' if request.fill else 'add a column'}"
    cure = f"{'give it in the table, or with' if in_table else 'give'} {flag(problem.fields[0])}"
    if len(problem.fields) > 1:
        cure += " or another of these"
    return f"{problem.message}; {cure}"


def _rows_with(problem: Diagnostic, rows: Array, shape: tuple[int, ...]) -> Array:
    if problem.rows is None:
        return rows
    points = np.broadcast_to(problem.rows, (len(rows), *shape[1:]))
    return rows[points.reshape(len(rows), -1).any(axis=1)]


def _grouped(
    parts: list[tuple[Array, dict[str, Array]]],
    count: int,
    request: Request,
    place: Callable[[Array], str] | None,
) -> LinkTable:
    """`parts` holds some rows and the fields that they give. `place` names rows for a message."""
    merged = [(rows, overlay(request.fill, own)) for rows, own in parts]
    swept = {id(value) for _, fields in merged for value in fields.values()}
    sweep = {
        name: request.fill[name]
        for name in NAMES
        if type(request.fill.get(name)) is list and id(request.fill[name]) in swept
    }
    result, problems = LinkTable((count, *map(len, sweep.values())), [], sweep), list[str]()
    if result.size > MOST_STUDY_POINTS:
        raise InputError(
            f"{result.size:,} points are over the limit of {MOST_STUDY_POINTS:,}; use fewer values"
        )
    # By identity, since a list for both axes can be left under the name of one.
    grids = {
        id(values): np.reshape(values, [-1 if other is values else 1 for other in sweep.values()])
        for values in sweep.values()
    }
    for (rows, fields), (_, own) in zip(merged, parts, strict=True):
        result.diagnostics = distinct(result.diagnostics + checks.law_advice(fields))
        result.filled |= fields.keys() - own.keys()
        fields = {name: grids.get(id(value), value) for name, value in fields.items()}
        fields |= {name: values.reshape(-1, *[1] * len(sweep)) for name, values in own.items()}
        found = checks.link_problems(fields, request.requirements)
        for problem in found:
            text = _with_cure(problem, request, in_table=place is not None)
            problems.append(f"{place(_rows_with(problem, rows, result.shape))}: {text}" if place else text)
        if not found:
            result.groups.append((rows, Link(**fields)))
    if problems:
        raise InputError(*problems)
    return result


def _parts(columns: list[LinkColumn], count: int) -> list[tuple[Array, dict[str, Array]]]:
    """The rows, split by which columns they fill."""
    holds = np.array([np.ones(count, bool), *(column.holds for column in columns)])
    packed = np.ascontiguousarray(np.packbits(holds, axis=0).T)
    _, firsts, pattern = np.unique(
        packed.view(f"V{packed.shape[1]}")[:, 0], return_index=True, return_inverse=True
    )
    parts = []
    for first in sorted(firsts):
        rows = np.flatnonzero(pattern == pattern[first])
        parts.append(
            (
                rows,
                {
                    each.name: each.values[rows]
                    for each, held in zip(columns, holds[1:, first], strict=True)
                    if held
                },
            )
        )
    return parts


def _layout(table: Table, columns: list[LinkColumn], links: LinkTable, fill: Collection[str]) -> None:
    """A column that is overruled anywhere stays as it was written."""
    indices = {column.name: column.index for column in reversed(columns) if column.is_the_field}
    shown = {index: name for name, index in indices.items()}
    earlier_results = [column.index for column in columns if column.meaning.is_result]
    for index, header in enumerate(table.header):
        if index in shown:
            links.layout.append((shown[index], None))
        elif index in earlier_results:
            links.layout.append((f"{header}_input", np.array(table.column(index), dtype=object)))
        elif any(cells := [cell.strip() for cell in table.column(index)]) or header:
            links.layout.append((header, np.array(cells, dtype=object)))
    _add_used_fields(links, fill)


def _add_used_fields(links: LinkTable, fill: Collection[str]) -> None:
    used = {name for _, link in links.groups for name in given_fields(link)} - ({"fading"} - set(fill))
    used -= {name for name, own in links.layout if own is None}
    links.layout += [(name, None) for name in NAMES if name in used]


def _newer_columns(table: Table, request: Request) -> list[str]:
    """The headers that version 0.2.0 passed through, unless the request itself is newer."""
    newer = {*link_headers.NEWER_FIELDS, "modulation"}
    if not newer.isdisjoint(request.fill.keys() - {"modulation"}):
        return []
    meanings = {header: link_headers.field_of(header) for header in table.header}
    # It refused a slant path or a waist beside a flag or a preset that gave the same quantity.
    own = {each.name for each in meanings.values() if each} & {*SLANT_FIELDS, *WAIST_FIELDS}
    if quantities_of(own) & quantities_of(request.fill):
        return []
    return [
        header
        for header, meaning in meanings.items()
        if meaning and meaning.name in newer and not request.requirements.takes(meaning.name)
    ]


def links_of(table: Table, request: Request, decimal: str | None = None) -> LinkTable:
    """The links of a table that has been read. For a DataFrame, `layout` names only the columns in use."""
    column_mapping.refuse_transposed(table)
    problems = column_mapping.join_units_row(table)
    try:
        return _links_of(table, request, decimal, problems)
    except InputError as error:
        # Links that are whole without their newer columns were read before those named a field.
        if newer := _newer_columns(table, request):
            with contextlib.suppress(InputError):
                links = _links_of(table, replace(request, keep=[*request.keep, *newer]), decimal, problems)
                text = (
                    f"{', '.join(map(repr, newer))} only passed through, because of this: {error.problems[0]}"
                )
                links.diagnostics += _on_reading("warning", [text])
                return links
        raise


def _links_of(table: Table, request: Request, decimal: str | None, of_the_units: list[str]) -> LinkTable:
    to_keep = "add --keep {}" if request.for_command else "rename or drop it"
    mapping = column_mapping.map_columns(
        table, request.requirements, request.result_headers, request.fill, request.keep, to_keep
    )
    problems = of_the_units + mapping.problems + table.shape_problems(max(mapping.meanings, default=0))
    columns = read_columns(table, mapping.meanings, decimal)
    problems += [
        *link_diagnostics.bare_shape_problems(columns, request.fill, to_keep),
        *cell_problems(table, columns, to_keep),
    ]
    if problems:
        raise InputError(*problems)
    count = len(table.row_numbers)
    try:
        links = _grouped(_parts(columns, count), count, request, lambda rows: rows_named(table, rows))
    except InputError as error:
        raise InputError(*error.problems, *mapping.hints) from None
    groups = [(np.asarray(rows), link) for rows, link in links.groups]
    notes = link_diagnostics.notes(table, columns, groups, request.fill, mapping.own) + mapping.notes
    warnings = link_diagnostics.disagreements(table, columns, groups, links.shape, to_keep)
    warnings += link_diagnostics.own_columns_with_units(mapping.own) + link_diagnostics.unread_above(table)
    if request.for_command:
        notes[:0] = [*table.notes, *link_diagnostics.readings(columns)]
    written = [column.name for column in columns if column.holds.any()]
    links.diagnostics = [
        *_on_reading("note", notes),
        *links.unused_field_advice(request.requirements, written),
        *links.diagnostics,
        *_on_reading("warning", warnings),
    ]
    if request.for_command:
        _layout(table, columns, links, request.fill)
    else:
        links.layout = [(column.header, None) for column in columns if column.is_the_field]
    return links


def _tables_of_links(tables: list[Table]) -> list[Table]:
    """The first that names a field, and all below it: faulty links must not pass for another table."""
    return (
        list(itertools.dropwhile(lambda table: link_headers.header_score(table.header) < 1, tables)) or tables
    )


_WANTED = WantedTable(
    "name the columns distance_km, snr_db and so on, or give a figure's points to `fso-outage compare`",
    _tables_of_links,
    slant_headers.header_score,
)


def read_links(path: str | os.PathLike[str], request: Request, options: ReadOptions) -> LinkTable:
    try:
        table = read_table(path, _WANTED, options)
        links = links_of(table, request, options.decimal)
    except InputError as error:
        raise error.within(source_name(path)) from None
    links.diagnostics = [each.within(source_name(path)) for each in links.diagnostics]
    return links


def single_link(request: Request) -> LinkTable:
    """A table of the one link that flags and a preset describe."""
    links = _grouped([(np.arange(1), {})], 1, request, None)
    _add_used_fields(links, request.fill)
    return links
