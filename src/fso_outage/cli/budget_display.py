"""One link's budget on a terminal, and as a chart."""

import math
from pathlib import Path

from fso_outage.analysis.design.budget import (
    Row,
    budget_table,
    how_far,
    longest_distance_sentence,
    named_losses,
)

LABEL_WIDTH = 38


def as_text(row: Row) -> str:
    lines = []
    for label, value, unit, is_step in budget_table(row):
        indented = f"  {label}" if is_step else label
        # Adding 0 turns -0.00 into 0.00.
        lines.append(f"{indented:<{LABEL_WIDTH}}{round(value, 2) + 0:>8.2f} {unit}")
    table = "\n".join(lines)
    return f"{table}\n\n{longest_distance_sentence(row)}".rstrip()


def _steps(row: Row) -> list[tuple[str, float, float]]:
    """Each loss, with the power in dBm before it and after it."""
    losses, level, steps = named_losses(row), row["transmit_power_dbm"], []
    if not math.isnan(allowance := row["fade_allowance_optical_db"]):
        losses[f"Fading and pointing\nat an outage of {row['target_outage']:.3g}"] = allowance
    for name, loss in losses.items():
        steps.append((name, level, level := level - loss))
    return steps


def draw(path: Path, row: Row) -> None:
    """The power, falling by each loss towards the sensitivity."""
    from fso_outage import plotting

    steps, sensitivity, margin = _steps(row), row["sensitivity_dbm"], row["margin_optical_db"]
    steps.append(("Margin" if margin >= 0 else "Margin: a shortfall", steps[-1][2], sensitivity))
    colours = [plotting.COLOURS[0]] * (len(steps) - 1) + [plotting.COLOURS[2 if margin >= 0 else 1]]
    levels = {
        "Transmit power": row["transmit_power_dbm"],
        "Received power": row["received_power_dbm"],
        "Sensitivity": sensitivity,
    }
    with plotting.figure([path], height=3.6) as drawing:
        axes = drawing.subplots()
        for place, ((_, before, after), colour) in enumerate(zip(steps, colours, strict=True)):
            is_margin = place == len(steps) - 1
            axes.bar(
                place,
                after - before,
                0.6,
                before,
                color=colour,
                hatch="////" if is_margin else "",
                edgecolor="white",
                linewidth=0,
            )
            axes.plot([place - 0.3, place + 0.3 + (not is_margin)], [after] * 2, color="0.3", linewidth=0.6)
            change = round(margin if is_margin else after - before, 1)
            axes.annotate(
                f"{change:+.1f} dB".replace("-", "−") if change else "0 dB",
                (place, max(before, after)),
                (0, 4),
                textcoords="offset points",
                ha="center",
                bbox={"facecolor": "white", "edgecolor": "none", "pad": 1},
            )
        keys = []
        for style, (name, level) in enumerate(levels.items(), 1):
            axes.axhline(level, color="0.15", linewidth=0.9, **plotting.dashes(style))
            keys.append(
                [plotting.key(f"{name}, {level:.1f} dBm".replace("-", "−"), **plotting.dashes(style))]
            )
        axes.set_xticks(range(len(steps)), [name for name, *_ in steps])
        axes.set_ylabel("Optical power (dBm)")
        axes.use_sticky_edges = False
        axes.margins(y=0.1)
        axes.grid(False, axis="x")
        if limit := how_far(row, 3):
            own = f"{row['distance_km']:g} km" if "distance_km" in row else f"{row['elevation_deg']:g}°"
            axes.set_title(f"At {own}. At the same angles, the target holds {limit}")
        plotting.legend_below(drawing, *keys)
