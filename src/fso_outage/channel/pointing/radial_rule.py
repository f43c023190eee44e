"""A fixed quadrature over the radius of Eq. (7), in the unit that makes the pointing loss r²."""

import math

import numpy as np
from scipy import special

from fso_outage.arrays import Array
from fso_outage.channel.pointing.base import LossRule
from fso_outage.channel.quadrature import nested_rule

RADIAL_INTERVALS = 128
MOST_ANGLES = 512
# The radii reach this many jitters either side of the boresight; MASS_BEYOND bounds what is left out.
REACH = 11.0
MASS_BEYOND = math.exp(-(REACH**2) / 2)


def _radial_density(
    radius: Array, sigma_x: float, sigma_y: float, mu_x: float, mu_y: float, angle_count: int
) -> Array:
    """Eq. (7). With equal jitters it is Rice's law, and needs no sum over the angle."""
    if sigma_x == sigma_y:
        centre, scaled = math.hypot(mu_x, mu_y), radius / sigma_x**2
        return scaled * special.i0e(scaled * centre) * np.exp((radius - centre) ** 2 / (-2 * sigma_x**2))
    pull_x, pull_y = mu_x / sigma_x**2, mu_y / sigma_y**2
    angle = np.arange(angle_count) * (2 * np.pi / angle_count)
    cos, sin = np.cos(angle), np.sin(angle)
    exponent = np.multiply.outer(radius, -((cos / sigma_x) ** 2 + (sin / sigma_y) ** 2) / 2)
    exponent += pull_x * cos + pull_y * sin
    exponent *= radius[:, None]
    exponent -= (pull_x * mu_x + pull_y * mu_y) / 2
    total = np.exp(np.maximum(exponent, -600, out=exponent), out=exponent).sum(axis=1)
    return total * radius / (angle_count * sigma_x * sigma_y)


def radial_rule(
    sigma_x: float, sigma_y: float, mu_x: float, mu_y: float, feature: float, fineness: int
) -> LossRule | None:
    """None if the density is nearly a spike, or the nodes would step over a feature of that width in r²."""
    narrow, wide = sorted((sigma_x, sigma_y))
    if narrow < 1e-9:
        return None
    centre = math.hypot(mu_x, mu_y)
    inner, outer = max(centre - REACH * wide, 0), centre + REACH * wide
    # The density's Fourier series in the angle falls like exp(−n²/2κ²), so 8κ angles give e^(−32).
    pull_x, pull_y = mu_x / sigma_x**2, mu_y / sigma_y**2
    kappa = math.sqrt(outer**2 * (narrow**-2 - wide**-2) + outer * math.hypot(pull_x, pull_y))
    angle_count = 20 + int(8 * kappa)
    nodes, weights = nested_rule(fineness * RADIAL_INTERVALS)
    loss_between_nodes = 2 * outer * (outer - inner) / (len(nodes) - 1)
    if angle_count > MOST_ANGLES or loss_between_nodes > 4 * feature:
        return None
    radius = inner + (outer - inner) * nodes
    density = _radial_density(radius, sigma_x, sigma_y, mu_x, mu_y, angle_count)
    return LossRule(radius**2, weights * (density * (outer - inner)), MASS_BEYOND)
