"""Our value for each claim about parameters, losses and beam widths."""

from typing import Any

import numpy as np
import pandas as pd

from fso_outage.paper.claims.results import Finding, Results, listed, measure, some

JITTER, BORESIGHT = ["jitter_x_cm", "jitter_y_cm"], ["boresight_x_cm", "boresight_y_cm"]
LOSS, WIDTH = "pointing_loss_db", "paper_beam_width_cm"


def _least_step(rows: pd.DataFrame, curve: list[str], along: str, column: str) -> float:
    """The smallest rise of a column from one point to the next, on any curve."""
    return rows.sort_values(along).groupby(["weather", *curve])[column].diff().min()


@measure
def value(results: Results, table: str, column: str, **where: Any) -> Finding:
    return results.rows(table, **where)[column].iloc[0], ""


@measure
def largest(results: Results, table: str, column: str, **where: Any) -> Finding:
    return results.rows(table, **where)[column].max(), ""


@measure
def least_ratio(
    results: Results, table: str, over: list[str], under: str, times: float = 1, **where: Any
) -> Finding:
    rows = results.rows(table, **where)
    return (times * rows[over].min(axis=1) / rows[under]).min(), ""


@measure
def at_receiver(results: Results, mrad: float, metres_per_unit: float) -> Finding:
    return mrad * results.rows("table1", name="distance_km").value.iloc[0] / metres_per_unit, ""


@measure
def identity(results: Results, equation: str) -> Finding:
    rows = results.rows("checks/identities", equation=equation)
    first = rows.iloc[0]
    evidence = f"On the first link it gives {first.as_printed:.4g} for {first.should_equal:.4g}."
    return (rows.as_printed / rows.should_equal - 1).abs().max(), evidence


@measure
def eq6_error(results: Results, wide: bool) -> Finding:
    rows = results.rows("checks/eq6_error")
    ratio, error = rows.beam_width_per_aperture_radius, rows.normalised_mean_squared_error
    evidence = (
        f"It is {error.iloc[0]:.2g} at 2 radii. Its root is {error[ratio == 6].item() ** 0.5:.2g} at 6."
    )
    return error[ratio >= 6].max() if wide else error[ratio < 6].min(), evidence


@measure
def strong_less_moderate(results: Results, table: str, column: str, **where: Any) -> Finding:
    """At Fig. 2's first jitter."""
    moderate, strong = results.in_both_weathers(table, column, **where)
    gaps = strong - moderate
    return gaps[0], f"For Fig. 2's jitters in turn: {listed(gaps)}." if len(gaps) > 1 else ""


@measure
def loss_beside_geometric(results: Results, weather: str, beam_width_cm: float) -> Finding:
    row = results.rows("losses/fig5", weather=weather, beam_width_cm=beam_width_cm).iloc[0]
    return row[LOSS], f"The geometric loss alone is {row.geometric_loss_db:.2f} dB."


@measure
def aperture_effect(results: Results, column: str) -> Finding:
    rows = results.rows("checks/links", case="apertures")
    evidence = "; ".join(f"{name}: {listed(part[column])}" for name, part in rows.groupby("weather"))
    return _least_step(rows, [], "aperture_diameter_cm", column), f"At 5, 10 and 20 cm, {evidence}."


@measure
def typical_share(results: Results) -> Finding:
    rows = results.rows("checks/links", case="typical")
    ruled = rows.tail_exponent < rows[["phi_x_squared", "phi_y_squared"]].min(axis=1)
    return ruled.mean(), f"Turbulence dominates on {ruled.sum()} of {len(rows)} links."


@measure
def steady_with_distance(results: Results) -> Finding:
    rows = results.rows("losses/fig3")
    drift = (rows[LOSS] - rows.groupby(["weather", *JITTER, *BORESIGHT])[LOSS].transform("median")).abs()
    others = rows.distance_km[~(drift <= 1)]
    return (drift <= 1).mean(), f"The others lie at {others.max():g} km or less." if len(others) else ""


@measure
def rise_with_distance(results: Results, column: str, from_km: float) -> Finding:
    rows = results.rows("losses/fig3" if column == LOSS else "parameters/fig3", weather="strong")
    first = rows.loc[rows[column].groupby([rows[name] for name in JITTER + BORESIGHT]).idxmin().iloc[0]]
    step = _least_step(some(rows[rows.distance_km >= from_km]), JITTER + BORESIGHT, "distance_km", column)
    return step, f"It is least at {first.distance_km:g} km, and falls with distance before that."


@measure
def boresight_cost(results: Results, table: str, **where: Any) -> Finding:
    loss = results.rows(table, **where).boresight_loss_db
    return loss.max(), f"It ranges from {loss.min():.2f} to {loss.max():.2f} dB."


@measure
def eq25_is_a_difference(results: Results) -> Finding:
    rows = results.rows("losses/fig7")
    centred = results.rows("losses/fig7", boresight_x_cm=0, boresight_y_cm=0)
    pairs = rows.merge(centred, on=["weather", *JITTER], suffixes=("", "_centred"))
    return (pairs[LOSS] - pairs[LOSS + "_centred"] - pairs.boresight_loss_db).abs().max(), ""


@measure
def mirror_symmetry(results: Results) -> Finding:
    rows = results.rows("losses/fig7")
    mirrored = rows[rows.boresight_x_cm != 0].assign(boresight_x_cm=lambda part: -part.boresight_x_cm)
    pairs = some(rows.merge(mirrored, on=["weather", *JITTER, *BORESIGHT]))
    return (pairs.boresight_loss_db_x - pairs.boresight_loss_db_y).abs().max(), ""


@measure
def axis_symmetry(results: Results) -> Finding:
    swapped = results.rows("checks/links", case="axes_swapped").boresight_loss_db.to_numpy()
    return np.abs(swapped - results.rows("losses/fig2").boresight_loss_db.to_numpy()).max(), ""


@measure
def loss_rises_with_jitter_ratio(results: Results) -> Finding:
    return _least_step(results.rows("losses/fig6"), BORESIGHT, "jitter_ratio", LOSS), ""


@measure
def boresight_loss_rises_with_jitter(results: Results) -> Finding:
    rows = results.rows("losses/fig7")
    rows = some(rows[rows.boresight_loss_db > 0])
    return _least_step(rows, BORESIGHT, "jitter_x_cm", "boresight_loss_db"), ""


@measure
def weathers_alike(results: Results) -> Finding:
    tables = (f"losses/{figure}" for figure in ("fig2", "fig5", "fig6", "fig7"))
    return max(np.nanmax(np.abs(np.subtract(*results.in_both_weathers(name, LOSS)))) for name in tables), ""


@measure
def jitter_against_boresight(results: Results) -> Finding:
    jitter, boresight = (
        (rows[LOSS] - rows.geometric_loss_db).to_numpy()
        for rows in (results.rows("checks/links", case=case) for case in ("jitter_alone", "boresight_alone"))
    )
    return (
        jitter - boresight
    ).min(), f"Jitter costs {listed(jitter)} dB and boresight {listed(boresight)} dB."


def _fig5_optimum(results: Results, weather: str) -> pd.Series:
    return results.rows("optimisation/fig4", weather=weather, jitter_x_cm=5, jitter_y_cm=20).iloc[0]


@measure
def optimised_gain(results: Results) -> Finding:
    wide = results.rows("losses/fig5", beam_width_cm=200)
    gains = [row[LOSS] - _fig5_optimum(results, row.weather)[LOSS] for _, row in wide.iterrows()]
    return min(gains), f"In each weather: {listed(gains)} dB."


@measure
def follows_larger_jitter(results: Results) -> Finding:
    rows = results.rows("optimisation/fig4")
    ratio = (rows[WIDTH] / rows[JITTER].max(axis=1)).groupby(rows.weather)
    return (
        ratio.max() / ratio.min() - 1
    ).max(), "It is widest, for its larger jitter, when the two are equal."


def _linear_part(rows: pd.DataFrame, least_jitter_ratio: float = 2) -> pd.DataFrame:
    return some(rows[rows.jitter_x_cm >= least_jitter_ratio * rows.jitter_y_cm])


@measure
def linear_in_jitter(results: Results) -> Finding:
    rows = _linear_part(results.rows("optimisation/fig4"))
    slope = (rows[WIDTH] / rows.jitter_x_cm).groupby(rows.weather)
    return (slope.max() / slope.min() - 1).max(), f"The slopes are {listed(slope.mean())}."


@measure
def eq24_error(results: Results, table: str, least_jitter_ratio: float = 2) -> Finding:
    rows = _linear_part(results.rows(table), least_jitter_ratio)
    error = (rows.eq24_beam_width_cm / rows[WIDTH] - 1).abs()
    least = rows.jitter_x_cm.min()
    return (
        error.max(),
        f"It is worst at σ_x = {rows.jitter_x_cm[error.idxmax()]:g} cm, of σ_x from {least:g} cm up.",
    )


@measure
def wider_in_strong_turbulence(results: Results) -> Finding:
    moderate, strong = results.in_both_weathers("optimisation/fig4", WIDTH)
    ratio = strong / moderate
    return ratio.min(), f"The ratio is at most {ratio.max():.3f}."
