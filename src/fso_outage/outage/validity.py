"""Where the models stop holding. Each caveat is one bit of a flag, and one sentence for users."""

import enum
import warnings

import numpy as np

from fso_outage.arrays import Array, Real
from fso_outage.channel import atmosphere
from fso_outage.channel.fading import exponentiated_weibull as ew
from fso_outage.channel.model import Channel
from fso_outage.channel.pointing import NARROWEST_BEAM_IN_APERTURE_RADII
from fso_outage.errors import ValidityWarning
from fso_outage.vocabulary import SEPARATOR

LARGEST_FITTED_APERTURE_AVERAGING = 0.9
STRONGEST_LOGNORMAL_RYTOV_VARIANCE = 1.0


class Caveat(enum.Enum):
    """The wording is plain ASCII, so that it survives any spreadsheet's idea of a CSV file."""

    LITTLE_AVERAGING = "aperture averaging AA >= 0.9: Eq. (3) was not fitted there"
    SMALL_APERTURE = "aperture D < coherence radius rho0: the exponentiated Weibull law needs D >= rho0"
    NARROW_BEAM = "beam width <= 6 aperture radii: Eq. (6) loses accuracy"
    BEAM_INSIDE_APERTURE = (
        "beam width < aperture diameter: Eq. (6) fails, and the true outage can be far higher"
    )
    WEAK_FIT = "scintillation index < 0.01: Eq. (3) overstates the fading, so prefer lognormal"
    NO_FIT = "scintillation index < 1e-8: Eq. (3) breaks down, so its lognormal limit was used"
    STRONG_LOGNORMAL = "Rytov variance > 1: lognormal fading understates deep fades"
    POINTING_DOMINATES = "no asymptote: pointing errors dominate, and Eq. (20) needs alpha*beta < min(phi^2)"
    NO_POWER_LAW = "no asymptote: lognormal or absent fading has no power-law tail"
    EQUAL_SHAPES = "no asymptote: equal Gamma-Gamma shapes put a logarithm in the tail"
    ASYMPTOTE_ABOVE_ONE = "the asymptote exceeds 1 at this SNR and is capped: use the exact method"
    FEW_OUTAGES = "fewer than 10 samples were out: raise the samples or use the exact method"
    INACCURATE = "the relative error may exceed 1e-8: see outage_error"
    UNDERFLOW = "outage is too small for a double (under 1e-300)"
    OPTIMUM_AT_APERTURE = "the optimum lies on the constraint beam width >= 6 aperture radii"
    OPTIMUM_AT_JITTER = "the optimum lies on the constraint beam width >= jitter"
    FIT_TOO_NARROW = "Eq. (24) gives a beam for which Eq. (20) does not exist"
    UNRESOLVED = "the downtime is under one hour of the record, which is too short to show rarer fog"

    def __init__(self, sentence: str) -> None:
        self.bit = 1 << len(type(self).__members__)

    def where(self, condition: Real) -> Real:
        """Flags with this caveat's bit set where the condition holds."""
        return self.bit * (int(condition) if type(condition) is np.bool_ else condition)


def _fading_flags(fading: Real, cn2: Real, index: Real, *path: Real) -> Real:
    """`path` is the Rytov variance, the aperture diameter, the distance and the wavelength."""
    rytov, diameter, distance, wavelength = path
    weibull = (fading == "exponentiated_weibull") & (cn2 > 0)
    fitted = weibull & (index >= ew.LEAST_SCINTILLATION_INDEX)
    at_a_point = atmosphere.scintillation_index(rytov, 0.0, distance, wavelength)
    return (
        Caveat.LITTLE_AVERAGING.where(fitted & (index >= LARGEST_FITTED_APERTURE_AVERAGING * at_a_point))
        | Caveat.SMALL_APERTURE.where(
            fitted & (diameter < atmosphere.coherence_radius(cn2, distance, wavelength))
        )
        | Caveat.WEAK_FIT.where(fitted & (index < ew.LEAST_FAITHFUL_SCINTILLATION_INDEX))
        | Caveat.NO_FIT.where(weibull & ~fitted)
        | Caveat.STRONG_LOGNORMAL.where(
            (rytov > STRONGEST_LOGNORMAL_RYTOV_VARIANCE) & (fading == "lognormal")
        )
    )


def fading_flags(channel: Channel) -> Array:
    turbulence = channel.fading, channel.cn2, channel.scintillation_index
    return channel.apply(_fading_flags, *turbulence, *channel.scintillation_arguments)


def _beam_flags(beam_width: Real, diameter: Real) -> Real:
    # The allowance keeps a beam of exactly 6a on the same side after its conversion to metres.
    narrow = beam_width <= NARROWEST_BEAM_IN_APERTURE_RADII / 2 * diameter * (1 + 1e-12)
    return Caveat.NARROW_BEAM.where(narrow) | Caveat.BEAM_INSIDE_APERTURE.where(beam_width < diameter)


def model_flags(channel: Channel) -> Array:
    """The caveats that hold for a link whatever is computed."""
    return fading_flags(channel) | channel.apply(_beam_flags, channel.beam_width, channel.aperture_diameter)


def asymptote_flags(channel: Channel) -> Array:
    """Why Eq. (20) does not exist, where it does not."""
    power_law = np.isfinite(channel.tail_exponent)
    return (
        Caveat.NO_POWER_LAW.where(~power_law)
        | Caveat.POINTING_DOMINATES.where(power_law & (channel.tail_exponent >= channel.pointing_exponent))
        | Caveat.EQUAL_SHAPES.where(power_law & np.isnan(channel.law_values("log_tail_coefficient")))
    )


def sentences(flags: int) -> list[str]:
    return [caveat.value for caveat in Caveat if flags & caveat.bit] if flags else []


def describe(flags: Array) -> Array:
    """The text of each flag, as an array of strings of the same shape."""
    text = np.full(flags.shape, "", dtype=object)
    if flags.any():
        for value in np.unique(flags[flags > 0]).tolist():
            text[flags == value] = SEPARATOR.join(sentences(value))
    return text


def warn(flags: Array) -> None:
    """Raise each caveat once as a Python warning, blamed on the caller of the public function."""
    for sentence in sentences(int(np.bitwise_or.reduce(flags, axis=None))):
        warnings.warn(sentence, ValidityWarning, stacklevel=3)
