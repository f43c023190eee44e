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
# Weathers share a range of SNR while each one's curves fill at least this much of it.
LEAST_SHARE_OF_RANGE = 0.5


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


def _split_snr_ranges(links: pd.DataFrame, wanted: dict[str, Any]) -> pd.DataFrame:
    """The ends of each link's SNR axis. A weather joins the first group of weathers that lies near it."""
    own = pd.DataFrame(
        {name: snr_range(rows, wanted) for name, rows in links.groupby("weather", sort=False)}
    ).T
    spans = own.last_snr_db - own.first_snr_db

    def shared(names: list[str]) -> tuple[float, float]:
        return own.first_snr_db[names].min(), own.last_snr_db[names].max()

    groups: list[list[str]] = []
    for name in own.index:
        for group in groups:
            first, last = shared([*group, name])
            if spans[[*group, name]].min() >= LEAST_SHARE_OF_RANGE * (last - first):
                group.append(name)
                break
        else:
            groups.append([name])
    ends = {name: shared(group) for group in groups for name in group}
    return pd.DataFrame([ends[name] for name in links.weather], columns=own.columns)


def derive(settings: dict[str, Any], *, table: Path) -> None:
    links = link_table(settings)
    require(link_of(links), WHOLE_CHANNEL)
    if wanted := settings.get("snr_db"):
        is_split = settings["split_snr_range"] and wanted["start"] == wanted["stop"] == "auto"
        links = links.assign(**(_split_snr_ranges if is_split else snr_range)(links, wanted))
    write_result(table, with_columns(links, derived_columns(link_of(links), "parameters")))
