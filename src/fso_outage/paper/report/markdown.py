"""results/claims.md: the verdict, to read without running anything."""

import itertools
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from fso_outage.io.files import write_text
from fso_outage.io.writing import escape_markdown, markdown_table
from fso_outage.paper.claims.verdicts import SETTLED, UNDECIDABLE
from fso_outage.paper.report.summary import PAPER, RULES, Row, Summary


def _what_we_find(row: Row) -> str:
    return " ".join(filter(None, (row["evidence"], row["criterion"], row["assumes"])))


def _table(rows: list[Row], first: str) -> str:
    cells = ([row["section"], row["claim"], _what_we_find(row), row["verdict"]] for row in rows)
    return markdown_table(("Section", first, "What we find", "Verdict"), cells)


def _bullets(lines: Any) -> str:
    return "".join(f"- {escape_markdown(line)}\n" for line in lines)


def _account(row: Row) -> Iterator[str]:
    """What the paper says, what we find, and each reading that was tried."""
    says, found = map(escape_markdown, (row["claim"], _what_we_find(row)))
    yield f"**{row['place']}:** {says} {found}\n"
    if row["readings"]:
        yield "What we tried:\n\n" + _bullets(row["readings"])


def _parts(summary: Summary) -> Iterator[str]:
    yield from ("# The verdict on the paper\n", f"**{summary.headline}**\n")
    yield markdown_table(
        ("Main result", "Verdict"),
        ([each["result"], f"It {each['status']}."] for each in summary.main_results),
    )
    yield f"{summary.sentence} {summary.disagreements}".strip() + "\n"
    yield f"The paper is {PAPER}. This page is generated from [claims.csv](claims.csv).\n"
    yield "## Errata\n"
    if not summary.errata + summary.unexplained:
        yield "None of the known disagreements applies to this config.\n"
    for rank, errata in itertools.groupby(summary.errata, lambda erratum: erratum["rank"]):
        yield f"### {rank.capitalize()}\n"
        for erratum in errata:
            yield from (f"#### {erratum['title']}\n", erratum["text"] + "\n")
            yield from itertools.chain.from_iterable(map(_account, erratum["claims"]))
    sections = {
        "### With no known explanation": summary.unexplained,
        "## Not decidable from the text": summary.having(UNDECIDABLE),
        "## A conjecture, settled here": summary.having(SETTLED),
        "## Claims that hold, and that can be read in more than one way": summary.rescued,
    }
    for heading, rows in sections.items():
        if rows:
            yield heading + "\n"
            yield from itertools.chain.from_iterable(map(_account, rows))
    yield from ("## How we judge\n", _bullets(RULES))
    yield from ("## Every claim\n", _table(summary.claims, "What the paper says"))
    yield from ("## Checks of our own\n", _table(summary.checks, "Check"))


def write(settings: dict[str, Any], *, claims: Path, markdown: Path) -> None:
    write_text(markdown, "\n".join(_parts(Summary.read(claims))))
