"""The verdict on each claim: results/claims.csv."""

import math
import operator
from decimal import Decimal
from pathlib import Path
from typing import Any

import pandas as pd

from fso_outage.paper.claims import measures, outage_measures  # noqa: F401 (these register the measures)
from fso_outage.paper.claims.catalogue import ASSUMED, DIFFERS, NOT_APPLICABLE, REPRODUCED, Claim, catalogue
from fso_outage.paper.claims.results import MEASURES, Results
from fso_outage.tables.trees import describe, dotted
from fso_outage.tables.writing import write_csv

ABOUT = 0.05
# Finer than this, a table's value is rounding noise.
DECIMALS = 8
_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
COLUMNS = (
    *("id", "section", "claim", "paper", "ours", "difference", "tolerance", "unit"),
    *("verdict", "criterion", "assumption", "evidence", "erratum"),
)


def tolerance(printed: str, about: bool) -> float:
    """The one rule: a unit in the last printed digit, or 5 % where the paper says "about"."""
    return ABOUT * abs(float(printed)) if about else 10.0 ** int(Decimal(printed).as_tuple().exponent)


def _compare(claim: Claim, ours: float) -> tuple[dict[str, Any], bool]:
    if claim.printed is not None:
        difference, allowed = (
            round(ours - float(claim.printed), DECIMALS),
            tolerance(claim.printed, claim.about),
        )
        return {"difference": difference, "tolerance": allowed}, abs(difference) <= allowed
    sign, limit = str(claim.limit).split()
    return {"difference": round(ours - float(limit), DECIMALS)}, _COMPARISONS[sign](ours, float(limit))


def judge(claim: Claim, results: Results, config: dict[str, Any]) -> dict[str, Any]:
    """One row of the table. `config` is keyed by dotted names."""
    rule = "Within 5 %." if claim.about else "Within one unit in the last printed digit."
    row = claim.model_dump(include={"id", "section", "claim", "unit"})
    row |= {
        "paper": claim.printed or claim.limit,
        "criterion": claim.criterion or rule,
        "verdict": NOT_APPLICABLE,
    }
    needed = {key: value for name in claim.needs for key, value in catalogue().setups[name].items()}
    if changed := [key for key, value in needed.items() if config.get(key) != value]:
        return row | {"evidence": f"This config is not the paper's in {', '.join(changed)}."}
    try:
        found, evidence = MEASURES[claim.measure](results, **claim.of)
    except LookupError:
        found, evidence = math.nan, ""
    if math.isnan(found):
        return row | {"evidence": "This config's tables hold no point that tests it."}
    ours = round(float(found), DECIMALS)
    numbers, holds = _compare(claim, ours)
    assumed = [f"{each} = {describe(config[each])}" if each in config else each for each in claim.assumes]
    return row | {
        **numbers,
        "ours": ours,
        "verdict": (ASSUMED if assumed else REPRODUCED) if holds else DIFFERS,
        "assumption": "; ".join(assumed),
        "evidence": evidence,
        "erratum": "" if holds else claim.erratum,
    }


def write(settings: dict[str, Any], inputs: list[Path], outputs: list[Path]) -> None:
    results, config = Results(inputs), dict(dotted(settings))
    rows = [judge(claim, results, config) for claim in catalogue().claims]
    write_csv(outputs[0], pd.DataFrame(rows, columns=COLUMNS))
