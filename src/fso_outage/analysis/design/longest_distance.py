"""The longest distance at which a link meets its target outage. On a slant path, the elevation sets it."""

from dataclasses import dataclass, replace

import numpy as np

from fso_outage.analysis import search
from fso_outage.arrays import Array
from fso_outage.channel.model import Channel
from fso_outage.channel.path import HorizontalPath
from fso_outage.channel.slant_path import SlantPath
from fso_outage.channel.turbulence import UniformTurbulence
from fso_outage.limits import LONGEST_PATH_IN_AIR_KM
from fso_outage.link.points import Block
from fso_outage.link.schema.fields import KM
from fso_outage.metrics import validity
from fso_outage.metrics.exact.inverse import log_threshold_for
from fso_outage.metrics.result_warnings import ResultWarning

# In metres.
LONGEST_IN_AIR = KM * LONGEST_PATH_IN_AIR_KM
# Scintillation peaks and falls again between these Rytov variances, so there the margin can recover.
PEAKING_RYTOV_VARIANCES = (0.3, 1000.0)
# In ln of the distance. The fine step is for where scintillation peaks.
FINE_STEP, _COARSE_STEP = float(np.log(1.25)), float(np.log(4))
_TOLERANCE = 1e-7
# For each kind of path: the target is never met, it is always met, and the fading is held as it was given.
_WARNINGS = {
    HorizontalPath: (ResultWarning.NO_DISTANCE, ResultWarning.ANY_DISTANCE, ResultWarning.FADING_HELD),
    SlantPath: (ResultWarning.NO_ELEVATION, ResultWarning.ANY_ELEVATION, ResultWarning.FADING_HELD_AT_LOWEST),
}


@dataclass(frozen=True)
class _MovingLinks:
    """Links as functions of ln of their distance, at fixed angles of beam, jitter and boresight."""

    channel: Channel
    log_threshold: Array
    target: Array

    @property
    def holds_rytov_variance(self) -> Array:
        """A uniform Cn² on a path so long can only have come from a Rytov variance that was given."""
        is_uniform = isinstance(self.channel.turbulence, UniformTurbulence)
        return is_uniform & (self.channel.path.distance > LONGEST_IN_AIR)

    @property
    def fading_varies(self) -> Array:
        return self.channel.turbulence.grows_with_distance & ~self.holds_rytov_variance

    def at(self, log_distance: Array, rows: Array) -> Channel:
        own = self.channel.take(rows)
        moved = own.at_distance(np.exp(log_distance))
        ratio = np.where(self.holds_rytov_variance[rows], own.path.distance / moved.path.distance, 1)
        return replace(moved, turbulence=own.turbulence.scaled(ratio ** (11 / 6)))

    def margin(self, log_distance: Array, rows: Array) -> Array:
        """In nepers, how far the threshold could rise before the target is missed."""
        return log_threshold_for(self.at(log_distance, rows), self.target[rows]) - self.log_threshold[rows]

    def stride(self, log_distance: Array, rows: Array) -> search.Stride:
        here, (weak, saturated) = self.at(log_distance, rows), PEAKING_RYTOV_VARIANCES
        rytov = np.where(self.fading_varies[rows], here.rytov_variance, 0)
        peaking = (rytov * np.exp(_COARSE_STEP * 11 / 6) > weak) & (rytov < saturated)
        works_without_fading = here.log_aligned_gain > self.log_threshold[rows]
        # A beam that is followed from its waist can narrow to a focus, where the jitter costs most.
        length = np.where(peaking | np.isfinite(here.waist), FINE_STEP, _COARSE_STEP)
        return search.Stride(length, peaking & works_without_fading)


def longest_distance(block: Block, channel: Channel) -> tuple[Array, Array]:
    """The distance in metres up to which the target is met, or NaN, and its warnings."""
    links = _MovingLinks(channel, block.log_threshold, block.values("target_outage"))
    start, limit = np.log(channel.path.distance_limits(links.fading_varies))
    last_passed, first_failed, recovers = search.first_failure(links.margin, start, limit, links.stride)
    log_distance = search.root(links.margin, last_passed, first_failed, tolerance=_TOLERANCE)
    found = np.isfinite(log_distance)
    without_one = np.where(np.isnan(first_failed), limit, start)
    at_longest = links.at(np.where(found, log_distance, without_one), np.arange(len(channel)))
    at_its_end = validity.longest_distance_flags(at_longest)
    never_met, always_met, fading_held = _WARNINGS[type(channel.path)]
    flags = (
        never_met.where(np.isnan(last_passed))
        | always_met.where(np.isnan(first_failed))
        | ResultWarning.RECOVERS.where(recovers)
        | np.where(found, at_its_end, at_its_end & ~ResultWarning.NARROW_AT_LONGEST.bit)
        | validity.depth_flags(at_longest, links.target) * found
        | fading_held.where(found & ~links.fading_varies & (channel.fading.scintillation_index > 0))
    )
    return np.exp(log_distance), flags
