"""E[V^(−z)] for real and complex z, where V = (h_a/η)^β has the CDF (1 − e^(−v))^α.

The series of Eq. (4) alternates and converges slowly, so this uses the trapezoid rule in u = ln v,
which converges geometrically. Left of the first node the density is a power series in v, and each
power sums over the remaining nodes in closed form. That sum also continues the moment past its
poles at z = α, α + 1, ... It holds for 0 < α ≤ 1000 and β ≥ 0.1, to about 1e-14 near the origin.
"""

import numpy as np
from scipy import special

from fso_outage.arrays import Array, Real
from fso_outage.channel import complex_exp
from fso_outage.channel.law import Parts

SERIES_TERMS = 18
# Each rule's count of nodes is a multiple of this.
_SPLIT = 6


def _series_polynomials() -> Array:
    """Row k: the coefficient of v^k in ((1 − e^(−v))/v)^α, as a polynomial in α (Miller's recurrence)."""
    base = (-1.0) ** np.arange(SERIES_TERMS) / special.factorial(np.arange(SERIES_TERMS) + 1)
    table = np.zeros((SERIES_TERMS, SERIES_TERMS))
    table[0, 0] = 1
    for k in range(1, SERIES_TERMS):
        for j in range(1, k + 1):
            table[k] += base[j] / k * (j * np.roll(table[k - j], 1) + (j - k) * table[k - j])
    return table


_SERIES = _series_polynomials().T
_POWERS = np.arange(SERIES_TERMS, dtype=float)


def _polynomial(weights: Array, ratio: Array) -> Array:
    """Σ_k weights[k]·ratio^k along each row, by Paterson and Stockmeyer's method: mostly one matmul."""
    links, count = ratio.shape
    powers = np.empty((_SPLIT + 1, links, count), ratio.dtype)
    powers[0], powers[1] = 1, ratio
    for power in range(2, _SPLIT + 1):
        np.multiply(powers[power - 1], ratio, out=powers[power])
    parts = np.empty((weights.shape[1] // _SPLIT, links, count), ratio.dtype)
    np.matmul(weights.reshape(links, -1, _SPLIT), powers[:-1].swapaxes(0, 1), out=parts.swapaxes(0, 1))
    total = parts[-1]
    for part in parts[-2::-1]:
        total *= powers[-1]
        total += part
    return total


class _Rule:
    """The trapezoid rule whose nodes are u = first, first + step, ..."""

    def __init__(self, first: complex, step: float, count: int, reach: float = np.inf) -> None:
        """Past an imaginary part of `reach` the moment is under e^(−40), and the rule would alias."""
        self.first, self.step, self.reach = first, step, reach
        self.offsets = step * np.arange(count)
        v = np.exp(first + self.offsets)
        self.log_cdf = np.log(-np.expm1(-v))
        self.slope = step * v / np.expm1(v)
        self.tail_scale = step * np.exp((first - step) * _POWERS)
        self.gaps = np.expm1(-step * _POWERS)

    def _sum_over_gaps(self, weights: Array, nearest: Array) -> Array:
        """Σ weights/(nearest − gaps). Complex division is slow, so this divides by |gap|²."""
        gaps = np.ascontiguousarray(nearest.real) - self.gaps[:, None, None]
        if nearest.dtype.kind != "c":
            return (weights[:, None] @ np.reciprocal(gaps, out=gaps).swapaxes(0, 1))[:, 0]
        gaps *= gaps
        gaps += nearest.imag**2
        both = np.stack([weights, weights * self.gaps], axis=-1).view(float)
        sums = (np.divide(1, gaps, out=gaps).transpose(1, 2, 0) @ both).view(complex)
        return nearest.conj() * sums[..., 0] - sums[..., 1]

    def _weights(self, alpha: Real) -> tuple[Array, Array]:
        """Those of the nodes, and of the series' powers. Power k sums to 1/(exp((α + k − z) step) − 1)."""
        powers = (
            alpha**_POWERS if np.ndim(alpha) == 0 else np.vander(alpha[:, 0], SERIES_TERMS, increasing=True)
        )
        tail_weights = (alpha + _POWERS) * (powers @ _SERIES) * self.tail_scale
        return alpha * self.slope * complex_exp.exp(alpha * self.log_cdf), tail_weights * np.exp(
            alpha * self.first
        )

    def mean(self, alpha: Real, power: Real) -> Real:
        """E[V^power], for two numbers or two columns."""
        weights, tail_weights = self._weights(alpha)
        tail = tail_weights / (np.expm1((alpha + power) * self.step) - self.gaps)
        total = (np.exp(power * self.offsets) * weights).sum(axis=-1) + tail.sum(axis=-1)
        return total * np.exp(self.first * np.squeeze(power))

    def factor(self, alpha: Array, z: Array) -> Array:
        """The moment over exp(−first·z). `alpha` is a column."""
        weights, tail_weights = self._weights(alpha)
        ratio = complex_exp.exp(-self.step * z)
        nearest = np.exp(self.step * alpha) * ratio - 1
        # Beside the first pole, that difference has lost its digits.
        if (close := np.abs(nearest) < 1e-3).any():
            nearest[close] = np.expm1((alpha - z)[close] * self.step)
        return _polynomial(weights, ratio) + self._sum_over_gaps(tail_weights, nearest)

    def moment(self, alpha: Array, z: Array) -> Parts:
        if z.dtype.kind != "c":
            return self.factor(alpha[:, None], z), -self.first * z
        beyond, factor = z.imag > self.reach, np.full_like(z, np.nan)
        # The nodes of a contour rise, so those that any link needs come first.
        needed = slice(z.shape[1] - np.argmin(beyond[:, ::-1].all(axis=0)))
        factor[:, needed] = self.factor(alpha[:, None], z[:, needed])
        factor[beyond] = np.nan
        return factor, -self.first * z


# For real and for complex z. The second's nodes lie on a rotated ray, along which v^(−z) shrinks as fast as
# the moment.
_USUAL_RULES = _Rule(-0.9, 0.15, 36), _Rule(-0.9 - 1j * np.pi / 6, 0.15, 36, reach=28.0)
# A larger α narrows the density and the strip in which it is analytic, and slows the series.
_FINE_RULES = _Rule(-3.2, 0.03, 282), _Rule(-3.2 - 0.15j, 0.03, 282, reach=110.0)
_LARGEST_USUAL_ALPHA = 7
# Under this, the second moment of h_a is so high a moment of V that the usual rotated rule aliases.
_LEAST_USUAL_BETA = 0.45


def _needs_fine_rule(alpha: Real, beta: Real) -> Real:
    return (alpha > _LARGEST_USUAL_ALPHA) | (beta < _LEAST_USUAL_BETA)


def mean(alpha: Array, beta: Array) -> Array:
    """E[V^(1/β)] for each link. One link is worked on as scalars, which is twice as fast."""
    if len(alpha) == 1:
        rules = _FINE_RULES if _needs_fine_rule(alpha.item(), beta.item()) else _USUAL_RULES
        return rules[0].mean(alpha.item(), 1 / beta.item()).reshape(1)
    fine, means = _needs_fine_rule(alpha, beta), np.empty(len(alpha))
    for rows, rules in ((fine, _FINE_RULES), (~fine, _USUAL_RULES)):
        means[rows] = rules[0].mean(alpha[rows, None], 1 / beta[rows, None])
    return means


def inverse_moment(alpha: Array, beta: Array, s: Array) -> Parts:
    """E[V^(−s/β)], for one row of s to each link. Real s lies below αβ; complex s has Im s ≥ 0."""
    kind, z = int(s.dtype.kind == "c"), s * (1 / beta[:, None])
    fine = _needs_fine_rule(alpha, beta)
    if not fine.any():
        return _USUAL_RULES[kind].moment(alpha, z)
    factor, exponent = np.empty_like(z), np.empty_like(z)
    for rows, rules in ((fine, _FINE_RULES), (~fine, _USUAL_RULES)):
        if rows.any():
            factor[rows], exponent[rows] = rules[kind].moment(alpha[rows], z[rows])
    return factor, exponent
