"""Fading from a table that the wave-optics simulator made.

For Kolmogorov turbulence and an ideal wave, the law depends on two numbers only: the Rytov variance, and the
aperture's diameter in Fresnel scales, √(L/k). `make fading-table` makes the files beside this one.
"""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import numpy as np

from fso_outage.arrays import Array, Real
from fso_outage.channel.fading.tabulated import TabulatedLaw

WAVES = ("plane", "spherical")
# The table holds the steps in the level of the power from each of these chances to the next.
CHANCES = np.array([1e-5, 1e-4, 1e-3, 1e-2, 0.1, 0.5, 0.9, 0.99, 0.999])
WIDEST_CHECKED_APERTURE = 30.0
# In nepers for a factor of ten in the chance: that of a point in saturation, which no receiver exceeds.
_STEEPEST_DECADE = np.log(10)
# Under it, an aperture is nearly a point; over the other, it averages as first-order theory says.
_TINY_APERTURE, _HUGE_APERTURE = 0.002, 30.0
# The upper tail's last step over the one before it, as for a normal law.
_UPPER_TAIL_SHRINKS = 0.82


def next_decade(last: Array, before: Array) -> Array:
    """The rule of the tail: by how much the fade deepens for each factor of ten past the resolved ones.

    It is the step of the `last` resolved decade, since behind an aperture the steps shrink. Where that step
    is larger than the one `before` it, as at a point, it is raised by the cube of their ratio.
    """
    grown = last * np.maximum(last / before, 1) ** 3
    return np.maximum(last, np.minimum(grown, _STEEPEST_DECADE))


def step_unit(rytov_variance: Real, aperture: Real) -> Real:
    """The unit of the table's steps, in nepers. It takes out the laws of weak turbulence and of averaging."""
    return np.sqrt(rytov_variance) * (1 + aperture**2 / 4) ** (-7 / 12)


def _rytov_axis(rytov_variance: Array) -> Array:
    return np.arcsinh(np.sqrt(rytov_variance) / 0.6)


def _aperture_axis(aperture: Array) -> Array:
    """Logarithmic between a tiny aperture and a huge one, and finite at 0 and at infinity."""
    return -np.log(np.hypot(aperture, _TINY_APERTURE) ** (-2 / 3) + _HUGE_APERTURE ** (-2 / 3))


@dataclass(frozen=True)
class Nodes:
    """The table's Rytov variances and apertures, between which cubic splines interpolate."""

    rytov_variances: Array
    apertures: Array

    @functools.cached_property
    def _splines(self) -> list[Callable[[Array], Array]]:
        # Slow to load, and only this law needs it.
        from scipy.interpolate import CubicSpline

        axes = _rytov_axis(self.rytov_variances), _aperture_axis(self.apertures)
        return [CubicSpline(axis, np.eye(len(axis))) for axis in axes]

    def weights(self, rytov_variance: Array, aperture: Array) -> tuple[Array, Array]:
        """For each link, the weight of each Rytov variance of the table, and that of each aperture."""
        along_rytov, along_aperture = self._splines
        return along_rytov(_rytov_axis(rytov_variance)), along_aperture(_aperture_axis(aperture))


@dataclass(frozen=True)
class FadingTable:
    """`logs` has an axis for the wave, the Rytov variance and the aperture, and one for the columns.

    The columns are ln of the least chance that is resolved, and then ln of each step in `step_unit`.
    """

    nodes: Nodes
    logs: Array

    @classmethod
    def from_text(cls, text: str) -> Self:
        rows = np.array([line.split(",")[1:] for line in text.splitlines()[1:]], float)
        nodes = Nodes(np.unique(rows[:, 0]), np.unique(rows[:, 1]))
        shape = len(WAVES), len(nodes.rytov_variances), len(nodes.apertures), -1
        return cls(nodes, np.log(rows[:, 2:]).reshape(shape))

    def to_text(self) -> str:
        lines = [
            "wave,rytov_variance,aperture,least_resolved," + ",".join(f"to_{each:g}" for each in CHANCES[1:])
        ]
        for wave, rytov, aperture in np.ndindex(self.logs.shape[:3]):
            least, *steps = np.exp(self.logs[wave, rytov, aperture])
            place = f"{WAVES[wave]},{self.nodes.rytov_variances[rytov]:g},{self.nodes.apertures[aperture]:g}"
            lines.append(",".join([place, f"{least:.1e}", *(f"{step:.3g}" for step in steps)]))
        return "\n".join(lines) + "\n"

    def _interpolate(self, logs: Array, rytov_variance: Array, aperture: Array, is_spherical: Array) -> Array:
        by_rytov, by_aperture = self.nodes.weights(rytov_variance, aperture)
        by_wave_and_rytov = np.hstack([by_rytov * ~is_spherical[:, None], by_rytov * is_spherical[:, None]])
        at_rytov = by_wave_and_rytov @ logs.reshape(by_wave_and_rytov.shape[1], -1)
        return np.exp(by_aperture[:, None] @ at_rytov.reshape(len(aperture), *logs.shape[2:]))[:, 0]

    @functools.cached_property
    def _log_steps_with_tails(self) -> Array:
        """The steps with two more decades below, by the rule of the tail, and one more above."""
        rytov, aperture = np.meshgrid(self.nodes.rytov_variances, self.nodes.apertures, indexing="ij")
        # At the table's edges the unit is 0, where only its smallness matters.
        unit = np.maximum(step_unit(rytov, aperture), 1e-9)[..., None]
        steps = np.exp(self.logs[..., 1:]) * unit
        below, above = next_decade(steps[..., :1], steps[..., 1:2]), steps[..., -1:] * _UPPER_TAIL_SHRINKS
        return np.log(np.concatenate([below, below, steps, above], axis=-1) / unit)

    def law(self, rytov_variance: Array, aperture: Array, is_spherical: Array) -> TabulatedLaw:
        """The law of each link. A Rytov variance past the table's is taken as its strongest."""
        rytov_variance = np.minimum(rytov_variance, self.nodes.rytov_variances[-1])
        steps = self._interpolate(self._log_steps_with_tails, rytov_variance, aperture, is_spherical)
        chances = np.r_[CHANCES[0] / 100, CHANCES[0] / 10, CHANCES, 1 - (1 - CHANCES[-1]) / 10]
        return TabulatedLaw.through(chances, steps * step_unit(rytov_variance, aperture)[:, None])

    def least_resolved(self, rytov_variance: Array, aperture: Array, is_spherical: Array) -> Array:
        """The chance under which each link's fades follow the rule of the tail."""
        rytov_variance = np.minimum(rytov_variance, self.nodes.rytov_variances[-1])
        least = self._interpolate(self.logs[..., :1], rytov_variance, aperture, is_spherical)[:, 0]
        return np.maximum(least, CHANCES[0])


@functools.cache
def shipped_table() -> FadingTable:
    return FadingTable.from_text(Path(__file__).with_name("table.csv").read_text(encoding="utf-8"))
