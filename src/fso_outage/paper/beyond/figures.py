"""The figures of the results past the paper."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.colors import BoundaryNorm
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from fso_outage import plotting
from fso_outage.io.tables.stored import read_frame
from fso_outage.link.schema.labels import choice_label
from fso_outage.paper.figures import labels
from fso_outage.paper.figures.outage_curves import IMPORTANCE_STYLE, outage_axes
from fso_outage.plotting import SHADE, Keys, dashes, key, series, variance_shares

_SMALL_RINGS: dict[str, Any] = IMPORTANCE_STYLE | {"markersize": 4.5}
_ERROR_LEVELS_DB = (0, 0.1, 0.2, 0.5, 1, 2, 5)
_FADE_ERROR_LEVELS_DB = (-8, -4, -2, -1, -0.5, 0.5, 1, 2, 4, 8)
_LINK_MARK: dict[str, Any] = {"linestyle": "none", "marker": "o", "color": "black", "markerfacecolor": "none"}


def exact_optimum(drawing: Figure, table: pd.DataFrame, settings: dict[str, Any]) -> None:
    case, links, kinds = [*labels.JITTER, *labels.BORESIGHT], Keys(), Keys()
    parts = labels.by_weather(table, len(table.groupby(["weather", *case])))
    subjects = ("Best beam", "SNR saved over the minimum of Eq. (23)")
    titles = [f"{subject}\n{title}" if title else subject for title, _ in parts for subject in subjects]
    grid = plotting.panels(drawing, titles, most_columns=2)
    for widths, savings, (title, rows) in zip(grid[::2], grid[1::2], parts, strict=True):
        for index, (name, curve) in enumerate(rows.groupby(["weather", *case], sort=False)):
            style, target = series(index), curve.target_outage
            exact = widths.plot(target, curve.optimum_beam_width_cm, **style)
            kinds.add("Exact", exact)
            lines = widths.plot(target, curve.paper_beam_width_cm, color=style["color"], **dashes(1))
            kinds.add("Minimum of Eq. (23)", lines, **dashes(1))
            marks: dict[str, Any] = {"markevery": [0], "markerfacecolor": "white", **dashes(2)}
            lines = widths.plot(target, curve.eq24_beam_width_cm, **style, **marks)
            kinds.add("Eq. (24), at the larger jitter", lines, **dashes(2))
            savings.plot(target, curve.saved_db, **style)
            text = f"{labels.lengths(labels.JITTER, name[1:3])}, {labels.lengths(labels.BORESIGHT, name[3:])}"
            links.add(text if title else f"{plotting.literal(name[0])}, {text}", exact, **style)
        for axes, label in ((widths, labels.BEAM_WIDTH_AXIS), (savings, "SNR saved (dB)")):
            axes.set(xscale="log", xlabel="Target outage", ylabel=label)
            axes.invert_xaxis()
        if rows.saved_db.isna().all():
            plotting.say_why_empty(savings, "No power-law asymptote")
    plotting.legend_below(drawing, links.shown(), kinds.shown())
    drawing.suptitle(labels.link_title(table, *case))


def closed_form(drawing: Figure, table: pd.DataFrame, settings: dict[str, Any]) -> None:
    axes, entries = drawing.subplots(), []
    for index, (count, curve) in enumerate(table.groupby("jittering_axes")):
        style = series(index)
        axes.plot(curve.alpha_beta, curve.closed_form_per_jitter, color=style["color"])
        every = max(1, len(curve) // 20)
        axes.plot(
            curve.alpha_beta, curve.optimum_width_per_jitter, linestyle="none", markevery=every, **style
        )
        entries.append(key(f"$n$ = {count}: " + ("one axis jitters", "equal jitters")[index], **style))
    fits = [("eq24_per_jitter", "Eq. (24)", 1), ("refit_per_jitter", "Our refit of Eq. (24)", 2)]
    for column, _, pattern in fits:
        axes.plot(curve.alpha_beta, curve[column], color="0.15", **dashes(pattern))
    floor = axes.get_ylim()[0]
    axes.fill_between(curve.alpha_beta, floor, curve.least_width_per_jitter, zorder=0, **SHADE)
    axes.set(
        xlabel=r"$\alpha\beta$",
        ylabel=r"Optimum width over jitter, $\omega_{z,opt}/\sigma$",
        ylim=(floor, None),
    )
    axes.margins(x=0)
    axes.set_title(r"Markers: the minimum of Eq. (23). Solid lines: $2\sqrt{\alpha\beta + n/2}$")
    kinds = [key(label, **dashes(pattern)) for _, label, pattern in fits]
    plotting.legend_below(drawing, entries, kinds, [Patch(label="Eq. (20) does not exist", **SHADE)])


def regimes(drawing: Figure, table: pd.DataFrame, settings: dict[str, Any]) -> None:
    levels = table.target_outage.unique()
    curves, slopes = plotting.panels(drawing, ["Outage", f"Slope from {levels[-2]:g} to {levels[-1]:g}"])
    jitters = np.sort(table.jitter_x_cm.unique())
    shown = list(dict.fromkeys(jitters[[0, len(jitters) // 3, -1]]))
    kinds = []
    for index, (boresight, rows) in enumerate(table.groupby(labels.BORESIGHT, sort=False)):
        for place, jitter in enumerate(shown):
            curve, style = rows[rows.jitter_x_cm == jitter], series(place)
            curves.plot(curve.snr_db, curve.outage, color=style["color"], **dashes(index))
            curves.plot(curve.snr_db, curve.simulated_outage, **style, **_SMALL_RINGS)
        last = rows[rows.target_outage == levels[-1]].sort_values("jitter_x_cm")
        slopes.plot(last.jitter_x_cm, last.slope, color="0.15", **dashes(index))
        slopes.plot(last.jitter_x_cm, last.simulated_slope, "o", color="0.15", markerfacecolor="none")
        kinds.append(key("Exact, " + labels.lengths(labels.BORESIGHT, boresight), **dashes(index)))
    limit: dict[str, Any] = {"color": plotting.COLOURS[4], "linewidth": 5, "alpha": 0.5, "zorder": 1}
    slopes.plot(last.jitter_x_cm, last.diversity_order, **limit)
    slopes.set(
        xlabel=r"Jitter $\sigma_x = \sigma_y$ (cm)", ylabel="Decades of outage per 10 dB", ylim=(0, None)
    )
    outage_axes(curves, levels[-1] / 3)
    curves.margins(x=0.03)
    plotting.legend_below(
        drawing,
        [
            key(rf"$\sigma_x = \sigma_y$ = {jitter:g} cm", **series(place))
            for place, jitter in enumerate(shown)
        ],
        kinds,
        [
            key("Importance sampling", marker="o", **IMPORTANCE_STYLE),
            key(r"$\min(\alpha\beta, \varphi^2)/2$", **limit),
        ],
    )
    title = labels.link_title(table, *labels.JITTER, *labels.BORESIGHT)
    drawing.suptitle(f"{labels.weather(table.weather.iloc[0])}, {title}")


def asymptote_error(drawing: Figure, table: pd.DataFrame, settings: dict[str, Any]) -> None:
    targets = table.groupby("target_outage", sort=False)
    grid = plotting.panels(drawing, [f"Outage {target:g}" for target, _ in targets], sharey=True)
    for axes, (_, rows) in zip(grid, targets, strict=True):
        error = rows.pivot(index="jitter_x_cm", columns="beam_width_cm", values="asymptote_error_db")
        norm = BoundaryNorm(_ERROR_LEVELS_DB, 256, extend="max")
        mesh = axes.pcolormesh(
            error.columns, error.index, error, norm=norm, cmap="viridis", shading="nearest"
        )
        axes.patch.set(**SHADE)
        axes.set(xlabel=r"Beam width $\omega_z$ (cm)")
        axes.grid(False)
    grid[0].set_ylabel(r"Jitter $\sigma_x = \sigma_y$ (cm)")
    drawing.colorbar(mesh, ax=grid, label="Eq. (20)'s SNR less the exact one (dB)")
    has_gaps = table.asymptote_error_db.isna().any()
    plotting.legend_below(drawing, [Patch(label="Eq. (20) does not exist", **SHADE)] if has_gaps else [])
    title = labels.link_title(table, "beam_width_cm", *labels.JITTER)
    drawing.suptitle(f"{labels.weather(table.weather.iloc[0])}, {title}, no boresight")


def fading_laws(drawing: Figure, table: pd.DataFrame, settings: dict[str, Any]) -> None:
    weathers, laws, methods = table.groupby("weather", sort=False), list(table.fading.unique()), Keys()
    grid = plotting.panels(drawing, [labels.weather(name) for name, _ in weathers], sharey=True)
    for axes, (_, rows) in zip(grid, weathers, strict=True):
        for law, curve in rows.groupby("fading", sort=False):
            style, bound = series(laws.index(law)), curve[curve.outage_bound < 1]
            methods.add("Exact", axes.plot(curve.snr_db, curve.outage, color=style["color"]))
            lines = axes.plot(
                bound.snr_db, bound.outage_bound, color=style["color"], linewidth=0.8, **dashes(1)
            )
            methods.add("Asymptote, where one exists", lines, **dashes(1))
            lines = axes.plot(curve.snr_db, curve.simulated_outage, **style, **_SMALL_RINGS)
            methods.add("Importance sampling", lines, marker="o", **_SMALL_RINGS)
        outage_axes(axes, settings["lowest_outage"])
    names = [key(choice_label("fading", law), **series(index)) for index, law in enumerate(laws)]
    plotting.legend_below(drawing, names, methods.shown())
    drawing.suptitle(labels.link_title(table, "fading"))


def ber_capacity(drawing: Figure, table: pd.DataFrame, settings: dict[str, Any]) -> None:
    (errors, rates), links, methods = plotting.panels(drawing, ["", ""]), Keys(), Keys()
    curves = table.groupby(["weather", *labels.JITTER], sort=False)
    for index, ((weather, *jitter), curve) in enumerate(curves):
        style, bound = series(index), curve[curve.ber_asymptote < 0.5]
        exact = errors.plot(curve.snr_db, curve.ber, color=style["color"])
        exact += rates.plot(curve.snr_db, curve.capacity, color=style["color"])
        links.add(f"{plotting.literal(weather)}, {labels.lengths(labels.JITTER, jitter)}", exact, **style)
        methods.add("Exact", exact)
        lines = errors.plot(
            bound.snr_db, bound.ber_asymptote, color=style["color"], linewidth=0.8, **dashes(1)
        )
        methods.add("Asymptote", lines, **dashes(1))
        lines = errors.plot(curve.snr_db, curve.simulated_ber, **style, **_SMALL_RINGS)
        lines += rates.plot(curve.snr_db, curve.simulated_capacity, **style, **_SMALL_RINGS)
        methods.add("Simulation", lines, marker="o", **_SMALL_RINGS)
    row = table.iloc[0]
    errors.set(
        yscale="log", ylim=(settings["lowest_ber"], 1), ylabel=f"Bit error rate, {row.modulation.upper()}"
    )
    rates.set(ylim=(0, None), ylabel="Capacity, lower bound (bit/s/Hz)")
    for axes in (errors, rates):
        axes.set_xlabel(plotting.SNR_LABEL)
        axes.margins(x=0)
    plotting.legend_below(drawing, links.shown(), methods.shown())
    drawing.suptitle(
        labels.link_title(table, *labels.JITTER) + rf", $\gamma_{{th}}$ = {row.threshold_snr_db:g} dB"
    )


def sensitivity(drawing: Figure, table: pd.DataFrame, settings: dict[str, Any]) -> None:
    weathers = table.groupby("weather", sort=False)
    grid = plotting.panels(
        drawing, [labels.weather(name) for name, _ in weathers], most_columns=2, sharex=True
    )
    for axes, (_, rows) in zip(grid, weathers, strict=True):
        variance_shares.draw(axes, rows)
    drawing.legend(
        *grid[0].get_legend_handles_labels(), loc="outside lower center", ncols=3, handlelength=1.4
    )
    drawing.suptitle(f"Each of Table I's values anywhere within ±{100 * settings['spread']:g} % of itself")


def formula_errors(drawing: Figure, table: pd.DataFrame, settings: dict[str, Any]) -> None:
    waves, is_link = table.groupby("wave", sort=False), table.weather.fillna("") != ""
    columns = [name for name in table if name.endswith("_error_optical_db")]
    drawing.set_figheight(5.4)
    grid = drawing.subplots(len(waves), len(columns), sharex=True, sharey=True)
    # Red is too hopeful, and the white band is good to half a dB.
    norm = BoundaryNorm(_FADE_ERROR_LEVELS_DB, 256, extend="both")
    for row, (wave, rows) in zip(grid, waves, strict=True):
        on_grid, links = rows[~is_link[rows.index]], rows[is_link[rows.index]]
        for axes, column in zip(row, columns, strict=True):
            error = on_grid.pivot(index="aperture_fresnel_scales", columns="rytov_variance", values=column)
            mesh = axes.pcolormesh(
                _cell_edges(error.columns), _cell_edges(error.index), error, norm=norm, cmap="RdBu_r"
            )
            law = choice_label("fading", column.removesuffix("_error_optical_db"))
            axes.set(xscale="log", yscale="log", title=f"{law}, {wave}")
            axes.plot(
                links.rytov_variance, links.aperture_fresnel_scales, scalex=False, scaley=False, **_LINK_MARK
            )
            axes.grid(False)
        row[0].set_ylabel(r"Aperture $D/\sqrt{L/k}$")
    for axes in grid[-1]:
        axes.set_xlabel(r"Rytov variance $\sigma_R^2$")
    label = "Error (optical dB); over 0 is too hopeful"
    drawing.colorbar(mesh, ax=grid, label=label, ticks=_FADE_ERROR_LEVELS_DB, format="%g")
    plotting.legend_below(drawing, [key("This link, in each weather", **_LINK_MARK)])
    drawing.suptitle(f"Each formula's fade at a chance of {settings['probability']:g}, against wave optics")


def _cell_edges(centres: pd.Index) -> np.ndarray:
    """Half way between the values of a logarithmic axis."""
    logs = np.log(centres.to_numpy(float))
    halves = np.diff(logs) / 2 if len(logs) > 1 else np.ones(1)
    return np.exp(np.r_[logs[0] - halves[0], logs[1:] - halves[: len(logs) - 1], logs[-1] + halves[-1]])


def draw(settings: dict[str, Any], *, table: Path, images: list[Path]) -> None:
    """Draw the figure that the table is named after."""
    figures = {
        each.__name__: each
        for each in (
            exact_optimum,
            closed_form,
            regimes,
            asymptote_error,
            fading_laws,
            ber_capacity,
            sensitivity,
            formula_errors,
        )
    }
    with plotting.figure(images, height=3.4) as drawing:
        figures[table.stem](drawing, read_frame(table), settings)
