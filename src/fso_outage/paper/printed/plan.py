"""The files of that comparison. This module loads no numerical library."""

import csv
from pathlib import Path


def point_table(figure: str) -> str:
    return f"results/printed/{figure}.csv"


def curve_table(figure: str) -> str:
    return f"results/printed/{figure}-curves.csv"


def gap_figure(figure: str) -> str:
    return f"figures/printed/{figure}.png"


def stored_curves(folder: Path, figure: str) -> list[dict[str, str]]:
    with (folder / curve_table(figure)).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
