"""The exact share of a Gaussian beam that falls on a disc, which Eq. (6) approximates.

In units of half the beam's 1/e² radius, it is the chance that a unit normal point about the beam's centre
lies on the disc: a noncentral chi-squared probability. It is kept as a logarithm, as far out it underflows.
"""

import numpy as np
from scipy import special

from fso_outage.arrays import Array, Real, as_float

_NODES, _WEIGHTS = special.roots_sh_legendre(24)
# The integral stops where its integrand has fallen by e^(−36).
_DEPTH = 72
# A disc smaller than this misses most of even a centred beam.
_SMALL_DISC = 1.5


def log_share(offset: Array, disc: Array) -> Array:
    """ln of the share on a disc of radius `disc`, for a beam that is `offset` from its centre.

    It integrates over the distance from the rim: inwards for what is caught, or outwards for what is missed.
    """
    inside = (offset < disc) & (disc > _SMALL_DISC)
    direction = np.where(inside, 1.0, -1.0)
    gap = direction * (disc - offset)
    reach = _DEPTH / (np.sqrt(gap**2 + _DEPTH) + gap)
    reach = np.where(inside, reach, np.minimum(reach, disc))
    step = reach[..., None] * _NODES
    ring = disc[..., None] + direction[..., None] * step
    terms = ring * special.i0e(ring * offset[..., None]) * np.exp(-step * (gap[..., None] + step / 2))
    log_part = np.log(reach * (terms @ _WEIGHTS)) - gap**2 / 2
    return np.where(inside, np.log1p(-np.exp(log_part) * inside), log_part)


def centred_share(aperture_diameter: Real, beam_width: Real) -> Real:
    """A0, exactly: 1 − exp(−2a²/ω_z²)."""
    return -np.expm1(-((as_float(aperture_diameter) / beam_width) ** 2) / 2)


def exact_pointing_gain(radius: Real, aperture_diameter: Real, beam_width: Real) -> Real:
    """The h_p that Eq. (6) approximates, for a beam of any width that is `radius` off centre."""
    offset, disc = np.broadcast_arrays(
        2 * as_float(radius) / beam_width, as_float(aperture_diameter) / beam_width
    )
    return np.exp(log_share(offset, disc))[()]
