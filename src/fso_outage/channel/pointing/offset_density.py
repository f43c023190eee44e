"""The density of the beam's offset, Eq. (7), for any two jitters and at any depth.

The offset r is given by t, where r² = μ² + t|t| and μ is the boresight along the narrower axis. In t the
density is bounded, even if that axis has no jitter at all.
"""

from typing import NamedTuple

import numpy as np
from scipy import special

from fso_outage.arrays import Array

_NODES, _WEIGHTS = special.roots_sh_legendre(48)
_REACH = 8.0
_BISECTIONS, _NEWTON_STEPS = 9, 3
# A jitter is too fine to integrate over if it is this much smaller than the offset. It counts as none,
# unless it moves the loss by this many nepers, as it does when the beam is very far out.
_STEADY, _STEADY_LOSS = 2e-7, 1e-4


def counted_jitter(jitter: Array, boresight: Array) -> Array:
    """Which jitters are integrated over. Each array is (links, 2)."""
    offset = np.hypot(jitter.max(axis=1), np.hypot(*boresight.T))[:, None]
    return (jitter > _STEADY * offset) | (2 * jitter * np.abs(boresight) > _STEADY_LOSS)


class Axes(NamedTuple):
    """The jitter and the size of the boresight along the wider axis and along the narrower one."""

    wide: Array
    narrow: Array
    wide_mean: Array
    narrow_mean: Array

    @classmethod
    def of(cls, jitter: Array, boresight: Array) -> "Axes":
        """Each is (links, 2)."""
        jitter = jitter * counted_jitter(jitter, boresight)
        order = np.argsort(-jitter, axis=1)
        jitter, boresight = (np.take_along_axis(each, order, 1).T for each in (jitter, np.abs(boresight)))
        return cls(*jitter, *boresight)

    def take(self, rows: Array) -> "Axes":
        return Axes(*(each[rows] for each in self))

    def radius(self, t: Array) -> Array:
        return np.sqrt(np.maximum(self.narrow_mean**2 + t * np.abs(t), 0))

    def place(self, radius: Array) -> Array:
        """The t of a radius."""
        return _signed_root((radius - self.narrow_mean) * (radius + self.narrow_mean))

    def place_at(self, deviations: Array) -> Array:
        """The t at which both axes are so many jitters farther out than their means, or nearer in."""
        across = np.maximum(deviations * self.narrow, -self.narrow_mean)
        along = np.maximum(self.wide_mean + deviations * self.wide, 0)
        return _signed_root(along**2 + across * (2 * self.narrow_mean + across))


def _signed_root(square: Array) -> Array:
    return np.sign(square) * np.sqrt(np.abs(square))


def _window(axes: Axes, radius: Array, excess: Array) -> tuple[Array, Array]:
    """The part of the quarter circle that matters, in tangents of half the angle from the narrower axis.

    On a circle the density is also that of two normal variables tilted by exp(λr²), for any λ. This finds
    the tilt that puts their centre on the circle, and the window is a box about that centre.
    """
    ratio = (axes.narrow / axes.wide) ** 2

    def centre(slack: Array) -> tuple[Array, Array, Array]:
        """For slack = 1 − 2λσ² along the wider axis."""
        narrow_slack = 1 + ratio * (slack - 1) + 1e-15
        return axes.wide_mean / slack, axes.narrow_mean / narrow_slack, narrow_slack

    slack = np.maximum(np.maximum(axes.wide_mean / radius, 1 - excess / (radius * ratio)), 1e-12)
    most = np.maximum(2 * axes.wide_mean / radius, 1 + (2 * axes.narrow_mean / radius - 1) / ratio)
    factor = np.maximum(most / slack, 1)
    for _ in range(_BISECTIONS):
        factor = np.sqrt(factor)
        x, y, narrow_slack = centre(slack * factor)
        slack = np.where(x * x + y * y > radius * radius, slack * factor, slack)
    for _ in range(_NEWTON_STEPS):
        x, y, narrow_slack = centre(slack)
        square, slope = x * x + y * y, x * x / slack + y * y * ratio / narrow_slack + 1e-300
        slack = slack + np.maximum(np.sqrt(square) / radius - 1, 0) * square / slope
    x, y, narrow_slack = centre(slack)
    sides = np.array([-_REACH, _REACH])[:, None]
    x = np.clip(x + sides * axes.wide / np.sqrt(slack), 0, radius)
    drop = np.clip(excess + y * ratio * (slack - 1) + sides * axes.narrow / np.sqrt(narrow_slack), 0, radius)
    by_x, by_y = x / (radius + np.sqrt(radius**2 - x**2)), np.sqrt(drop / (2 * radius - drop))
    return np.maximum(by_x[0], by_y[0]), np.minimum(by_x[1], by_y[1])


def _both_axes(axes: Axes, t: Array) -> Array:
    radius = np.maximum(axes.radius(t), 1e-100)
    excess = t * np.abs(t) / (radius + axes.narrow_mean)
    low, high = _window(axes, radius, excess)
    tangent = _NODES[:, None] * (high - low) + low
    turn = 2 / (1 + tangent**2)
    x = radius * tangent * turn
    drop = x * tangent
    exponent = ((x - axes.wide_mean) / axes.wide) ** 2 + ((excess - drop) / axes.narrow) ** 2
    least = exponent.min(axis=0)
    # The other three quarters of the circle, as mirror images.
    turn *= 1 + np.exp(np.maximum(x * (-2 * axes.wide_mean / axes.wide**2), -40))
    turn *= 1 + np.exp(np.maximum((drop - radius) * (2 * axes.narrow_mean / axes.narrow**2), -40))
    total = _WEIGHTS @ (turn * np.exp(np.maximum((least - exponent) / 2, -600))) * np.maximum(high - low, 0)
    with np.errstate(divide="ignore"):
        return np.log(total * np.abs(t) / (2 * np.pi * axes.wide * axes.narrow)) - least / 2


def _one_axis(axes: Axes, t: Array) -> Array:
    mirrored = np.log1p(np.exp(-2 * np.abs(t) * axes.wide_mean / axes.wide**2))
    return mirrored - ((t - axes.wide_mean) / axes.wide) ** 2 / 2 - np.log(np.sqrt(2 * np.pi) * axes.wide)


def log_density(axes: Axes, t: Array) -> Array:
    """ln of the density of t, with one link of `axes` for each t. The wider axis has jitter."""
    values = _one_axis(axes, t)
    (both,) = axes.narrow.nonzero()
    for start in range(0, len(both), 1024):
        at = both[start : start + 1024]
        values[at] = _both_axes(axes.take(at), t[at])
    return values
