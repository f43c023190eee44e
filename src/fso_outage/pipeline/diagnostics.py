"""The notes and warnings that a run prints: on its studies, its figures, its tables and its settings."""

import json
from collections.abc import Collection, Iterator
from pathlib import Path

from fso_outage.diagnostics import YAML, distinct
from fso_outage.errors import InputError
from fso_outage.io.trees import describe, dotted
from fso_outage.io.yaml_files import read_yaml
from fso_outage.paper.printed import plan as printed
from fso_outage.paper.table_warnings import Occurrence, find_warnings, is_papers_own
from fso_outage.paper.wave_optics.plan import TABLES
from fso_outage.pipeline.plan import OVERRIDES, REPORT, Plan

MOST_TABLES_NAMED = 2

# The kind, which is "note" or "warning", and the text.
Message = tuple[str, str]


def _study_messages(folder: Path, plan: Plan, files: Collection[str]) -> Iterator[Message]:
    """The notes on these studies, and on how their files were read."""
    for job in plan.replications:
        if job.study.table in files:
            yield from map(tuple, json.loads((folder / job.messages_file).read_bytes())["diagnostics"])
    for jobs in plan.sweeps:
        if jobs.study.table in files:
            advice = jobs.study.advice + jobs.study.advice_on_chosen_beams(folder / jobs.study.table)
            yield from ((each.severity, each.text(YAML)) for each in distinct(advice))
            if jobs.weather_files:
                yield from map(tuple, json.loads((folder / jobs.conditions_file).read_bytes())["diagnostics"])


def _printed_notes(folder: Path, plan: Plan, files: Collection[str]) -> Iterator[Message]:
    """How the digitised files were read."""
    for figure in plan.printed_files:
        if printed.curve_table(figure) in files:
            curves = printed.stored_curves(folder, figure)
            notes = dict.fromkeys(f"{curve['file']}: {curve['notes']}" for curve in curves if curve["notes"])
            yield from (("note", note) for note in notes)


def _figure_warnings(folder: Path, plan: Plan, files: Collection[str]) -> list[str]:
    """The warnings in the logs of the jobs that drew these figures."""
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


def _table_names(occurrences: list[Occurrence]) -> str:
    """The tables with the most warned rows, and how many others there are."""
    largest_first = sorted(occurrences, key=lambda each: -each.warned_rows)
    tables = list(dict.fromkeys(each.table for each in largest_first))
    names = ", ".join(tables[:MOST_TABLES_NAMED])
    if len(tables) > MOST_TABLES_NAMED:
        names += f" and {len(tables) - MOST_TABLES_NAMED} more"
    return names


def _in_full(warning: str, occurrences: list[Occurrence]) -> str:
    warned_rows = sum(each.warned_rows for each in occurrences)
    rows = sum(each.rows for each in occurrences)
    return f"{warning} ({warned_rows:,} of {rows:,} points, in {_table_names(occurrences)})"


def _table_messages(folder: Path, plan: Plan, files: Collection[str]) -> Iterator[Message]:
    """Each warning in these tables once, and one note for all those that the paper's own config gives."""
    wave_optics = [TABLES[name] for name in ("summary", "outage", "fits")]
    tables = [*plan.tables, *wave_optics, *(jobs.study.table for jobs in plan.studies)]
    papers_own: dict[str, list[Occurrence]] = {}
    for warning, occurrences in find_warnings(folder, (name for name in tables if name in files)).items():
        if new := [each for each in occurrences if not is_papers_own(warning, each)]:
            yield "warning", _in_full(warning, new)
        else:
            papers_own[warning] = occurrences
    if not papers_own:
        return
    if REPORT in files:
        place = f'"Warnings" in {folder / REPORT}'
    else:
        occurrences = [each for found in papers_own.values() for each in found]
        place = f"the warnings column of {_table_names(occurrences)}"
    count = "1 warning" if len(papers_own) == 1 else f"{len(papers_own)} warnings"
    yield "note", f"for {count} that the paper's own config gives, see {place}"


def diagnostics(folder: Path, plan: Plan, files: Collection[str]) -> Iterator[Message]:
    """The notes and warnings on these files of the plan."""
    yield from _printed_notes(folder, plan, files)
    yield from _study_messages(folder, plan, files)
    yield from (("warning", text) for text in _figure_warnings(folder, plan, files))
    yield from _table_messages(folder, plan, files)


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
