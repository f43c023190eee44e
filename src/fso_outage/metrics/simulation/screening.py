"""Plain Monte Carlo for rare outages, which dismisses nearly every sample from its leading bits.

A sample is a few uniform numbers of 64 bits: one for each term of ln h_a, and one each for the radius and
the angle of the beam's jitter. A small number means a deep fade or a large radius. So the leading bits of
a sample's numbers already bound its gain from below, and if that bound is over every threshold, the sample
is not out whatever its other bits are. Those are then never drawn.

Every sample gets its own random bits and has the same weight. No probability is computed.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.fading.base import Quantile
from fso_outage.channel.model import Channel
from fso_outage.channel.pointing.base import PolarLoss
from fso_outage.metrics.simulation import monte_carlo

# This bounds the number of cells, and so the memory.
SAMPLES_AT_ONCE = 1 << 30
# With fewer samples than this, a cell is computed in full faster than it is split.
FEWEST_SPLIT = 256
# A bound must clear a threshold by this share, since a computed quantile or overlap rises only to rounding.
_MARGIN = 1e-6
# Work arrays of this length stay in the processor's cache.
_IN_CACHE = 1 << 14
_ALL_BITS = np.uint64(2**64 - 1)


class Cells(NamedTuple):
    """Groups of samples that have the same bits so far, and so need only be counted.

    `drawn` and `undrawn` have a row for each cell, and a column for each uniform number but the angle's.
    `drawn` holds the leading bits, followed by zeros. `undrawn` has a one in the place of each other bit.
    """

    drawn: Array
    undrawn: Array
    samples: Array

    def take(self, rows: Array) -> Self:
        return type(self)(*(array[rows] for array in self))

    @classmethod
    def join(cls, parts: list[Self]) -> Self:
        return cls(*map(np.concatenate, zip(*parts, strict=True)))


# Given cells and one column of each, it draws that number's next bit for every sample, and counts the ones.
NextBit = Callable[[Cells, Array], Array]


def _uniform(bits: Array) -> Array:
    """64 bits as a number strictly between 0 and 1. Small numbers keep all their bits, down to 3e-20."""
    return np.minimum((bits + 0.5) * 2.0**-64, 1 - 2.0**-53)


def _radius(bits: Array) -> Array:
    """The radius of a pair of standard normal variates, by Box and Muller's method."""
    return np.sqrt(-2 * np.log(_uniform(bits)))


@dataclass(frozen=True)
class Screen:
    """One link's ln(h_a h_p/A0) as a function of a sample's bits."""

    fading: list[Quantile]
    loss: PolarLoss

    @classmethod
    def of(cls, channel: Channel) -> Self | None:
        """None if one of the link's laws declines."""
        ((_, law),) = channel.fading.laws
        fading, loss = law.log_quantiles(), channel.pointing.polar_loss()
        return None if fading is None or loss is None else cls(fading, loss)

    def _fading_terms(self, bits: Array) -> list[Array]:
        return [quantile(_uniform(bits[:, column])) for column, quantile in enumerate(self.fading)]

    def log_gain(self, bits: Array, angle: Array) -> Array:
        """The value of each sample, from a row of all its bits and from its angle."""
        return sum(self._fading_terms(bits)) - self.loss.at(_radius(bits[:, -1]), angle)

    def _least_terms(self, bits: Array) -> Array:
        """Each number's least term in the log gain, over the samples whose numbers are no less than these."""
        return np.column_stack([*self._fading_terms(bits), -self.loss.most(_radius(bits[:, -1]))])

    def survivors(self, samples: int, limit: float, next_bit: NextBit) -> Cells:
        """Draw the leading bits of so many samples, and keep those whose log gain may be under the limit."""
        shape = (1, len(self.fading) + 1)
        cells = Cells(np.zeros(shape, np.uint64), np.full(shape, _ALL_BITS), np.array([samples]))
        safe, kept = limit + _MARGIN * (1 + abs(limit)), []
        while len(cells.samples):
            least = self._least_terms(cells.drawn)
            is_dismissed = least.sum(axis=1) >= safe
            cells, least = cells.take(~is_dismissed), least[~is_dismissed]
            # The next bit is drawn for the number in which a one would raise the bound the most.
            next_places = cells.undrawn ^ (cells.undrawn >> 1)
            rises = self._least_terms(cells.drawn | next_places) - least
            is_split = (cells.samples >= FEWEST_SPLIT) & (rises.max(axis=1) > 0)
            kept.append(cells.take(~is_split))
            cells, columns = cells.take(is_split), rises[is_split].argmax(axis=1)
            cells = _split(cells, columns, next_bit(cells, columns))
        return Cells.join(kept)

    def count_under(self, limits: Array, samples: int, rng: np.random.Generator) -> Array:
        """How many of `samples` log gains fall under each limit."""

        def next_bit(cells: Cells, columns: Array) -> Array:
            return np.array([count_ones(rng, count) for count in cells.samples.tolist()], np.int64)

        counts = np.zeros(len(limits), np.int64)
        for start in range(0, samples, SAMPLES_AT_ONCE):
            cells = self.survivors(min(SAMPLES_AT_ONCE, samples - start), limits.max(), next_bit)
            for bits in complete(cells, rng):
                log_gain = self.log_gain(bits, rng.uniform(0, 2 * np.pi, len(bits)))
                counts += np.sort(log_gain[log_gain < limits.max()]).searchsorted(limits)
        return counts


def _split(cells: Cells, columns: Array, ones: Array) -> Cells:
    """The cells of the samples whose next bit in these columns is 0, then of those in which it is 1."""
    is_chosen = np.arange(cells.drawn.shape[1]) == columns[:, None]
    undrawn = np.where(is_chosen, cells.undrawn >> 1, cells.undrawn)
    with_zero = Cells(cells.drawn, undrawn, cells.samples - ones)
    with_one = Cells(cells.drawn | (cells.undrawn ^ undrawn), undrawn, ones)
    return Cells.join([with_zero, with_one])


def count_ones(rng: np.random.Generator, bits: int) -> int:
    """Draw so many random bits, and count the ones."""
    draw = rng.bit_generator.random_raw
    words, rest = divmod(bits, 64)
    ones = (int(draw()) >> (64 - rest)).bit_count()
    for start in range(0, words, _IN_CACHE):
        ones += int(np.bitwise_count(draw(min(_IN_CACHE, words - start))).sum(dtype=np.uint32))
    return ones


def complete(cells: Cells, rng: np.random.Generator) -> Iterator[Array]:
    """Draw the other bits of the cells' samples. Each batch has a row for each sample."""
    ends, total = cells.samples.cumsum(), int(cells.samples.sum())
    for start in range(0, total, _IN_CACHE):
        rows = ends.searchsorted(np.arange(start, min(start + _IN_CACHE, total)), side="right")
        undrawn = cells.undrawn.take(rows, axis=0)
        yield cells.drawn.take(rows, axis=0) | (rng.bit_generator.random_raw(undrawn.shape) & undrawn)


def count_rare_outages(
    channel: Channel, log_threshold: Array, samples: int, rng: np.random.Generator
) -> Array:
    """How many of `samples` gains of one link fall under each threshold. Fast where under 1e-4 of them do.

    A link that has no `Screen` is left to the ordinary sampler.
    """
    screen = Screen.of(channel)
    if screen is None:
        return monte_carlo.count_outages(channel, log_threshold, samples, rng)
    return screen.count_under(log_threshold - channel.log_aligned_gain.item(), samples, rng)
