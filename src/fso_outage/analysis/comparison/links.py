"""The link of each published point, from its row, its curve's name and what the user gave for all."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from fso_outage.analysis.comparison.options import Options
from fso_outage.analysis.questions import RESULT_HEADERS
from fso_outage.arrays import Array
from fso_outage.diagnostics import FLAGS, Diagnostic, Notation
from fso_outage.errors import InputError
from fso_outage.io.published.curve_names import fields_in
from fso_outage.io.published.points import PublishedPoints
from fso_outage.io.tables import link_headers
from fso_outage.io.tables.links import READING, LinkTable, Request, links_of
from fso_outage.limits import MOST_PUBLISHED_CURVES
from fso_outage.link.model import Link, array_fields, given_fields
from fso_outage.link.schema import quantities_of, without
from fso_outage.prose import counted, first_few

Fields = dict[str, Any]


def one_for_each_curve(lists: Mapping[str, list[Any]], names: list[str], notation: Notation) -> list[Fields]:
    problems = [
        f"{notation.field(field)} has {len(values)} values for {counted(len(names), 'curve')}; "
        "give one value, or one for each curve"
        for field, values in lists.items()
        if len(values) != len(names)
    ]
    if problems:
        raise InputError(*problems)
    return [{field: values[place] for field, values in lists.items()} for place in range(len(names))]


def _fields_of_curve(name: str, named: Fields, listed_for_it: Fields, in_columns: Collection[str]) -> Fields:
    """What the curve's name and the user's lists give it. The table's own columns come before both."""
    for field, value in listed_for_it.items():
        same = named.get(field, value)
        if same != value and not (isinstance(same, float) and np.isclose(same, value, 1e-9, 0)):
            raise InputError(
                f"the curve {name!r:.60} would get {field} = {value}; "
                "list the values in the order of the curves, or leave them to the names"
            )
    return without(listed_for_it, [*named, *in_columns]) | without(named, in_columns)


def _unknown_settings(others: list[list[str]], curves_differ: bool) -> list[Diagnostic]:
    """A setting in a name that is no field must not go unseen, least of all if it tells the curves apart."""
    keys = list(dict.fromkeys(key for of_curve in others for key in of_curve))
    if not keys:
        return []
    named = first_few([f"{key!r:.30}" for key in keys])
    text = f"in the curves' names, {named} is no link field with its unit"
    if len(others) > 1 and not curves_differ:
        raise InputError(f"{text}; write it as in jitter_cm=35, distance = 2 km or detection=direct")
    return [Diagnostic(READING, "note", f"{text}, and set nothing")]


def links_of_points(
    points: PublishedPoints, fill: Fields, options: Options, notation: Notation, keep: Collection[str] = ()
) -> LinkTable:
    """A value of `fill` that is a list has one item for each curve."""
    names = list(dict.fromkeys(points.curves))
    if len(names) > MOST_PUBLISHED_CURVES:
        raise InputError(f"it has over {MOST_PUBLISHED_CURVES} curves; compare fewer at a time")
    question, table = options.result.question, points.table
    in_columns = [meaning.name for header in table.header if (meaning := link_headers.field_of(header))]
    if options.x is not None and options.x not in in_columns:
        raise InputError(f"it has no column for {options.x}; give x's column that header")
    fill = question.without_chosen(fill)
    lists = without({name: value for name, value in fill.items() if isinstance(value, list)}, in_columns)
    named, others = zip(*(fields_in(name, points.usual_unit) for name in names), strict=True)
    has_other_columns = bool(quantities_of(in_columns) - quantities_of([options.x or ""]))
    notes = _unknown_settings(list(others), curves_differ=bool(lists) or has_other_columns)
    own = {
        name: _fields_of_curve(name, in_name, listed, in_columns)
        for name, in_name, listed in zip(
            names, named, one_for_each_curve(lists, names, notation), strict=True
        )
    }
    if options.y in link_headers.BARE_SHAPES:
        # Beside the published α, a column β is a result too.
        keep = [*keep, *link_headers.BARE_SHAPES]
    added = list(dict.fromkeys(field for fields in own.values() for field in fields))
    mark = "," if points.decimal == "comma" else "."
    cells = {
        name: [str(fields.get(field, "")).replace(".", mark) for field in added]
        for name, fields in own.items()
    }
    rows = [row + cells[name] for row, name in zip(table.rows, points.curves, strict=True)]
    for_all = {name: value for name, value in fill.items() if not isinstance(value, list)}
    request = Request(question.requirements, RESULT_HEADERS, for_all, keep, for_command=notation is FLAGS)
    links = links_of(
        replace(table, header=table.header + added, rows=rows), request, points.decimal or "point"
    )
    links.filled |= lists.keys()
    links.diagnostics += notes
    return links


def _with_single_values(link: Link, places: Array, x: str | None) -> Link:
    """The link at some of its points, with a plain value for each field that does not vary among them."""
    fields = {name: value[places] for name, value in array_fields(link).items()}
    return link.replace(
        **{
            name: values[0].item() if name != x and (values == values[0]).all() else values
            for name, values in fields.items()
        }
    )


def _lines_in(link: Link, places: Array, x: str | None) -> list[Array]:
    """The places split into lines along x. Rows that do not form such lines stay together."""
    if x is None:
        return [places]
    given = given_fields(link)
    others = [value[places].tolist() for name, value in array_fields(link).items() if name != x]
    lines: dict[tuple[Any, ...], list[int]] = {}
    for place, *values in zip(places.tolist(), *others, strict=True):
        lines.setdefault(tuple(values), []).append(place)
    found = list(map(np.array, lines.values())) if len(lines) <= len(places) / 2 else [places]
    return [line[np.argsort(given[x][line], kind="stable")] for line in found]


def _named(name: str, links: list[Link], x: str | None, is_alone: bool) -> list[str]:
    """A name for each part of one named curve, from the fields in which the parts differ."""
    if len(links) == 1:
        return [name]
    plain = [
        {field: value for field, value in given_fields(link).items() if field != x and not np.ndim(value)}
        for link in links
    ]
    names = []
    for place, fields in enumerate(plain, 1):
        own = {
            field: value for field, value in fields.items() if any(value != each.get(field) for each in plain)
        }
        settings = [
            f"{field}={value if isinstance(value, str) else f'{value:g}'}" for field, value in own.items()
        ]
        label = ", ".join(settings) if 0 < len(settings) <= 4 else f"part {place}"
        names.append(label if is_alone else f"{name}, {label}")
    return names


def split_into_curves(links: LinkTable, curves: list[str], x: str | None) -> list[tuple[str, Array, Link]]:
    """Each curve's name, its rows in the order of x, and its link."""
    found = []
    names = np.array(curves, object)
    for name in dict.fromkeys(curves):
        parts = []
        for group, link in links.groups:
            rows = np.asarray(group)
            if x is not None and x not in given_fields(link):
                raise InputError(f"some rows have no {x}; give it in every row")
            if (places := np.flatnonzero(names[rows] == name)).size:
                parts += [
                    (rows[line], _with_single_values(link, line, x)) for line in _lines_in(link, places, x)
                ]
        labels = _named(name, [link for _, link in parts], x, is_alone=len(set(curves)) == 1)
        found += [(label, *part) for label, part in zip(labels, parts, strict=True)]
    return found
