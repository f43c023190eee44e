"""Converting a record's values to km and m^(-2/3), and bounding a visibility that is reported in steps."""

from collections.abc import Callable

import numpy as np

from fso_outage.arrays import Array
from fso_outage.errors import InputError, once_per_cause
from fso_outage.io.weather import unit_inference, units
from fso_outage.io.weather.reports import Column, Kind, Reports
from fso_outage.io.weather.unit_inference import GREATEST_VISIBILITY_KM
from fso_outage.io.weather.units import METRES, Unit
from fso_outage.link.schema import FIELDS

UNLIMITED_KM = 100.0
# The share of an archive's values that may be garbled before the file itself is doubted.
MOST_GARBLED = 0.01
_UNLIMITED_CODES = (777.7, 7777, 77777, 777700)
_NINES = (999, 999.9, 999.99, 9999, 9999.9, 99999, 999999)
_SHORT_NINES, _FULL_SCALES = (99, 99.9, 99.99), (255, 327.67, 655.35, 32767, 65535)
# Each can be a code for "missing", or what a logger stores for any greater visibility.
_POSSIBLE_CODES = (88.8, 888, 888.8, 6999, 7999, 8888, 88888, 32744, 32766, 32767, 65535)


def _refuse_rows(reports: Reports, column: Column, bad: Array, reason: Callable[[float], str]) -> None:
    """Raise an error that names the rows marked `bad`, if there are any."""
    if bad.any():
        rows = zip(reports.rows[bad], column.values[bad], strict=True)
        raise InputError(*once_per_cause(((row, reason(value)) for row, value in rows), column.header))


def _missing_codes(values: Array, unit: Unit | None, kind: Kind) -> Array:
    """A mask of the codes for a missing value: nines, or the greatest number that a logger can store."""
    nines, short, full = (np.isin(values, codes) for codes in (_NINES, _SHORT_NINES, _FULL_SCALES))
    others = values[~nines & ~short & ~full & ~np.isin(values, _UNLIMITED_CODES) & (values >= 0)]
    greatest = others.max(initial=0)
    is_small = unit is not None and unit.km < 0.1
    # These are codes if they stand far above all else. Among WMO's classes, 99 is one of them.
    far_above = (full | (short & (unit not in (None, units.WMO_CLASSES)))) & (0.7 * values > greatest)
    if not (
        is_small or greatest > GREATEST_VISIBILITY_KM or (unit is None and np.all(others[others > 0] >= 20))
    ):
        return nines | far_above
    # Among metres, 99 and 999 are values, unless they are far commoner than their neighbours.
    missing = nines & ((values > 1000) | (greatest == 0))
    for code in set(values[(nines | short) & (values < 1000)].tolist()):
        count = np.count_nonzero(values == code)
        neighbours = np.count_nonzero(np.abs(others / code - 1) < 0.2)
        missing |= (values == code) & (count > 2 + neighbours and unit != units.DECAMETRES)
    # So is 9999 where it tops the scale, as in a METAR.
    tops = greatest <= 10_000 and kind is Kind.TABLE and (unit is None or unit.is_plain)
    return (missing & ~((values == 9999) & tops)) | (far_above & full)


def _unlimited(values: Array) -> Array:
    """A mask of the codes for an unlimited visibility."""
    unlimited = np.isin(values, _UNLIMITED_CODES)
    # Where metres are converted from another unit, any whole number turns up.
    if len(np.unique(values[(values > 7000) & (values < 8500)])) > 20:
        unlimited &= values != 7777
    # Gaps have been filled by interpolating towards the code, as if it were 777.7 km.
    for code in set(values[unlimited].tolist()) & {777.7, 777700}:
        unlimited |= (values > code * GREATEST_VISIBILITY_KM / 777.7) & (values < code)
    return unlimited


def _possible_code_notes(values: Array) -> list[str]:
    """Notes on common numbers that look like codes, or that are not round and stand far above all else."""
    numbers, counts = np.unique(values[np.isfinite(values)], return_counts=True)
    is_suspect = np.isin(numbers, _POSSIBLE_CODES)
    if len(numbers) > 1 and 0.7 * (top := numbers[-1]) > numbers[-2]:
        is_suspect[-1] |= top not in (float(f"{top:.2g}"), *unit_inference.AVIATION_CAPS_M)
    is_suspect &= counts > max(2, 0.01 * len(values))
    return [
        f"{number:g} was read as a visibility, in {count} of the rows: blank it if it is a code for 'missing'"
        for number, count in zip(numbers[is_suspect], counts[is_suspect], strict=True)
    ]


def _without_codes(reports: Reports, values: Array, unit: Unit | None) -> tuple[Array, list[str]]:
    """NaN for a missing-value code and infinity for "unlimited", with notes on codes that could be values."""
    slight = values[(values < 0) & (values > -1)]
    notes = []
    if slight.size:
        notes.append(
            f"{slight[0]:g} and the like were taken as missing, in {slight.size} of the rows: "
            "if the minus sign means 'less than', these are fog, so remove it"
        )
    values = np.where(values < 0, np.nan, values)
    if reports.kind is Kind.ARCHIVE and unit is not None:
        garbled = values * unit.km > GREATEST_VISIBILITY_KM
        coded = garbled & np.isin(values, _NINES)
        if 0 < (count := np.count_nonzero(garbled & ~coded)) <= MOST_GARBLED * len(values):
            notes.append(
                f"a visibility over {GREATEST_VISIBILITY_KM:g} km was taken as missing, "
                f"in {count} of the rows"
            )
            coded = garbled
        return np.where(coded, np.nan, values), notes
    missing = _missing_codes(values, unit, reports.kind)
    for code in sorted(set(values[missing].tolist())):
        if code * (unit or METRES).km < GREATEST_VISIBILITY_KM or (
            code == 9999 and reports.kind is Kind.TABLE
        ):
            count = np.count_nonzero(values == code)
            notes.append(f"{code:g} was taken as a code for a missing visibility, in {count} of the rows")
    values = np.where(missing, np.nan, np.where(_unlimited(values), np.inf, values))
    return values, notes + _possible_code_notes(values)


def _class_middles(reports: Reports, column: Column, codes: Array) -> Array:
    known = np.isin(codes, np.arange(len(units.CLASS_BOUNDS)))
    middles = np.where(known, units.CLASS_BOUNDS.mean(axis=1)[np.where(known, codes, 0).astype(int)], np.nan)
    _refuse_rows(
        reports,
        column,
        np.isnan(middles) & ~np.isnan(codes),
        lambda code: (
            f"{code:g} is no class of WMO code table 4377; blank it, or check that these are such classes"
        ),
    )
    return middles


def visibility_km(
    reports: Reports, column: Column, chosen: Unit | None
) -> tuple[Array, Unit | None, list[str]]:
    """The visibility in km, the unit in which it was read, and notes. With no values there is no unit."""
    values, notes = _without_codes(reports, column.values, chosen or reports.unit)
    if np.isnan(values).all():
        return values, None, []
    unit, unit_notes = unit_inference.resolve_unit(column._replace(values=values), reports, chosen)
    if unit == units.WMO_CLASSES:
        return _class_middles(reports, column, values), unit, notes + unit_notes
    km = np.where(np.isinf(values), UNLIMITED_KM, values * unit.km)
    _refuse_rows(
        reports,
        column,
        km > GREATEST_VISIBILITY_KM,
        lambda value: f"{value:g} is implausible in {unit.name}; blank it if it is a code",
    )
    return km, unit, notes + unit_notes


def cn2(reports: Reports, column: Column) -> Array:
    """Cn² in m^(-2/3), with NaN for a missing-value code."""
    values = column.values
    if np.mean((values > -22) & (values < -10)) > 0.05:
        raise InputError(
            f"column {column.header}: the values look like log10 of Cn2; give Cn2 itself, such as 2e-14"
        )
    values = np.where((values < 0) | np.isin(values, _NINES), np.nan, values)
    _refuse_rows(
        reports,
        column,
        values > FIELDS["cn2"].highest,
        lambda value: f"{value:g} is implausible; {FIELDS['cn2'].hint}",
    )
    return values


# No real scale has a step of over a factor of 2, or a first one over 1/16 of a mile.
WIDEST_STEP, FIRST_STEP_KM = 2.0, 0.1
# A value this much rarer than its neighbour is no step of the scale, but a filled gap or a conversion.
STRAY_SHARE = 0.1
_MOST_STRAYS_SKIPPED = 40
_COARSE_CLASSES = 10


def _next_step(values: Array, counts: Array) -> Array:
    """For each of some sorted values, the next that is common enough to be a step, or else just the next."""
    found = np.append(values[1:], values[-1])
    for ahead in range(min(_MOST_STRAYS_SKIPPED, len(values) - 1), 0, -1):
        own, other = values[:-ahead], values[ahead:]
        near = np.maximum(own, other) <= 1.01 * WIDEST_STEP * np.minimum(own, other)
        found[:-ahead] = np.where(
            near & (counts[ahead:] >= STRAY_SHARE * counts[:-ahead]), other, found[:-ahead]
        )
    return found


def step_bounds(km: Array) -> tuple[Array, Array]:
    """The least and the greatest visibility that each report may stand for.

    Some services round down and others to the nearest step. So the truth lies between half a step under the
    value and a whole step over it. The steps are those that the record itself shows.
    """
    values, place, counts = np.unique(km, return_inverse=True, return_counts=True)
    above = np.minimum(_next_step(values, counts), np.where(values > 0, WIDEST_STEP * values, FIRST_STEP_KM))
    below = _next_step(values[::-1], counts[::-1])[::-1]
    below[0] = 2 * values[0] - above[0]
    return ((values + np.maximum(below, values / WIDEST_STEP)) / 2)[place], above[place]


def class_bounds(km: Array) -> tuple[Array, Array]:
    """The least and the greatest visibility of each report, given as the middle of its WMO class."""
    coarse = units.CLASS_BOUNDS[-_COARSE_CLASSES:]
    table = coarse if np.isin(km, coarse.mean(axis=1)).all() else units.CLASS_BOUNDS
    values, place = np.unique(km, return_inverse=True)
    least, greatest = table[(values[:, None] == table.mean(axis=1)).argmax(axis=1)][place].T
    return least, greatest
