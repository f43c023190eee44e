"""A fit in words, which on a terminal comes before the table."""

import math
from typing import Any

from fso_outage.fitting.fading import DEPTHS
from fso_outage.fitting.laws import TIE
from fso_outage.prose import listed
from fso_outage.vocabulary.wording import choice_label

Row = dict[str, Any]
_GAUSSIAN = {
    "consistent": "They are consistent with Gaussian jitter",
    "heavier tail": "Their tail is heavier than a Gaussian's",
    "lighter tail": "Their tail is lighter than a Gaussian's",
    "another shape": "Their skewness or kurtosis is not a Gaussian's",
}


def _fade_line(label: str, row: Row, prefix: str) -> str:
    cells = []
    for name in DEPTHS:
        level, low, high = (row[f"{prefix}fade_{name}{end}_optical_db"] for end in ("", "_low", "_high"))
        cells.append("" if math.isnan(level) else f"{level:.1f} ({low:.1f}, {high:.1f})")
    return (f"{label:<16}" + "".join(f"{cell:>21}" for cell in cells)).rstrip()


def _fade_table(rows: list[Row]) -> str:
    marks = {name: "*" * (chance < rows[0]["resolved_down_to"]) for name, chance in DEPTHS.items()}
    lines = ["Fades in optical dB from the mean, with their 95 % intervals"]
    lines.append(f"{'Chance':<16}" + "".join(f"{name + mark:>21}" for name, mark in marks.items()))
    lines.append(_fade_line("Measured", rows[0], "measured_"))
    lines += [
        _fade_line(choice_label("fading", row["fading"]).replace("Exponentiated", "Exp."), row, "")
        for row in rows
    ]
    return "\n".join(
        lines
        + ["* Past what the record resolves: a law's fade there is extrapolation."] * any(marks.values())
    )


def on_fading(rows: list[Row]) -> list[str]:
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


def on_pointing(row: Row, unit: str) -> list[str]:
    return [
        f"The jitters are {row[f'jitter_x_{unit}']:.3g} and {row[f'jitter_y_{unit}']:.3g} {unit}, "
        "with a correlation of "
        f"{row['jitter_correlation']:.2f}, from about {row['independent_samples']:,} independent frames. "
        f"{_GAUSSIAN[row['gaussian']]}: "
        f"the offset that 1 % of them pass is {row['tail_ratio']:.2f} times a Gaussian's "
        f"({row['tail_ratio_low']:.2f} to {row['tail_ratio_high']:.2f})."
    ]
