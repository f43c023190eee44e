"""The job that simulates some realisations of a downlink or a beam. Only the air comes from the model."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.layers import hufnagel_valley
from fso_outage.channel.slant_path import altitude_along, slant_range
from fso_outage.io.files import replacing
from fso_outage.link.schema.fields import CM, KM, NM
from fso_outage.paper.beam_simulation.plan import ROWS_A_CHUNK
from fso_outage.wave_optics.apertures import Apertures
from fso_outage.wave_optics.chunks import BINS, WIDEST_BIN_DB, histogram
from fso_outage.wave_optics.layered import Air, BeamSimulator, downlink

_LAYERS, _TOP = 4000, 40e3
# One realisation: the powers at each receiver, and the square of the beam's offset.
Draw = Callable[[np.random.Generator], tuple[list[Array], float]]


def air_of(link: Mapping[str, Any]) -> Air:
    """The turbulence of a link at sea level, in layers far thinner than the model's."""
    wave_number, edges = 2 * np.pi / (link["wavelength_nm"] * NM), np.linspace(0, 1, _LAYERS + 1) ** 2
    middles, thickness = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
    if "distance_km" in link:
        distance = link["distance_km"] * KM
        return Air(wave_number, distance, distance * middles, link["cn2"] * distance * thickness)
    elevation = np.radians(link["elevation_deg"])
    distance, in_air = (float(slant_range(each, elevation, 0.0)) for each in (link["altitude_km"] * KM, _TOP))
    altitudes = altitude_along(in_air * middles, elevation, 0.0)
    cn2 = hufnagel_valley(altitudes, 0.0, link["ground_cn2"], link["wind_m_per_s"])
    strength = cn2 * in_air * thickness
    if link["direction"] == "uplink":
        return Air(wave_number, distance, in_air * middles, strength)
    return Air(wave_number, distance, distance - in_air * middles[::-1], strength[::-1])


def _draw(settings: Mapping[str, Any]) -> Draw:
    """A beam's receivers are each aperture untracked, and then each one tracked."""
    link, finer = settings["link"], settings["finer"]
    air, diameters = air_of(link), [each * CM for each in settings["apertures_cm"]]
    if settings["path"] == "downlink":
        simulator, grid = downlink(air, diameters, finer)
        apertures = Apertures(grid, diameters)
        return lambda rng: (list(apertures.powers(simulator.field(rng))), np.nan)
    beam = BeamSimulator(
        air, link["beam_waist_cm"] * CM, 1 / (link.get("focus_km", np.inf) * KM), diameters, finer
    )

    def draw(rng: np.random.Generator) -> tuple[list[Array], float]:
        sample = beam.sample(rng)
        return [*sample.untracked, *sample.tracked], sample.offset_squared

    return draw


def simulate(settings: dict[str, Any], *, histograms: Path) -> None:
    """Write, for each receiver and each row of realisations, a histogram of the power and its moments."""
    draw, rng = _draw(settings), np.random.Generator(np.random.SFC64(settings["seed"]))
    counts, means, variances, offsets = [], [], [], []
    for _ in range(ROWS_A_CHUNK):
        powers, squares = zip(*(draw(rng) for _ in range(settings["realisations_a_row"])), strict=True)
        by_receiver = [np.ravel(each).astype(float) for each in zip(*powers, strict=True)]
        counts.append([histogram(each, WIDEST_BIN_DB) for each in by_receiver])
        means.append([each.mean() for each in by_receiver])
        variances.append([np.mean(np.square(each - 1)) for each in by_receiver])
        offsets.append(np.mean(squares))
    with replacing(histograms) as partial, partial.open("wb") as file:
        np.savez_compressed(
            file,
            counts=np.reshape(counts, (ROWS_A_CHUNK, -1, BINS)).swapaxes(0, 1),
            means=np.transpose(means),
            variances=np.transpose(variances),
            offsets_squared=offsets,
            bin_width_db=np.full(len(means[0]), WIDEST_BIN_DB),
        )
