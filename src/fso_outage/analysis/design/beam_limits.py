"""The narrowest beam that a design may choose, and the warnings on a beam that is at or past a limit."""

from dataclasses import replace

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.gaussian_beam import BeamByWaist
from fso_outage.channel.model import Channel
from fso_outage.channel.pointing.formulas import NARROWEST_BEAM_IN_APERTURE_RADII
from fso_outage.channel.slant_path import SlantPath
from fso_outage.link.schema.fields import CM, FIELDS
from fso_outage.metrics import slant_validity
from fso_outage.metrics.result_warnings import ResultWarning

FLOOR_IN_APERTURE_RADII = 0.05
_WIDEST_WAIST = FIELDS["beam_waist_cm"].highest * CM


def papers_narrowest_beam(channel: Channel) -> Array:
    """The bound set by the first two constraints of Section V-B: ω_z ≥ 6a and ω_z ≥ σx, σy."""
    return np.maximum(
        NARROWEST_BEAM_IN_APERTURE_RADII / 2 * channel.receiver.aperture_diameter,
        channel.pointing_errors.larger_jitter,
    )


def _narrowest_for_overlap(channel: Channel) -> Array:
    """The paper's bound, which Eq. (6) needs. The exact overlap has only a floor for the search."""
    if channel.has_exact_overlap:
        return FLOOR_IN_APERTURE_RADII / 2 * channel.receiver.aperture_diameter
    return papers_narrowest_beam(channel)


def _narrowest_from_transmitter(channel: Channel) -> tuple[Array, Array]:
    """The narrowest beam that a transmitter can send, and the flags of an optimum that lies there."""
    beam, distance = channel.beam, channel.path.distance
    if not isinstance(beam, BeamByWaist):
        # Over a horizontal path it may be focused, so there an optimum is only warned.
        is_slant = isinstance(channel.path, SlantPath)
        width = np.nan_to_num(channel.narrowest_collimated_beam) if is_slant else np.zeros(len(channel))
        return width, np.full(len(channel), ResultWarning.OPTIMUM_AT_DIFFRACTION.bit)
    sharpest, widest = (
        beam.sharpest_waist(distance),
        np.fmin(slant_validity.widest_waist(channel), _WIDEST_WAIST),
    )
    flags = np.where(
        sharpest < widest, ResultWarning.OPTIMUM_AT_DIFFRACTION.bit, ResultWarning.OPTIMUM_AT_WIDEST_WAIST.bit
    )
    return replace(beam, waist=np.minimum(sharpest, widest)).vacuum_width(distance), flags


def narrowest_beam(channel: Channel) -> Array:
    """The least width in a vacuum that a design may choose."""
    return np.maximum(_narrowest_for_overlap(channel), _narrowest_from_transmitter(channel)[0])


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
        flags = ResultWarning.OPTIMUM_AT_FLOOR.where(beam_width <= _narrowest_for_overlap(channel))
    else:
        flags = papers_constraint_flags(channel, beam_width)
    least, on_least = _narrowest_from_transmitter(channel)
    return np.where(beam_width <= least, on_least, flags)


def diffraction_flags(channel: Channel, beam_width: Array) -> Array:
    return ResultWarning.UNDER_DIFFRACTION.where(channel.is_under_diffraction(beam_width))
