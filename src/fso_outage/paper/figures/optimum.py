"""Fig. 4: the optimum beam width against jitter."""

from pathlib import Path
from typing import Any

from fso_outage import plotting
from fso_outage.paper.figures import labels
from fso_outage.tables.stored import read_frame


def fig4(settings: dict[str, Any], inputs: list[Path], outputs: list[Path]) -> None:
    table = read_frame(inputs[0])
    jitters = list(table.jitter_y_cm.unique())
    with plotting.figure(outputs, height=4.2) as drawing:
        axes, weathers = drawing.subplots(), []
        for index, (name, rows) in enumerate(table.groupby("weather", sort=False)):
            pattern = plotting.dashes(index)
            fill: dict[str, Any] = {"markerfacecolor": "white"} if index % 2 else {}
            curves = rows.sort_values("jitter_x_cm", kind="stable").groupby("jitter_y_cm", sort=False)
            for jitter, curve in curves:
                style = plotting.series(jitters.index(jitter)) | pattern | fill
                spacing = (jitters.index(jitter), max(1, len(curve) // 10))
                axes.plot(curve.jitter_x_cm, curve.paper_beam_width_cm, markevery=spacing, **style)
            axes.plot(
                curve.jitter_x_cm, curve.eq24_beam_width_cm, color="black", linewidth=0.7, zorder=3, **pattern
            )
            label = rf"{labels.weather(name)}, $\alpha\beta$ = {rows.alpha_beta.iloc[0]:.2f}"
            if rows.alpha_beta.notna().any():
                weathers.append(plotting.key(label, color="0.45", marker="o", **pattern, **fill))
        if not weathers:
            plotting.say_why_empty(axes, table.warnings.iloc[0].split("; ")[-1])
        axes.set(xlabel=r"Horizontal jitter $\sigma_x$ (cm)", ylabel=labels.BEAM_WIDTH_AXIS)
        axes.margins(x=0)
        axes.set_ylim(bottom=0)
        entries = [
            plotting.key(labels.lengths(["jitter_y_cm"], [j]), **plotting.series(i))
            for i, j in enumerate(jitters)
        ]
        plotting.legend_below(
            drawing, entries, [*weathers, plotting.key("Eq. (24)", color="black", linewidth=0.7)]
        )
        drawing.suptitle(labels.link_title(table, *labels.JITTER), fontsize=9)
