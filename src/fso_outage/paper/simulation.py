"""The simulation jobs. A job's random stream depends only on the seed, its link and its chunk."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from fso_outage.arrays import Array
from fso_outage.channel.model import Channel
from fso_outage.io.tables.frames import link_of, with_columns
from fso_outage.io.tables.stored import read_frame
from fso_outage.link.snr import log_threshold
from fso_outage.metrics.evaluate import outage_columns
from fso_outage.metrics.result_warnings import ResultWarning
from fso_outage.metrics.simulation import monte_carlo
from fso_outage.metrics.simulation.streams import identity
from fso_outage.paper.digits import write_result
from fso_outage.paper.points import channel_of, read_points


def each_curve(points: pd.DataFrame, settings: dict[str, Any]) -> Iterator[tuple[Channel, Array]]:
    """The channel and the log thresholds of each curve among a figure's simulated points."""
    curve_length = len(range(0, settings["count"], settings["simulate_every"]))
    channels, thresholds = channel_of(points[::curve_length]), log_threshold(points.snr_db.to_numpy())
    for row, curve in enumerate(thresholds.reshape(-1, curve_length)):
        yield channels.take(np.array([row])), curve


def count_chunk(settings: dict[str, Any], *, parameters: Path, table: Path) -> None:
    points, counts = read_points(parameters, settings), []
    for channel, curve in each_curve(points, settings):
        rng = monte_carlo.generator(settings["seed"], identity(channel), settings["chunk"])
        counts.append(monte_carlo.count_outages(channel, curve, settings["samples"], rng))
    write_result(table, points.assign(samples=settings["samples"], outages=np.concatenate(counts)))


def add_chunks(settings: dict[str, Any], *, chunks: list[Path], table: Path) -> None:
    first, *others = chunks
    total = read_frame(first)
    for path in others:
        total[["samples", "outages"]] += read_frame(path)[["samples", "outages"]]
    outages, samples = total.outages.to_numpy(), total.samples.to_numpy()
    low, high = monte_carlo.confidence_interval(outages, samples)
    columns = {
        "outage": outages / samples,
        "outage_error": monte_carlo.standard_error(outages, samples),
        "outage_low": low,
        "outage_high": high,
        "flags": ResultWarning.FEW_OUTAGES.where(outages < monte_carlo.FEW),
    }
    write_result(table, with_columns(total, columns))


def importance_table(points: pd.DataFrame, samples: int, seed: int) -> pd.DataFrame:
    """The points with their estimates and normal 95 % intervals."""
    columns = outage_columns(link_of(points), "importance", samples, seed)
    del columns["diversity_order"]
    half_width = special.ndtri((1 + monte_carlo.CONFIDENCE) / 2) * columns["outage_error"]
    columns["outage_low"] = np.maximum(columns["outage"] - half_width, 0)
    columns["outage_high"] = np.minimum(columns["outage"] + half_width, 1)
    return with_columns(points.assign(samples=samples), columns)


def importance(settings: dict[str, Any], *, parameters: Path, table: Path) -> None:
    write_result(
        table, importance_table(read_points(parameters, settings), settings["samples"], settings["seed"])
    )
