"""Fig. 4: the optimum beam width against jitter."""

from pathlib import Path
from typing import Any

import pandas as pd

from fso_outage import plotting
from fso_outage.io.tables.stored import read_frame
from fso_outage.paper.figures import labels
from fso_outage.paper.figures.overlay import draw_printed

_FITS: dict[bool, tuple[str, dict[str, Any]]] = {
    True: ("Eq. (24)", {"color": "black", "linewidth": 0.7}),
    False: ("Eq. (24), where its beam is too narrow for Eq. (20)", {"color": "0.6", "linewidth": 1.4}),
}


def _product(rows: pd.DataFrame) -> str:
    """One weather's αβ, or its counterpart for another law, to follow its name."""
    symbol = r"$\alpha\beta$" if rows.fading.iloc[0] == "exponentiated_weibull" else "tail exponent"
    return "" if rows.alpha_beta.isna().all() else f"\n{symbol} = {rows.alpha_beta.iloc[0]:.2f}"


def _is_exact(rows: pd.DataFrame) -> bool:
    """Whether some of the rows have the exact optimum, since their fading gives no Eq. (23)."""
    return "optimum_beam_width_cm" in rows and bool(rows.optimum_beam_width_cm.notna().any())


def fig4(settings: dict[str, Any], *, optima: Path, images: list[Path], printed: Path | None = None) -> None:
    table = read_frame(optima)
    jitters, jitter_keys, other_keys = list(table.jitter_y_cm.unique()), plotting.Keys(), plotting.Keys()
    # The two kinds of optimum never share a panel, so that its label says which is drawn.
    is_mixed = _is_exact(table) and bool(table.alpha_beta.notna().any())
    parts = labels.by_weather(table, len(jitters) * table.weather.nunique(), apart=is_mixed)
    with plotting.figure(images, height=3.6) as drawing:
        titles = [title and title + _product(rows) for title, rows in parts]
        grid = plotting.panels(drawing, titles, sharex=True, sharey=True)
        for axes, (title, panel) in zip(grid, parts, strict=True):
            is_exact = _is_exact(panel)
            for index, (name, rows) in enumerate(panel.groupby("weather", sort=False)):
                pattern: dict[str, Any] = plotting.dashes(index) | (
                    {"markerfacecolor": "white"} if index % 2 else {}
                )
                for jitter, curve in rows.groupby("jitter_y_cm", sort=False):
                    curve, place = curve.sort_values("jitter_x_cm"), jitters.index(jitter)
                    style, every = plotting.series(place), max(1, len(curve) // 10)
                    lines = axes.plot(
                        curve.jitter_x_cm,
                        curve.optimum_beam_width_cm if is_exact else curve.paper_beam_width_cm,
                        markevery=(place % every, every),
                        **style,
                        **pattern,
                    )
                    jitter_keys.add(labels.lengths(["jitter_y_cm"], [jitter]), lines, **style)
                    if not title:
                        other_keys.add(
                            labels.weather(name) + _product(rows), lines, color="0.45", marker="o", **pattern
                        )
                # Under 2σ√(αβ), pointing errors dominate.
                valid = (curve.eq24_beam_width_cm > 2 * curve.jitter_x_cm * curve.alpha_beta**0.5).any()
                label, look = _FITS[bool(valid)]
                fit = axes.plot(curve.jitter_x_cm, curve.eq24_beam_width_cm, zorder=3, **look, **pattern)
                other_keys.add(label, fit, **look)
            draw_printed(axes, printed, panel.weather, other_keys)
            if panel.alpha_beta.isna().all() and not is_exact:
                plotting.say_why_empty(axes, labels.why_empty(panel))
            axes.set_xlabel(r"Horizontal jitter $\sigma_x$ (cm)")
            axes.margins(x=0)
            y_label = labels.BEAM_WIDTH_AXIS
            if is_exact:
                y_label = f"Exact optimum beam width (cm)\n{labels.at_target(panel)}"
            if is_mixed:
                axes.set_ylabel(y_label)
            else:
                plotting.label_first_column(axes, y_label)
        grid[0].set_ylim(bottom=0)
        entries = jitter_keys.shown()
        plotting.legend_below(drawing, entries[:2], entries[2:], other_keys.shown())
        drawing.suptitle(labels.link_title(table, *labels.JITTER))
