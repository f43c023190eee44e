"""Mellin inversion for a fading law that has no transform in closed form, with the paper's pointing law.

On a vertical line Re s = c, the law's transform is the FFT of its probabilities on a lattice, tilted by
h_a^(−c). The trapezoid rule along that line adds images of the metric, one period of the FFT apart.
Chernoff's bound gives the c with the shortest period at which they are negligible.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import special

from fso_outage.arrays import Array
from fso_outage.channel import complex_exp
from fso_outage.channel.fading.base import LawByDistribution
from fso_outage.channel.pointing.beckmann import Beckmann
from fso_outage.metrics.kernels import Kernel

# Crossings to choose from, as shares of the way to the nearest pole.
_SHARES = special.expit(np.arange(-6, 6.1, 0.75))
# Where the law's tails are looked at, in its own scale.
_LOW_PROBES = -np.r_[0:5:0.5, 6, 8, 12, 20]
_HIGH_PROBES = np.geomspace(4, 40, 9)
# In nepers: how far under the metric an image or a cut-off tail lies, and how far over it the terms may.
_NEGLIGIBLE, _MOST_CANCELLING = 25.0, 7.0
_SIZES = np.sort(np.outer([4, 5, 6], 2 ** np.arange(5, 14)), axis=None)
_VALUES_AT_ONCE, _BANDS, _TRIES = 2**17, 8, 2
# Relative. The estimate of the error is a sum of the terms' sizes, so the true error is far smaller.
_TOLERANCE, _ROUNDING = 8e-9, 1e-15


class _Lines(NamedTuple):
    """For each point, the line that it is integrated along, and the lattice of ln h_a."""

    link: Array
    margin: Array
    choice: Array
    crossing: Array
    period: Array
    lowest: Array
    highest: Array
    step: Array
    # About ln E[h_a^(−c)], and ln of the largest image.
    log_moment: Array
    log_image: Array

    def take(self, which: Array) -> "_Lines":
        return _Lines(*(each[which] for each in self))


def _choose_lines(
    kernel: Kernel, law: LawByDistribution, pointing: Beckmann, links: Array, margin: Array
) -> _Lines:
    points = np.arange(len(links))
    scale, exponent = law.log_scale[:, None], law.tail_exponent[:, None]
    log_cdf, log_survival = law.log_cdf(scale * _LOW_PROBES), law.log_survival(scale * _HIGH_PROBES)
    if kernel.limit:
        crossings = np.minimum(exponent, pointing.tail_exponent[:, None]) * _SHARES
        peaks = np.max(log_cdf[:, None] - (crossings * scale)[:, :, None] * _LOW_PROBES, axis=2)
        log_moments = peaks - np.log1p(-crossings / exponent) + 1
    else:
        crossings = np.tile(-kernel.left_pole * _SHARES[::-1], (len(scale), 1))
        log_moments = np.ones_like(crossings)
    factor, log_size = kernel.transform(crossings)
    log_sizes = log_moments + pointing.log_inverse_moment(crossings) + np.log(np.abs(factor)) + log_size
    bounds = log_sizes[links] - crossings[links] * margin[:, None]
    least = bounds.min(axis=1, keepdims=True)
    # An image that is T away is under the bound at another crossing, times e^(−T·the distance to it).
    apart = crossings[links, None, :] - crossings[links, :, None]
    rates = apart / (bounds - least + _NEGLIGIBLE)[:, None, :]
    periods = 1 / np.minimum(rates.max(axis=2), np.abs(rates.min(axis=2)))
    choice = np.argmin(np.where(bounds - least < _MOST_CANCELLING, periods, np.inf), axis=1)
    crossing, log_moment = crossings[links, choice], log_moments[links, choice]
    # The CDF is at most C h^b.
    log_coefficient = np.max(log_cdf - exponent * scale * _LOW_PROBES, axis=1)[links]
    scale, exponent, depth = scale[links, 0], exponent[links, 0], _NEGLIGIBLE + _MOST_CANCELLING / 2
    is_past = log_survival[links] - np.outer(crossing * scale, _HIGH_PROBES) < log_moment[:, None] - depth
    return _Lines(
        links,
        margin,
        choice,
        crossing,
        np.where(is_past[:, -1], periods[points, choice], np.inf),
        (log_moment - log_coefficient - depth) / (exponent - crossing),
        scale * _HIGH_PROBES[is_past.argmax(axis=1)],
        # A law that is tilted far into its tail has finer features. The constants were found by trying.
        scale / (7 + 5 * np.maximum(crossing, 0) / exponent),
        log_moment,
        least[:, 0] - _NEGLIGIBLE,
    )


def _spectra(law: LawByDistribution, lines: _Lines, size: int) -> tuple[Array, Array, Array]:
    """The FFTs of the tilted probabilities, each point's row of them, and ln h_a at its first probability."""
    # Slow to load, and most links do not need it.
    from scipy import fft

    _, first, place = np.unique(
        lines.link * len(_SHARES) + lines.choice, return_index=True, return_inverse=True
    )
    own = _Lines(*(each[first, None] for each in lines))
    count = min(size, int(np.max((own.highest - own.lowest) / own.step)) + 1)
    log_gain = own.highest + own.step * np.arange(-count, 1)
    tilted_cdf = np.exp(law.take(own.link[:, 0]).log_cdf(log_gain) - own.crossing * log_gain - own.log_moment)
    tilted = tilted_cdf[:, 1:] - np.exp(-own.crossing * own.step) * tilted_cdf[:, :-1]
    return fft.rfft(tilted, size), place, log_gain[place, 1]


def _sums(
    kernel: Kernel, law: LawByDistribution, pointing: Beckmann, lines: _Lines, size: int, negligible: float
) -> tuple[Array, Array]:
    """Each point's integral and its error, by an FFT of this size."""
    spectra, place, first_log_gain = _spectra(law, lines, size)
    total, error = np.zeros((2, len(place)))
    log_factor, shift = lines.log_moment - lines.crossing * lines.margin, lines.margin + first_log_gain
    constants = np.array([lines.crossing, lines.step, log_factor, shift])[:, :, None]
    going = np.arange(len(place))
    # Band by band, until the terms have died away.
    for band in np.split(np.arange(size // 2), _BANDS):
        crossing, step, log_factor, shift = constants[:, going]
        angles = 2 * np.pi / size * band
        s = np.empty((len(going), len(band)), complex)
        s.real, s.imag = crossing, angles / step
        moment, exponent = pointing.take(lines.link[going]).inverse_moment(s)
        transform, log_transform = kernel.transform(s)
        exponent += log_transform + log_factor
        exponent.imag -= s.imag * shift
        terms = complex_exp.exp(exponent)
        terms *= spectra[place[going], band[0] : band[-1] + 1]
        terms *= moment
        # This undoes the averaging over one step of the lattice.
        weights = transform * np.where(band == 0, 1, 2) / size
        terms *= weights / (1 - np.exp(-crossing * step) * np.exp(-1j * angles))
        total[going] += terms.real.sum(axis=1)
        # The band's second half stands for all that is beyond it, and shows the lattice's own error.
        rest = 2 * np.abs(terms[:, len(band) // 2 :]).sum(axis=1)
        ends = (rest <= _TOLERANCE / 2 * total[going] + negligible) | (band[-1] == size // 2 - 1)
        error[going] += _ROUNDING * len(band) * np.abs(terms[:, 0]) + np.where(ends, rest, 0)
        if not (going := going[~ends]).size:
            break
    return total, error + 2 * np.exp(lines.log_image)


def _batches(lines: _Lines, points: Array) -> Iterator[tuple[Array, int]]:
    """Some of the points at a time, with the size of their FFT. Those that need too long a one are left."""
    lattice_sizes = (lines.highest - lines.lowest) / lines.step
    # A batch's lattices are all as long as its longest.
    points = points[np.argsort(lattice_sizes[points])]
    places = np.searchsorted(_SIZES, np.maximum(lines.period / lines.step, lattice_sizes)[points])
    for place in np.unique(places[places < len(_SIZES)]):
        group, size = points[places == place], int(_SIZES[place])
        for start in range(0, len(group), _VALUES_AT_ONCE // size):
            yield group[start : start + _VALUES_AT_ONCE // size], size


def fourier_mean(
    kernel: Kernel, law: LawByDistribution, pointing: Beckmann, links: Array, margin: Array, negligible: float
) -> tuple[Array, Array]:
    """The mean of g(margin + ln(h_a h_p/A0)) at points on these links, and its absolute error.

    The error is infinite where this method fails, as for very weak fading beside much jitter.
    """
    mean, error = np.zeros(len(links)), np.full(len(links), np.inf)
    used, links = np.unique(links, return_inverse=True)
    law, pointing = law.take(used), pointing.take(used)
    # Far from the law's bulk a term can overflow, and such a point fails.
    with np.errstate(all="ignore"):
        lines = _choose_lines(kernel, law, pointing, links, margin)
        for _ in range(_TRIES):
            for at, size in _batches(lines, np.flatnonzero(np.isinf(error))):
                mean[at], error[at] = _sums(kernel, law, pointing, lines.take(at), size, negligible)
            error[~(np.isfinite(mean) & (error <= _TOLERANCE * mean + negligible))] = np.inf
            lines = lines._replace(step=lines.step / 2)
    return mean, error
