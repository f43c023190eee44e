"""Fitting the fading laws to a record of received power: a row for each law, beside the measured fades."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fso_outage.analysis.fitting import blocks, laws, measured, units
from fso_outage.analysis.fitting.dark_level import Offset, likeliest_offset
from fso_outage.analysis.fitting.laws import LawFit
from fso_outage.analysis.fitting.likelihood import FINE_NODES, Histogram
from fso_outage.analysis.fitting.measured import EmpiricalDistribution
from fso_outage.analysis.fitting.power import PowerOptions, PowerRecord, prepare
from fso_outage.arrays import Array
from fso_outage.diagnostics import SEPARATOR
from fso_outage.prose import listed, plain_number

FADE_PROBABILITIES = {"1e-1": 1e-1, "1e-2": 1e-2, "1e-3": 1e-3}
_PROBABILITIES = np.array(list(FADE_PROBABILITIES.values()))
# In optical dB. A law that misses a measured fade by less is not worth a warning.
NEAR_DB = 0.5
# A dark level that moves a fade by this much is worth one, even if the best law stays.
FAR_DB = 1.0
Row = dict[str, Any]


@dataclass(frozen=True)
class FadingFit:
    """A fit to received power: the result's rows, with the best law first, and what its plot needs."""

    rows: list[Row]
    # Those that hold for the whole record. A row also has those of its own law.
    warnings: list[str]
    record: PowerRecord
    measured: EmpiricalDistribution
    laws: list[LawFit]
    sample_rate_hz: float | None


def _fade_columns(prefix: str, levels: Array, resampled: Array, count: int) -> Row:
    columns: Row = {}
    for name, level, column in zip(FADE_PROBABILITIES, levels, resampled.T, strict=True):
        columns |= blocks.with_interval(f"{prefix}fade_{name}", "_optical_db", level, column, count)
    return columns


def _record_columns(
    record: PowerRecord, empirical: EmpiricalDistribution, draws: Array, independent: float
) -> Row:
    count = draws.shape[1]
    index = record.gain.var()
    columns = blocks.with_interval(
        "measured_scintillation_index", "", index, empirical.scintillation_indices(draws), count
    )
    columns |= _fade_columns(
        "measured_",
        measured.fades_db(record, _PROBABILITIES),
        empirical.fades_db(draws, _PROBABILITIES),
        count,
    )
    return columns | {
        "resolved_down_to": empirical.least_resolved(independent),
        "samples_used": len(record.power),
        "samples_censored": len(record.levels) - len(record.uncensored_levels),
        "independent_samples": round(independent),
        "blocks": count,
        "power_unit": record.unit,
    }


def _law_columns(
    fit: LawFit, histogram: Histogram, empirical: EmpiricalDistribution, draws: Array, record: PowerRecord
) -> Row:
    refitted = fit.resampled(histogram, draws)
    count = draws.shape[1]
    fields = fit.fitted.link_fields()
    resampled = refitted.link_fields()
    row: Row = {"fading": fit.family.name} | {name: float(value) for name, value in fields.items()}
    # The density of the power is that of its logarithm, over the power.
    uncensored = record.uncensored_levels
    log_likelihood = fit.log_likelihood - uncensored.sum() - len(uncensored) * math.log(record.mean)
    row |= {"verdict": fit.verdict, "log_likelihood": log_likelihood, "shortfall_in_errors": fit.shortfall}
    # A law's fades are from the record's mean, so that they compare with the measured ones.
    fades = laws.fades_db(fit.fitted.link, _PROBABILITIES) + fit.fitted.mean_db
    others = (
        laws.fades_db(refitted.link, _PROBABILITIES) + refitted.mean_db - empirical.means_db(draws)[:, None]
    )
    row |= _fade_columns("", fades, others, count)
    for name, value in fields.items():
        row |= blocks.with_interval(name, "", value, resampled[name], count)
    return row | {"law_mean_optical_db": float(fit.fitted.mean_db)}


def _law_warnings(fit: LawFit, row: Row) -> list[str]:
    found = [f"{text}: the other shape and the fades still hold for that law" for text in fit.bounds_reached]
    for name in reversed(
        [name for name, chance in FADE_PROBABILITIES.items() if chance >= row["resolved_down_to"]]
    ):
        fitted_db = row[f"fade_{name}_optical_db"]
        measured_db = row[f"measured_fade_{name}_optical_db"]
        low, high = (row[f"measured_fade_{name}_{end}_optical_db"] for end in ("low", "high"))
        if abs(fitted_db - measured_db) > NEAR_DB and not low <= fitted_db <= high:
            side = (
                "shallower than the measured one, which is the unsafe side"
                if fitted_db > measured_db
                else "deeper than the measured one"
            )
            return [*found, f"this law's fade at {name} is {abs(fitted_db - measured_db):.1f} dB {side}"]
    return found


def _sample_size_warnings(row: Row) -> list[str]:
    found = blocks.short_record_warnings(row["independent_samples"])
    if row["resolved_down_to"] > min(FADE_PROBABILITIES.values()):
        found.append(
            f"the record resolves chances down to {row['resolved_down_to']:.2g}: under that, a measured fade "
            "rests on a few events, and a fitted one is extrapolation"
        )
    return found


def _histograms(record: PowerRecord, block: Array) -> tuple[Histogram, Histogram]:
    """A coarse histogram by blocks, and a fine one of the whole record."""
    coarse = Histogram.of(record.levels, None, block, record.floor_level)
    return coarse, Histogram.of(record.levels, None, np.zeros_like(block), record.floor_level, FINE_NODES)


def _tied_across_dark_levels(fits: list[LawFit], offset: Offset, block: Array) -> list[LawFit]:
    """The fits, with a tie among all the laws that are best or tied, with or without the offset."""
    others = laws.fit_laws(*_histograms(offset.removed(), block))
    contenders = {fit.family.name for fit in (*fits, *others) if fit.verdict != laws.WORSE}
    if len(contenders) == 1:
        return fits
    return [replace(fit, verdict=laws.TIE) if fit.family.name in contenders else fit for fit in fits]


def _check_dark_level(
    record: PowerRecord, fits: list[LawFit], fine: Histogram, block: Array, row: Row
) -> tuple[list[LawFit], list[str]]:
    """For a record with no dark level: verdicts that hold whatever it is, and a warning if it matters."""
    depths = {
        name: chance
        for name, chance in FADE_PROBABILITIES.items()
        if chance >= min(row["resolved_down_to"], 1e-2)
    }
    chances = np.array(list(depths.values()))
    offset = likeliest_offset(record, fine, fits[0].log_likelihood, row["independent_samples"])
    if offset is None:
        return fits, []
    as_read, corrected = offset.fades_db(chances)
    if (moved_db := np.max(as_read - corrected)) < NEAR_DB:
        return fits, []
    either = _tied_across_dark_levels(fits, offset, block)
    best_depends = fits[0].verdict != either[0].verdict
    if moved_db < FAR_DB and not best_depends:
        return either, []
    reading = plain_number(units.from_linear(offset.power, record.unit), 4)
    moves = (
        f"from {before:.1f} to {after:.1f} dB at {name}"
        for name, before, after in zip(depths, as_read, corrected, strict=True)
    )
    warning = (
        f"no dark level was given, and the record fits better with one of about {reading} than with none. "
        f"That would move the measured fades {listed(moves)}"
    )
    if best_depends:
        warning += ". Which law is best depends on it too, so none is named"
    return either, [f"{warning}: measure the reading with no light, and give it with --dark-level"]


def fit_power(
    values: Array, header: str, options: PowerOptions, log_warnings: Sequence[str] = ()
) -> FadingFit:
    """Fit each law to a series of readings. `log_warnings` are about the log that they came from."""
    record = prepare(values, header, options)
    # The logarithm shows the slow, deep fades, and the power itself the slow peaks.
    series = (record.gain, record.floored_levels)
    independent = min(map(blocks.independent_samples, series))
    block = blocks.blocks_of(len(record.power), independent)
    coarse, fine = _histograms(record, block)
    fits = laws.fit_laws(coarse, fine)
    empirical = EmpiricalDistribution.of(record, block)
    draws = blocks.draws(block[-1] + 1)
    shared = _record_columns(record, empirical, draws, independent)
    warnings = [*log_warnings, *record.warnings]
    if options.dark_level is None:
        fits, more = _check_dark_level(record, fits, fine, block, shared)
        warnings += more
    warnings += _sample_size_warnings(shared)
    if options.sample_rate_hz is not None:
        in_time, more = measured.fades_in_time(record, options.sample_rate_hz, options.fade_level_db)
        shared |= in_time
        warnings += more
    rows = [_law_columns(fit, coarse, empirical, draws, record) | shared for fit in fits]
    for fit, row in zip(fits, rows, strict=True):
        row["warnings"] = SEPARATOR.join(_law_warnings(fit, row) + warnings)
    return FadingFit(rows, warnings, record, empirical, fits, options.sample_rate_hz)
