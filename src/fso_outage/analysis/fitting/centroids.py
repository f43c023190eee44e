"""Fitting the jitters, the boresight and the correlation to a beam's centroids, with a test of normality."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from fso_outage.analysis.fitting import blocks, faults
from fso_outage.analysis.fitting.inputs import check_length, check_numbers
from fso_outage.arrays import Array
from fso_outage.diagnostics import SEPARATOR
from fso_outage.errors import InputError
from fso_outage.io.tables import headers, units
from fso_outage.link.schema import FIELDS

# A mean that is further than this many jitters from 0 is taken for a place on a sensor, not an offset.
FARTHEST_BORESIGHT = 5
TAIL_CHANCE = 1e-2
# A Gaussian's offset passes this many standard deviations with that chance.
_GAUSSIAN_TAIL = math.sqrt(-2 * math.log(TAIL_CHANCE))
# No Gaussian record is long enough to reach this many, so such a frame has lost the beam.
_LOST_BEAM_JITTERS = 10
_MOMENTS = ((0, 0), (1, 0), (0, 1), (2, 0), (0, 2), (1, 1), (3, 0), (0, 3), (4, 0), (0, 4))
_RADII = np.linspace(0, 2 * _LOST_BEAM_JITTERS, 2001)


@dataclass(frozen=True)
class CentroidOptions:
    """Options of a fit to centroids. The aim point is in the centroids' unit.

    Each is a flag of `fit` and a keyword of `fit_pointing`.
    """

    cm_per_unit: float | None = None
    mrad_per_unit: float | None = None
    aim_x: float | None = None
    aim_y: float | None = None

    def check(self) -> None:
        check_numbers(vars(self))
        scales = [each for each in (self.cm_per_unit, self.mrad_per_unit) if each is not None]
        if len(scales) > 1 or min(scales, default=1) <= 0:
            raise InputError("give one of --cm-per-unit and --mrad-per-unit, with a value above 0")
        if (self.aim_x is None) != (self.aim_y is None):
            raise InputError("--aim-x and --aim-y go together; give both")


@dataclass(frozen=True)
class PointingFit:
    """A fit to centroids: the result's row, and what its plot needs.

    `offsets` are from the mean, in `unit`. `radii` are in standard deviations.
    """

    row: dict[str, Any]
    warnings: list[str]
    unit: str
    offsets: Array
    radii: Array


def _scale(names: tuple[str, str], options: CentroidOptions) -> tuple[str, Array]:
    """The result's unit, and each axis's factor to it."""
    written = [headers.words_and_unit(name)[1] for name in names]
    for unit, factor in (("cm", options.cm_per_unit), ("mrad", options.mrad_per_unit)):
        if factor is not None and all(written) and written[0] != written[1]:
            raise InputError(
                f"the axes are in {' and '.join(written)}, so one scale cannot serve; leave it out"
            )
        if factor is not None:
            return unit, np.full((2, 1), factor)
    for unit in ("cm", "mrad"):
        field = FIELDS[f"jitter_{unit}"]
        if all(each and units.fits(each, field) for each in written):
            converters = [units.converter(each, field) for each in written]
            return unit, np.array([[convert(1.0) if convert else 1.0] for convert in converters])
    raise InputError(
        "the centroids have no scale; give --cm-per-unit, the cm at the receiver in one of their units, "
        "or --mrad-per-unit"
    )


def _statistics(moments: Array) -> dict[str, Array]:
    """The means, jitters, correlation, skewness and kurtosis of each resample.

    `moments` has a row for each, with its sums of the powers in `_MOMENTS`.
    """
    count, *sums = moments.T
    x, y, xx, yy, xy, xxx, yyy, xxxx, yyyy = np.array(sums) / count
    found = {"mean_x": x, "mean_y": y, "jitter_x": np.sqrt(xx - x**2), "jitter_y": np.sqrt(yy - y**2)}
    found["jitter_correlation"] = np.clip((xy - x * y) / (found["jitter_x"] * found["jitter_y"]), -1, 1)
    for axis, first, second, third, fourth in (("x", x, xx, xxx, xxxx), ("y", y, yy, yyy, yyyy)):
        deviation = found[f"jitter_{axis}"]
        found[f"skewness_{axis}"] = (third - 3 * first * second + 2 * first**3) / deviation**3
        central = fourth - 4 * first * third + 6 * first**2 * second - 3 * first**4
        found[f"excess_kurtosis_{axis}"] = central / deviation**4 - 3
    return found


def _tail_ratios(radii: Array, block: Array, draws: Array) -> Array:
    """For each record, the offset that 1 % of it passes, over that of a Gaussian with its own spread."""
    place = np.minimum(np.searchsorted(_RADII, radii), len(_RADII) - 1)
    counts = np.bincount(block * len(_RADII) + place, minlength=draws.shape[1] * len(_RADII))
    under = draws @ counts.reshape(draws.shape[1], -1).cumsum(axis=1)
    passed = _RADII[[np.searchsorted(row, (1 - TAIL_CHANCE) * row[-1]) for row in under]]
    return passed / np.sqrt(draws @ np.bincount(block, radii**2) / under[:, -1] / 2) / _GAUSSIAN_TAIL


def _marked_lost(centroids: Array) -> Array:
    """A mask of the frames that the tracker marked as lost, by one value such as 0 or -1 on both axes."""
    x, y = centroids
    marks, counts = np.unique(x[x == y], return_counts=True)
    if not marks.size:
        return np.zeros(len(x), bool)
    marked = (x == marks[counts.argmax()]) & (x == y)
    # Whole pixels repeat by themselves, but then their neighbours do too.
    others = np.unique(x[~marked] + 1j * y[~marked], return_counts=True)[1]
    return marked & (len(others) > 30 and counts.max() > 5 * others.max())


def _far_off(centroids: Array) -> Array:
    return np.any(
        [
            np.abs(each - np.median(each)) > _LOST_BEAM_JITTERS * faults.robust_deviation(each)
            for each in centroids
        ],
        axis=0,
    )


def _without_dropouts(centroids: Array) -> tuple[Array, list[str]]:
    finders: dict[str, Callable[[Array], Array]] = {
        "with no value": lambda each: ~np.isfinite(each[0] + each[1]),
        "with one and the same value on both axes": _marked_lost,
        "in which the value is stuck": lambda each: faults.stuck(each[0]) & faults.stuck(each[1]),
        f"over {_LOST_BEAM_JITTERS} jitters from the rest": _far_off,
    }
    warnings = []
    for what, find in finders.items():
        if (lost := find(centroids)).any():
            warnings.append(
                f"the record has dropouts {what}: {np.count_nonzero(lost):,} of its frames were left out, "
                "so the jitter says nothing of them"
            )
        centroids = centroids[:, ~lost]
        check_length(centroids.shape[1])
        if not np.all(np.ptp(centroids, axis=1) > 0):
            raise InputError(
                "one of the two columns never varies; choose the centroid's with --x-column and --y-column"
            )
    return centroids, warnings


def _record_warnings(offsets: Array, unit: str, independent: float) -> list[str]:
    found = blocks.short_record_warnings(independent)
    for axis, values in zip("xy", offsets, strict=True):
        if drift := faults.drift(values):
            found.append(
                f"the mean of {axis} drifts by {drift.change:+.2g} {unit}, {drift.kind}, "
                "which counts as jitter"
            )
        if step := faults.coarse_step(values):
            found.append(
                f"{axis} is in steps of {step:.2g} {unit}, "
                "which widens so small a jitter and spoils its shape"
            )
        elif count := faults.clipped_count(values) + faults.clipped_count(-values):
            found.append(
                f"{axis} looks clipped, with {count:,} frames at an end of its range, "
                "so its jitter is too low"
            )
    return found


def _boresight(means: Array, jitters: Array, aim: Array | None) -> tuple[Array, list[str]]:
    if aim is not None:
        return means - aim, []
    if np.hypot(*means) <= FARTHEST_BORESIGHT * jitters.max():
        return means, [
            "the boresight is from an aim point of (0, 0): give --aim-x and --aim-y if that is elsewhere"
        ]
    return np.full(2, np.nan), [
        "the boresight is empty, so a link would take a preset's or 0: the centroids lie far from (0, 0), "
        "so give the aim point with --aim-x and --aim-y"
    ]


def _normality_verdict(tail_ratios: Array, statistics: dict[str, Array], count: int) -> str:
    """Whether the centroids are consistent with Gaussian jitter, and if not how they differ.

    Each array holds the record's value, then the resampled ones. There are five tests, so each is strict.
    """

    def stands_out(values: Array, confidence: float) -> bool:
        return abs(values[0]) > blocks.t_quantile(count, confidence) * values[1:].std()

    if stands_out(tail_ratios - 1, 0.99):
        return "heavier tail" if tail_ratios[0] > 1 else "lighter tail"
    moments = (values for name, values in statistics.items() if name.startswith(("skew", "excess")))
    return "another shape" if any(stands_out(values, 0.999) for values in moments) else "consistent"


def fit_centroids(centroids: Array, names: tuple[str, str], options: CentroidOptions) -> PointingFit:
    """Fit the jitter to centroids, with a row for each axis. `names` are headers, and may give a unit."""
    options.check()
    unit, scale = _scale(names, options)
    centroids, warnings = _without_dropouts(centroids * scale)
    means = centroids.mean(axis=1)
    offsets = centroids - means[:, None]
    independent = min(map(blocks.independent_samples, offsets))
    block = blocks.blocks_of(offsets.shape[1], independent)
    count = int(block[-1]) + 1
    # The first row is the record itself.
    draws = np.vstack([np.ones(count), blocks.draws(count)])
    statistics = _statistics(
        draws @ np.array([np.bincount(block, offsets[0] ** i * offsets[1] ** j) for i, j in _MOMENTS]).T
    )
    radii = np.sqrt(np.sum(offsets * (np.linalg.pinv(np.cov(offsets, bias=True)) @ offsets), axis=0).clip(0))
    aim = None if options.aim_x is None else np.array([options.aim_x, options.aim_y]) * scale[:, 0]
    boresight, aim_warnings = _boresight(means, offsets.std(axis=1), aim)
    # By the stem and the unit of the column's name.
    estimates = {
        ("jitter_x", f"_{unit}"): statistics["jitter_x"],
        ("jitter_y", f"_{unit}"): statistics["jitter_y"],
        ("jitter_correlation", ""): statistics["jitter_correlation"],
        ("boresight_x", f"_{unit}"): statistics["mean_x"] + boresight[0],
        ("boresight_y", f"_{unit}"): statistics["mean_y"] + boresight[1],
        ("tail_ratio", ""): _tail_ratios(radii, block, draws),
    }
    row: dict[str, Any] = {stem + ending: float(values[0]) for (stem, ending), values in estimates.items()}
    row["gaussian"] = _normality_verdict(estimates["tail_ratio", ""], statistics, count)
    row |= {
        name: float(values[0]) for name, values in statistics.items() if name.startswith(("skew", "excess"))
    }
    for (stem, ending), values in estimates.items():
        row |= blocks.with_interval(stem, ending, values[0], values[1:], count)
    row |= {
        "samples_used": len(radii),
        "independent_samples": round(independent),
        "blocks": count,
    }
    warnings += aim_warnings + _record_warnings(offsets, unit, independent)
    if row["gaussian"] == "heavier tail":
        warnings.append(
            f"1 % of the offsets pass {row['tail_ratio']:.2f} times what Gaussian jitter would give, "
            "so these fields will give too low an outage"
        )
    return PointingFit(row | {"warnings": SEPARATOR.join(warnings)}, warnings, unit, offsets, radii)
