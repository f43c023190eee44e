"""Outage, BER and capacity of a link given by its shapes and mean SNR, by trapezoid rules in real space.

It imports nothing from the package, and uses no moment, transform or mixture: Málaga fading is the published
sum of Bessel functions. The mean over the fading is tabulated against the pointing loss, and then averaged
over the (x, y) plane.
"""

import math

import numpy as np
from scipy import interpolate, special, stats
from slow_integral import around, piecewise, squared_radius_survival

SCHEMES = {"ook": (0.5, 0.5), "bpsk": (0.5, 1), "dpsk": (1, 1), "fsk": (1, 0.5)}


def log_bessel_k(order, log_x):
    """ln K(x), by its small-argument form where that is exact and K itself overflows."""
    order, x = abs(order), np.exp(np.clip(log_x, -600, 20))
    with np.errstate(all="ignore"):
        full = np.log(special.kve(order, x)) - x
        small = special.gammaln(order) + order * (math.log(2) - log_x) - math.log(2)
    return np.where(np.isfinite(full) & (log_x > -600), full, small)


def log_density(link):
    """ln of the density of u = ln h_a; its finest scale; and the rates at which its two tails fall."""
    law, a, b = link["fading"], link.get("fading_alpha"), link.get("fading_beta")
    if law == "lognormal":
        s = math.log1p(link["scintillation_index"])
        return (
            lambda u: -((u + s / 2) ** 2) / (2 * s) - math.log(2 * math.pi * s) / 2,
            s**0.5,
            3 / s**0.5,
            3 / s**0.5,
        )
    if law == "fisher_snedecor":
        c = math.log(a / (b - 1))
        return (
            lambda u: a * (u + c) - (a + b) * np.logaddexp(0, u + c) - special.betaln(a, b),
            (1 / a + 1 / b) ** 0.5,
            a,
            b,
        )
    if law == "exponentiated_weibull":

        def unscaled(u):
            log_v = np.minimum(b * u, 7)
            v = np.exp(np.maximum(log_v, -600))
            return math.log(a * b) + a * log_v - v + (a - 1) * np.log(special.exprel(-v))

        mean = piecewise(lambda u: math.exp(u + unscaled(u)), around(0, 0.2 / b, 60 + 7 / b))
        return lambda u: unscaled(u + math.log(mean)), 0.2 / b, a * b, min(6 * b, 8)
    if law == "gamma_gamma":
        terms, rate, lowest = [(b, 0.0)], a * b, min(a, b)
    else:
        # With g = f and Ω' = 1 − f, the mean is 1.
        g, omega, k = link["scatter_fraction"], 1 - link["scatter_fraction"], np.arange(1, b + 1)
        weights = (
            special.comb(b - 1, k - 1) * omega ** (k - 1) * (g * b) ** (b - k) / (g * b + omega) ** (b - 1)
        )
        terms, rate, lowest = list(zip(k, np.log(weights), strict=True)), a * b / (g * b + omega), min(a, 1)

    def bessel_sum(u):
        log_z = math.log(rate) + u
        logs = [
            log_weight + (a + k) / 2 * log_z + log_bessel_k(a - k, math.log(2) + log_z / 2) - math.lgamma(k)
            for k, log_weight in terms
        ]
        return np.logaddexp.reduce(logs, axis=0) + math.log(2) - math.lgamma(a)

    return bessel_sum, (1 / a + 1 / b) ** 0.5, lowest, 3


def gaussian_unit(link):
    """The length that makes Eq. (6) h_p = A0 exp(−x² − y²)."""
    width = link["beam_width_cm"]
    v = math.sqrt(math.pi / 8) * link["aperture_diameter_cm"] / width
    return width * math.sqrt(math.sqrt(math.pi) * math.erf(v) * math.exp(v * v) / (4 * v))


def loss_nodes(link):
    """Pointing losses on a grid over the plane, their weights, and ln of the mean of h_p/A0.

    Correlated jitter is a sum of two normals. The exact overlap is scipy's, and needs a beam that
    stays within some 25 half widths of the aperture.
    """
    exact, rho = link.get("overlap") == "exact", link.get("jitter_correlation", 0)
    unit = link["beam_width_cm"] / 2**0.5 if exact else gaussian_unit(link)
    (sigma_x, sigma_y), (mu_x, mu_y) = (
        [link[f"{what}_{a}_cm"] / unit for a in "xy"] for what in ("jitter", "boresight")
    )
    wide = max(sigma_x, sigma_y)
    step = min(0.25, 0.12 / max(wide * (math.hypot(mu_x, mu_y) + 8 * wide), 1e-9))
    first = np.arange(-12, 12, step)
    second = first[:, None]
    squares = (mu_x + sigma_x * first) ** 2 + (
        mu_y + sigma_y * (rho * first + math.sqrt(1 - rho**2) * second)
    ) ** 2
    weights = step**2 * np.exp(-(first**2 + second**2) / 2) / (2 * math.pi)
    if exact:
        disc, radii = (
            (link["aperture_diameter_cm"] / link["beam_width_cm"]) ** 2,
            np.arange(0, squares.max() ** 0.5 + 0.2, 0.02),
        )
        shares = np.log(stats.ncx2.cdf(disc, 2, 2 * radii**2) / -math.expm1(-disc / 2))
        squares = -interpolate.make_interp_spline(radii, shares, k=7)(np.sqrt(squares))
    return squares, weights, math.log(np.sum(weights * np.exp(-squares)))


def slow_metric(metric, link, at_snr=None):
    """Outage is for Eq. (6) and independent jitters only. `at_snr` gives a metric of one's own from ln γ."""
    order, (losses, chances, log_mean) = 1 if link["detection"] == "heterodyne" else 2, loss_nodes(link)
    # ln γ = order · (margin + u − loss)
    margin = link["mean_snr_db"] * math.log(10) / 10 / order - log_mean
    density, scale, left_rate, right_rate = log_density(link)
    low, high = -60 / left_rate - 15 * min(scale, 1) - 8, 45 / right_rate + 15 * min(scale, 1)
    if link["fading"] == "lognormal":
        low, high = -high, high
    if metric == "outage":
        margin -= link["threshold_snr_db"] * math.log(10) / 10 / order
        unit = gaussian_unit(link)
        narrow, wide = sorted(
            (link[f"jitter_{a}_cm"] / unit, abs(link[f"boresight_{a}_cm"]) / unit) for a in "xy"
        )
        breaks = [
            *around(0, min(scale, 0.5), -low),
            *around(-margin + narrow[1] ** 2 + wide[1] ** 2, 1e-3, 100),
            -margin,
            narrow[1] ** 2 - margin,
            low,
            high,
        ]
        breaks = [u for u in breaks if low <= u <= high]
        return piecewise(
            lambda u: math.exp(density(u)) * squared_radius_survival(u + margin, wide, narrow), breaks
        )

    def conditional(log_snr):
        if at_snr is not None:
            return at_snr(log_snr)
        if metric == "capacity":
            return np.logaddexp(0, log_snr + (order - 1) * (1 - math.log(2 * math.pi))) / math.log(2)
        p, q = SCHEMES[link["modulation"]]
        snr = q * np.exp(np.minimum(log_snr, 20))
        return np.exp(-snr) / 2 if p == 1 else special.erfc(np.sqrt(snr)) / 2

    step = min(0.04, scale / 4)
    u = np.arange(low, high, step)
    weights = step * np.exp(density(u))
    table = np.arange(losses.min() - 0.3, losses.max() + 0.3, 0.04)
    means = np.array([weights @ conditional(order * (margin + u - loss)) for loss in table])
    spline = interpolate.make_interp_spline(table, np.log(np.maximum(means, 1e-300)), k=7)
    return float(np.sum(chances * np.exp(spline(losses))))
