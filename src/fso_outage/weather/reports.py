"""What a format's reader returns."""

from dataclasses import dataclass

from fso_outage.arrays import Array
from fso_outage.tables.reading import Table


@dataclass(frozen=True)
class Reports:
    """Where a table keeps its weather. `unit` is None if the file does not settle it."""

    format: str
    table: Table
    times: Array
    station: str
    visibility: int | None
    unit: str | None
    cn2: int | None = None
    typical_year: bool = False
