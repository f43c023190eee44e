"""The paper's optimum beam width, which minimises the bound of Eq. (20). Lengths are in metres."""

import numpy as np

from fso_outage.arrays import Array, Real
from fso_outage.channel.model import Channel
from fso_outage.design.search import best_beam_width
from fso_outage.outage.asymptotic import pointing_loss_db

EQ24_COEFFICIENTS = (-0.036, 0.77, 1.76)
# Stands for the infinite loss where Eq. (23) does not exist.
_NO_ASYMPTOTE_DB = 1e12


def paper_beam_width(channel: Channel, alpha_beta: Array) -> Array:
    """The minimum of Eq. (23) under the three constraints of Section V-B; NaN where αβ is infinite."""
    width, finite = np.full(len(channel), np.nan), np.flatnonzero(np.isfinite(alpha_beta))
    channel, alpha_beta = channel.take(finite), alpha_beta[finite]

    def cost(trial: Channel, rows: Array) -> Array:
        loss = pointing_loss_db(trial, alpha_beta[rows])
        return np.where(np.isnan(loss), _NO_ASYMPTOTE_DB * (1 + trial.larger_jitter / trial.beam_width), loss)

    if finite.size:
        offset = np.hypot(channel.boresight_x, channel.boresight_y)
        guess = np.hypot(wide_beam_optimum(alpha_beta, channel.larger_jitter, 2), np.sqrt(2) * offset)
        width[finite] = best_beam_width(channel, cost, guess, tolerance=1e-7)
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
