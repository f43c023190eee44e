"""A link's points, in blocks that share their channels."""

import dataclasses
import math
from collections.abc import Iterator
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from fso_outage.arrays import Array, Real
from fso_outage.channel.model import Channel
from fso_outage.channel.modulation import BINARY_SCHEMES, Scheme, m_ary_scheme
from fso_outage.channel.photodiode import NoiseAtMeanPower, NoiseOfEachLevel, Photodiode
from fso_outage.link.conversion import to_channel, to_photodiode
from fso_outage.link.model import Link, given_fields
from fso_outage.link.schema import FIELDS
from fso_outage.link.schema.fields import NEPERS_A_DB, RECEIVER_FIELDS
from fso_outage.link.snr import dbm_from_mw, log_threshold, snr_db_from_power, snr_order

POINTS_IN_A_BLOCK = 4096


@lru_cache(maxsize=16)
def _single_channel(given: tuple[tuple[str, Any], ...]) -> Channel:
    """The channel of one link. It is cached with its laws, since a link is often asked about many times."""
    return to_channel(dict(given), 1)


def _pick(value: Any, shape: tuple[int, ...], at: Array) -> Array:
    """A field's values at the flat indices `at`, once it is broadcast to `shape`."""
    if not isinstance(value, np.ndarray):
        return np.array([value]).repeat(len(at))
    return (value if value.shape == shape else np.broadcast_to(value, shape)).flat[at]


@dataclasses.dataclass(frozen=True)
class Block:
    """Some points of a link, in flat order. Points that differ only in SNR or target share a channel."""

    link: Link
    points: Array
    channel: Channel
    rows: Array  # each point's channel

    def values(self, name: str) -> Array:
        """A field, or its default, at each point."""
        value = getattr(self.link, name)
        return _pick(FIELDS[name].default if value is None else value, self.link.shape, self.points)

    @property
    def snr_order(self) -> Real:
        """r in γ ∝ h^r."""
        return 2.0 if self.link.detection is None else snr_order(self.values("detection"))

    def _log_gain_ratio(self, snr_db: Array) -> Array:
        """ln of the factor on the gain that raises the SNR by so many dB."""
        return snr_db * NEPERS_A_DB / self.snr_order

    @property
    def transmit_power_dbm(self) -> Array:
        if self.link.transmit_power_mw is not None:
            return dbm_from_mw(self.values("transmit_power_mw"))
        return self.values("transmit_power_dbm")

    def schemes(self) -> Iterator[tuple[Scheme, Array]]:
        """Each modulation scheme in use, with a mask of its points."""
        names = self.values("modulation")
        for name in np.unique(names).tolist():
            at = names == name
            if name in BINARY_SCHEMES:
                yield BINARY_SCHEMES[name], at
                continue
            orders = self.values("modulation_order")
            for order in np.unique(orders[at]).tolist():
                yield m_ary_scheme(name, int(order)), at & (orders == order)

    @cached_property
    def photodiode(self) -> Photodiode:
        """That of each point, for a link with a receiver."""
        given = given_fields(self.link)
        return to_photodiode({name: self.values(name) for name in RECEIVER_FIELDS if name in given})

    @property
    def has_power_on_receiver(self) -> bool:
        """Whether the SNR comes from a receiver's parts."""
        link = self.link
        return link.responsivity_a_per_w is not None and link.snr_db is None and link.mean_snr_db is None

    @property
    def threshold_snr_db(self) -> Array:
        """The SNR that the modulation needs, in whichever form the threshold was given."""
        if self.link.threshold_ber is None:
            return self.values("threshold_snr_db")
        log_snr, ber = np.empty(len(self.points)), self.values("threshold_ber")
        for scheme, at in self.schemes():
            log_snr[at] = scheme.log_snr_for(ber[at])
        return log_snr / NEPERS_A_DB

    @cached_property
    def sensitivity_dbm(self) -> Array:
        """As it was given, or the power at which the receiver reaches its threshold."""
        if self.link.responsivity_a_per_w is None:
            return self.values("sensitivity_dbm")
        snr, ratio = 10 ** (self.threshold_snr_db / 10), self.photodiode.shot_ratio
        amplitude = NoiseAtMeanPower.amplitude(snr, ratio)
        if self.link.threshold_ber is not None:
            is_ook = self.values("modulation") == "ook"
            amplitude = np.where(is_ook, NoiseOfEachLevel.amplitude(snr, ratio), amplitude)
        return dbm_from_mw(1e3 * amplitude * self.photodiode.unit_power)

    @property
    def log_threshold(self) -> Array:
        """ln h_th, the gain under which the link is out."""
        if self.link.snr_db is not None:
            return log_threshold(self.values("snr_db"))
        if self.link.mean_snr_db is not None:
            return self.log_unit_snr_gain + self._log_gain_ratio(self.threshold_snr_db)
        return log_threshold(snr_db_from_power(self.transmit_power_dbm, self.sensitivity_dbm))

    @property
    def log_unit_snr_gain(self) -> Array:
        """ln of the gain at which γ = 1, leaving out the signal's own shot noise."""
        if self.has_power_on_receiver:
            return NEPERS_A_DB * (dbm_from_mw(1e3 * self.photodiode.unit_power) - self.transmit_power_dbm)
        if self.link.mean_snr_db is not None:
            return self.channel.log_mean_gain[self.rows] - self._log_gain_ratio(self.values("mean_snr_db"))
        return self.log_threshold - self._log_gain_ratio(self.threshold_snr_db)

    def mean_snr_db_at(self, log_margin: Array) -> Array:
        """The mean SNR when the mean gain is e^log_margin times the threshold."""
        return self.threshold_snr_db + log_margin * self.snr_order / NEPERS_A_DB


def _batches(link: Link, size: int) -> Iterator[Array]:
    """The link's flat indices, in batches whose channels have the same kinds of parts."""
    mixed = [words for words in (link.overlap, link.direction) if isinstance(words, np.ndarray)]
    for start in range(0, size, POINTS_IN_A_BLOCK):
        batches = [np.arange(start, min(start + POINTS_IN_A_BLOCK, size))]
        for words in mixed:
            picked = [(points, _pick(words, link.shape, points)) for points in batches]
            batches = [points[own == word] for points, own in picked for word in np.unique(own)]
        yield from batches


def blocks(link: Link) -> Iterator[Block]:
    """The link's points a few thousand at a time, so that working memory does not grow with their number."""
    given = {name: value for name, value in given_fields(link).items() if FIELDS[name].sets}
    arrays = [name for name, value in given.items() if isinstance(value, np.ndarray)]
    shape = np.broadcast_shapes(*(given[name].shape for name in arrays)) if arrays else ()
    size = math.prod(link.shape)
    for points in _batches(link, size):
        if not arrays:
            yield Block(link, points, _single_channel(tuple(given.items())), np.zeros(len(points), int))
            continue
        used, rows = points, np.arange(len(points))
        if shape != link.shape:
            index = np.unravel_index(points, link.shape)[-len(shape) :]
            used, rows = np.unique(np.ravel_multi_index(index, shape, mode="clip"), return_inverse=True)
        channel = to_channel(given | {name: _pick(given[name], shape, used) for name in arrays}, len(used))
        yield Block(link, points, channel, rows)
