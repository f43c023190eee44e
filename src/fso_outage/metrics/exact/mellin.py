"""The exact mean of any kernel on any link, by inverting the Mellin transform of the gain along a contour."""

from dataclasses import dataclass

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.model import Channel
from fso_outage.metrics.exact import contour
from fso_outage.metrics.exact.contour import POINTS_AT_ONCE, TOLERANCE, Fade, Shape, Sums
from fso_outage.metrics.kernels import Kernel

MOST_REFINEMENTS = 8
# The right suits a positive margin, and the left a negative one. The vertical always decays, but oscillates.
BENDS = (contour.BEND, -contour.BEND, 0.0)
LOG_UNDERFLOW, LOG_ROUNDS_TO_LIMIT = -760.0, -30.0
EPSILON, TINY = np.finfo(float).eps, np.finfo(float).tiny


def mellin_mean(
    kernel: Kernel, channel: Channel, log_threshold: Array, rows: Array, negligible: float = 0.0
) -> tuple[Array, Array]:
    """The mean of g(ln h − log_threshold) on the channels `rows`, and an estimate of its absolute error.

    `negligible` is an absolute error that the caller can accept. A mean that is certainly under it is
    returned as 0, at a fraction of the cost.
    """
    log_steady_gain, fades = contour.fades_of(channel)
    margin = log_steady_gain[rows] - log_threshold
    mean, error = np.zeros((2, len(rows)))
    for law_rows, fade in fades:
        at, links = among(law_rows, rows, len(channel))
        mean[at], error[at] = fade_mean(kernel, fade, links, margin[at], log_threshold[at], negligible)
    return mean, error


def log_floor(negligible: float) -> float:
    """ln of the parts that an integral may leave out, where its absolute error may be `negligible`."""
    return np.log(negligible) - 5 if negligible else LOG_UNDERFLOW


def among(chosen: Array, rows: Array, count: int) -> tuple[Array, Array]:
    """The points whose row, of `count`, is a chosen one, and the place of each one's row among the chosen."""
    place = np.full(count, -1)
    place[chosen] = np.arange(len(chosen))
    (at,) = (place[rows] >= 0).nonzero()
    return at, place[rows[at]]


def fade_mean(
    kernel: Kernel, fade: Fade, links: Array, margin: Array, log_threshold: Array, negligible: float = 0.0
) -> tuple[Array, Array]:
    """The mean of g(margin − S) at points on these links of the fade, and its absolute error."""
    # The margin is a difference of large logarithms, which limits the accuracy on a steep curve.
    margin_noise = 2 * EPSILON * (np.abs(log_threshold) + 2 * np.abs(margin) + 1)
    mean, error = np.zeros((2, len(links)))
    for part in fade.law.components():
        at, own = among(part.rows, links, len(fade.law.log_scale))
        weight, shift = (np.broadcast_to(each, part.rows.shape)[own] for each in (part.weight, part.log_mean))
        alone = Fade(part.law, fade.pointing.take(part.rows))
        found, found_error = _mean(kernel, alone, own, margin[at] + shift, margin_noise[at], negligible)
        mean[at] += weight * found
        error[at] += weight * found_error
    # The weights of a mixture add up to 1 only to rounding.
    return np.minimum(mean, kernel.limit or np.inf), error


def _mean(
    kernel: Kernel, fade: Fade, links: Array, margin: Array, margin_noise: Array, negligible: float
) -> tuple[Array, Array]:
    mean = kernel.steady(margin)
    # A smooth kernel is as rough as the margin's last digit makes it.
    error = np.abs(kernel.steady(margin + margin_noise) - mean) if kernel.width else np.zeros(len(links))
    # Without fading the gain never exceeds its steady value, so a step that is down stays down.
    uncertain = fade.is_random[links] & (fade.has_fading[links] | (margin > 0) | (kernel.width > 0))
    # On the step itself, any pointing loss at all is an outage.
    mean[fade.is_random[links] & ~uncertain] = 1
    points = np.flatnonzero(uncertain)
    for start in range(0, len(points), POINTS_AT_ONCE):
        at = points[start : start + POINTS_AT_ONCE]
        used, link = np.unique(links[at], return_inverse=True)
        batch = _Points.of(kernel, fade.take(used), link, margin[at], margin_noise[at])
        mean[at], error[at] = batch.invert(negligible)
    return mean, error


@dataclass(frozen=True)
class _Points:
    """Some points, each with its link in `fade` and the crossing that is nearest to its saddle."""

    kernel: Kernel
    fade: Fade
    link: Array
    margin: Array
    margin_noise: Array
    crossing: Array
    width: Array
    # Chernoff's bound on the integral.
    log_bound: Array
    # Equal for points that can share a contour.
    key: Array

    @classmethod
    def of(cls, kernel: Kernel, fade: Fade, link: Array, margin: Array, margin_noise: Array) -> "_Points":
        crossings, log_sizes, widths, _ = contour.survey(fade, kernel)
        usable = np.isfinite(log_sizes) & np.isfinite(widths)
        cost = (
            np.where(usable, log_sizes, np.inf)[link] - np.where(usable, crossings, 0)[link] * margin[:, None]
        )
        choice = np.argmin(cost, axis=1)
        crossing, width = crossings[link, choice], widths[link, choice]
        log_bound = cost[np.arange(len(link)), choice] + np.log(np.abs(crossing))
        return cls(
            kernel,
            fade,
            link,
            margin,
            margin_noise,
            crossing,
            width,
            log_bound,
            link * cost.shape[1] + choice,
        )

    def _sums(self, at: Array, shape: Shape) -> Sums:
        parts, batch = [], max(1, contour.NODES_AT_ONCE // shape.count_of_nodes)
        for start in range(0, len(at), batch):
            points = owners = at[start : start + batch]
            shared, own_shape = None, shape
            if np.ndim(shape.step):
                own_shape = shape._replace(step=shape.step[start : start + batch])
            elif len(self.fade.law.log_scale) < len(self.link):
                _, first, shared = np.unique(self.key[points], return_index=True, return_inverse=True)
                owners = points[first]
            fade = self.fade.take(self.link[owners])
            path = contour.contours(fade, self.kernel, self.crossing[owners], self.width[owners], own_shape)
            path = path if shared is None else path.take(shared)
            parts.append(contour.sum_terms(path, self.margin[points], self.margin_noise[points]))
        return parts[0] if len(parts) == 1 else Sums(*map(np.concatenate, zip(*parts, strict=True)))

    def invert(self, negligible: float) -> tuple[Array, Array]:
        """Each point's mean and its error."""
        residue = self.kernel.residue * (self.crossing < 0)
        # The bound alone settles the points whose answer is 0 or the limit, to rounding.
        log_negligible = np.log(negligible) if negligible else LOG_UNDERFLOW
        least = np.where(residue > 0, max(LOG_ROUNDS_TO_LIMIT, log_negligible), log_negligible)
        unsettled = self.log_bound > least
        mean, error = residue.copy(), np.where(unsettled, np.inf, np.exp(np.minimum(self.log_bound, 0)))
        for bend in BENDS:
            todo, shape = np.flatnonzero(unsettled), Shape(bend=bend)
            for _ in range(MOST_REFINEMENTS + 1):
                if not todo.size:
                    break
                sums = self._sums(todo, shape)
                found = np.clip(residue[todo] + sums.total, 0, self.kernel.limit or np.inf)
                missed = sums.step_error + sums.end_error
                better = missed + sums.noise < error[todo]
                mean[todo[better]] = found[better]
                error[todo[better]] = (missed + sums.noise + EPSILON * found)[better]
                allowed = TOLERANCE * found + negligible + TINY
                # Rounding is no excuse on a contour that went astray, since another may have less.
                done = missed <= allowed + np.where(sums.astray, -sums.noise, sums.noise)
                unsettled[todo[done]] = False
                going = ~done & ~sums.astray
                # Twice the nodes: a longer contour if it was cut short, else a finer one.
                step = shape.step / np.where(sums.end_error > 0.1 * (allowed + sums.noise), 1, 2)[:, None]
                todo, shape = todo[going], Shape(step[going], 2 * shape.count_of_nodes - 1, bend)
        return mean, error
