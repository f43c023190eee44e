"""The fit of a power record: a row for each law, beside what the record itself shows."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fso_outage.analysis.fitting import blocks, laws, measured, units
from fso_outage.analysis.fitting.dark_level import Offset, likeliest_offset
from fso_outage.analysis.fitting.laws import LawFit
from fso_outage.analysis.fitting.likelihood import FINE_NODES, Histogram
from fso_outage.analysis.fitting.measured import Measured
from fso_outage.analysis.fitting.power import PowerOptions, PowerRecord, prepare
from fso_outage.arrays import Array
from fso_outage.link.schema import SEPARATOR
from fso_outage.prose import listed, plain_number

DEPTHS = {"1e-1": 1e-1, "1e-2": 1e-2, "1e-3": 1e-3}
_CHANCES = np.array(list(DEPTHS.values()))
# In optical dB. A law that misses a measured fade by less is not worth a warning.
NEAR_DB = 0.5
# A dark level that moves a fade by this much is worth one, even if the best law stays.
FAR_DB = 1.0
Row = dict[str, Any]


@dataclass(frozen=True)
class FadingFit:
    """`rows` is the result, with the best law first. The rest is what its plot needs."""

    rows: list[Row]
    # Those of the record, as against one law's.
    warnings: list[str]
    record: PowerRecord
    measured: Measured
    laws: list[LawFit]
    sample_rate_hz: float | None


def _fade_columns(prefix: str, levels: Array, resampled: Array, count: int) -> Row:
    columns: Row = {}
    for name, level, column in zip(DEPTHS, levels, resampled.T, strict=True):
        columns |= blocks.with_interval(f"{prefix}fade_{name}", "_optical_db", level, column, count)
    return columns


def _record_columns(record: PowerRecord, seen: Measured, draws: Array, independent: float) -> Row:
    count, index = draws.shape[1], record.gain.var()
    columns = blocks.with_interval("measured_scintillation_index", "", index, seen.indices(draws), count)
    columns |= _fade_columns(
        "measured_", measured.fades_db(record, _CHANCES), seen.fades_db(draws, _CHANCES), count
    )
    return columns | {
        "resolved_down_to": seen.least_resolved(independent),
        "samples_used": len(record.power),
        "samples_censored": len(record.levels) - len(record.uncensored_levels),
        "independent_samples": round(independent),
        "blocks": count,
        "power_unit": record.unit,
    }


def _law_columns(fit: LawFit, tally: Histogram, seen: Measured, draws: Array, record: PowerRecord) -> Row:
    again, count = fit.resampled(tally, draws), draws.shape[1]
    fields, resampled = fit.fitted.link_fields(), again.link_fields()
    row: Row = {"fading": fit.family.name} | {name: float(value) for name, value in fields.items()}
    # The density of the power is that of its logarithm, over the power.
    uncensored = record.uncensored_levels
    log_likelihood = fit.log_likelihood - uncensored.sum() - len(uncensored) * math.log(record.mean)
    row |= {"verdict": fit.verdict, "log_likelihood": log_likelihood, "shortfall_in_errors": fit.shortfall}
    # A law's fades are from the record's mean, so that they compare with the measured ones.
    fades = laws.fades_db(fit.fitted.link, _CHANCES) + fit.fitted.mean_db
    others = laws.fades_db(again.link, _CHANCES) + again.mean_db - seen.means_db(draws)[:, None]
    row |= _fade_columns("", fades, others, count)
    for name, value in fields.items():
        row |= blocks.with_interval(name, "", value, resampled[name], count)
    return row | {"law_mean_optical_db": float(fit.fitted.mean_db)}


def _law_warnings(fit: LawFit, row: Row) -> list[str]:
    found = [f"{text}: the other shape and the fades still hold for that law" for text in fit.bounds_reached]
    for name in reversed([name for name, chance in DEPTHS.items() if chance >= row["resolved_down_to"]]):
        ours, theirs = row[f"fade_{name}_optical_db"], row[f"measured_fade_{name}_optical_db"]
        low, high = (row[f"measured_fade_{name}_{end}_optical_db"] for end in ("low", "high"))
        if abs(ours - theirs) > NEAR_DB and not low <= ours <= high:
            side = (
                "shallower than the measured one, which is the unsafe side"
                if ours > theirs
                else "deeper than the measured one"
            )
            return [*found, f"this law's fade at {name} is {abs(ours - theirs):.1f} dB {side}"]
    return found


def _evidence_warnings(row: Row) -> list[str]:
    found = blocks.too_few(row["independent_samples"])
    if row["resolved_down_to"] > min(DEPTHS.values()):
        found.append(
            f"the record resolves chances down to {row['resolved_down_to']:.2g}: under that, a measured fade "
            "rests on a few events, and a fitted one is extrapolation"
        )
    return found


def _tallies(record: PowerRecord, block: Array) -> tuple[Histogram, Histogram]:
    """A coarse tally by blocks, and a fine one of the whole record."""
    coarse = Histogram.of(record.levels, None, block, record.floor_level)
    return coarse, Histogram.of(record.levels, None, np.zeros_like(block), record.floor_level, FINE_NODES)


def _under_either_dark_level(fits: list[LawFit], offset: Offset, block: Array) -> list[LawFit]:
    """The fits, with a tie among all the laws that are in the running with or without the offset."""
    others = laws.fit_laws(*_tallies(offset.removed(), block))
    running = {fit.family.name for fit in (*fits, *others) if fit.verdict != laws.WORSE}
    if len(running) == 1:
        return fits
    return [replace(fit, verdict=laws.TIE) if fit.family.name in running else fit for fit in fits]


def _weigh_offset(
    record: PowerRecord, fits: list[LawFit], fine: Histogram, block: Array, row: Row
) -> tuple[list[LawFit], list[str]]:
    """For a record with no dark level: verdicts that do not depend on one, and a warning if one matters."""
    depths = {name: chance for name, chance in DEPTHS.items() if chance >= min(row["resolved_down_to"], 1e-2)}
    chances = np.array(list(depths.values()))
    offset = likeliest_offset(record, fine, fits[0].log_likelihood, row["independent_samples"])
    if offset is None:
        return fits, []
    as_read, corrected = offset.fades_db(chances)
    if (moved_db := np.max(as_read - corrected)) < NEAR_DB:
        return fits, []
    either = _under_either_dark_level(fits, offset, block)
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


def fit_power(values: Array, header: str, options: PowerOptions, doubts: Sequence[str] = ()) -> FadingFit:
    """`doubts` are warnings on the log that the values came from."""
    record = prepare(values, header, options)
    # The logarithm shows the slow, deep fades, and the power itself the slow peaks.
    series = (record.gain, record.floored_levels)
    independent = min(map(blocks.independent_samples, series))
    block = blocks.blocks_of(len(record.power), independent)
    coarse, fine = _tallies(record, block)
    fits = laws.fit_laws(coarse, fine)
    seen, draws = Measured.of(record, block), blocks.draws(block[-1] + 1)
    shared = _record_columns(record, seen, draws, independent)
    warnings = [*doubts, *record.warnings]
    if options.dark_level is None:
        fits, more = _weigh_offset(record, fits, fine, block, shared)
        warnings += more
    warnings += _evidence_warnings(shared)
    if options.sample_rate_hz is not None:
        in_time, more = measured.fades_in_time(record, options.sample_rate_hz, options.fade_level_db)
        shared, warnings = shared | in_time, warnings + more
    rows = [_law_columns(fit, coarse, seen, draws, record) | shared for fit in fits]
    for fit, row in zip(fits, rows, strict=True):
        row["warnings"] = SEPARATOR.join(_law_warnings(fit, row) + warnings)
    return FadingFit(rows, warnings, record, seen, fits, options.sample_rate_hz)
