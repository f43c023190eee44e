"""Our value for each claim about outage curves, and the statistical checks of the simulations."""

import numpy as np
import pandas as pd
from scipy import special

from fso_outage.paper.claims.results import Results, measure, some

CURVE = ["figure", "weather", "jitter_x_cm", "jitter_y_cm", "beam_width_cm"]
# Under this many expected outages, or successes, a sample's own standard error is not to be trusted.
FEWEST_EVENTS = 100
# Of a ratio of two stored values, which keep 9 digits. At very high SNR, Eq. (20) is exact to less than this.
ROUNDING = 2e-8


def _with_exact(results: Results, method: str) -> pd.DataFrame:
    """A method's points in Figs. 2 and 5, each with the exact outage and the bound."""
    parts = []
    for figure in ("fig2", "fig5"):
        exact = results.rows(f"exact/{figure}").astype({"snr_db": float})
        truth = exact.loc[:, :"snr_db"].assign(
            exact=exact.outage,
            exact_error=exact.outage_error,
            order=exact.diversity_order,
            bound=results.rows(f"asymptotic/{figure}").outage_bound,
        )
        on = list(exact.loc[:, :"snr_db"])
        parts.append(
            results.rows(f"{method}/{figure}")
            .astype({"snr_db": float})
            .merge(truth, on=on)
            .assign(figure=figure)
        )
    points = pd.concat(parts, ignore_index=True)
    return points.assign(beam_width_cm=points.beam_width_cm.fillna(0))


def _with_bound(results: Results, method: str) -> pd.DataFrame:
    points = _with_exact(results, method)
    return some(points[(points.bound > 0) & (points.exact > 1e-290)])


def _corrected(p_values: pd.Series) -> float:
    """Bonferroni's correction, which holds although a curve's points share their samples."""
    return min(1.0, len(p_values) * p_values.min())


@measure
def bound_holds(results: Results) -> float:
    points = _with_bound(results, "exact")
    return (points.exact / points.bound).max() / (1 + ROUNDING)


@measure
def bound_tightens(results: Results) -> float:
    points = _with_bound(results, "exact")
    ratio = (points.exact / points.bound).groupby([points[name] for name in CURVE])
    return (ratio.diff().dropna() > -2 * ROUNDING).mean()


@measure
def final_gap(results: Results) -> float:
    last = _with_bound(results, "exact").groupby(CURVE).tail(1)
    return (last.bound / last.exact - 1).abs().max()


@measure
def asymptote_against_simulation(results: Results, highest_outage: float) -> float:
    points = _with_bound(results, "importance")
    if results.has("brute_force/fig2"):
        # The paper's own method, wherever it has counted enough to place a point to a tenth of a dB or two.
        plain = _with_bound(results, "brute_force")
        points = pd.concat([points, plain[plain.outages >= FEWEST_EVENTS]])
    points = some(points[(points.figure == "fig2") & points.outage.between(1e-9, highest_outage)])
    gap = 10 * np.log10(points.bound / points.outage) / points.order
    return gap.abs().max()


@measure
def final_slope(results: Results) -> float:
    points = _with_bound(results, "exact")
    curves = points.assign(decades=np.log10(points.exact)).groupby(CURVE)
    slope = -10 * curves.decades.diff() / curves.snr_db.diff()
    return (slope / points.order - 1)[curves.tail(1).index].abs().max()


def _pointing_dominated(results: Results) -> pd.DataFrame:
    rows = results.rows("beyond/regimes")
    return some(rows[(rows.phi_squared < rows.tail_exponent / 2) & rows.slope.notna()])


@measure
def slope_follows_phi(results: Results) -> float:
    rows = _pointing_dominated(results)
    rows = some(rows[(rows.boresight_x_cm == 0) & (rows.boresight_y_cm == 0)])
    rows = rows[rows.target_outage == rows.target_outage.min()]
    return (rows.slope / (rows.phi_squared / 2) - 1).abs().max()


@measure
def boresight_changes_the_order(results: Results) -> float:
    """How far boresight moves the limit of the exact slope.

    The slope nears its limit as 1/√(−ln P), so the last two slopes extrapolate to it.
    """
    rows = _pointing_dominated(results)
    rows = rows[rows.jitter_x_cm == rows.jitter_x_cm.max()]
    limits = []
    for _, curve in rows.groupby(["boresight_x_cm", "boresight_y_cm"]):
        depth = -np.log(curve.target_outage).rolling(2).mean().dropna()
        if len(depth) > 1:
            limits.append(np.polyfit(depth.iloc[-2:] ** -0.5, curve.slope.iloc[-2:], 1)[1])
    if len(limits) < 2:
        raise LookupError
    return max(limits) / min(limits) - 1


@measure
def slope_lost_to_pointing(results: Results) -> float:
    rows = results.rows("beyond/regimes")
    rows = rows[rows.target_outage == rows.target_outage.min()]
    turbulent = some(rows[rows.phi_squared > rows.tail_exponent])
    return turbulent.slope.max() / some(rows[rows.phi_squared < rows.tail_exponent]).slope.min()


@measure
def monte_carlo_against_exact(results: Results, run: str = "monte_carlo") -> float:
    points = _with_exact(results, run)
    k, n = points.outages, points.samples
    # The stored outage is rounded, and one that reads 1 must not rule out a sample that was not out.
    low, high = (np.clip(points.exact + side * points.exact_error, 0, 1) for side in (-1, 1))
    at_most = np.where(k < n, special.betaincc(k + 1, np.maximum(n - k, 1), low), 1)
    at_least = np.where(k > 0, special.betainc(np.maximum(k, 1), n - k + 1, high), 1)
    return _corrected(pd.Series(2 * np.minimum(at_most, at_least)))


def _scores(results: Results) -> pd.DataFrame:
    points = _with_exact(results, "importance")
    points = some(points[(points.exact > 1e-290) & ((1 - points.exact) * points.samples > FEWEST_EVENTS)])
    return points.assign(score=(points.outage - points.exact) / points.outage_error)


@measure
def importance_against_exact(results: Results) -> float:
    return _corrected(2 * special.ndtr(-_scores(results).score.abs()))


@measure
def importance_errors_are_honest(results: Results) -> float:
    scores = _scores(results).score
    tail = special.chdtr(len(scores), np.sum(scores**2))
    return 2 * min(tail, 1 - tail)


@measure
def simulation_under_bound(results: Results) -> float:
    points = _scores(results).dropna(subset="bound")
    return _corrected(special.ndtr((some(points).bound - points.outage) / points.outage_error))
