"""Other ways in which a paper may mean its symbols. Each turns the link as given into the link as meant."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from fso_outage.analysis.comparison.options import is_in_db
from fso_outage.analysis.questions import BER, CAPACITY, DISTRIBUTION
from fso_outage.analysis.result_names import Result
from fso_outage.arrays import Array, Real
from fso_outage.errors import InputError, suggestion
from fso_outage.link.equivalents import expressed_as
from fso_outage.link.model import Link, given_fields
from fso_outage.link.points import Block
from fso_outage.link.schema import FIELDS
from fso_outage.link.schema.fields import M_ARY_SCHEMES, NEPERS_A_DB, PHI_FIELDS
from fso_outage.link.snr import dbm_from_mw, snr_order
from fso_outage.metrics.columns import gather
from fso_outage.metrics.evaluate import CAPACITY_FACTORS

_JITTERS = tuple(name for name in FIELDS if name.startswith("jitter") and FIELDS[name].unit)
_POWERS = ("transmit_power_dbm", "transmit_power_mw")
_SIGNALS = ("snr_db", "mean_snr_db", *_POWERS)
_DIVERGENCES = ("divergence_mrad", "divergence_full_mrad", "divergence_fwhm_mrad")
_STRENGTHS = ("cn2", "rytov_variance")
_AVERAGED = (*_STRENGTHS, "ground_cn2")

Change = Callable[[Link], Link]


@dataclass(frozen=True)
class Reading:
    """One other convention. `condition` completes the sentence "it agrees if ..."."""

    name: str
    condition: str
    # It applies to a link that gives any of these fields, and to any link if there are none.
    fields: tuple[str, ...] = ()
    change: Change = lambda link: link
    method: str | None = None
    # The paper's result over ours.
    factor: float = 1.0
    # Whether an M-ary scheme's error rate is its usual approximation.
    nearest_neighbour: bool = False
    is_for: Callable[[Result], bool] = lambda result: True

    def applies_to(self, link: Link, result: Result) -> bool:
        return self.is_for(result) and not (self.fields and given_fields(link).keys().isdisjoint(self.fields))


def _value(link: Link, name: str) -> Real:
    return given_fields(link).get(name, FIELDS[name].default)


def _mapped(names: Iterable[str], function: Callable[[Real], Real]) -> Change:
    """The change that applies the function to each of these fields that a link gives."""

    def change(link: Link) -> Link:
        given = given_fields(link)
        return link.replace(**{name: function(given[name]) for name in names if name in given})

    return change


def _set(**fields: str) -> Change:
    return lambda link: link.replace(**fields)


def _snr_raised(link: Link, electrical_db: Real) -> Link:
    """The link with its SNR higher by so many dB, in whichever form it gives its signal."""
    optical_db = electrical_db / snr_order(_value(link, "detection"))
    link = _mapped(("snr_db", "mean_snr_db"), lambda snr: snr + electrical_db)(link)
    link = _mapped(["transmit_power_dbm"], lambda dbm: dbm + optical_db)(link)
    return _mapped(["transmit_power_mw"], lambda mw: mw * 10 ** (optical_db / 10))(link)


def _snr_times(factor: float) -> Change:
    return lambda link: _snr_raised(link, 10 * math.log10(factor))


def _snr_times_exp(log_factor: Callable[[Block], Array]) -> Change:
    """The change that multiplies the SNR by a factor that depends on the channel."""

    def change(link: Link) -> Link:
        logarithms = gather(link, lambda block: {"log_factor": log_factor(block)})["log_factor"]
        return _snr_raised(link, logarithms / NEPERS_A_DB)

    return change


def _log_pointing_moment(block: Block, order: float) -> Array:
    """ln E[(h_p/A0)^order]."""
    channel = block.channel
    return channel.pointing.log_inverse_moment(np.full((len(channel), 1), -order))[block.rows, 0]


def _log_mean_over_average_snr(block: Block) -> Array:
    """ln(μ/E[γ]), which is ln(E[h]²/E[h²]) for direct detection and 0 for heterodyne."""
    fading = np.log1p(block.channel.fading.law_values("scintillation_index"))[block.rows]
    pointing = _log_pointing_moment(block, 2.0) - 2 * _log_pointing_moment(block, 1.0)
    return np.where(block.snr_order == 2, -fading - pointing, 0)


def _as_mean_snr(link: Link) -> Link:
    """`snr_db` taken as μ/γ_th."""
    if link.threshold_ber is not None:
        return link.replace(mean_snr_db=_value(link, "snr_db") + expressed_as(link, "threshold_snr_db"))
    threshold = given_fields(link).get("threshold_snr_db", 0.0)
    return link.replace(mean_snr_db=_value(link, "snr_db") + threshold, threshold_snr_db=threshold)


def _with_margin_halved(link: Link) -> Link:
    if link.sensitivity_dbm is None:
        return link
    given = given_fields(link)
    dbm = dbm_from_mw(given["transmit_power_mw"]) if "transmit_power_mw" in given else link.transmit_power_dbm
    return link.replace(transmit_power_dbm=(dbm + _value(link, "sensitivity_dbm")) / 2)


def _with_other_capacity_factor(link: Link) -> Link:
    """Direct detection without e/2π, and heterodyne detection with it."""
    db = 10 * math.log10(CAPACITY_FACTORS[2.0])
    return _snr_raised(link, np.where(_value(link, "detection") == "heterodyne", db, -db))


def _with_snr_of_a_bit(link: Link) -> Link:
    is_m_ary = np.isin(_value(link, "modulation"), M_ARY_SCHEMES)
    return _snr_raised(link, np.where(is_m_ary, 10 * np.log10(np.log2(_value(link, "modulation_order"))), 0))


def _jitter_times(factor: float) -> Change:
    lengths = _mapped(_JITTERS, lambda jitter: jitter * factor)
    return lambda link: _mapped(PHI_FIELDS, lambda phi: phi / factor)(lengths(link))


def _divergence_as(form: str) -> Change:
    def change(link: Link) -> Link:
        (angle,) = (value for name, value in given_fields(link).items() if name in _DIVERGENCES)
        return link.replace(**{form: angle})

    return change


def _rytov_raised_to(power: float) -> Change:
    return lambda link: link.replace(rytov_variance=expressed_as(link, "rytov_variance") ** power)


def _with_index_squared(link: Link) -> Link:
    return link.replace(scintillation_index=expressed_as(link, "scintillation_index") ** 2)


def _with_weak_turbulence_index(link: Link) -> Link:
    """For log-normal fading, σ_χ² = σ_R²/4 in place of Eq. (5)."""
    if not np.all(link.fading == "lognormal"):
        return link
    return link.replace(scintillation_index=np.expm1(np.minimum(expressed_as(link, "rytov_variance"), 100)))


def _with_other_beta(link: Link) -> Link:
    """For Gamma-Gamma fading, the aperture's divisor in the small-scale variance Y raised to 5/6."""
    if not np.all(link.fading == "gamma_gamma") or np.all(link.averaging == "none"):
        return link
    # β = 1/(e^Y − 1), and the divisor is 1 for a point receiver.
    averaged, at_point = (
        np.log1p(1 / expressed_as(each, "fading_beta")) for each in (link, link.replace(averaging="none"))
    )
    beta = 1 / np.expm1(at_point * (averaged / at_point) ** (5 / 6))
    return link.replace(fading_alpha=expressed_as(link, "fading_alpha"), fading_beta=beta)


def _is_capacity(result: Result) -> bool:
    return result.question is CAPACITY


def _is_ber(result: Result) -> bool:
    return result.question is BER


def _is_distribution(result: Result) -> bool:
    return result.question is DISTRIBUTION


def _is_in_electrical_db(result: Result) -> bool:
    return result.column.name.endswith("_db") and not _is_in_optical_db(result)


def _is_in_optical_db(result: Result) -> bool:
    return is_in_db(result.column.name) and "optical" in result.column.name


_LEVELS = ("snr_db", "mean_snr_db", "threshold_snr_db")
# fmt: off
_SNR = [
    Reading("average_snr", "the SNR is E[γ]", ("mean_snr_db",), _snr_times_exp(_log_mean_over_average_snr)),
    Reading(
        "centred_snr", "the SNR is that of a centred beam", ("mean_snr_db",),
        _snr_times_exp(lambda block: block.snr_order * _log_pointing_moment(block, 1.0)),
    ),
    Reading(
        "snr_before_losses", "the SNR is that before the losses", ("mean_snr_db",),
        # Without a beam there are no losses but the pointing's, which the reading above has.
        _snr_times_exp(
            lambda block: block.snr_order * block.channel.log_mean_gain[block.rows]
            * (block.channel.log_aligned_gain[block.rows] < 0)
        ),
    ),
    Reading("mean_snr", "the SNR is the mean SNR over the threshold, μ/γ_th", ("snr_db",), _as_mean_snr),
    Reading("snr_times_2", "their γ is twice ours", _SIGNALS, _snr_times(2)),
    Reading("snr_times_4", "their γ is 4 times ours", _SIGNALS, _snr_times(4)),
    Reading("snr_over_2", "their γ is half of ours", _SIGNALS, _snr_times(1 / 2)),
    Reading("snr_over_4", "their γ is a quarter of ours", _SIGNALS, _snr_times(1 / 4)),
    Reading("direct", "the detection is direct", ("detection",), _set(detection="direct")),
    Reading("heterodyne", "the detection is heterodyne", (), _set(detection="heterodyne")),
    Reading("optical_db", "the SNRs are in optical dB", _LEVELS, _mapped(_LEVELS, lambda db: 2 * db)),
    Reading(
        "electrical_db", "the power's margin over the sensitivity is in electrical dB", _POWERS,
        _with_margin_halved,
    ),
    Reading("result_in_optical_db", "the result is in optical dB", factor=0.5, is_for=_is_in_electrical_db),
    Reading("result_in_electrical_db", "the result is in electrical dB", factor=2, is_for=_is_in_optical_db),
    Reading(
        "capacity_factor", "the capacity lacks e/2π for direct detection, or has it for heterodyne", _SIGNALS,
        _with_other_capacity_factor, is_for=_is_capacity,
    ),
    Reading("nats", "the capacity is in nats", factor=math.log(2), is_for=_is_capacity),
]
_MODULATION = [
    Reading(
        "nearest_neighbour", "the BER counts only the nearest symbols, or for PPM is the union bound",
        ("modulation_order",), nearest_neighbour=True, is_for=_is_ber,
    ),
    Reading(
        "snr_per_bit", "their γ is that of a bit, which is ours over log2 of the order",
        ("modulation_order",), _with_snr_of_a_bit, is_for=_is_ber,
    ),
]
_GAIN = [
    Reading(
        f"gain_over_{name}", f"the gain is {meaning}", (), _set(gain_relative_to=name),
        is_for=_is_distribution,
    )
    for name, meaning in {
        "mean": "h/E[h]", "centred": "h_a·h_p/A0", "transmitted": "h itself, with A0 and the path's loss"
    }.items()
]
_POINTING = [
    Reading("phi_squared", "the φ that was given is φ²", PHI_FIELDS, _mapped(PHI_FIELDS, np.sqrt)),
    Reading("phi_to_the_fourth", "φ⁴ stands where φ² should", PHI_FIELDS, _mapped(PHI_FIELDS, np.square)),
    Reading(
        "radial_jitter", "the jitter is the radial one, √2 times that of an axis", (*_JITTERS, *PHI_FIELDS),
        _jitter_times(1 / math.sqrt(2)),
    ),
]
_SIZES = [
    Reading(
        "aperture_radius", "the aperture that was given is a radius", ("aperture_diameter_cm",),
        _mapped(["aperture_diameter_cm"], lambda size: 2 * size),
    ),
    Reading(
        "aperture_halved", "their aperture's radius is really its diameter", ("aperture_diameter_cm",),
        _mapped(["aperture_diameter_cm"], lambda size: size / 2),
    ),
    Reading(
        "beam_diameter", "the beam's width is a diameter", ("beam_width_cm",),
        _mapped(["beam_width_cm"], lambda size: size / 2),
    ),
    Reading(
        "waist_diameter", "the beam's waist is a diameter", ("beam_waist_cm",),
        _mapped(["beam_waist_cm"], lambda size: size / 2),
    ),
    Reading("half_angle", "the divergence is a half angle", _DIVERGENCES, _divergence_as("divergence_mrad")),
    Reading(
        "full_angle", "the divergence is a full angle", _DIVERGENCES, _divergence_as("divergence_full_mrad")
    ),
    Reading(
        "fwhm_angle", "the divergence is a full angle at half maximum", _DIVERGENCES,
        _divergence_as("divergence_fwhm_mrad"),
    ),
]
_TURBULENCE = [
    Reading("rytov_squared", "σ_R² was taken for σ_R, and squared", _STRENGTHS, _rytov_raised_to(2)),
    Reading("rytov_root", "σ_R stands where σ_R² should", _STRENGTHS, _rytov_raised_to(0.5)),
    Reading("uplink", "it is an uplink", ("ground_cn2",), _set(direction="uplink")),
    Reading("downlink", "it is a downlink", ("ground_cn2",), _set(direction="downlink")),
    Reading("plane", "the wave is plane", _STRENGTHS, _set(wave="plane")),
    Reading("spherical", "the wave is spherical", _STRENGTHS, _set(wave="spherical")),
    Reading("point_receiver", "the aperture does not average the fading", _AVERAGED, _set(averaging="none")),
    Reading("aperture_averaging", "the aperture averages the fading", _AVERAGED, _set(averaging="aperture")),
    Reading(
        "index_squared", "the scintillation index was squared once too often",
        (*_STRENGTHS, "scintillation_index"), _with_index_squared,
    ),
    Reading(
        "lognormal_from_rytov", "the log-normal law has σ_χ² = σ_R²/4", _STRENGTHS,
        _with_weak_turbulence_index
    ),
    Reading(
        "beta_five_sixths", "the divisor in Gamma-Gamma's β is raised to 5/6", _STRENGTHS, _with_other_beta
    ),
]
# fmt: on
_CURVE = [
    Reading(method, condition, method=method, is_for=lambda result: "asymptotic" in result.question.methods)
    for method, condition in {
        "asymptotic": "the curve is the asymptote",
        "exact": "the curve is exact",
    }.items()
]
READINGS = {
    each.name: each for each in (*_SNR, *_MODULATION, *_GAIN, *_POINTING, *_SIZES, *_TURBULENCE, *_CURVE)
}


def readings_named(names: Iterable[str], option: str) -> tuple[Reading, ...]:
    if unknown := [name for name in names if name not in READINGS]:
        raise InputError(
            *(f"{option}: {name!r:.40} is unknown; {suggestion(str(name), READINGS)}" for name in unknown)
        )
    return tuple(READINGS[name] for name in dict.fromkeys(names))
