"""Reading back the tables that the pipeline wrote."""

import os

import pandas as pd

from fso_outage.io.writing import from_text

# These stay text even when a name looks like a number or like "NA".
TEXT_COLUMNS = (
    "weather", "case", "scenario", "fading", "wave", "overlap", "method", "warnings",
    "paper", "unit", "assumption", "evidence", "erratum", "criterion", "rank", "main_result", "tried",
)  # fmt: skip


def read_frame(path: str | os.PathLike[str]) -> pd.DataFrame:
    frame = pd.read_csv(path, dtype=dict.fromkeys(TEXT_COLUMNS, str), keep_default_na=False, na_values=[""])
    for name in frame.columns.intersection(TEXT_COLUMNS):
        cells = frame[name].fillna("")
        frame[name] = cells.map({cell: from_text(cell) for cell in cells.unique()})
    return frame
