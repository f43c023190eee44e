"""Files that instruments write: Campbell Scientific's TOA5, and Scintec's scintillometer data."""

import dataclasses
import re

from fso_outage.errors import InputError
from fso_outage.io.tables.table import Table
from fso_outage.io.weather import columns, headers
from fso_outage.io.weather.columns import Layout
from fso_outage.io.weather.reports import Kind, Reports, WeatherOptions


def is_toa5(table: Table) -> bool:
    return any(row[:1] == ["TOA5"] for row in table.preamble)


def read_toa5(table: Table, options: WeatherOptions) -> Reports:
    """Read a Campbell Scientific logger's file. Lines 2 to 4 hold the names, the units and the processing."""
    about = next(row for row in table.preamble if row[:1] == ["TOA5"])
    # A logger writes INF for a measurement that failed.
    table = dataclasses.replace(
        table, rows=[["" if cell in ("INF", "-INF") else cell for cell in row] for row in table.rows]
    )
    return columns.read(
        table, options, Layout("Campbell TOA5", time=("timestamp",), site="".join(about[1:2]).strip())
    )


# The length of the interval, and when it ended.
_SCINTEC_INTERVAL = re.compile(r"^P[\dT][\dTDHMS.]*/")


def is_scintec(text: str) -> bool:
    return text.lstrip().startswith("FORMAT-1.")


def read_scintec(text: str, options: WeatherOptions) -> Reports:
    """Read the main data file (.mnd) of a Scintec scintillometer.

    One line declares each column: its description, name, unit, two codes and its mark for missing.
    """
    declared: dict[str, str] = {}
    rows = {}
    site = ""
    for number, line in enumerate(text.splitlines(), 1):
        if line.lstrip("\ufeff ").startswith("FORMAT-1."):
            declared = {}
        elif line.startswith("Station Code:"):
            site = line.partition(":")[2].strip()
        elif len(parts := [part.strip() for part in line.split("#")]) >= 5:
            declared[parts[1]] = parts[5] if len(parts) > 5 else ""
        elif declared and re.match(r"\s*(P\S+/)?\d{4}-\d\d-\d\dT", line):
            cells = _SCINTEC_INTERVAL.sub("", line.strip()).split("\t" if "\t" in line else None)
            rows[number] = {"station": site} | {
                name: "" if cell == mark else cell
                for (name, mark), cell in zip(declared.items(), cells, strict=False)
            }
    if not rows:
        raise InputError(
            "it is a Scintec file with no rows of data under its declarations; check that it is whole"
        )
    header = list({name: None for row in rows.values() for name in row})
    table = Table(
        header, [[row.get(name, "") for name in header] for row in rows.values()], list(rows), [], None
    )
    if options.cn2_column is None and not any("cn2" in word for word in headers.words_of(table)):
        raise InputError(
            "it is a Scintec file with no Cn2; use the scintillometer's main data file, which ends in .mnd"
        )
    return columns.read(table, options, Layout("Scintec", Kind.ARCHIVE, ("time",), cn2="cn2"))
