"""Links as the rows of a DataFrame."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from fso_outage.link.model import Link
from fso_outage.link.schema import NAMES
from fso_outage.link.schema.fields import ALSO_DERIVED
from fso_outage.metrics.columns import Columns, result_fields


def link_of(frame: pd.DataFrame, **changes: Any) -> Link:
    """The link whose fields are the columns of one of the paper's tables."""
    return Link(
        **{name: frame[name].to_numpy() for name in NAMES if name in frame and name not in ALSO_DERIVED}
    ).replace(**changes)


def with_columns(frame: pd.DataFrame, columns: Columns) -> pd.DataFrame:
    """The frame with computed columns added, the warnings last."""
    return frame.drop(columns="warnings", errors="ignore").assign(**result_fields(columns))


def with_grid(frame: pd.DataFrame, grid: Mapping[str, Any]) -> pd.DataFrame:
    """Each row of the frame at each value of each grid column."""
    for name, values in grid.items():
        frame = frame.drop(columns=name, errors="ignore").merge(pd.DataFrame({name: values}), how="cross")
    return frame
