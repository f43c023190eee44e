"""The asymptotic stage: Eqs. (20), (22), (23) and (25)."""

from pathlib import Path
from typing import Any

import numpy as np

from fso_outage.io.tables.frames import link_of, with_columns, with_grid
from fso_outage.link.snr import log_threshold, snr_db_at
from fso_outage.metrics import asymptotic, validity
from fso_outage.metrics.derived import derived_columns
from fso_outage.paper.digits import write_result
from fso_outage.paper.exact_losses import loss_columns, with_exact
from fso_outage.paper.points import channel_of, read_links, read_points


def outage(settings: dict[str, Any], *, parameters: Path, table: Path, loss_table: Path) -> None:
    """Eq. (20) as it stands, so above 1 at low SNR; and each curve's losses."""
    points = read_points(parameters, settings)
    channel = channel_of(points)
    bound = asymptotic.asymptotic_outage(channel, log_threshold(points.snr_db.to_numpy()))
    flags = validity.model_flags(channel) | validity.asymptote_flags(channel)
    write_result(table, with_columns(points, {"outage_bound": bound, "flags": flags}))
    losses(settings, parameters=parameters, table=loss_table)


def without_pointing(settings: dict[str, Any], *, parameters: Path, table: Path) -> None:
    """Eq. (22) in each weather, at the SNRs where it is 1, 0.1, 0.01 and so on."""
    decades = np.arange(np.ceil(-np.log10(settings["lowest_outage"])) + 1)
    points = with_grid(read_links(parameters).drop_duplicates("weather"), {"outage_bound": 10.0**-decades})
    channel = channel_of(points, jitter_x_cm=0, jitter_y_cm=0)
    gain = asymptotic.log_unit_outage_gain(channel, with_pointing=False)
    snr_db = snr_db_at(gain + np.log(points.outage_bound.to_numpy()) / channel.fading.tail_exponent)
    flags = validity.fading_flags(channel) | validity.asymptote_flags(channel)
    write_result(table, with_columns(points[["weather", "outage_bound"]], {"snr_db": snr_db, "flags": flags}))


def losses(settings: dict[str, Any], *, parameters: Path, table: Path) -> None:
    links = read_links(parameters)
    columns = derived_columns(link_of(links), "diversity_order", "losses")
    columns = with_exact(columns, loss_columns, channel_of(links), settings.get("target_outage"))
    write_result(table, with_columns(links, columns))
