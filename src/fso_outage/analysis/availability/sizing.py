"""The SNR, beam width and distance at which a link meets a target unavailability."""

import dataclasses
import functools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import optimize

from fso_outage.analysis.availability.conditions import (
    MOST_CONDITIONS_SEARCHED,
    Conditions,
    log_path_loss,
    outage_in,
    roughened,
    with_cn2,
)
from fso_outage.analysis.design.longest_distance import FINE_STEP, PEAKING_RYTOV_VARIANCES
from fso_outage.analysis.design.search import SCANNED_WIDTHS, narrowest_beam
from fso_outage.channel.model import Channel
from fso_outage.io.weather.record import Record
from fso_outage.link.schema import FIELDS
from fso_outage.link.schema.fields import KM, LONGEST_PATH_IN_AIR_KM

SHORTEST, LONGEST = KM * FIELDS["distance_km"].lowest, KM * LONGEST_PATH_IN_AIR_KM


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
    """Good enough to draw near `scale` and above it, and several times faster on a long record."""
    merged = roughened(channel, log_threshold, conditions)
    return merged.mean(outage_in(channel, log_threshold, merged, scale, _ROUGH.accuracy))


def _crossing(
    rising: Callable[[float], float], target: float, start: float, limits: tuple[float, float], stage: _Stage
) -> float:
    """Where a rising probability meets the target, searched outwards from `start`; ±inf past the limits."""
    excess = functools.cache(lambda x: np.log(max(rising(x), 1e-300) / target))
    step, near = (-stage.step if excess(start) > 0 else stage.step), start
    while (excess(far := float(np.clip(near + step, *limits))) > 0) == (excess(start) > 0):
        if far in limits:
            return float(np.sign(step) * np.inf)
        near, step = far, 2 * step
    return optimize.brentq(excess, near, far, xtol=stage.tolerance)


@dataclasses.dataclass(frozen=True)
class _Search:
    """For the x at which a link meets the target."""

    link_at: LinkAt
    target: float
    limits: tuple[float, float] = (-np.inf, np.inf)

    def exactly(self, conditions: Conditions, start: float, stage: _Stage) -> float:
        def rising(x: float) -> float:
            return conditions.mean(outage_in(*self.link_at(x), conditions, self.target, stage.accuracy))

        return _crossing(rising, self.target, start, self.limits, stage)

    def roughly(self, conditions: Conditions, start: float) -> float:
        def rising(x: float) -> float:
            return rough_unavailability(*self.link_at(x), conditions, self.target)

        if conditions.mean(conditions.opaque) >= self.target:
            return -np.inf
        return _crossing(rising, self.target, start, self.limits, _ROUGH)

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
    return _Search(lambda x: (channel, x), target).with_range(weather, start)


def best_width(channel: Channel, conditions: Conditions, target: float) -> float:
    """The beam width, in metres, that needs the least power, under the constraints of `design`."""
    narrowest = narrowest_beam(channel).item()
    offset = channel.pointing_errors.boresight_radius.item()
    # Twice the width that pointing errors alone could call for.
    widest = 2 * (
        narrowest
        + 2 * offset
        + 2 * channel.pointing_errors.larger_jitter.item() * np.sqrt(5 - np.log(target))
    )
    loss, costs = _limiting_loss(channel, conditions, target), dict[float, float]()

    @functools.cache
    def cost(log_width: float) -> float:
        trial = channel.with_beam_width(np.exp([log_width]))
        search, start = _Search(lambda x: (trial, x), target), loss + trial.log_hardware_gain.item()
        if _is_short(conditions):
            return -search.exactly(conditions, start, _WHOLE)
        # The nearest width so far is the best guess.
        start = -costs[min(costs, key=lambda each: abs(each - log_width))] if costs else start
        costs[log_width] = -search.roughly(conditions, start)
        return costs[log_width]

    bounds = np.log([narrowest, widest])
    if channel.has_exact_overlap:
        scanned = np.linspace(bounds[0], bounds[1], SCANNED_WIDTHS)
        best = np.argmin([cost(each) + 1e-5 * each for each in scanned])
        if best == 0 and cost(scanned[1]) < cost(scanned[0]) + 1e-5:
            return narrowest
        bounds = scanned[np.clip([best - 1, best + 1], 0, SCANNED_WIDTHS - 1)]
    found = optimize.minimize_scalar(cost, bounds=bounds, method="bounded", options={"xatol": 1e-3})
    return narrowest if found.x < np.log(narrowest) + 2e-3 else float(np.exp(found.x))


def _earlier_failure(
    channel: Channel, search: _Search, conditions: Conditions, log_distance: float
) -> float | None:
    """The least ln distance under this one that misses the target, where scintillation peaks on the way."""
    if conditions.cn2 is not None:
        median = np.quantile(conditions.cn2, [0.5], weights=conditions.hours, method="inverted_cdf")
        channel = with_cn2(channel, median)
    for step in np.arange(0, min(log_distance, search.limits[1]) - FINE_STEP / 2, FINE_STEP).tolist():
        weak, saturated = PEAKING_RYTOV_VARIANCES
        peaking = (
            channel.turbulence.grows_with_distance.item()
            and weak < channel.at_distance(np.exp([step])).rytov_variance.item() < saturated
        )
        if peaking and rough_unavailability(*search.link_at(step), conditions, search.target) > search.target:
            return step
    return None


def longest_distance(channel: Channel, log_threshold: float, weather: SteppedRecord, target: float) -> Range:
    """In metres, the distance up to which the target is met: 0 if at none, and infinite if at all."""
    limits = np.log(SHORTEST), np.log(LONGEST)
    search = _Search(lambda x: (channel.at_distance(np.exp([x])), log_threshold), target, limits)
    ends = search.with_range(weather, np.log(channel.path.distance.item()))
    if ends[0] > 0 and (earlier := _earlier_failure(channel, search, weather.reported, ends[0])) is not None:
        ends = search.with_range(weather, earlier)
    found, least, greatest = np.exp(ends).tolist()
    return found, least, greatest
