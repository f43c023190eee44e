"""Figs. 2 and 5: outage against SNR."""

from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from fso_outage import plotting
from fso_outage.io.tables.stored import read_frame
from fso_outage.paper.brute_force.plan import TABLES as BRUTE_FORCE_TABLES
from fso_outage.paper.figures import labels
from fso_outage.paper.figures.overlay import draw_printed
from fso_outage.plotting import Keys

# A Monte Carlo point is drawn if at least this many samples were out.
FEWEST_OUTAGES_DRAWN = 10
IMPORTANCE_STYLE: dict[str, Any] = {"linestyle": "none", "markerfacecolor": "none", "markersize": 5.5}


def outage_axes(axes: Axes, lowest_outage: float) -> None:
    axes.set(yscale="log", ylim=(lowest_outage, 1.5), xlabel=plotting.SNR_LABEL)
    axes.margins(x=0)
    plotting.label_first_column(axes, "Outage probability")


def _draw_link(axes: Axes, tables: list[pd.DataFrame], style: dict[str, Any], methods: Keys) -> list[Line2D]:
    """Draw one link by every method, and return its exact curve."""
    bound, exact, plain, importance = tables
    curve = axes.plot(exact.snr_db, exact.outage, color=style["color"])
    methods.add("Exact", curve)
    dashed: dict[str, Any] = {"linewidth": 0.8, **plotting.dashes(1)}
    lines = axes.plot(bound.snr_db, bound.outage_bound, color=style["color"], **dashed)
    methods.add("Asymptote, Eq. (20)", lines, **dashed)
    plain = plain[plain.outages >= FEWEST_OUTAGES_DRAWN]
    axes.vlines(plain.snr_db, plain.outage_low, plain.outage_high, color=style["color"], linewidth=0.7)
    dots: dict[str, Any] = {"linestyle": "none", "markersize": 2.4}
    lines = axes.plot(plain.snr_db, plain.outage, **style, **dots)
    methods.add("Monte Carlo, 95 % interval", lines, marker="o", **dots)
    lines = axes.plot(importance.snr_db, importance.outage, **style, **IMPORTANCE_STYLE)
    methods.add("Importance sampling", lines, marker="o", **IMPORTANCE_STYLE)
    return curve


def _draw(
    settings: dict[str, Any],
    by_method: list[Path],
    images: list[Path],
    varying: list[str],
    printed: Path | None,
    no_pointing: Path | None = None,
) -> None:
    """Draw the four methods' tables, and that of Eq. (22) if `no_pointing` names it."""
    frames = [read_frame(path) for path in by_method]
    tables = [frame.groupby(["weather", *varying], sort=False) for frame in frames]
    ideal = read_frame(no_pointing) if no_pointing else None
    is_split = len({_snr_ends(rows) for _, rows in frames[0].groupby("weather")}) > 1
    parts, links, methods = labels.by_weather(frames[0], len(tables[0]), apart=is_split), Keys(), Keys()
    with plotting.figure(images, height=4.2 if len(parts) == 1 else 3.1) as drawing:
        # Eq. (22) lies far to the left, and shares the axis so that the slopes can be compared.
        titles, columns = (
            [title and title + _missing_asymptote_note(rows, varying) for title, rows in parts],
            3 if ideal is None else 1,
        )
        grid = plotting.panels(drawing, titles, most_columns=columns, sharex=not is_split, sharey=True)
        if is_split:
            _share_equal_ranges(grid, [_snr_ends(rows) for _, rows in parts])
        for axes, (title, rows) in zip(grid, parts, strict=True):
            for index, (name, curve) in enumerate(rows.groupby(["weather", *varying], sort=False)):
                style, label = plotting.series(index), labels.lengths(varying, name[1:])
                if not title:
                    label = f"{plotting.literal(name[0])}, {label}"
                    if _lacks_asymptote(curve):
                        label += "; no Eq. (20)"
                exact = _draw_link(axes, [each.get_group(name) for each in tables], style, methods)
                links.add(label, exact, **style)
            if ideal is not None:
                _draw_without_pointing(axes, ideal[ideal.weather.isin(rows.weather)], methods)
            draw_printed(axes, printed, rows.weather, methods)
            outage_axes(axes, settings["lowest_outage"])
        plotting.legend_below(drawing, links.shown(), methods.shown())
        drawing.suptitle(labels.link_title(frames[0], *varying))


def _snr_ends(rows: pd.DataFrame) -> tuple[float, float]:
    return rows.snr_db.min(), rows.snr_db.max()


def _share_equal_ranges(grid: list[Axes], ranges: list[tuple[float, float]]) -> None:
    """Give one SNR axis to the panels whose curves have the same range."""
    for axes, ends in zip(grid, ranges, strict=True):
        first = grid[ranges.index(ends)]
        if first is not axes:
            axes.sharex(first)


def _lacks_asymptote(rows: pd.DataFrame) -> bool:
    return bool(rows.outage_bound.isna().all())


def _missing_asymptote_note(rows: pd.DataFrame, varying: list[str]) -> str:
    """A second line for a panel's title, if Eq. (20) does not exist for some of its curves."""
    if _lacks_asymptote(rows):
        return "\nNo Eq. (20)"
    curves = [values for values, curve in rows.groupby(varying, sort=False) if _lacks_asymptote(curve)]
    shown = ", ".join(("({:g}, {:g})" if len(each) > 1 else "{:g}").format(*each) for each in curves)
    return f"\nNo Eq. (20) at {shown} cm" if curves else ""


def _draw_without_pointing(axes: Axes, table: pd.DataFrame, methods: Keys) -> None:
    curves = table.dropna().groupby("weather", sort=False)
    for index, (name, curve) in enumerate(curves):
        style = {"color": "0.15", **plotting.dashes(index + 2)}
        label = "No pointing loss, Eq. (22)"
        if table.weather.nunique() > 1:
            label += f", {plotting.literal(name)}"
        methods.add(label, axes.plot(curve.snr_db, curve.outage_bound, **style), **style)


def _deepest(settings: dict[str, Any], figure: str, monte_carlo: Path) -> Path:
    """The figure's table of plain Monte Carlo: the brute force's, if one of this config is stored."""
    return Path(BRUTE_FORCE_TABLES[figure]) if settings["brute_force"] else monte_carlo


def fig2(
    settings: dict[str, Any],
    *,
    asymptotic: Path,
    exact: Path,
    monte_carlo: Path,
    importance: Path,
    no_pointing: Path,
    images: list[Path],
    printed: Path | None = None,
) -> None:
    plain = _deepest(settings, "fig2", monte_carlo)
    _draw(settings, [asymptotic, exact, plain, importance], images, labels.JITTER, printed, no_pointing)


def fig5(
    settings: dict[str, Any],
    *,
    asymptotic: Path,
    exact: Path,
    monte_carlo: Path,
    importance: Path,
    images: list[Path],
    printed: Path | None = None,
) -> None:
    plain = _deepest(settings, "fig5", monte_carlo)
    _draw(settings, [asymptotic, exact, plain, importance], images, ["beam_width_cm"], printed)
