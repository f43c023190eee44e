"""The figures of a wave-optics run."""

from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from fso_outage import plotting
from fso_outage.io.tables.stored import read_frame
from fso_outage.link.schema.labels import choice_label
from fso_outage.paper.figures import labels
from fso_outage.paper.figures.outage_curves import outage_axes
from fso_outage.plotting import COLOURS, dashes, key, series
from fso_outage.wave_optics.statistics import REACH

Tables = dict[str, pd.DataFrame]
_LAWS = {
    **{law: choice_label("fading", law) for law in ("exponentiated_weibull", "gamma_gamma", "lognormal")},
    "matched_weibull": "Exponentiated Weibull at the simulated index",
    "fitted_weibull": "Exponentiated Weibull, fitted",
}
_BAND: dict[str, Any] = {"alpha": 0.3, "linewidth": 0}


def distribution(drawing: Figure, tables: Tables) -> None:
    cases = tables["distribution"].groupby(["weather", "wave"], sort=False)
    titles = [f"{labels.weather(weather)}, {wave} wave" for (weather, wave), _ in cases]
    styles = [{"color": COLOURS[index], **dashes(index + 1)} for index in range(len(_LAWS))]
    for axes, (_, rows) in zip(
        plotting.panels(drawing, titles, most_columns=2, sharey=True), cases, strict=True
    ):
        level, reach = rows.fade_optical_db, REACH * rows.probability_error
        axes.fill_between(level, rows.probability - reach, rows.probability + reach, color="black", **_BAND)
        axes.plot(level, rows.probability, color="black", linewidth=1.4)
        for law, style in zip(_LAWS, styles, strict=True):
            axes.plot(level, rows[f"{law}_probability"], **style)
        least = tables["summary"].least_resolved.min()
        axes.set(yscale="log", ylim=(least, 1), xlabel="Received power over its mean (optical dB)")
        axes.margins(x=0)
        plotting.label_first_column(axes, "Chance of a lower power")
    simulated = [key("Wave optics", linewidth=1.4), Patch(label="Its 95 % interval", color="black", **_BAND)]
    plotting.legend_below(
        drawing, simulated, [key(name, **style) for name, style in zip(_LAWS.values(), styles, strict=True)]
    )


def index(drawing: Figure, tables: Tables) -> None:
    summary = tables["summary"]
    table = (
        pd.concat([tables["index"], summary])
        .dropna(subset="scintillation_index")
        .sort_values("rytov_variance")
    )
    waves = table.groupby("wave")
    grid = plotting.panels(drawing, [f"{wave.capitalize()} wave" for wave, _ in waves], sharey=True)
    points: dict[str, Any] = {"color": "black", "marker": "o", "markersize": 3, "linestyle": "none"}
    formula, first_order = {"color": COLOURS[0], **dashes(1)}, {"color": COLOURS[1], **dashes(2)}
    for axes, (wave, rows) in zip(grid, waves, strict=True):
        axes.errorbar(
            rows.rytov_variance, rows.scintillation_index, REACH * rows.scintillation_index_error, **points
        )
        axes.plot(rows.rytov_variance, rows.formula_index, **formula)
        if "first_order_index" in rows:
            weak = rows.dropna(subset="first_order_index")
            axes.plot(weak.rytov_variance, weak.first_order_index, **first_order)
        for row in summary[summary.wave == wave].itertuples():
            axes.axvline(row.rytov_variance, color="0.5", linewidth=0.6)
            name, place = plotting.literal(row.weather), axes.get_xaxis_transform()
            axes.text(row.rytov_variance, 0.03, name, transform=place, rotation=90, ha="right", size=9)
        axes.set(xscale="log", yscale="log", xlabel=r"Plane-wave Rytov variance $\sigma_R^2$")
        plotting.label_first_column(axes, "Scintillation index behind the aperture")
    grid[0].set_ylim(
        table.scintillation_index.min() / 1.5,
        2 * table[["scintillation_index", "formula_index"]].max(axis=None),
    )
    plotting.legend_below(
        drawing,
        [key("Wave optics, 95 % interval", **points)],
        [key("Formula", **formula)],
        [key("First order in $C_n^2$", **first_order)],
    )


def outage(drawing: Figure, tables: Tables) -> None:
    """A panel for each link, since the jitters' curves lie closer together than the waves'."""
    table = tables["outage"]
    links = table.groupby(["weather", *labels.JITTER], sort=False)
    titles = [
        f"{plotting.literal(name[0], 20)}\n{labels.lengths(labels.JITTER, name[1:])}" for name, _ in links
    ]
    grid = plotting.panels(
        drawing, titles, most_columns=min(3, len(links) // table.weather.nunique()), sharey=True
    )
    waves = list(table.wave.unique())
    for axes, (_, link) in zip(grid, links, strict=True):
        for wave, rows in link.groupby("wave", sort=False):
            style, reach = series(waves.index(wave)), REACH * rows.outage_error
            axes.fill_between(
                rows.snr_db, rows.outage - reach, rows.outage + reach, color=style["color"], **_BAND
            )
            axes.plot(rows.snr_db, rows.outage, markevery=4, markersize=3, **style)
            axes.plot(rows.snr_db, rows.formula_outage, color=style["color"], **dashes(1))
        outage_axes(axes, tables["summary"].least_resolved.min())
        axes.set(
            xlabel=r"$\gamma/\gamma_{th}$ (dB)", xlim=(None, link.dropna(subset="outage").snr_db.max() + 4)
        )
    simulated = [key(f"Wave optics, {wave} wave", **series(place)) for place, wave in enumerate(waves)]
    names = ("Formula, plane wave: the paper's model", "Formula, spherical wave")
    formulas = [key(name, color=series(place)["color"], **dashes(1)) for place, name in enumerate(names)]
    plotting.legend_below(drawing, simulated, formulas)


def draw(settings: dict[str, Any], *, tables: list[Path], images: list[Path]) -> None:
    """Draw each figure that an image is named after."""
    frames = {path.stem: read_frame(path) for path in tables}
    for figure in (distribution, index, outage):
        with plotting.figure(
            [path for path in images if path.stem == figure.__name__], height=2.9
        ) as drawing:
            figure(drawing, frames)
