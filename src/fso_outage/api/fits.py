"""Fits to a measured record, for Python."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from fso_outage.analysis.fitting.centroids import CentroidOptions, PointingFit, fit_centroids
from fso_outage.analysis.fitting.fading import FadingFit, fit_power
from fso_outage.analysis.fitting.inputs import as_series
from fso_outage.analysis.fitting.power import PowerOptions
from fso_outage.api.asking import warn
from fso_outage.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

Plot = str | os.PathLike[str] | None


def _finish(fit: FadingFit | PointingFit, rows: Sequence[Mapping[str, object]], plot: Plot) -> pd.DataFrame:
    import pandas as pd

    if plot is not None:
        from fso_outage.analysis.fitting.plots import draw

        draw(fit, plot)
    for sentence in fit.warnings:
        warn(sentence)
    return pd.DataFrame(rows)


def fit_fading(
    samples: ArrayLike,
    *,
    unit: str | None = None,
    dark_level: float | None = None,
    noise_floor: float | None = None,
    sample_rate_hz: float | None = None,
    fade_level_db: float | None = None,
    plot: Plot = None,
) -> pd.DataFrame:
    """Four fading laws, fitted to a record of received power by maximum likelihood.

    Parameters
    ----------
    samples : array_like
        The received power in time order, with NaN for a missing sample. A Series' name may give the unit.
    unit : {"linear", "negative", "db", "dbm", "electrical-db"}, optional
        What the readings are. It is needed where they could be read in several ways.
    dark_level : float, optional
        The reading with no light, in that unit. It is subtracted.
    noise_floor : float, optional
        The reading under which a sample is only known to be low, in that unit.
    sample_rate_hz : float, optional
        With it, the result also says how often and how long the power fades.
    fade_level_db : float, optional
        The level that counts as a fade, in optical dB from the mean.
    plot : path, optional
        A .png, .pdf or .svg file in which to draw the record and the laws.

    Returns
    -------
    pandas.DataFrame
        The rows of the `fit` command, one for each law and the likeliest first. With a jitter and an SNR
        added, it is a frame of links for `outage_probability`.

    Raises
    ------
    InputError
        If the samples are too few, do not vary, or have a unit that cannot be told.

    Warns
    -----
    ValidityWarning
        If the record casts doubt on the fit, as by a drift, clipping or a dark offset.

    Notes
    -----
    The laws are exponentiated Weibull, Gamma-Gamma, log-normal and Fisher-Snedecor. Their 95 % intervals come
    from blocks of the record, so they allow for correlated samples. The fit takes the record to be
    stationary, and a fade rarer than the column `resolved_down_to` is an extrapolation.

    Examples
    --------
    >>> import numpy as np
    >>> from fso_outage import fit_fading
    >>> power = np.random.default_rng(1).lognormal(0, 0.3, 20_000)  # its index is exp(0.09) − 1 = 0.094
    >>> laws = fit_fading(power, unit="linear").set_index("fading")
    >>> print(f"{laws.loc['lognormal', 'scintillation_index']:.2f}")
    0.09
    """
    values, name = as_series(samples, "samples")
    fit = fit_power(values, name, PowerOptions(unit, dark_level, noise_floor, sample_rate_hz, fade_level_db))
    return _finish(fit, fit.rows, plot)


def fit_pointing(
    x: ArrayLike,
    y: ArrayLike,
    *,
    cm_per_unit: float | None = None,
    mrad_per_unit: float | None = None,
    aim_x: float | None = None,
    aim_y: float | None = None,
    plot: Plot = None,
) -> pd.DataFrame:
    """The jitters, their correlation and the boresight, from a record of a beam's centroids.

    Parameters
    ----------
    x, y : array_like
        The horizontal and the vertical position in each frame, with NaN for a lost frame.
    cm_per_unit, mrad_per_unit : float, optional
        The size of one unit of position, such as a pixel. One is needed, unless the Series' names give
        a unit.
    aim_x, aim_y : float, optional
        The receiver's centre, in the positions' own unit. The boresight is measured from it.
    plot : path, optional
        A .png, .pdf or .svg file in which to draw the positions and their tail.

    Returns
    -------
    pandas.DataFrame
        One row of link fields, in cm or in mrad, with their 95 % intervals.

    Raises
    ------
    InputError
        If the two differ in length, are too few, or have no scale.

    Warns
    -----
    ValidityWarning
        If the positions drift or are not Gaussian, so that these fields would misstate the outage.

    Notes
    -----
    The fields are the means, the standard deviations and the correlation of the two axes. They describe the
    pointing error fully only if it is Gaussian, which the columns `gaussian` and `tail_ratio` test.

    References
    ----------
    Boluda-Ruiz et al., J. Lightwave Technol. 35(9), 1605–1613 (2017), Eq. (7).

    Examples
    --------
    >>> import numpy as np
    >>> from fso_outage import fit_pointing
    >>> x, y = np.random.default_rng(1).normal(0, [[4], [2]], (2, 5000))
    >>> found = fit_pointing(x, y, cm_per_unit=5, aim_x=0, aim_y=0).iloc[0]
    >>> print(f"{found['jitter_x_cm']:.0f} {found['jitter_y_cm']:.0f}")
    20 10
    """
    (across, x_name), (up, y_name) = as_series(x, "x"), as_series(y, "y")
    if len(across) != len(up):
        raise InputError(f"x has {len(across)} values and y has {len(up)}; give one of each a frame")
    fit = fit_centroids(
        np.array([across, up]), (x_name, y_name), CentroidOptions(cm_per_unit, mrad_per_unit, aim_x, aim_y)
    )
    return _finish(fit, [fit.row], plot)
