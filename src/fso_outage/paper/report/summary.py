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
    FAILS,
    HOLDS,
    IN_PART,
    INAPPLICABLE,
    NOT_APPLICABLE,
    REPRODUCED,
    SETTLED,
    UNDECIDABLE,
    UNTESTED,
)
from fso_outage.prose import first_few, listed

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
    'more than that, and "considerable", "significant" or "strong" is more. "Much" is a factor of 2, and '
    '"dramatic" is 3 dB. These limits are ours, and each stands beside the value so that you can apply '
    "your own.",
    "Losses and gains are in electrical dB, as the paper's are, which is twice the optical dB. "
    "A pair such as (35, 35) cm is a horizontal and a vertical value.",
    "Where the text leaves a choice open, we tried each reasonable one that we could find. A claim differs "
    "only if it fails under all of them. If they disagree, it is reproduced under an assumption when it "
    "holds under each choice that the paper points to. Otherwise it is not decidable, which is no erratum. "
    "A choice that we found by trying passes no claim.",
    "An erratum changes a result only if one of the main results rests on it.",
    "We had the paper's text without its images, so no curve was compared with a printed one.",
)
GROUNDS = "Every claim is judged with one set of assumptions, to which the paper points:"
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
    ("changes a quoted number", "change quoted numbers"),
    ("is a misprint with no effect", "are misprints with no effect"),
    ("is a matter of rounding or wording", "are matters of rounding or wording"),
)
_PLURALS = {
    HOLDS: "hold",
    IN_PART: "hold in part",
    FAILS: "do not hold",
    INAPPLICABLE: "do not apply",
    UNTESTED: "are not tested by this config",
}
_NOT_CLAIMS = (verdicts.OUR_CHECKS, verdicts.CHANGES, verdicts.THIS_LINK, verdicts.REAL_BEAM)
# Earlier versions lacked some of these columns.
_LATER_COLUMNS = dict.fromkeys(("rank", "main_result", "tried", "paper_in_brief", "ours_in_brief"), "")
Row = dict[str, Any]


def _counts(counts: list[tuple[int, tuple[str, str]]]) -> str:
    return listed(f"{count} {words[count != 1]}" for count, words in counts if count)


def _status_counts(statuses: list[str]) -> str:
    return _counts([(statuses.count(one), (one, several)) for one, several in _PLURALS.items()])


@dataclass(frozen=True)
class Summary:
    """The rows of the claims table, by their section.

    `claims` are the paper's, and `checks` are our own. `changes` are the settings that are not the paper's,
    and `this_link` has the main results on the link that they give. `real_beam` is None in an older table.
    """

    claims: list[Row]
    checks: list[Row]
    changes: list[Row]
    this_link: list[Row]
    real_beam: Row | None

    @classmethod
    def read(cls, path: Path) -> "Summary":
        with path.open(encoding="utf-8-sig", newline="") as file:
            cells = [{name: from_text(cell) for name, cell in row.items()} for row in csv.DictReader(file)]
        rows: list[Row] = [_LATER_COLUMNS | row for row in cells]
        for row in rows:
            row["readings"] = row["tried"].split(verdicts.BETWEEN_READINGS) if row["tried"] else []
            ours = row["section"] == verdicts.OUR_CHECKS
            row["place"] = "We check" if ours else f"The paper says ({row['section']})"
            row["assumes"] = row["assumption"] and f"We assume that {row['assumption']}."
        checks, changes, this_link, real_beam = (
            [row for row in rows if row["section"] == section] for section in _NOT_CLAIMS
        )
        claims = [row for row in rows if row["section"] not in _NOT_CLAIMS]
        return cls(claims, checks, changes, this_link, real_beam[0] if real_beam else None)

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
        return f"Of the paper's {len(statuses)} main results, {_status_counts(statuses)}."

    @property
    def tests_the_paper(self) -> bool:
        """Whether the config is close enough to the paper's to test one of its main results."""
        return any(self._status(row["main_result"]) != UNTESTED for row in self.claims if row["main_result"])

    @property
    def link_headline(self) -> str:
        """The main results on this config's link; empty if that is the paper's."""
        statuses = [row["verdict"] for row in self.this_link]
        if not statuses:
            return ""
        if set(statuses) == {HOLDS}:
            return f"On this link, all {len(statuses)} of the paper's main results hold."
        return f"The paper has {len(statuses)} main results. On this link, {_status_counts(statuses)}."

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
        lines = []
        if self.changes:
            changed = [f"{row['id']} = {row['ours_in_brief']}" for row in self.changes]
            lines.append(f"Changed from the paper's config: {first_few(changed)}")
        lines.append(self.link_headline)
        lines += [f"  {row['verdict']}: {row['claim']}" for row in self.this_link]
        if self.tests_the_paper or not self.this_link:
            lines += [self.headline, self.sentence, self.disagreements]
        return [*filter(None, lines), *failed]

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
