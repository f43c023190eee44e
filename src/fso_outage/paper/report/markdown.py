"""results/claims.md: the verdict and the errata, to read without running anything."""

from pathlib import Path
from typing import Any

from fso_outage.paper.report.summary import TOLERANCE_RULE, Summary
from fso_outage.tables.files import write_text
from fso_outage.tables.markup import markdown_table


def _table(rows: list[dict[str, Any]]) -> str:
    def notes(row: dict[str, Any]) -> str:
        return " ".join(
            filter(
                None,
                [row["criterion"], row["evidence"], row["assumption"] and f"Assumes {row['assumption']}."],
            )
        )

    cells = (
        [row[name] for name in ("section", "claim", "paper_text", "ours_text", "verdict")] + [notes(row)]
        for row in rows
    )
    return markdown_table(
        ("Section", "Claim", "Paper, or limit", "Ours", "Verdict", "Criterion and evidence"), cells
    )


def _evidence(rows: list[dict[str, Any]]) -> str:
    cells = ([row["claim"], row["paper_text"], row["ours_text"], row["evidence"]] for row in rows)
    return markdown_table(("Claim", "Paper, or limit", "Ours", "Evidence"), cells)


def write(settings: dict[str, Any], inputs: list[Path], outputs: list[Path]) -> None:
    summary = Summary.read(inputs[0])
    parts = [
        "# The verdict on the paper\n",
        "Generated from [claims.csv](claims.csv).\n",
        f"**{summary.sentence}**\n",
    ]
    parts += [TOLERANCE_RULE + "\n", "## Errata\n"]
    for erratum in summary.errata:
        parts += [f"### {erratum['title']}\n", erratum["text"] + "\n", _evidence(erratum["claims"])]
    if summary.unexplained:
        parts += ["### Differences with no known explanation\n", _evidence(summary.unexplained)]
    parts += [
        "## Every claim\n",
        _table(summary.claims),
        "## Statistical checks of our own\n",
        _table(summary.checks),
    ]
    write_text(outputs[0], "\n".join(parts))
