"""The statistics of simulated fading.

Neighbouring samples are not independent, so each error comes from the scatter between whole realisations.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from fso_outage.arrays import Array
from fso_outage.wave_optics.chunks import BINS, BINS_UNDER_THE_MEAN

# Standard errors in a 95 % interval.
REACH = 1.96
# A probability is resolved if it rests on as much as this many realisations would give in equal parts.
FEWEST_CARRYING = 10


def mean_and_error(rows: Array) -> tuple[Array, Array]:
    return rows.mean(axis=0), rows.std(axis=0, ddof=1) / np.sqrt(len(rows))


@dataclass(frozen=True)
class SimulatedFading:
    """The histograms of one case's received power.

    `shares` holds each realisation's share of samples in each bin.
    """

    shares: Array
    variances: Array
    bin_width_db: float

    @classmethod
    def read(cls, files: Iterable[str], aperture: int = 0) -> Self:
        """The fading behind one of the case's apertures, from its chunks."""
        counts, variances = [], []
        for name in files:
            with np.load(name) as chunk:
                counts.append(chunk["counts"][aperture])
                variances.append(chunk["variances"][aperture])
                width = chunk["bin_width_db"][aperture].item()
        table = np.vstack(counts)
        return cls(table / table.sum(axis=1, keepdims=True), np.concatenate(variances), width)

    @property
    def scintillation_index(self) -> tuple[float, float]:
        """The scintillation index and its standard error."""
        mean, error = mean_and_error(self.variances)
        return float(mean), float(error)

    @property
    def centres_db(self) -> Array:
        return (np.arange(BINS) + 0.5 - BINS_UNDER_THE_MEAN) * self.bin_width_db

    @cached_property
    def distribution(self) -> tuple[Array, Array, Array]:
        """Rising levels in optical dB from the mean, the chance of less power, and its standard error.

        It starts at the deepest level from which on the samples resolve that chance.
        """
        under = self.shares.cumsum(axis=1)[:, :-1]
        carrying = under.sum(axis=0) ** 2 / np.maximum(np.square(under).sum(axis=0), 1e-300)
        first = np.flatnonzero(carrying < FEWEST_CARRYING).max(initial=-1) + 1
        return (self.centres_db[:-1] + self.bin_width_db / 2)[first:], *mean_and_error(under[:, first:])

    @property
    def least_resolved(self) -> float:
        return float(self.distribution[1][0])

    def fades_db(self, chances: Array) -> tuple[Array, Array, Array]:
        """The level under which the power lies with each chance, and its 95 % interval; NaN if too deep."""
        levels, under, error = self.distribution
        curves = (np.maximum.accumulate(under + side * REACH * error) for side in (0, 1, -1))
        level, low, high = (
            np.interp(np.log(chances), np.log(curve), levels, left=np.nan) for curve in curves
        )
        return level, low, np.where(np.isnan(level), np.nan, high)
