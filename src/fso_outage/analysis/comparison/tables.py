"""Several comparisons as stored tables: one with a row for each point, and one with a row for each curve."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from fso_outage.analysis.comparison.compare import Comparison
from fso_outage.diagnostics import YAML, Notation

# Finer digits come from a search, and could differ from one machine to another.
_GAP_DECIMALS = 4


def point_table(comparison: Comparison) -> pd.DataFrame:
    """Its columns are the same whatever the axes, so that several such tables can be joined."""
    options, inputs = comparison.options, dict(comparison.inputs)
    columns = {
        "curve": comparison.inputs[0][1],
        "row": comparison.points.table.row_numbers,
        "x_field": options.x or "",
        "x": inputs[options.x] if options.x else np.nan,
        "y_column": options.y,
    }
    return pd.DataFrame(columns | dict(comparison.results)).round({"gap_db": _GAP_DECIMALS})


def _median(values: Any) -> float:
    finite = values[np.isfinite(values)]
    return float(np.median(finite)) if finite.size else np.nan


def curve_table(comparisons: Iterable[Comparison], notation: Notation = YAML) -> pd.DataFrame:
    rows = [
        {
            "curve": finding.curve.name,
            "points": len(finding.curve),
            "median_ratio": round(_median(finding.curve.ratios), _GAP_DECIMALS),
            "median_gap_db": round(_median(finding.curve.gaps_db), 2),
            "verdict": finding.verdict.value,
            "finding": comparison.verdict_sentence(finding, notation),
        }
        for comparison in comparisons
        for finding in comparison.findings
    ]
    return pd.DataFrame(rows)
