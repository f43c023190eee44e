"""The job that simulates some of a case's realisations, and stores histograms of the received power."""

import math
from pathlib import Path as File
from typing import Any

import numpy as np

from fso_outage.io.files import replacing
from fso_outage.wave_optics.first_order import first_order_index
from fso_outage.wave_optics.grid import Grid, Path
from fso_outage.wave_optics.propagation import Simulator

# The powers are counted in bins, of which so many lie under the mean. The two outermost are open.
BINS, BINS_UNDER_THE_MEAN = 1200, 800
WIDEST_BIN_DB = 0.05


def bin_width_db(path: Path) -> float:
    """A round width that resolves the fading, however weak it is."""
    wanted = min(10 / math.log(10) * math.sqrt(first_order_index(path)) / 25, WIDEST_BIN_DB)
    return WIDEST_BIN_DB / 2 ** math.ceil(math.log2(WIDEST_BIN_DB / wanted))


def simulate(settings: dict[str, Any], *, histograms: File) -> None:
    """Write a histogram for each group of realisations.

    A realisation depends only on the seed, the case and its number.
    """
    path, (first, last), group = Path(**settings["path"]), settings["rows"], settings["realisations_a_row"]
    simulator, width = Simulator(path, Grid(**settings["grid"])), bin_width_db(path)
    counts, variances = np.zeros((last - first, BINS), np.int64), np.zeros(last - first)
    for number in range(first * group, last * group):
        stream = np.random.SeedSequence(settings["seed"], spawn_key=(settings["case"], number))
        power = simulator.received_power(np.random.Generator(np.random.SFC64(stream))).astype(float).ravel()
        place = np.log10(np.maximum(power, 1e-30)) * (10 / width) + BINS_UNDER_THE_MEAN
        row = number // group - first
        counts[row] += np.bincount(np.clip(place, 0, BINS - 1).astype(np.intp), minlength=BINS)
        variances[row] += np.mean(np.square(power - 1)) / group
    with replacing(histograms) as partial, partial.open("wb") as file:
        np.savez_compressed(file, counts=counts, variances=variances, bin_width_db=width)
