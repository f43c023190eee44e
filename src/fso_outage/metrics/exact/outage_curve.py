"""A smooth metric as an integral of the outage curve, which needs no Mellin transform.

With F the CDF of the log gain x, the mean of g(m + x) is ∫ −g′(m + x) F(x) dx for a g that falls to 0, and
∫ g′(m + x) (1 − F(x)) dx for one that rises from 0. Points of one link share the values of F.
"""

from collections.abc import Callable

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.quadrature import Panels, log_integrals
from fso_outage.metrics.kernels import Kernel

# Given a link and a log gain for each point, ln of F there, or of 1 − F, and ln of its absolute error.
Curve = Callable[[Array, Array], tuple[Array, Array]]

POINTS_AT_ONCE = 256
# The first panels end so many nepers from the centre of the gain's law, and from the kernel's step.
_EDGES = np.array([-1e12, -1e6, -4096, -256, -64, -32, -16, -12, -8, -6, -4, -2, -1, 0, 1, 2, 4, 8, 16, 64])
_NEAR = 16


def _on_rows(curve: Curve, links: Array, levels: Array) -> tuple[Array, Array]:
    """ln of the curve and its relative error, at a row of levels for each link."""
    logs, log_errors = curve(links.repeat(levels.shape[1]), levels.ravel())
    errors = np.exp(np.minimum(log_errors - np.maximum(logs, -1e300), 0))
    return logs.reshape(levels.shape), errors.reshape(levels.shape)


def _first_edges(centre: Array, margin: Array) -> Array:
    """A rising row for each point. The step's place is rounded, so that points can share their panels."""
    step = centre + _NEAR * np.trunc((-margin - centre) / _NEAR)
    # Pointing only ever loses, so no gain lies past the last of the edges about 0.
    highest = np.full(len(centre), _EDGES[-1])
    return np.sort(np.column_stack([centre[:, None] + _EDGES, step[:, None] + _EDGES, highest]))


def _integral(
    kernel: Kernel, curve: Curve, centre: Array, links: Array, margin: Array, floor: float
) -> tuple[Array, Array]:
    edges = _first_edges(centre[links], margin)
    pairs = np.column_stack([links.repeat(edges.shape[1]), edges.ravel()])
    distinct, place = np.unique(pairs, axis=0, return_inverse=True)
    log_curve = curve(distinct[:, 0].astype(np.intp), distinct[:, 1])[0][place].reshape(edges.shape)
    with np.errstate(divide="ignore"):
        log_kernel = np.log(kernel.take(np.arange(len(links))[:, None]).steady(margin[:, None] + edges))
    # Both are monotonic, and g changes over a panel by no more than its larger end.
    most_of_curve, most_of_kernel = (
        np.maximum(each[:, 1:], each[:, :-1]) for each in (log_curve, log_kernel)
    )

    def log_terms(panels: Panels) -> tuple[Array, Array]:
        shared_links, levels, place = panels.shared_nodes(links)
        logs, errors = _on_rows(curve, shared_links, levels)
        points = panels.point[:, None]
        return logs[place] + kernel.take(points).log_slope(margin[points] + levels[place]), errors[place]

    return log_integrals(log_terms, Panels.between(edges, most_of_curve + most_of_kernel), len(links), floor)


def log_mean(
    kernel: Kernel, curve: Curve, centre: Array, links: Array, margin: Array, floor: float
) -> tuple[Array, Array]:
    """ln of the mean of g(margin + x) at points on these links, and ln of its absolute error.

    `curve` is F for a kernel with a limit, and else 1 − F. `centre` is about each link's most usual x.
    """
    logs = np.empty((2, len(links)))
    for start in range(0, len(links), POINTS_AT_ONCE):
        at = np.arange(start, min(start + POINTS_AT_ONCE, len(links)))
        logs[:, at] = _integral(kernel.take(at), curve, centre, links[at], margin[at], floor)
    return logs[0], logs[1]
