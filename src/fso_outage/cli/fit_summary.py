"""The summary of a fit in words, which a terminal shows above the table."""

import math
from typing import Any

from fso_outage.analysis.fitting.fading import FADE_PROBABILITIES
from fso_outage.analysis.fitting.laws import TIE
from fso_outage.link.schema.labels import choice_label
from fso_outage.prose import listed

Row = dict[str, Any]
_GAUSSIAN = {
    "consistent": "They are consistent with Gaussian jitter",
    "heavier tail": "Their tail is heavier than a Gaussian's",
    "lighter tail": "Their tail is lighter than a Gaussian's",
    "another shape": "Their skewness or kurtosis is not a Gaussian's",
}


def _fade_cells(row: Row, prefix: str, decimals: int) -> list[str]:
    cells = []
    for name in FADE_PROBABILITIES:
        level, low, high = (row[f"{prefix}fade_{name}{end}_optical_db"] for end in ("", "_low", "_high"))
        text = f"{level:.{decimals}f} ({low:.{decimals}f}, {high:.{decimals}f})"
        cells.append("" if math.isnan(level) else text)
    return cells


def _fade_table(rows: list[Row]) -> str:
    # Weak fading needs more decimals for the two digits that strong fading has with one.
    shallowest = max(abs(rows[0]["fade_1e-1_optical_db"]), 1e-3)
    decimals = max(1, 1 - math.floor(math.log10(shallowest)))
    unresolved = [name for name, chance in FADE_PROBABILITIES.items() if chance < rows[0]["resolved_down_to"]]
    table = {
        "Chance": [f"{name}*" if name in unresolved else name for name in FADE_PROBABILITIES],
        "Measured": _fade_cells(rows[0], "measured_", decimals),
    }
    for row in rows:
        label = choice_label("fading", row["fading"]).replace("Exponentiated", "Exp.")
        table[label] = _fade_cells(row, "", decimals)
    width = max(21, *(len(cell) + 1 for cells in table.values() for cell in cells))
    lines = ["Fades in optical dB from the mean, with their 95 % intervals"]
    for label, cells in table.items():
        lines.append((label.ljust(16) + "".join(cell.rjust(width) for cell in cells)).rstrip())
    if unresolved:
        lines.append("* Past what the record resolves: a law's fade there is extrapolation.")
    return "\n".join(lines)


def describe_fading(rows: list[Row]) -> list[str]:
    best = rows[0]
    if tied := [choice_label("fading", row["fading"]) for row in rows if row["verdict"] == TIE]:
        text = f"It is a tie: the record cannot tell {listed(tied)} apart."
    else:
        text = f"{choice_label('fading', best['fading'])} fits best."
    text += (
        f" Its {best['samples_used']:,} samples are worth about {best['independent_samples']:,} "
        f"independent ones, and resolve chances down to {best['resolved_down_to']:.2g}. "
        f"The measured scintillation index is {best['measured_scintillation_index']:.3g}."
    )
    if best.get("fades_per_second"):
        text += (
            f" It fades under {best['fade_level_optical_db']:g} dB {best['fades_per_second']:.3g} times a "
            "second, "
            f"for {best['mean_fade_ms']:,.1f} ms on average and {best['longest_fade_ms']:,.1f} ms at the "
            "longest."
        )
    return [text, _fade_table(rows)]


def describe_pointing(row: Row, unit: str) -> list[str]:
    return [
        f"The jitters are {row[f'jitter_x_{unit}']:.3g} and {row[f'jitter_y_{unit}']:.3g} {unit}, "
        "with a correlation of "
        f"{row['jitter_correlation']:.2f}, from about {row['independent_samples']:,} independent frames. "
        f"{_GAUSSIAN[row['gaussian']]}: "
        f"the offset that 1 % of them pass is {row['tail_ratio']:.2f} times a Gaussian's "
        f"({row['tail_ratio_low']:.2f} to {row['tail_ratio_high']:.2f})."
    ]
