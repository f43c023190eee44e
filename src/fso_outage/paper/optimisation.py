"""The optimisation stage: the minimum of Eq. (23), Eq. (24), and our refit of Eq. (24)."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fso_outage.analysis.design import paper_optimum
from fso_outage.analysis.design.beam_limits import papers_constraint_flags
from fso_outage.arrays import Array
from fso_outage.channel.model import Channel
from fso_outage.io.tables.frames import with_columns
from fso_outage.link.schema.fields import CM
from fso_outage.metrics import asymptotic, validity
from fso_outage.metrics.columns import Columns
from fso_outage.paper.digits import write_result
from fso_outage.paper.exact_losses import optimum_columns, with_exact
from fso_outage.paper.points import channel_of, read_links


def optimum_in_jitters(links: pd.DataFrame, alpha_beta: Array, jitter_cm: float, axes: int) -> Array:
    """ω_z,opt/σ at each αβ, for the first link's aperture, no boresight and jitter on one or both axes."""
    jitters = {"jitter_x_cm": jitter_cm, "jitter_y_cm": jitter_cm if axes == 2 else 0.0}
    channel = channel_of(links.iloc[[0] * len(alpha_beta)], **jitters, boresight_x_cm=0, boresight_y_cm=0)
    return paper_optimum.paper_beam_width(channel, alpha_beta) / channel.pointing_errors.jitter_x


def paper_optimum_columns(channel: Channel) -> Columns:
    """Each channel's optimum under the paper's three constraints, its loss there, and Eq. (24)."""
    alpha_beta = np.where(np.isfinite(channel.fading.tail_exponent), channel.fading.tail_exponent, np.nan)
    width = paper_optimum.paper_beam_width(channel, alpha_beta)
    best = channel.with_beam_width(width)
    fit = paper_optimum.eq24_beam_width(alpha_beta, channel.pointing_errors.jitter_x)
    return {
        "alpha_beta": alpha_beta,
        "paper_beam_width_cm": width / CM,
        "pointing_loss_db": asymptotic.pointing_loss_db(best),
        "eq24_beam_width_cm": np.where(fit > 0, fit / CM, np.nan),
        "flags": validity.fading_flags(channel)
        | papers_constraint_flags(channel, width)
        | validity.asymptote_flags(best),
    }


def optimum_table(links: pd.DataFrame, target_outage: float | None = None) -> pd.DataFrame:
    """Those columns for each link. Where its fading gives no Eq. (23), the exact optimum at the target."""
    channel = channel_of(links)
    columns = with_exact(paper_optimum_columns(channel), optimum_columns, channel, target_outage)
    return with_columns(links.drop(columns=["beam_width_cm", "divergence_mrad"], errors="ignore"), columns)


def optimum(settings: dict[str, Any], *, parameters: Path, table: Path, refit_table: Path) -> None:
    links, alpha_beta = read_links(parameters), np.array(settings["refit_alpha_beta"])
    refit = paper_optimum.refit_eq24(
        alpha_beta, optimum_in_jitters(links, alpha_beta, settings["refit_jitter_cm"], 1)
    )
    optima = optimum_table(links, settings.get("target_outage"))
    optima.insert(
        len(optima.columns) - 1,
        "refit_beam_width_cm",
        np.polyval(refit, optima.alpha_beta) * optima.jitter_x_cm,
    )
    write_result(table, optima)
    coefficients = {
        "power": [2, 1, 0],
        "eq24_coefficient": paper_optimum.EQ24_COEFFICIENTS,
        "refit_coefficient": refit,
    }
    write_result(refit_table, coefficients)
