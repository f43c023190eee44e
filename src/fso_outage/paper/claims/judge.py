"""The verdict on each claim: results/claims.csv."""

import math
import operator
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

import pandas as pd

from fso_outage.io.trees import dotted
from fso_outage.paper.claims import (  # noqa: F401 (the two modules of measures register them)
    changes,
    measures,
    outage_measures,
    real_beam,
    this_link,
    verdicts,
)
from fso_outage.paper.claims.catalogue import Claim, Part, Reading, catalogue
from fso_outage.paper.claims.results import MEASURES, Results
from fso_outage.paper.claims.verdicts import filled, in_words
from fso_outage.paper.digits import write_result
from fso_outage.prose import listed

# Finer than this, a difference of the tables' values is their rounding.
DECIMALS = 8
_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
COLUMNS = (
    *("id", "section", "claim", "paper", "ours", "difference", "tolerance", "unit"),
    *("verdict", "criterion", "assumption", "evidence", "erratum", "rank", "main_result", "tried"),
    *("paper_in_brief", "ours_in_brief"),
)


def tolerance(printed: str, about: bool, ours: float = math.inf) -> float:
    """How far ours may lie from a printed number, on its side of it.

    It must round to that number or be cut to it. Where the paper says "about", 5 % will do too.
    """
    last_digit = 10.0 ** int(Decimal(printed).as_tuple().exponent)
    allowed = last_digit if abs(ours) >= abs(float(printed)) else last_digit / 2
    return max(allowed, about * verdicts.CLOSE * abs(float(printed)))


def _compare(part: Part, ours: float) -> dict[str, Any]:
    """Compare one part of a claim: its cells in the table, whether it holds, and how far out it is."""
    if part.printed is not None:
        difference, allowed = (
            round(ours - float(part.printed), DECIMALS),
            tolerance(part.printed, part.about, ours),
        )
        cells = {"paper": part.printed, "ours": ours, "difference": difference, "tolerance": allowed}
        return cells | {"holds": abs(difference) < allowed, "excess": abs(difference) / allowed}
    sign, limit = str(part.limit).split()
    cells = {"paper": part.limit, "ours": ours, "difference": round(ours - float(limit), DECIMALS)}
    return cells | {"holds": _COMPARISONS[sign](ours, float(limit)), "excess": 1}


@dataclass(frozen=True)
class Outcome:
    """A claim under one reading. `cells` are those of the part that fails worst, or else of the first."""

    reading: Reading
    holds: bool
    values: list[float]
    finding: str
    cells: dict[str, Any]

    @classmethod
    def of(cls, claim: Claim, reading: Reading, results: Results) -> "Outcome":
        """Measure the claim under one reading. Raises LookupError if no point in the tables tests it."""
        values = [
            float(MEASURES[part.measure or claim.measure](results, **claim.of, **part.of, **reading.of))
            for part in claim.parts
        ]
        if any(map(math.isnan, values)):
            raise LookupError
        judged = [
            _compare(part, round(ours, DECIMALS)) | {"unit": part.unit or claim.unit}
            for part, ours in zip(claim.parts, values, strict=True)
            if part.printed or part.limit
        ]
        failing = [each for each in judged if not each["holds"]]
        cells = max(failing, key=lambda each: each["excess"]) if failing else judged[0]
        return cls(reading, not failing, values, filled(claim.finding, values), cells)

    @property
    def sentence(self) -> str:
        pointed = " (our assumption throughout)" if self.reading.ground else ""
        ending = "holds" if self.holds else "fails"
        return f"If {self.reading.text}{pointed}, {self.finding}: the claim {ending}."


@dataclass(frozen=True)
class _Span:
    """One part's values under all the readings, which a template shows as a range."""

    values: tuple[float, ...]

    def __format__(self, spec: str) -> str:
        ends = (format(end, spec) for end in (min(self.values), max(self.values)))
        return " to ".join(dict.fromkeys(ends))


def _paper_in_brief(claim: Claim) -> str:
    printed = ", ".join(part.printed for part in claim.parts if part.printed)
    return filled(claim.paper or f"{printed} {claim.unit}".strip(), ())


def _ours_in_brief(claim: Claim, outcomes: list[Outcome]) -> str:
    return filled(claim.ours, map(_Span, zip(*(outcome.values for outcome in outcomes), strict=True)))


def _verdict(claim: Claim, outcomes: list[Outcome], on_other_choices: bool) -> str:
    holding = sum(outcome.holds for outcome in outcomes)
    if not holding:
        # A failure under a user's own choice of what the paper leaves out says nothing against the paper.
        return verdicts.UNDECIDABLE if on_other_choices else verdicts.DIFFERS
    if claim.conjecture:
        return verdicts.SETTLED
    whatever_the_reading = holding == len(outcomes) > 1 or not outcomes[0].reading.text
    pointed_to = [outcome.holds for outcome in outcomes if outcome.reading.ground]
    if not (whatever_the_reading or (pointed_to and all(pointed_to))):
        return verdicts.UNDECIDABLE
    return verdicts.REPRODUCED if whatever_the_reading and not claim.assumes else verdicts.ASSUMED


def judge(claim: Claim, results: Results, config: dict[str, Any], shipped: dict[str, Any]) -> dict[str, Any]:
    """One row of the table. This run's config and the shipped one are keyed by dotted names."""
    row = claim.model_dump(include={"id", "section", "unit", "criterion"})
    row |= {
        "claim": filled(claim.claim, ()),
        "paper": claim.parts[0].printed or claim.parts[0].limit,
        "paper_in_brief": _paper_in_brief(claim),
        "verdict": verdicts.NOT_APPLICABLE,
        "main_result": catalogue().main_results.get(claim.main_result or ""),
    }
    needed = {key: value for name in claim.needs for key, value in catalogue().setups[name].items()}
    if changed := [key for key, value in needed.items() if config.get(key) != value]:
        return row | {"evidence": f"This config is not the paper's in {listed(changed)}."}
    results = results if claim.section == verdicts.OUR_CHECKS else results.in_the_papers_weathers()
    try:
        outcomes = [Outcome.of(claim, reading, results) for reading in claim.readings]
    except LookupError:
        return row | {"evidence": "This config's tables hold no point that tests it."}
    assumptions = [catalogue().assumptions[name] for name in claim.assumes]
    other_choices = [key for each in assumptions for key in each.keys if config[key] != shipped[key]]
    verdict = _verdict(claim, outcomes, bool(other_choices))
    chosen = next((each for each in outcomes if each.reading.ground), outcomes[0])
    assumed = [filled(each.text, (in_words(config[key]) for key in each.keys)) for each in assumptions]
    if verdict == verdicts.ASSUMED and chosen.reading.text:
        assumed.insert(0, chosen.reading.text)
    evidence = f"We find that {chosen.finding}."
    if verdict == verdicts.UNDECIDABLE and any(each.holds for each in outcomes):
        holding = sum(each.holds for each in outcomes)
        evidence = f"{claim.open} It holds under {holding} of {len(outcomes)} readings.".strip()
    elif verdict == verdicts.UNDECIDABLE:
        evidence += f" It fails with this config's {listed(other_choices)}, which the paper does not give."
    erratum = catalogue().errata.get(claim.erratum or "") if verdict == verdicts.DIFFERS else None
    return (
        row
        | chosen.cells
        | {
            "verdict": verdict,
            "assumption": "; and that ".join(assumed),
            "evidence": evidence,
            "ours_in_brief": _ours_in_brief(claim, outcomes if verdict == verdicts.UNDECIDABLE else [chosen]),
            "erratum": erratum and claim.erratum,
            "rank": erratum and erratum.rank,
            "tried": verdicts.BETWEEN_READINGS.join(each.sentence for each in outcomes if each.reading.text),
        }
    )


def write(settings: dict[str, Any], *, tables: list[Path], claims: Path) -> None:
    results, config, shipped = (
        Results([*tables, *map(Path, settings["brute_force"])]),
        dict(dotted(settings["config"])),
        dict(dotted(settings["shipped"])),
    )
    rows = [judge(claim, results, config, shipped) for claim in catalogue().claims]
    untested = (verdicts.UNDECIDABLE, verdicts.NOT_APPLICABLE)
    leaves_a_result_open = any(row["main_result"] and row["verdict"] in untested for row in rows)
    links = results.rows("parameters/fig2")
    rows += [real_beam.row(links), *changes.rows(settings["config"], settings["shipped"])]
    if leaves_a_result_open or changes.moves_the_link(settings["config"], settings["shipped"]):
        rows += this_link.rows(links)
    write_result(claims, pd.DataFrame(rows, columns=COLUMNS))
