"""Each uncertain field's share of a result's variance: its first-order and its total Sobol' index."""

from collections.abc import Mapping

import numpy as np

from fso_outage.analysis.questions import UNCERTAINTY
from fso_outage.analysis.result_names import results_by_name
from fso_outage.analysis.uncertainty.draws import POINTS_AT_ONCE, at_draws, sobol_points, values_at
from fso_outage.analysis.uncertainty.questions import Uncertain, ranked_result
from fso_outage.arrays import Array
from fso_outage.io.writing import NamedColumns
from fso_outage.link.model import Link
from fso_outage.link.sets import in_batches
from fso_outage.metrics.columns import Columns
from fso_outage.metrics.result_warnings import ResultWarning

# The draws are so many sets of Sobol' points, each scrambled anew. Their estimates are independent, and so
# give an interval. A bootstrap would take the points of one set for independent, which they are not.
REPLICATES = 8
CONFIDENCE = 0.95
# A result whose spread is under this share of its size varies only by rounding.
_ROUNDING = 1e-9


def saltelli_points(fields: int, draws: int, seed: int) -> Array:
    """Points by field, replicate, matrix and draw.

    The matrices are A, B, and then for each field A with that field's values from B.
    """
    rng, replicates = np.random.default_rng(seed), []
    for _ in range(REPLICATES):
        a, b = np.split(sobol_points(2 * fields, draws // REPLICATES, rng), 2)
        mixed = [np.where(np.arange(fields)[:, None] == field, b, a) for field in range(fields)]
        replicates.append(np.stack([a, b, *mixed], axis=1))
    return np.stack(replicates, axis=1)


def indices(results: Array) -> dict[str, Array]:
    """Both indices with intervals, by field and link. `results` is by replicate, matrix, draw and link."""
    # Slow to load.
    from scipy import stats

    fields, count, links = results.shape[1] - 2, *results.shape[2:]
    estimates = []
    for replicate in results:
        # scipy fails on one field with one result, so the first link is given twice.
        by_link = replicate.transpose(0, 2, 1)[:, [0, *range(links)]]
        found = stats.sobol_indices(func={"f_A": by_link[0], "f_B": by_link[1], "f_AB": by_link[2:]}, n=count)
        estimates.append(
            [np.reshape(each, (-1, fields))[1:].T for each in (found.first_order, found.total_order)]
        )
    means = np.mean(estimates, axis=0)
    errors = np.std(estimates, axis=0, ddof=1) / np.sqrt(REPLICATES)
    margins = stats.t.ppf((1 + CONFIDENCE) / 2, REPLICATES - 1) * errors
    return {
        f"{kind}_index{ending}": (mean + side * margin).clip(0, 1)
        for kind, mean, margin in zip(("first_order", "total"), means, margins, strict=True)
        for ending, side in (("", 0), ("_low", -1), ("_high", 1))
    }


def ranking_columns(link: Link, y: str, uncertain: Uncertain) -> Columns:
    question, column = results_by_name()[y]
    points = saltelli_points(len(uncertain.distributions), int(uncertain.draws or 0), uncertain.seed)
    values = values_at(uncertain, points.reshape(len(points), -1))

    def compute(links: Link, count: int) -> Columns:
        drawn = at_draws(question, links, values)
        results = column.values_in(drawn)
        if ranked_result(y) != y:
            results = np.log10(np.where(results > 0, results, np.nan))
        is_whole = np.isfinite(results).all(axis=0)
        results = np.where(is_whole, results, 0)
        varies = np.ptp(results, axis=0) > _ROUNDING * abs(results).max(axis=0)
        flags = np.bitwise_or.reduce(drawn["flags"], axis=0).astype(object)
        flags |= ResultWarning.DRAWS_WITHOUT_VALUE.where(~is_whole)
        flags |= ResultWarning.NO_VARIANCE.where(is_whole & ~varies)
        found = indices(results.reshape(*points.shape[1:], -1))
        columns = {
            f"{name}_{kind}": np.where(varies, by_field[place], np.nan)
            for place, name in enumerate(uncertain.centres)
            for kind, by_field in found.items()
        }
        return columns | {"flags": flags}

    return in_batches(link, max(POINTS_AT_ONCE // points[0].size, 1), compute)


def ranked(table: Mapping[str, Array], y: str, uncertain: Uncertain) -> tuple[Array, NamedColumns]:
    """Each row's link, and the columns with a row for each link and field, the largest share first."""
    names = np.array(list(uncertain.centres), object)
    kinds = [column.name.removeprefix("FIELD_") for column in UNCERTAINTY.columns]
    by_kind = {kind: np.column_stack([table[f"{name}_{kind}"].ravel() for name in names]) for kind in kinds}
    order = np.argsort(-by_kind["total_index"], axis=1, kind="stable")
    links = np.arange(len(order)).repeat(len(names))
    first_order_first = sorted(kinds, key=lambda kind: kind.startswith("total"))
    return links, [
        ("field", names[order.ravel()]),
        *((kind, by_kind[kind][links, order.ravel()]) for kind in first_order_first),
        ("result", np.full(len(links), ranked_result(y), object)),
        ("warnings", table["warnings"].ravel()[links]),
    ]
