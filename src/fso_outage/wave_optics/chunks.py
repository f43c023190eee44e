"""The job that simulates some of a case's realisations, and stores histograms of the received power."""

import dataclasses
import functools
import itertools
import math
from pathlib import Path as File
from typing import Any

import numpy as np

from fso_outage.arrays import Array
from fso_outage.io.files import replacing
from fso_outage.wave_optics.apertures import Apertures, SmallApertures
from fso_outage.wave_optics.first_order import first_order_index
from fso_outage.wave_optics.grid import Grid, Path
from fso_outage.wave_optics.propagation import Simulator

# The powers are counted in bins, of which so many lie under the mean. The two outermost are open.
BINS, BINS_UNDER_THE_MEAN = 2000, 1600
WIDEST_BIN_DB = 0.05


@functools.cache
def bin_width_db(path: Path) -> float:
    """A round width that resolves the fading, however weak it is."""
    wanted = min(10 / math.log(10) * math.sqrt(first_order_index(path)) / 25, WIDEST_BIN_DB)
    return WIDEST_BIN_DB / 2 ** math.ceil(math.log2(WIDEST_BIN_DB / wanted))


def histogram(power: Array, width_db: float) -> Array:
    """The count of these powers in each bin."""
    place = np.log10(np.maximum(power, 1e-30)) * (10 / width_db) + BINS_UNDER_THE_MEAN
    return np.bincount(np.clip(place, 0, BINS - 1).astype(np.intp), minlength=BINS)


def simulate(settings: dict[str, Any], *, histograms: File) -> None:
    """Write a histogram for each aperture and each group of realisations. The diameters must rise.

    A realisation depends only on the seed, the case and its number, and serves every aperture.
    """
    path, grid, diameters = Path(**settings["path"]), Grid(**settings["grid"]), settings["diameters"]
    (first, last), group = settings["rows"], settings["realisations_a_row"]
    simulator = Simulator(path, grid)
    small = SmallApertures(
        grid, [each for each in diameters if each < grid.least_aperture], path.coherence_length
    )
    resolved = Apertures(grid, [each for each in diameters if each >= grid.least_aperture])
    widths = [bin_width_db(dataclasses.replace(path, aperture_diameter=each)) for each in diameters]
    counts = np.zeros((len(diameters), last - first, BINS), np.int64)
    variances = np.zeros(counts.shape[:2])
    for number in range(first * group, last * group):
        stream = np.random.SeedSequence(settings["seed"], spawn_key=(settings["case"], number))
        field = simulator.field(np.random.Generator(np.random.SFC64(stream)))
        row = number // group - first
        for aperture, places in enumerate(itertools.chain(small.powers(field), resolved.powers(field))):
            power = places.astype(float).ravel()
            counts[aperture, row] += histogram(power, widths[aperture])
            variances[aperture, row] += np.mean(np.square(power - 1)) / group
    with replacing(histograms) as partial, partial.open("wb") as file:
        np.savez_compressed(file, counts=counts, variances=variances, bin_width_db=widths)
