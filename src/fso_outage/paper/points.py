"""The links and the points that later stages take from a table of parameters."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fso_outage.channel.model import Channel
from fso_outage.io.tables.frames import link_of
from fso_outage.io.tables.stored import read_frame
from fso_outage.link.points import blocks

SNR_ENDS = ["first_snr_db", "last_snr_db"]


def _described(path: Path) -> pd.DataFrame:
    """The columns that describe each link, which stand before the derived ones."""
    return read_frame(path).loc[:, :"rytov_variance"].iloc[:, :-1]


def read_links(path: Path) -> pd.DataFrame:
    return _described(path).drop(columns=SNR_ENDS, errors="ignore")


def read_points(path: Path, settings: dict[str, Any]) -> pd.DataFrame:
    """Each link at each of its SNRs; only the simulated ones if there is a `simulate_every`."""
    links = _described(path)
    first, last = links[SNR_ENDS].to_numpy().T
    snr_db = np.linspace(first, last, settings["count"]).round(9)[:: settings.get("simulate_every", 1)]
    points = links.drop(columns=SNR_ENDS).loc[links.index.repeat(len(snr_db))]
    return points.reset_index(drop=True).assign(snr_db=snr_db.T.ravel())


def channel_of(links: pd.DataFrame, **changes: Any) -> Channel:
    """The channel of each row."""
    return Channel.join([block.channel.take(block.rows) for block in blocks(link_of(links, **changes))])
