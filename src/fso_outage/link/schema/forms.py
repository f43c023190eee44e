"""A quantity can be given in several forms, and a link takes one."""

import functools
import itertools
from collections.abc import Iterable, Mapping
from typing import Any

from fso_outage.link.schema.fields import FIELDS

FORMS = {
    quantity: [name for name in FIELDS if quantity in FIELDS[name].quantities]
    for field in FIELDS.values()
    for quantity in field.quantities
}
# The fields that cannot stand beside each one.
MUTUALLY_EXCLUSIVE = {
    name: frozenset(form for quantity in field.quantities for form in FORMS[quantity]) - {name, field.partner}
    for name, field in FIELDS.items()
}


def quantities_of(names: Iterable[str]) -> set[str]:
    """What these fields give. A name that is no field gives nothing."""
    return {quantity for name in names if name in FIELDS for quantity in FIELDS[name].quantities}


# These two are cached, since every call of a public function asks them of the same few names.
@functools.lru_cache(maxsize=256)
def _exclusive_pairs(given: tuple[str, ...]) -> tuple[tuple[str, str], ...]:
    names = [name for name in given if name in MUTUALLY_EXCLUSIVE]
    return tuple(pair for pair in itertools.combinations(names, 2) if pair[1] in MUTUALLY_EXCLUSIVE[pair[0]])


@functools.lru_cache(maxsize=256)
def _replaced_by(names: tuple[str, ...]) -> frozenset[str]:
    return frozenset(each for name in names for each in (name, *MUTUALLY_EXCLUSIVE.get(name, ())))


def repeated_quantities(given: Iterable[str]) -> dict[tuple[str, ...], str]:
    """Each pair of fields that give the same quantity, with the sentence that says so."""
    return {
        (first, second): f"{first} and {second} give the same quantity; keep one"
        for first, second in _exclusive_pairs(tuple(given))
    }


def two_form_problems(given: Iterable[str]) -> list[str]:
    return list(repeated_quantities(given).values())


def without(fields: Mapping[str, Any], names: Iterable[str]) -> dict[str, Any]:
    """The fields that are left when these names replace their quantities. One axis leaves the other."""
    replaced = _replaced_by(tuple(names))
    if replaced.isdisjoint(fields):
        return dict(fields)
    return {
        left: value
        for name, value in fields.items()
        for left in (FIELDS[name].parts if name in replaced and name in FIELDS else (name,))
        if left not in replaced
    }


def overlay(*layers: Mapping[str, Any]) -> dict[str, Any]:
    """Merge link fields. A later layer replaces a quantity in whichever form an earlier one gave it."""
    merged: dict[str, Any] = {}
    for layer in layers:
        given = {name: value for name, value in layer.items() if value is not None}
        merged = without(merged, given) | given
    return merged
