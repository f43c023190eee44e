"""Statistics of a record that assume no law: its scintillation index, its fades, and how often they come."""

from dataclasses import dataclass

import numpy as np

from fso_outage.analysis.fitting import blocks
from fso_outage.analysis.fitting.power import PowerRecord
from fso_outage.arrays import Array, runs
from fso_outage.channel.attenuation import DB_PER_NEPER

# A chance is resolved if it rests on as much as this many blocks would give in equal parts.
FEWEST_EFFECTIVE_BLOCKS = 4
# A fade is given if at least this many samples lie under it.
FEWEST_UNDER = 5
DEFAULT_FADE_LEVEL_DB = -3.0
FEWEST_FADES = 10
_LEVELS = 1500


@dataclass(frozen=True)
class EmpiricalDistribution:
    """The record's cumulative distribution, block by block.

    `under` counts each block's samples under each of the rising `levels_db`, which are from the mean.
    """

    levels_db: Array
    under: Array
    # Each block's sums of 1, of the power over the mean, and of its square.
    moments: Array

    @classmethod
    def of(cls, record: PowerRecord, block: Array) -> "EmpiricalDistribution":
        levels = record.levels
        count = block[-1] + 1
        lowest = record.floor_level if np.isinf(levels).any() else levels.min()
        step = (levels.max() - lowest) / (_LEVELS - 1.5)
        place = np.ceil(np.maximum(levels - lowest, 0) / step).astype(np.intp)
        counts = np.bincount(block * _LEVELS + place, minlength=count * _LEVELS).reshape(count, -1)
        moments = np.array([np.bincount(block, each) for each in (None, record.gain, record.gain**2)]).T
        return cls(DB_PER_NEPER * (lowest + step * np.arange(_LEVELS)), counts.cumsum(axis=1), moments)

    @property
    def chances(self) -> Array:
        return self.under.sum(axis=0) / self.moments[:, 0].sum()

    def least_resolved(self, independent: float) -> float:
        """The least probability that the record resolves. Below it, there are too few separate fades."""
        effective_blocks = self.under.sum(axis=0) ** 2 / np.maximum(np.square(self.under).sum(axis=0), 1)
        first = np.flatnonzero(effective_blocks < FEWEST_EFFECTIVE_BLOCKS).max(initial=-1) + 1
        return float(max(self.chances[min(first, _LEVELS - 1)], 1 / independent))

    def means_db(self, draws: Array) -> Array:
        count, total, _ = (draws @ self.moments).T
        return 10 * np.log10(np.maximum(total / count, 1e-300))

    def scintillation_indices(self, draws: Array) -> Array:
        count, total, squares = (draws @ self.moments).T
        return count * squares / total**2 - 1

    def fades_db(self, draws: Array, chances: Array) -> Array:
        """The fade levels at these probabilities, with a row for each resample, from its own mean."""
        under = draws @ self.under
        places = [np.searchsorted(row, chances * row[-1]) for row in under]
        return self.levels_db[places] - self.means_db(draws)[:, None]

    def band(self, draws: Array) -> tuple[Array, Array]:
        """The 95 % interval of the chance at each level."""
        under = draws @ self.under
        return blocks.interval(under / under[:, -1:], self.chances, len(self.under))


def fades_db(record: PowerRecord, chances: Array) -> Array:
    """The levels from the mean with these shares of the samples under them; NaN if too deep to tell."""
    power = np.quantile(record.power, chances)
    known = (power > record.floor) & (chances * len(record.power) >= FEWEST_UNDER)
    return 10 * np.log10(np.where(known, power / record.mean, np.nan))


def fades_in_time(
    record: PowerRecord, rate_hz: float, level_db: float | None
) -> tuple[dict[str, float], list[str]]:
    """The columns for how often the power falls under a level and for how long, and warnings on them.

    The level lies under the mean, whichever sign it is given.
    """
    level_db = DEFAULT_FADE_LEVEL_DB if level_db is None else -abs(level_db)
    level = record.mean * 10 ** (level_db / 10)
    starts, stops = runs(record.power < level)
    milliseconds = 1e3 * (stops - starts) / rate_hz
    warnings = []
    if len(starts) < FEWEST_FADES:
        warnings.append(
            f"the record has {len(starts)} fades under {level_db:g} dB, too few for a rate: "
            "give a shallower --fade-level-db"
        )
    elif np.median(stops - starts) < 2:
        warnings.append(
            "most fades last one sample, so noise may be counted as fades, or shorter fades may be missed: "
            "their rate and their length depend on the sample rate"
        )
    if level < record.floor:
        warnings.append(
            f"the level of {level_db:g} dB lies under the noise floor, so its fades are those of the noise"
        )
    return {
        "fade_level_optical_db": level_db,
        "fades_per_second": len(starts) * rate_hz / len(record.power),
        "mean_fade_ms": milliseconds.mean() if len(starts) else np.nan,
        "longest_fade_ms": milliseconds.max() if len(starts) else np.nan,
    }, warnings
