"""Split-step propagation through turbulence that varies along the path: a downlink, and a finite beam.

Both are worked in coordinates that grow with the light. Where those are magnified m times, Kolmogorov
turbulence is m^(5/3) times stronger, and a length ds of the path counts as ds/m².
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import fft

from fso_outage.arrays import Array
from fso_outage.wave_optics.apertures import disc_filter
from fso_outage.wave_optics.grid import Grid, fast_size
from fso_outage.wave_optics.propagation import SplitStep
from fso_outage.wave_optics.screens import missing_slope_variance

DOWNLINK_SCREENS, BEAM_SCREENS = 20, 12
# The beam's grid is this many of its radii wide.
_RADII_ACROSS = 10
# Each realisation of a beam is seen at the square of this many places.
_SHIFTS = 8


class Air(NamedTuple):
    """Many thin layers, in the light's order. `strength` is Cn² times the thickness. Units are SI."""

    wave_number: float
    distance: float
    from_transmitter: Array
    strength: Array

    def coherence_length(self, weight: Array) -> float:
        """The separation over which the field's coherence falls to 1/e, with a weight on each layer."""
        return float((1.46 * self.wave_number**2 * self.strength @ weight) ** -0.6)


def _lumped(wave_number: float, strength: Array, ahead: Array, grid: Grid) -> tuple[SplitStep, Array, Array]:
    """The simulator of a few screens that stand for the layers, with each one's strength and way ahead.

    Each screen has an equal part in the phase, the scintillation and the wander together.
    """
    parts = sum(each / each.sum() for each in (strength * ahead**power for power in (0, 5 / 6, 2)))
    before = np.cumsum(parts) - parts / 2
    screen = (before / 3 * grid.screens).astype(int)
    strengths = np.bincount(screen, strength)
    places = np.bincount(screen, strength * ahead) / strengths
    return SplitStep(wave_number, strengths, -np.diff(places, append=0), grid), strengths, places


def _fresnel_scale(wave_number: float, strength: Array, ahead: Array) -> float:
    """That of the layers which cause the scintillation."""
    return float(np.sqrt(np.average(ahead, weights=strength * ahead ** (5 / 6)) / wave_number))


def downlink(air: Air, diameters: Sequence[float], finer: float = 1) -> tuple[SplitStep, Grid]:
    """The simulator of a spherical wave, in the receiver's coordinates, and a grid for these apertures."""
    magnified = air.from_transmitter / air.distance
    strength, ahead = air.strength * magnified ** (5 / 3), (air.distance - air.from_transmitter) / magnified
    rho, fresnel = (
        air.coherence_length(magnified ** (5 / 3)),
        _fresnel_scale(air.wave_number, strength, ahead),
    )
    step = min(rho / 2, fresnel / 4, min(diameters) / 5) / finer
    width = max(20 * max(diameters), 48 * fresnel, 16 * fresnel**2 / rho)
    grid = Grid(fast_size(width / step), step, round(DOWNLINK_SCREENS * finer))
    return _lumped(air.wave_number, strength, ahead, grid)[0], grid


class BeamSample(NamedTuple):
    """One realisation. The powers have a row for each aperture, and are over those in a vacuum."""

    untracked: Array
    # With the aperture at the beam's centroid.
    tracked: Array
    # The square of the centroid's offset on one axis, in m², on average over the large scales.
    offset_squared: float


class BeamSimulator:
    """Realisations of a Gaussian beam. `curvature` is 1 over the distance to its focus.

    A periodic grid lacks the scales that are wider than itself, and those cause much of the wander. They
    only tilt the beam, which shifts its whole pattern by a normal offset. So the pattern is read at several
    such offsets.
    """

    def __init__(
        self, air: Air, waist: float, curvature: float, diameters: Sequence[float], finer: float = 1
    ) -> None:
        k, distance, behind = air.wave_number, air.distance, air.from_transmitter
        in_vacuum = np.hypot(waist * (1 - curvature * distance), 2 * distance / (k * waist))
        spread = 2 * distance / (k * air.coherence_length((1 - behind / distance) ** (5 / 3)))
        self._magnified = float(np.hypot(in_vacuum, spread) / waist)
        # The coordinates grow as from a point this near behind the transmitter, which acts as a lens.
        lens = (self._magnified - 1) / distance
        magnified, whole_way = 1 + lens * behind, distance / self._magnified
        strength, ahead = air.strength * magnified ** (5 / 3), whole_way - behind / magnified
        resolved = (
            waist / 8,
            air.coherence_length(magnified ** (5 / 3)) / 3,
            _fresnel_scale(k, strength, ahead) / 2.5,
            # The lens's fringes, out to four waists.
            np.pi / (4 * k * waist * max(abs(curvature + lens), 1e-12)),
        )
        step, width = min(resolved) / finer, _RADII_ACROSS * waist * finer
        width = max(width, 3 * max(diameters) / self._magnified)
        self.grid = grid = Grid(fast_size(width / step), step, round(BEAM_SCREENS * finer))
        self._simulator, strengths, places = _lumped(k, strength, ahead, grid)
        self._shift = float(np.sqrt(missing_slope_variance(grid.width) * strengths @ places**2))
        self._frequency = 2 * np.pi * fft.fftfreq(grid.size, step)
        self._place = fft.fftfreq(grid.size, 1 / grid.width)
        sent = np.exp(-(self._place**2) * (1 / waist**2 + 0.5j * k * (curvature + lens)))
        self._source = self._through_vacuum(sent, (whole_way - places[0]) / k)
        self._diameters = [each / self._magnified for each in diameters]
        self._discs = [disc_filter(each, self._frequency, self._frequency) for each in self._diameters]
        centre = np.zeros(1)
        self._in_vacuum = self._powers(self._through_vacuum(sent, whole_way / k), centre, centre)[:, 0]

    def _through_vacuum(self, along_axis: Array, fresnel_area: float) -> Array:
        """The field that is the product of two such axes, farther on."""
        arrived = fft.ifft(fft.fft(along_axis) * np.exp(-0.5j * fresnel_area * self._frequency**2))
        return np.outer(arrived, arrived).astype(np.complex64)

    def _powers(self, field: Array, down: Array, across: Array) -> Array:
        """The power on each aperture, for each pair of offsets, which need not lie on the grid."""
        rows, columns = (
            np.exp(1j * np.outer(each, self._frequency)).astype(np.complex64) for each in (down, across)
        )
        powers = []
        for diameter, disc in zip(self._diameters, self._discs, strict=True):
            if diameter < self.grid.step:
                # The field keeps its digits in a deep fade, and the intensity's spectrum does not.
                powers.append(abs(rows @ fft.fft2(field) @ columns.T) ** 2)
            else:
                powers.append((rows @ (fft.fft2(abs(field) ** 2) * disc) @ columns.T).real)
        return np.array(powers, float)

    def sample(self, rng: np.random.Generator) -> BeamSample:
        field = self._simulator.field(rng, self._source)
        intensity = field.real**2 + field.imag**2
        centroid = np.array([intensity.sum(axis=axis) @ self._place for axis in (1, 0)]) / intensity.sum()
        offsets = np.column_stack([centroid, self._shift * rng.standard_normal((2, _SHIFTS))])
        powers = self._powers(field, *offsets) / self._in_vacuum[:, None]
        offset_squared = (np.mean(centroid**2) + self._shift**2) * self._magnified**2
        return BeamSample(powers[:, 1:, 1:].reshape(len(powers), -1), powers[:, :1, 0], float(offset_squared))
