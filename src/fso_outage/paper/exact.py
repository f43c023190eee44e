"""The job that computes the exact outage, Eq. (10), for the curves of a figure."""

from pathlib import Path
from typing import Any

import numpy as np

from fso_outage.io.tables.frames import link_of, with_columns
from fso_outage.metrics.evaluate import outage_columns
from fso_outage.paper.digits import last_digit, write_result
from fso_outage.paper.points import read_points


def outage(settings: dict[str, Any], *, parameters: Path, table: Path) -> None:
    points = read_points(parameters, settings)
    columns = outage_columns(link_of(points))
    # A power of ten that covers the method's error and the rounding to the digits that are stored.
    stored = np.array([last_digit("outage", columns, value) for value in columns["outage"].tolist()])
    powers = 10 ** np.ceil(np.log10(np.maximum(2 * columns["outage_error"], 1e-300)))
    columns["outage_error"] = np.maximum(stored, powers)
    write_result(table, with_columns(points, columns))
