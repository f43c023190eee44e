"""Preparing received power for a fit: making it linear, subtracting its dark level, removing dropouts."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fso_outage.analysis.fitting import faults, units
from fso_outage.analysis.fitting.inputs import FEWEST_SAMPLES, check_length, check_numbers
from fso_outage.arrays import Array, runs
from fso_outage.channel.attenuation import DB_PER_NEPER
from fso_outage.errors import InputError

MOST_CENSORED = 0.7
# In ln power. Less is no fading to speak of, and is past what the laws' shapes can reach.
LEAST_DEVIATION = 2e-3


@dataclass(frozen=True)
class PowerOptions:
    """Options of a fit to received power. The dark level and the noise floor are in the readings' unit.

    Each is a flag of `fit` and a keyword of `fit_fading`.
    """

    unit: str | None = None
    dark_level: float | None = None
    noise_floor: float | None = None
    sample_rate_hz: float | None = None
    fade_level_db: float | None = None

    def check(self) -> None:
        check_numbers({name: value for name, value in vars(self).items() if name != "unit"})
        if self.sample_rate_hz is not None and self.sample_rate_hz <= 0:
            raise InputError("--sample-rate-hz must be above 0")
        if self.fade_level_db is not None and self.sample_rate_hz is None:
            raise InputError("--fade-level-db is for counting fades in time; give --sample-rate-hz too")


@dataclass(frozen=True)
class PowerRecord:
    """Received power, ready to fit.

    `series` is linear, with NaN where a sample is left out. A sample under `floor` is censored.
    """

    series: Array
    floor: float
    unit: str
    warnings: list[str]

    @cached_property
    def power(self) -> Array:
        return self.series[~np.isnan(self.series)]

    @cached_property
    def mean(self) -> float:
        return float(self.power.mean())

    @cached_property
    def gain(self) -> Array:
        return self.power / self.mean

    @cached_property
    def levels(self) -> Array:
        """ln of the power over its mean, with -inf for a censored sample."""
        seen = self.power > self.floor
        return np.log(self.gain, out=np.full(len(seen), -np.inf), where=seen)

    @cached_property
    def uncensored_levels(self) -> Array:
        return self.levels[np.isfinite(self.levels)]

    @cached_property
    def floored_levels(self) -> Array:
        """ln of the power over its mean, with the floor's level for a censored sample."""
        return np.maximum(self.levels, self.floor_level)

    @property
    def floor_level(self) -> float:
        return math.log(self.floor / self.mean) if self.floor else -math.inf


def _describe_samples(mask: Array) -> str:
    starts = runs(mask)[0]
    places = "1 place, at" if len(starts) == 1 else f"{len(starts):,} places, the first at"
    return f"{np.count_nonzero(mask):,} of the samples, in {places} sample {starts[0] + 1:,}"


def _noise_level(power: Array) -> float:
    """How far the record goes under 0, or its converter's step if that is more."""
    lowest = np.unique(np.partition(power, min(1000, len(power) - 1))[:1000])
    return float(
        max(-lowest[0], np.diff(lowest).min(initial=np.inf) if len(lowest) > 1 else 0, 1e-30 * power.max())
    )


def _without_faults(series: Array, floor: float) -> tuple[Array, list[str]]:
    """The series with NaN for dropouts, spikes and stuck runs, and a warning for each kind found."""

    def levels(power: Array) -> Array:
        least = floor
        if not floor and power.min() <= 0:
            least = _noise_level(power)
        return np.log(np.maximum(power, least))

    def negative_codes(power: Array) -> Array:
        return (power < 0) & (power.min() < 0 and faults.low_outliers(power))

    finders: dict[str, Callable[[Array], Array]] = {
        "dropouts, far under the dark level": negative_codes,
        "dropouts, far deeper than any fade": lambda power: faults.low_outliers(levels(power)),
        "dropouts, far longer than any fade": faults.blocked,
        "spikes, far above any peak": lambda power: faults.low_outliers(-levels(power)),
        # At an end of the range, that is clipping or a fade under the floor.
        "dropouts in which the value is stuck": lambda power: (
            faults.stuck(power) & (power > max(power.min(), floor)) & (power < power.max())
        ),
    }
    kept = np.isfinite(series)
    found = {"dropouts with no value": ~kept}
    power = series[kept]
    # Each kind is looked for in what the last has left.
    for name, find in finders.items():
        if (mask := find(power)).any():
            found[name] = np.zeros(len(series), bool)
            found[name][kept] = mask
            kept = kept & ~found[name]
            power = power[~mask]
    warnings = [
        f"the record has {name} ({_describe_samples(mask)}): "
        "they were left out, so the fit says nothing of them"
        for name, mask in found.items()
        if mask.any()
    ]
    return np.where(kept, series, np.nan), warnings


def _shape_warnings(record: PowerRecord) -> list[str]:
    power = record.power
    levels = record.floored_levels
    found = []
    if count := faults.clipped_count(power):
        found.append(
            f"the record looks clipped, with {count:,} samples at its highest values: "
            "the mean and the index are too low, so measure again with less gain"
        )
    if not record.floor and (count := faults.clipped_count(-levels)):
        found.append(
            f"the record looks clipped from below, with {count:,} samples at its lowest values: "
            "give --noise-floor a little above them, and --dark-level if the reading with no light is not 0"
        )
    if step := faults.coarse_step(levels):
        found.append(
            f"the record is in steps of {DB_PER_NEPER * step:.2g} dB, which is coarse beside its fading: "
            "that widens the fading and can make the wrong law the best, so log finer steps"
        )
    if drift := faults.drift(levels):
        found.append(
            f"the mean drifts by {DB_PER_NEPER * drift.change:+.2g} dB, {drift.kind}: "
            "the fit counts that as fading, so fit a steadier part of the record"
        )
    return found


def _linear(values: Array, unit: str, options: PowerOptions) -> tuple[Array, float]:
    """The linear power and the noise floor, each less the dark level."""

    def linear_or_zero(reading: float | None) -> float:
        return 0.0 if reading is None else float(units.to_linear(np.float64(reading), unit))

    dark = linear_or_zero(options.dark_level)
    floor = linear_or_zero(options.noise_floor)
    if options.noise_floor is not None and floor <= dark:
        total = f", such as {dark + floor:g}" if unit == units.LINEAR and floor > 0 else ""
        raise InputError(
            f"--noise-floor is a reading, and so lies above the dark level; give the reading{total}"
        )
    series = units.to_linear(values, unit) - dark
    if faults.quantiles(series[np.isfinite(series)], 0.5) <= 0:
        cure = (
            "check --dark-level"
            if options.dark_level
            else "if the signal falls with light, give --unit negative"
        )
        raise InputError(
            f"half of its values or more show no light over a dark level of {options.dark_level or 0:g}; "
            f"{cure}"
        )
    return series, floor - dark if options.noise_floor is not None else 0.0


def prepare(values: Array, header: str, options: PowerOptions) -> PowerRecord:
    """The record to fit, from values as they were logged, with NaN for a missing one.

    `header` may name their unit.
    """
    options.check()
    finite = values[np.isfinite(values)]
    check_length(len(finite))
    unit = units.resolve_unit(finite, header, options.unit)
    # In dB, no light is minus infinity.
    values = np.where(np.isposinf(values), np.nan, values)
    series, floor = _linear(values, unit, options)
    series, warnings = _without_faults(series, floor)
    if not floor and np.nanmin(series) <= 0:
        floor = _noise_level(series[~np.isnan(series)]) * (1 if np.nanmin(series) < 0 else 0.5)
        warnings.append(
            "the record reaches its dark level, "
            f"so the {np.count_nonzero(series <= floor):,} samples within {floor:.3g} of it "
            "were censored as noise: deep fades depend on both levels, so give --dark-level and --noise-floor"
        )
    record = PowerRecord(series, floor, unit, warnings)
    seen = record.uncensored_levels
    if len(seen) < max(FEWEST_SAMPLES / 2, (1 - MOST_CENSORED) * len(record.levels)):
        raise InputError(
            f"only {len(seen):,} of its {len(record.levels):,} values lie over the noise floor; "
            "check --dark-level, and give a lower --noise-floor"
        )
    if seen.std() < LEAST_DEVIATION:
        raise InputError(
            f"it varies by only {100 * seen.std():.2g} %, which is no fading to fit; "
            "check the column and --dark-level"
        )
    warnings += _shape_warnings(record)
    return record
