"""The first job of each figure: its links, with the parameters derived from them."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fso_outage.errors import InputError
from fso_outage.io.tables.frames import link_of, with_columns
from fso_outage.link.model import Link, require
from fso_outage.link.schema import FIELDS, NAMES, overlay
from fso_outage.link.schema.requirements import WHOLE_CHANNEL
from fso_outage.metrics.derived import derived_columns
from fso_outage.paper.digits import write_result

HIGHEST_OUTAGE_SHOWN = 0.9
SNR_ROUNDING_DB = 5


def link_table(settings: dict[str, Any]) -> pd.DataFrame:
    weathers = dict(settings["weathers"])
    if any("attenuation_db_per_km" in weather for weather in weathers.values()):
        # One table needs one form of the attenuation.
        for name, weather in weathers.items():
            link = Link(**settings["link"], **weather, jitter_x_cm=0, jitter_y_cm=0)
            attenuation = derived_columns(link, "parameters")["path_attenuation_db_per_km"].item()
            weathers[name] = overlay(weather, {"attenuation_db_per_km": attenuation})
    rows = [
        {"weather": name} | overlay(settings["link"], weather, case)
        for name, weather in weathers.items()
        for case in settings["cases"]
    ]
    own = [name for name in rows[0] if name not in NAMES]
    return pd.DataFrame(rows, columns=[*own, *(name for name in NAMES if name in rows[0])])


def snr_range(links: pd.DataFrame, wanted: dict[str, Any], shift: float = 0) -> dict[str, float]:
    """The ends of the SNR axis. `auto` takes in every curve from the top of the figure to its foot.

    `shift` moves the curves of outage by so many dB.
    """
    from fso_outage.analysis.design.evaluate import required_snr_columns

    link = link_of(links, target_outage=[[HIGHEST_OUTAGE_SHOWN], [wanted["lowest_outage"]]])
    steps = (required_snr_columns(link)["required_snr_db"] + shift) / SNR_ROUNDING_DB
    first = SNR_ROUNDING_DB * np.floor(steps.min()) if wanted["start"] == "auto" else wanted["start"]
    last = SNR_ROUNDING_DB * np.ceil(steps.max()) if wanted["stop"] == "auto" else wanted["stop"]
    last = min(last, FIELDS["snr_db"].highest)
    if not first < last:
        raise InputError(
            f"this figure's snr_db would run from {first:g} to {last:g} dB; set its start and stop"
        )
    return {"first_snr_db": first, "last_snr_db": last}


def derive(settings: dict[str, Any], *, table: Path) -> None:
    links = link_table(settings)
    require(link_of(links), WHOLE_CHANNEL)
    if "snr_db" in settings:
        links = links.assign(**snr_range(links, settings["snr_db"]))
    write_result(table, with_columns(links, derived_columns(link_of(links), "parameters")))
