"""A replication's job: its table, its figures, and one page with each overlay, gap and verdict."""

import json
from pathlib import Path
from typing import Any

from fso_outage.analysis.comparison import plots
from fso_outage.analysis.comparison.compare import Comparison
from fso_outage.analysis.comparison.options import agreeing_curves
from fso_outage.analysis.comparison.tables import curve_table, point_table
from fso_outage.diagnostics import YAML, Diagnostic
from fso_outage.io import pages
from fso_outage.io.files import write_text
from fso_outage.io.writing import write_csv
from fso_outage.studies import record
from fso_outage.studies.replication import ReplicationFile
from fso_outage.studies.replication_table import compared_entries, table_of

_SHOWN_OF_A_POINT = ["curve", "row", "x", "published", "ours", "ratio", "gap_db", "point"]


def _section(
    title: str, comparison: Comparison, link: dict[str, Any], image: Path, advice: list[Diagnostic]
) -> dict[str, Any]:
    points = point_table(comparison)[_SHOWN_OF_A_POINT].dropna(axis="columns", how="all")
    return {
        "title": title,
        "image": pages.embedded(image, "image/png"),
        "tolerance": comparison.tolerance_sentence,
        "curves": curve_table([comparison]).to_dict("records"),
        "points": pages.grid(points.rename(columns={"x": comparison.options.x or ""})),
        "link": {
            name: ", ".join(map(str, value)) if isinstance(value, list) else value
            for name, value in link.items()
        },
        "remarks": [each.text(YAML) for each in (*advice, *comparison.warnings)],
    }


def write(
    settings: dict[str, Any],
    *,
    points: list[Path],
    table: Path,
    record_file: Path,
    images: list[Path],
    page: Path,
    messages: Path,
) -> None:
    """`messages` is for what the command prints, so that it can do so again without this job."""
    file = ReplicationFile.model_validate(settings["study"])
    entries, sections = compared_entries(file, settings["links"]), []
    said: dict[str, list[Any]] = {"diagnostics": [], "verdicts": []}
    formats = len(images) // len(entries)
    for place, (entry, link) in enumerate(zip(entries, settings["links"], strict=True)):
        title, file_name, comparison, advice = entry
        own_images = images[place * formats : (place + 1) * formats]
        plots.draw([comparison], own_images, title)
        sections.append(_section(title, comparison, link, own_images[0], advice))
        said["diagnostics"] += [(each.severity, each.within(file_name).text(YAML)) for each in advice]
        said["verdicts"] += [f"{title}: {sentence}" for sentence in comparison.sentences(YAML)]
    write_csv(table, table_of(entries))
    record.write(record_file, settings["study"])
    html = pages.render(
        Path(__file__).with_name("replication.html.jinja"),
        file=file,
        headline=agreeing_curves([*curve_table(entry.comparison for entry in entries).verdict]),
        sections=sections,
        table={"name": table.name, "content": pages.embedded(table, "text/csv")},
    )
    write_text(page, html)
    write_text(messages, json.dumps(said))
