"""A replication's comparisons and its table."""

from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from fso_outage.analysis.comparison.compare import Comparison, axes_of, compare
from fso_outage.analysis.comparison.tables import point_table
from fso_outage.diagnostics import YAML, Diagnostic
from fso_outage.errors import InputError
from fso_outage.io.published.reading import read_points
from fso_outage.io.tables.reading import ReadOptions
from fso_outage.studies.replication import ReplicationFile


class ComparedEntry(NamedTuple):
    """One entry under `published`, held against the model."""

    title: str
    file_name: str
    comparison: Comparison
    advice: list[Diagnostic]


def compared_entries(file: ReplicationFile, links: list[dict[str, Any]]) -> list[ComparedEntry]:
    """`file` names each entry's points by their full path."""
    entries = []
    for entry, link in zip(file.published, links, strict=True):
        path, reading = Path(entry.file), ReadOptions(entry.encoding, entry.decimal, entry.sheet)
        try:
            found = compare(read_points(path, axes_of(entry.options), reading), link, entry.options, YAML)
        except InputError as error:
            raise error.within(path) from None
        # The study's own link may hold fields that only another entry needs.
        unused = found.unused_field_advice([*entry.link, *(file.link if len(file.published) == 1 else ())])
        advice = [*found.diagnostics, *unused, *found.advice]
        entries.append(ComparedEntry(entry.title or path.name, path.name, found, advice))
    return entries


def table_of(entries: list[ComparedEntry]) -> pd.DataFrame:
    tables = [point_table(entry.comparison) for entry in entries]
    for table, entry in zip(tables, entries, strict=True):
        table.insert(0, "source", entry.title)
    return pd.concat(tables, ignore_index=True)
