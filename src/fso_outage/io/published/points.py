"""Published values with their links, whatever the file was, and what their digits and signs show."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from fso_outage.arrays import Array
from fso_outage.errors import InputError
from fso_outage.io.tables.table import Table
from fso_outage.io.writing import SIGNIFICANT_DIGITS
from fso_outage.limits import MOST_PUBLISHED_POINTS

# A person types an axis's values with no more digits than this, unless they are evenly spaced.
_MOST_TYPED_DIGITS = 3


class Axes(NamedTuple):
    """What the points give: the field along x, if any, and the result along y."""

    x: str | None
    y: str
    y_is_probability: bool
    # The header or the number of a table's published column, where its name does not show it.
    column: str | None = None


@dataclass
class PublishedPoints:
    """`table` holds what the file says of each point's link. The arrays have one value for each row."""

    table: Table
    curves: list[str]
    values: Array
    # The worth of each value's last digit.
    last_digit: Array
    is_digitised: bool
    # Whether each axis is logarithmic, if that is known.
    log_x: bool | None = None
    log_y: bool | None = None
    notes: list[str] = field(default_factory=list)
    # The decimal mark of the table's cells, if it is known.
    decimal: str | None = None
    # The unit of a length in a curve's name that has none, if one can be assumed.
    usual_unit: str = ""

    def where(self, wanted: Array) -> "PublishedPoints":
        """A copy with only those points."""
        return replace(
            self,
            table=self.table.where(wanted),
            curves=list(itertools.compress(self.curves, wanted)),
            values=self.values[wanted],
            last_digit=self.last_digit[wanted],
        )


def _digits(text: str) -> int:
    return len(Decimal(text).normalize().as_tuple().digits)


def is_typed(x: Sequence[str], y: Sequence[str]) -> bool:
    """Whether a person chose the x's and wrote the y's. A digitiser's numbers have arbitrary digits."""
    if np.median([_digits(text) for text in y]) > SIGNIFICANT_DIGITS:
        return False
    if not x or np.median([_digits(text) for text in x]) <= _MOST_TYPED_DIGITS:
        return True
    places = np.unique(np.array(x, float))
    scales = [places, np.log(places)] if places[0] > 0 else [places]
    return len(places) > 3 and any(np.ptp(steps) < 1e-3 * steps[0] for steps in map(np.diff, scales))


def last_digits(texts: Sequence[str]) -> Array:
    """The worth of each number's last digit."""
    return np.array([float(f"1e{Decimal(text).as_tuple().exponent}") for text in texts])


def _as_probabilities(points: PublishedPoints, y: str, header: str) -> None:
    """Read exponents and percentages as the probabilities that they stand for."""
    values = points.values
    if np.median(values) < 0 and values.max() < 1 and values.min() < -0.5:
        points.values = 10.0**values
        points.last_digit = points.values * np.expm1(np.log(10) * np.minimum(points.last_digit, 1))
        points.log_y = True
        points.notes.append(f"y is negative, so it was read as an exponent: −3 stands for {y} = 1e-3")
    elif "%" in header or "percent" in header.lower():
        points.values, points.last_digit = values / 100, points.last_digit / 100
        points.notes.append(f"column {header!r} was read as a percentage")
    if np.median(points.values) > 1.1 or np.median(points.values) < 0:
        raise InputError(
            f"y runs from {values.min():.4g} to {values.max():.4g}, and {y} is a probability; check that x "
            "is the first column and that the axes were calibrated, or put % in the header of a percentage"
        )


def checked(points: PublishedPoints, axes: Axes, y_header: str) -> PublishedPoints:
    """The points, once they are known to be usable, with a probability as a plain number."""
    if len(points.values) > MOST_PUBLISHED_POINTS:
        raise InputError(f"it has over {MOST_PUBLISHED_POINTS:,} points; keep fewer")
    if not np.isfinite(points.values).all():
        row = points.table.row_numbers[np.isfinite(points.values).argmin()]
        raise InputError(f"row {row}: the published value is too large to be a number; mend it")
    if axes.y_is_probability:
        _as_probabilities(points, axes.y, y_header)
    return points
