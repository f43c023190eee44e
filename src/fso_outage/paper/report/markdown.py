"""results/claims.md: the verdict, to read without running anything."""

import itertools
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from fso_outage.io.files import write_text
from fso_outage.io.writing import escape_markdown, markdown_table
from fso_outage.paper.claims.catalogue import catalogue
from fso_outage.paper.claims.verdicts import NOT_APPLICABLE
from fso_outage.paper.report.summary import GROUNDS, PAPER, RULES, Row, Summary


def _table(rows: list[Row], header: dict[str, str]) -> str:
    """`header` has the heading of each column that is shown."""
    return markdown_table(list(header.values()), ([row[name] for name in header] for row in rows))


def _claims_table(rows: list[Row], first: str) -> str:
    values = {"paper_in_brief": "Paper", "ours_in_brief": "Ours", "verdict": "Verdict"}
    return _table(rows, {"section": "Section", "claim": first} | values)


def _bullets(lines: Iterable[str]) -> str:
    return "".join(f"- {escape_markdown(line)}\n" for line in lines)


def _account(row: Row) -> Iterator[str]:
    """What the paper says, what we find, and each reading that was tried."""
    text = " ".join((row["claim"], row["evidence"], row["criterion"], row["assumes"]))
    yield f"**{row['place']}:** {escape_markdown(text)} *Verdict: {row['verdict']}.*\n"
    if row["readings"]:
        yield _bullets(row["readings"])


def _opening(summary: Summary) -> Iterator[str]:
    if summary.changes:
        yield "This config is not the paper's.\n"
        yield _table(summary.changes, {"id": "Setting", "paper_in_brief": "Was", "ours_in_brief": "Is"})
    if summary.this_link:
        yield f"**{summary.link_headline}**\n"
        yield _table(summary.this_link, {"claim": "Main result", "evidence": "Here", "verdict": "Verdict"})
        yield f"{summary.headline}\n"
    else:
        yield f"**{summary.headline}**\n"
        yield _table(summary.main_results, {"result": "Main result", "status": "Verdict"})
    yield f"{summary.sentence} {summary.disagreements}".strip() + "\n"
    if beam := summary.real_beam:
        headline, evidence = escape_markdown(beam["claim"]), escape_markdown(beam["evidence"])
        yield f"Apart from the verdict: **{headline}** {evidence}\n"
    yield f"The paper is {PAPER}. This page is generated from [claims.csv](claims.csv).\n"


def _errata(summary: Summary) -> Iterator[str]:
    if not summary.errata + summary.unexplained:
        yield "None of the known disagreements applies to this config.\n"
    for rank, errata in itertools.groupby(summary.errata, lambda erratum: erratum["rank"]):
        yield f"### {rank.capitalize()}\n"
        yield from (f"**{erratum['title']}.** {erratum['text']}\n" for erratum in errata)
    if summary.unexplained:
        yield "### With no known explanation\n"
        yield _bullets(f"{row['claim']} {row['evidence']}" for row in summary.unexplained)


def _parts(summary: Summary) -> Iterator[str]:
    yield "# The verdict on the paper\n"
    yield from _opening(summary)
    yield "## Errata\n"
    yield from _errata(summary)
    yield from ("## Every claim\n", _claims_table(summary.claims, "What the paper says"))
    yield from ("## Checks of our own\n", _claims_table(summary.checks, "Check"))
    yield from ("## How we judge\n", _bullets(RULES), GROUNDS + "\n", _bullets(catalogue().grounds.values()))
    yield "## The evidence, and the readings that we tried\n"
    for row in summary.claims + summary.checks:
        if row["verdict"] != NOT_APPLICABLE:
            yield from _account(row)


def write(settings: dict[str, Any], *, claims: Path, markdown: Path) -> None:
    write_text(markdown, "\n".join(_parts(Summary.read(claims))))
