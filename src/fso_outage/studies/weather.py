"""Availability over a study's sweep."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from fso_outage.analysis.availability.conditions import Conditions, blocked_in, flags_in, outage_in
from fso_outage.analysis.availability.evaluate import completed, downtime, record_warnings, unresolved_flag
from fso_outage.analysis.availability.placeholders import placeholders
from fso_outage.analysis.questions import AVAILABILITY
from fso_outage.errors import InputError
from fso_outage.io.files import write_text
from fso_outage.io.weather.record import Record, read_record
from fso_outage.io.weather.reports import WeatherOptions
from fso_outage.link.model import Link
from fso_outage.link.points import Block
from fso_outage.link.schema import FIELDS, overlay, quantities_of, without
from fso_outage.link.schema.checks import link_problems
from fso_outage.metrics.columns import Columns, gather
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
        raise InputError(*problems).within(settings["study"])


def read_once(settings: dict[str, Any], *, files: list[Path], conditions_file: Path) -> None:
    """Store the record's conditions for the chunks, and what the run should say of it."""
    record = read_record(files, WeatherOptions(**settings["options"]))
    _check(record, settings)
    conditions, _ = Conditions.of(record).distinct()
    about = ", ".join(f"{name}: {text}" for name, text in record.about.items() if text)
    remarks = [("note", about), *(("warning", each) for each in record_warnings(record))]
    replaced = (
        set(settings["written"]) - without(dict.fromkeys(settings["written"]), conditions.columns).keys()
    )
    remarks += [("note", f"for availability, it replaces the study's {', '.join(sorted(replaced))}")] * bool(
        replaced
    )
    if record.visibility_km is not None:
        named = {name for own in settings["given"].values() for name in own}
        unnamed = [
            f"{name}: {FIELDS[name].default}"
            for name in ("fog_model", "visibility_threshold")
            if name not in named
        ]
        remarks += [("note", f"its visibility is taken with {' and '.join(unnamed)}")] * bool(unnamed)
    more = f" and {len(files) - 1} more" * (len(files) > 1)
    stored = {
        "conditions": {
            name: None if each is None else each.tolist() for name, each in vars(conditions).items()
        },
        "hours_missing": record.hours_missing,
        "resolution": record.resolution,
        "remarks": [(kind, f"{files[0].name}{more}: {text}") for kind, text in remarks],
    }
    write_text(conditions_file, json.dumps(stored))


def read_stored(path: Path) -> tuple[Conditions, float, float]:
    """What `read_once` wrote: the conditions, the hours missing and the record's resolution."""
    stored = json.loads(path.read_bytes())
    conditions = Conditions(*(values and np.array(values) for values in stored["conditions"].values()))
    return conditions, stored["hours_missing"], stored["resolution"]


def availability_columns(
    link: Link, conditions: Conditions, hours_missing: float, resolution: float
) -> Columns:
    hours = {"hours_used": conditions.hours.sum(), "hours_missing": hours_missing}

    def compute(block: Block) -> Columns:
        rows = []
        for row, threshold in zip(block.rows, block.log_threshold.tolist(), strict=True):
            channel = block.channel.take(np.array([row]))
            outage, blocked = (each(channel, threshold, conditions) for each in (outage_in, blocked_in))
            flags = np.bitwise_or.reduce(flags_in(channel, conditions))
            flags |= unresolved_flag(conditions, outage, resolution)
            rows.append(downtime(conditions, outage, blocked) | hours | {"flags": flags})
        return {name: np.array([row[name] for row in rows]) for name in rows[0]}

    return gather(completed(link, conditions), compute)
