"""How the tables of version 0.1.0 differ from today's. `version1.yaml` has its config's other defaults."""

from fso_outage.metrics.caveats import Caveat

CLAIMS_HEADER = (
    b"id,section,claim,paper,ours,difference,tolerance,unit,verdict,criterion,assumption,evidence,erratum"
)
# The results that it lacked, or made in another way.
NOT_MADE = (
    "results/claims.csv",
    "results/claims.md",
    "results/checks/trials.csv",
    "results/beyond/ber_capacity.csv",
)
# It left these empty for Gamma-Gamma fading.
SOMETIMES_BLANK = ("alpha", "beta")
_WARNINGS = {
    "aperture averaging AA >= 0.9: Eq. (3) was not fitted there": Caveat.LITTLE_AVERAGING,
    (
        "aperture D < coherence radius rho0: the exponentiated Weibull law needs D >= rho0"
    ): Caveat.SMALL_APERTURE,
    "beam width <= 6 aperture radii: Eq. (6) loses accuracy": Caveat.NARROW_BEAM,
    "beam width < aperture diameter: Eq. (6) fails, and the true outage can be far higher": (
        Caveat.BEAM_INSIDE_APERTURE
    ),
    "scintillation index < 0.01: Eq. (3) overstates the fading, so prefer lognormal": Caveat.WEAK_FIT,
    "scintillation index < 1e-8: Eq. (3) breaks down, so its lognormal limit was used": Caveat.NO_FIT,
    "Rytov variance > 1: lognormal fading understates deep fades": Caveat.STRONG_LOGNORMAL,
    "no asymptote: pointing errors dominate, and Eq. (20) needs alpha*beta < min(phi^2)": (
        Caveat.POINTING_DOMINATES
    ),
    "no asymptote: lognormal or absent fading has no power-law tail": Caveat.NO_POWER_LAW,
    "no asymptote: equal Gamma-Gamma shapes put a logarithm in the tail": Caveat.EQUAL_SHAPES,
    "the relative error may exceed 1e-8: see outage_error": Caveat.INACCURATE,
    "Eq. (24) gives a beam for which Eq. (20) does not exist": Caveat.FIT_TOO_NARROW,
    "the downtime is under one hour of the record, which is too short to show rarer fog": Caveat.UNRESOLVED,
}


def reworded(warnings: str) -> str:
    """A cell of its warnings, in today's words."""
    for old, caveat in _WARNINGS.items():
        warnings = warnings.replace(old, caveat.value)
    return warnings
