"""The brute-force jobs. A job's random streams depend only on the seed, its link and its chunk."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.model import Channel
from fso_outage.io.files import write_text
from fso_outage.io.trees import Tree
from fso_outage.metrics.simulation.monte_carlo import count_outages, generator
from fso_outage.metrics.simulation.screening import Screen, count_rare_outages
from fso_outage.metrics.simulation.streams import identity
from fso_outage.paper.digits import write_result
from fso_outage.paper.parameters import link_table
from fso_outage.paper.points import channel_of, read_points
from fso_outage.paper.simulation import add_chunks, each_curve

# A point is deep if fewer than so many of the pilot's samples are out: an outage under about 1e-4.
PILOT_SAMPLES, MOST_PILOT_OUTAGES = 10**6, 100
# The last part of each stream's name, which keeps them apart from one another and from `reproduce`'s.
_PILOT, _SHALLOW, _DEEP = 1, 2, 3


def _count_curve(channel: Channel, thresholds: Array, settings: dict[str, Any]) -> tuple[Array, Array]:
    """Each point's samples and outages in one chunk."""
    seed, link, chunk = settings["seed"], identity(channel), settings["chunk"]
    # Every chunk has the same pilot. Its samples are not counted, so the choice cannot bias a result.
    pilot = count_outages(channel, thresholds, PILOT_SAMPLES, generator(seed, link, 0, _PILOT))
    is_deep, outages = pilot < MOST_PILOT_OUTAGES, np.zeros(len(thresholds), np.int64)
    for points, count, samples, stream in (
        (~is_deep, count_outages, settings["shallow_samples"], _SHALLOW),
        (is_deep, count_rare_outages, settings["samples"], _DEEP),
    ):
        if points.any():
            rng = generator(seed, link, chunk, stream)
            outages[points] = count(channel, thresholds[points], samples, rng)
    return np.where(is_deep, settings["samples"], settings["shallow_samples"]), outages


def count_chunk(settings: dict[str, Any], *, parameters: Path, table: Path) -> None:
    points = read_points(parameters, settings)
    curves = [_count_curve(*curve, settings) for curve in each_curve(points, settings)]
    samples, outages = np.hstack(curves)
    write_result(table, points.assign(samples=samples, outages=outages))


def write_tables(
    settings: dict[str, Any], *, fig2: list[Path], fig5: list[Path], tables: list[Path], record: Path
) -> None:
    """Add up each figure's chunks. The record comes last, so that it never stands beside an older table."""
    for chunks, table in zip((fig2, fig5), tables, strict=True):
        add_chunks({}, chunks=chunks, table=table)
    write_text(record, json.dumps(settings, indent=1, ensure_ascii=False) + "\n")


def unscreened_weathers(links_by_figure: dict[str, Tree]) -> list[str]:
    """The weathers in which some curve is left to the ordinary sampler."""
    weathers = []
    for settings in links_by_figure.values():
        links = link_table(settings)
        channels = channel_of(links)
        for row, weather in enumerate(links.weather):
            if Screen.of(channels.take(np.array([row]))) is None:
                weathers.append(weather)
    return list(dict.fromkeys(weathers))
