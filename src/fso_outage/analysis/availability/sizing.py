"""The SNR, beam width and distance at which a link meets a target unavailability."""

import dataclasses
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fso_outage.analysis import search
from fso_outage.analysis.availability.conditions import (
    MOST_CONDITIONS_SEARCHED,
    Conditions,
    log_path_loss,
    outage_in,
    roughened,
    with_cn2,
)
from fso_outage.analysis.design.beam_limits import narrowest_beam
from fso_outage.analysis.design.longest_distance import (
    FINE_STEP,
    LONGEST_IN_AIR,
    PEAKING_RYTOV_VARIANCES,
)
from fso_outage.channel.model import Channel
from fso_outage.io.weather.record import Record
from fso_outage.limits import SHORTEST_PATH_KM
from fso_outage.link.schema.fields import KM

SHORTEST = KM * SHORTEST_PATH_KM
# The released answers under a weather record are those of Brent's methods.
METHOD: search.Method = "brent"
# The best beam's relative tolerance, and the slope that settles a flat cost, in nepers for a factor e.
_WIDTH_TOLERANCE, _LEAN_TO_NARROW = 1e-3, 1e-5

# An answer, and the least and the greatest that the record's steps in visibility allow.
Range = tuple[float, float, float]
# A link as a function of what is searched for: its channel and its ln h_th.
LinkAt = Callable[[float], tuple[Channel, float]]


class SteppedRecord(NamedTuple):
    """A record's conditions, and the same with each visibility at its least and at its greatest."""

    reported: Conditions
    bounds: list[Conditions]

    @classmethod
    def of(cls, record: Record) -> "SteppedRecord":
        given = Conditions.of(record)
        others = [dataclasses.replace(given, visibility_km=each) for each in record.visibility_bounds() or ()]
        reported, *bounds = (each.distinct()[0].condensed() for each in (given, *others))
        return cls(reported, bounds)


class _Stage(NamedTuple):
    """A search's first step and its tolerance, in ln of a gain or a distance; and its outages' accuracy."""

    step: float
    tolerance: float
    accuracy: float


# A short record is searched once. A long one is searched on merged conditions, and the answer is refined.
_WHOLE, _ROUGH, _REFINING = _Stage(0.25, 1e-6, 1e-9), _Stage(0.1, 3e-4, 1e-4), _Stage(4e-4, 5e-4, 1e-4)


def rough_unavailability(
    channel: Channel, log_threshold: float, conditions: Conditions, scale: float
) -> float:
    """The unavailability, good enough to plot from `scale` up, and several times faster on a long record."""
    merged = roughened(channel, log_threshold, conditions)
    return merged.mean(outage_in(channel, log_threshold, merged, scale, _ROUGH.accuracy))


@dataclasses.dataclass(frozen=True)
class _TargetSearch:
    """Finds the x at which a link just meets the target. Its unavailability rises with x."""

    link_at: LinkAt
    target: float
    limits: tuple[float, float] = (-np.inf, np.inf)

    def _crossing(self, unavailability: Callable[[float], float], start: float, stage: _Stage) -> float:
        excess = search.for_one_link(lambda x: np.log(max(unavailability(x), 1e-300) / self.target))
        return search.crossing(
            excess,
            np.array([start]),
            step=stage.step,
            tolerance=stage.tolerance,
            limits=self.limits,
            method=METHOD,
        ).item()

    def exactly(self, conditions: Conditions, start: float, stage: _Stage) -> float:
        def unavailability(x: float) -> float:
            return conditions.mean(outage_in(*self.link_at(x), conditions, self.target, stage.accuracy))

        return self._crossing(unavailability, start, stage)

    def roughly(self, conditions: Conditions, start: float) -> float:
        def unavailability(x: float) -> float:
            return rough_unavailability(*self.link_at(x), conditions, self.target)

        if conditions.mean(conditions.opaque) >= self.target:
            return -np.inf
        return self._crossing(unavailability, start, _ROUGH)

    def with_range(self, weather: SteppedRecord, start: float) -> Range:
        if _is_short(weather.reported):
            found = rough = self.exactly(weather.reported, start, _WHOLE)
        else:
            found = rough = self.roughly(weather.reported, start)
            found = self.exactly(weather.reported, rough, _REFINING) if np.isfinite(rough) else rough
        if np.isinf(found):
            return found, found, found
        # Merging shifts every answer alike, so the ends take the same correction.
        ends = [found, *(self.roughly(each, rough) + found - rough for each in weather.bounds)]
        return found, min(ends), max(ends)


def _is_short(conditions: Conditions) -> bool:
    return len(conditions) <= MOST_CONDITIONS_SEARCHED


def _limiting_loss(channel: Channel, conditions: Conditions, target: float) -> float:
    """ln L in the condition that a link with no fading would just have to get through."""
    loss = log_path_loss(channel, conditions)
    order = np.argsort(loss)
    return loss[order[np.argmax(np.cumsum(conditions.hours[order]) > target * conditions.hours.sum())]]


def required_log_threshold(channel: Channel, weather: SteppedRecord, target: float) -> Range:
    """ln h_th for the target. Zero visibility must take up less of the time than the target."""
    start = _limiting_loss(channel, weather.reported, target) + channel.log_hardware_gain.item()
    return _TargetSearch(lambda x: (channel, x), target).with_range(weather, start)


def best_width(channel: Channel, conditions: Conditions, target: float) -> float:
    """The width in a vacuum, in metres, that needs the least power, under the constraints of `design`."""
    narrowest = narrowest_beam(channel)
    errors = channel.with_beam_width(narrowest).offset
    # Twice the width that pointing errors alone could call for.
    widest = 2 * (
        narrowest + 2 * errors.boresight_radius + 2 * errors.larger_jitter * np.sqrt(5 - np.log(target))
    )
    loss = _limiting_loss(channel, conditions, target)
    thresholds: dict[float, float] = {}

    def cost(log_width: float) -> float:
        """−ln h_th for the target, which rises with the power needed."""
        trial = channel.with_beam_width(np.exp([log_width]))
        for_threshold, start = (
            _TargetSearch(lambda x: (trial, x), target),
            loss + trial.log_hardware_gain.item(),
        )
        if _is_short(conditions):
            return -for_threshold.exactly(conditions, start, _WHOLE)
        if thresholds:
            # That of the nearest width so far is the best guess.
            start = thresholds[min(thresholds, key=lambda each: abs(each - log_width))]
        thresholds[log_width] = for_threshold.roughly(conditions, start)
        return -thresholds[log_width]

    lowest = np.log(narrowest)
    log_width = search.minimum(
        search.for_one_link(cost),
        lowest,
        np.log(widest),
        tolerance=_WIDTH_TOLERANCE,
        scan=channel.has_exact_overlap,
        lean=_LEAN_TO_NARROW if channel.has_exact_overlap else 0.0,
        method=METHOD,
    )
    return np.where(log_width == lowest, narrowest, np.exp(log_width)).item()


def _earlier_failure(
    channel: Channel, log_threshold: float, conditions: Conditions, target: float, log_distance: float
) -> float:
    """The least ln distance under this one that misses the target, as scintillation peaks; NaN if none."""
    typical = channel
    if conditions.cn2 is not None:
        median = np.quantile(conditions.cn2, [0.5], weights=conditions.hours, method="inverted_cdf")
        typical = with_cn2(channel, median)
    steps = np.arange(np.log(SHORTEST), min(log_distance, np.log(LONGEST_IN_AIR)) - FINE_STEP / 2, FINE_STEP)
    rytov = typical.take(np.zeros(len(steps), int)).at_distance(np.exp(steps)).rytov_variance
    weak, saturated = PEAKING_RYTOV_VARIANCES
    peaking = steps[typical.turbulence.grows_with_distance & (weak < rytov) & (rytov < saturated)]
    if not peaking.size:
        return np.nan

    def margin(x: float) -> float:
        return target - rough_unavailability(
            channel.at_distance(np.exp([x])), log_threshold, conditions, target
        )

    # Just short of the last step, so that rounding does not add one more.
    start, limit = peaking[:1], peaking[-1:] - 1e-12
    failure = search.first_failure(
        search.for_one_link(margin), start, limit, lambda x, rows: search.Stride(FINE_STEP)
    )
    return failure.first_failed.item()


def longest_distance(channel: Channel, log_threshold: float, weather: SteppedRecord, target: float) -> Range:
    """In metres, the distance up to which the target is met: 0 if at none, and infinite if at all."""
    limits = np.log(SHORTEST), np.log(LONGEST_IN_AIR)
    for_distance = _TargetSearch(lambda x: (channel.at_distance(np.exp([x])), log_threshold), target, limits)
    ends = for_distance.with_range(weather, np.log(channel.path.distance.item()))
    if ends[0] > 0:
        earlier = _earlier_failure(channel, log_threshold, weather.reported, target, ends[0])
        if not np.isnan(earlier):
            ends = for_distance.with_range(weather, earlier)
    found, least, greatest = np.exp(ends).tolist()
    return found, least, greatest
