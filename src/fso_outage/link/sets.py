"""Many links that do not all give the same fields, such as the rows of a table."""

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass
from types import EllipsisType

import numpy as np

from fso_outage.arrays import Array
from fso_outage.diagnostics import Diagnostic, distinct
from fso_outage.errors import InputError
from fso_outage.link.model import Link, array_fields, given_fields
from fso_outage.link.schema import Requirements, checks

# The places along a set's first axis, and the link whose arrays cover them.
Group = tuple[Array | EllipsisType, Link]


@dataclass
class LinkSet:
    """Points in an array of `shape`. Each group holds those that give the same fields, as one `Link`."""

    shape: tuple[int, ...]
    groups: list[Group]

    @classmethod
    def of(cls, link: Link) -> "LinkSet":
        return LinkSet(link.shape, [(..., link)])

    def unused_field_advice(self, requirements: Requirements, written: Collection[str]) -> list[Diagnostic]:
        links = [given_fields(link) for _, link in self.groups]
        return checks.unused_field_advice(links, [requirements], written)

    def wave_advice(self, requirements: Requirements) -> list[Diagnostic]:
        """Where the question chooses the beam, its answer brings this advice instead."""
        if requirements.chooses:
            return []
        return distinct(
            each for _, link in self.groups for each in checks.wave_advice(given_fields(link), [requirements])
        )


def in_batches(link: Link, size: int, compute: Callable[[Link, int], dict[str, Array]]) -> dict[str, Array]:
    """Columns in the link's shape, computed for at most `size` of its points at a time.

    `compute` is given a link whose arrays run along one axis, and its number of points.
    """
    total, columns = math.prod(link.shape), dict[str, Array]()
    if not total:
        raise InputError("the link's arrays are empty; give at least one value")
    arrays = array_fields(link)
    for start in range(0, total, size):
        points = np.arange(start, min(start + size, total))
        batch = {name: np.broadcast_to(value, link.shape).flat[points] for name, value in arrays.items()}
        # A field that is the same throughout lets the points share their channel.
        batch = {name: each[0].item() if (each == each[0]).all() else each for name, each in batch.items()}
        for name, values in compute(link.replace(**batch), len(points)).items():
            columns.setdefault(name, np.empty(link.shape, values.dtype)).reshape(-1)[points] = values
    return columns
