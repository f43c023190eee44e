"""The simulations behind the table, and those that check it. It loads no numerical library."""

import math
from dataclasses import dataclass

from fso_outage.wave_optics.cases import Case
from fso_outage.wave_optics.grid import Grid, Path, fast_size, screens_for

NODE_DIAMETERS = (
    0,
    0.006,
    0.012,
    0.025,
    0.05,
    0.1,
    0.2,
    0.35,
    0.5,
    0.7,
    1,
    1.4,
    2,
    3,
    4.2,
    6,
    8.5,
    12,
    17,
    24,
)
CHECK_DIAMETERS = (0, 0.017, 0.07, 0.14, 0.27, 0.6, 1.2, 2.5, 3.6, 5, 7, 10, 30)
# The area that a grid simulates at an effort of 1, unless that takes more than the seconds beside it.
_FINE_AREA, _FINE_SECONDS = 6e5, 60
_WIDE_AREA, _WIDE_SECONDS = 1.1e7, 140
_WIDE_SHARE_OF_A_CHECK = 0.5
_REFINEMENT, _MOST_REFINED_SIZE = 1.6, 1500


def unit_path(wave: str, rytov_variance: float) -> Path:
    """The path with this Rytov variance whose length and wave number are 1, like its Fresnel scale."""
    return Path(1.0, 2 * math.pi, 0.0, rytov_variance / 1.23, wave)


@dataclass(frozen=True)
class Run:
    """One wave at one Rytov variance: a fine grid for the small apertures, and a wide one for the rest."""

    wave: str
    rytov_variance: float
    is_check: bool
    effort: float
    seed: int

    @property
    def path(self) -> Path:
        return unit_path(self.wave, self.rytov_variance)

    def _grid(self, step: float, width: float) -> Grid:
        step = float(f"{step:.2g}")
        return Grid(fast_size(width / step), step, screens_for(self.path))

    def _case(self, grid: Grid, diameters: list[float], area: float, seconds: float) -> Case:
        affordable = seconds / grid.seconds * grid.width**2
        samples = self.effort * min(area, affordable) / self.path.patch**2
        return Case(self.path, grid, tuple(diameters), round(samples), self.seed)

    @property
    def cases(self) -> list[Case]:
        """The fine grid's case and the wide one's."""
        rho = self.path.coherence_length
        wide = self._grid(min(rho / 2, 1 / 3), 190)
        # Strong turbulence spreads the light over 1/ρ. On half this width a spherical wave is 0.3 dB out.
        step, width = self.path.fine_step, max(32, (20 if self.wave == "spherical" else 10) / rho)
        if self.rytov_variance > 1:
            # There a small aperture's deep fades converge slowly with the step.
            step = min(step, max(step / _REFINEMENT, width / _MOST_REFINED_SIZE))
        # A check's grid is finer still, so that its errors include those of the table's grid.
        fine = self._grid(step / _REFINEMENT if self.is_check else step, width)
        diameters = CHECK_DIAMETERS if self.is_check else NODE_DIAMETERS
        on_wide = [each for each in diameters if each >= 2 * wide.least_aperture]
        # Scaling down is good from a third of the least resolved aperture on. The fit bridges the gap.
        on_fine = [
            each
            for each in diameters
            if each not in on_wide and not fine.least_aperture / 3 < each < fine.least_aperture
        ]
        share = _WIDE_SHARE_OF_A_CHECK if self.is_check else 1
        return [
            self._case(fine, on_fine, _FINE_AREA, _FINE_SECONDS),
            self._case(wide, on_wide, share * _WIDE_AREA, share * _WIDE_SECONDS),
        ]
