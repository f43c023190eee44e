"""Outage by slow quadrature in real space, written from the paper and importing nothing from the package.

P = ∫ f(u) P(x² + y² > u + margin) du over u = ln h_a. The package integrates in the other order,
or in the Mellin domain.
"""

import itertools
import math
import warnings

import mpmath
import numpy as np
from scipy import integrate, special

NODES, WEIGHTS = np.polynomial.legendre.leggauss(300)


def exponents(link):
    """X and Y of Eq. (5)."""
    k, distance = 2 * math.pi / (link["wavelength_nm"] * 1e-9), link["distance_km"] * 1e3
    sigma_r = math.sqrt(1.23 * link["cn2"] * k ** (7 / 6) * distance ** (11 / 6))
    d = math.sqrt(k * (link["aperture_diameter_cm"] / 100) ** 2 / (4 * distance))
    x = 0.49 * sigma_r**2 / (1 + 0.65 * d**2 + 1.11 * sigma_r**2.4) ** (7 / 6)
    y = (
        0.51
        * sigma_r**2
        * (1 + 0.69 * sigma_r**2.4) ** (-5 / 6)
        / (1 + 0.9 * d**2 + 0.62 * d**2 * sigma_r**2.4)
    )
    return x, y


def piecewise(function, breaks):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", integrate.IntegrationWarning)
        return sum(
            integrate.quad(function, a, b, epsabs=1e-30, epsrel=1e-11, limit=60)[0]
            for a, b in itertools.pairwise(sorted(set(breaks)))
        )


def around(centre, scale, reach):
    steps = scale * 2.0 ** np.arange(math.ceil(math.log2(max(reach / scale, 2))) + 1)
    return [centre, *(centre + steps), *(centre - steps)]


def log_gain_density(link):
    """The density of ln h_a, where it peaks, its finest scale and how far it reaches."""
    x, y = exponents(link)
    fading, index = link.get("fading", "exponentiated_weibull"), math.expm1(x + y)
    if fading == "lognormal":
        s = x + y
        return (
            lambda u: math.exp(-((u + s / 2) ** 2) / (2 * s)) / math.sqrt(2 * math.pi * s),
            0,
            s**0.5,
            16 * s**0.5,
        )
    if fading == "gamma_gamma":
        a, b = 1 / math.expm1(x), 1 / math.expm1(y)
        return gamma_gamma_density(a, b), 0, index**0.5, 16 * index**0.5 + 90 / min(a, b)
    alpha = 7.22 * index ** (1 / 3) / math.gamma(2.487 * index ** (1 / 6) - 0.104)
    beta = 1.012 * (alpha * index) ** -0.52 + 0.142

    def unscaled(u):
        v = math.exp(min(max(beta * u, -600), 7))
        return alpha * beta * math.exp(alpha * min(beta * u, 7) - v) * (-math.expm1(-v) / v) ** (alpha - 1)

    reach = 90 / (alpha * beta) + 5 / beta
    shift = math.log(piecewise(lambda u: unscaled(u) * math.exp(u), around(0, 1 / beta, reach)))
    return lambda u: unscaled(u + shift), -shift, 1 / beta, reach


def gamma_gamma_density(a, b):
    """The convolution of two log-gamma densities, which unlike the Bessel form does not overflow."""
    with mpmath.workdps(40):
        constant = float(
            sum(k * mpmath.log(k) - k - mpmath.loggamma(k) for k in (mpmath.mpf(a), mpmath.mpf(b)))
        )
    a, b = max(a, b), min(a, b)

    def density(u):
        peak = math.log((a - b + math.sqrt((a - b) ** 2 + 4 * a * b * math.exp(min(u, 50)))) / (2 * a))
        width = min(1.0, (a * math.exp(peak) + b * math.exp(min(u, 50) - peak)) ** -0.5)
        t = peak + width * np.arange(-400, 401) / 5
        with np.errstate(over="ignore"):
            logs = constant + a * (t - np.expm1(t)) + b * (u - t - np.expm1(u - t))
        return np.exp(logs).sum() * width / 5

    return density


def beyond(edge, sigma, mu):
    """P(|N(mu, sigma²)| > edge)."""
    return special.ndtr((mu - edge) / sigma) + special.ndtr((-mu - edge) / sigma)


def squared_radius_survival(w, wide, narrow):
    if w <= 0:
        return 1.0
    r, (sigma, mu) = math.sqrt(w), narrow
    if wide[0] == 0:
        return float(wide[1] ** 2 + mu**2 > w)
    if sigma == 0:
        return float(beyond(math.sqrt(max(w - mu**2, 0)), *wide))
    low, high = (math.asin(max(-1, min(1, (mu + side * 13 * sigma) / r))) for side in (-1, 1))
    angle = (low + high) / 2 + (high - low) / 2 * NODES
    density = np.exp(-(((r * np.sin(angle) - mu) / sigma) ** 2) / 2) / (sigma * math.sqrt(2 * math.pi))
    inside = density * beyond(r * np.cos(angle), *wide) * r * np.cos(angle)
    return float(beyond(r, sigma, mu) + (high - low) / 2 * inside @ WEIGHTS)


def slow_outage(link):
    """`link` is a dict of the reference tables' columns."""
    visibility, width = link["visibility_km"], link["beam_width_cm"]
    q = 1.6 if visibility > 50 else 1.3 if visibility > 6 else 0.16 * visibility + 0.34
    q = q if visibility > 1 else max(visibility - 0.5, 0)
    log_loss = -3.91 / visibility * (link["wavelength_nm"] / 550) ** -q * link["distance_km"]
    v = math.sqrt(math.pi) * link["aperture_diameter_cm"] / 2 / (math.sqrt(2) * width)
    unit = math.sqrt(width**2 * math.sqrt(math.pi) * math.erf(v) / (2 * v * math.exp(-(v**2))) / 2)
    margin = log_loss + 2 * math.log(math.erf(v)) + math.log(2) + link["snr_db"] / 20 * math.log(10)
    narrow, wide = sorted(
        (link[f"jitter_{a}_cm"] / unit, abs(link[f"boresight_{a}_cm"]) / unit) for a in "xy"
    )
    if link["cn2"] == 0:
        return squared_radius_survival(margin, wide, narrow)
    density, centre, scale, reach = log_gain_density(link)
    breaks = around(centre, scale, reach)
    low, high = min(breaks), max(breaks)
    breaks.append(-margin)
    for offset, (sigma, mu) in ((narrow[1] ** 2, narrow), (narrow[1] ** 2 + wide[1] ** 2, wide)):
        breaks += (
            around(offset - margin, max(sigma * (sigma + mu), 1e-9), 100) if sigma else [offset - margin]
        )
    breaks = [u for u in breaks if low <= u <= high]
    return piecewise(lambda u: density(u) * squared_radius_survival(u + margin, wide, narrow), breaks)
