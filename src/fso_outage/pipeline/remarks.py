"""What a run says: the settings that it drops, how weather files were read, and each warning, once."""

import collections
import csv
import json
from collections.abc import Collection, Iterator
from pathlib import Path

from fso_outage.errors import InputError
from fso_outage.io.trees import describe, dotted
from fso_outage.io.yaml_files import read_yaml
from fso_outage.link.schema import SEPARATOR
from fso_outage.paper.wave_optics.plan import TABLES
from fso_outage.pipeline.plan import OVERRIDES, Plan

MOST_TABLES_NAMED = 2


def _count_warnings(table: Path) -> tuple[collections.Counter[str], int]:
    """How many rows carry each warning, and how many rows there are."""
    with table.open(encoding="utf-8", newline="") as file:
        rows = csv.reader(file)
        cells = collections.Counter(row[-1] for row in rows) if next(rows)[-1] == "warnings" else {}
    counts: collections.Counter[str] = collections.Counter()
    for text, count in cells.items():
        counts.update(dict.fromkeys(filter(None, text.split(SEPARATOR)), count))
    return counts, sum(cells.values())


def _figure_warnings(folder: Path, plan: Plan, files: Collection[str]) -> list[str]:
    """Those that the jobs which drew these figures left in their logs."""
    logs = [
        folder / f"logs/{jobs.key}/plots.log"
        for jobs in plan.studies
        if any(name in files for name in jobs.study.figures)
    ]
    if any(name in files for name in plan.figures("png")):
        logs += sorted(folder.glob("logs/figures/*.log"))
    if any(name in files for name in plan.wave_optics.figures("png")):
        logs.append(folder / "logs/wave_optics/figures.log")
    lines = (line for log in logs if log.exists() for line in log.read_text(encoding="utf-8").splitlines())
    return list(
        dict.fromkeys(line.removeprefix("warning: ") for line in lines if line.startswith("warning: "))
    )


def remarks(folder: Path, plan: Plan, files: Collection[str]) -> Iterator[tuple[str, str]]:
    """The kind and the text of each remark on these files of the plan."""
    for jobs in plan.studies:
        if jobs.study.table in files:
            yield from (("note", note) for note in jobs.study.notes)
            for name in jobs.chunk_inputs.values():
                yield from map(tuple, json.loads((folder / name).read_bytes())["remarks"])
    yield from (("warning", text) for text in _figure_warnings(folder, plan, files))
    places = collections.defaultdict(list)
    for table in (
        *plan.tables,
        TABLES["summary"],
        TABLES["outage"],
        TABLES["fits"],
        *(jobs.study.table for jobs in plan.studies),
    ):
        if table in files:
            counts, size = _count_warnings(folder / table)
            for sentence, count in counts.items():
                places[sentence].append((table, count, size))
    for sentence, found in places.items():
        tables, counts_in_each, sizes = zip(*sorted(found, key=lambda place: -place[1]), strict=True)
        others = len(tables) - MOST_TABLES_NAMED
        named = ", ".join(tables[:MOST_TABLES_NAMED]) + f" and {others} more" * (others > 0)
        yield "warning", f"{sentence} ({sum(counts_in_each):,} of {sum(sizes):,} points, in {named})"


def dropped_settings(folder: Path, plan: Plan) -> str:
    """The settings of the folder's last run that this run does not give; empty if there are none."""
    try:
        before = read_yaml(folder / OVERRIDES)
    except InputError:
        return ""
    given, now = dict(dotted(plan.overrides)), dict(dotted(plan.settings))
    return ", ".join(
        f"{key}={'null' if value is None else describe(value)}"
        for key, value in dotted(before)
        if not isinstance(value, dict) and key not in given and now.get(key) != value
    )
