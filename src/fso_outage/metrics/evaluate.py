"""Outage, bit error rate and capacity of links, by any method."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fso_outage.arrays import Array
from fso_outage.link.model import Link
from fso_outage.link.points import Block
from fso_outage.link.schema import DEFAULT_SAMPLES
from fso_outage.metrics import asymptotic, validity
from fso_outage.metrics.columns import Columns, gather
from fso_outage.metrics.kernels import OUTAGE, BitErrors, Capacity, Kernel
from fso_outage.metrics.methods import METHODS, Problem

# (p, q) in BER = Γ(p, qγ)/2Γ(p).
MODULATIONS = {"ook": (0.5, 0.5), "bpsk": (0.5, 1.0), "dpsk": (1.0, 1.0), "fsk": (1.0, 0.5)}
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
        return {
            "outage": outage,
            "outage_error": error,
            "diversity_order": asymptotic.diversity_order(block.channel, block.snr_order, block.rows),
            "flags": flags | validity.model_flags(block.channel)[block.rows],
        }

    return gather(link, compute)


def _kernels(block: Block, name: str) -> Iterator[tuple[Kernel, float, Array]]:
    """Each kernel, ln of the factor on the gain that stands for its c or q, and which points use it."""
    for order, factor in CAPACITY_FACTORS.items():
        detected = np.broadcast_to(block.snr_order == order, block.rows.shape)
        if not detected.any():
            continue
        if name == "capacity":
            yield Capacity(order), math.log(factor) / order, detected
            continue
        schemes = block.values("modulation")
        for scheme, (p, q) in MODULATIONS.items():
            yield BitErrors(p, order), math.log(q) / order, detected & (schemes == scheme)


def _rate_columns(name: str, link: Link, options: Options) -> Columns:
    def compute(block: Block) -> Columns:
        value, error = np.empty((2, len(block.rows)))
        flags, log_unit_gain = validity.model_flags(block.channel)[block.rows], block.log_unit_snr_gain
        for kernel, shift, at in _kernels(block, name):
            if at.any():
                log_threshold = log_unit_gain[at] - shift
                value[at], error[at], more = options.answer(kernel, block, log_threshold, block.rows[at])
                flags[at] |= more
        return {name: value, f"{name}_error": error, "flags": flags}

    return gather(link, compute)


def ber_columns(
    link: Link, method: str = "exact", samples: float = DEFAULT_SAMPLES, seed: int = 0
) -> Columns:
    return _rate_columns("ber", link, Options(method, samples, seed))


def capacity_columns(
    link: Link, method: str = "exact", samples: float = DEFAULT_SAMPLES, seed: int = 0
) -> Columns:
    return _rate_columns("capacity", link, Options(method, samples, seed))
