"""Importance sampling: draw h_a, x and y from laws tilted towards outage, and weigh them back.

The weighted values are bounded, so the estimate is unbiased and its sample standard error can be trusted,
whether turbulence or pointing dominates. Nothing is integrated.
"""

import math

import numpy as np
from scipy import special

from fso_outage.channel.model import Channel
from fso_outage.metrics.kernels import Kernel
from fso_outage.metrics.simulation.monte_carlo import FEW, Average
from fso_outage.metrics.simulation.proposals import Proposal, proposal_for

SAMPLES_AT_ONCE = 1 << 15
LEAST_SAMPLES_A_COMPONENT = 100


def _estimate(proposal: Proposal, samples: int, rng: np.random.Generator) -> tuple[float, float, float]:
    kernel, average, counted = proposal.kernel, Average(), 0
    for start in range(0, samples, SAMPLES_AT_ONCE):
        log_gain, log_weight = proposal.draw(rng, min(SAMPLES_AT_ONCE, samples - start))
        values = kernel.steady(log_gain - proposal.log_limit)
        (some,) = values.nonzero()
        # Relative to the bound, so that the squares do not underflow.
        values[some] = np.exp(np.log(values[some]) + log_weight[some] - proposal.log_bound)
        average.add(values)
        counted += len(some)
    mean, error, carrying = average.result()
    is_step, scale = not kernel.width, np.exp(proposal.log_bound)
    if counted in (0, samples) if is_step else carrying < FEW:
        error = max(error, 1 / samples)
    return mean * scale, error * scale, counted if is_step else carrying


def importance_mean(
    kernel: Kernel, channel: Channel, log_threshold: float, samples: int, rng: np.random.Generator
) -> tuple[float, float, float]:
    """The kernel's mean for one link at one threshold, its standard error, and how many samples carry it.

    The components of a mixture share the samples by how much each can add.
    """
    ((_, law),) = channel.fading.laws
    log_limit, parts = log_threshold - channel.log_aligned_gain.item(), law.components()
    weights = np.hstack([part.weight for part in parts])
    proposals = [
        proposal_for(kernel, part.law, channel.pointing, log_limit - np.sum(part.log_mean).item())
        for part in parts
    ]
    shares = special.softmax(np.log(weights) + [each.log_bound for each in proposals])
    counts = np.maximum(np.round(shares * samples), min(samples, LEAST_SAMPLES_A_COMPONENT))
    means, errors, carrying = np.transpose(
        [_estimate(each, int(count), rng) for each, count in zip(proposals, counts, strict=True)]
    )
    return min(weights @ means, kernel.limit), math.hypot(*weights * errors), carrying.sum()
