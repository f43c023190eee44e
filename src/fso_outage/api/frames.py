"""A DataFrame of links in, and one with the answers out."""

import warnings
from collections.abc import Callable, Collection
from typing import Any

import numpy as np
import pandas as pd

from fso_outage.errors import InputError
from fso_outage.io.tables import link_headers
from fso_outage.io.tables.links import Request, links_of
from fso_outage.io.tables.table import FrameTable
from fso_outage.io.writing import distinct_names
from fso_outage.link.model import Link
from fso_outage.link.schema import MUTUALLY_EXCLUSIVE, Task, without
from fso_outage.metrics import validity
from fso_outage.metrics.columns import Columns, result_fields


def _as_table(frame: pd.DataFrame, changes: Collection[str]) -> FrameTable:
    # An index that is named as a field gives that field.
    meanings = {name: link_headers.field_of(str(name)) for name in frame.index.names if name not in frame}
    levels = [name for name, meaning in meanings.items() if meaning and without({meaning.name: 0}, changes)]
    return FrameTable(frame.reset_index(levels) if levels else frame, list(frame.index))


def _with_changes(frame: pd.DataFrame, changes: dict[str, Any]) -> pd.DataFrame:
    """An argument replaces the frame's own columns for its quantity."""
    for name, value in changes.items():
        if np.ndim(value) and np.shape(value) != (len(frame),):
            raise InputError(
                f"{name}: give one value, or one for each of the frame's {len(frame)} rows; "
                'for every row at every value, use frame.merge(values, how="cross")'
            )
        meanings = [link_headers.field_of(str(header)) for header in frame.columns]
        kept = [not (meaning and meaning.name in (name, *MUTUALLY_EXCLUSIVE[name])) for meaning in meanings]
        frame = frame.loc[:, kept].assign(**{name: value})
    return frame


def answered(
    frame: pd.DataFrame, task: Task, compute: Callable[[Link], Columns], changes: dict[str, Any]
) -> pd.DataFrame:
    """A copy of the frame with the computed columns added. A missing value is a blank cell."""
    if not len(frame):
        raise InputError("the frame has no rows; give at least one")
    frame = _with_changes(frame, changes)
    links = links_of(_as_table(frame, changes), Request(task, for_command=False))
    columns = links.compute(compute)
    for sentence in links.notes + links.warnings:
        warnings.warn(sentence, UserWarning, stacklevel=4)
    validity.warn(columns["flags"], depth=3)
    results = result_fields(columns)
    # A field that is also a result, such as a given Rytov variance, stands once.
    frame = frame.drop(columns=[name for name, _ in links.layout if name in results and name in frame])
    names = distinct_names([*map(str, frame.columns), *results])
    names = [
        new if str(old) in results or str(old).endswith("_input") else old
        for old, new in zip(frame.columns, names, strict=False)
    ]
    return frame.set_axis(names, axis=1).assign(**results)
