"""Computing a chunk of a study's points, and joining the chunks."""

import json
import shutil
from pathlib import Path
from typing import Any

import numpy as np

from fso_outage.analysis.questions import AVAILABILITY, Question
from fso_outage.analysis.sweep import Method, Results, sweep
from fso_outage.arrays import Array
from fso_outage.io.files import replacing
from fso_outage.io.writing import write_csv
from fso_outage.link.model import Link, given_fields
from fso_outage.link.schema import FIELDS, NAMES, without
from fso_outage.link.sets import LinkSet
from fso_outage.metrics.columns import Columns
from fso_outage.studies import record
from fso_outage.studies.axes import METHOD, SCENARIO, Axis
from fso_outage.studies.model import Given, questions_of, uncertain_of


def _links_at(points: dict[str, Array], count: int, fixed: Given) -> LinkSet:
    """The links at some points of the grid, with a group for each scenario."""
    scenarios, links = points.get(SCENARIO, np.full(count, "", object)), LinkSet((count,), [])
    for scenario in dict.fromkeys(scenarios):
        rows = np.flatnonzero(scenarios == scenario)
        varied = {name: values[rows] for name, values in points.items() if name in NAMES}
        links.groups.append((rows, Link(**fixed[scenario], **varied)))
    return links


def _fixed_columns(links: LinkSet, names: list[str]) -> Columns:
    """The fields that do not vary, which are NaN for a scenario that lacks them."""
    columns = {
        name: np.full(links.shape, np.nan, object if FIELDS[name].choices else float) for name in names
    }
    for rows, link in links.groups:
        for name in given_fields(link).keys() & names:
            columns[name][rows] = getattr(link, name)
    return columns


def _result_columns(results: Results, questions: list[Question]) -> Columns:
    """The results under their names in a study."""
    columns = {"warnings": results.table()["warnings"]}
    for question in questions:
        found = results.answers[question.name]
        columns |= {
            name: found[each.name] for name, each in question.study_columns.items() if each.name in found
        }
    return columns


def chunk_columns(settings: dict[str, Any], weather: dict[str, Any] | None = None) -> Columns:
    """A chunk's share of the table. `weather` is what `weather.read_conditions` gave."""
    axes, points = [Axis.from_settings(axis) for axis in settings["axes"]], np.arange(*settings["points"])
    varied: dict[str, Array] = {}
    for axis, steps in zip(axes, np.unravel_index(points, [len(axis) for axis in axes] or [1]), strict=False):
        varied |= axis.at(steps)
    fixed = [name for name in NAMES if any(name in fields for fields in settings["links"].values())]
    questions = questions_of(settings)
    # The table must not show a link's own value of a field that every question replaces.
    supplied = [[each.name for each in question.requirements.supplied] for question in questions]
    fixed = [name for name in fixed if any(without({name: 0}, names) for names in supplied)]
    if weather:
        from fso_outage.studies.weather import unpacked

        conditions, hours_missing, resolution = unpacked(weather)
        if questions == [AVAILABILITY]:
            # The table must not show a preset's weather where the file's was used.
            fixed = list(without(dict.fromkeys(fixed), conditions.columns))
        in_weather = AVAILABILITY.given(
            conditions=conditions, hours_missing=hours_missing, resolution=resolution
        )
        questions[questions.index(AVAILABILITY)] = in_weather
    found: Columns = {}
    methods = varied.get(METHOD, np.full(len(points), "exact", object))
    for method in dict.fromkeys(methods):
        rows = np.flatnonzero(methods == method)
        links = _links_at(
            {name: values[rows] for name, values in varied.items()}, len(rows), settings["links"]
        )
        results = sweep(links, questions, Method(method, settings.get("samples", 1), settings.get("seed", 0)))
        for name, values in (_fixed_columns(links, fixed) | _result_columns(results, questions)).items():
            found.setdefault(name, np.empty(len(points), values.dtype))[rows] = values
    centres = uncertain_of(settings).centres
    found |= {name: np.full(len(points), centre) for name, centre in centres.items()}
    absent = np.full(len(points), np.nan)
    names = (*fixed, *centres, *settings["columns"], "warnings")
    return varied | {name: found.get(name, absent) for name in names}


def chunk(settings: dict[str, Any], *, part: Path, conditions_file: Path | None = None) -> None:
    weather = json.loads(conditions_file.read_bytes()) if conditions_file else None
    write_csv(part, chunk_columns(settings, weather))


def join(settings: dict[str, Any], *, parts: list[Path], table: Path, record_file: Path) -> None:
    """Every chunk has the same header, so the table is their rows end to end. Its record goes beside it."""
    with replacing(table) as partial, partial.open("wb") as whole:
        for index, path in enumerate(parts):
            with path.open("rb") as part:
                if index:
                    part.readline()
                shutil.copyfileobj(part, whole)
    record.write(record_file, settings["study"])
