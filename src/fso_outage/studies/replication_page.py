"""A replication's job: its table, its figures, and one page with each overlay, gap and verdict."""

import json
from pathlib import Path
from typing import Any

import pandas as pd

from fso_outage.analysis.comparison import plots
from fso_outage.analysis.comparison.compare import Comparison, axes_of, compare
from fso_outage.analysis.comparison.options import agreeing_curves
from fso_outage.analysis.comparison.tables import curve_table, point_table
from fso_outage.diagnostics import YAML, Diagnostic
from fso_outage.errors import InputError
from fso_outage.io import pages
from fso_outage.io.files import write_text
from fso_outage.io.published.reading import read_points
from fso_outage.io.tables.reading import ReadOptions
from fso_outage.io.writing import write_csv
from fso_outage.studies import record
from fso_outage.studies.replication import PublishedSection, ReplicationFile

_SHOWN_OF_A_POINT = ["curve", "row", "x", "published", "ours", "ratio", "gap_db", "point"]


def _compared(entry: PublishedSection, link: dict[str, Any], path: Path) -> Comparison:
    try:
        points = read_points(
            path, axes_of(entry.options), ReadOptions(entry.encoding, entry.decimal, entry.sheet)
        )
        return compare(points, link, entry.options, YAML)
    except InputError as error:
        raise error.within(path) from None


def _advice(comparison: Comparison, written: list[str]) -> list[Diagnostic]:
    unused = comparison.unused_field_advice(written)
    return [*comparison.diagnostics, *unused, *comparison.advice]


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
    tables, sections, comparisons = [], [], []
    said: dict[str, list[Any]] = {"diagnostics": [], "verdicts": []}
    for entry, link, image in zip(file.published, settings["links"], images, strict=True):
        path = Path(entry.file)
        title, comparison = entry.title or path.name, _compared(entry, link, path)
        # The study's own link may hold fields that only another entry needs.
        advice = _advice(comparison, [*entry.link, *(file.link if len(file.published) == 1 else ())])
        plots.draw([comparison], [image], title)
        comparisons.append(comparison)
        tables.append(point_table(comparison))
        tables[-1].insert(0, "source", title)
        sections.append(_section(title, comparison, link, image, advice))
        said["diagnostics"] += [(each.severity, each.within(path.name).text(YAML)) for each in advice]
        said["verdicts"] += [f"{title}: {sentence}" for sentence in comparison.sentences(YAML)]
    write_csv(table, pd.concat(tables))
    record.write(record_file, settings["study"])
    html = pages.render(
        Path(__file__).with_name("replication.html.jinja"),
        file=file,
        headline=agreeing_curves([*curve_table(comparisons).verdict]),
        sections=sections,
        table={"name": table.name, "content": pages.embedded(table, "text/csv")},
    )
    write_text(page, html)
    write_text(messages, json.dumps(said))
