"""Estimating a dark level that the user did not give, and how far it would move the fades."""

from dataclasses import dataclass, replace

import numpy as np

from fso_outage.analysis.fitting import faults, likelihood
from fso_outage.analysis.fitting.families import FAMILIES
from fso_outage.analysis.fitting.likelihood import FINE_NODES, Histogram
from fso_outage.analysis.fitting.power import PowerRecord
from fso_outage.arrays import Array

# Each offset that is tried leaves this share of the last one's gap to the lowest reading.
_GAP_SHRINKS_TO = 0.5
# The gap stays over this many of the histogram's steps, which would otherwise blur it.
_LEAST_GAP_IN_STEPS = 3
_NEGLIGIBLE = 0.1
# A log-likelihood this far under the best, counted in independent samples, is ruled out at 95 %.
_RULED_OUT = 1.92


@dataclass(frozen=True)
class Offset:
    """A constant that the detector may have added to the power, in the record's linear unit."""

    power: float
    record: PowerRecord

    def fades_db(self, chances: Array) -> tuple[Array, Array]:
        """The measured fades in optical dB from the mean: as they stand, and without the offset."""
        level = np.quantile(self.record.power, chances)
        mean = self.record.mean
        return 10 * np.log10(level / mean), 10 * np.log10((level - self.power) / (mean - self.power))

    def removed(self) -> PowerRecord:
        """The record with this offset subtracted."""
        record = self.record
        return replace(record, series=record.series - self.power, floor=max(record.floor - self.power, 0))


def _log_likelihood(fine: Histogram, offset: float) -> float:
    """The best law's log-likelihood for the power less an offset, which is a share of the mean power.

    It is the density of the original ln power, so that different offsets compare.
    """
    nodes = np.log(np.exp(fine.nodes) - offset)
    weights = fine.weights[0]
    floor = np.log(np.exp(fine.floor) - offset) if fine.censored.any() else -np.inf
    one_block = np.zeros(len(nodes), int)
    coarse = replace(Histogram.of(nodes, weights, one_block, floor), censored=fine.censored)
    shifted = replace(coarse, nodes=nodes, weights=fine.weights)
    best = max(
        likelihood.log_likelihoods(
            family, shifted, likelihood.search(family, coarse)[None, None], one_block[:1]
        )
        for family in FAMILIES
    )
    return float(best.item() + weights @ (fine.nodes - nodes))


def likeliest_offset(
    record: PowerRecord, fine: Histogram, without: float, independent: float
) -> Offset | None:
    """The offset, between 0 and the lowest reading, under which the record is likeliest. None for 0.

    `fine` is the record's histogram, in one block, and `without` the best log-likelihood with no offset.
    """
    lowest = record.power.min() / record.mean
    # A smaller offset moves the fade at 1e-3 by under 0.5 dB.
    if lowest < _NEGLIGIBLE * faults.quantiles(record.gain, 1e-3):
        return None
    least_gap = lowest * _LEAST_GAP_IN_STEPS * fine.deviation / FINE_NODES
    best = without
    best_offset = 0.0
    gap = lowest * _GAP_SHRINKS_TO
    while gap > least_gap > 0:
        found = _log_likelihood(fine, lowest - gap)
        if found > best:
            best = found
            best_offset = lowest - gap
        elif (best - found) * independent / len(record.power) > _RULED_OUT:
            break
        gap *= _GAP_SHRINKS_TO
    return Offset(best_offset * record.mean, record) if best_offset else None
