"""Figs. 2 and 5: outage against SNR."""

from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fso_outage import plotting
from fso_outage.paper.figures import labels
from fso_outage.tables.stored import read_frame

# A Monte Carlo point is drawn if at least this many samples were out.
FEWEST_OUTAGES_DRAWN = 10
IMPORTANCE_STYLE: dict[str, Any] = {"linestyle": "none", "markerfacecolor": "none", "markersize": 6.5}


def outage_axes(axes: Axes, lowest_outage: float) -> None:
    axes.set(yscale="log", ylim=(lowest_outage, 1.5), xlabel=plotting.SNR_LABEL)
    axes.margins(x=0)
    if axes.get_subplotspec().is_first_col():  # type: ignore[union-attr]
        axes.set_ylabel("Outage probability")


def _draw_curves(drawing: Figure, axes: Axes, inputs: list[Path], varying: list[str]) -> None:
    tables = [read_frame(path).groupby(["weather", *varying], sort=False) for path in inputs]
    entries: dict[str, list[Any]] = {}
    for index, (name, _) in enumerate(tables[0]):
        bound, exact, plain, importance = (table.get_group(name) for table in tables)
        style = plotting.series(index)
        axes.plot(exact.snr_db, exact.outage, color=style["color"])
        axes.plot(bound.snr_db, bound.outage_bound, color=style["color"], linewidth=0.8, **plotting.dashes(1))
        axes.plot(importance.snr_db, importance.outage, **style, **IMPORTANCE_STYLE)
        plain = plain[plain.outages >= FEWEST_OUTAGES_DRAWN]
        interval = (plain.outage - plain.outage_low, plain.outage_high - plain.outage)
        axes.errorbar(
            plain.snr_db, plain.outage, interval, linestyle="none", markersize=2.6, elinewidth=0.7, **style
        )
        label = f"{plotting.literal(name[0])}, {labels.lengths(varying, name[1:])}"
        absent = "; no Eq. (20)" * bool(bound.outage_bound.isna().all())
        entries.setdefault(name[0], []).append(plotting.key(label + absent, **style))
    methods = [
        plotting.key("Exact"),
        plotting.key("Asymptote, Eq. (20)", linewidth=0.8, **plotting.dashes(1)),
        plotting.key("Monte Carlo, 95 % interval", linestyle="none", marker="o", markersize=2.6),
        plotting.key("Importance sampling", marker="o", **IMPORTANCE_STYLE),
    ]
    plotting.legend_below(drawing, [entry for group in entries.values() for entry in group], methods)
    drawing.suptitle(labels.link_title(tables[0].obj, *varying), fontsize=9)


def _draw_without_pointing(axes: Axes, table: pd.DataFrame) -> None:
    entries = []
    for index, (name, curve) in enumerate(table.dropna().groupby("weather", sort=False)):
        style = {"color": "0.15", **plotting.dashes(index + 2)}
        axes.plot(curve.snr_db, curve.outage_bound, **style)
        entries.append(plotting.key(plotting.literal(name), **style))
    if entries:
        axes.legend(handles=entries, loc="upper right", handlelength=2, borderaxespad=0.2)
        low, high = axes.get_xlim()
        axes.set_xlim(low, high + 0.1 * (high - low))
    else:
        plotting.say_why_empty(axes, "No power-law asymptote")
        axes.tick_params(labelleft=True, labelbottom=False)


def fig2(settings: dict[str, Any], inputs: list[Path], outputs: list[Path]) -> None:
    with plotting.figure(outputs, height=4.2) as drawing:
        # The geometric loss lies between the two parts, so the SNR axis is broken.
        ideal, real = drawing.subplots(1, 2, sharey=True, width_ratios=(1, 2.9))
        for axes, title in ((ideal, "No pointing loss, Eq. (22)"), (real, "With pointing errors")):
            outage_axes(axes, settings["lowest_outage"])
            axes.set_title(title)
        ideal.set_xlabel(r"$\gamma/\gamma_{th}$ (dB)")
        _draw_without_pointing(ideal, read_frame(inputs[4]))
        _draw_curves(drawing, real, inputs[:4], labels.JITTER)


def fig5(settings: dict[str, Any], inputs: list[Path], outputs: list[Path]) -> None:
    with plotting.figure(outputs, height=4.2) as drawing:
        axes = drawing.subplots()
        outage_axes(axes, settings["lowest_outage"])
        _draw_curves(drawing, axes, inputs, ["beam_width_cm"])
