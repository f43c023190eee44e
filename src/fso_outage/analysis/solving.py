"""Solving for one field: the values at which a link meets a target outage, BER or capacity.

All the links are searched together. A field that only shifts the margin is monotonic, and needs one crossing.
Any other is scanned over its whole range first, so that no range that meets the target is missed.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fso_outage.analysis import search
from fso_outage.analysis.questions import MONOTONIC, TARGETS
from fso_outage.analysis.sweep import columns_of
from fso_outage.arrays import Array
from fso_outage.link.model import Link, given_fields
from fso_outage.link.points import Block
from fso_outage.link.schema import FIELDS
from fso_outage.link.schema.fields import LONGEST_PATH_IN_AIR_KM
from fso_outage.link.schema.rules import LEAST_WEIBULL_BETA, RULES
from fso_outage.link.sets import in_batches
from fso_outage.metrics.columns import Columns, gather
from fso_outage.metrics.exact.inverse import log_threshold_for
from fso_outage.metrics.result_warnings import ResultWarning

# Along the variable of the search, which is in dB or is a natural logarithm.
TOLERANCE = 1e-6
LINKS_AT_ONCE = 4096
# Points of a scan for each decade. A jitter changes the result more simply than a beam or a Cn² does.
_FINE, _COARSE = 3.0, 1.0
# For a field that can be 0 or is endless: where it can no longer be told from that.
_LEAST_SHARE = 1e-10
_HIGHEST = {
    "rytov_variance": 1e4,
    **dict.fromkeys(("fading_alpha", "fading_beta", "phi", "phi_x", "phi_y"), 1e3),
}
# Just inside the limits that some links have within a field's range. A scan has a point at each.
_LIMITS_OF_RULES = {
    "distance_km": (LONGEST_PATH_IN_AIR_KM - 1e-9,),
    "fading_beta": (LEAST_WEIBULL_BETA + 1e-9, 1.001),
}
_SMALLEST = 1e-300


class Variable(NamedTuple):
    """The scale on which a field is searched, and the ends of the search on it."""

    to_value: Callable[[Array], Array]
    low: float
    high: float
    start: float
    # The distance between the points of a scan, and the first step towards a crossing.
    step: float


def variable_of(name: str) -> Variable:
    field, typical = FIELDS[name], float(FIELDS[name].typical)
    if field.unit in ("dB", "dBm"):
        return Variable(np.asarray, field.lowest, field.highest, typical, 10.0)
    if field.highest == 1:
        return Variable(np.asarray, field.lowest, 1.0, typical, 0.125)
    if field.lowest < 0:
        # Logarithmic on both sides of 0.
        end = math.asinh(field.highest / typical)
        return Variable(lambda place: typical * np.sinh(place), -end, end, 0.0, math.log(10) / _FINE)
    high = _HIGHEST.get(name, field.highest)
    density = _COARSE if field.quantities[0].startswith("jitter") else _FINE
    low = math.log(field.lowest or high * _LEAST_SHARE)
    return Variable(np.exp, low, math.log(high), math.log(typical), math.log(10) / density)


@dataclass(frozen=True)
class _Problem:
    """Links in a row, as functions of one field."""

    link: Link
    name: str
    target_name: str
    variable: Variable
    count: int

    def values(self, places: Array) -> Array:
        field = FIELDS[self.name]
        return np.clip(self.variable.to_value(places), field.lowest, field.highest)

    def _fields_at(self, places: Array, rows: Array) -> dict[str, Array]:
        varying = {name: value[rows] for name, value in given_fields(self.link).items() if np.ndim(value)}
        return varying | {self.name: self.values(places)}

    def results(self, places: Array, rows: Array) -> tuple[Array, Array]:
        """The metric and its warnings, for these rows at these places."""
        metric = TARGETS[self.target_name]
        columns = columns_of(metric, self.link.replace(**self._fields_at(places, rows)))
        return columns[metric.name], columns["flags"]

    def _margin_of(self, result: Array, rows: Array) -> Array:
        """Positive where the target is met. It is nearly straight along an SNR in dB."""
        target = given_fields(self.link)[self.target_name]
        target = target[rows] if np.ndim(target) else target
        if self.target_name == "target_capacity":
            return _log_snr_of_capacity(result) - _log_snr_of_capacity(target)
        return np.log(target) - np.log(np.maximum(result, _SMALLEST))

    def margin(self, places: Array, rows: Array) -> Array:
        return self._margin_of(self.results(places, rows)[0], rows)

    def outage_margin(self) -> search.Function:
        """The margin for a target outage and a monotonic field, which needs no integral at each value.

        Such a field leaves the depth of the fade that is allowed as it is.
        """

        def allowance(block: Block) -> Columns:
            channel = block.channel.take(block.rows)
            lowest = log_threshold_for(channel, block.values("target_outage"))
            return {"depth": channel.log_aligned_gain - lowest}

        def steady(block: Block) -> Columns:
            return {"margin": block.channel.log_aligned_gain[block.rows] - block.log_threshold}

        depths = np.broadcast_to(gather(self.link, allowance)["depth"], self.count)

        def margin(places: Array, rows: Array) -> Array:
            return gather(self.link.replace(**self._fields_at(places, rows)), steady)["margin"] - depths[rows]

        return margin

    def _is_allowed(self, places: Array, rows: Array) -> Array:
        fields = given_fields(self.link) | self._fields_at(places, rows)
        allowed = np.ones(len(rows), bool)
        for rule in RULES:
            if self.name in rule.names and all(name in fields or FIELDS[name].choices for name in rule.names):
                allowed &= ~rule.broken(fields)
        return allowed

    def scan(self, places: Array) -> Array:
        """The margin of each link at each place; NaN where the model has no answer to trust."""
        margins = np.full((self.count, len(places)), np.nan)
        fails = np.zeros(margins.shape, bool)
        for column, place in enumerate(places):
            everywhere = np.full(self.count, place)
            (rows,) = self._is_allowed(everywhere, np.arange(self.count)).nonzero()
            if rows.size:
                result, flags = self.results(everywhere[rows], rows)
                margins[rows, column] = self._margin_of(result, rows)
                fails[rows, column] = flags & ResultWarning.BEAM_INSIDE_APERTURE.bit > 0
        # Where Eq. (6) fails it promises far too much, so it counts only as a miss just past where it holds.
        # A link for which it fails at every value is only warned.
        is_sound = np.pad(~fails & ~np.isnan(margins), ((0, 0), (1, 1)))
        closes_a_range = (is_sound[:, :-2] | is_sound[:, 2:]) & (margins < 0)
        return np.where(fails & ~closes_a_range & is_sound.any(axis=1, keepdims=True), np.nan, margins)


def _log_snr_of_capacity(capacity: Array) -> Array:
    nats = np.maximum(capacity, _SMALLEST) * math.log(2)
    return nats + np.log(-np.expm1(-nats))


class Ranges(NamedTuple):
    """For each link, the places of the first range that meets the target. An end that is open is NaN."""

    low: Array
    high: Array
    is_met: Array
    has_another: Array
    # For a link that never meets it, the place at which it comes nearest.
    best: Array


def _by_crossing(problem: _Problem, direction: int) -> Ranges:
    """`direction` is 1 if more of the field is better, and −1 if it is worse."""
    variable, nowhere = problem.variable, np.full(problem.count, np.nan)
    margin = problem.outage_margin() if problem.target_name == "target_outage" else problem.margin
    place = search.straight_crossing(
        lambda places, rows: direction * margin(places, rows),
        np.full(problem.count, variable.start),
        step=variable.step,
        tolerance=TOLERANCE,
        limits=(variable.low, variable.high),
    )
    is_met = place != direction * np.inf
    bound = np.where(np.isfinite(place), place + direction * TOLERANCE, np.nan)
    best = np.where(is_met, np.nan, variable.high if direction > 0 else variable.low)
    low, high = (bound, nowhere) if direction > 0 else (nowhere, bound)
    return Ranges(low, high, is_met, np.zeros(problem.count, bool), best)


def _refine_turns(problem: _Problem, places: Array, margins: Array) -> None:
    """Move each point at which the margin turns back from 0 onto the turn itself, where it may cross 0."""
    before, middle, after = margins[:, :-2], margins[:, 1:-1], margins[:, 2:]
    side = np.where(middle < 0, -1.0, 1.0)
    rises = np.array([side * (before - middle), side * (after - middle)])
    # A link that never meets the target needs its best point, however far from 0 that is.
    is_best = (middle == np.nanmax(margins, axis=1, initial=-np.inf, keepdims=True)) & (middle < 0)
    is_near = abs(middle) < 2 * rises.max(axis=0)
    rows, columns = ((rises > 1e-9).all(axis=0) & (is_near | is_best)).nonzero()
    if not rows.size:
        return
    signs = side[rows, columns]
    bracket = tuple(places[rows, columns + shift] for shift in range(3))
    turns = search.minimum_between(lambda x, at: signs[at] * problem.margin(x, rows[at]), bracket, 1e-4)
    places[rows, columns + 1], margins[rows, columns + 1] = turns, problem.margin(turns, rows)


def _end_between(problem: _Problem, places: Array, margins: Array, inside: Array, outside: Array) -> Array:
    """The crossing between each link's points in these two columns; NaN if it has no point outside."""
    rows = np.arange(problem.count)
    exists = (outside >= 0) & (outside < places.shape[1])
    outside = np.where(exists, outside, inside)
    is_closed = (margins[rows, inside] >= 0) & (margins[rows, outside] < 0)
    near, far = (np.where(is_closed, places[rows, column], np.nan) for column in (inside, outside))

    def margin(x: Array, at: Array) -> Array:
        """The search starts with both ends, whose margins the scan has found already."""
        for end, columns in ((near, inside), (far, outside)):
            if np.array_equal(x, end[at]):
                return margins[at, columns[at]]
        return problem.margin(x, at)

    # The answer lies on the side that meets the target, also where the result jumps.
    return search.root(margin, near, far, tolerance=TOLERANCE) + np.sign(near - far) * TOLERANCE


def _by_scanning(problem: _Problem) -> Ranges:
    _, low, high, _, step = problem.variable
    grid = np.linspace(low, high, math.ceil((high - low) / step) + 1)
    grid = np.union1d(grid, np.log(_LIMITS_OF_RULES.get(problem.name, ())))
    places, margins = np.tile(grid, (problem.count, 1)), problem.scan(grid)
    _refine_turns(problem, places, margins)
    meets, columns = margins >= 0, np.arange(len(grid))
    first = meets.argmax(axis=1)
    is_past = (columns > first[:, None]) & ~meets
    last = np.where(is_past.any(axis=1), is_past.argmax(axis=1), len(grid)) - 1
    is_met = meets.sum(axis=1) > 0
    nearest = np.nan_to_num(margins, nan=-np.inf).argmax(axis=1)
    return Ranges(
        _end_between(problem, places, margins, first, first - 1),
        _end_between(problem, places, margins, last, last + 1),
        is_met,
        meets.sum(axis=1) > last + 1 - first,
        np.where(is_met, np.nan, places[np.arange(problem.count), nearest]),
    )


def _holds_lengths(link: Link) -> bool:
    """Whether the link's beam or pointing errors are given at the receiver, and not as angles."""
    across = ("beam_width", "jitter", "boresight")
    given = given_fields(link).items()
    return any(name.startswith(across) and name.endswith("_cm") and np.any(value) for name, value in given)


def _columns(problem: _Problem, ranges: Ranges) -> Columns:
    name, flags = problem.name, np.zeros(problem.count, int)
    best_result = np.full(problem.count, np.nan)
    for places in (ranges.low, ranges.high, ranges.best):
        if (rows := np.flatnonzero(np.isfinite(places))).size:
            results, own = problem.results(places[rows], rows)
            flags[rows] |= own
            if places is ranges.best:
                best_result[rows] = results
    low, high = problem.values(ranges.low), problem.values(ranges.high)
    is_open = np.isnan([low, high])
    flags |= ResultWarning.NEVER_MET.where(~ranges.is_met)
    flags |= ResultWarning.ALWAYS_MET.where(ranges.is_met & is_open.all(axis=0))
    flags |= ResultWarning.ANOTHER_RANGE.where(ranges.has_another)
    if name == "distance_km" and _holds_lengths(problem.link):
        flags |= ResultWarning.LENGTHS_HELD.bit
    if FIELDS[name].quantities == ("beam_width",):
        by_eq6 = np.asarray(problem.link.overlap) != "exact"
        flags |= ResultWarning.OPEN_TO_NARROW_BEAMS.where(ranges.is_met & is_open[0] & by_eq6)
    return {
        f"required_{name}": np.where(is_open.any(axis=0), np.fmax(low, high), np.nan),
        **({} if name in MONOTONIC else {f"required_{name}_low": low, f"required_{name}_high": high}),
        f"best_{name}": problem.values(ranges.best),
        "best_result": best_result,
        "flags": flags,
    }


def solve_columns(link: Link, field: str) -> Columns:
    """The link has one target. Its own value of the field, if it has one, is not used."""
    (target_name,) = given_fields(link).keys() & TARGETS.keys()
    variable = variable_of(field)

    def compute(batch: Link, count: int) -> Columns:
        # Any value that the field can have takes the place of its other forms.
        batch = batch.replace(**{field: float(FIELDS[field].typical)})
        problem = _Problem(batch, field, target_name, variable, count)
        return _columns(
            problem, _by_crossing(problem, MONOTONIC[field]) if field in MONOTONIC else _by_scanning(problem)
        )

    return in_batches(link, LINKS_AT_ONCE, compute)
