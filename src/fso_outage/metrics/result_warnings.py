"""The limits of the models and the methods, of which a result can be warned.

During a computation each warning is one bit of a point's flags. The sweep turns them into diagnostics.
A numpy integer has 63 bits. The questions whose warnings come after those keep their flags as Python's
integers, in arrays of objects.
"""

import enum
import functools
from collections.abc import Iterable, Mapping

import numpy as np

from fso_outage.arrays import Array, Real
from fso_outage.diagnostics import SEPARATOR, Diagnostic


class ResultWarning(enum.Enum):
    """Each sentence names the condition, then what to change, and cites the paper last.

    The wording is plain ASCII, so that it survives any spreadsheet's idea of a CSV file. When one is
    reworded, its released wording goes in `pipeline/version1.py`.
    """

    LITTLE_AVERAGING = (
        "aperture averaging AA >= 0.9: use gamma_gamma fading or a larger aperture, "
        "as Eq. (3) was not fitted there"
    )
    SMALL_APERTURE = (
        "aperture D < coherence radius rho0: use gamma_gamma fading or a larger aperture, "
        "as the exponentiated Weibull law needs D >= rho0"
    )
    NARROW_BEAM = "beam width <= 6 aperture radii: set overlap to exact, as Eq. (6) loses accuracy"
    BEAM_INSIDE_APERTURE = (
        "beam width < aperture diameter: set overlap to exact, "
        "as the true outage can be far higher where Eq. (6) fails"
    )
    WEAK_FIT = "scintillation index < 0.01: prefer lognormal fading, as Eq. (3) overstates the fading"
    NO_FIT = "scintillation index < 1e-8: choose lognormal fading, which was used because Eq. (3) breaks down"
    STRONG_LOGNORMAL = (
        "Rytov variance > 1: use gamma_gamma fading, as lognormal fading understates deep fades"
    )
    THIN_FISHER = (
        "Fisher-Snedecor a > b at a Rytov variance > 1: use gamma_gamma fading, "
        "as this law then has even fewer deep fades than lognormal fading"
    )
    WIDE_LOGNORMAL = (
        "scintillation index > 0.7: use exponentiated_weibull fading, "
        "as lognormal fading understates deep fades"
    )
    LONG_PATH = (
        "over 200 km of attenuating air: set attenuation_db_per_km to 0 for space, "
        "or check the distance's unit"
    )
    POINTING_DOMINATES = (
        "no asymptote: rely on the exact result, as pointing errors dominate, "
        "and Eq. (20) needs min(phi^2) > the fading's tail exponent (alpha*beta for exponentiated Weibull)"
    )
    NO_POWER_LAW = (
        "no asymptote: rely on the exact result, as lognormal or absent fading has no power-law tail"
    )
    EQUAL_SHAPES = (
        "no asymptote: rely on the exact result, as equal Gamma-Gamma shapes put a logarithm in the tail"
    )
    ASYMPTOTE_ABOVE_ONE = "the asymptote exceeds 1 at this SNR and is capped: use the exact method"
    ASYMPTOTE_ABOVE_HALF = "the asymptote exceeds 1/2 at this SNR and is capped: use the exact method"
    NO_BOUND = (
        "the Malaga asymptote is no upper bound: check it with the exact method, which can lie far above it"
    )
    FEW_OUTAGES = "fewer than 10 samples were out: raise the samples or use the exact method"
    FEW_SAMPLES = "fewer than 10 samples rule the error: raise the samples or use the exact method"
    INACCURATE = "the relative error may exceed 1e-8: see the error column"
    UNDERFLOW = "outage is too small for a double (under 1e-300)"
    RATE_UNDERFLOW = "the result is too small for a double (under 1e-300)"
    NO_PAPER_SNR = (
        "snr_db is empty for heterodyne detection: read the required power or mean SNR, "
        "which come with a sensitivity or a threshold"
    )
    OPTIMUM_AT_APERTURE = "the optimum lies on the constraint beam width >= 6 aperture radii"
    OPTIMUM_AT_JITTER = "the optimum lies on the constraint beam width >= jitter"
    OPTIMUM_AT_FLOOR = (
        "the optimum is the narrowest beam tried, aperture radius/20: any beam well inside it does as well"
    )
    UNDER_DIFFRACTION = (
        "the optimum is narrower than diffraction lets a collimated beam arrive: "
        "take the narrowest beam that your optics give, which needs more SNR than is shown"
    )
    FIT_TOO_NARROW = (
        "no fitted beam: use the optimum beam, as Eq. (24) gives one for which Eq. (20) does not exist"
    )
    UNRESOLVED = (
        "the downtime is under one hour or one report of the record, which is too short to show rarer fog"
    )
    OUTSIDE_FOG_LAW = (
        "outside 690-1550 nm or a visibility of 0.05-1 km: set fog_model to kim, "
        "as Al Naboulsi's laws were not fitted there"
    )
    RAIN_TWICE = (
        "precipitation is added to the visibility's loss: give the visibility of the air without it, "
        "as one reported during rain or snow already includes that"
    )
    NARROW_AT_LONGEST = f"at the longest distance, {NARROW_BEAM}"
    FADING_HELD = (
        "the longest distance holds the fading as it was given: give cn2 to let it change with distance"
    )
    NO_DISTANCE = "no longest distance: raise the power or the target, which is not met even at 1 m"
    ANY_DISTANCE = (
        "no longest distance: the target is still met at the longest path allowed, "
        "which is 200 km in turbulence"
    )
    RECOVERS = (
        "the target is met again past the longest distance: do not rely on that, "
        "as it rests on scintillation falling in very strong turbulence"
    )
    IMPOSSIBLE_BEAM = (
        "the beam is narrower than diffraction lets a collimated beam arrive: "
        "check that its width is the one at the receiver"
    )
    NO_ALLOWANCE = "the margin allows nothing for fading and pointing: give target_outage to set that aside"

    TAIL_EXTRAPOLATED = (
        "rarer than wave optics resolves, which parameters gives as least_resolved_probability: "
        "take it as an estimate, as the tail is extrapolated, which is cautious except near a point receiver"
    )
    STRONGER_THAN_TABLE = (
        "Rytov variance > 20, past the table of wave optics: allow for deeper fades behind a wide aperture, "
        "as the fading is held at that of 20"
    )
    WIDER_THAN_TABLE = (
        "aperture > 30 Fresnel scales at a Rytov variance > 1: allow for an error in the fading, "
        "as wave optics is continued there by the law of aperture averaging"
    )
    PAST_TABLE_AT_LONGEST = (
        "at the longest distance, the link is past the table of wave optics: "
        "compute it at that distance to see which limit it passes"
    )
    NO_KNOWN_TAIL = (
        "no asymptote or diversity order: rely on the exact result, "
        "as wave_optics fading is simulated only to a finite depth"
    )
    RARE_PEAK = (
        "a gain that the fading exceeds under 1e-3 of the time: take it as rough, "
        "as the upper tail of wave optics is extrapolated"
    )
    NO_DENSITY = "the gain does not vary, so it has no density: give it turbulence or jitter"

    OVER_QUANTUM_LIMIT = (
        "the responsivity is over one electron a photon: give the one before the avalanche gain, "
        "and that gain as apd_gain"
    )
    NOISELESS_AVALANCHE = (
        "the avalanche gain was taken to add no noise: give excess_noise_factor with bandwidth_mhz, "
        "as a real one is less sensitive"
    )
    EXCESS_WITHOUT_GAIN = "the excess noise was counted with no avalanche gain: give apd_gain too"
    PEAK_SHOT_NOISE = (
        "the signal's shot noise counts: take the result as too hopeful, "
        "as pam and ppm have the noise of the mean power and not of their brightest symbol"
    )

    STRONG_DOWNLINK = (
        "Rytov variance > 1 on a downlink: take the fading as rough, "
        "as its first-order scintillation does not saturate, and is far too deep near the horizon"
    )
    STRONG_UPLINK = (
        "Rytov variance > 0.3 on an uplink: allow for deeper fades, "
        "as wave optics gives 1 dB more there, and 6 dB more at 0.7"
    )
    SLANT_LOGNORMAL = (
        "scintillation index > 0.1 on a slant path: use exponentiated_weibull fading, "
        "or gamma_gamma on a downlink, as lognormal fading understates deep fades"
    )
    LOW_PLATFORM = (
        "far end under 15 km over the station: check that zenith_transmittance is only that up to it, "
        "and take the result as rough, as the air mass and an uplink's fading are those of a satellite"
    )
    WIDE_WAIST = (
        "waist > 0.2 Fried parameters: allow for deeper fades, or narrow the waist, "
        "as the beam then breaks up, and wave optics gives up to 6 dB more"
    )
    WAIST_FROM_DIVERGENCE = (
        "the uplink's waist was taken as the least that gives its divergence: "
        "for a wider one, which wanders less, give beam_waist_cm and a negative focus_km in its place"
    )
    BEAM_IN_VACUUM = (
        "the beam's spread and wander in turbulence are left out: "
        "give the turbulence as cn2, or on a slant path as ground_cn2"
    )
    OPTIMUM_AT_DIFFRACTION = "the optimum is the narrowest beam that diffraction allows"
    OPTIMUM_AT_WIDEST_WAIST = "the optimum is the widest waist for which the beam's model holds"
    NO_ELEVATION = (
        "no lowest elevation: raise the power or the target, or choose the beam with design, "
        "as the target is not met even at the zenith"
    )
    ANY_ELEVATION = "no lowest elevation: the target is met down to the horizon"
    STRONG_DOWNLINK_AT_LOWEST = f"at the lowest elevation, {STRONG_DOWNLINK}"
    STRONG_UPLINK_AT_LOWEST = f"at the lowest elevation, {STRONG_UPLINK}"
    WIDE_WAIST_AT_LONGEST = f"at the longest distance or the lowest elevation, {WIDE_WAIST}"
    FADING_HELD_AT_LOWEST = (
        "the lowest elevation holds the fading as it was given: "
        "give ground_cn2 to let it grow towards the horizon"
    )

    # These lie past a numpy integer. Only `solve` and the questions over uncertain fields give them.
    NEVER_MET = "no value of the field meets the target: the columns that start with best give the nearest"
    ALWAYS_MET = "the target is met at every value of the field that was searched"
    ANOTHER_RANGE = "the target is met again at higher values of the field: sweep it to see where"
    LENGTHS_HELD = (
        "the beam, jitter and boresight in cm stay the same at every distance: "
        "give them in mrad to let them grow with it"
    )
    SEARCH_ENDS_AT_APERTURE = (
        "the search ended where the beam's width equals the aperture's diameter: "
        "set overlap to exact to go on, as Eq. (6) fails there"
    )
    MET_TO_END_OF_TABLE = (
        "the target is met up to a Rytov variance of 20: do not rely on stronger turbulence, "
        "as the table of wave optics ends there"
    )
    EXCESS_NOISE_HELD = (
        "excess_noise_factor stays the same at every gain: check it at the gain that was found, "
        "as a real one grows with the gain"
    )
    DRAWS_WITHOUT_VALUE = (
        "some draws of the uncertain fields give no value, so their statistics are empty: narrow the ranges"
    )
    MEAN_OF_FEW = "one draw makes over a tenth of a mean over the uncertain fields: raise the draws"
    NO_VARIANCE = "the result is the same in every draw, so no field has a share: widen the ranges"

    def __init__(self, sentence: str) -> None:
        self.bit = 1 << len(type(self).__members__)
        self._fits_numpy = self.bit <= np.iinfo(np.int64).max

    def where(self, condition: Real) -> Real:
        """Flags with this warning's bit set where the condition holds."""
        if not self._fits_numpy:
            return self.bit * np.asarray(condition).astype(object)
        return self.bit * (int(condition) if type(condition) is np.bool_ else condition)

    def is_in(self, flags: Array) -> Array:
        """Which points have this warning."""
        return np.asarray((flags if self._fits_numpy else flags.astype(object)) & self.bit > 0)

    @property
    def code(self) -> str:
        return self.name.lower()

    def as_diagnostic(self, rows: Array | None = None, results: tuple[str, ...] = ()) -> Diagnostic:
        fields = tuple(name for name, warnings in _FIELD_TO_CHANGE.items() if self in warnings)
        return Diagnostic(self.code, "warning", self.value, fields, rows, results)


_FIELD_TO_CHANGE = {
    "fading": (
        ResultWarning.LITTLE_AVERAGING,
        ResultWarning.SMALL_APERTURE,
        ResultWarning.WEAK_FIT,
        ResultWarning.NO_FIT,
        ResultWarning.STRONG_LOGNORMAL,
        ResultWarning.THIN_FISHER,
        ResultWarning.WIDE_LOGNORMAL,
        ResultWarning.SLANT_LOGNORMAL,
    ),
    "overlap": (
        ResultWarning.NARROW_BEAM,
        ResultWarning.BEAM_INSIDE_APERTURE,
        ResultWarning.NARROW_AT_LONGEST,
        ResultWarning.SEARCH_ENDS_AT_APERTURE,
    ),
    "attenuation_db_per_km": (ResultWarning.LONG_PATH,),
    "fog_model": (ResultWarning.OUTSIDE_FOG_LAW,),
    "visibility_km": (ResultWarning.RAIN_TWICE,),
    "responsivity_a_per_w": (ResultWarning.OVER_QUANTUM_LIMIT,),
    "excess_noise_factor": (ResultWarning.NOISELESS_AVALANCHE,),
    "cn2": (ResultWarning.FADING_HELD,),
    "beam_width_cm": (ResultWarning.IMPOSSIBLE_BEAM,),
    "target_outage": (ResultWarning.NO_ALLOWANCE, ResultWarning.NO_DISTANCE, ResultWarning.NO_ELEVATION),
    "elevation_deg": (ResultWarning.STRONG_DOWNLINK, ResultWarning.STRONG_UPLINK),
    "ground_cn2": (ResultWarning.FADING_HELD_AT_LOWEST,),
    "beam_waist_cm": (
        ResultWarning.WIDE_WAIST,
        ResultWarning.WIDE_WAIST_AT_LONGEST,
        ResultWarning.WAIST_FROM_DIVERGENCE,
    ),
}


def sentences(flags: int) -> list[str]:
    """The sentence of each warning in one point's flags."""
    return [warning.value for warning in ResultWarning if int(flags) & warning.bit]


def describe(flags: Array) -> Array:
    """The cells of a `warnings` column, in the shape of the flags."""
    text = np.full(flags.shape, "", dtype=object)
    if flags.any():
        for value in np.unique(flags[flags > 0]).tolist():
            text[flags == value] = SEPARATOR.join(sentences(value))
    return text


def flags_of_any(flags: Iterable[Array]) -> Array:
    """Each point's warnings from several questions together."""
    return np.asarray(functools.reduce(np.bitwise_or, flags))


def warnings_in(flags: Mapping[str, Array]) -> list[Diagnostic]:
    """Each warning that some point has. `flags` holds each question's bits, by the question's name."""
    of_any = flags_of_any(flags.values())
    if not (present := int(np.bitwise_or.reduce(of_any, axis=None))):
        return []
    found = []
    for warning in ResultWarning:
        if present & warning.bit:
            results = tuple(name for name, own in flags.items() if warning.is_in(own).any())
            found.append(warning.as_diagnostic(warning.is_in(of_any), results))
    return found
