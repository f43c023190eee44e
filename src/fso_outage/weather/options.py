"""What a weather file may leave open."""

from dataclasses import dataclass

from fso_outage.tables.reading import ReadOptions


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
