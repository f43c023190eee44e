"""Our value for each claim about parameters, losses and beam widths."""

from typing import Any

import numpy as np
import pandas as pd

from fso_outage.link.schema.fields import KM
from fso_outage.metrics import asymptotic
from fso_outage.paper.claims.results import Results, measure, some
from fso_outage.paper.points import channel_of

JITTER, BORESIGHT = ["jitter_x_cm", "jitter_y_cm"], ["boresight_x_cm", "boresight_y_cm"]
LOSS, WIDTH = "pointing_loss_db", "paper_beam_width_cm"


def _share_rising(rows: pd.DataFrame, curve: list[str], along: str, column: str) -> float:
    """The share of the steps from one point to the next, on all curves, at which a column rises."""
    return (rows.sort_values(along).groupby(["weather", *curve])[column].diff().dropna() > 0).mean()


@measure
def value(results: Results, table: str, column: str, **where: Any) -> float:
    return results.rows(table, **where)[column].iloc[0]


@measure
def trial(results: Results, **where: Any) -> float:
    return results.rows("checks/trials", **where).trial_value.item()


@measure
def largest(results: Results, table: str, column: str, **where: Any) -> float:
    return results.rows(table, **where)[column].max()


@measure
def least_ratio(results: Results, table: str, over: str, under: str, **where: Any) -> float:
    rows = results.rows(table, **where)
    return (rows[over] / rows[under]).min()


@measure
def identity(results: Results, equation: str, side: str | None = None) -> float:
    """The largest relative difference of the two sides, or one side on the first link."""
    rows = results.rows("checks/identities", equation=equation)
    return rows[side].iloc[0] if side else (rows.as_printed / rows.should_equal - 1).abs().max()


@measure
def eq6_root_error(results: Results, column: str) -> float:
    rows = results.rows("checks/eq6_error")
    return rows[column][rows.beam_width_per_aperture_radius >= 6].max() ** 0.5


@measure
def eq6_least_error(results: Results, column: str, radii: list[float], power: float = 1) -> float:
    rows = results.rows("checks/eq6_error")
    return rows[column][rows.beam_width_per_aperture_radius.between(*radii)].min() ** power


@measure
def strong_less_moderate(results: Results, table: str, column: str, **where: Any) -> float:
    moderate, strong = results.in_both_weathers(table, column, **where)
    return (strong - moderate).item()


@measure
def typical_share(results: Results) -> float:
    rows = results.rows("checks/links", case="typical")
    return (rows.tail_exponent < rows[["phi_x_squared", "phi_y_squared"]].min(axis=1)).mean()


@measure
def steady_with_distance(results: Results, keep_angles: bool) -> float:
    """The share of points within 1 dB of their curve's median. One without Eq. (23) is not within."""
    rows = results.rows("losses/fig3")
    if keep_angles:
        table1_km = results.rows("losses/fig2").distance_km.iloc[0]
        moved = channel_of(rows, distance_km=table1_km).at_distance(rows.distance_km.to_numpy() * KM)
        rows = rows.assign(**{LOSS: asymptotic.pointing_loss_db(moved)})
    drift = rows[LOSS] - rows.groupby(["weather", *JITTER, *BORESIGHT])[LOSS].transform("median")
    return (drift.abs() <= 1).mean()


def _strong_from(results: Results, table: str, from_km: float) -> pd.DataFrame:
    rows = results.rows(table, weather="strong")
    return some(rows[rows.distance_km >= from_km])


@measure
def rises_with_distance(results: Results, table: str, column: str, from_km: float) -> float:
    return _share_rising(_strong_from(results, table, from_km), JITTER + BORESIGHT, "distance_km", column)


@measure
def change_with_distance(results: Results, from_km: float) -> float:
    curves = _strong_from(results, "losses/fig3", from_km).groupby(JITTER + BORESIGHT)[LOSS]
    return (curves.max() - curves.min()).max()


@measure
def eq25_is_a_difference(results: Results) -> float:
    rows = results.rows("losses/fig7")
    centred = results.rows("losses/fig7", boresight_x_cm=0, boresight_y_cm=0)
    # Past 100 dB, the 9 digits that are stored cannot show 1e-6 dB.
    pairs = rows[rows[LOSS] < 100].merge(centred, on=["weather", *JITTER], suffixes=("", "_centred"))
    return (pairs[LOSS] - pairs[LOSS + "_centred"] - pairs.boresight_loss_db).abs().max()


@measure
def mirror_symmetry(results: Results) -> float:
    rows = results.rows("losses/fig7")
    mirrored = rows[rows.boresight_x_cm != 0].assign(boresight_x_cm=lambda part: -part.boresight_x_cm)
    pairs = some(rows.merge(mirrored, on=["weather", *JITTER, *BORESIGHT]))
    return (pairs.boresight_loss_db_x - pairs.boresight_loss_db_y).abs().max()


@measure
def axis_symmetry(results: Results) -> float:
    swapped = results.rows("checks/links", case="axes_swapped").boresight_loss_db.to_numpy()
    return np.abs(swapped - results.rows("losses/fig2").boresight_loss_db.to_numpy()).max()


@measure
def loss_rises_with_jitter_ratio(results: Results) -> float:
    return _share_rising(results.rows("losses/fig6"), BORESIGHT, "jitter_ratio", LOSS)


@measure
def boresight_loss_rises_with_jitter(results: Results) -> float:
    rows = results.rows("losses/fig7")
    return _share_rising(
        some(rows[rows.boresight_loss_db > 0]), BORESIGHT, "jitter_x_cm", "boresight_loss_db"
    )


@measure
def weathers_alike(results: Results, tables: list[str], **where: Any) -> float:
    gaps = (np.subtract(*results.in_both_weathers(name, LOSS, **where)) for name in tables)
    return pd.Series(np.concatenate(list(gaps))).abs().max()


def _spread_in_a_weather(rows: pd.DataFrame, jitter: pd.Series) -> float:
    """How much the optimum over that jitter varies."""
    ratio = (rows[WIDTH] / jitter).groupby(rows.weather)
    return (ratio.max() / ratio.min() - 1).max()


def _optima(
    results: Results, table: str = "optimisation/fig4", least_jitter_ratio: float = 0
) -> pd.DataFrame:
    rows = results.rows(table)
    return some(rows[rows.jitter_x_cm >= least_jitter_ratio * rows.jitter_y_cm])


@measure
def follows_larger_jitter(results: Results) -> float:
    rows = _optima(results)
    return _spread_in_a_weather(rows, rows[JITTER].max(axis=1))


@measure
def linear_in_jitter(results: Results, least_jitter_ratio: float) -> float:
    rows = _optima(results, least_jitter_ratio=least_jitter_ratio)
    return _spread_in_a_weather(rows, rows.jitter_x_cm)


@measure
def eq24_error(results: Results, table: str, least_jitter_ratio: float) -> float:
    rows = _optima(results, table, least_jitter_ratio)
    return (rows.eq24_beam_width_cm / rows[WIDTH] - 1).abs().max()


@measure
def wider_in_strong_turbulence(results: Results, most: bool) -> float:
    moderate, strong = results.in_both_weathers("optimisation/fig4", WIDTH)
    return (np.max if most else np.min)(strong / moderate) - 1
