"""The share of a beam that an aperture collects, and the beam's offset. Lengths are in metres.

The beam width is the 1/e² radius at the receiver. Eq. (6) is accurate for a beam wider than six
aperture radii, and the exact share holds for any.
"""

import numpy as np
from scipy import special

from fso_outage.arrays import Array, Real, as_float

NARROWEST_BEAM_IN_APERTURE_RADII = 6

# The quadrature of the exact share. It stops where its integrand has fallen by e^(−36).
_NODES, _WEIGHTS = special.roots_sh_legendre(24)
_DEPTH = 72
# A disc smaller than this misses most of even a centred beam.
_SMALL_DISC = 1.5


def _aperture_ratio(aperture_diameter: Real, beam_width: Real) -> Real:
    return np.sqrt(np.pi / 8) * as_float(aperture_diameter) / beam_width


def collected_fraction(aperture_diameter: Real, beam_width: Real) -> Real:
    """A0 of Eq. (6): the share of a centred beam that is collected. It holds all the geometric loss."""
    return special.erf(_aperture_ratio(aperture_diameter, beam_width)) ** 2


def equivalent_beam_width(aperture_diameter: Real, beam_width: Real) -> Real:
    """ω_zeq of Eq. (6): the width of the Gaussian by which the collected share falls with the offset."""
    v = _aperture_ratio(aperture_diameter, beam_width)
    # The cap only keeps the result finite for a beam far inside the aperture.
    return beam_width * np.sqrt(np.sqrt(np.pi) * special.erf(v) / (2 * v) * np.exp(np.minimum(v**2, 100)))


def pointing_gain(radius: Real, aperture_diameter: Real, beam_width: Real) -> Real:
    """h_p of Eq. (6), for a beam whose centre is `radius` from the aperture's."""
    width = equivalent_beam_width(aperture_diameter, beam_width)
    return collected_fraction(aperture_diameter, beam_width) * np.exp(-2 * (radius / width) ** 2)


def log_share(offset: Array, disc: Array) -> Array:
    """ln of the exact share on a disc of radius `disc`, for a beam that is `offset` from its centre.

    Both are in units of half the beam's width. The share is then the chance that a unit normal point about
    the beam's centre lies on the disc: a noncentral chi-squared probability, which underflows far out.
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


def phi_squared(equivalent_width: Real, jitter: Real) -> Real:
    """φ² = (ω_zeq/2σ)² of Section III; infinite without jitter."""
    with np.errstate(divide="ignore", over="ignore"):
        return (equivalent_width / (2 * as_float(jitter))) ** 2


def beckmann_density(
    radius: Real, jitter_x: Real, jitter_y: Real, boresight_x: Real, boresight_y: Real
) -> Real:
    """f_r of Eq. (7), in 1/m. Both jitters must be positive."""
    r, sigma_x, sigma_y, mu_x, mu_y = np.broadcast_arrays(
        as_float(radius), jitter_x, jitter_y, boresight_x, boresight_y
    )
    if np.any(np.minimum(sigma_x, sigma_y) <= 0):
        raise ValueError("Eq. (7) needs jitter on both axes")
    # The periodic trapezoid rule is exact to rounding once its step resolves the narrower axis.
    reach = np.maximum(r, np.sqrt(r * np.hypot(mu_x, mu_y))) / np.minimum(sigma_x, sigma_y)
    count = 32 + int(16 * np.max(reach))
    total = np.zeros(r.shape)
    for angle in np.arange(count) * (2 * np.pi / count):
        x, y = (r * np.cos(angle) - mu_x) / sigma_x, (r * np.sin(angle) - mu_y) / sigma_y
        total += np.exp(-(x**2 + y**2) / 2)
    return r / (sigma_x * sigma_y) * total / count


def log_squared_radius_mgf(
    t: Real, jitter_x: Real, jitter_y: Real, boresight_x: Real, boresight_y: Real
) -> Real:
    """ln E[exp(t r²)], the logarithm of Eq. (8), for t in 1/m². NaN where 2tσ² ≥ 1 and it diverges."""
    total = 0.0
    for jitter, boresight in ((jitter_x, boresight_x), (jitter_y, boresight_y)):
        slack = 1 - 2 * as_float(t) * np.square(jitter)
        slack = np.where(slack > 0, slack, np.nan)
        total = total + np.square(boresight) * t / slack - np.log(slack) / 2
    return total


def squared_radius_mgf(t: Real, jitter_x: Real, jitter_y: Real, boresight_x: Real, boresight_y: Real) -> Real:
    """Eq. (8); at t = 2αβ/ω_zeq² it is Eq. (21). NaN where it diverges."""
    return np.exp(log_squared_radius_mgf(t, jitter_x, jitter_y, boresight_x, boresight_y))


def principal_axes(jitter: Real, boresight: Real, correlation: Real) -> tuple[Real, Real]:
    """Correlated jitter as independent jitter along rotated axes. The first two are (x, y) pairs."""
    (sigma_x, sigma_y), (mu_x, mu_y) = jitter, boresight
    covariance, half_difference = correlation * sigma_x * sigma_y, (sigma_x**2 - sigma_y**2) / 2
    wide = np.sqrt((sigma_x**2 + sigma_y**2) / 2 + np.hypot(half_difference, covariance))
    # From the determinant, which unlike a difference keeps its digits.
    narrow = sigma_x * sigma_y * np.sqrt(1 - correlation**2) / np.maximum(wide, 1e-300)
    angle = np.arctan2(covariance, half_difference) / 2
    cos, sin, turned = np.cos(angle), np.sin(angle), covariance != 0
    rotated = mu_x * cos + mu_y * sin, mu_y * cos - mu_x * sin
    return np.where(turned, (wide, narrow), jitter), np.where(turned, rotated, boresight)
