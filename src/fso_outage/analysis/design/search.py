"""Varying a link's beam and distance, and minimising over the beam width for many links at once."""

from collections.abc import Callable

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.model import Channel
from fso_outage.channel.pointing.formulas import NARROWEST_BEAM_IN_APERTURE_RADII
from fso_outage.metrics.caveats import Caveat

FLOOR_IN_APERTURE_RADII = 0.05
# Under the exact overlap the cost can have two minima, or be flat, so a scan goes first.
SCANNED_WIDTHS = 10
# In dB for a factor e in the width. It settles a flat cost, and moves a true minimum by under 1e-5.
LEAN_TO_NARROW = 1e-4


def papers_narrowest_beam(channel: Channel) -> Array:
    """The bound set by the first two constraints of Section V-B: ω_z ≥ 6a and ω_z ≥ σx, σy."""
    return np.maximum(
        NARROWEST_BEAM_IN_APERTURE_RADII / 2 * channel.receiver.aperture_diameter,
        channel.pointing_errors.larger_jitter,
    )


def narrowest_beam(channel: Channel) -> Array:
    """The paper's bound, which Eq. (6) needs. The exact overlap has only a floor for the search."""
    if channel.has_exact_overlap:
        return FLOOR_IN_APERTURE_RADII / 2 * channel.receiver.aperture_diameter
    return papers_narrowest_beam(channel)


def papers_constraint_flags(channel: Channel, beam_width: Array) -> Array:
    bound = beam_width <= papers_narrowest_beam(channel)
    by_jitter = beam_width <= channel.pointing_errors.larger_jitter
    return Caveat.OPTIMUM_AT_JITTER.where(by_jitter) | Caveat.OPTIMUM_AT_APERTURE.where(bound & ~by_jitter)


def constraint_flags(channel: Channel, beam_width: Array) -> Array:
    if channel.has_exact_overlap:
        return Caveat.OPTIMUM_AT_FLOOR.where(beam_width <= narrowest_beam(channel))
    return papers_constraint_flags(channel, beam_width)


def is_under_diffraction(channel: Channel, beam_width: Array) -> Array:
    """No collimated Gaussian beam arrives narrower than √(2λL/π)."""
    return beam_width**2 < 2 * channel.beam.wavelength * channel.path.distance / np.pi


def diffraction_flags(channel: Channel, beam_width: Array) -> Array:
    """For an optimum. That of Eq. (6) is held wider anyway."""
    return Caveat.UNDER_DIFFRACTION.where(
        is_under_diffraction(channel, beam_width) & channel.has_exact_overlap
    )


def best_beam_width(
    channel: Channel, cost: Callable[[Channel, Array], Array], guess: Array, tolerance: float
) -> Array:
    """The allowed width, in metres, that minimises `cost(channels, their rows)`, to a relative tolerance."""
    # Slow to load, and the required SNR alone does not need it.
    from scipy.optimize import elementwise

    narrowest, lean = narrowest_beam(channel), LEAN_TO_NARROW * channel.has_exact_overlap

    def objective(log_ratio: Array, rows: Array) -> Array:
        at, allowed = rows.astype(int).ravel(), np.maximum(log_ratio, 0)
        trial = channel.take(at).with_beam_width(narrowest[at] * np.exp(allowed.ravel()))
        # Rising again below the bound makes an optimum on the constraint an ordinary minimum.
        return cost(trial, at).reshape(log_ratio.shape) + (allowed - log_ratio) + lean * allowed

    start, rows = np.log(np.maximum(guess / narrowest, 1)), (np.arange(len(channel), dtype=float),)
    if channel.has_exact_overlap:
        scanned = np.linspace(0, start + 0.7, SCANNED_WIDTHS)
        best = objective(scanned, np.broadcast_to(rows[0], scanned.shape)).argmin(axis=0)
        start = scanned[best, np.arange(len(channel))]
    bracket = elementwise.bracket_minimum(objective, start, xl0=start - 0.1, xr0=start + 0.1, args=rows)
    found = elementwise.find_minimum(
        objective, bracket.bracket, args=rows, tolerances={"xatol": tolerance, "xrtol": 0}
    )
    if not np.all(found.success):
        raise ArithmeticError("the search for the best beam width did not converge")
    return narrowest * np.exp(np.where(found.x < 3 * tolerance, 0, found.x))
