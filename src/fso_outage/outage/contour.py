"""The Mellin transform of the fade, and contours through its saddle points.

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
# Crossing points to choose from, in units of 1/spread before they are squeezed under the first pole.
RIGHT_CROSSINGS = np.geomspace(0.4, 6000, 37)
LEFT_CROSSING_RATIO = 1.5
# Sizes that keep the work arrays in the processor's cache.
POINTS_AT_ONCE, NODES_AT_ONCE = 512, 4096


@dataclass(frozen=True)
class Fade:
    """S for a batch of links with one fading law, less the constant that a jitter-free axis adds."""

    law: FadingLaw
    variance: Array  # (links, 2): each scaled jitter, squared
    offset: Array  # (links, 2): each scaled boresight, squared

    def take(self, rows: Array) -> "Fade":
        return Fade(self.law.take(rows), self.variance[rows], self.offset[rows])

    @property
    def has_fading(self) -> Array:
        return self.law.log_scale > 0

    @property
    def is_random(self) -> Array:
        """Whether each link's gain varies at all."""
        return self.has_fading | self.variance.any(axis=1)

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


def fades_of(channel: Channel) -> tuple[Array, list[tuple[Array, Fade]]]:
    """ln h with no fading and no jitter-borne offset, and S for each law with the rows that it covers."""
    jitter, boresight = channel.scaled_pointing
    steady = jitter < 1e-30
    variance, offset = np.where(steady, 0.0, jitter**2), np.where(steady, 0.0, boresight**2)
    fades = [(rows, Fade(law, variance[rows], offset[rows])) for rows, law in channel.laws]
    return channel.log_aligned_gain - np.sum(steady * boresight**2, axis=1), fades


def survey(fade: Fade) -> tuple[Array, Array, Array, int]:
    """Each link's crossings, the log kernel and the saddle's width there, and how many are negative."""
    candidates, left_count = fade.crossings()
    with np.errstate(all="ignore"):
        log_kernel = fade.log_kernel(candidates)
        return candidates, log_kernel, _saddle_widths(candidates, log_kernel, left_count), left_count


def _saddle_widths(candidates: Array, log_kernel: Array, left_count: int) -> Array:
    """1/√(curvature) of the log integrand at each crossing; NaN where differences cannot give it."""
    slope = np.diff(log_kernel) / np.diff(candidates)
    curvature = np.full_like(candidates, np.nan)
    curvature[:, 1:-1] = 2 * np.diff(slope) / (candidates[:, 2:] - candidates[:, :-2])
    # The two crossings beside the pole at 0 are ruled by it.
    curvature[:, left_count - 1 : left_count + 1] = np.nan
    return curvature**-0.5


def contours(fade: Fade, crossing: Array, width: Array, step: Array, count: int) -> tuple[Array, Array]:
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


def sum_terms(nodes: Array, log_weights: Array, margin: Array, margin_noise: Array) -> tuple[Array, ...]:
    """The integral, and its errors from the step, from the contour's end and from rounding."""
    size = np.exp(np.minimum(log_weights.real - margin[:, None] * nodes.real, 600))
    # The cosine from the half angle's tangent, which numpy computes several times faster.
    tangent = np.tan((log_weights.imag - margin[:, None] * nodes.imag) / 2)
    terms = size * (2 / (1 + tangent * tangent) - 1)
    even, odd = terms[:, ::2].sum(axis=1), terms[:, 1::2].sum(axis=1)
    # The terms fall at least as fast as e^(−y/2), so 40 times the last one bounds the rest.
    noise = size.sum(axis=1) * (1e-12 + margin_noise * np.abs(nodes[:, 0].real))
    return even + odd, np.abs(even - odd), 40 * size[:, -1], noise
