"""What a format's reader returns: one file's reports, as it wrote them."""

import enum
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from fso_outage.arrays import Array
from fso_outage.io.weather.units import Unit


class Kind(enum.Enum):
    # Anything may be in it: means, placeholders, and codes of its maker's own.
    TABLE = enum.auto()
    # A weather service's single observations, whose codes the reader knows.
    ARCHIVE = enum.auto()
    # One row an hour, from months of different years.
    TYPICAL_YEAR = enum.auto()


class Column(NamedTuple):
    """NaN is a missing value."""

    header: str
    values: Array


@dataclass(frozen=True)
class Reports:
    """Each array has one entry a report. `unit` is the visibility's, or None if the file does not say it."""

    format: str
    kind: Kind
    rows: Array
    times: Array
    stations: Array  # "" where none is named
    visibility: Column | None
    unit: Unit | None
    cn2: Column | None = None
    notes: list[str] = field(default_factory=list)
    # The places that the stations' numbers stand for.
    places: dict[str, str] = field(default_factory=dict)
    # How the stations were found, if not by their column's name.
    stations_found: str = ""
    # All that the heading says of the visibility, or else of Cn².
    heading: str = ""
    # Whether each report gave its own unit, so that the values cannot cast doubt on it.
    is_unit_certain: bool = False

    @property
    def columns(self) -> list[Column]:
        return [column for column in (self.visibility, self.cn2) if column is not None]

    def take(self, at: Array) -> "Reports":
        visibility, cn2 = (
            each and each._replace(values=each.values[at]) for each in (self.visibility, self.cn2)
        )
        return replace(
            self,
            rows=self.rows[at],
            times=self.times[at],
            stations=self.stations[at],
            visibility=visibility,
            cn2=cn2,
        )
