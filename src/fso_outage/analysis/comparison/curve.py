"""One published curve beside the model: our values at its points, and how far apart the two are."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from fso_outage.analysis import search
from fso_outage.analysis.comparison.options import is_in_db, is_signal_axis
from fso_outage.analysis.comparison.readings import Reading
from fso_outage.analysis.result_names import Result
from fso_outage.analysis.sweep import Method, Results, ask
from fso_outage.arrays import Array, Real
from fso_outage.errors import InputError
from fso_outage.link.model import Link, array_fields, given_fields
from fso_outage.link.schema import FIELDS

_SMALLEST = 1e-300
_FARTHEST_GAP_DB = 120


@dataclass(frozen=True)
class Scale:
    """An axis of a figure. A place is a value as the axis shows it: the value itself, or 10 log10 of it."""

    is_log: bool = False

    def place(self, values: Real) -> Array:
        return 10 * np.log10(np.maximum(values, _SMALLEST)) if self.is_log else np.asarray(values, float)

    def value(self, places: Real) -> Array:
        return 10 ** (np.asarray(places) / 10) if self.is_log else np.asarray(places, float)

    def moved(self, values: Real, places: Real) -> Array:
        return self.value(self.place(values) + places)


@dataclass(frozen=True)
class Tolerance:
    """How far from our curve a point may lie: the sum of what each of these allows."""

    # Along x: as a distance between places on its axis, or for an SNR or a power in dB.
    x: float = 0
    x_db: float = 0
    # Along y, in the result's own unit, and as a share of the published value.
    y: float = 0
    share: float = 0
    # Whether the value may also have been rounded, or cut, at its last digit.
    last_digit: bool = False


@dataclass(frozen=True, eq=False)
class Curve:
    """Published points in the order of x, and the model that they are held against.

    Each field of `link` has one value, or one for each point.
    """

    name: str
    # Where the points are in the comparison's table.
    rows: Array
    link: Link
    x_field: str | None
    published: Array
    last_digit: Array
    result: Result
    x_scale: Scale
    y_scale: Scale
    method: str = "exact"
    readings: tuple[Reading, ...] = ()

    def __len__(self) -> int:
        return len(self.published)

    @cached_property
    def x(self) -> Array:
        """With no field along x, the points' numbers."""
        if self.x_field is None:
            return np.arange(1.0, len(self) + 1)
        return np.broadcast_to(given_fields(self.link)[self.x_field], len(self))

    @property
    def is_a_line(self) -> bool:
        """Whether only x varies. Otherwise the points are separate links, with no curve between them."""
        return list(array_fields(self.link)) == [self.x_field]

    def _link_at(self, points: Array) -> Link:
        return self.link.replace(**{name: value[points] for name, value in array_fields(self.link).items()})

    def part(self, points: Array) -> Self:
        """The curve of only these points."""
        return replace(
            self,
            rows=self.rows[points],
            link=self._link_at(points),
            published=self.published[points],
            last_digit=self.last_digit[points],
        )

    def read_as(self, *readings: Reading) -> Self:
        return replace(self, readings=(*self.readings, *readings))

    def _link_with_x(self, link: Link, x: Array) -> Link:
        field = FIELDS[str(self.x_field)]
        return link.replace(**{field.name: np.clip(x, field.lowest, field.highest)})

    @property
    def _db_scale(self) -> Scale:
        """The scale on which an SNR or a power is in dB."""
        return Scale(is_log=not is_in_db(str(self.x_field)))

    def shifted_along_x(self, db: float) -> Self:
        return replace(self, link=self._link_with_x(self.link, self._db_scale.moved(self.x, db)))

    def shifted_along_y(self, places: float) -> Self:
        return replace(self, published=self.y_scale.moved(self.published, places))

    def _answer(self, link: Link) -> Results:
        method, question = self.method, self.result.question
        for reading in self.readings:
            link, method = reading.change(link), reading.method or method
            if reading.nearest_neighbour:
                question = question.given(nearest_neighbour=True)
        return ask(link, question, Method(method))

    def _values_in(self, results: Results) -> Array:
        factor = math.prod(reading.factor for reading in self.readings)
        return factor * self.result.column.values_in(results.columns)

    @cached_property
    def results(self) -> Results:
        return self._answer(self.link)

    @cached_property
    def ours(self) -> Array:
        return np.broadcast_to(self._values_in(self.results), len(self))

    def ours_at(self, x: Array, points: Array) -> Array:
        """Our values for the links of these points, each at another x. NaN if the model refuses that."""
        try:
            return self._values_in(self._answer(self._link_with_x(self._link_at(points), x)))
        except InputError:
            return np.full(len(x), np.nan)

    def _beside(self, places: float, scale: Scale) -> Array:
        """Our values so far to the left and to the right of each point, as two rows."""
        x = scale.moved(self.x, np.array([[-places], [places]]))
        return self.ours_at(x.ravel(), np.tile(np.arange(len(self)), 2)).reshape(2, -1)

    @property
    def ratios(self) -> Array:
        """The published values over ours."""
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            return self.published / self.ours

    @cached_property
    def offsets(self) -> Array:
        """The published values less ours, as places on the y axis."""
        return self.y_scale.place(self.published) - self.y_scale.place(self.ours)

    def allowed_offsets(self, tolerance: Tolerance) -> Array:
        """The largest offset that the tolerance allows at each point, on the side on which the point lies."""
        place, value, is_above = self.y_scale.place, self.published, self.offsets > 0
        digit = self.last_digit if tolerance.last_digit else 0
        # A value that was cut, and not rounded, is nearer to 0 by up to a whole digit.
        below, above = digit * np.where(value < 0, 1, 0.5), digit * np.where(value > 0, 1, 0.5)
        lowest = value - abs(value) * tolerance.share / (1 + tolerance.share) - tolerance.y - below
        highest = value + abs(value) * tolerance.share + tolerance.y + above
        allowed = np.where(is_above, place(value) - place(lowest), place(highest) - place(value))
        if tolerance.x_db:
            beside = self._beside(tolerance.x_db, self._db_scale)
        elif tolerance.x:
            beside = self._beside(tolerance.x, self.x_scale)
        else:
            return allowed
        towards = (place(beside) - place(self.ours)) * np.sign(self.offsets)
        return allowed + np.fmax.reduce(towards, axis=0, initial=0)

    def deviations(self, tolerance: Tolerance) -> Array:
        """Each point's offset in tolerances, so from −1 to 1 for a point within. NaN where we have none."""
        return self.offsets / np.maximum(self.allowed_offsets(tolerance), _SMALLEST**0.5)

    @cached_property
    def gaps_db(self) -> Array:
        """On an SNR or a power axis, each point's x less the x at which we have its value, in dB."""
        gaps = np.full(len(self), np.nan)
        if not is_signal_axis(self.x_field):
            return gaps
        place = self.y_scale.place
        left, right = place(self._beside(1.0, self._db_scale))
        direction = np.sign(np.nansum(right - left))
        (points,) = np.isfinite(self.ours).nonzero()

        def excess(moves: Array, rows: Array) -> Array:
            at = points[rows]
            ours = self.ours_at(self._db_scale.moved(self.x[at], moves), at)
            return direction * (place(ours) - place(self.published[at]))

        if direction and points.size:
            limits = (-_FARTHEST_GAP_DB, _FARTHEST_GAP_DB)
            moves = search.crossing(excess, np.zeros(len(points)), step=0.5, tolerance=1e-7, limits=limits)
            # A search that ends on no value, or on a jump, has found no crossing.
            (found,) = np.isfinite(moves).nonzero()
            if found.size:
                found = found[abs(excess(moves[found], found)) < 1e-3]
                gaps[points[found]] = -moves[found]
        return gaps
