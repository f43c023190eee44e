"""Columns that are named as a field, and yet may be the user's own, such as `temperature_k`.

Such a field is `only_where_read`. Its column is read if the answer depends on it, and no older field gives
its quantity.
"""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from fso_outage.io.tables import headers
from fso_outage.io.tables.link_headers import Meaning
from fso_outage.io.tables.table import Table
from fso_outage.link.schema import FIELDS, MUTUALLY_EXCLUSIVE, Requirements, overlay, unused_fields
from fso_outage.link.schema.fields import SLANT_FIELDS, WAIST_FIELDS
from fso_outage.link.schema.forms import FORMS
from fso_outage.link.schema.unused import NO_PART_IN_THE_ANSWER

# By each column's index.
Meanings = dict[int, Meaning]


def _older_form(name: str, table: Table, meanings: Meanings, fill: Collection[str]) -> str | None:
    """A field that gives the same quantity in every row, and is always read."""
    older = [each for each in MUTUALLY_EXCLUSIVE[name] if not FIELDS[each].only_where_read]
    for index, meaning in meanings.items():
        if meaning.name in older and meaning.is_result:
            return None
        if meaning.name in older and all(cell.strip() for cell in table.column(index)):
            return meaning.name
    # As any other column does, these replace what a flag or a preset gives, unless a partner is lacking.
    partner = FIELDS[name].partner
    is_whole = partner is None or any(meaning.name == partner for meaning in meanings.values())
    if is_whole and name in (*SLANT_FIELDS, *WAIST_FIELDS):
        return None
    return next((each for each in older if each in fill), None)


def _is_of_slant_paths(table: Table, meanings: Meanings, fill: Collection[str]) -> bool:
    """Whether some row has a slant path, in which case the table is no older one."""
    names = {*fill, *(meaning.name for meaning in meanings.values())}
    return {"altitude_km", "elevation_deg"} <= names and not _older_form("altitude_km", table, meanings, ())


def _outlines(table: Table, meanings: Meanings, fill: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Links that stand for all the rows: one for each form of the signal, with every other field."""
    link = dict(fill)
    for index, meaning in meanings.items():
        name = meaning.name
        if FIELDS[name].choices:
            words = [headers.choice_of(name, cell) for cell in set(table.column(index))]
            link[name] = words + np.ravel(fill.get(name, [])).tolist()
        else:
            # A number's value does not bear on which fields are used, unless it is 0.
            link[name] = 1.0
    return [overlay(link, {name: link[name]}) for name in FORMS["snr"] if name in link] or [link]


def unread_columns(
    table: Table, meanings: Meanings, requirements: Requirements, fill: Mapping[str, Any]
) -> dict[int, str]:
    """The columns that stay the user's own, each with the reason."""
    # A question that names a field among its requirements, as BER does the modulation, always reads it.
    optional = {
        index: meaning.name
        for index, meaning in meanings.items()
        if FIELDS[meaning.name].only_where_read and not requirements.takes(meaning.name)
    }
    if not optional:
        return {}
    unread, is_slant = {}, _is_of_slant_paths(table, meanings, fill)
    for index, name in optional.items():
        if is_slant and name in SLANT_FIELDS:
            continue
        if older := _older_form(name, table, meanings, fill):
            unread[index] = f"{older} is given"
    left = {index: meaning for index, meaning in meanings.items() if index not in unread}
    unused = [unused_fields(link, requirements) for link in _outlines(table, left, fill)]
    for index, name in optional.items():
        if all(name in each for each in unused):
            unread.setdefault(index, unused[0][name])
    return unread


def notes_on(unread: dict[int, str], table: Table, meanings: Meanings) -> list[str]:
    """A note for each reason. Most tables with a modulation have it for another command."""
    by_reason: dict[str, list[str]] = {}
    for index, reason in sorted(unread.items()):
        if reason != NO_PART_IN_THE_ANSWER and meanings[index].name != "modulation":
            by_reason.setdefault(reason, []).append(repr(table.header[index]))
    return [
        f"not used, and only passed through: {', '.join(named)}; {reason}"
        for reason, named in by_reason.items()
    ]


def hints_on_the_path(
    unread: Collection[int], table: Table, meanings: Meanings, fill: Collection[str], to_keep: str
) -> list[str]:
    """How to get the other kind of path, where there is both a distance and a whole slant path."""
    index_of = {meaning.name: index for index, meaning in meanings.items()}
    if "altitude_km" not in index_of or "elevation_deg" not in index_of:
        return []
    altitude, elevation = (repr(table.header[index_of[name]]) for name in ("altitude_km", "elevation_deg"))
    if index_of["altitude_km"] in unread and "distance_km" in index_of:
        distance = repr(table.header[index_of["distance_km"]])
        cure = to_keep.format(distance)
        return [f"column {distance} made the path horizontal. To use {altitude} and {elevation}, {cure}"]
    if "distance_km" in fill:
        cure = to_keep.format("NAME")
        return [f"columns {altitude} and {elevation} made the path slant. If they are your own, {cure}"]
    return []
