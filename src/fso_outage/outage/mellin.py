"""Exact outage of any link, by inverting the Mellin transform of its gain along a contour."""

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.model import Channel
from fso_outage.outage.contour import (
    FIRST_NODE_COUNT,
    FIRST_STEP,
    POINTS_AT_ONCE,
    TOLERANCE,
    Fade,
    contours,
    fades_of,
    sum_terms,
    survey,
)

MOST_REFINEMENTS = 8
LOG_UNDERFLOW, LOG_ROUNDS_TO_ONE = -760.0, -30.0
EPSILON = np.finfo(float).eps


def mellin_outage(
    channel: Channel, log_threshold: Array, rows: Array, negligible: float = 0.0
) -> tuple[Array, Array]:
    """P(ln h < log_threshold) on the channels `rows`, and an estimate of its absolute error.

    An outage that is certainly under `negligible` is returned as 0, at a fraction of the cost.
    """
    log_steady_gain, fades = fades_of(channel)
    margin = log_steady_gain[rows] - log_threshold
    # The margin is a difference of large logarithms, which limits the accuracy on a steep curve.
    margin_noise = 2 * EPSILON * (np.abs(log_threshold) + 2 * np.abs(margin) + 1)
    outage, error = np.where(margin < 0, 1.0, 0.0), np.zeros(len(rows))
    for law_rows, fade in fades:
        place = np.full(len(channel), -1)
        place[law_rows] = np.arange(len(law_rows))
        links = place[rows]
        # Without fading, the gain never exceeds its steady value; without jitter too, it equals it.
        uncertain = fade.is_random[links] & (fade.has_fading[links] | (margin > 0))
        points = np.flatnonzero((links >= 0) & uncertain)
        for start in range(0, len(points), POINTS_AT_ONCE):
            at = points[start : start + POINTS_AT_ONCE]
            used, link = np.unique(links[at], return_inverse=True)
            outage[at], error[at] = _invert(fade.take(used), link, margin[at], margin_noise[at], negligible)
    return outage, error


def _invert(
    fade: Fade, link: Array, margin: Array, margin_noise: Array, negligible: float
) -> tuple[Array, Array]:
    candidates, log_kernel, widths, left_count = survey(fade)
    cost = log_kernel[link] - candidates[link] * margin[:, None]
    cost[~(np.isfinite(cost) & np.isfinite(widths[link]))] = np.inf
    choice = np.argmin(cost, axis=1)

    # Chernoff's bound settles the points whose answer is 0 or 1 to rounding.
    outage = (choice < left_count).astype(float)
    bound = cost[np.arange(len(link)), choice] + np.log(np.abs(candidates[link, choice]))
    least = np.log(negligible) if negligible else LOG_UNDERFLOW
    todo = np.flatnonzero(bound > np.where(choice < left_count, LOG_ROUNDS_TO_ONE, least))
    residue, error = outage.copy(), np.exp(np.minimum(bound, 0))
    step, node_count = np.full(len(link), FIRST_STEP), FIRST_NODE_COUNT
    for refinement in range(MOST_REFINEMENTS + 1):
        if not todo.size:
            break
        # Points of one link with the same crossing share their first contour.
        keys = link[todo] * cost.shape[1] + choice[todo] if refinement == 0 else todo
        _, first, contour = np.unique(keys, return_index=True, return_inverse=True)
        owner, at = link[todo[first]], choice[todo[first]]
        nodes, log_weights = contours(
            fade.take(owner), candidates[owner, at], widths[owner, at], step[todo[first]], node_count
        )
        total, coarse_error, cut_error, noise = sum_terms(
            nodes[contour], log_weights[contour], margin[todo], margin_noise[todo]
        )
        outage[todo] = np.clip(residue[todo] + total, 0, 1)
        error[todo] = coarse_error + cut_error + noise + EPSILON * outage[todo]
        allowed = TOLERANCE * outage[todo] + noise + np.finfo(float).tiny
        # Twice the nodes: a longer contour if it was cut short, else a finer one.
        step[todo] /= np.where(cut_error > 0.1 * allowed, 1, 2)
        node_count = 2 * node_count - 1
        todo = todo[~(coarse_error + cut_error <= allowed)]
    return outage, error
