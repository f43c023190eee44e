"""The table of simulated downlinks and beams, with the model's errors."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fso_outage.channel.attenuation import DB_PER_NEPER
from fso_outage.io.writing import write_csv
from fso_outage.link.model import Link
from fso_outage.link.points import blocks
from fso_outage.link.schema.fields import CM
from fso_outage.metrics import validity
from fso_outage.metrics.exact.inverse import log_threshold_for
from fso_outage.metrics.result_warnings import ResultWarning
from fso_outage.paper.wave_optics.tables import LAWS
from fso_outage.wave_optics.statistics import REACH, SimulatedFading

DEPTHS = {"1e-2": 1e-2, "1e-3": 1e-3}
_FIELDS = (
    "elevation_deg",
    "distance_km",
    "cn2",
    "beam_waist_cm",
    "focus_km",
    "aperture_diameter_cm",
    "tracking",
)
Row = dict[str, Any]


def links_of(case: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    """The link of each of a case's receivers, in the order of its histograms."""
    for tracking in ("none",) if case["path"] == "downlink" else ("none", "ideal"):
        for diameter in case["apertures_cm"]:
            ends = {"aperture_diameter_cm": diameter, "tracking": tracking, "point_ahead_urad": 0.0}
            yield case["link"] | ends | {"jitter_cm": 0.0, "overlap": "exact"}


def modelled(fields: Mapping[str, Any]) -> Row:
    """The model's columns. A power is in optical dB over that on the same aperture in a vacuum."""
    (block,) = blocks(Link(**fields, fading=np.repeat(LAWS, len(DEPTHS))))
    channel, flags = block.channel, int(validity.model_flags(block.channel)[0])
    assert channel.spot is not None
    in_vacuum = channel.beam.vacuum_width(channel.path.distance)
    log_vacuum = np.log(channel.overlap.collected_fraction(channel.receiver.aperture_diameter, in_vacuum))
    fades = DB_PER_NEPER * (
        log_threshold_for(channel, np.tile(list(DEPTHS.values()), len(LAWS))) - log_vacuum
    )
    names = [f"{law}_fade_{depth}_optical_db" for law in LAWS for depth in DEPTHS]
    return {
        "rytov_variance": channel.rytov_variance[0],
        "waist_over_r0": (channel.waist / channel.fried_parameter_at_transmitter)[0],
        "model_wander_cm": channel.spot.wander[0] / CM,
        "model_mean_optical_db": DB_PER_NEPER * (channel.log_mean_gain - log_vacuum)[0],
        **dict(zip(names, fades, strict=True)),
        # Those of the first law, which is the default.
        "warning_codes": " ".join(each.code for each in ResultWarning if flags & each.bit),
    }


def _simulated(files: list[str], receiver: int, is_tracked: bool) -> Row:
    means, offsets = [], []
    for name in files:
        with np.load(name) as chunk:
            means.append(chunk["means"][receiver])
            offsets.append(chunk["offsets_squared"])
    row = {
        "wander_cm": np.nan if is_tracked else np.sqrt(np.mean(offsets)) / CM,
        "mean_optical_db": 10 * np.log10(np.mean(means)),
    }
    levels, _, highs = SimulatedFading.read(files, receiver).fades_db(np.array(list(DEPTHS.values())))
    for depth, level, high in zip(DEPTHS, levels, highs, strict=True):
        row |= {f"fade_{depth}_optical_db": level, f"sigma_{depth}_optical_db": (high - level) / REACH}
    return row


def write(settings: dict[str, Any], *, chunks: list[Path], table: Path) -> None:
    """Each case in the settings names its `chunks`."""
    frame = pd.DataFrame(
        {"path": case["path"], **{name: fields.get(name, np.nan) for name in _FIELDS}, "finer": case["finer"]}
        | _simulated(case["files"], receiver, fields["tracking"] == "ideal")
        | modelled(fields)
        for case in settings["cases"]
        for receiver, fields in enumerate(links_of(case))
    )
    digits = {name: 2 if name.endswith("_db") else 3 for name in frame if name not in _FIELDS}
    write_csv(table, frame.sort_values("path", kind="stable").round(digits))
