"""Pointing laws whose loss rises with the beam's offset, and the mean of a function of that loss."""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.pointing.base import PointingLaw
from fso_outage.channel.pointing.offset_density import Axes, counted_jitter, log_density
from fso_outage.channel.quadrature import NO_FLOOR, Panels, log_integrals

# Given points and a row of losses for each, ln of the function there and its relative error.
Function = Callable[[Array, Array], tuple[Array, Array]]

POINTS_AT_ONCE = 256
# The first panels end where both axes are so many jitters from their means.
_EDGES = np.r_[
    -1e6, -39, -21, -12, -8, -5, -2.5, 0:16:2.5, 18, 21, 25, 29, 34, 39, 80, 300, 2e3, 3e4, 1e6
]  # fmt: skip


@dataclass(frozen=True)
class OffsetLaw(PointingLaw):
    """The offset is normal on each axis. `jitter` and `boresight` are (links, 2)."""

    jitter: Array
    boresight: Array

    @abstractmethod
    def losses(self, links: Array, radii: Array) -> Array:
        """−ln(h_p/A0), for a row of radii for each of these links."""

    @abstractmethod
    def radius_at(self, links: Array, loss: Array) -> Array:
        """The offset at which each of these links has this loss, which is above 0."""

    @abstractmethod
    def log_loss_slope(self, links: Array, radius: Array) -> Array:
        """ln of the loss's derivative by the squared offset, at a radius above 0 for each of these links."""

    def loss_density(self, links: Array, loss: Array) -> Array:
        """The density of the loss, for links that have jitter."""
        axes = Axes.of(self.jitter, self.boresight).take(links)
        radius = self.radius_at(links, np.maximum(loss, 1e-14))
        # The squared offset changes by 2|t| for each unit of t.
        t = axes.place(radius)
        t[t == 0] = 1e-14
        log_slope = self.log_loss_slope(links, radius) + np.log(2 * np.abs(t))
        is_reached = (loss >= 0) & ((t > 0) | (axes.narrow > 0))
        with np.errstate(all="ignore"):
            return np.where(is_reached, np.exp(log_density(axes, t) - log_slope), 0)

    @property
    def loss_at_boresight(self) -> Array:
        return self.losses(np.arange(len(self.jitter)), np.hypot(*self.boresight.T)[:, None])[:, 0]

    @property
    def neglected_loss_spread(self) -> Array:
        """At most the loss's standard deviation from any jitter that is too fine to integrate over."""
        is_neglected = ~counted_jitter(self.jitter, self.boresight)
        return 2 * np.sum(is_neglected * self.jitter * np.abs(self.boresight), axis=1)

    def log_mean(
        self,
        links: Array,
        function: Function,
        least_radius: Array | None = None,
        floor: float = NO_FLOOR,
        peak_radius: Array | None = None,
    ) -> tuple[Array, Array]:
        """ln of a monotonic function's mean over the loss at each point, and ln of its absolute error.

        Offsets under `least_radius` are left out, and so is any part under e^floor. With `peak_radius`,
        the function need only be monotonic on each side of about that offset.
        """
        # Links that differ only in their fading share the work.
        rows = np.column_stack(list(self.arrays().values()))
        _, first, same = np.unique(rows, axis=0, return_index=True, return_inverse=True)
        axes, links = Axes.of(self.jitter, self.boresight), first[same][links]
        results = np.full((2, len(links)), -np.inf)
        if (steady := np.flatnonzero(axes.wide[links] == 0)).size:
            radius = np.hypot(*self.boresight[links[steady]].T)
            values, errors = (
                each[:, 0] for each in function(steady, self.losses(links[steady], radius[:, None]))
            )
            values = (
                values if least_radius is None else np.where(radius > least_radius[steady], values, -np.inf)
            )
            results[:, steady] = values, values + np.log(errors + 1e-12)
        moving = np.flatnonzero(axes.wide[links] > 0)
        for start in range(0, len(moving), POINTS_AT_ONCE):
            at = moving[start : start + POINTS_AT_ONCE]
            integral = _Integral(self, axes, links, function, at)
            panels = integral.first_panels(None if least_radius is None else least_radius[at])
            if peak_radius is not None:
                panels = integral.split_at(panels, peak_radius[at])
            results[:, at] = log_integrals(integral.log_terms, panels, len(at), floor)
        return results[0], results[1]


class _Integral:
    """The integral over the offset at the points `at`, whose wider axis has jitter."""

    def __init__(self, law: OffsetLaw, axes: Axes, links: Array, function: Function, at: Array) -> None:
        self.law, self.axes, self.links, self.function, self.at = law, axes, links[at], function, at

    def first_panels(self, least_radius: Array | None) -> Panels:
        used, place = np.unique(self.links, return_inverse=True)
        axes = self.axes.take(used[:, None])
        # The density has a feature at t = 0, which is always an edge.
        edges = axes.place_at(_EDGES)
        edges = np.column_stack([edges, np.maximum(edges[:, 0], 0)])
        order = np.argsort(edges, axis=1, kind="stable")
        edges, deviations = np.take_along_axis(edges, order, 1), np.abs(np.append(_EDGES, 0))[order]
        log_values, _ = self.function(self.at, self.law.losses(used, axes.radius(edges))[place])
        log_mass = np.log(2) - np.minimum(deviations[:, 1:], deviations[:, :-1]) ** 2 / 2
        log_bound, edges = np.maximum(log_values[:, 1:], log_values[:, :-1]) + log_mass[place], edges[place]
        if least_radius is not None:
            edges = np.maximum(edges, self.axes.take(self.links).place(least_radius)[:, None])
        return Panels.between(edges, log_bound)

    def split_at(self, panels: Panels, radius: Array) -> Panels:
        """The panels with one more edge for each point, where its function peaks."""
        peak = self.axes.take(self.links).place(radius)[panels.point]
        at_peak = self.function(self.at, self.law.losses(self.links, radius[:, None]))[0][panels.point, 0]
        holds_it = (panels.left <= peak) & (peak <= panels.right)
        # No panel holds more than the whole of the offset's law.
        panels = panels._replace(
            log_bound=np.where(holds_it, np.maximum(panels.log_bound, at_peak), panels.log_bound)
        )
        both = Panels.joined(
            panels._replace(right=np.minimum(panels.right, peak)),
            panels._replace(left=np.maximum(panels.left, peak)),
        )
        return both.take(both.right > both.left)

    def log_terms(self, panels: Panels) -> tuple[Array, Array]:
        links, t, place = panels.shared_nodes(self.links)
        densities = log_density(self.axes.take(links.repeat(t.shape[1])), t.ravel()).reshape(t.shape)
        losses = self.law.losses(links, self.axes.take(links[:, None]).radius(t))
        log_values, errors = self.function(self.at[panels.point], losses[place])
        return densities[place] + log_values, errors
