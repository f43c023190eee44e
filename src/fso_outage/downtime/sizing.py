"""The SNR, beam width and distance at which a link meets a target unavailability."""

import dataclasses
import functools
from collections.abc import Callable

import numpy as np
from scipy import optimize

from fso_outage.channel.model import Channel
from fso_outage.design.search import SCANNED_WIDTHS, narrowest_beam, with_beam_width
from fso_outage.downtime.conditions import Conditions, log_path_loss, outage_in
from fso_outage.link import KM
from fso_outage.vocabulary import FIELDS
from fso_outage.vocabulary.fields import LONGEST_PATH_IN_AIR_KM

_ACROSS = ("beam_width", "jitter_x", "jitter_y", "boresight_x", "boresight_y")
SHORTEST, LONGEST = KM * FIELDS["distance_km"].lowest, KM * LONGEST_PATH_IN_AIR_KM


def unavailability(channel: Channel, log_threshold: float, conditions: Conditions, scale: float) -> float:
    """Accurate near `scale` and above it."""
    return conditions.mean(outage_in(channel, log_threshold, conditions, least_mean=scale))


def at_distance(channel: Channel, distance: float) -> Channel:
    """The same hardware over another distance: divergence, jitter and boresight keep their angles."""
    scaled = {name: getattr(channel, name) * distance / channel.distance for name in _ACROSS}
    return dataclasses.replace(channel, distance=np.array([distance]), **scaled)


def _crossing(
    rising: Callable[[float], float], target: float, start: float, low: float, high: float
) -> float:
    """Where a rising probability meets the target, searched outwards from `start`; ±inf past the limits."""
    excess = functools.cache(lambda x: np.log(max(rising(x), 1e-300) / target))
    step, near = (-0.25 if excess(start) > 0 else 0.25), start
    while (excess(far := float(np.clip(near + step, low, high))) > 0) == (excess(start) > 0):
        if far in (low, high):
            return float(np.sign(step) * np.inf)
        near, step = far, 2 * step
    return optimize.brentq(excess, near, far, xtol=1e-6)


def required_log_threshold(channel: Channel, conditions: Conditions, target: float) -> float:
    """ln h_th for the target. Zero visibility must take up less of the time than the target."""
    loss = log_path_loss(channel, conditions)
    order = np.argsort(loss)
    limiting = order[np.argmax(np.cumsum(conditions.hours[order]) > target * conditions.hours.sum())]
    start = loss[limiting] + channel.log_hardware_gain.item()
    return _crossing(lambda x: unavailability(channel, x, conditions, target), target, start, -np.inf, np.inf)


def best_width(channel: Channel, conditions: Conditions, target: float) -> float:
    """The beam width, in metres, that needs the least power, under the constraints of `design`."""
    narrowest = narrowest_beam(channel).item()
    offset = np.hypot(channel.boresight_x, channel.boresight_y).item()
    # Twice the width that pointing errors alone could call for.
    widest = 2 * (narrowest + 2 * offset + 2 * channel.larger_jitter.item() * np.sqrt(5 - np.log(target)))

    @functools.cache
    def cost(log_width: float) -> float:
        return -required_log_threshold(with_beam_width(channel, np.exp([log_width])), conditions, target)

    bounds = np.log([narrowest, widest])
    if channel.has_exact_overlap:
        scanned = np.linspace(bounds[0], bounds[1], SCANNED_WIDTHS)
        best = np.argmin([cost(each) + 1e-5 * each for each in scanned])
        if best == 0 and cost(scanned[1]) < cost(scanned[0]) + 1e-5:
            return narrowest
        bounds = scanned[np.clip([best - 1, best + 1], 0, SCANNED_WIDTHS - 1)]
    found = optimize.minimize_scalar(cost, bounds=bounds, method="bounded", options={"xatol": 1e-3})
    return narrowest if found.x < np.log(narrowest) + 2e-3 else float(np.exp(found.x))


def longest_distance(channel: Channel, log_threshold: float, conditions: Conditions, target: float) -> float:
    """In metres: 0 if no distance meets the target, and infinite if the longest allowed one does."""

    def rising(log_distance: float) -> float:
        return unavailability(at_distance(channel, np.exp(log_distance)), log_threshold, conditions, target)

    return float(
        np.exp(_crossing(rising, target, np.log(channel.distance.item()), np.log(SHORTEST), np.log(LONGEST)))
    )
