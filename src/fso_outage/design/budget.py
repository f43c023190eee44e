"""The link budget: from the transmit power to the margin, in optical dB, and the longest distance."""

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.attenuation import DB_PER_NEPER
from fso_outage.channel.model import Channel
from fso_outage.design.search import at_distance
from fso_outage.link import CM, KM, Block, Link, require
from fso_outage.outage import validity
from fso_outage.outage.caveats import Caveat
from fso_outage.outage.columns import Columns, gather
from fso_outage.outage.inverse import log_threshold_for
from fso_outage.vocabulary import FIELDS, tasks
from fso_outage.vocabulary.fields import LONGEST_PATH_IN_AIR_KM

_FIRST_STEP, _TOLERANCE = 0.25, 1e-7


def longest_distance(channel: Channel, log_threshold: Array, target: Array, log_margin: Array) -> Array:
    """In metres, at fixed angles: 0 if no distance meets the target, and inf if the longest allowed does.

    `log_margin` is the margin at the channels' own distance, from which the search goes outwards.
    """
    from scipy.optimize import elementwise

    def margin(log_distance: Array, rows: Array) -> Array:
        at = rows.astype(int).ravel()
        moved = at_distance(channel.take(at), np.exp(log_distance.ravel()))
        return (log_threshold_for(moved, target[at]) - log_threshold[at]).reshape(log_distance.shape)

    field, outwards = FIELDS["distance_km"], log_margin >= 0
    farthest = np.where(channel.cn2 > 0, LONGEST_PATH_IN_AIR_KM, field.highest)
    limit = np.log(KM * np.where(outwards, farthest, field.lowest))
    near = np.log(channel.distance)
    far, found = near.copy(), np.where(outwards, np.inf, 0.0)
    searching, crossed, step = np.arange(len(channel)), np.zeros(len(channel), bool), _FIRST_STEP
    while searching.size:
        near[searching] = far[searching]
        far[searching] += np.clip(limit - far, -step, step)[searching]
        crossed[searching] = (margin(far[searching], searching) >= 0) != outwards[searching]
        searching = searching[~crossed[searching] & (np.abs(limit - far)[searching] > 1e-12)]
        step *= 2
    if crossed.any():
        bracket, rows = np.sort([near[crossed], far[crossed]], axis=0), np.flatnonzero(crossed).astype(float)
        root = elementwise.find_root(
            margin, tuple(bracket), args=(rows,), tolerances={"xatol": _TOLERANCE, "xrtol": 0}
        )
        # A margin of 0 to rounding leaves no change of sign, and the link is then at its longest already.
        found[crossed] = np.exp(np.where(root.success, root.x, near[crossed]))
    return found


def _reach(block: Block, channel: Channel, log_margin: Array) -> tuple[Array, Array]:
    """The longest distance in metres, or NaN, and its caveats."""
    longest = longest_distance(channel, block.log_threshold, block.values("target_outage"), log_margin)
    flags = Caveat.NO_DISTANCE.where(longest == 0) | Caveat.ANY_DISTANCE.where(np.isinf(longest))
    known = flags == 0
    moved = validity.model_flags(at_distance(channel, np.where(known, longest, channel.distance)))
    flags |= Caveat.NARROW_AT_LONGEST.where(known & (moved & Caveat.NARROW_BEAM.bit > 0))
    flags |= Caveat.FADING_HELD.where(known & np.isnan(channel.cn2) & (channel.scintillation_index > 0))
    return np.where(known, longest, np.nan), flags


def _block_columns(block: Block) -> Columns:
    channel, power = block.channel.take(block.rows), block.transmit_power_dbm
    received = power + DB_PER_NEPER * channel.log_aligned_gain
    steady = received - block.values("sensitivity_dbm")
    allowance, longest = np.full((2, len(channel)), np.nan)
    if block.link.target_outage is None:
        flags = validity.path_and_beam_flags(channel) | Caveat.NO_ALLOWANCE.bit
    else:
        needed = log_threshold_for(channel, block.values("target_outage"))
        allowance, flags = DB_PER_NEPER * (channel.log_aligned_gain - needed), validity.model_flags(channel)
        if block.link.distance_km is not None:
            longest, on_reach = _reach(block, channel, needed - block.log_threshold)
            flags = flags | on_reach
    return {
        "margin_optical_db": steady - np.nan_to_num(allowance),
        "longest_distance_km": longest / KM,
        "transmit_power_dbm": power,
        "optics_loss_optical_db": block.values("optics_loss_db"),
        "geometric_loss_optical_db": -10 * np.log10(channel.collected_fraction) + 0,
        "atmospheric_loss_optical_db": -DB_PER_NEPER * channel.log_path_loss + 0,
        "received_power_dbm": received,
        "steady_margin_optical_db": steady,
        "fade_allowance_optical_db": allowance,
        "beam_width_at_longest_cm": channel.beam_width / channel.distance * longest / CM,
        "flags": flags,
    }


def budget_columns(link: Link) -> Columns:
    require(link, tasks.BUDGET)
    return gather(link, _block_columns)
