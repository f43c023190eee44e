"""The claims table as readers see it: counts, errata and rounded numbers."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fso_outage.paper.claims.catalogue import (
    ASSUMED,
    DIFFERS,
    NOT_APPLICABLE,
    OUR_CHECKS,
    REPRODUCED,
    catalogue,
)
from fso_outage.tables.stored import read_frame

TOLERANCE_RULE = (
    "A number is reproduced if ours is within one unit in its last printed digit, "
    'or within 5 % where the paper says "about". '
    "A statement has its criterion beside it. Where the wording is loose, "
    "the criteria read it one way throughout: "
    '"close" is 5 %, "the same" and "considerable" for a loss are 1 dB, "much" is a factor of 2, '
    '"dramatic" is 3 dB, '
    "and an identity holds to 1e-6."
)


def _number(value: float) -> str:
    return "" if math.isnan(value) else f"{value + 0:.4g}"


@dataclass(frozen=True)
class Summary:
    """`claims` are the paper's, and `checks` are our statistical tests."""

    claims: list[dict[str, Any]]
    checks: list[dict[str, Any]]

    @classmethod
    def read(cls, path: Path) -> "Summary":
        rows = read_frame(path).to_dict("records")
        for row in rows:
            unit = f" {row['unit']}" if row["unit"] else ""
            row["paper_text"] = row["paper"].replace("<=", "≤").replace(">=", "≥") + unit
            row["ours_text"] = _number(row["ours"]) and _number(row["ours"]) + unit
            row["difference_text"] = "" if math.isnan(row["tolerance"]) else f"{row['difference'] + 0:+.2g}"
        return cls(
            [row for row in rows if row["section"] != OUR_CHECKS],
            [row for row in rows if row["section"] == OUR_CHECKS],
        )

    def count(self, verdict: str) -> int:
        return sum(row["verdict"] == verdict for row in self.claims)

    @property
    def sentence(self) -> str:
        kept, assumed, differing, skipped = map(self.count, (REPRODUCED, ASSUMED, DIFFERS, NOT_APPLICABLE))
        return (
            f"Of the paper's {len(self.claims)} claims, {kept} {'is' if kept == 1 else 'are'} reproduced, "
            f"{assumed} {'is' if assumed == 1 else 'are'} reproduced under a stated assumption "
            f"and {differing} differ{'s' * (differing == 1)}."
            + (f" The other {skipped} do not apply to this config." if skipped else "")
        )

    @property
    def errata(self) -> list[dict[str, Any]]:
        """Each known disagreement that shows in this run, with its claims."""
        found = [
            erratum.model_dump() | {"claims": [row for row in self.claims if row["erratum"] == name]}
            for name, erratum in catalogue().errata.items()
        ]
        return [erratum for erratum in found if erratum["claims"]]

    @property
    def unexplained(self) -> list[dict[str, Any]]:
        return [row for row in self.claims + self.checks if row["verdict"] == DIFFERS and not row["erratum"]]
