"""Exact outage of any link, by inverting the Mellin transform of the channel gain.

With S = ln(L A0/h), outage is P(S > m) for the fade margin m = ln(L A0/h_th), and

    P = (1/2πi) ∫ exp(−s m) E[e^(sS)] ds/s,    E[e^(sS)] = E[h_a^(−s)] × Eq. (8).

The contour crosses the real axis near the saddle point, so the terms are as small as the answer and
nothing cancels. It is a hyperbola that bends to the right, where exp(−s m) damps the oscillation,
and the trapezoid rule converges geometrically on it. Crossing left of the pole at 0 gives P − 1.
No condition on φ, the jitters or the strength of the fading is needed.
"""

from dataclasses import dataclass

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.fading import FadingLaw
from fso_outage.channel.model import Channel

# Relative, on the difference from a rule with half the nodes. The true error is far smaller.
TOLERANCE = 2e-9
# Half way between the vertical and the 45° line, past which a Gaussian factor would grow.
BEND = np.pi / 8
# The hyperbola's size, in widths of the saddle.
CONTOUR_SIZE = 1.6
FIRST_STEP = 0.06
FIRST_NODE_COUNT = 81
MOST_REFINEMENTS = 8
# Crossing points to choose from, in units of 1/spread before they are squeezed under the first pole.
RIGHT_CROSSINGS = np.geomspace(0.4, 6000, 37)
LEFT_CROSSING_RATIO = 1.5
LOG_UNDERFLOW, LOG_ROUNDS_TO_ONE = -760.0, -30.0
# Sizes that keep the work arrays in the processor's cache.
POINTS_AT_ONCE, NODES_AT_ONCE = 512, 4096
EPSILON = np.finfo(float).eps


@dataclass(frozen=True)
class _Fade:
    """S for a batch of links with one fading law, less the constant that a jitter-free axis adds."""

    law: FadingLaw
    variance: Array  # (links, 2): each scaled jitter, squared
    offset: Array  # (links, 2): each scaled boresight, squared

    def take(self, rows: Array) -> "_Fade":
        return _Fade(self.law.take(rows), self.variance[rows], self.offset[rows])

    def log_kernel(self, s: Array) -> Array:
        """ln(E[e^(sS)]/s), for one row of s a link; ln|s| for real s."""
        slack_x, slack_y = 1 - 2 * self.variance[:, :1] * s, 1 - 2 * self.variance[:, 1:] * s
        exponent = s * (self.offset[:, :1] / slack_x + self.offset[:, 1:] / slack_y)
        log_size = np.log(np.abs(s) * np.sqrt(np.abs(slack_x * slack_y)))
        kernel = self.law.log_inverse_moment(s) + exponent - log_size
        if np.iscomplexobj(s):
            kernel.imag -= np.angle(s) + (np.angle(slack_x) + np.angle(slack_y)) / 2
        return kernel

    def crossings(self) -> tuple[Array, int]:
        """Rising real s for each link among which to seek the saddle, and how many are negative."""
        scale, fading_pole = self.law.log_scale, self.law.tail_exponent
        axis_spread = np.sqrt(2 * self.variance * (self.variance + 2 * self.offset))
        spread = np.sqrt(scale**2 + fading_pole**-2 + np.sum(axis_spread**2, axis=1))[:, None]
        inverse_pole = np.maximum(1 / fading_pole, 2 * self.variance.max(axis=1))[:, None]
        # Fading smooths every finer feature of the pointing error.
        finest = np.where(scale > 0, scale, np.where(self.variance > 0, self.variance, np.inf).min(axis=1))
        farthest = 100 / finest[:, None]
        count = int(np.log(np.max(farthest * spread) / 0.4) / np.log(LEFT_CROSSING_RATIO)) + 1
        left = -0.4 / spread * LEFT_CROSSING_RATIO ** np.arange(count)[::-1]
        right = 1 / (inverse_pole + spread / RIGHT_CROSSINGS)
        return np.hstack([np.where(-left <= farthest, left, np.nan), right]), count


def _fades(channel: Channel) -> tuple[Array, list[tuple[Array, _Fade]]]:
    """ln h with no fading and no jitter-borne offset, and S for each law with the rows that it covers."""
    jitter, boresight = channel.scaled_pointing
    steady = jitter < 1e-30
    variance, offset = np.where(steady, 0.0, jitter**2), np.where(steady, 0.0, boresight**2)
    fades = [(rows, _Fade(law, variance[rows], offset[rows])) for rows, law in channel.laws]
    return channel.log_aligned_gain - np.sum(steady * boresight**2, axis=1), fades


def mellin_outage(
    channel: Channel, log_threshold: Array, rows: Array, negligible: float = 0.0
) -> tuple[Array, Array]:
    """P(ln h < log_threshold) on the channels `rows`, and an estimate of its absolute error.

    An outage that is certainly under `negligible` is returned as 0, at a fraction of the cost.
    """
    log_steady_gain, fades = _fades(channel)
    margin = log_steady_gain[rows] - log_threshold
    # The margin is a difference of large logarithms, which limits the accuracy on a steep curve.
    margin_noise = 2 * EPSILON * (np.abs(log_threshold) + 2 * np.abs(margin) + 1)
    outage, error = np.where(margin < 0, 1.0, 0.0), np.zeros(len(rows))
    for law_rows, fade in fades:
        place = np.full(len(channel), -1)
        place[law_rows] = np.arange(len(law_rows))
        links = place[rows]
        # Without fading, the gain never exceeds its steady value; without jitter too, it equals it.
        uncertain = (fade.law.log_scale[links] > 0) | (fade.variance[links].any(axis=1) & (margin > 0))
        points = np.flatnonzero((links >= 0) & uncertain)
        for start in range(0, len(points), POINTS_AT_ONCE):
            at = points[start : start + POINTS_AT_ONCE]
            used, link = np.unique(links[at], return_inverse=True)
            outage[at], error[at] = _invert(fade.take(used), link, margin[at], margin_noise[at], negligible)
    return outage, error


def estimate_log_threshold(channel: Channel, outage: Array) -> tuple[Array, Array]:
    """The saddle-point estimate of the ln h_th that gives `outage`, and of d ln P/d ln h_th there.

    For a gain that is not random at all, the threshold is exact and the slope is infinite.
    """
    log_threshold, fades = _fades(channel)
    slope = np.full(len(channel), np.inf)
    for law_rows, fade in fades:
        random = np.flatnonzero((fade.law.log_scale > 0) | fade.variance.any(axis=1))
        for start in range(0, len(random), POINTS_AT_ONCE):
            at = random[start : start + POINTS_AT_ONCE]
            candidates, log_kernel, widths, left_count = _survey(fade.take(at))
            candidates, log_kernel, widths = (
                each[:, left_count:] for each in (candidates, log_kernel, widths)
            )
            log_target = np.log(outage[law_rows[at], None])
            # The saddle that belongs to a margin is where the log kernel's slope equals that margin.
            margins = np.gradient(log_kernel, axis=1) / np.gradient(candidates, axis=1)
            log_height = log_kernel + np.log(widths / np.sqrt(2 * np.pi)) - log_target
            best = np.arange(len(at)), np.nanargmin(np.abs(log_height - candidates * margins), axis=1)
            log_threshold[law_rows[at]] -= log_height[best] / candidates[best]
            slope[law_rows[at]] = candidates[best]
    return log_threshold, slope


def _survey(fade: _Fade) -> tuple[Array, Array, Array, int]:
    """Each link's crossings, the log kernel and the saddle's width there, and how many are negative."""
    candidates, left_count = fade.crossings()
    with np.errstate(all="ignore"):
        log_kernel = fade.log_kernel(candidates)
        return candidates, log_kernel, _saddle_widths(candidates, log_kernel, left_count), left_count


def _invert(
    fade: _Fade, link: Array, margin: Array, margin_noise: Array, negligible: float
) -> tuple[Array, Array]:
    candidates, log_kernel, widths, left_count = _survey(fade)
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
        nodes, log_weights = _contours(
            fade.take(owner), candidates[owner, at], widths[owner, at], step[todo[first]], node_count
        )
        total, coarse_error, cut_error, noise = _sum_terms(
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


def _saddle_widths(candidates: Array, log_kernel: Array, left_count: int) -> Array:
    """1/√(curvature) of the log integrand at each crossing; NaN where differences cannot give it."""
    slope = np.diff(log_kernel) / np.diff(candidates)
    curvature = np.full_like(candidates, np.nan)
    curvature[:, 1:-1] = 2 * np.diff(slope) / (candidates[:, 2:] - candidates[:, :-2])
    # The two crossings beside the pole at 0 are ruled by it.
    curvature[:, left_count - 1 : left_count + 1] = np.nan
    return curvature**-0.5


def _contours(fade: _Fade, crossing: Array, width: Array, step: Array, count: int) -> tuple[Array, Array]:
    """The nodes on the upper half of each hyperbola, and the logarithms of their weights."""
    y = step[:, None] * np.arange(count)
    sinh, cosh, size = np.sinh(y), np.cosh(y), CONTOUR_SIZE * width[:, None]
    nodes = crossing[:, None] + size * np.sin(BEND) * (cosh - 1) + 1j * (size * np.cos(BEND) * sinh)
    along, across = np.cos(BEND) * cosh, -np.sin(BEND) * sinh
    log_weights = np.log(size * step[:, None] / np.pi * np.hypot(along, across)) + 1j * np.arctan2(
        across, along
    )
    log_weights[:, 0] -= np.log(2)
    batch = max(1, NODES_AT_ONCE // count)
    if len(nodes) <= batch:
        return nodes, log_weights + fade.log_kernel(nodes)
    for start in range(0, len(nodes), batch):
        at = np.arange(start, min(start + batch, len(nodes)))
        log_weights[at] += fade.take(at).log_kernel(nodes[at])
    return nodes, log_weights


def _sum_terms(nodes: Array, log_weights: Array, margin: Array, margin_noise: Array) -> tuple[Array, ...]:
    """The integral, and its errors from the step, from the contour's end and from rounding."""
    size = np.exp(np.minimum(log_weights.real - margin[:, None] * nodes.real, 600))
    # The cosine from the half angle's tangent, which numpy computes several times faster.
    tangent = np.tan((log_weights.imag - margin[:, None] * nodes.imag) / 2)
    terms = size * (2 / (1 + tangent * tangent) - 1)
    even, odd = terms[:, ::2].sum(axis=1), terms[:, 1::2].sum(axis=1)
    # The terms fall at least as fast as e^(−y/2), so 40 times the last one bounds the rest.
    noise = size.sum(axis=1) * (1e-12 + margin_noise * np.abs(nodes[:, 0].real))
    return even + odd, np.abs(even - odd), 40 * size[:, -1], noise
