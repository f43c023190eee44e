"""What a careful user would write with scipy or mpmath alone. Each takes a dict of one link's raw fields."""

import math

import mpmath
import numpy as np
from scipy import integrate, optimize, special, stats

Fields = dict[str, float]
# Jitters either side of the boresight. Infinite limits would make the baseline several times slower.
REACH = 10


def fading(link: Fields) -> tuple[float, float, float]:
    """α, β and η, Eqs. (3) and (5)."""
    k, distance = 2e9 * math.pi / link["wavelength_nm"], 1e3 * link["distance_km"]
    rytov = 1.23 * link["cn2"] * k ** (7 / 6) * distance ** (11 / 6)
    d2, strength = k * (link["aperture_diameter_cm"] / 200) ** 2 / distance, rytov**1.2
    large = 0.49 * rytov / (1 + 0.65 * d2 + 1.11 * strength) ** (7 / 6)
    small = 0.51 * rytov / (1 + 0.69 * strength) ** (5 / 6) / (1 + d2 * (0.9 + 0.62 * strength))
    index = math.expm1(large + small)
    alpha = 7.22 * index ** (1 / 3) / math.gamma(2.487 * index ** (1 / 6) - 0.104)
    beta = 1.012 / (alpha * index) ** 0.52 + 0.142
    top = 50 ** (1 / beta)
    mean, _ = integrate.quad(lambda h: 1 - (-math.expm1(-(h**beta))) ** alpha, 0, top, epsabs=0, epsrel=1e-11)
    return alpha, beta, 1 / mean


def path_loss(link: Fields) -> float:
    km = link["visibility_km"]
    q = 1.3 if km > 6 else 0.16 * km + 0.34  # Kim's exponent from 1 to 50 km
    return math.exp(-3.91 / km * (550 / link["wavelength_nm"]) ** q * link["distance_km"])


def geometry(link: Fields) -> tuple[float, float, float, float, float]:
    """L A0, then the jitters and boresights in the unit that makes h_p = A0 exp(−x² − y²)."""
    loss, width = path_loss(link), link["beam_width_cm"]
    v = math.sqrt(math.pi / 8) * link["aperture_diameter_cm"] / width
    unit = width * math.sqrt(math.sqrt(math.pi) * math.erf(v) * math.exp(v * v) / (4 * v))
    jitter_x, jitter_y = link["jitter_x_cm"] / unit, link["jitter_y_cm"] / unit
    return (
        loss * math.erf(v) ** 2,
        jitter_x,
        jitter_y,
        link["boresight_x_cm"] / unit,
        link["boresight_y_cm"] / unit,
    )


def dblquad_outage(link: Fields, snr_db: float, law: tuple[float, float, float]) -> float:
    (alpha, beta, eta), (gain, sigma_x, sigma_y, mu_x, mu_y) = law, geometry(link)
    level, exp, expm1 = math.log(0.5 * 10 ** (-snr_db / 20) / (gain * eta)), math.exp, math.expm1

    def integrand(b: float, a: float) -> float:
        x, y = mu_x + sigma_x * a, mu_y + sigma_y * b
        power = beta * (level + x * x + y * y)
        return exp(-0.5 * (a * a + b * b)) * ((-expm1(-exp(power))) ** alpha if power < 5 else 1.0)

    return integrate.dblquad(integrand, -REACH, REACH, -REACH, REACH, epsabs=0, epsrel=1e-9)[0] / (
        2 * math.pi
    )


def dblquad_exact_overlap(link: Fields, snr_db: float, law: tuple[float, float, float]) -> float:
    """The overlap is scipy's noncentral chi-squared CDF, called without the overhead of `stats`."""
    (alpha, beta, eta), half_width = law, link["beam_width_cm"] / 2
    sigma_x, sigma_y, mu_x, mu_y = (
        link[f"{what}_{axis}_cm"] / half_width for what in ("jitter", "boresight") for axis in "xy"
    )
    disc, level = (
        (link["aperture_diameter_cm"] / 2 / half_width) ** 2,
        0.5 * 10 ** (-snr_db / 20) / (path_loss(link) * eta),
    )
    exp, expm1, share = math.exp, math.expm1, special.chndtr

    def integrand(b: float, a: float) -> float:
        x, y = mu_x + sigma_x * a, mu_y + sigma_y * b
        ratio = level / max(float(share(disc, 2, x * x + y * y)), 1e-30 * level)
        return exp(-0.5 * (a * a + b * b)) * ((-expm1(-(ratio**beta))) ** alpha if ratio < 1e4 else 1.0)

    return integrate.dblquad(integrand, -REACH, REACH, -REACH, REACH, epsabs=0, epsrel=1e-9)[0] / (
        2 * math.pi
    )


def nested_optimum(link: Fields, target: float) -> tuple[float, float]:
    """The best width in cm and its SNR, to about the accuracy that the package promises."""
    law, jitter = fading(link), max(link["jitter_x_cm"], link["jitter_y_cm"])

    def snr_db(log_width: float) -> float:
        trial = link | {"beam_width_cm": math.exp(log_width)}
        floor = -20 * math.log10(2 * geometry(trial)[0])
        return optimize.brentq(
            lambda snr: math.log(max(dblquad_outage(trial, snr, law), 1e-300) / target),
            floor,
            floor + 400,
            xtol=1e-5,
        )

    narrowest = 3 * link["aperture_diameter_cm"]
    widest = narrowest + 10 * jitter + 3 * math.hypot(link["boresight_x_cm"], link["boresight_y_cm"])
    bounds = math.log(max(narrowest, 2 * jitter)), math.log(widest)
    found = optimize.minimize_scalar(snr_db, bounds=bounds, method="bounded", options={"xatol": 1e-3})
    return math.exp(found.x), found.fun


def scipy_monte_carlo(link: Fields, snr_db: np.ndarray, samples: int, seed: int) -> np.ndarray:
    (alpha, beta, eta), (gain, sigma_x, sigma_y, mu_x, mu_y) = fading(link), geometry(link)
    rng = np.random.default_rng(seed)
    gains = stats.exponweib.rvs(alpha, beta, scale=eta * gain, size=samples, random_state=rng)
    gains *= np.exp(-(rng.normal(mu_x, sigma_x, samples) ** 2 + rng.normal(mu_y, sigma_y, samples) ** 2))
    gains.sort()
    return gains.searchsorted(0.5 * 10 ** (-snr_db / 20)) / samples


def meijer_g(metric: str, link: Fields, mean_snr_db: float) -> float:
    """Gamma-Gamma fading with equal jitters and heterodyne detection, whose Meijer G has the lowest order.

    BER is BPSK's. mpmath works at its default precision, that of a double.
    """
    alpha, beta, xi2 = link["fading_alpha"], link["fading_beta"], link["phi"] ** 2
    scale = alpha * beta * xi2 / (xi2 + 1) / 10 ** (mean_snr_db / 10)
    front, lower = xi2 / (math.gamma(alpha) * math.gamma(beta)), [[xi2, alpha, beta], [0]]
    if metric == "outage":
        return float(
            front * mpmath.meijerg([[1], [xi2 + 1]], lower, scale * 10 ** (link["threshold_snr_db"] / 10))
        )
    return float(front / (2 * math.sqrt(math.pi)) * mpmath.meijerg([[0.5, 1], [xi2 + 1]], lower, scale))
