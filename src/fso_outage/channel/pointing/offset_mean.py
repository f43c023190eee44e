"""The mean of a monotonic function of the beam's offset, by adaptive quadrature for many points at once.

All of it is in logarithms, so that neither a deep tail nor a growing function leaves the range of a double.
Points of one link share their panels, and with them the work on the density and the loss.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.pointing.offset_density import Axes, log_density
from fso_outage.channel.pointing.radial_rule import nested_rule

# Given links and a row of radii for each, the losses there.
Loss = Callable[[Array, Array], Array]
# Given points and a row of losses for each, ln of the function there and its relative error.
Function = Callable[[Array, Array], tuple[Array, Array]]

_NODES, _WEIGHTS = nested_rule(32)
# The first panels end where both axes are so many jitters from their means.
_EDGES = np.r_[
    -1e6, -39, -21, -12, -8, -5, -2.5, 0:16:2.5, 18, 21, 25, 29, 34, 39, 80, 300, 2e3, 3e4, 1e6
]  # fmt: skip
# Shares of the mean: the error that a panel may have, and a panel that may be left out.
_LOG_TOLERANCE, _LOG_NEGLIGIBLE = np.log(5e-10), np.log(1e-11)
_ROUNDING = 1e-12
_MOST_ROUNDS, _MOST_PANELS_A_POINT = 50, 200
_NOTHING = -1e300


class _Panels(NamedTuple):
    point: Array
    left: Array
    right: Array
    # No less than ln of the panel's integral.
    log_bound: Array

    def take(self, which: Array) -> "_Panels":
        return _Panels(*(each[which] for each in self))

    def halves(self) -> list["_Panels"]:
        middle = (self.left + self.right) / 2
        return [self._replace(right=middle), self._replace(left=middle)]


class _Integral:
    def __init__(self, axes: Axes, links: Array, loss: Loss, function: Function) -> None:
        self.axes, self.links, self.loss, self.function = axes, links, loss, function

    def first_panels(self, least_radius: Array | None) -> _Panels:
        used, place = np.unique(self.links, return_inverse=True)
        axes = self.axes.take(used[:, None])
        # The density has a feature at t = 0, which is always an edge.
        edges = axes.place_at(_EDGES)
        edges = np.column_stack([edges, np.maximum(edges[:, 0], 0)])
        order = np.argsort(edges, axis=1, kind="stable")
        edges, deviations = np.take_along_axis(edges, order, 1), np.abs(np.append(_EDGES, 0))[order]
        points = np.arange(len(self.links))
        log_values, _ = self.function(points, self.loss(used, axes.radius(edges))[place])
        log_mass = np.log(2) - np.minimum(deviations[:, 1:], deviations[:, :-1]) ** 2 / 2
        log_bound, edges = np.maximum(log_values[:, 1:], log_values[:, :-1]) + log_mass[place], edges[place]
        if least_radius is not None:
            edges = np.maximum(edges, self.axes.take(self.links).place(least_radius)[:, None])
        point = np.broadcast_to(points[:, None], log_bound.shape)
        return _Panels(point, edges[:, :-1], edges[:, 1:], log_bound).take(edges[:, 1:] > edges[:, :-1])

    def over(self, panels: _Panels) -> tuple[Array, Array, Array]:
        """ln of each panel's integral, of the rule's error, and of the error that the function brings."""
        keys = np.column_stack([self.links[panels.point], panels.left, panels.right])
        shared, place = np.unique(keys, axis=0, return_inverse=True)
        links, width = shared[:, 0].astype(np.intp), shared[:, 2:] - shared[:, 1:2]
        t = shared[:, 1:2] + width * _NODES
        log_terms = log_density(self.axes.take(links.repeat(len(_NODES))), t.ravel()).reshape(t.shape)
        losses = self.loss(links, self.axes.take(links[:, None]).radius(t))
        log_values, errors = self.function(panels.point, losses[place])
        log_terms = np.maximum(log_terms[place] + log_values, _NOTHING)
        top = log_terms.max(axis=1)
        terms = np.exp(np.maximum(log_terms - top[:, None], -600))
        fine, coarse = _WEIGHTS @ terms.T
        with np.errstate(divide="ignore"):
            scale = top + np.log(width[place, 0])
            return (
                scale + np.log(fine),
                scale + np.log(np.abs(fine - coarse)),
                scale + np.log((terms * errors) @ _WEIGHTS[0]),
            )


def log_mean(
    axes: Axes,
    links: Array,
    loss: Loss,
    function: Function,
    least_radius: Array | None = None,
    floor: float = _NOTHING / 2,
) -> tuple[Array, Array]:
    """ln of the mean at each point, and ln of its absolute error. `links` holds each point's row of `axes`.

    The wider axis has jitter. Offsets under `least_radius` are left out, and so is any part under e^floor.
    """
    integral = _Integral(axes, links, loss, function)
    panels, (total, error) = integral.first_panels(least_radius), np.full((2, len(links)), _NOTHING)
    for rounds_left in range(_MOST_ROUNDS, -1, -1):
        matters = panels.log_bound > np.maximum(total[panels.point] + _LOG_NEGLIGIBLE, floor)
        np.logaddexp.at(error, panels.point[~matters], panels.log_bound[~matters])
        if not matters.any():
            break
        panels, largest = panels.take(matters), np.full(len(links), _NOTHING)
        # The most promising go first, since they may show that the others do not matter.
        np.maximum.at(largest, panels.point, panels.log_bound)
        first = (panels.log_bound >= largest[panels.point] + _LOG_NEGLIGIBLE) | (rounds_left < _MOST_ROUNDS)
        now, estimate = panels.take(first), total.copy()
        value, rule_error, own_error = integral.over(now)
        np.logaddexp.at(estimate, now.point, value)
        done = rule_error <= np.maximum(estimate[now.point] + _LOG_TOLERANCE, floor)
        done |= (np.bincount(now.point)[now.point] > _MOST_PANELS_A_POINT) | (rounds_left == 0)
        np.logaddexp.at(total, now.point[done], value[done])
        np.logaddexp.at(error, now.point[done], np.logaddexp(rule_error, own_error)[done])
        panels = _Panels(
            *map(np.concatenate, zip(panels.take(~first), *now.take(~done).halves(), strict=True))
        )
    return total, np.logaddexp(error, total + np.log(_ROUNDING))
