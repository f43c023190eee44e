"""Availability over a study's sweep."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from fso_outage.errors import InputError
from fso_outage.link import Block, Link
from fso_outage.outage.evaluate import Columns, gather
from fso_outage.studies.model import Study, missing_in
from fso_outage.tables.files import write_text
from fso_outage.vocabulary import QUANTITY
from fso_outage.weather.conditions import Conditions, blocked_in, flags_in, outage_in
from fso_outage.weather.evaluate import completed, downtime, needs, unresolved_flag
from fso_outage.weather.options import WeatherOptions
from fso_outage.weather.record import Record, read_record


def checked_record(study: Study) -> Record:
    """The study's weather record, once it is known to fit the study's links."""
    record = read_record(str(study.weather_path), WeatherOptions(**study.weather_options))
    supplied = {QUANTITY[name] for name in record.reports.columns}
    moving = [*study.varied, *(name for given in study.file.scenarios.values() for name in given)]
    problems = [
        f"{name} varies, but the weather file gives it; remove it"
        for name in moving
        if QUANTITY.get(name) in supplied
    ]
    if problems := problems + missing_in(study, needs(record.reports.columns)):
        raise InputError(*problems).within(study.path)
    return record


def read_once(settings: dict[str, Any], inputs: list[Path], outputs: list[Path]) -> None:
    record = read_record(inputs[0], WeatherOptions(**settings["options"]))
    conditions, _ = record.reports.distinct()
    stored = {name: None if values is None else values.tolist() for name, values in vars(conditions).items()}
    write_text(outputs[0], json.dumps({"conditions": stored, "hours_missing": record.hours_missing}))


def read_stored(path: Path) -> tuple[Conditions, float]:
    """What `read_once` wrote: the conditions, and the hours missing."""
    stored = json.loads(path.read_bytes())
    return Conditions(*(values and np.array(values) for values in stored["conditions"].values())), stored[
        "hours_missing"
    ]


def availability_columns(link: Link, conditions: Conditions, hours_missing: float) -> Columns:

    hours = {"hours_used": conditions.hours.sum(), "hours_missing": hours_missing}

    def compute(block: Block) -> Columns:
        rows = []
        for row, threshold in zip(block.rows, block.log_threshold.tolist(), strict=True):
            channel = block.channel.take(np.array([row]))
            outage, blocked = (each(channel, threshold, conditions) for each in (outage_in, blocked_in))
            flags = np.bitwise_or.reduce(flags_in(channel, conditions)) | unresolved_flag(conditions, outage)
            rows.append(downtime(conditions, outage, blocked) | hours | {"flags": flags})
        return {name: np.array([row[name] for row in rows]) for name in rows[0]}

    return gather(completed(link, conditions), compute)
