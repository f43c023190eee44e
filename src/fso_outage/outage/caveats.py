"""What a result can be warned of. Each caveat is one bit of a flag, and one sentence for users."""

import enum

import numpy as np

from fso_outage.arrays import Real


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
