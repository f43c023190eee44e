"""The files of that comparison. This module loads no numerical library."""

import csv
from pathlib import Path

from fso_outage.analysis.comparison.options import agreeing_curves


def point_table(figure: str) -> str:
    return f"results/printed/{figure}.csv"


def curve_table(figure: str) -> str:
    return f"results/printed/{figure}-curves.csv"


def gap_figure(figure: str) -> str:
    return f"figures/printed/{figure}.png"


def outputs(figure: str) -> list[str]:
    return [point_table(figure), curve_table(figure), gap_figure(figure)]


def stored_curves(folder: Path, figure: str) -> list[dict[str, str]]:
    with (folder / curve_table(figure)).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def summary(folder: Path, figure: str) -> str:
    """How many of the figure's printed curves agree, and for how many that was made easier."""
    curves = stored_curves(folder, figure)
    verdicts = [each["verdict"] for each in curves]
    text = f"The printed Fig. {figure.removeprefix('fig')}: {agreeing_curves(verdicts)}"
    if unnamed := sum(int(each["nearest_of"]) > 1 for each in curves):
        text += f" For {unnamed}, the name did not say which of ours it is, and the nearest was taken."
    return text
