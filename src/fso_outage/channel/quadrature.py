"""Adaptive quadrature for many integrals at once.

All of it is in logarithms, so that neither a deep tail nor a growing function leaves the range of a double.
"""

import functools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fso_outage.arrays import Array

# Shares of an integral: the error that a panel may have, and a panel that may be left out.
_LOG_TOLERANCE, _LOG_NEGLIGIBLE = np.log(5e-10), np.log(1e-11)
_ROUNDING = 1e-12
_MOST_ROUNDS, _MOST_PANELS_A_POINT = 50, 200
_NOTHING = -1e300
NO_FLOOR = _NOTHING / 2


def _clenshaw_curtis_weights(intervals: int) -> Array:
    """Weights on [0, 1] for the nodes (1 − cos(kπ/intervals))/2."""
    even = np.arange(2, intervals + 1, 2)
    coefficients = np.where(even == intervals, 1, 2) / (even**2 - 1)
    weights = 1 - np.cos(np.outer(np.arange(intervals + 1), even) * np.pi / intervals) @ coefficients
    weights[[0, -1]] /= 2
    return weights / intervals


@functools.cache
def nested_rule(intervals: int) -> tuple[Array, Array]:
    """The nodes on [0, 1], with the weights of the full rule and of the rule on every other node."""
    weights = np.zeros((2, intervals + 1))
    weights[0], weights[1, ::2] = (
        _clenshaw_curtis_weights(intervals),
        _clenshaw_curtis_weights(intervals // 2),
    )
    return (1 - np.cos(np.arange(intervals + 1) * np.pi / intervals)) / 2, weights


_NODES, _WEIGHTS = nested_rule(32)


class Panels(NamedTuple):
    """Parts of the range of integration. Each belongs to one point, which is one integral."""

    point: Array
    left: Array
    right: Array
    # No less than ln of the panel's integral.
    log_bound: Array

    @classmethod
    def between(cls, edges: Array, log_bound: Array) -> "Panels":
        """The panels of a row of edges for each point, but for the empty ones."""
        point = np.broadcast_to(np.arange(len(edges))[:, None], log_bound.shape)
        return cls(point, edges[:, :-1], edges[:, 1:], log_bound).take(edges[:, 1:] > edges[:, :-1])

    @classmethod
    def joined(cls, *parts: "Panels") -> "Panels":
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    def take(self, which: Array) -> "Panels":
        return Panels(*(each[which] for each in self))

    @property
    def nodes(self) -> Array:
        """A row for each panel."""
        return self.left[:, None] + (self.right - self.left)[:, None] * _NODES

    def halves(self) -> list["Panels"]:
        middle = (self.left + self.right) / 2
        return [self._replace(right=middle), self._replace(left=middle)]

    def shared_nodes(self, links: Array) -> tuple[Array, Array, Array]:
        """The link and the nodes of each distinct panel, and each panel's place among those.

        `links` holds each point's link. Points of one link have the same panels, and can share work on them.
        """
        keys = np.array([self.right, self.left, links[self.point]])
        order = np.lexsort(keys)
        is_new = np.r_[True, np.any(np.diff(keys[:, order]) != 0, axis=0)]
        place = np.empty(len(order), np.intp)
        place[order] = np.cumsum(is_new) - 1
        distinct = self.take(order[is_new])
        return links[distinct.point], distinct.nodes, place


# Given panels, ln of the integrand at each one's nodes, and its relative error there.
Integrand = Callable[[Panels], tuple[Array, Array]]


def _over(panels: Panels, integrand: Integrand) -> tuple[Array, Array, Array]:
    """ln of each panel's integral, of the rule's error, and of the error that the integrand brings."""
    log_terms, errors = integrand(panels)
    log_terms = np.maximum(log_terms, _NOTHING)
    top = log_terms.max(axis=1)
    terms = np.exp(np.maximum(log_terms - top[:, None], -600))
    fine, coarse = _WEIGHTS @ terms.T
    with np.errstate(divide="ignore"):
        scale = top + np.log(panels.right - panels.left)
        return (
            scale + np.log(fine),
            scale + np.log(np.abs(fine - coarse)),
            scale + np.log((terms * errors) @ _WEIGHTS[0]),
        )


def log_integrals(integrand: Integrand, panels: Panels, count: int, floor: float) -> tuple[Array, Array]:
    """ln of each of `count` points' integral over its panels, and ln of its absolute error.

    Any part under e^floor is left out.
    """
    total, error = np.full((2, count), _NOTHING)
    for rounds_left in range(_MOST_ROUNDS, -1, -1):
        matters = panels.log_bound > np.maximum(total[panels.point] + _LOG_NEGLIGIBLE, floor)
        np.logaddexp.at(error, panels.point[~matters], panels.log_bound[~matters])
        if not matters.any():
            break
        panels, largest = panels.take(matters), np.full(count, _NOTHING)
        # The most promising go first, since they may show that the others do not matter.
        np.maximum.at(largest, panels.point, panels.log_bound)
        first = (panels.log_bound >= largest[panels.point] + _LOG_NEGLIGIBLE) | (rounds_left < _MOST_ROUNDS)
        now, estimate = panels.take(first), total.copy()
        value, rule_error, own_error = _over(now, integrand)
        np.logaddexp.at(estimate, now.point, value)
        done = rule_error <= np.maximum(estimate[now.point] + _LOG_TOLERANCE, floor)
        done |= (np.bincount(now.point)[now.point] > _MOST_PANELS_A_POINT) | (rounds_left == 0)
        np.logaddexp.at(total, now.point[done], value[done])
        np.logaddexp.at(error, now.point[done], np.logaddexp(rule_error, own_error)[done])
        panels = Panels.joined(panels.take(~first), *now.take(~done).halves())
    return total, np.logaddexp(error, total + np.log(_ROUNDING))
