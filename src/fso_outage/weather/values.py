"""Visibility and Cn² as weather files write them: codes, flags and units."""

import re
from collections.abc import Callable

import numpy as np

from fso_outage.arrays import Array
from fso_outage.errors import InputError, suggestion
from fso_outage.tables.headers import squash
from fso_outage.tables.numbers import NumberStyle
from fso_outage.tables.reading import Table
from fso_outage.vocabulary import FIELDS

KM_PER_UNIT = {"km": 1.0, "m": 1e-3, "mi": 1.609344, "nmi": 1.852, "ft": 0.3048e-3}
_UNIT_WORDS = {"miles": "mi", "mile": "mi", "sm": "mi", "statutemiles": "mi", "metres": "m", "meters": "m"}
MISSING_TEXT = {"", "m", "na", "nan", "null", "none", "missing"}
UNLIMITED_KM = 100.0
# Air itself scatters too much for a horizontal visibility past this.
GREATEST_VISIBILITY_KM = 400.0
_UNLIMITED_CODES = (777.7, 7777, 77777, 777700)
_NINES = (999, 999.9, 999.99, 9999, 9999.9, 99999, 999999)
# V is "variable" and s is "suspect"; the others mark a bound. The value is used as it stands.
_FLAGGED = re.compile(r"[<>]?=?\s*(.*?\d)\s*(?:V|s|Vs|\+)?")


def unit_named(text: str) -> str:
    unit = _UNIT_WORDS.get(squash(text), squash(text))
    if unit not in KM_PER_UNIT:
        raise InputError(f"--visibility-unit {text} is unknown; use one of {', '.join(KM_PER_UNIT)}")
    return unit


def unit_in_header(header: str) -> str | None:
    """`nm` is not taken: it is written for nautical miles, and by mistake for statute miles."""
    # A number in the header may be a multiplier, as in "visibility (100 m)".
    if re.search(r"\d", header):
        return None
    words = re.findall(r"[a-z]+", header.lower())
    tail = squash(header).removeprefix("visibility")
    word = tail if tail in (*KM_PER_UNIT, *_UNIT_WORDS) else words[-1] if words else ""
    unit = "nmi" if "nautical" in words else _UNIT_WORDS.get(word, word)
    return unit if unit in KM_PER_UNIT else None


def _complain(table: Table, index: int, bad: Array, reason: Callable[[str], str]) -> None:
    if bad.any():
        cells, header = table.column(index), table.header[index]
        raise InputError(
            *(
                f"row {table.row_numbers[row]}, column {header}: {reason(cells[row])}"
                for row in np.flatnonzero(bad)
            )
        )


def numbers(table: Table, index: int, decimal: str | None) -> Array:
    """A column's numbers, with NaN for a blank or a word that means missing."""
    cells = table.column(index)
    bare = {cell: found[1] if (found := _FLAGGED.fullmatch(cell.strip())) else cell for cell in set(cells)}
    style, parsed, reasons = NumberStyle.of(bare.values(), table.delimiter, decimal), {}, {}
    for cell, text in bare.items():
        try:
            parsed[cell] = None if squash(text) in MISSING_TEXT else style.parse(text)
        except ValueError as error:
            reasons[cell] = str(error)
    _complain(table, index, np.array([cell in reasons for cell in cells]), reasons.__getitem__)
    return np.array([parsed[cell] for cell in cells], float)


def without_codes(values: Array, nines_are_missing: bool) -> Array:
    """NaN for a missing-value code and infinity for "unlimited", whatever the unit."""
    unlimited, nines = np.isin(values, _UNLIMITED_CODES), np.isin(values, _NINES)
    greatest = np.max(values[~unlimited & ~nines & (values >= 0)], initial=0)
    # Among metres, 999 is a value; so is 9999 when it is the top of the scale, as in a METAR.
    in_metres = greatest > GREATEST_VISIBILITY_KM or not np.any((values > 0) & (values < 20))
    real = in_metres & ((values < 1000) | ((values == 9999) & (greatest <= 10_000) & (not nines_are_missing)))
    # Where metres are converted from another unit, any whole number turns up.
    if len(np.unique(values[(values > 7000) & (values < 8500)])) > 20:
        unlimited &= values != 7777
    return np.where(unlimited, np.inf, np.where((values < 0) | (nines & ~real), np.nan, values))


def likely_unit(values: Array) -> str | None:
    """The unit that the values themselves suggest, if any."""
    values = values[np.isfinite(values)]
    if not values.size:
        return None
    if np.mean(values > GREATEST_VISIBILITY_KM) > 0.05:
        return "m"
    # American airports report in quarters of a mile, up to 10 miles, which is 16.09 km.
    if np.mean(np.abs(values - 16.09) < 0.02) > 0.2:
        return "km"
    quarters = np.isin(values, (0.25, 0.75, 1.25, 1.75)).any() and np.mean(values % 0.25 == 0) > 0.95
    return "mi" if quarters and values.max() == 10 and np.mean(values == 10) > 0.2 else None


def visibility_km(table: Table, index: int, values: Array, unit: str, *, chosen: bool) -> Array:
    """The values in km. Unless the user chose the unit, values that suggest another one are questioned."""
    greatest, likely = values[np.isfinite(values)].max(initial=0), likely_unit(values)
    km = np.where(np.isinf(values), UNLIMITED_KM, values * KM_PER_UNIT[unit])
    if unit == "m" and likely is None and 0 < greatest <= 100:
        likely = "km"
    if (
        likely not in (None, unit)
        and unit != "ft"
        and not (chosen and np.nanmax(km) <= GREATEST_VISIBILITY_KM)
    ):
        doubt = (
            f"column {table.header[index]}: values up to {greatest:g} look like {likely}, not {unit}; "
            f"if they are, give --visibility-unit {likely}"
        )
        # Some sensors do stop at 10 km, so that is no proof of miles.
        if (unit, likely) != ("km", "mi"):
            raise InputError(doubt)
        table.notes.append(doubt)
    _complain(
        table,
        index,
        km > GREATEST_VISIBILITY_KM,
        lambda cell: (
            f"{cell} {unit} is implausible; blank it if it is a code, "
            "or give --visibility-unit m if these are metres"
        ),
    )
    return km


def cn2(table: Table, index: int, values: Array) -> Array:
    """Cn² in m^(-2/3), with NaN for a missing-value code."""
    if np.mean((values > -22) & (values < -10)) > 0.05:
        raise InputError(
            f"column {table.header[index]}: the values look like log10 of Cn2; give Cn2 itself, such as 2e-14"
        )
    values = np.where((values < 0) | np.isin(values, _NINES), np.nan, values)
    _complain(
        table,
        index,
        values > FIELDS["cn2"].highest,
        lambda cell: f"{cell} is implausible; {FIELDS['cn2'].hint}",
    )
    return values


def find_column(table: Table, name: str, flag: str) -> int:
    """The column that an option names."""
    exact = [index for index, header in enumerate(table.header) if header == name]
    matches = exact or [index for index, header in enumerate(table.header) if squash(header) == squash(name)]
    if not matches:
        raise InputError(f"{flag}: there is no column {name!r}; {suggestion(name, table.header[:40])}")
    if len(matches) > 1:
        raise InputError(f"{flag}: {len(matches)} columns are named {name!r}; rename all but one")
    return matches[0]
