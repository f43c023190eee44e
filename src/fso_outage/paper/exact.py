"""The exact stage."""

from pathlib import Path
from typing import Any

import numpy as np

from fso_outage.outage.evaluate import outage_columns
from fso_outage.paper.points import read_points
from fso_outage.tables.frames import link_of, with_columns
from fso_outage.tables.writing import write_csv


def outage(settings: dict[str, Any], inputs: list[Path], outputs: list[Path]) -> None:
    points = read_points(inputs[0], settings)
    columns = outage_columns(link_of(points))
    # Rounded up to a power of ten: its digits are rounding noise, which differs between processors.
    columns["outage_error"] = 10 ** np.ceil(np.log10(np.maximum(columns["outage_error"], 1e-300)))
    write_csv(outputs[0], with_columns(points, columns))
