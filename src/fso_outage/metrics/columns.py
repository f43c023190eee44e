"""Results as columns: arrays by name, in the link's shape."""

from collections.abc import Callable
from typing import Any

import numpy as np

from fso_outage.arrays import Array
from fso_outage.errors import InputError
from fso_outage.link.model import Link
from fso_outage.link.points import Block, blocks
from fso_outage.metrics import result_warnings

# "flags" holds the warnings' bits.
Columns = dict[str, Array]


def gather(link: Link, compute: Callable[[Block], Columns]) -> Columns:
    """Compute each block of the link and assemble the columns, in the link's shape."""
    if 0 in link.shape:
        raise InputError("the link's arrays are empty; give at least one value")
    columns: Columns = {}
    for block in blocks(link):
        for name, values in compute(block).items():
            if name not in columns:
                columns[name] = np.empty(link.shape, values.dtype)
            columns[name].reshape(-1)[block.points] = values
    return columns


def result_fields(columns: Columns) -> dict[str, Any]:
    """The columns as users get them: warnings as text, and plain numbers for a single link."""
    named = {name: values for name, values in columns.items() if name != "flags"}
    return {
        name: values[()]
        for name, values in (named | {"warnings": result_warnings.describe(columns["flags"])}).items()
    }
