"""Solving for one field: the values at which a link meets a target outage, BER or capacity.

All the links are searched together. A field that only shifts the margin is monotonic, and needs one crossing.
Any other is scanned over its whole range first, so that no range that meets the target is missed.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fso_outage.analysis import scanning, search
from fso_outage.analysis.questions import MONOTONIC, TARGETS
from fso_outage.analysis.scanning import Ranges
from fso_outage.analysis.sweep import columns_of
from fso_outage.arrays import Array
from fso_outage.link.equivalents import expressed_as
from fso_outage.link.model import Link, array_fields, given_fields
from fso_outage.link.points import Block
from fso_outage.link.schema import FIELDS
from fso_outage.link.schema.forms import FORMS
from fso_outage.link.schema.requirements import has_waist
from fso_outage.link.schema.rules import RULES
from fso_outage.link.sets import in_batches
from fso_outage.metrics.columns import Columns, gather
from fso_outage.metrics.exact.inverse import log_threshold_for
from fso_outage.metrics.result_warnings import ResultWarning

# Along the variable of the search, which is in dB or is a natural logarithm.
TOLERANCE = 1e-6
LINKS_AT_ONCE = 4096
# Points of a scan for each decade. A jitter changes the result more simply than a beam or a Cn² does.
_FINE, _COARSE = 3.0, 1.0
# With these, the peak of scintillation or a focus can make a dip and a rise within one step of the scan.
_MOVING_THE_PEAK, _PARTS = ("distance_km", "wavelength_nm", "cn2", "rytov_variance", "focus_km"), 6
# For a field that can be 0 or is endless: where it can no longer be told from that.
_LEAST_SHARE = 1e-10
_HIGHEST = {
    "rytov_variance": 1e4,
    "focus_km": 1e6,
    **dict.fromkeys(("fading_alpha", "fading_beta", "phi", "phi_x", "phi_y"), 1e3),
}
# A focus changes the beam ever more as it nears 0, so its scan stays logarithmic down to this.
_NEAREST_FOCUS_KM = 1e-5
# The halvings that find where a rule ends a field's range.
_HALVINGS = 40
_FADING_HELD = {
    "distance_km": ResultWarning.FADING_HELD,
    "elevation_deg": ResultWarning.FADING_HELD_AT_LOWEST,
}
_WORST = {"target_outage": 1.0, "target_ber": 0.5}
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
    if name == "elevation_deg":
        return Variable(np.asarray, field.lowest, field.highest, typical, 5.0)
    high = _HIGHEST.get(name, field.highest)
    if field.lowest < 0:
        # Logarithmic on both sides of 0.
        unit = _NEAREST_FOCUS_KM if name == "focus_km" else typical
        first, last = (math.asinh(end / unit) for end in (max(field.lowest, -high), high))
        return Variable(
            lambda place: (unit * np.sinh(place)).round(12) + 0, first, last, 0.0, math.log(10) / _FINE
        )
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
        varying = {name: value[rows] for name, value in array_fields(self.link).items()}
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

    def _breaks_a_rule(self, places: Array) -> Array:
        fields = given_fields(self.link) | {self.name: self.values(places)}
        broken = np.zeros(self.count, bool)
        for rule in RULES:
            if self.name in rule.names and all(name in fields or FIELDS[name].choices for name in rule.names):
                broken |= rule.broken(fields)
        return broken

    def _within_rules(self, end: float) -> Array:
        """An end of the field's range or, for a link that breaks a rule there, the last place before that."""
        outside = np.full(self.count, end)
        is_broken, inside = self._breaks_a_rule(outside), np.full(self.count, self.variable.start)
        for _ in range(_HALVINGS if is_broken.any() else 0):
            middle = (inside + outside) / 2
            breaks = self._breaks_a_rule(middle)
            inside, outside = np.where(breaks, inside, middle), np.where(breaks, middle, outside)
        return np.where(is_broken, inside, end)

    @cached_property
    def eq6_limit(self) -> tuple[Array, Array]:
        """The place at which the beam's width equals the aperture's diameter; and 1 if it is wider above.

        Under that width Eq. (6) promises far too much. The place is NaN if the link has no such limit.
        """
        given = given_fields(self.link)
        can_move_it = self.name in (*FORMS["beam_width"], "aperture_diameter_cm", "distance_km")
        # The width of a beam with a waist is no power of a field. Such a link is warned at its answer.
        if not (can_move_it and "aperture_diameter_cm" in given) or has_waist(given):
            return np.full(self.count, np.nan), np.zeros(self.count)
        ratios = []
        for place in (0.0, 1.0):
            link = self.link.replace(**{self.name: math.exp(place)})
            ratio = np.log(expressed_as(link, "beam_width_cm") / given_fields(link)["aperture_diameter_cm"])
            ratios.append(np.broadcast_to(ratio, self.count))
        # The ratio goes as the field, as its inverse, or not with it.
        power = np.round(ratios[1] - ratios[0]) * (np.asarray(self.link.overlap) != "exact")
        return np.where(power != 0, -ratios[0] * power + 1e-9 * power, np.nan), power

    @property
    def limits(self) -> tuple[Array, Array]:
        """The ends of each link's scan."""
        low, high = self._within_rules(self.variable.low), self._within_rules(self.variable.high)
        place, power = self.eq6_limit
        # A link for which Eq. (6) fails at every value is only warned.
        is_inside = (low < place) & (place < high)
        return np.where(is_inside & (power > 0), place, low), np.where(is_inside & (power < 0), place, high)


def _log_snr_of_capacity(capacity: Array) -> Array:
    nats = np.maximum(capacity, _SMALLEST) * math.log(2)
    return nats + np.log(-np.expm1(-nats))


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


def _by_scanning(problem: _Problem) -> Ranges:
    variable, (low, high) = problem.variable, problem.limits
    return scanning.first_range(
        problem.margin,
        low,
        high,
        steps=math.ceil((variable.high - variable.low) / variable.step),
        parts=_PARTS if problem.name in _MOVING_THE_PEAK else 1,
        may_turn_at_ends=bool((low != variable.low).any() or (high != variable.high).any()),
        tolerance=TOLERANCE,
    )


def _holds_lengths(link: Link) -> bool:
    """Whether the link's beam or pointing errors are given at the receiver, and not as angles."""
    across = ("beam_width", "jitter", "boresight")
    given = given_fields(link).items()
    return any(name.startswith(across) and name.endswith("_cm") and np.any(value) for name, value in given)


def _holds_fading(link: Link) -> bool:
    """Whether its fading is given outright, and so cannot change with the path."""
    return link.fading_alpha is not None or bool(np.any(given_fields(link).get("scintillation_index", 0)))


def _open_end_flags(problem: _Problem, ranges: Ranges) -> Array:
    """Where the target is met up to the top of the scan, but that lies outside the table of wave optics."""
    flags, rows = np.zeros(problem.count, object), np.flatnonzero(ranges.is_met & np.isnan(ranges.high))
    if rows.size and np.any(problem.link.fading == "wave_optics"):
        _, at_top = problem.results(problem.limits[1][rows], rows)
        flags[rows] = ResultWarning.MET_TO_END_OF_TABLE.where(ResultWarning.STRONGER_THAN_TABLE.is_in(at_top))
    return flags


def _columns(problem: _Problem, ranges: Ranges) -> Columns:
    name, flags = problem.name, np.zeros(problem.count, object)
    best_result = np.full(problem.count, np.nan)
    for places in (ranges.low, ranges.high, ranges.best):
        if (rows := np.flatnonzero(np.isfinite(places))).size:
            results, own = problem.results(places[rows], rows)
            flags[rows] |= own
            if places is ranges.best:
                best_result[rows] = results
    # A link that is always out, at every value, has no best one.
    is_hopeless = best_result > _WORST.get(problem.target_name, np.inf) - 1e-9
    best = ranges.best if name in MONOTONIC else np.where(is_hopeless, np.nan, ranges.best)
    low, high = problem.values(ranges.low), problem.values(ranges.high)
    is_open = np.isnan([low, high])
    flags |= ResultWarning.NEVER_MET.where(~ranges.is_met)
    at_open_end = 0 if name in MONOTONIC else _open_end_flags(problem, ranges)
    flags |= at_open_end | ResultWarning.ALWAYS_MET.where(
        ranges.is_met & is_open.all(axis=0) & (at_open_end == 0)
    )
    flags |= ResultWarning.ANOTHER_RANGE.where(ranges.has_another)
    if FIELDS[name].quantities == ("distance",) and _holds_lengths(problem.link):
        flags |= ResultWarning.LENGTHS_HELD.bit
    if name in _FADING_HELD and _holds_fading(problem.link):
        flags |= _FADING_HELD[name].bit
    if name == "apd_gain" and problem.link.excess_noise_factor is not None:
        flags |= ResultWarning.EXCESS_NOISE_HELD.bit
    if name not in MONOTONIC:
        limit, _ = problem.eq6_limit
        stops_short = abs(best - limit) < 1e-9
        if FIELDS[name].quantities == ("beam_width",):
            stops_short |= ranges.is_met & is_open[0] & np.isfinite(limit)
        flags |= ResultWarning.SEARCH_ENDS_AT_APERTURE.where(stops_short)
    return {
        f"required_{name}": np.where(is_open.any(axis=0), np.fmax(low, high), np.nan),
        **({} if name in MONOTONIC else {f"required_{name}_low": low, f"required_{name}_high": high}),
        f"best_{name}": problem.values(best),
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
