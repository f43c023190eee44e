"""Σ_j w_j f(a + b_j) for many a, with f evaluated on one even lattice and not at every sum.

Lagrange's weights spread each w_j over its nearest lattice points. The sums are then a correlation, and the
same weights read them off at each a. Where f changes by at most e^(1/4) a step and is analytic within
25 steps of the axis, the error is under 1e-12 of the local value, however small that is.
"""

from collections.abc import Callable

import numpy as np

from fso_outage.arrays import Array

POINTS = 14
# A value of f costs about this many of the correlation's products, and setting up this many values.
_PRODUCTS_A_VALUE, _OVERHEAD = 50, 3000
_STENCIL = np.arange(POINTS)


def _lagrange_polynomials() -> Array:
    """Column k: the weight of the stencil's point k, by rising powers of the offset from its centre."""
    nodes = _STENCIL - (POINTS - 1) / 2
    others = [np.delete(nodes, k) for k in _STENCIL]
    return np.array(
        [np.poly(rest)[::-1] / np.prod(node - rest) for node, rest in zip(nodes, others, strict=True)]
    ).T


_LAGRANGE = _lagrange_polynomials()


def weighted_sums(
    f: Callable[[Array], Array], step: float, first: Array, second: Array, weights: Array
) -> Array:
    """One row for each row of `weights`, and one column for each a in `first`. `second` rises."""
    rows, columns = (
        span / step + POINTS for span in (float(first.max() - first.min()), second.item(-1) - second.item(0))
    )
    if _OVERHEAD + rows * (1 + columns / _PRODUCTS_A_VALUE) > len(first) * len(second):
        return weights @ f(second[:, None] + first)
    return lattice_sums(f, step, first, second, weights)


def lattice_sums(
    f: Callable[[Array], Array], step: float, first: Array, second: Array, weights: Array
) -> Array:
    """The same, for an f that can be evaluated only on a rising lattice with this step."""
    lowest, count = first.min(), len(first)
    places = np.concatenate([first - lowest, second - second[0]]) / step
    rows, columns = int(places[:count].max()) + POINTS, int(places[-1]) + POINTS
    start = places.astype(np.intp)
    stencil, offset = start[:, None] + _STENCIL, places - start - 0.5
    powers = np.empty((POINTS, len(offset)))
    powers[0], powers[1] = 1, offset
    # Doubling the known powers is several times faster than np.vander.
    for known in (2, 4, 8):
        np.multiply(
            powers[: min(known, POINTS - known)], powers[known // 2] ** 2, out=powers[known : 2 * known]
        )
    lagrange = powers.T @ _LAGRANGE
    # Each list's stencil begins POINTS/2 − 1 steps below its value.
    values = f(np.arange(2 - POINTS, rows + columns + 1 - POINTS) * step + (lowest + second[0]))
    sums, targets = np.empty((len(weights), count)), stencil[count:].ravel()
    for row, each in enumerate(weights):
        spread = np.bincount(targets, (lagrange[count:] * each[:, None]).ravel())
        np.vecdot(np.correlate(values, spread).take(stencil[:count]), lagrange[:count], out=sums[row])
    return sums
