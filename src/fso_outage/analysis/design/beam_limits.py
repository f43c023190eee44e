"""The narrowest beam that a design may choose, and the warnings on a beam that is at or past a limit."""

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.model import Channel
from fso_outage.channel.pointing.formulas import NARROWEST_BEAM_IN_APERTURE_RADII
from fso_outage.metrics.result_warnings import ResultWarning

FLOOR_IN_APERTURE_RADII = 0.05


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
    """Which of the paper's constraints an optimum lies on."""
    bound = beam_width <= papers_narrowest_beam(channel)
    by_jitter = beam_width <= channel.pointing_errors.larger_jitter
    return ResultWarning.OPTIMUM_AT_JITTER.where(by_jitter) | ResultWarning.OPTIMUM_AT_APERTURE.where(
        bound & ~by_jitter
    )


def constraint_flags(channel: Channel, beam_width: Array) -> Array:
    """Which limit of `narrowest_beam` an optimum lies on."""
    if channel.has_exact_overlap:
        return ResultWarning.OPTIMUM_AT_FLOOR.where(beam_width <= narrowest_beam(channel))
    return papers_constraint_flags(channel, beam_width)


def is_under_diffraction(channel: Channel, beam_width: Array) -> Array:
    """No collimated Gaussian beam arrives narrower than √(2λL/π)."""
    return beam_width**2 < 2 * channel.beam.wavelength * channel.path.distance / np.pi


def diffraction_flags(channel: Channel, beam_width: Array) -> Array:
    """Where an optimum is under the diffraction limit. One by Eq. (6) is held wider anyway."""
    return ResultWarning.UNDER_DIFFRACTION.where(
        is_under_diffraction(channel, beam_width) & channel.has_exact_overlap
    )
