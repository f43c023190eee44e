"""Reading back the tables that the pipeline wrote."""

import os
from typing import Any

import pandas as pd

from fso_outage.tables.writing import from_text

# These stay text even when a name looks like a number or like "NA".
TEXT_COLUMNS = ("weather", "case", "scenario", "fading", "method", "warnings")


def read_frame(path: str | os.PathLike[str], **options: Any) -> pd.DataFrame:
    converters = dict.fromkeys(TEXT_COLUMNS, from_text)
    return pd.read_csv(path, converters=converters, float_precision="round_trip", **options)
