"""How the results of version 0.2.0 differ from today's, and what of them can still be compared."""

from collections.abc import Callable
from dataclasses import dataclass

from fso_outage.pipeline import version1

Record = dict[str, str]
CLAIMS_HEADER = version1.CLAIMS_HEADER + b",rank,main_result,tried"
# The results that it lacked, or made in another way.
NOT_MADE = (
    "results/claims.md",
    "results/beyond/sensitivity.csv",
    "figures/beyond/sensitivity.png",
    "results/beyond/formula_errors.csv",
    "figures/beyond/formula_errors.png",
)
# Claims that are now judged under other readings, and those whose value is now taken in another way.
_REJUDGED = (
    *("boresight_dramatic", "diversity_and_aperture", "eq6_wide", "eq24_close", "eq24_coefficients"),
    *("moderate_more_robust", "optimum_linear"),
)
_REMEASURED = (
    "boresight_dramatic",
    "eq6_narrow",
    "eq6_wide",
    "jitter_over_boresight",
    "loss_rises_in_strong",
)
# What `verify` says that it left out of the tables that it compared.
LEFT_OUT = {
    "results/claims.csv": (
        f"since version 0.2.0 its text is worded anew, {len(_REJUDGED)} claims are judged in another way and "
        f"{len(_REMEASURED)} are measured in another way; the other verdicts and values were compared"
    ),
    "results/checks/trials.csv": (
        "some readings that version 0.2.0 tried are now measured in another way; the others were compared"
    ),
}


def _of_a_claim(row: Record) -> list[str]:
    columns = ["id", "section"]
    if row.get("id") not in _REJUDGED:
        columns += ["verdict", "erratum"]
    if row.get("id") not in _REMEASURED:
        columns += ["paper", "ours", "difference", "tolerance", "unit"]
    return columns


def _of_a_trial(row: Record) -> list[str]:
    is_dropped = row.get("topic") in ("eq6", "jitter_against_boresight") or row.get("part") == "snr"
    return [] if is_dropped else list(row)


@dataclass(frozen=True)
class ChangedTable:
    """A table that has gained rows or columns.

    It had so many `rows` and `columns`, of which the first `keys` name a row. `comparable` gives the
    columns of a stored row that must still be the same.
    """

    rows: int
    columns: int
    keys: int
    comparable: Callable[[Record], list[str]] = list

    def expected(self, stored: list[list[str]], fresh: list[list[str]]) -> list[list[str]]:
        """Today's rows in the stored order, with the stored cell wherever the two cannot be compared."""
        header, *rows = (row[: self.columns] for row in fresh)
        today = {tuple(row[: self.keys]): dict(zip(header, row, strict=True)) for row in rows}
        expected = [header]
        for row in stored[1 : self.rows + 1]:
            was = dict(zip(header, row, strict=False))
            now, comparable = today.pop(tuple(row[: self.keys]), {}), self.comparable(was)
            expected.append([(now if name in comparable else was).get(name, "") for name in header])
        # Rows in the place of any that the stored table has lost.
        return expected + [header] * (self.rows + 1 - len(expected))


# By their files' names. The last is also that of version 0.1.0.
CHANGED_TABLES = {
    "claims.csv": ChangedTable(rows=55, columns=16, keys=1, comparable=_of_a_claim),
    "trials.csv": ChangedTable(rows=96, columns=4, keys=3, comparable=_of_a_trial),
    "eq6_error.csv": ChangedTable(rows=21, columns=2, keys=1),
}
