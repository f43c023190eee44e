"""How the tables of version 0.1.0 differ from today's. `version1.yaml` has its config's other defaults."""

from fso_outage.metrics.result_warnings import ResultWarning

CLAIMS_HEADER = (
    b"id,section,claim,paper,ours,difference,tolerance,unit,verdict,criterion,assumption,evidence,erratum"
)
# The results that it lacked, or made in another way.
NOT_MADE = (
    "results/claims.csv",
    "results/claims.md",
    "results/checks/trials.csv",
    "results/beyond/ber_capacity.csv",
    "results/beyond/sensitivity.csv",
    "results/beyond/formula_errors.csv",
)
# It left these empty for Gamma-Gamma fading.
SOMETIMES_BLANK = ("alpha", "beta")
_WARNINGS = {
    "aperture averaging AA >= 0.9: Eq. (3) was not fitted there": ResultWarning.LITTLE_AVERAGING,
    (
        "aperture D < coherence radius rho0: the exponentiated Weibull law needs D >= rho0"
    ): ResultWarning.SMALL_APERTURE,
    "beam width <= 6 aperture radii: Eq. (6) loses accuracy": ResultWarning.NARROW_BEAM,
    "beam width < aperture diameter: Eq. (6) fails, and the true outage can be far higher": (
        ResultWarning.BEAM_INSIDE_APERTURE
    ),
    "scintillation index < 0.01: Eq. (3) overstates the fading, so prefer lognormal": ResultWarning.WEAK_FIT,
    "scintillation index < 1e-8: Eq. (3) breaks down, so its lognormal limit was used": ResultWarning.NO_FIT,
    "Rytov variance > 1: lognormal fading understates deep fades": ResultWarning.STRONG_LOGNORMAL,
    "no asymptote: pointing errors dominate, and Eq. (20) needs alpha*beta < min(phi^2)": (
        ResultWarning.POINTING_DOMINATES
    ),
    "no asymptote: lognormal or absent fading has no power-law tail": ResultWarning.NO_POWER_LAW,
    "no asymptote: equal Gamma-Gamma shapes put a logarithm in the tail": ResultWarning.EQUAL_SHAPES,
    "the relative error may exceed 1e-8: see outage_error": ResultWarning.INACCURATE,
    "Eq. (24) gives a beam for which Eq. (20) does not exist": ResultWarning.FIT_TOO_NARROW,
    "the downtime is under one hour of the record, which is too short to show rarer fog": (
        ResultWarning.UNRESOLVED
    ),
}


def reworded(warnings: str) -> str:
    """A cell of its warnings, in today's words."""
    for old, warning in _WARNINGS.items():
        warnings = warnings.replace(old, warning.value)
    return warnings
