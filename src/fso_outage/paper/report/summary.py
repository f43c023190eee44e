"""The claims table as readers see it: the main results, the counts and the disagreements.

It loads no numerical library, since a run with nothing to do still gives the verdict.
"""

import csv
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fso_outage.io.writing import from_text
from fso_outage.paper.claims import verdicts
from fso_outage.paper.claims.verdicts import (
    ASSUMED,
    DIFFERS,
    NOT_APPLICABLE,
    REPRODUCED,
    SETTLED,
    UNDECIDABLE,
)
from fso_outage.prose import listed

PAPER = (
    "R. Boluda-Ruiz, A. García-Zambrana, C. Castillo-Vázquez, B. Castillo-Vázquez and S. Hranilovic, "
    "“Outage Performance of Exponentiated Weibull FSO Links Under Generalized Pointing Errors”, "
    "Journal of Lightwave Technology 35(9), 1605–1613, 2017, doi:10.1109/JLT.2017.2658956"
)
RULES = (
    "One statement of the paper is one claim, however many numbers it holds and however often it is made. "
    "Arithmetic on the paper's own inputs is not counted.",
    "A number is reproduced if ours rounds to it, or is cut to it as the paper often does. "
    'Where the paper says "about", 5 % will do too.',
    'We read "close" and "the same" as within 5 %, or within 1 dB for a loss or an SNR. "Slight" is no '
    'more than that, and "considerable" or "significant" is more. "Much" is a factor of 2, and "dramatic" '
    "is 3 dB. These readings are ours, and each stands beside the value so that you can apply your own.",
    "Losses and gains are in electrical dB, as the paper's are, which is twice the optical dB. "
    "A pair such as (35, 35) cm is a horizontal and a vertical value.",
    "Where the text leaves a choice open, we tried each reasonable one that we could find. A claim differs "
    "only if it fails under all of them. If they disagree, it is reproduced under an assumption when "
    "something in the paper points to a choice under which it holds, and is otherwise not decidable.",
    "We had the paper's text without its images, so no curve was compared with a printed one.",
)
HOLDS, FAILS, UNTESTED = "holds", "does not hold", "is not tested by this config"
# For one claim, and for several.
_COUNTED = {
    REPRODUCED: ("is reproduced", "are reproduced"),
    ASSUMED: ("is reproduced under a stated assumption", "are reproduced under a stated assumption"),
    SETTLED: ("is a conjecture that we settle", "are conjectures that we settle"),
    UNDECIDABLE: ("is not decidable from the text", "are not decidable from the text"),
    DIFFERS: ("differs", "differ"),
}
_RANKED = (
    ("changes a result", "change a result"),
    ("is a misprint with no effect", "are misprints with no effect"),
    ("is a matter of rounding or wording", "are matters of rounding or wording"),
)
Row = dict[str, Any]


def _counts(counts: list[tuple[int, tuple[str, str]]]) -> str:
    return listed(f"{count} {words[count != 1]}" for count, words in counts if count)


@dataclass(frozen=True)
class Summary:
    """The rows of the claims table. `claims` are the paper's, and `checks` are our own."""

    claims: list[Row]
    checks: list[Row]

    @classmethod
    def read(cls, path: Path) -> "Summary":
        with path.open(encoding="utf-8-sig", newline="") as file:
            cells = [{name: from_text(cell) for name, cell in row.items()} for row in csv.DictReader(file)]
        # Version 0.1.0 wrote none of these three columns.
        rows: list[Row] = [{"rank": "", "main_result": "", "tried": ""} | row for row in cells]
        for row in rows:
            row["readings"] = row["tried"].split(verdicts.BETWEEN_READINGS) if row["tried"] else []
            ours = row["section"] == verdicts.OUR_CHECKS
            row["place"] = "We check" if ours else f"The paper says ({row['section']})"
            row["assumes"] = row["assumption"] and f"We assume that {row['assumption']}."
        return cls(
            [row for row in rows if row["section"] != verdicts.OUR_CHECKS],
            [row for row in rows if row["section"] == verdicts.OUR_CHECKS],
        )

    def having(self, verdict: str) -> list[Row]:
        return [row for row in self.claims if row["verdict"] == verdict]

    def _resting_on(self, result: str) -> list[Row]:
        return [row for row in self.claims if row["main_result"] == result]

    def _status(self, result: str) -> str:
        given = {row["verdict"] for row in self._resting_on(result)}
        return FAILS if DIFFERS in given else HOLDS if given <= {REPRODUCED, ASSUMED} else UNTESTED

    @property
    def main_results(self) -> list[Row]:
        """Each main result, with its status, and the claims that it rests on."""
        from fso_outage.paper.claims.catalogue import catalogue

        return [
            {"result": result, "status": self._status(result), "claims": rows}
            for result in catalogue().main_results.values()
            if (rows := self._resting_on(result))
        ]

    @property
    def headline(self) -> str:
        statuses = [self._status(result) for result in {row["main_result"] for row in self.claims} if result]
        if set(statuses) == {HOLDS}:
            return "The paper's main results hold."
        if set(statuses) <= {UNTESTED}:
            return "This config is not the paper's, so it does not test the paper's main results."
        words = {HOLDS: "hold", FAILS: "do not hold", UNTESTED: "are not tested by this config"}
        counts = _counts([(statuses.count(one), (one, several)) for one, several in words.items()])
        return f"Of the paper's {len(statuses)} main results, {counts}."

    @property
    def sentence(self) -> str:
        counts = _counts([(len(self.having(verdict)), words) for verdict, words in _COUNTED.items()])
        sentence = f"Of the paper's {len(self.claims)} claims, {counts}."
        if skipped := len(self.having(NOT_APPLICABLE)):
            sentence += f" The other {skipped} {'does' if skipped == 1 else 'do'} not apply to this config."
        return sentence

    @property
    def disagreements(self) -> str:
        """How much the claims that differ matter; empty if none does."""
        ranks = [row["rank"] for row in self.having(DIFFERS)]
        counts = [(ranks.count(rank), words) for rank, words in zip(verdicts.RANKS, _RANKED, strict=True)]
        counts.append((ranks.count(""), ("has no known explanation", "have no known explanation")))
        return f"Of those that differ, {_counts(counts)}." if ranks else ""

    @property
    def lines(self) -> list[str]:
        """The verdict, for a terminal."""
        failed = [
            f"A check of our own fails: {row['claim']}" for row in self.checks if row["verdict"] == DIFFERS
        ]
        return [*filter(None, (self.headline, self.sentence, self.disagreements)), *failed]

    @property
    def errata(self) -> list[Row]:
        """Each known disagreement that shows in this run, with its claims, the gravest first."""
        from fso_outage.paper.claims.catalogue import catalogue

        found = [
            erratum.model_dump() | {"claims": [row for row in self.claims if row["erratum"] == name]}
            for name, erratum in catalogue().errata.items()
        ]
        return sorted(
            (each for each in found if each["claims"]), key=lambda each: verdicts.RANKS.index(each["rank"])
        )

    @property
    def unexplained(self) -> list[Row]:
        return [row for row in self.claims + self.checks if row["verdict"] == DIFFERS and not row["erratum"]]

    @property
    def rescued(self) -> list[Row]:
        """The claims that hold, for which more than one reading was tried."""
        return [
            row for row in self.claims if row["verdict"] in (REPRODUCED, ASSUMED) and len(row["readings"]) > 1
        ]
