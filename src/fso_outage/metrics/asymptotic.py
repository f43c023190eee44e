"""The paper's high-SNR results, Eqs. (19)–(23) and (25).

They hold while αβ < min(φx², φy²) and are NaN elsewhere; Eq. (22) needs no such condition. For
another fading law its tail exponent takes the place of αβ. Log-normal fading has no such results.
Losses are electrical dB, which is twice the optical dB.
"""

import dataclasses

import numpy as np

from fso_outage.arrays import Array, Real
from fso_outage.channel.law import TIE
from fso_outage.channel.model import Channel
from fso_outage.link.snr import DB_PER_LOG_GAIN, snr_db_at
from fso_outage.metrics.kernels import Kernel


def _exponent(channel: Channel) -> Array:
    return np.where(np.isfinite(channel.fading.tail_exponent), channel.fading.tail_exponent, np.nan)


def log_pointing_factor(channel: Channel, alpha_beta: Array) -> Array:
    """ln of Eq. (21)."""
    return channel.pointing.log_inverse_moment(alpha_beta[:, None])[:, 0]


def log_unit_outage_gain(channel: Channel, *, with_pointing: bool = True) -> Array:
    """ln h1, where Eq. (20), or without pointing Eq. (22), is written P = (h_th/h1)^(αβ)."""
    exponent = _exponent(channel)
    log_coefficient = channel.fading.law_values("log_tail_coefficient")
    if not with_pointing:
        return channel.path.log_transmittance - log_coefficient / exponent
    return channel.log_aligned_gain - (log_coefficient + log_pointing_factor(channel, exponent)) / exponent


def asymptotic_outage(
    channel: Channel, log_threshold: Real, rows: Array | slice = slice(None), *, with_pointing: bool = True
) -> Array:
    """Eq. (20), or without pointing Eq. (22). An upper bound except for Málaga fading; it can exceed 1."""
    gain = log_unit_outage_gain(channel, with_pointing=with_pointing)
    with np.errstate(over="ignore"):
        return np.exp(_exponent(channel)[rows] * (log_threshold - gain[rows]))


def _rayleigh_tail(channel: Channel) -> tuple[Array, Array]:
    """φ² and ln h1 in P = (h_th/h1)^(φ²), where equal jitters with no boresight dominate; NaN elsewhere."""
    dominates = channel.pointing.has_pure_tail & (
        channel.pointing_exponent < channel.fading.tail_exponent * (1 - TIE)
    )
    exponent, log_moment = np.where(dominates, channel.pointing_exponent, np.nan), np.empty(len(channel))
    for rows, law in channel.fading.laws:
        log_moment[rows] = law.log_inverse_moment(np.nan_to_num(exponent[rows, None]))[:, 0]
    return exponent, channel.log_aligned_gain - log_moment / exponent


def asymptotic_mean(kernel: Kernel, channel: Channel, log_threshold: Array, rows: Array) -> Array:
    """A kernel's mean over the gain's power-law tail: that of Eq. (20), or of Rayleigh pointing errors."""
    pointing_tail = _rayleigh_tail(channel)
    fading_tail = _exponent(channel), log_unit_outage_gain(channel)
    exponent, gain = np.where(np.isnan(pointing_tail[0]), fading_tail, pointing_tail)[:, rows]
    factor, log_moment = kernel.transform(exponent)
    with np.errstate(over="ignore"):
        return factor * np.exp(log_moment + exponent * (log_threshold - gain))


def asymptotic_gain_density(channel: Channel, gain: Real) -> Array:
    """Eq. (19): the density of h near 0."""
    return _exponent(channel) / gain * asymptotic_outage(channel, np.log(gain))


def asymptotic_snr_db(channel: Channel, outage: Real) -> Array:
    """The SNR at which Eq. (20) equals `outage`."""
    return snr_db_at(log_unit_outage_gain(channel) + np.log(outage) / _exponent(channel))


def coding_gain_db(channel: Channel) -> Array:
    """10 log10 O_c, where Eq. (20) is written (O_c γ/γ_th)^(−O_d)."""
    return -snr_db_at(log_unit_outage_gain(channel))


def diversity_order(channel: Channel, snr_order: Real = 2, rows: Array | slice = slice(None)) -> Array:
    """O_d = min(αβ, φx², φy²)/r. Unlike the rest, this also holds when pointing errors dominate."""
    return np.minimum(channel.fading.tail_exponent, channel.pointing_exponent)[rows] / snr_order


def geometric_loss_db(channel: Channel) -> Array:
    """−20 log10 A0: the least that Eq. (23) can be."""
    return -DB_PER_LOG_GAIN * np.log(channel.collected_fraction)


def pointing_loss_db(channel: Channel, alpha_beta: Array | None = None) -> Array:
    """Loss_pe, Eq. (23), for the channel's own αβ or for another. It includes the geometric loss."""
    alpha_beta = _exponent(channel) if alpha_beta is None else alpha_beta
    return (
        geometric_loss_db(channel) + DB_PER_LOG_GAIN * log_pointing_factor(channel, alpha_beta) / alpha_beta
    )


def boresight_loss_db(channel: Channel) -> Array:
    """Loss_nzb, Eq. (25), with σxσyφxφy written as ω_zeq²/4 so that it holds without jitter too."""
    if channel.has_exact_overlap:
        exponent = _exponent(channel)
        centred = dataclasses.replace(channel, pointing_errors=channel.pointing_errors.without_boresight())
        return pointing_loss_db(channel, exponent) - pointing_loss_db(centred, exponent)
    total, errors = np.zeros(len(channel)), channel.offset.on_principal_axes
    half_width_squared = channel.equivalent_beam_width**2 / 4
    for jitter, boresight in zip(errors[:2], errors[2:], strict=True):
        slack = half_width_squared - _exponent(channel) * jitter**2
        total += 10 / np.log(10) * boresight**2 / np.where(slack > TIE * half_width_squared, slack, np.nan)
    return total
