"""Many links that do not all give the same fields, such as the rows of a table."""

from collections.abc import Collection
from dataclasses import dataclass
from types import EllipsisType

from fso_outage.arrays import Array
from fso_outage.diagnostics import Diagnostic, distinct
from fso_outage.link.model import Link, given_fields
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
