"""The integrand of a metric, and contours through its saddle points.

The contour crosses the real axis near the saddle point, so the terms are as small as the answer and
nothing cancels. It is a hyperbola that bends to the side where the integrand decays, and the
trapezoid rule converges geometrically on it. No condition on φ, the jitters or the strength of the
fading is needed.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fso_outage.arrays import Array, Real
from fso_outage.channel.complex_exp import phasor
from fso_outage.channel.fading import FadingLaw
from fso_outage.channel.law import Parts
from fso_outage.channel.model import Channel
from fso_outage.channel.pointing.beckmann import Beckmann
from fso_outage.metrics.kernels import Kernel

# Relative, on the difference from a rule with half the nodes. The true error is far smaller.
TOLERANCE = 2e-9
# To the right, half way between the vertical and the 45° line, past which a Gaussian factor would grow.
BEND = np.pi / 8
# The hyperbola's size, in widths of the saddle.
CONTOUR_SIZE = 1.6
FIRST_STEP = 0.06
FIRST_NODE_COUNT = 81
# Crossing points to choose from, in units of 1/spread before they are squeezed under the first pole.
RIGHT_CROSSINGS = np.geomspace(0.4, 6000, 37)
LEFT_CROSSING_RATIO = 1.5
# For a metric that is always crossed on the left: shares of the way to the pole, dense at both ends.
LEFT_SHARES = 1 / (1 + np.exp(np.arange(-9, 11, 0.5)))
# A contour ends at the first term that is this much smaller than the one on the real axis.
NEGLIGIBLE_TERM = 1e-15
# One that is this much larger shows a contour that has left the valley.
SWOLLEN_TERM = 100
# Sizes that keep the work arrays in the processor's cache.
POINTS_AT_ONCE, NODES_AT_ONCE = 512, 128 * FIRST_NODE_COUNT


@dataclass(frozen=True)
class Fade:
    """S = −ln(h_a h_p/A0) for a batch of links with one fading law, less its constant part."""

    law: FadingLaw
    pointing: Beckmann

    def take(self, rows: Array) -> "Fade":
        return Fade(self.law.take(rows), self.pointing.take(rows))

    @property
    def has_fading(self) -> Array:
        return self.law.log_scale > 0

    @property
    def is_random(self) -> Array:
        """Whether each link's gain varies at all."""
        return self.has_fading | (self.pointing.log_scale > 0)

    def integrand(self, kernel: Kernel, s: Array) -> Parts:
        """E[e^(sS)]·K(s), for one row of s a link."""
        fading, pointing, own = (
            self.law.inverse_moment(s),
            self.pointing.inverse_moment(s),
            kernel.transform(s),
        )
        return fading[0] * pointing[0] * (own[0] / s), fading[1] + pointing[1] + own[1]

    def crossings(self, kernel: Kernel) -> tuple[Array, int]:
        """Rising real s for each link among which to seek the saddle, and how many are negative."""
        left_pole = np.minimum(np.full(len(self.law.log_scale), kernel.left_pole), self.law.upper_exponent)
        if not kernel.limit:
            return -left_pole[:, None] * LEFT_SHARES, len(LEFT_SHARES)
        scale, fading_pole = np.hypot(self.law.log_scale, kernel.width), self.law.tail_exponent
        spread = np.sqrt(scale**2 + fading_pole**-2 + self.pointing.loss_variance)[:, None]
        right_pole = np.minimum(fading_pole, self.pointing.tail_exponent)[:, None]
        # Fading smooths every finer feature of the pointing error.
        farthest = 100 / np.where(scale > 0, scale, self.pointing.log_scale)[:, None]
        count = int(np.log(np.max(farthest * spread) / 0.4) / np.log(LEFT_CROSSING_RATIO)) + 1
        left = 0.4 / spread * LEFT_CROSSING_RATIO ** np.arange(count)[::-1]
        left = -1 / (1 / left_pole[:, None] + 1 / np.where(left <= farthest, left, np.nan))
        return np.hstack([left, 1 / (1 / right_pole + spread / RIGHT_CROSSINGS)]), count


def fades_of(channel: Channel) -> tuple[Array, list[tuple[Array, Fade]]]:
    """ln h with no fading and no jitter-borne offset, and S for each law with the rows that it covers."""
    assert isinstance(channel.pointing, Beckmann)
    steady_loss, pointing = channel.pointing.split()
    fades = [(rows, Fade(law, pointing.take(rows))) for rows, law in channel.fading.laws]
    return channel.log_aligned_gain - steady_loss, fades


class Survey(NamedTuple):
    """A row of crossings for each link, with the integrand's log size and the saddle's width at each."""

    crossings: Array
    log_sizes: Array
    widths: Array
    left_count: int


def survey(fade: Fade, kernel: Kernel) -> Survey:
    crossings, left_count = fade.crossings(kernel)
    with np.errstate(all="ignore"):
        factor, exponent = fade.integrand(kernel, crossings)
        log_sizes = np.log(np.abs(factor)) + exponent
        return Survey(crossings, log_sizes, _saddle_widths(crossings, log_sizes, left_count), left_count)


def _saddle_widths(crossings: Array, log_sizes: Array, left_count: int) -> Array:
    """1/√(curvature) of the log integrand at each crossing; NaN where differences cannot give it."""
    slope = np.diff(log_sizes) / np.diff(crossings)
    curvature = np.full_like(crossings, np.nan)
    curvature[:, 1:-1] = 2 * np.diff(slope) / (crossings[:, 2:] - crossings[:, :-2])
    # The two crossings beside the pole at 0 are ruled by it.
    curvature[:, left_count - 1 : left_count + 1] = np.nan
    return 1 / np.sqrt(curvature)


class Contours(NamedTuple):
    """The nodes on the upper half of each hyperbola, and the parts of each one's weighted integrand."""

    nodes: Array
    factor: Array
    exponent: Array

    def take(self, rows: Array) -> "Contours":
        return Contours(*(each[rows] for each in self))


class Shape(NamedTuple):
    """`step` is one for all the contours, or a column. A positive `bend` is to the right."""

    step: Real = FIRST_STEP
    count_of_nodes: int = FIRST_NODE_COUNT
    bend: float = BEND


def contours(fade: Fade, kernel: Kernel, crossing: Array, width: Array, shape: Shape) -> Contours:
    y, size = shape.step * np.arange(shape.count_of_nodes), CONTOUR_SIZE * width[:, None]
    sinh, cosh, sin, cos = np.sinh(y), np.cosh(y), np.sin(shape.bend), np.cos(shape.bend)
    nodes = size * (sin * (cosh - 1) + 1j * cos * sinh) + crossing[:, None]
    weights = shape.step / np.pi * (cos * cosh - 1j * sin * sinh)
    weights[..., 0] /= 2
    with np.errstate(all="ignore"):
        factor, exponent = fade.integrand(kernel, nodes)
        return Contours(nodes, factor * weights * size, exponent)


class Sums(NamedTuple):
    """The integral; its errors from the step, the contour's end and rounding; and if the bend is wrong."""

    total: Array
    step_error: Array
    end_error: Array
    noise: Array
    astray: Array


def sum_terms(path: Contours, margin: Array, margin_noise: Real = 0.0) -> Sums:
    nodes, rows = path.nodes, np.arange(len(margin))
    with np.errstate(all="ignore"):
        exponent = path.exponent - margin[:, None] * nodes
        terms = phasor(exponent.imag)
        terms *= path.factor
        growth = np.exp(exponent.real)
        size = np.fmin(np.abs(path.factor) * growth, np.inf)
        # A factor such as Γ(s) grows again far out, so with no negligible term the least is the end.
        end = np.maximum(size, NEGLIGIBLE_TERM * size[:, :1]).argmin(axis=1)
        past, terms = np.arange(size.shape[1]) > end[:, None], terms.real * growth
        terms[past], size[past] = 0, 0
        even, odd = terms[:, ::2].sum(axis=1), terms[:, 1::2].sum(axis=1)
        # The terms fall at least as fast as e^(−y/2), so 40 times the last one bounds the rest.
        end_error = 40 * size[rows, end]
        noise = size.sum(axis=1) * (1e-12 + margin_noise * np.abs(nodes[:, 0].real))
        turned = (end < size.shape[1] - 1) & (end_error > 0.1 * TOLERANCE * np.abs(even + odd))
        swollen = ~(size.max(axis=1) <= SWOLLEN_TERM * size[:, 0])
        return Sums(even + odd, np.abs(even - odd), end_error, noise, turned | swollen)
