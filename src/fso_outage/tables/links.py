"""A user's table of links, checked cell by cell and completed from flags and a preset."""

import os
import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from fso_outage.arrays import Array
from fso_outage.errors import InputError
from fso_outage.link import Link, impossible
from fso_outage.tables import headers
from fso_outage.tables.numbers import NumberStyle
from fso_outage.tables.reading import ReadOptions, Table, read_table, source_name
from fso_outage.vocabulary import (
    FIELDS,
    NAMES,
    flag,
    missing_problems,
    overlay,
    quantities_of,
    two_form_problems,
)

# Our own result columns, which come back when one command's output is another's input.
RESULT_COLUMNS = (
    *(
        "outage",
        "outage_error",
        "diversity_order",
        "warnings",
        "required_snr_db",
        "required_transmit_power_dbm",
    ),
    *("optimum_beam_width_cm", "optimum_divergence_mrad", "paper_beam_width_cm", "paper_required_snr_db"),
    *("eq24_beam_width_cm", "equivalent_beam_width_cm", "path_attenuation_db_per_km", "boresight_loss_db"),
)


@dataclass
class LinkTable:
    """Columns in the user's order. `groups` holds the rows that give the same fields, each as one link."""

    size: int
    columns: list[tuple[str, Array]] = field(default_factory=list)
    groups: list[tuple[Array, Link]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def compute(self, function: Callable[[Link], dict[str, Array]]) -> dict[str, Array]:
        """The function's columns for every row."""
        results: dict[str, Array] = {}
        for rows, link in self.groups:
            for name, values in function(link).items():
                blank = np.nan if values.dtype.kind == "f" else 0
                results.setdefault(name, np.full(self.size, blank, values.dtype))[rows] = values
        return results


def _field_columns(table: Table, keep: Collection[str]) -> tuple[dict[int, tuple[str, float]], list[str]]:
    own = {headers.squash(name) for name in (*keep, *RESULT_COLUMNS)}
    others = {index: header for index, header in enumerate(table.header) if headers.squash(header) not in own}
    found = {index: meaning for index, header in others.items() if (meaning := headers.field_of(header))}
    given, problems = {name for name, _ in found.values()}, []
    for index, header in others.items():
        if index not in found and (meant := headers.near_miss(header, given)):
            if meant.startswith(("jitter", "boresight")) and not set("xy") & set(header.lower()):
                meant = " and ".join(re.sub("_[xy]_", axis, meant) for axis in ("_x_", "_y_"))
            problems.append(
                f"column {header!r} is unknown; did you mean {meant}? If not, add --keep {header!r}"
            )
    for name in sorted(given):
        same = [repr(table.header[index]) for index in found if found[index][0] == name]
        if len(same) > 1:
            problems.append(f"columns {' and '.join(same)} each give {name}; keep one")
    return found, problems


def _parse_column(
    table: Table, index: int, name: str, scale: float, style: NumberStyle
) -> tuple[Array, list]:
    """The values, with NaN or "" for a blank, and the problems as (row number, message)."""
    cells, parsed, reasons = table.column(index), dict[str, Any](), {}
    for cell in set(cells):
        try:
            value = headers.choice_of(name, cell) if FIELDS[name].choices else style.parse(cell)
        except ValueError as error:
            value, reasons[cell] = None, str(error)
        if isinstance(value, float) and scale != 1:
            value = float(f"{value * scale:.15g}")
        parsed[cell] = np.nan if value is None else value
    values = np.array([parsed[cell] for cell in cells], dtype=object if FIELDS[name].choices else float)
    converted = "" if scale == 1 else f"as {name}, "
    for row in np.flatnonzero(impossible(name, values) & _filled(values)):
        reasons.setdefault(cells[row], f"{converted}{FIELDS[name].problem(values[row])}")
    problems = [
        (number, f"row {number}, column {table.header[index]}: {reasons[cell]}")
        for number, cell in zip(table.row_numbers, cells, strict=True)
        if cell in reasons
    ]
    return values, problems


def _filled(values: Array) -> Array:
    return values != "" if values.dtype == object else ~np.isnan(values)


def _parse(
    table: Table, keep: Collection[str], decimal: str | None
) -> tuple[dict[int, str], dict[str, Array]]:
    found, problems = _field_columns(table, keep)
    problems += table.shape_problems(max(found, default=0))
    numeric = (
        cell for index, (name, _) in found.items() if not FIELDS[name].choices for cell in table.column(index)
    )
    style, values, cell_problems = NumberStyle.of(numeric, table.delimiter, decimal), {}, []
    for index, (name, scale) in found.items():
        values[name], more = _parse_column(table, index, name, scale, style)
        cell_problems += more
    if problems or cell_problems:
        raise InputError(*problems, *(message for _, message in sorted(cell_problems)))
    return {index: name for index, (name, _) in found.items()}, values


def _group(
    table: Table, values: dict[str, Array], fill: Mapping[str, Any], needs: Collection[str]
) -> LinkTable:
    """Split the rows by which fields they give, and complete each group from `fill`."""
    result, problems = LinkTable(len(table.rows)), []
    filled = {name: _filled(column) for name, column in values.items()}
    patterns = sum(
        (mask * (1 << bit) for bit, mask in enumerate(filled.values())), np.zeros(result.size, int)
    )
    for first in sorted(np.unique(patterns, return_index=True)[1]):
        rows = np.flatnonzero(patterns == patterns[first])
        own = {name: values[name][rows] for name in values if filled[name][first]}
        fields = overlay(fill, own)
        numbers = [str(table.row_numbers[row]) for row in rows[:6]]
        place = f"row{'s' * (len(rows) > 1)} {', '.join(numbers[:5])}{', ...' * (len(rows) > 5)}"
        found = [f"{place}: {problem}" for problem in two_form_problems(own)]
        for problem in missing_problems(fields, needs):
            name = problem.split()[0]
            found.append(f"{place}: {problem}; give it in the table, or with {flag(name)}")
        problems += found
        if not found:
            result.groups.append((rows, Link(**fields)))
        for name in values:
            if (gives := quantities_of([name])).isdisjoint(quantities_of(own)):
                used = [f"{other} = {fill[other]}" for other in fill if gives & quantities_of([other])]
                if used or FIELDS[name].default is not None:
                    result.notes.append(
                        f"{place}: {name} is blank, so {used[0] if used else 'its default'} was used"
                    )
    if problems:
        raise InputError(*problems)
    return result


def _used_columns(links: LinkTable, names: Collection[str]) -> dict[str, Array]:
    """Each field as it was used, so that the output shows what the flags and the preset supplied."""
    columns = {name: np.full(links.size, np.nan, object if FIELDS[name].choices else float) for name in names}
    for rows, link in links.groups:
        for name in names:
            if (value := getattr(link, name)) is not None:
                columns[name][rows] = value
    return columns


def read_links(
    path: str | os.PathLike[str],
    fill: Mapping[str, Any],
    needs: Collection[str],
    options: ReadOptions,
    keep: Collection[str] = (),
) -> LinkTable:
    """The links of a table. `fill` supplies what a row lacks, and each row must then have `needs`."""
    try:
        table = read_table(
            path, headers.header_score, "name the columns distance_km, snr_db and so on", options
        )
        names, values = _parse(table, keep, options.decimal)
        links = _group(table, values, fill, needs)
    except InputError as error:
        raise error.within(source_name(path)) from None
    used = _used_columns(links, [name for name in NAMES if name in values or name in fill])
    for index, header in enumerate(table.header):
        if index in names:
            links.columns.append((names[index], used.pop(names[index])))
        elif any(cells := [cell.strip() for cell in table.column(index)]) or header:
            links.columns.append((header, np.array(cells, dtype=object)))
    links.columns += [
        (name, column) for name, column in used.items() if FIELDS[name].choices or _filled(column).any()
    ]
    own = [
        repr(name)
        for index, name in enumerate(table.header)
        if index not in names and name not in ("", *RESULT_COLUMNS)
    ]
    if own and fill:
        # One of them may be a link field under another name, which a flag or the preset then stood in for.
        links.notes.append(f"these columns are not link fields, and only pass through: {', '.join(own[:20])}")
    links.notes = [f"{source_name(path)}: {note}" for note in table.notes + links.notes]
    return links


def single_link(fields: Mapping[str, Any], needs: Collection[str]) -> LinkTable:
    """A table of the one link that flags and a preset describe."""
    if problems := missing_problems(fields, needs):
        raise InputError(*(f"{problem}; give {flag(problem.split()[0])}" for problem in problems))
    links = LinkTable(1, groups=[(np.arange(1), Link(**fields))])
    links.columns = list(_used_columns(links, [name for name in NAMES if name in fields]).items())
    return links
