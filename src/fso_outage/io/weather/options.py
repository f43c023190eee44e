"""What a weather file may leave open."""

from dataclasses import dataclass

from fso_outage.errors import InputError
from fso_outage.io.tables.reading import ReadOptions
from fso_outage.link.schema import flag


@dataclass(frozen=True)
class WeatherOptions(ReadOptions):
    """Each is also a flag of `availability` and a key under a study's `weather`."""

    station: str | None = None
    time_column: str | None = None
    time_format: str | None = None
    visibility_column: str | None = None
    visibility_unit: str | None = None
    cn2_column: str | None = None
    max_hold_hours: float | None = None
    single_readings: bool | None = None

    def refuse(self, format_name: str, *names: str) -> None:
        """For a format that these options cannot apply to."""
        if given := [name for name in names if getattr(self, name) is not None]:
            raise InputError(f"{flag(given[0])} does not apply to {format_name}; leave it out")

    def check(self) -> None:
        hold = self.max_hold_hours
        if hold is not None and not (isinstance(hold, int | float) and hold > 0):
            raise InputError("--max-hold-hours must be a number above 0")
        if self.single_readings not in (None, True, False):
            raise InputError("single_readings must be True or False")
