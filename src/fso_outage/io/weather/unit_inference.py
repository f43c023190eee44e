"""Checking a visibility's unit against its values, and advising one where the file gives none.

A unit is advised only if the values leave no other. Otherwise the message shows what each would mean.
"""

import re

import numpy as np

from fso_outage.arrays import Array
from fso_outage.errors import InputError
from fso_outage.io.weather import units
from fso_outage.io.weather.reports import Column, Kind, Reports
from fso_outage.io.weather.units import KILOMETRES, METRES, MILES, OTHER_CLASSES, WMO_CLASSES, Unit

# Air itself scatters too much for a horizontal visibility past this.
GREATEST_VISIBILITY_KM = 400.0
# Airports report no more than 10 km, or 10 miles.
AVIATION_CAPS_M = (9999, 16090, 16093, 16100)
# Between these lies the best visibility of any real record.
_USUAL_BEST_KM = (0.5, 120.0)
_THICKEST_FOG_M = 50
_FROM_THE_SOURCE = "Find the unit in the file's source, and give it with --visibility-unit"


def _like_miles(values: Array) -> bool:
    """Whether the values are in fractions of a mile up to 10, as American airports report them."""
    fractions = np.isin(values, (0.25, 0.75, 1.25, 1.75)).any() and np.mean(values % 0.25 == 0) > 0.95
    return bool(fractions and values.max() == 10 and np.mean(values == 10) > 0.2)


def _like_classes(values: Array) -> bool:
    """Whether the values look like WMO's class codes, which skip 51 to 55 as distances would not."""
    above = values[(values > 55) & (values <= 80)]
    whole = np.all((values % 1 == 0) & (values < 100) & ((values <= 50) | (values > 55)))
    return bool(whole and values.min() <= 50 and len(above) >= 30 and len(np.unique(above)) >= 8)


def customary_unit(values: Array) -> Unit | None:
    """The unit whose customary steps or cap the values have, if any."""
    if not (values := values[np.isfinite(values)]).size:
        return None
    if _like_classes(values):
        return WMO_CLASSES
    if np.mean(np.abs(values - 16.09) < 0.02) > 0.2:
        return KILOMETRES
    if values.max() in AVIATION_CAPS_M and np.mean(values == values.max()) > 0.2:
        return METRES
    return MILES if _like_miles(values) and len(np.unique(values[values % 1 > 0])) > 2 else None


def _plausible_units(values: Array, declared: Unit | None) -> list[Unit]:
    """The units, other than the declared one, in which the greatest value is a usual visibility."""
    is_metric = declared is not None and declared.name.endswith("m")
    lengths = [KILOMETRES, METRES] if is_metric else list(units.PLAIN)
    if np.all(values % 1 == 0):
        lengths += [units.DECAMETRES, units.HECTOMETRES]
    return [
        unit
        for unit in lengths
        if unit != declared and _USUAL_BEST_KM[0] <= values.max() * unit.km <= _USUAL_BEST_KM[1]
    ]


def _advice(header: str, values: Array, declared: Unit | None = None) -> str:
    """What to tell the user about the unit in which the values may be."""
    possible = _plausible_units(values, declared)
    customary = customary_unit(values)
    # The header may be trying to say something else.
    if re.search(r"(?<![a-z])nm\b", header.lower().replace("_", " ")) and customary == MILES:
        return (
            "nm may be nautical miles (nmi), but the values have the steps of American airports' "
            f"statute miles (mi). {_FROM_THE_SOURCE}"
        )
    if (
        (customary and not re.search(r"\d|[(\[]", header))
        or customary == WMO_CLASSES
        or (customary and declared)
    ):
        return (
            f"the values have the customary steps of {customary.name}; if the source agrees, "
            f"give --visibility-unit {customary.name}"
        )
    if declared and len(possible) == 1:
        return (
            f"only {possible[0].name} fits them; if the source agrees, "
            f"give --visibility-unit {possible[0].name}"
        )
    meanings = [f"{values.max() * unit.km:.3g} km if it is in {unit.name}" for unit in possible]
    if np.all((values % 1 == 0) & (values < 100)):
        meanings.append("a class if it is in wmo, WMO's code table 4377")
    return (
        f"the greatest value, {values.max():g}, is {', '.join(meanings) or 'unlike any usual one'}. "
        f"{_FROM_THE_SOURCE}"
    )


def _contradiction(values: Array, unit: Unit, kind: Kind) -> str:
    """Why the values can hardly be in that unit, if they cannot."""
    best = values.max() * unit.km
    customary = customary_unit(values)
    if kind is not Kind.ARCHIVE and 0 < best <= (0.1 if unit.is_plain else _USUAL_BEST_KM[0]):
        return f"in {unit.name}, the visibility is never over {1000 * best:.3g} m"
    if not unit.is_plain and np.quantile(values, 0.98) * unit.km > _USUAL_BEST_KM[1]:
        return f"in {unit.name}, the visibility reaches {best:.0f} km"
    if customary == KILOMETRES and unit.km > 1:
        return f"the values look like km, not {unit.name}"
    return ""


def _refuse_classes(header: str, values: Array, declared: Unit | None, unit: Unit) -> None:
    if declared == WMO_CLASSES != unit:
        raise InputError(
            f"column {header} holds class codes, which are no distances; leave --visibility-unit out"
        )
    if unit != WMO_CLASSES and (declared == OTHER_CLASSES or _like_classes(values)):
        raise InputError(
            f"column {header} {'holds' if declared == OTHER_CLASSES else 'seems to hold'} class codes, "
            "which are no distances; if they are those of WMO code table 4377, give --visibility-unit wmo, "
            "and else convert them to km under a header that says so"
        )


def _often_like_km(values: Array) -> bool:
    """Whether many are usual as km, and would be fog of a rare thickness as metres."""
    small = values[(values > 0) & (values <= _THICKEST_FOG_M)]
    return len(np.unique(small)) > 2 and len(small) > 0.15 * len(values)


def _refuse_mixed_units(header: str, values: Array, unit: Unit) -> None:
    """Refuse metres among km or miles. In any one unit, half of such a record would be wrong."""
    too_far = np.unique(values[values * unit.km > GREATEST_VISIBILITY_KM])
    if unit.km >= 1 and len(too_far) > 1 and _often_like_km(values):
        near = values[values <= _THICKEST_FOG_M]
        raise InputError(
            f"column {header} seems to mix two units, with values like {np.median(near):g} and others like "
            f"{too_far[len(too_far) // 2]:g}, which is impossible in {unit.name}; convert them to one unit, "
            "or blank the large ones if they are codes"
        )


def resolve_unit(column: Column, reports: Reports, chosen: Unit | None) -> tuple[Unit, list[str]]:
    """The unit in which to read a visibility, and notes on it. `chosen` is the user's unit, if any."""
    header = column.header
    declared = reports.unit
    if reports.is_unit_certain or not (values := column.values[np.isfinite(column.values)]).size:
        return chosen or declared or KILOMETRES, []
    if (unit := chosen or declared) is None:
        raise InputError(f"column {header} does not settle its unit: {_advice(header, values)}")
    _refuse_classes(header, values, declared, unit)
    notes = []
    overruled = declared not in (None, OTHER_CLASSES, unit)
    if declared and overruled:
        if not declared.is_plain and not _contradiction(values, declared, reports.kind):
            raise InputError(
                f"column {header} is in units of {declared.name}, as the file says; "
                "leave --visibility-unit out"
            )
        notes.append(f"visibility was read in {unit.name} as asked, although the file says {declared.name}")
    if unit == WMO_CLASSES:
        return unit, notes
    _refuse_mixed_units(header, values, KILOMETRES if declared == KILOMETRES else unit)
    # One impossible value again and again is a code, which is refused row by row.
    beyond = values[values * unit.km > GREATEST_VISIBILITY_KM]
    if len(beyond) == len(values) or (len(beyond) > 0.3 * len(values) and np.ptp(beyond) > 0):
        cure = "leave --visibility-unit out" if overruled else _advice(header, values, declared)
        raise InputError(
            f"column {header}: values up to {values.max():g} are impossible in {unit.name}; {cure}"
        )
    if contradiction := _contradiction(values, unit, reports.kind):
        if not chosen:
            raise InputError(
                f"column {header}: {contradiction}, so the file's unit is in doubt: "
                f"{_advice(header, values, declared)}"
            )
        notes.append(f"{contradiction}: check --visibility-unit")
    elif unit == METRES and _often_like_km(values) and values.max() > 1000:
        notes.append(
            f"column {header} is under {_THICKEST_FOG_M} m in many rows, which counts as thick fog: "
            "check that those values are not in km"
        )
    elif unit == KILOMETRES and not chosen and _like_miles(values):
        # Some sensors do stop at 10 km, so that is no proof.
        notes.append(
            f"column {header} has the steps and the cap of 10 that American airports have in miles: "
            "check that it is in km as the file says, which --visibility-unit can confirm or overrule"
        )
    return unit, notes
