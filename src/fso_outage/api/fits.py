"""Fits to a measured record, for Python."""

import os
import warnings
from typing import TYPE_CHECKING, Any

import numpy as np

from fso_outage.analysis.fitting.centroids import CentroidOptions, fit_centroids
from fso_outage.analysis.fitting.fading import fit_power
from fso_outage.analysis.fitting.inputs import as_series
from fso_outage.analysis.fitting.power import PowerOptions
from fso_outage.errors import InputError, ValidityWarning

if TYPE_CHECKING:
    import pandas as pd

Plot = str | os.PathLike[str] | None


def _finish(fit: Any, rows: list[dict[str, Any]], plot: Plot) -> "pd.DataFrame":
    import pandas as pd

    if plot is not None:
        from fso_outage.analysis.fitting.plots import draw

        draw(fit, plot)
    for sentence in fit.warnings:
        warnings.warn(sentence, ValidityWarning, stacklevel=3)
    return pd.DataFrame(rows)


def fit_fading(
    samples: Any,
    *,
    unit: str | None = None,
    dark_level: float | None = None,
    noise_floor: float | None = None,
    sample_rate_hz: float | None = None,
    fade_level_db: float | None = None,
    plot: Plot = None,
) -> "pd.DataFrame":
    """Four fading laws fitted to received power by maximum likelihood: the `fit` command's rows, best first.

    `samples` are in time order, with NaN for a missing one. `unit` is `linear`, `negative`, `db`,
    `dbm` or `electrical-db`, and is needed where the values could be either. `dark_level` and
    `noise_floor` are readings in that unit.
    With a jitter and an SNR added, the result is a frame of links for `outage_probability`.
    """
    values, name = as_series(samples, "samples")
    fit = fit_power(values, name, PowerOptions(unit, dark_level, noise_floor, sample_rate_hz, fade_level_db))
    return _finish(fit, fit.rows, plot)


def fit_pointing(
    x: Any,
    y: Any,
    *,
    cm_per_unit: float | None = None,
    mrad_per_unit: float | None = None,
    aim_x: float | None = None,
    aim_y: float | None = None,
    plot: Plot = None,
) -> "pd.DataFrame":
    """The jitters, the correlation and the boresight of a beam's centroids: one row of link fields.

    One scale is needed, unless the Series' names give a unit. The aim point is in the centroids' own unit.
    """
    (across, x_name), (up, y_name) = as_series(x, "x"), as_series(y, "y")
    if len(across) != len(up):
        raise InputError(f"x has {len(across)} values and y has {len(up)}; give one of each a frame")
    fit = fit_centroids(
        np.array([across, up]), (x_name, y_name), CentroidOptions(cm_per_unit, mrad_per_unit, aim_x, aim_y)
    )
    return _finish(fit, [fit.row], plot)
