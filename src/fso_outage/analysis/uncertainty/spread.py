"""The percentiles and the mean of each result, over the uncertain fields."""

import numpy as np

from fso_outage.analysis.questions import Question
from fso_outage.analysis.sweep import Method, columns_of
from fso_outage.analysis.uncertainty.draws import POINTS_AT_ONCE, at_draws, sobol_points, values_at
from fso_outage.analysis.uncertainty.questions import PERCENTILES, Uncertain
from fso_outage.arrays import Array
from fso_outage.link.model import Link
from fso_outage.link.schema import DEFAULT_SAMPLES
from fso_outage.link.sets import in_batches
from fso_outage.metrics.columns import Columns
from fso_outage.metrics.result_warnings import ResultWarning

# A mean is in doubt if one draw makes more than this share of it.
_MOST_FROM_ONE_DRAW = 0.1


def _percentile(ordered: Array, chance: float) -> Array:
    """Between the two draws beside it, each of which stands at the middle of its share of the chances."""
    place = chance * len(ordered) - 0.5
    below, above = ordered[int(place)], ordered[int(place) + 1]
    with np.errstate(invalid="ignore"):
        return np.where(below == above, below, below + (above - below) * (place % 1))


def _statistics(name: str, draws: Array) -> tuple[Columns, Array]:
    """One result's statistics and their warnings. They are NaN if any draw has no value."""
    ordered = np.sort(draws, axis=0)
    # NaN sorts last.
    lacks_some, lacks_all = np.isnan(ordered[-1]), np.isnan(ordered[0])
    columns = {
        f"{name}_{ending}": np.where(lacks_some, np.nan, _percentile(ordered, chance))
        for ending, chance in PERCENTILES.items()
    }
    columns[f"{name}_mean"] = mean = draws.mean(axis=0)
    rests_on_few = (ordered[0] >= 0) & (ordered[-1] > _MOST_FROM_ONE_DRAW * len(draws) * mean)
    flags = ResultWarning.DRAWS_WITHOUT_VALUE.where(lacks_some & ~lacks_all)
    return columns, flags | ResultWarning.MEAN_OF_FEW.where(rests_on_few)


def spread_columns(
    link: Link,
    question: Question,
    uncertain: Uncertain,
    method: str = "exact",
    samples: float = DEFAULT_SAMPLES,
    seed: int = 0,
) -> Columns:
    """The question's own columns are at the fields' centres. A warning is given if any draw has it."""
    how, draws = Method(method, samples, seed), int(uncertain.draws or 0)
    points = sobol_points(len(uncertain.distributions), draws, np.random.default_rng(uncertain.seed))
    values = values_at(uncertain, points)

    def compute(links: Link, count: int) -> Columns:
        links = links.replace(**uncertain.centres)
        drawn = at_draws(question, links, values, how)
        columns = columns_of(question, links, how)
        flags = columns.pop("flags") | np.bitwise_or.reduce(drawn["flags"], axis=0).astype(object)
        for column in question.columns:
            if column.is_quantity and column.name in drawn:
                statistics, own = _statistics(column.name, drawn[column.name])
                columns, flags = columns | statistics, flags | own
        return columns | {"flags": flags}

    return in_batches(link, max(POINTS_AT_ONCE // draws, 1), compute)
