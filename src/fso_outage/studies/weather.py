"""A study's weather record, which is read and checked once for all of its chunks."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from fso_outage.analysis.availability.conditions import Conditions, placeholders
from fso_outage.analysis.availability.evaluate import record_warnings
from fso_outage.analysis.questions import AVAILABILITY
from fso_outage.errors import InputError
from fso_outage.io.files import write_text
from fso_outage.io.weather.record import Record, read_record
from fso_outage.io.weather.reports import WeatherOptions
from fso_outage.link.schema import FIELDS, overlay, quantities_of, without
from fso_outage.link.schema.checks import link_problems
from fso_outage.studies.loading import placed


def _check(record: Record, settings: dict[str, Any]) -> None:
    """Refuse a record that does not fit the study's links."""
    supplied = quantities_of(Conditions.of(record).columns)
    problems = [
        f"{name} varies, but the weather file gives it; remove it"
        for name in settings["moving"]
        if quantities_of([name]) & supplied
    ]
    try:
        given = {
            name: overlay(own, placeholders(Conditions.of(record).columns, own))
            for name, own in settings["given"].items()
        }
        for scenario, fields in given.items():
            # The study has checked its own values against one another, so no case is left to try.
            found = link_problems(fields, AVAILABILITY.requirements, cases=lambda names: [])
            problems += [placed(problem, scenario) for problem in found]
    except InputError as error:
        problems += error.problems
    if problems:
        refusal = InputError(*problems)
        # A sweep from Python has no file.
        raise refusal.within(settings["study"]) if Path(settings["study"]).name else refusal


def _diagnostics(record: Record, settings: dict[str, Any]) -> list[tuple[str, str]]:
    """What the run should say of the record: each sentence, after its severity."""
    about = ", ".join(f"{name}: {text}" for name, text in record.about.items() if text)
    found = [("note", about)]
    found += [("warning", each) for each in record_warnings(record)]
    kept = without(dict.fromkeys(settings["written"]), Conditions.of(record).columns)
    if replaced := sorted(set(settings["written"]) - kept.keys()):
        found.append(("note", f"for availability, it replaces the study's {', '.join(replaced)}"))
    named = {name for own in settings["given"].values() for name in own}
    unnamed = [name for name in ("fog_model", "visibility_threshold") if name not in named]
    if record.visibility_km is not None and unnamed:
        defaults = " and ".join(f"{name}: {FIELDS[name].default}" for name in unnamed)
        found.append(("note", f"its visibility is taken with {defaults}"))
    return found


def read_conditions(settings: dict[str, Any], files: list[Path]) -> dict[str, Any]:
    """The record's conditions for the chunks, and what the run should say of it, in a form to store."""
    record = read_record(files, WeatherOptions(**settings["options"]))
    _check(record, settings)
    conditions, _ = Conditions.of(record).distinct()
    source = files[0].name if len(files) == 1 else f"{files[0].name} and {len(files) - 1} more"
    return {
        "conditions": {
            name: None if each is None else each.tolist() for name, each in vars(conditions).items()
        },
        "hours_missing": record.hours_missing,
        "resolution": record.resolution,
        "diagnostics": [(severity, f"{source}: {text}") for severity, text in _diagnostics(record, settings)],
    }


def read_once(settings: dict[str, Any], *, files: list[Path], conditions_file: Path) -> None:
    write_text(conditions_file, json.dumps(read_conditions(settings, files)))


def unpacked(stored: dict[str, Any]) -> tuple[Conditions, float, float]:
    """What `read_conditions` gave: the conditions, the hours missing and the record's resolution."""
    conditions = Conditions(*(values and np.array(values) for values in stored["conditions"].values()))
    return conditions, stored["hours_missing"], stored["resolution"]
