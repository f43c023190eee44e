"""What is simulated, and on which grid. It loads no numerical library, so that a run is planned at once."""

import math
from dataclasses import dataclass

from fso_outage.errors import InputError

# Measured: the arrays of a realisation, and the process without them.
BYTES_A_POINT, BASE_BYTES = 56, 200e6
SECONDS_A_POINT_AND_SCREEN = 2e-8
FEWEST_SCREENS = 10


@dataclass(frozen=True)
class Path:
    """A horizontal path, in SI units. `wave` is `plane` or `spherical`.

    With no inner and no outer scale, its turbulence is Kolmogorov's.
    """

    distance: float
    wavelength: float
    aperture_diameter: float
    cn2: float
    wave: str
    inner_scale: float = 0.0
    outer_scale: float = math.inf

    @property
    def has_scales(self) -> bool:
        return self.inner_scale > 0 or self.outer_scale < math.inf

    @property
    def wave_number(self) -> float:
        return 2 * math.pi / self.wavelength

    @property
    def fresnel_scale(self) -> float:
        return math.sqrt(self.distance / self.wave_number)

    @property
    def coherence_length(self) -> float:
        """The separation at the receiver over which the field's coherence falls to 1/e."""
        strength = 1.46 * self.cn2 * self.wave_number**2 * self.distance
        return (strength * (3 / 8 if self.wave == "spherical" else 1)) ** -0.6 if strength else math.inf

    @property
    def fine_step(self) -> float:
        """A step from which the power can be scaled down to an aperture that is too small for the grid."""
        return min(self.coherence_length / 6, self.fresnel_scale / 10)

    @property
    def patch(self) -> float:
        """About the width of one fade of the received power."""
        return max(self.aperture_diameter, 2 * self.fresnel_scale)


@dataclass(frozen=True)
class Grid:
    """A square grid: `size` points a side, `step` metres apart, and an even number of phase screens."""

    size: int
    step: float
    screens: int

    @property
    def width(self) -> float:
        return self.size * self.step

    @property
    def least_aperture(self) -> float:
        """The smallest diameter that the grid resolves."""
        return 4 * self.step

    @property
    def megabytes(self) -> float:
        return (BASE_BYTES + BYTES_A_POINT * self.size**2) / 1e6

    @property
    def seconds(self) -> float:
        """The rough time of one realisation."""
        return SECONDS_A_POINT_AND_SCREEN * self.size**2 * (self.screens + 1)


def fast_size(least: float) -> int:
    """The least size from here on that has no prime factor but 2, 3 and 5, and is a multiple of 8."""
    twos, odd = range(3, 40), [3**three * 5**five for three in range(4) for five in range(3)]
    return min(size for power in twos for factor in odd if (size := 2**power * factor) >= least)


def screens_for(path: Path, more: float = 1) -> int:
    """An even number of screens, between two of which the scintillation stays weak; or so many times more."""
    # The scintillation of one gap goes as (its Fresnel scale over its coherence length)^(5/3).
    screens = max(FEWEST_SCREENS, 3.2 * (path.fresnel_scale / path.coherence_length) ** (10 / 11))
    if path.wave == "spherical":
        screens *= 2
    return 2 * math.ceil(more * screens / 2)


def choose_grid(
    path: Path, most_megabytes: float, finer: float = 1, wider: float = 1, more: float = 1
) -> Grid:
    """The grid that resolves the path, or so many times finer, wider or richer in screens.

    The step resolves the coherence length, the Fresnel scale and the aperture. The width holds many
    patches and many scattering discs, over which strong turbulence spreads the light.
    """
    rho, fresnel = path.coherence_length, path.fresnel_scale
    step = min(rho / 2, max(fresnel / 4, path.aperture_diameter / 12))
    if path.aperture_diameter:
        step = min(step, max(path.aperture_diameter / 4.2, path.fine_step))
    step = float(f"{step:.2g}") / finer
    width = wider * max(24 * path.patch, 16 * fresnel**2 / rho)
    grid = Grid(fast_size(min(width / step, 1e9)), step, screens_for(path, more))
    megabytes = grid.megabytes
    if path.has_scales and path.wave == "spherical":
        # Each screen then has its own spectrum.
        megabytes += 4e-6 * grid.screens * grid.size**2
    if megabytes > most_megabytes:
        raise InputError(
            f"wave optics cannot resolve a {path.wave} wave at a cn2 of {path.cn2:g} over "
            f"{path.distance / 1e3:g} km within "
            f"{most_megabytes:g} MB: it needs {grid.size:,} points a side, {1e3 * step:.2g} mm apart, and "
            f"{megabytes:,.0f} MB. Raise wave_optics.memory_mb, or lower the cn2, "
            f"the distance or the aperture"
        )
    return grid
