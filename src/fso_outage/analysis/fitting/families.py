"""The fading laws as families to fit, with a free scale.

Each gives the density of z, which is ln power less a centre. Its parameters are chosen so that the likelihood
is nearly quadratic in them, and so that their bounds are a box whose every point is a valid link.
"""

from abc import ABC, abstractmethod
from typing import ClassVar

import numpy as np
from scipy import special

from fso_outage.arrays import Array
from fso_outage.channel.fading.exponentiated_weibull import scale_eta
from fso_outage.link.schema import FIELDS
from fso_outage.link.schema.rules import LEAST_WEIBULL_BETA, WEIBULL_ALPHAS

# The sum of a law's two inverse shapes, and the least share of it that one may have.
_LOG_VARIANCES = (np.log(2e-6), np.log(0.999 / FIELDS["fading_alpha"].lowest))
LEAST_SHARE = 1e-3
# Debye's series for K_ν(z): term k is a polynomial in (ν/r)² over (−r)^k, where r² = ν² + z².
_DEBYE = (
    np.array([-5, 3]) / 24,
    np.array([385, -462, 81]) / 1152,
    np.array([-425425, 765765, -369603, 30375]) / 414720,
    np.array([185910725, -446185740, 349922430, -94121676, 4465125]) / 39813120,
)
# From this r on, the series is good to 1e-10.
_DEBYE_RADIUS = 80.0
# e to this power is far inside a double, and a density with it is 0 all the same.
_LARGEST_POWER = 200.0


class Family(ABC):
    """A fading law with the parameters in which it is fitted. Methods take them as arrays that broadcast."""

    name: ClassVar[str]
    # For each parameter: its least and its greatest value, and what it means to end at each.
    bounds: ClassVar[tuple[tuple[float, float], ...]]
    at_bounds: ClassVar[tuple[tuple[str, str], ...]]

    @abstractmethod
    def starts(self, deviation: float) -> list[tuple[float, ...]]:
        """Parameters along the family's whole range, for about that standard deviation of z."""

    @abstractmethod
    def log_density(self, z: Array, *parameters: Array) -> Array: ...

    @abstractmethod
    def log_mean(self, *parameters: Array) -> Array:
        """ln E[e^z]."""

    @abstractmethod
    def fields(self, *parameters: Array) -> dict[str, Array]:
        """The link fields that give this law."""


def _log_unit_quantile(share: float, alpha: Array) -> Array:
    """ln of the quantile of (h/η)^β."""
    log_cdf = np.log(share) / alpha
    return np.log(-np.where(log_cdf < -1, np.log1p(-np.exp(log_cdf)), np.log(-np.expm1(log_cdf))))


class Weibull(Family):
    """The exponentiated Weibull law, in the parameters ln α and ln β.

    Its centre is the median, which unlike η hardly moves along the ridge of the likelihood.
    """

    name = "exponentiated_weibull"
    bounds = (tuple(np.log(WEIBULL_ALPHAS)), (np.log(LEAST_WEIBULL_BETA), np.log(1e6)))
    at_bounds = (
        (
            f"fading_alpha ran to its bound of {WEIBULL_ALPHAS[0]:g}, as for power with a ceiling",
            f"fading_alpha ran to its bound of {WEIBULL_ALPHAS[1]:g}, as for power that is nearly log-normal",
        ),
        (f"fading_beta ran to its bound of {LEAST_WEIBULL_BETA:g}", "fading_beta ran to its bound of 1e6"),
    )

    def starts(self, deviation: float) -> list[tuple[float, ...]]:
        alpha = np.array([0.2, 1, 5, 60])
        beta = (_log_unit_quantile(0.84, alpha) - _log_unit_quantile(0.16, alpha)) / (2 * deviation)
        return list(zip(np.log(alpha), np.log(beta), strict=True))

    def log_density(self, z: Array, *parameters: Array) -> Array:
        alpha, beta = map(np.exp, parameters)
        log_v = np.minimum(beta * z + _log_unit_quantile(0.5, alpha), _LARGEST_POWER)
        v = np.exp(log_v)
        # ln(1 − e^−v), which far down is ln v.
        log_cdf = np.where(log_v < -40, log_v, np.log(-np.expm1(-np.maximum(v, 1e-300))))
        return sum(parameters) + log_v - v + (alpha - 1) * log_cdf

    def log_mean(self, *parameters: Array) -> Array:
        alpha, beta = map(np.exp, parameters)
        return -np.log(scale_eta(alpha, beta)) - _log_unit_quantile(0.5, alpha) / beta

    def fields(self, *parameters: Array) -> dict[str, Array]:
        alpha, beta = map(np.exp, parameters)
        # Rounding must not carry a shape over its bound.
        return {
            "fading_alpha": np.clip(alpha, *WEIBULL_ALPHAS),
            "fading_beta": np.maximum(beta, LEAST_WEIBULL_BETA),
        }


class Lognormal(Family):
    """The log-normal law, whose parameter is ln of the variance of z."""

    name = "lognormal"
    bounds = ((np.log(1e-7), np.log(np.log1p(FIELDS["scintillation_index"].highest))),)
    at_bounds = (("the index ran to its least value", "the index ran to its bound of 100"),)

    def starts(self, deviation: float) -> list[tuple[float, ...]]:
        return [(2 * np.log(deviation),)]

    def log_density(self, z: Array, *parameters: Array) -> Array:
        return -(z**2 * np.exp(-parameters[0]) + parameters[0] + np.log(2 * np.pi)) / 2

    def log_mean(self, *parameters: Array) -> Array:
        return np.exp(parameters[0]) / 2

    def fields(self, *parameters: Array) -> dict[str, Array]:
        return {
            "scintillation_index": np.minimum(
                np.expm1(np.exp(parameters[0])), FIELDS["scintillation_index"].highest
            )
        }


def _log_gamma_peak(shape: Array) -> Array:
    """ln(a^a e^−a/Γ(a)), the height of ln G's density, without the cancellation of a large shape."""
    stirling = (
        np.log(shape / (2 * np.pi)) / 2 - (1 / 12 - (1 / 360 - 1 / (1260 * shape**2)) / shape**2) / shape
    )
    return np.where(shape > 50, stirling, shape * (np.log(shape) - 1) - special.gammaln(shape))


def _mean_log_gamma(shape: Array) -> Array:
    return special.digamma(shape) - np.log(shape)


def _log_inverse_shape(deviation: float) -> float:
    """Roughly ln 1/a for a gamma variable whose logarithm has that standard deviation."""
    return float(np.log(np.sqrt(1 + 2 * deviation**2) - 1))


def _log_bessel_ratio(order: Array, argument: Array) -> Array:
    """ln of K_ν(z) over the leading term of Debye's series."""
    order, argument = np.broadcast_arrays(order, argument)
    radius = np.hypot(order, argument)
    near = radius < _DEBYE_RADIUS
    ratio = np.full(radius.shape, np.inf)
    nu, z, r = order[near], argument[near], radius[near]
    ratio[near] = np.log(special.kve(nu, z) * np.sqrt(2 * r / np.pi)) + r - z - nu * np.log((nu + r) / z)
    # K overflows only at a high order, where the series is good too.
    far = ~np.isfinite(ratio)
    squared = (order[far] / radius[far]) ** 2
    step = -1 / radius[far]
    ratio[far] = np.log1p(sum(np.polyval(term, squared) * step**k for k, term in enumerate(_DEBYE, 1)))
    return ratio


class GammaGamma(Family):
    """The gamma-gamma law, in the parameters ln(1/α + 1/β), and 4s(1 − s) for the share s of 1/α in that sum.

    These are smooth through equal shapes. The law is the same with its shapes swapped, so the greater is
    called α, as it is on a weak path.
    """

    name = "gamma_gamma"
    bounds = (_LOG_VARIANCES, (4 * LEAST_SHARE * (1 - LEAST_SHARE), 1.0))
    at_bounds = (
        ("the shapes ran to their greatest value", "the shapes ran to their least value"),
        (
            "fading_alpha ran to its bound, about 1,000 times fading_beta, "
            "where the law is a plain gamma law",
            "the shapes ran to their bound of being equal, which is as near log-normal as this law gets",
        ),
    )

    def _shapes(self, log_variance: Array, evenness: Array) -> tuple[Array, Array]:
        share = evenness / (2 + 2 * np.sqrt(np.maximum(1 - evenness, 0)))
        return np.exp(-log_variance) / share, np.exp(-log_variance) / (1 - share)

    def starts(self, deviation: float) -> list[tuple[float, ...]]:
        return [(_log_inverse_shape(deviation), evenness) for evenness in (0.15, 0.85)]

    def log_density(self, z: Array, *parameters: Array) -> Array:
        """The Bessel form, written about the likeliest split of the gain between its two factors."""
        a, b = self._shapes(*parameters)
        log_gain = np.clip(z + _mean_log_gamma(a) + _mean_log_gamma(b), -3 * _LARGEST_POWER, _LARGEST_POWER)
        argument = 2 * np.sqrt(a * b) * np.exp(log_gain / 2)
        radius = np.hypot(a - b, argument)
        first = np.log((radius + (a - b)) / (2 * a))
        depth = sum(shape * (np.expm1(part) - part) for shape, part in ((a, first), (b, log_gain - first)))
        width = np.log(2 * np.pi / radius) / 2 + _log_bessel_ratio(a - b, argument)
        return _log_gamma_peak(a) + _log_gamma_peak(b) - depth + width

    def log_mean(self, *parameters: Array) -> Array:
        a, b = self._shapes(*parameters)
        return -_mean_log_gamma(a) - _mean_log_gamma(b)

    def fields(self, *parameters: Array) -> dict[str, Array]:
        return dict(zip(("fading_alpha", "fading_beta"), self._shapes(*parameters), strict=True))


class FisherSnedecor(Family):
    """The Fisher-Snedecor law, in the parameters ln(1/a + 1/(b − 1)), and the share of 1/a in that sum.

    These keep b over 1, so that the gain has a mean.
    """

    name = "fisher_snedecor"
    bounds = (_LOG_VARIANCES, (LEAST_SHARE, 1 - LEAST_SHARE))
    at_bounds = (
        GammaGamma.at_bounds[0],
        (
            "fading_alpha ran to its bound, about 1,000 times fading_beta, "
            "where the law is an inverse gamma law",
            "fading_beta ran to its bound, about 1,000 times fading_alpha, "
            "where the law is a plain gamma law",
        ),
    )

    def _shapes(self, log_variance: Array, share: Array) -> tuple[Array, Array]:
        return np.exp(-log_variance) / share, 1 + np.exp(-log_variance) / (1 - share)

    def starts(self, deviation: float) -> list[tuple[float, ...]]:
        return [(_log_inverse_shape(deviation), share) for share in (0.3, 0.85)]

    def log_density(self, z: Array, *parameters: Array) -> Array:
        a, b = self._shapes(*parameters)
        log_ratio = np.minimum(z + _mean_log_gamma(a) - _mean_log_gamma(b), _LARGEST_POWER)
        height = _log_gamma_peak(a) + _log_gamma_peak(b) - _log_gamma_peak(a + b)
        return height + a * log_ratio - (a + b) * np.log1p(a / (a + b) * np.expm1(log_ratio))

    def log_mean(self, *parameters: Array) -> Array:
        a, b = self._shapes(*parameters)
        return _mean_log_gamma(b) - _mean_log_gamma(a) - np.log1p(-1 / b)

    def fields(self, *parameters: Array) -> dict[str, Array]:
        return dict(zip(("fading_alpha", "fading_beta"), self._shapes(*parameters), strict=True))


FAMILIES = (Weibull(), GammaGamma(), Lognormal(), FisherSnedecor())
