"""The input and the output of a weather format's reader: the user's options, and one file's reports.

Reading a study imports the options, so this module loads no numpy.
"""

import enum
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, NamedTuple

from fso_outage.diagnostics import flag
from fso_outage.errors import InputError
from fso_outage.io.tables.reading import ReadOptions

if TYPE_CHECKING:
    from fso_outage.arrays import Array
    from fso_outage.io.weather.units import Unit


@dataclass(frozen=True)
class WeatherOptions(ReadOptions):
    """Options for reading a weather file.

    Each is also a flag of `availability` and a key under a study's `weather`.
    """

    station: str | None = None
    time_column: str | None = None
    time_format: str | None = None
    visibility_column: str | None = None
    visibility_unit: str | None = None
    cn2_column: str | None = None
    max_hold_hours: float | None = None
    single_readings: bool | None = None

    def refuse(self, format_name: str, *names: str) -> None:
        """Raise an error if any of these options is given, for a format to which they do not apply."""
        if given := [name for name in names if getattr(self, name) is not None]:
            raise InputError(f"{flag(given[0])} does not apply to {format_name}; leave it out")

    def check(self) -> None:
        hold = self.max_hold_hours
        if hold is not None and not (isinstance(hold, int | float) and hold > 0):
            raise InputError("--max-hold-hours must be a number above 0")
        if self.single_readings not in (None, True, False):
            raise InputError("single_readings must be True or False")


class Kind(enum.Enum):
    """The kind of source that a file is, which decides how far its values are trusted."""

    # Anything may be in it: means, placeholders, and codes of its maker's own.
    TABLE = enum.auto()
    # A weather service's single observations, whose codes the reader knows.
    ARCHIVE = enum.auto()
    # One row an hour, from months of different years.
    TYPICAL_YEAR = enum.auto()


class Column(NamedTuple):
    """A column's header and its numbers, with NaN for a missing value."""

    header: str
    values: "Array"


@dataclass(frozen=True)
class Reports:
    """One file's reports, with their values as the file wrote them.

    Each array has one entry a report. `unit` is the visibility's, or None if the file does not say it.
    """

    format: str
    kind: Kind
    rows: "Array"
    times: "Array"
    stations: "Array"  # "" where none is named
    visibility: Column | None
    unit: "Unit | None"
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

    def take(self, at: "Array") -> "Reports":
        """A copy with only the reports that the index or mask `at` selects."""

        def selected(column: Column | None) -> Column | None:
            return None if column is None else Column(column.header, column.values[at])

        return replace(
            self,
            rows=self.rows[at],
            times=self.times[at],
            stations=self.stations[at],
            visibility=selected(self.visibility),
            cn2=selected(self.cn2),
        )
