"""Where the models of a slant path and of a beam with a waist stop holding, as flags."""

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.gaussian_beam import BeamByDivergence
from fso_outage.channel.model import Channel
from fso_outage.channel.profile import DownlinkProfile, Profile
from fso_outage.channel.slant_path import SlantPath
from fso_outage.metrics.result_warnings import ResultWarning

# Past these, the fade at 1e-3 is over 1 dB from that of wave optics; see docs/slant_paths.md.
STRONGEST_DOWNLINK_RYTOV_VARIANCE, STRONGEST_UPLINK_RYTOV_VARIANCE = 1.0, 0.3
WIDEST_WAIST_OVER_R0 = 0.2
_LARGEST_LOGNORMAL_INDEX = 0.1
# In metres. Most of the air and of its turbulence lies under this.
_LOWEST_PLATFORM = 15e3
_AT_THE_LOWEST_ELEVATION = {
    ResultWarning.STRONG_DOWNLINK: ResultWarning.STRONG_DOWNLINK_AT_LOWEST,
    ResultWarning.STRONG_UPLINK: ResultWarning.STRONG_UPLINK_AT_LOWEST,
    ResultWarning.SLANT_LOGNORMAL: ResultWarning.SLANT_LOGNORMAL,
}


def widest_waist(channel: Channel) -> Array:
    """That for which the model of a beam holds, in metres; NaN if the link does not give its Cn²."""
    return WIDEST_WAIST_OVER_R0 * channel.fried_parameter_at_transmitter


def has_wide_waist(channel: Channel) -> Array:
    if channel.spot is None:
        return np.zeros(len(channel), bool)
    # The allowance spares a design that stops on the limit itself.
    return channel.waist > widest_waist(channel) * (1 + 1e-5)


def profile_flags(channel: Channel) -> Array:
    """Where the turbulence of a profile is too strong for its formulas, or for log-normal fading."""
    if isinstance(channel.turbulence, DownlinkProfile):
        flags = ResultWarning.STRONG_DOWNLINK.where(
            channel.rytov_variance > STRONGEST_DOWNLINK_RYTOV_VARIANCE
        )
    else:
        flags = ResultWarning.STRONG_UPLINK.where(channel.rytov_variance > STRONGEST_UPLINK_RYTOV_VARIANCE)
    is_wide = channel.fading.scintillation_index > _LARGEST_LOGNORMAL_INDEX
    return np.asarray(
        flags | ResultWarning.SLANT_LOGNORMAL.where(is_wide & (channel.turbulence.law == "lognormal"))
    )


def far_limit_flags(at_longest: Channel) -> Array:
    """The limits that a link passes at its longest distance or its lowest elevation."""
    flags = ResultWarning.WIDE_WAIST_AT_LONGEST.where(has_wide_waist(at_longest))
    if isinstance(at_longest.turbulence, Profile):
        there = profile_flags(at_longest)
        for warning, at_lowest in _AT_THE_LOWEST_ELEVATION.items():
            flags |= at_lowest.where(warning.is_in(there))
    return np.asarray(flags)


def path_flags(channel: Channel, path: SlantPath) -> Array:
    """Where the far end is low, the beam is impossible, or an uplink has no Cn² to spread its beam."""
    return np.asarray(
        ResultWarning.LOW_PLATFORM.where(path.altitude - path.station_altitude < _LOWEST_PLATFORM)
        | ResultWarning.IMPOSSIBLE_BEAM.where(channel.is_under_diffraction(channel.beam_width))
        | ResultWarning.BEAM_IN_VACUUM.where((path.direction == "uplink") & (channel.layers is None))
    )


def waist_flags(channel: Channel) -> int:
    """Whether the waist is only assumed, or a horizontal link has no Cn² to spread its beam."""
    if isinstance(channel.beam, BeamByDivergence):
        return ResultWarning.WAIST_FROM_DIVERGENCE.bit
    if channel.layers is None and not isinstance(channel.path, SlantPath):
        return ResultWarning.BEAM_IN_VACUUM.bit
    return 0
