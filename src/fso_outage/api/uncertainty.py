"""Ranking uncertain fields, for Python."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from fso_outage.analysis.uncertainty.distributions import distributions_of
from fso_outage.analysis.uncertainty.questions import Uncertain, ranking, ranking_advice
from fso_outage.analysis.uncertainty.ranking import ranked
from fso_outage.api.asking import log_once, of_frame, of_link, warn_of
from fso_outage.io.tables.table import is_frame
from fso_outage.link.model import Link, array_fields

if TYPE_CHECKING:
    import pandas as pd

Distributions: TypeAlias = Mapping[str, str | tuple[float, float] | Mapping[str, float | bool]]


def uncertainty(
    link: Link | pd.DataFrame, y: str, *, uncertain: Distributions, draws: int | None = None, seed: int = 0
) -> pd.DataFrame:
    """Rank uncertain fields by their share of a result's variance.

    Parameters
    ----------
    link : Link or pandas.DataFrame
        The links. They need no values of the uncertain fields.
    y : str
        The result column, such as "outage", "required_snr_db" or `solve`'s "required_jitter_cm".
        A probability is ranked by its logarithm.
    uncertain : dict
        Each field's distribution, in its own unit. ``(25, 45)`` or ``"25:45"`` is uniform,
        ``"1e-14:4e-14:log"`` is uniform in the logarithm, ``"35+-5"`` is normal and ``"2e-14x/2"`` is
        log-normal. The last two are truncated to the field's range. A study's dicts, such as
        ``{"mean": 35, "sd": 5}``, work too. The fields are independent.
    draws : int, default 4096
        A power of 2. The result is computed at this many points, times 2 more than the number of fields.
    seed : int, default 0
        The seed of the draws.

    Returns
    -------
    pandas.DataFrame
        A row for each link and `field`, the largest share first. `first_order_index` is the share that the
        field causes alone, and `total_index` that in which it has any part. Each has the ends of its 95 %
        interval, `_low` and `_high`. `result` says what was ranked.

    Raises
    ------
    InputError
        If a distribution is impossible, a link lacks a field, or the result does not depend on one.

    Warns
    -----
    ValidityWarning
        Where any draw is outside the model's range.

    See Also
    --------
    sweep : With ``uncertain=``, gives the percentiles and the mean of each result.
    plot : Draws the table.

    Notes
    -----
    These are Sobol' indices, by Saltelli's estimators on scrambled Sobol' points. They hold for the ranges
    given, and a wider range gives a field a larger share.

    References
    ----------
    Saltelli et al., Comput. Phys. Commun. 181, 259–270 (2010), as `scipy.stats.sobol_indices` has it.

    Examples
    --------
    >>> from fso_outage import Link, uncertainty
    >>> link = Link.preset("moderate", wave="spherical", target_outage=1e-6)
    >>> unknowns = {"cn2": "1e-14:4e-14:log", "jitter_cm": (25, 45)}
    >>> table = uncertainty(link, "required_snr_db", uncertain=unknowns, draws=1024)
    >>> print(table.field[0], f"{table.total_index[0]:.1f}")
    cn2 0.9
    """
    import pandas as pd

    drawn = Uncertain(distributions_of(uncertain, "uncertain"), draws, seed)
    drawn.check()
    question = ranking(y, drawn)
    if is_frame(link):
        frame = of_frame(link, question, {})
        results = [*question.study_columns, "warnings"]
        wide, inputs = {name: frame[name].to_numpy() for name in results}, frame.drop(columns=results)
    else:
        link, found = of_link(link, question, {})
        warn_of(found)
        wide = found.table()
        varying = {
            name: np.broadcast_to(each, link.shape).ravel() for name, each in array_fields(link).items()
        }
        inputs = pd.DataFrame(varying, index=range(wide["warnings"].size))
    log_once(ranking_advice(y, drawn))
    rows, columns = ranked(wide, y, drawn)
    return inputs.iloc[rows].reset_index(drop=True).assign(**dict(columns))
