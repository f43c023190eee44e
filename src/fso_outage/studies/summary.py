"""What the command says of a finished study."""

from collections import Counter
from pathlib import Path

import pandas as pd

from fso_outage.outage.validity import SEPARATOR


def warning_counts(table: Path) -> Counter[str]:
    """How many points carry each warning."""
    counts: Counter[str] = Counter()
    for text, count in (
        pd.read_csv(table, usecols=["warnings"], dtype="category").warnings.value_counts().items()
    ):
        counts.update(dict.fromkeys(text.split(SEPARATOR), count))
    return counts
