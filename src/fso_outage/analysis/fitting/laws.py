"""Fitting each law to a histogram, and ranking the laws by their likelihood."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from fso_outage.analysis.design.evaluate import required_snr_columns
from fso_outage.analysis.fitting import blocks, likelihood
from fso_outage.analysis.fitting.families import FAMILIES, Family
from fso_outage.analysis.fitting.likelihood import Histogram
from fso_outage.arrays import Array, Real
from fso_outage.channel.attenuation import DB_PER_NEPER
from fso_outage.link.model import Link
from fso_outage.metrics.derived import derived_columns
from fso_outage.metrics.evaluate import outage_columns

BEST, TIE, WORSE = "best", "a tie", "worse"


def fading_only_link(**turbulence: Any) -> Link:
    """A link with fading and no pointing error, whose mean SNR in dB is the fade margin in optical dB."""
    return Link(**turbulence, phi=np.inf, detection="heterodyne", threshold_snr_db=0.0)


def fades_db(link: Link, chances: Real) -> Array:
    """The levels, in optical dB from the mean, under which such a link's gain lies with these chances."""
    return -required_snr_columns(link.replace(target_outage=chances))["required_mean_snr_electrical_db"]


def probabilities_below(link: Link, levels_db: Array) -> Array:
    """The probability that such a link's gain is below each level, in optical dB from the mean."""
    return outage_columns(link.replace(mean_snr_db=-levels_db))["outage"]


@dataclass(frozen=True)
class FittedLaw:
    """A law with one set of parameters, or with several. `mean_db` is its mean, in the histogram's unit."""

    link: Link
    fields: dict[str, Array]
    mean_db: Array

    @classmethod
    def at(cls, family: Family, histogram: Histogram, points: Array) -> "FittedLaw":
        *parameters, centre = np.moveaxis(points, -1, 0)
        fields = family.fields(*parameters)
        log_mean = histogram.centre + histogram.deviation * centre + family.log_mean(*parameters)
        return cls(fading_only_link(fading=family.name, **fields), fields, DB_PER_NEPER * log_mean)

    def link_fields(self) -> dict[str, Array]:
        """Both shapes, which are NaN for a law without them, and the law's own index."""
        index = derived_columns(self.link, "parameters")["scintillation_index"]
        shapes = dict.fromkeys(("fading_alpha", "fading_beta"), np.full(index.shape, np.nan))
        return shapes | {"scintillation_index": index} | self.fields


@dataclass(frozen=True)
class LawFit:
    """One law's maximum-likelihood fit, and how it compares with the best law's."""

    family: Family
    point: Array
    fitted: FittedLaw
    # Of ln power.
    log_likelihood: float
    # How far it falls short of the best law's, in standard errors from the blocks.
    shortfall: float
    verdict: str

    @property
    def bounds_reached(self) -> list[str]:
        """A message for each parameter that ended at one of its bounds."""
        ends = zip(self.point, self.family.bounds, self.family.at_bounds, strict=False)
        return [
            text
            for value, bounds, texts in ends
            for bound, text in zip(bounds, texts, strict=True)
            if abs(value - bound) < 1e-6
        ]

    def resampled(self, histogram: Histogram, draws: Array) -> FittedLaw:
        """The law refitted to each resampled record, as a column."""
        every = np.vstack([np.ones(draws.shape[1]), draws])
        whole, *points = likelihood.refit(self.family, histogram.resampled(every), self.point)
        # The coarse histogram shifts every fit alike.
        shifted = np.clip(np.array(points) + self.point - whole, *likelihood.parameter_bounds(self.family))
        return FittedLaw.at(self.family, histogram, shifted[:, None])


def fit_laws(coarse: Histogram, fine: Histogram) -> list[LawFit]:
    """Each law's fit, the best first.

    Two laws tie if the blocks of the coarse histogram disagree on which is likelier.
    """
    peaks = [
        (family, *likelihood.polish(family, fine, likelihood.search(family, coarse))) for family in FAMILIES
    ]
    peaks.sort(key=lambda peak: -peak[2])
    count = len(coarse.censored)
    by_block = np.array(
        [
            likelihood.log_likelihoods(family, coarse, point[None, None], np.arange(count))[:, 0]
            for family, point, _ in peaks
        ]
    )
    errors = np.sqrt(count) * np.std(by_block[0] - by_block, axis=1, ddof=1)
    shortfalls = (peaks[0][2] - np.array([peak[2] for peak in peaks])) / np.maximum(errors, 1e-300)
    ties = shortfalls < blocks.t_quantile(count)
    verdicts = np.where(ties, TIE if ties.sum() > 1 else BEST, WORSE)
    return [
        LawFit(
            family, point, FittedLaw.at(family, coarse, point), log_likelihood, float(shortfall), str(verdict)
        )
        for (family, point, log_likelihood), shortfall, verdict in zip(
            peaks, shortfalls, verdicts, strict=True
        )
    ]
