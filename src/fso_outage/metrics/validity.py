"""Where the models stop holding: each link's warnings, as flags."""

import numpy as np

from fso_outage.arrays import Array, Real
from fso_outage.channel import atmosphere
from fso_outage.channel.attenuation import NABOULSI_VISIBILITIES, NABOULSI_WAVELENGTHS
from fso_outage.channel.fading import FisherSnedecor, wave_optics
from fso_outage.channel.fading import exponentiated_weibull as ew
from fso_outage.channel.fading.base import LawByDistribution
from fso_outage.channel.fading.batch import FadingWithWaveOptics
from fso_outage.channel.gaussian_beam import BeamByWaist
from fso_outage.channel.law import TIE
from fso_outage.channel.model import Channel
from fso_outage.channel.part import for_each_link
from fso_outage.channel.path import AirByVisibility, HorizontalPath
from fso_outage.channel.photodiode import NoiseAtMeanPower, ideal_responsivity
from fso_outage.channel.pointing.formulas import NARROWEST_BEAM_IN_APERTURE_RADII
from fso_outage.channel.profile import Profile, UplinkProfile
from fso_outage.channel.slant_path import SlantPath
from fso_outage.channel.turbulence import GivenIndex, RytovTurbulence
from fso_outage.limits import LONGEST_PATH_IN_AIR_KM, STRONGEST_TABULATED_RYTOV_VARIANCE
from fso_outage.link.points import Block
from fso_outage.link.schema.fields import KM
from fso_outage.metrics import slant_validity
from fso_outage.metrics.result_warnings import ResultWarning

LARGEST_FITTED_APERTURE_AVERAGING = 0.9
STRONGEST_LOGNORMAL_RYTOV_VARIANCE = 1.0
# About a point receiver's at that Rytov variance.
LARGEST_LOGNORMAL_INDEX = 0.7
# The error rate at which the shot noise is judged.
_USUAL_BER = 1e-9
# In metres. It stands in for one that was not given.
_LONGEST_USUAL_WAVELENGTH = 2.1e-6
_ABOUT_EQ6 = ResultWarning.NARROW_BEAM.bit | ResultWarning.BEAM_INSIDE_APERTURE.bit


def _index_flags(fading: Real, index: Real) -> Real:
    """Where Eq. (3) does not give the scintillation index that it is handed."""
    weibull = (fading == "exponentiated_weibull") & (index > 0)
    fitted = weibull & (index >= ew.LEAST_SCINTILLATION_INDEX)
    return ResultWarning.WEAK_FIT.where(
        fitted & (index < ew.LEAST_FAITHFUL_SCINTILLATION_INDEX)
    ) | ResultWarning.NO_FIT.where(weibull & ~fitted)


def _rytov_flags(fading: Real, index: Real, coherence_radius: Real, *eq5_arguments: Real) -> Real:
    """Where a law does not suit the strength of the turbulence or the size of the aperture."""
    rytov, diameter, *path_and_wave = eq5_arguments
    fitted = (fading == "exponentiated_weibull") & (index >= ew.LEAST_SCINTILLATION_INDEX)
    # AA is index/at_a_point. `aperture_averaging` would compute the index again, on a curve's hot path.
    at_a_point = atmosphere.scintillation_index(rytov, 0.0, *path_and_wave)
    small = (diameter > 0) & (diameter < coherence_radius)
    strong = rytov > STRONGEST_LOGNORMAL_RYTOV_VARIANCE
    thin = strong & (fading == "fisher_snedecor")
    if np.count_nonzero(thin):
        # Another link of the batch may have no turbulence, and so infinite shapes.
        with np.errstate(divide="ignore", over="ignore"):
            variances = atmosphere.log_irradiance_variances(*eq5_arguments)
            a, b = FisherSnedecor.from_log_variances(*variances).shapes
        thin = thin & (a > b)
    return (
        _index_flags(fading, index)
        | ResultWarning.THIN_FISHER.where(thin)
        | ResultWarning.LITTLE_AVERAGING.where(
            fitted & (index >= LARGEST_FITTED_APERTURE_AVERAGING * at_a_point)
        )
        | ResultWarning.SMALL_APERTURE.where(fitted & small)
        | ResultWarning.STRONG_LOGNORMAL.where(strong & (fading == "lognormal"))
    )


def table_flags(channel: Channel) -> Real:
    """Where a link lies outside the table of wave optics."""
    if not isinstance(fading := channel.fading, FadingWithWaveOptics):
        return 0
    rytov, tabulated = fading.rytov_variance, fading.from_table
    too_strong = rytov > STRONGEST_TABULATED_RYTOV_VARIANCE * (1 + 1e-12)
    # In weak turbulence, first-order theory holds for any aperture.
    too_wide = (fading.aperture > wave_optics.WIDEST_CHECKED_APERTURE) & (rytov > 1)
    return ResultWarning.STRONGER_THAN_TABLE.where(
        tabulated & too_strong
    ) | ResultWarning.WIDER_THAN_TABLE.where(tabulated & too_wide)


def _profile_flags(channel: Channel, profile: Profile) -> Array:
    """Where a slant path's turbulence is too strong, or a law does not suit its aperture."""
    index, geometry = channel.fading.scintillation_index, channel.geometry
    flags = _index_flags(profile.law, index) | slant_validity.profile_flags(channel)
    # Eq. (3) was not fitted at a point, but there it is the nearest of the laws to a simulated uplink.
    if isinstance(profile, UplinkProfile):
        return flags
    fitted = (profile.law == "exponentiated_weibull") & (index >= ew.LEAST_SCINTILLATION_INDEX)
    diameter = channel.receiver.averaging_diameter
    averages_little = channel.aperture_averaging >= LARGEST_FITTED_APERTURE_AVERAGING
    is_small = (diameter > 0) & (diameter < profile.coherence_radius(geometry))
    return (
        flags
        | ResultWarning.LITTLE_AVERAGING.where(fitted & averages_little)
        | ResultWarning.SMALL_APERTURE.where(fitted & is_small)
    )


def longest_distance_flags(at_longest: Channel) -> Array:
    """The limits that a link passes at its longest distance, and need not at its own."""
    is_narrow = ResultWarning.NARROW_BEAM.is_in(geometry_flags(at_longest))
    return (
        ResultWarning.NARROW_AT_LONGEST.where(is_narrow)
        | ResultWarning.PAST_TABLE_AT_LONGEST.where(table_flags(at_longest) > 0)
        | slant_validity.far_limit_flags(at_longest)
    )


def _jitter_outweighs_tail(channel: Channel) -> Array:
    """Where the extrapolated fades cause only about a hundredth of any outage.

    A fade of x nepers raises the chance of a pointing loss that puts the link out by at most e^(φ²x).
    """
    outweighs, least = np.zeros(len(channel), bool), channel.fading.least_resolved
    for rows, law in channel.fading.laws:
        if isinstance(law, LawByDistribution) and not channel.has_exact_overlap:
            harmless_depth = np.log(0.005 / least[rows]) / channel.pointing_exponent[rows]
            outweighs[rows] = law.log_cdf(-harmless_depth[:, None])[:, 0] < np.log(least[rows])
    return outweighs


def depth_flags(channel: Channel, chance: Real, rows: Array | slice = slice(None)) -> Real:
    """Where an outage or an error rate is so rare that it may rest on an extrapolated tail of the fading."""
    # The allowance spares a search that stops just past a target of the least chance itself.
    is_rare = chance < 0.99 * channel.fading.least_resolved[rows]
    if is_rare.any():
        is_rare &= ~_jitter_outweighs_tail(channel)[rows]
    return ResultWarning.TAIL_EXTRAPOLATED.where(is_rare)


def height_flags(channel: Channel, cumulative: Array, rows: Array) -> Real:
    """The same for a gain so high that it may rest on the extrapolated upper tail."""
    is_tabulated = channel.fading.least_resolved[rows] > 0
    return ResultWarning.RARE_PEAK.where(is_tabulated & (cumulative > wave_optics.CHANCES[-1]))


def fading_flags(channel: Channel) -> Array:
    """Where the fading is outside its model's range. Shapes that were given are taken on trust."""
    if channel.spot is None:
        return _law_flags(channel)
    return _law_flags(channel) | ResultWarning.WIDE_WAIST.where(slant_validity.has_wide_waist(channel))


def _law_flags(channel: Channel) -> Array:
    turbulence = channel.turbulence
    if isinstance(turbulence, Profile):
        return _profile_flags(channel, turbulence)
    if isinstance(turbulence, RytovTurbulence):
        index, geometry = channel.fading.formula_index, channel.geometry
        radius, arguments = turbulence.coherence_radius(geometry), turbulence.eq5_arguments(geometry)
        return for_each_link(_rytov_flags, turbulence.law, index, radius, *arguments) | table_flags(channel)
    if isinstance(turbulence, GivenIndex):
        index = channel.fading.scintillation_index
        wide = (turbulence.law == "lognormal") & (index > LARGEST_LOGNORMAL_INDEX)
        return _index_flags(turbulence.law, index) | ResultWarning.WIDE_LOGNORMAL.where(wide)
    return np.zeros(len(channel), int)


def flags_at_any_beam(channel: Channel) -> Array:
    """The model's warnings that are not about the beam which the link gave."""
    return model_flags(channel) & ~(_ABOUT_EQ6 | ResultWarning.WAIST_FROM_DIVERGENCE.bit)


def _geometry_flags(beam_width: Real, diameter: Real, distance: Real, attenuation: Real) -> Real:
    # The allowance keeps a beam of exactly 6a on the same side after its conversion to metres.
    narrow = beam_width <= NARROWEST_BEAM_IN_APERTURE_RADII / 2 * diameter * (1 + 1e-12)
    return (
        ResultWarning.NARROW_BEAM.where(narrow)
        | ResultWarning.BEAM_INSIDE_APERTURE.where(beam_width < diameter)
        | ResultWarning.LONG_PATH.where((distance > LONGEST_PATH_IN_AIR_KM * KM) & (attenuation > 0))
    )


def _within(values: Real, bounds: tuple[float, float]) -> Real:
    return (values >= bounds[0] * (1 - 1e-12)) & (values <= bounds[1] * (1 + 1e-12))


def _fog_flags(law: Real, wavelength: Real, visibility: Real, precipitation: Real) -> Real:
    flags = ResultWarning.RAIN_TWICE.where(precipitation > 0)
    is_naboulsi = (law == "naboulsi_advection") | (law == "naboulsi_radiation")
    if is_naboulsi is False:
        return flags
    within = _within(wavelength, NABOULSI_WAVELENGTHS) & _within(visibility, NABOULSI_VISIBILITIES)
    return flags | ResultWarning.OUTSIDE_FOG_LAW.where(is_naboulsi & ~within)


def attenuation_flags(channel: Channel) -> Array:
    """Where the attenuation that was made from a visibility is in doubt."""
    air = channel.path.air if isinstance(channel.path, HorizontalPath) else None
    if not isinstance(air, AirByVisibility):
        return np.zeros(len(channel), int)
    return for_each_link(
        _fog_flags, air.fog_model, channel.beam.wavelength, air.visibility, air.precipitation_mm_per_hour
    )


def geometry_flags(channel: Channel) -> Array:
    """Where the beam is too narrow or not fully given, or the path too long or too low for its air."""
    path, diameter = channel.path, channel.receiver.aperture_diameter
    flags = for_each_link(_geometry_flags, channel.beam_width, diameter, path.distance, path.attenuation)
    if channel.has_exact_overlap:
        flags &= ~_ABOUT_EQ6
    if isinstance(path, SlantPath):
        flags |= slant_validity.path_flags(channel, path)
    if isinstance(channel.beam, BeamByWaist):
        flags |= slant_validity.waist_flags(channel)
    return flags


def path_and_beam_flags(channel: Channel) -> Array:
    """The warnings that hold even with no fading."""
    return geometry_flags(channel) | attenuation_flags(channel)


def model_flags(channel: Channel) -> Array:
    """The warnings that hold for a link whatever is computed."""
    # Kept with the channel, as its cached properties are, since one link is often asked about many times.
    cache = vars(channel)
    if "model_flags" not in cache:
        cache["model_flags"] = fading_flags(channel) | path_and_beam_flags(channel)
    return cache["model_flags"].copy()


def power_law_flags(channel: Channel) -> Array:
    """Why the fading has no tail exponent, where it has none."""
    reason = np.where(
        channel.fading.least_resolved, ResultWarning.NO_KNOWN_TAIL.bit, ResultWarning.NO_POWER_LAW.bit
    )
    return np.where(np.isfinite(channel.fading.tail_exponent), 0, reason)


def asymptote_flags(channel: Channel) -> Array:
    """Why Eq. (20) does not exist, where it does not."""
    power_law = np.isfinite(channel.fading.tail_exponent)
    return (
        power_law_flags(channel)
        | ResultWarning.POINTING_DOMINATES.where(
            power_law & (channel.fading.tail_exponent >= channel.pointing_exponent * (1 - TIE))
        )
        | ResultWarning.EQUAL_SHAPES.where(
            power_law & np.isnan(channel.fading.law_values("log_tail_coefficient"))
        )
    )


def asymptote_bound_flags(channel: Channel) -> Array:
    """Where a rare component of the law sets the tail, the others can lie above it."""
    alpha, beta = channel.fading.shapes
    return ResultWarning.NO_BOUND.where((channel.fading.law_values("scatter") < 1) & (alpha > 1) & (beta > 1))


def _peak_noise_flags(block: Block) -> Array:
    """Where the brightest symbol's own shot noise would add a tenth to the variance that the scheme takes."""
    flags = np.zeros(len(block.points), int)
    for scheme, at in block.schemes():
        if scheme.peak_over_mean > 1:
            ratio, snr = block.photodiode.shot_ratio[at], np.exp(scheme.log_snr_for(np.array([_USUAL_BER])))
            shot = ratio * NoiseAtMeanPower.amplitude(snr, ratio)
            flags[at] = ResultWarning.PEAK_SHOT_NOISE.where(
                (scheme.peak_over_mean - 1) * shot / (1 + shot) > 0.1
            )
    return flags


def receiver_flags(block: Block, with_modulation: bool | None = None) -> Array:
    """Where a receiver's parts flatter it. By default its modulation counts only through a threshold BER."""
    diode = block.photodiode
    wavelength = np.nan_to_num(block.channel.beam.wavelength[block.rows], nan=_LONGEST_USUAL_WAVELENGTH)
    # The allowance spares an ideal photodiode whose responsivity was rounded up.
    too_good = diode.responsivity > 1.01 * ideal_responsivity(wavelength)
    flags = ResultWarning.OVER_QUANTUM_LIMIT.where(too_good)
    flags |= ResultWarning.NOISELESS_AVALANCHE.where(
        (diode.gain > 1) & (block.link.excess_noise_factor is None)
    )
    flags |= ResultWarning.EXCESS_WITHOUT_GAIN.where(
        (diode.excess_noise_factor > 1) & (block.link.apd_gain is None)
    )
    if with_modulation is None:
        with_modulation = block.link.threshold_ber is not None
    return flags | _peak_noise_flags(block) if with_modulation else flags
