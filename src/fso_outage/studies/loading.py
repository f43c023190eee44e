"""Reading a study file, and refusing one that cannot be run."""

import functools
from collections.abc import Collection
from pathlib import Path
from typing import Any

from fso_outage import limits
from fso_outage.analysis.questions import (
    AVAILABILITY,
    METHODS,
    METRICS,
    QUESTIONS,
    SOLVE,
    UNCERTAINTY,
    Question,
)
from fso_outage.diagnostics import YAML, Diagnostic
from fso_outage.errors import InputError, suggestion
from fso_outage.io.files import input_problem, is_unfit_for_a_rule
from fso_outage.io.yaml_files import read_yaml, validate
from fso_outage.io.yaml_values import field_value
from fso_outage.link import schema
from fso_outage.link.schema import MUTUALLY_EXCLUSIVE, NAMES, checks, field_suggestion, two_form_problems
from fso_outage.studies.axes import METHOD, SCENARIO, Axis, names_in
from fso_outage.studies.model import Study, StudyFile
from fso_outage.studies.replication import Replication, ReplicationFile


def _link_fields(
    place: str, given: dict[str, Any], problems: list[str], *, has_curves: bool = False
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The fields of a section's preset, and its own. With `has_curves`, each curve may have its own value."""
    preset, fields = {}, {}
    for name, value in given.items():
        try:
            if name == "preset":
                preset = schema.preset(value)
            elif name not in NAMES:
                raise ValueError(f"this key is unknown; {field_suggestion(name, (*NAMES, 'preset'))}")
            elif has_curves and isinstance(value, list):
                fields[name] = [field_value(name, each) for each in value]
            elif has_curves and isinstance(value, dict):
                raise ValueError("give one value, or a list with one for each curve")
            elif isinstance(value, list | dict):
                raise ValueError("it has several values; move it under vary")
            else:
                fields[name] = field_value(name, value)
        except ValueError as error:
            problems.append(f"{place}.{name}: {str(error).removeprefix('preset: ')}")
    problems += [f"{place}: {problem}" for problem in two_form_problems(fields)]
    return preset, fields


def _axes(file: StudyFile, problems: list[str]) -> list[Axis]:
    axes = [Axis((SCENARIO,), [(name,) for name in file.scenarios])] if file.scenarios else []
    if any(name in METRICS for name in file.compute):
        axes.append(Axis((METHOD,), [(method,) for method in file.method]))
    for key, data in file.vary.items():
        try:
            axes.append(Axis.parse(key, data))
        except ValueError as error:
            problems += [f"vary.{key}: {line}" for line in str(error).splitlines()]
    varied = [name for axis in axes for name in axis.names]
    problems += [f"vary: {name} is varied twice; keep one" for name in varied if varied.count(name) > 1]
    problems += [f"vary: {problem}" for problem in two_form_problems(varied)]
    return axes


def _links(file: StudyFile, varied: list[str], problems: list[str]) -> dict[str, dict[str, Any]]:
    preset, common = _link_fields("link", file.link, problems)
    links = {}
    problems += [
        f"link.{name} and vary.{other} give the same quantity; keep one"
        for name in common
        for other in varied
        if other in MUTUALLY_EXCLUSIVE[name]
    ]
    for scenario, given in (file.scenarios or {"": {}}).items():
        own_preset, own = _link_fields(f"scenarios.{scenario}", given, problems)
        problems += [
            f"scenarios.{scenario}.{name}: it is also under vary; keep one"
            for name in own
            if name in varied or not MUTUALLY_EXCLUSIVE[name].isdisjoint(varied)
        ]
        fields = schema.overlay(own_preset or preset, common, own)
        links[scenario] = schema.without(fields, varied)
    return links


def _choice_problems(key: str, chosen: list[str], choices: Any) -> list[str]:
    problems = [
        f"{key}: {word} is unknown here; {suggestion(word, choices)}"
        for word in chosen
        if word not in choices
    ]
    return problems + [
        f"{key}: {word} is repeated; give it once" for word in chosen if chosen.count(word) > 1
    ]


def placed(problem: Diagnostic, scenario: str, varied: Collection[str] = ()) -> str:
    """A problem with a scenario's link, after the key of the study file at which to mend it."""
    place = f"scenarios.{scenario}" if scenario else "link"
    if problem.code == checks.MISSING:
        return f"{place}: {problem.message}; add it there or under vary"
    return f"{'vary' if problem.fields[0] in varied else place}.{problem.message}"


def _link_problems(study: Study, question: Question) -> list[str]:
    """Why the question cannot be asked of every link."""
    methods = map(question.method_problem, study.file.method if question.methods else ())
    problems = [f"method: {problem}" for problem in methods if problem]
    # The weather file may supply these, which is checked once it is read.
    weather = {"cn2": 0, "attenuation_db_per_km": 0} if question is AVAILABILITY else {}
    for scenario, fields in study.given_values.items():
        cases = functools.partial(study.cases, schema.overlay(weather, study.links[scenario]))
        found = checks.link_problems(schema.overlay(weather, fields), question.requirements, cases)
        problems += [placed(problem, scenario, study.varied) for problem in found]
    return problems


def _whole_study_problems(study: Study) -> list[str]:
    file = study.file
    problems = [problem for question in study.questions for problem in _link_problems(study, question)]
    if study.size > limits.MOST_STUDY_POINTS:
        problems.append(
            f"vary: {study.size:,} points are over the limit of {limits.MOST_STUDY_POINTS:,}; use fewer"
        )
    elif study.size * study.evaluations > limits.MOST_EVALUATIONS:
        problems.append(
            f"draws: times the points, they are over the limit of {limits.MOST_EVALUATIONS:g}; use fewer"
        )
    elif study.simulated and study.size * study.evaluations * file.samples > limits.MOST_SAMPLES_IN_ALL:
        problems.append(
            f"samples: times the points, they are over the limit of {limits.MOST_SAMPLES_IN_ALL:g}; use fewer"
        )
    if ("availability" in file.compute) != (file.weather is not None):
        problems.append(
            "weather: a weather file and `compute: [availability]` go together; give both or neither"
        )
    else:
        found = (input_problem(path, "study") for path in study.weather_paths)
        problems += [f"weather: {problem}" for problem in found if problem]
    if not study.has_methods and "method" in file.model_fields_set:
        problems.append("method: it applies to outage, ber and capacity; add one to compute, or remove it")
    plottable = [column for column in study.result_columns if column != "on_constraint"]
    problems += _choice_problems("plot.columns", study.plotted, plottable)
    problems += file.plot.problems(study.plotted, study.axes)
    found = (input_problem(path, "study") for path in study.style_paths)
    problems += [f"plot.style: {problem}" for problem in found if problem]
    return problems + _choice_problems("plot.x", [file.plot.x] if file.plot.x else [], study.varied)


def sweep_study(path: Path, content: dict[str, Any]) -> Study:
    """The sweep with these keys, as if from a file at this path."""
    file = validate(StudyFile, content)
    problems = _choice_problems("compute", file.compute, QUESTIONS)
    problems += _choice_problems("method", file.method, METHODS)
    if (SOLVE.name in file.compute) != (file.solve_for is not None):
        problems.append("solve_for: it names the field for `compute: [solve]`; give both or neither")
    if (UNCERTAINTY.name in file.compute) != (file.rank_by is not None):
        problems.append("rank_by: it names the result for `compute: [uncertainty]`; give both or neither")
    problems += [
        f"uncertain.{name}: it is also under vary; keep one"
        for name in file.uncertain
        if any(not schema.without({each: 0}, [name]) for key in file.vary for each in names_in(key))
    ]
    if file.draws is not None and not file.uncertain:
        problems.append("draws: they are those of the uncertain fields; add `uncertain`, or remove it")
    axes = _axes(file, problems)
    study = Study(path, file, _links(file, [name for axis in axes for name in axis.names], problems), axes)
    if problems := problems or _whole_study_problems(study):
        raise InputError(*problems)
    return study


def _replication(path: Path, content: dict[str, Any]) -> Replication:
    if of_a_sweep := [key for key in content if key in StudyFile.model_fields.keys() - {"link", "plot"}]:
        raise InputError(
            f"{of_a_sweep[0]}: it is for a sweep, and this study has `published` curves; "
            "give the sweep a file of its own"
        )
    file, problems = validate(ReplicationFile, content), list[str]()
    preset, common = _link_fields("link", file.link, problems, has_curves=True)
    study = Replication(path, file, [])
    for place, (entry, points) in enumerate(zip(file.published, study.point_paths, strict=True)):
        own_preset, own = _link_fields(f"published.{place}.link", entry.link, problems, has_curves=True)
        study.links.append(schema.overlay(own_preset or preset, common, own))
        try:
            entry.options.check(YAML)
        except InputError as error:
            problems += [f"published.{place}.{problem}" for problem in error.problems]
        if unusable := input_problem(points, "study"):
            problems.append(f"published.{place}.file: {unusable}")
    if problems:
        raise InputError(*problems)
    return study


def load_study(path: Path) -> Study | Replication:
    content = read_yaml(path)
    try:
        if is_unfit_for_a_rule(path.stem):
            raise InputError("its name holds { }, <word> or a control character; rename it")
        is_replication = "published" in content or "citation" in content
        return _replication(path, content) if is_replication else sweep_study(path, content)
    except InputError as error:
        raise error.within(path) from None
