"""Outage, bit error rate and capacity of links, by any method."""

import itertools
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.modulation import BINARY_SCHEMES, Binary
from fso_outage.channel.photodiode import NoiseAtMeanPower, NoiseOfEachLevel, ShotNoise
from fso_outage.link.model import Link
from fso_outage.link.points import Block
from fso_outage.link.schema import DEFAULT_SAMPLES
from fso_outage.metrics import asymptotic, validity
from fso_outage.metrics.columns import Columns, gather
from fso_outage.metrics.kernels import OUTAGE, BitErrors, Capacity, Kernel, SchemeErrors, WithShotNoise
from fso_outage.metrics.methods import METHODS, Problem

# c in log2(1 + cγ), by r. For direct detection the result is a lower bound.
CAPACITY_FACTORS = {1.0: 1.0, 2.0: math.e / (2 * math.pi)}


@dataclass(frozen=True)
class Options:
    method: str = "exact"
    samples: float = DEFAULT_SAMPLES
    seed: int = 0

    def answer(
        self, kernel: Kernel, block: Block, log_threshold: Array, rows: Array
    ) -> tuple[Array, Array, Array]:
        problem = Problem(kernel, block.channel, log_threshold, rows, int(self.samples), self.seed)
        value, error, flags = METHODS[self.method](problem)
        if kernel.limit and not block.channel.fading.has_transforms:
            flags = flags | validity.depth_flags(block.channel, value, rows)
        return value, error, flags


def outage_columns(
    link: Link, method: str = "exact", samples: float = DEFAULT_SAMPLES, seed: int = 0
) -> Columns:
    options = Options(method, samples, seed)

    def compute(block: Block) -> Columns:
        outage, error, flags = options.answer(OUTAGE, block, block.log_threshold, block.rows)
        if block.has_power_on_receiver:
            flags |= validity.receiver_flags(block)
        return {
            "outage": outage,
            "outage_error": error,
            "diversity_order": asymptotic.diversity_order(block.channel, block.snr_order, block.rows),
            "flags": flags | validity.model_flags(block.channel)[block.rows],
        }

    return gather(link, compute)


class _Part(NamedTuple):
    """Some of a block's points, their kernel, and ln of the factor on the gain that stands for its c or q."""

    at: Array
    kernel: Kernel
    shift: float


def _detections(block: Block) -> Iterator[tuple[float, Array]]:
    """Each r of γ ∝ h^r that is in use, with a mask of its points."""
    for order in CAPACITY_FACTORS:
        if (detected := np.broadcast_to(block.snr_order == order, block.rows.shape)).any():
            yield order, detected


def _with_receiver(block: Block, part: _Part, noise: ShotNoise) -> _Part:
    if not block.has_power_on_receiver or block.link.bandwidth_mhz is None:
        return part
    kernel = WithShotNoise(part.kernel, part.shift, noise, block.photodiode.shot_ratio[part.at])
    return _Part(part.at, kernel, 0.0)


def _capacity_parts(block: Block) -> Iterator[_Part]:
    for order, at in _detections(block):
        part = _Part(at, Capacity(order), math.log(CAPACITY_FACTORS[order]) / order)
        yield _with_receiver(block, part, NoiseAtMeanPower)


def _ber_parts(block: Block, nearest_neighbour: bool) -> Iterator[_Part]:
    for (order, detected), (scheme, modulated) in itertools.product(_detections(block), block.schemes()):
        if not (at := detected & modulated).any():
            continue
        if isinstance(scheme, Binary):
            part = _Part(at, BitErrors(scheme.p, order), math.log(scheme.q) / order)
        else:
            kernel = SchemeErrors(scheme.nearest_neighbour() if nearest_neighbour else scheme, order)
            part = _Part(at, kernel, 0.0)
        noise: ShotNoise = NoiseOfEachLevel if scheme is BINARY_SCHEMES["ook"] else NoiseAtMeanPower
        yield _with_receiver(block, part, noise)


def _rate_columns(name: str, block: Block, parts: Iterable[_Part], options: Options) -> Columns:
    value, error = np.empty((2, len(block.rows)))
    flags, log_unit_gain = validity.model_flags(block.channel)[block.rows], block.log_unit_snr_gain
    if block.has_power_on_receiver:
        flags |= validity.receiver_flags(block, with_modulation=name == "ber")
    for at, kernel, shift in parts:
        value[at], error[at], more = options.answer(kernel, block, log_unit_gain[at] - shift, block.rows[at])
        flags[at] |= more
    return {name: value, f"{name}_error": error, "flags": flags}


def ber_columns(
    link: Link,
    method: str = "exact",
    samples: float = DEFAULT_SAMPLES,
    seed: int = 0,
    *,
    nearest_neighbour: bool = False,
) -> Columns:
    """`nearest_neighbour` takes an M-ary scheme's usual approximation, as one reading of a paper."""
    options = Options(method, samples, seed)
    return gather(
        link, lambda block: _rate_columns("ber", block, _ber_parts(block, nearest_neighbour), options)
    )


def capacity_columns(
    link: Link, method: str = "exact", samples: float = DEFAULT_SAMPLES, seed: int = 0
) -> Columns:
    options = Options(method, samples, seed)
    return gather(link, lambda block: _rate_columns("capacity", block, _capacity_parts(block), options))
