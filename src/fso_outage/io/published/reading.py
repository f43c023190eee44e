"""Reading published points from a file, or from a DataFrame's table, in whichever layout they are."""

import itertools
import os
from pathlib import Path

from fso_outage.errors import InputError
from fso_outage.io import files
from fso_outage.io.published import digitisers
from fso_outage.io.published.curves import points_of_traces
from fso_outage.io.published.link_tables import is_table_of_links, points_of_links
from fso_outage.io.published.points import Axes, PublishedPoints
from fso_outage.io.tables import link_headers
from fso_outage.io.tables.layout import WantedTable
from fso_outage.io.tables.reading import ReadOptions, find_tables, open_content
from fso_outage.io.tables.table import Row, Table
from fso_outage.limits import MOST_TABLE_BYTES


def _header_score(row: Row) -> float:
    # Engauge heads its first column x, and a curve's name beside it may be a number.
    return 2 if len(row) > 1 and row[0].strip().lower() == "x" else link_headers.header_score(row)


_WANTED = WantedTable(
    "give a point on each row, as x and y", list, _header_score, may_be_spaced=True, may_be_unnamed=True
)


def points_of_tables(
    tables: list[Table], axes: Axes, name: str, decimal: str | None = None
) -> PublishedPoints:
    """One table of links, or any number of tables of curves."""
    if any(is_table_of_links(table, axes) for table in tables):
        if len(tables) > 1:
            raise InputError(
                f"row {tables[1].header_number}: a second table starts here; save each as a file of its own"
            )
        points = points_of_links(tables[0], axes, name, decimal)
    else:
        assert axes.x is not None
        tables = list(map(digitisers.without_remarks, tables))
        traces = [digitisers.traces_of_table(table, axes.x, decimal) for table in tables]
        points = points_of_traces(list(itertools.chain(*traces)), axes, name)
    points.notes[:0] = [note for table in tables for note in table.notes]
    return points


def read_points(path: str | os.PathLike[str], axes: Axes, options: ReadOptions) -> PublishedPoints:
    """The points in a digitiser's file, or in a table of links with a published column."""
    content = files.read_bytes(path, MOST_TABLE_BYTES)
    name = "points" if str(path) == "-" else Path(path).stem
    if digitisers.is_json(content):
        text, notes = files.decode(content, options.encoding, "save it as UTF-8")
        points = points_of_traces(digitisers.traces_of_project(text), axes, name)
    else:
        source, notes = open_content(content, options.encoding)
        points = points_of_tables(find_tables(source, _WANTED, options), axes, name, options.decimal)
    points.notes[:0] = notes
    return points
