"""The longest distance at which a link meets its target outage."""

from dataclasses import dataclass, replace

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.model import Channel
from fso_outage.link.points import Block
from fso_outage.link.schema import FIELDS
from fso_outage.link.schema.fields import KM, LONGEST_PATH_IN_AIR_KM
from fso_outage.metrics import validity
from fso_outage.metrics.caveats import Caveat
from fso_outage.metrics.exact.inverse import log_threshold_for

# Scintillation peaks and falls again between these Rytov variances, so there the margin can recover.
PEAKING_RYTOV_VARIANCES = (0.3, 1000.0)
FINE_STEP, _COARSE_STEP = np.log(1.25), np.log(4)
_TOLERANCE = 1e-7


@dataclass(frozen=True)
class _Reach:
    """Links whose distance varies at fixed angles. Where `held`, so is the Rytov variance, and not Cn²."""

    channel: Channel
    log_threshold: Array
    target: Array
    held: Array

    def moved(self, log_distance: Array, rows: Array) -> Channel:
        own = self.channel.take(rows)
        moved = own.at_distance(np.exp(log_distance))
        ratio = np.where(self.held[rows], own.path.distance / moved.path.distance, 1)
        return replace(moved, turbulence=own.turbulence.scaled(ratio ** (11 / 6)))

    def margin(self, log_distance: Array, rows: Array) -> Array:
        at = rows.astype(int).ravel()
        needed = log_threshold_for(self.moved(log_distance.ravel(), at), self.target[at])
        return (needed - self.log_threshold[at]).reshape(log_distance.shape)

    def first_failure(self) -> tuple[Array, Array, Array]:
        """Going out from the shortest path: the last ln distance that meets the target and the first that
        does not, each NaN if there is none, and whether a longer one meets it again."""
        field, varies = FIELDS["distance_km"], self.channel.turbulence.grows_with_distance & ~self.held
        limit = np.log(KM * np.where(varies, LONGEST_PATH_IN_AIR_KM, field.highest))
        at = np.full(len(limit), np.log(KM * field.lowest))
        good, bad = np.full((2, len(limit)), np.nan)
        rows, recovers = np.arange(len(limit)), np.zeros(len(limit), bool)
        while rows.size:
            meets, unbroken = self.margin(at[rows], rows) >= 0, np.isnan(bad[rows])
            good[rows[meets & unbroken]], bad[rows[~meets & unbroken]] = (
                at[rows[meets & unbroken]],
                at[rows[~meets & unbroken]],
            )
            recovers[rows] |= meets & ~unbroken
            here, (weak, saturated) = self.moved(at[rows], rows), PEAKING_RYTOV_VARIANCES
            rytov = np.where(varies[rows], here.rytov_variance, 0)
            peaking = (rytov * np.exp(_COARSE_STEP * 11 / 6) > weak) & (rytov < saturated)
            may_recover = peaking & (here.log_aligned_gain > self.log_threshold[rows]) & ~recovers[rows]
            going = (np.isnan(bad[rows]) | may_recover) & (at[rows] < limit[rows])
            at[rows] = np.minimum(at[rows] + np.where(peaking, FINE_STEP, _COARSE_STEP), limit[rows])
            rows = rows[going]
        return good, bad, recovers


def longest_distance(block: Block, channel: Channel) -> tuple[Array, Array]:
    """The distance in metres up to which the target is met, or NaN, and its caveats."""
    from scipy.optimize import elementwise

    # Only a Rytov variance that was given can stand on a longer path, which is a slant one.
    held = channel.path.distance > LONGEST_PATH_IN_AIR_KM * KM
    reach = _Reach(channel, block.log_threshold, block.values("target_outage"), held)
    good, bad, recovers = reach.first_failure()
    known, log_distance = np.isfinite(good + bad), np.log(channel.path.distance)
    if known.any():
        rows, tolerances = np.flatnonzero(known).astype(float), {"xatol": _TOLERANCE, "xrtol": 0}
        root = elementwise.find_root(
            reach.margin, (good[known], bad[known]), args=(rows,), tolerances=tolerances
        )
        log_distance[known] = np.where(root.success, root.x, good[known])
    moved = validity.model_flags(reach.moved(log_distance, np.arange(len(channel))))
    flags = (
        Caveat.NO_DISTANCE.where(np.isnan(good))
        | Caveat.ANY_DISTANCE.where(np.isnan(bad))
        | Caveat.RECOVERS.where(recovers)
        | Caveat.NARROW_AT_LONGEST.where(known & (moved & Caveat.NARROW_BEAM.bit > 0))
        | Caveat.FADING_HELD.where(
            known
            & (held | ~channel.turbulence.grows_with_distance)
            & (channel.fading.scintillation_index > 0)
        )
    )
    return np.where(known, np.exp(log_distance), np.nan), flags
