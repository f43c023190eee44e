"""Nested settings: merging them, comparing them and putting them in words."""

from collections.abc import Iterator
from typing import Any

from fso_outage.link.schema import MUTUALLY_EXCLUSIVE

Tree = dict[str, Any]
_EXCLUSIVE_KEYS = MUTUALLY_EXCLUSIVE | {"step": frozenset({"count"}), "count": frozenset({"step"})}


def merge(base: Tree, changes: Tree) -> Tree:
    """`base` with `changes` applied. Mappings are merged, and any other value is replaced.

    A null removes its key. A key also removes those that exclude it, as `step` does `count`.
    """
    merged = dict(base)
    for key, value in changes.items():
        if value is None:
            if key in base:
                merged.pop(key, None)
            else:
                # An unknown key stays, so that validation names it.
                merged[key] = None
            continue
        for other in _EXCLUSIVE_KEYS.get(key, ()):
            if other not in changes:
                merged.pop(other, None)
        are_mappings = isinstance(value, dict) and isinstance(base.get(key), dict)
        merged[key] = merge(base[key], value) if are_mappings else value
    return merged


def difference(base: Tree, other: Tree) -> Tree:
    """The least changes that `merge` needs to turn `base` into `other`."""
    changes: Tree = {key: None for key in base if key not in other}
    for key, value in other.items():
        if value != base.get(key):
            are_mappings = isinstance(value, dict) and isinstance(base.get(key), dict)
            changes[key] = difference(base[key], value) if are_mappings else value
    return changes


def dotted(tree: Tree, prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Every key at every depth, by its dotted name."""
    for key, value in tree.items():
        yield prefix + key, value
        if isinstance(value, dict):
            yield from dotted(value, f"{prefix}{key}.")


def describe(value: object) -> str:
    """A setting on one line, much as a config would give it."""
    if isinstance(value, dict):
        shown = (f"{key}: {describe(each)}" for key, each in value.items() if each is not False)
        return "{" + ", ".join(shown) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(describe, value)) + "]"
    return f"{value:.12g}" if isinstance(value, float) else str(value)
