"""Conversions between SNRs, powers and the gain at which a link is out."""

import numpy as np

from fso_outage.arrays import Real

# Electrical dB in a factor e of the optical gain.
DB_PER_LOG_GAIN = 20 / np.log(10)


def log_threshold(snr_db: Real) -> Real:
    """ln h_th. By Eq. (10) the link is out when h < ½·10^(−snr_db/20)."""
    return -np.log(2) - snr_db / DB_PER_LOG_GAIN


def snr_db_at(log_gain: Real) -> Real:
    """The SNR whose threshold is that gain: the inverse of `log_threshold`."""
    return -DB_PER_LOG_GAIN * (log_gain + np.log(2))


def snr_db_from_power(transmit_power_dbm: Real, sensitivity_dbm: Real) -> Real:
    """The SNR at which the link is out exactly when the received power is under the sensitivity."""
    return 2 * (transmit_power_dbm - sensitivity_dbm) - 20 * np.log10(2)


def power_from_snr_db(snr_db: Real, sensitivity_dbm: Real) -> Real:
    """The transmit power in dBm: the inverse of `snr_db_from_power`."""
    return sensitivity_dbm + snr_db / 2 + 10 * np.log10(2)


def dbm_from_mw(milliwatts: Real) -> Real:
    return 10 * np.log10(milliwatts)


def snr_order(detection: Real) -> Real:
    """r in γ ∝ h^r: 2 for direct detection, and 1 for heterodyne."""
    return np.where(detection == "heterodyne", 1.0, 2.0)
