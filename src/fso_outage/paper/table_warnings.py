"""Counting the warnings in result tables, and telling the paper's own from those that a change brought."""

import collections
import csv
import functools
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from fso_outage.diagnostics import SEPARATOR
from fso_outage.io.yaml_files import read_yaml


@dataclass(frozen=True)
class Occurrence:
    """A warning in one table, where `warned_rows` of its `rows` have it."""

    table: str
    warned_rows: int
    rows: int


def _warning_cells(table: Path) -> collections.Counter[str]:
    """How many rows have each text in the `warnings` column; empty if there is no such column."""
    with table.open(encoding="utf-8", newline="") as file:
        rows = csv.reader(file)
        if next(rows)[-1] != "warnings":
            return collections.Counter()
        return collections.Counter(row[-1] for row in rows)


def find_warnings(folder: Path, tables: Iterable[str]) -> dict[str, list[Occurrence]]:
    """Each distinct warning in these tables of a folder, and where it occurs."""
    found = collections.defaultdict(list)
    for table in tables:
        cells = _warning_cells(folder / table)
        counts: collections.Counter[str] = collections.Counter()
        for text, count in cells.items():
            counts.update({warning: count for warning in text.split(SEPARATOR) if warning})
        for warning, count in counts.items():
            found[warning].append(Occurrence(table, count, cells.total()))
    return dict(found)


@functools.cache
def papers_warnings() -> dict[str, list[Occurrence]]:
    """What `find_warnings` gives for the paper's own config."""
    stored = read_yaml(Path(__file__).with_name("papers_warnings.yaml"))
    return {
        warning: [Occurrence(table, *counts) for table, counts in tables.items()]
        for warning, tables in stored.items()
    }


def is_papers_own(warning: str, occurrence: Occurrence) -> bool:
    """Whether the paper's config gives this warning in the same table, on as large a share of its rows."""
    return any(
        known.table == occurrence.table
        and known.warned_rows / known.rows >= occurrence.warned_rows / occurrence.rows
        for known in papers_warnings().get(warning, [])
    )
