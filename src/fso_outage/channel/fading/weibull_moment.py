"""E[V^(−z)] for real and complex z, where V = (h_a/η)^β has the CDF (1 − e^(−v))^α.

The series of Eq. (4) alternates and converges slowly, so this uses the trapezoid rule in u = ln v,
which converges geometrically. Left of the first node the density is a power series in v, and each
power sums over the remaining nodes in closed form. That sum also continues the moment past its
poles at z = α, α + 1, ... It holds for 0 < α ≤ 7, to about 1e-14 near the origin.
"""

import numpy as np
from scipy import special

from fso_outage.arrays import Array

STEP = 0.15
FIRST_NODE = -0.9
NODE_COUNT = 37
SERIES_TERMS = 18
# For complex z the nodes lie on a rotated ray, along which v^(−z) shrinks as fast as the moment.
ROTATION = -1j * np.pi / 6
# Beyond this the moment is under e^(−40), and the rule would alias.
LARGEST_IMAGINARY_PART = 28.0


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
_OFFSETS = STEP * np.arange(NODE_COUNT)
_GAPS = np.expm1(-STEP * _POWERS)


def _sum_over_gaps(weights: Array, nearest: Array) -> Array:
    """Σ weights/(nearest − _GAPS), as a column. Complex division is slow, so this divides by |gap|²."""
    gaps = nearest.real[..., None] - _GAPS
    if nearest.dtype.kind != "c":
        return np.reciprocal(gaps, out=gaps) @ weights[..., None]
    gaps *= gaps
    gaps += nearest.imag[..., None] ** 2
    sums = (np.reciprocal(gaps, out=gaps) @ np.stack([weights, weights * _GAPS], axis=-1).view(float)).view(
        complex
    )
    return nearest.conj()[..., None] * sums[..., :1] - sums[..., 1:]


class _Rule:
    """The trapezoid rule whose nodes are u = first, first + STEP, ..."""

    def __init__(self, first: complex) -> None:
        v = np.exp(first + _OFFSETS)
        self.first = first
        self.log_cdf = np.log(-np.expm1(-v))
        self.slope = STEP * v / np.expm1(v)
        self.tail_scale = STEP * np.exp((first - STEP) * _POWERS)

    def log_moment(self, alpha: Array, z: Array, powers: Array) -> Array:
        """`alpha` is a column, and `powers` is exp(−z (u − first)) at each node."""
        weights = alpha * self.slope * np.exp(alpha * self.log_cdf)
        series = ((alpha**_POWERS)[:, None] @ _SERIES)[:, 0]
        tail_weights = (alpha + _POWERS) * series * self.tail_scale * np.exp(alpha * self.first)
        # Power k sums to 1/(exp((α + k − z) STEP) − 1), arranged to keep its digits beside the first pole.
        nearest = np.expm1((alpha - z) * STEP)
        total = powers @ weights[..., None] + _sum_over_gaps(tail_weights, nearest)
        return np.log(total[..., 0]) - self.first * z


_REAL_RULE, _ROTATED_RULE = _Rule(FIRST_NODE), _Rule(FIRST_NODE + ROTATION)


def log_inverse_moment(alpha: Array, z: Array) -> Array:
    """ln E[V^(−z)], for one row of z to each α. Real z lies below α; complex z has Im z ≥ 0."""
    if z.dtype.kind != "c":
        return _REAL_RULE.log_moment(alpha[:, None], z, np.exp(z[..., None] * -_OFFSETS))
    negligible, moment = z.imag > LARGEST_IMAGINARY_PART, np.full_like(z, -np.inf)
    needed = ~negligible.all(axis=0)
    z = np.where(negligible, 1j, z)[:, needed]
    powers = np.empty((NODE_COUNT, *z.shape), complex)
    powers[0], ratio = 1, np.exp(-STEP * z)
    for node in range(1, NODE_COUNT):
        np.multiply(powers[node - 1], ratio, out=powers[node])
    # Far out, the sum can cancel to exactly zero.
    with np.errstate(divide="ignore"):
        moment[:, needed] = _ROTATED_RULE.log_moment(alpha[:, None], z, powers.transpose(1, 2, 0))
    return np.where(negligible, -np.inf, moment)
