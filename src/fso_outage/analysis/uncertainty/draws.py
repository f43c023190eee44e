"""Evaluating a question at draws of the uncertain fields. Every link gets the same draws."""

from collections.abc import Mapping

import numpy as np

from fso_outage.analysis.questions import Question
from fso_outage.analysis.sweep import EXACT, Method, columns_of
from fso_outage.analysis.uncertainty.questions import Uncertain
from fso_outage.arrays import Array
from fso_outage.errors import InputError
from fso_outage.link.model import Link, require
from fso_outage.metrics.columns import Columns

# Links times draws. It bounds the memory.
POINTS_AT_ONCE = 2**16


def sobol_points(dimensions: int, count: int, rng: np.random.Generator) -> Array:
    """Scrambled Sobol' points in the unit cube, with a row for each dimension."""
    # Slow to load.
    from scipy.stats import qmc

    return qmc.Sobol(dimensions, rng=rng).random(count).T


def values_at(uncertain: Uncertain, points: Array) -> dict[str, Array]:
    """Each field's values at points in the unit cube."""
    return {each.name: each.quantile(row) for each, row in zip(uncertain.distributions, points, strict=True)}


def at_draws(question: Question, links: Link, values: Mapping[str, Array], method: Method = EXACT) -> Columns:
    """The question's columns, with a row for each draw and a column for each link, or one for all."""
    try:
        drawn = links.replace(**{name: each[:, None] for name, each in values.items()})
        require(drawn, question.requirements)
    except InputError as error:
        raise error.within("in some draws of the uncertain fields") from None
    return columns_of(question, drawn, method)
