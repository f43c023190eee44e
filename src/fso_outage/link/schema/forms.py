"""A quantity can be given in several forms, and a link takes one."""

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


def repeated_quantities(given: Iterable[str]) -> dict[tuple[str, ...], str]:
    """Each pair of fields that give the same quantity, with the sentence that says so."""
    names = [name for name in given if name in MUTUALLY_EXCLUSIVE]
    return {
        (first, second): f"{first} and {second} give the same quantity; keep one"
        for place, first in enumerate(names)
        if not MUTUALLY_EXCLUSIVE[first].isdisjoint(names)
        for second in names[place:]
        if second in MUTUALLY_EXCLUSIVE[first]
    }


def two_form_problems(given: Iterable[str]) -> list[str]:
    return list(repeated_quantities(given).values())


def without(fields: Mapping[str, Any], names: Iterable[str]) -> dict[str, Any]:
    """The fields that are left when these names replace their quantities. One axis leaves the other."""
    replaced = {each for name in names for each in (name, *MUTUALLY_EXCLUSIVE.get(name, ()))}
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
