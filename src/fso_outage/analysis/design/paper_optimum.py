"""The paper's optimum beam width, which minimises the bound of Eq. (20). Lengths are in metres."""

import numpy as np

from fso_outage.analysis.design.beam_limits import papers_narrowest_beam
from fso_outage.arrays import Array, Real
from fso_outage.channel.model import Channel
from fso_outage.channel.pointing import formulas as pointing

EQ24_COEFFICIENTS = (-0.036, 0.77, 1.76)


def _excess_width(log_width: Array, alpha_beta: Array, diameter: Array, *errors: Array) -> Array:
    """A quantity with the sign of Eq. (23)'s derivative; negative too where the beam is too narrow for it.

    The derivative vanishes where ω_z² = g·Σ(σ²/s + μ²/s²) over the axes, with s = 1 − αβ/φ² and g the
    logarithmic derivative of ω_zeq² by ω_z. `errors` are σx, μx, σy and μy.
    """
    width = np.exp(log_width)
    equivalent = pointing.equivalent_beam_width(diameter, width)
    growth = 3 - np.pi / 4 * (diameter / width) ** 2 - (width / equivalent) ** 2
    total = np.zeros_like(width)
    for jitter, boresight in (errors[:2], errors[2:]):
        slack = np.maximum(1 - alpha_beta / pointing.phi_squared(equivalent, jitter), 1e-100)
        total += jitter**2 / slack + (boresight / slack) ** 2
    return (width**2 - growth * total) / (width**2 + growth * total)


def paper_beam_width(channel: Channel, alpha_beta: Array) -> Array:
    """The minimum of Eq. (23) under the three constraints of Section V-B; NaN where αβ is infinite.

    It is found as the root of the derivative, which unlike a minimum is fixed to the last few digits.
    """
    from scipy.optimize import elementwise

    width = np.where(np.isfinite(alpha_beta), papers_narrowest_beam(channel), np.nan)
    errors = channel.pointing_errors.on_principal_axes[[0, 2, 1, 3]]
    link = np.array([alpha_beta, channel.receiver.aperture_diameter, *errors])
    (free,) = (_excess_width(np.log(width), *link) < 0).nonzero()
    if free.size:
        # From here on s > 1/2 and g < 2, so the derivative is positive.
        widest = 3 * np.sqrt(
            alpha_beta * channel.pointing_errors.larger_jitter**2 + np.sum(np.square(errors), axis=0)
        )
        bracket = np.log(width[free]), np.log(widest[free])
        found = elementwise.find_root(_excess_width, bracket, args=tuple(link[:, free]))
        if not np.all(found.success):
            raise ArithmeticError("the search for the minimum of Eq. (23) did not converge")
        width[free] = np.exp(found.x)
    return width


def eq24_beam_width(alpha_beta: Real, jitter: Real) -> Real:
    """Eq. (24), a local fit for small boresight. Above αβ = 7.73 its beam is too narrow for Eq. (20)."""
    return np.polyval(EQ24_COEFFICIENTS, alpha_beta) * jitter


def refit_eq24(alpha_beta: Array, width_over_jitter: Array) -> Array:
    """Least-squares coefficients of Eq. (24)'s quadratic, highest power first."""
    return np.polyfit(alpha_beta, width_over_jitter, 2)


def wide_beam_optimum(alpha_beta: Real, jitter: Real, axes: int) -> Real:
    """2σ√(αβ + n/2): the minimum of Eq. (23) for a beam far wider than the aperture and no boresight.

    `axes` is 1 if one jitter dominates and 2 if the two are equal.
    """
    return 2 * jitter * np.sqrt(alpha_beta + axes / 2)
