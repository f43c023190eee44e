"""A study file, read and checked."""

import itertools
import math
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, create_model

from fso_outage import limits, vocabulary
from fso_outage.errors import InputError, suggestion
from fso_outage.studies.axes import METHOD, SCENARIO, Axis
from fso_outage.studies.checks import Given, broken_rules, missing_in, wave_advice
from fso_outage.studies.quantities import METRICS, QUANTITIES
from fso_outage.tables.schema import Number, Whole, field_value
from fso_outage.tables.yaml_files import Section, read_yaml, validate
from fso_outage.vocabulary import (
    NAMES,
    RIVALS,
    field_suggestion,
    quantities_of,
    tasks,
    two_form_problems,
    unused_fields,
)
from fso_outage.vocabulary.needs import unnamed_law
from fso_outage.weather.options import WeatherOptions

SECONDS_A_CHUNK = 10
MOST_POINTS_A_CHUNK = 50_000
MOST_CHUNKS = 2000
SECONDS_A_SAMPLE = 1e-7
EXACT_OVERLAP_COST = 30
_NEEDED_FOR_COLUMN = {"_dbm": "sensitivity_dbm", "_mean_snr_electrical_db": "threshold_snr_db"}
Text = Annotated[str, BeforeValidator(lambda value: str(value) if type(value) in (int, float) else value)]
Words = Annotated[
    list[str],
    BeforeValidator(lambda value: [value] if isinstance(value, str) else value),
    Field(min_length=1),
]


class _WeatherFile(Section):
    file: Text


def _weather_section() -> Any:
    """The file, and a key for each of `WeatherOptions`."""
    kinds: dict[str, Any] = {"max_hold_hours": Number, "decimal": Literal["point", "comma"]}
    keys: dict[str, Any] = {name: (kinds.get(name, Text) | None, None) for name in vars(WeatherOptions())}
    return create_model("WeatherSection", __base__=_WeatherFile, **keys)


WeatherSection: Any = _weather_section()


class PlotSection(Section):
    title: Text | None = None
    x: str | None = None
    columns: Words | None = None
    kind: Literal["curves", "map"] | None = None


class StudyFile(Section):
    link: dict[str, Any] = Field(default_factory=dict)
    scenarios: dict[Annotated[str, Field(min_length=1)], dict[str, Any]] = Field(default_factory=dict)
    vary: dict[str, Any] = Field(default_factory=dict)
    compute: Words = Field(default_factory=lambda: ["outage"])
    method: Words = Field(default_factory=lambda: ["exact"])
    samples: Annotated[Whole, Field(ge=1, le=limits.MOST_SAMPLES)] = vocabulary.DEFAULT_SAMPLES
    seed: Annotated[Whole, Field(ge=0)] = 0
    weather: Annotated[
        WeatherSection | None,
        BeforeValidator(lambda value: {"file": value} if isinstance(value, str) else value),
    ] = None
    plot: PlotSection = PlotSection()


@dataclass(frozen=True)
class Study:
    """`links` holds each scenario's fixed fields; without scenarios it has one entry, named ""."""

    path: Path
    file: StudyFile
    links: dict[str, dict[str, Any]]
    axes: list[Axis]

    @property
    def name(self) -> str:
        return self.path.stem

    @property
    def size(self) -> int:
        return math.prod(map(len, self.axes))

    @property
    def varied(self) -> list[str]:
        return [name for axis in self.axes for name in axis.names]

    @property
    def given_values(self) -> Given:
        """Each scenario's fields; for one that varies, a list of values that stand for all."""
        steps = [step for axis in self.axes for step in axis.telling_steps()]
        varied = {
            name: [step[name] for step in steps if name in step] for name in self.varied if name in NAMES
        }
        return {scenario: fields | varied for scenario, fields in self.links.items()}

    @property
    def result_columns(self) -> list[str]:
        columns = [column for name in self.file.compute for column in QUANTITIES[name].columns]
        given = {name for fields in (*self.links.values(), self.varied) for name in fields}
        absent = tuple(ending for ending, name in _NEEDED_FOR_COLUMN.items() if name not in given)
        return [column for column in columns if not column.endswith(absent)]

    @property
    def notes(self) -> list[str]:
        """On the fields that may not do what was meant."""
        notes = wave_advice(self.links, self.axes)
        notes += dict.fromkeys(note for fields in self.given_values.values() for note in unnamed_law(fields))
        return [f"{self.path.name}: {note}" for note in self._unused + notes]

    @property
    def _unused(self) -> list[str]:
        if "availability" in self.file.compute:
            return []
        written = {
            *self.file.link,
            *self.varied,
            *(name for own in self.file.scenarios.values() for name in own),
        }
        reasons, used = dict[str, str](), set[str]()
        for fields, name in itertools.product(self.given_values.values(), self.file.compute):
            unused = unused_fields(fields, QUANTITIES[name].task)
            reasons |= unused
            used |= fields.keys() - unused.keys()
        return [
            f"{name} was not used, because {why}" for name, why in reasons.items() if name in written - used
        ]

    @property
    def has_methods(self) -> bool:
        return any(name in METRICS for name in self.file.compute)

    @property
    def plotted(self) -> list[str]:
        firsts = [QUANTITIES[name].columns[0] for name in self.file.compute]
        if not any("attenuation" in quantities_of(fields) for fields in self.given_values.values()):
            firsts = [column.replace("required_snr", "required_mean_snr_electrical") for column in firsts]
        return self.file.plot.columns or firsts

    @property
    def table(self) -> str:
        return f"results/studies/{self.name}.csv"

    @property
    def record(self) -> str:
        """What `verify` needs to make the table again."""
        return f"results/studies/{self.name}.json"

    @property
    def figures(self) -> list[str]:
        return [f"figures/studies/{self.name}-{column}.png" for column in self.plotted]

    @property
    def weather_path(self) -> Path | None:
        """Relative to the study file."""
        if self.file.weather is None:
            return None
        return (self.path.parent / Path(self.file.weather.file).expanduser()).resolve()

    @property
    def weather_options(self) -> dict[str, Any]:
        return self.file.weather.model_dump(exclude={"file"}) if self.file.weather else {}

    @property
    def simulated(self) -> bool:
        return self.has_methods and any(method in tasks.SIMULATIONS for method in self.file.method)

    @property
    def chunks(self) -> list[tuple[int, int]]:
        """The first point of each chunk and the one after its last."""
        seconds = sum(QUANTITIES[name].seconds for name in self.file.compute)
        overlaps = (fields.get("overlap") or () for fields in self.given_values.values())
        seconds *= EXACT_OVERLAP_COST if any("exact" in each for each in overlaps) else 1
        seconds += self.simulated * (1e-3 + SECONDS_A_SAMPLE * self.file.samples)
        points = max(min(int(SECONDS_A_CHUNK / seconds), MOST_POINTS_A_CHUNK), -(-self.size // MOST_CHUNKS))
        return [(start, min(start + points, self.size)) for start in range(0, self.size, points)]


def _link_fields(
    place: str, given: dict[str, Any], problems: list[str]
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The fields of a section's preset, and its own."""
    preset, fields = {}, {}
    for name, value in given.items():
        try:
            if name == "preset":
                preset = vocabulary.preset(value)
            elif name not in NAMES:
                raise ValueError(f"this key is unknown; {field_suggestion(name, (*NAMES, 'preset'))}")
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
        f"link.{name} and vary.{rival} give the same quantity; keep one"
        for name in common
        for rival in varied
        if rival in RIVALS[name]
    ]
    for scenario, given in (file.scenarios or {"": {}}).items():
        own_preset, own = _link_fields(f"scenarios.{scenario}", given, problems)
        problems += [
            f"scenarios.{scenario}.{name}: it is also under vary; keep one"
            for name in own
            if name in varied or not RIVALS[name].isdisjoint(varied)
        ]
        fields = vocabulary.overlay(own_preset or preset, common, own)
        links[scenario] = vocabulary.without(fields, varied)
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


def _link_problems(study: Study, name: str) -> list[str]:
    """Why one of the things to compute cannot be asked of every link."""
    task, given, links = QUANTITIES[name].task, study.given_values, study.links
    if name == "availability":
        # The weather file may supply these, which is checked once it is read.
        clear = {"cn2": 0, "attenuation_db_per_km": 0}
        given = {scenario: vocabulary.overlay(fields, clear) for scenario, fields in given.items()}
    methods = map(task.method_problem, study.file.method if name in METRICS else ())
    return [f"method: {problem}" for problem in methods if problem] + (
        broken_rules(links, study.axes, task) or missing_in(given, task)
    )


def _whole_study_problems(study: Study) -> list[str]:
    file = study.file
    problems = [problem for name in file.compute for problem in _link_problems(study, name)]
    if study.size > limits.MOST_STUDY_POINTS:
        problems.append(
            f"vary: {study.size:,} points are over the limit of {limits.MOST_STUDY_POINTS:,}; use fewer"
        )
    elif study.simulated and study.size * file.samples > limits.MOST_SAMPLES_IN_ALL:
        problems.append(
            f"samples: times the points, they are over the limit of {limits.MOST_SAMPLES_IN_ALL:g}; use fewer"
        )
    if ("availability" in file.compute) != (file.weather is not None):
        problems.append(
            "weather: a weather file and `compute: [availability]` go together; give both or neither"
        )
    elif study.weather_path and not study.weather_path.is_file():
        problems.append(
            f"weather: {study.weather_path} does not exist; the path is relative to the study file"
        )
    if not study.has_methods and "method" in file.model_fields_set:
        problems.append("method: it applies to outage, ber and capacity; add one to compute, or remove it")
    # Snakemake reads {word} and <word> in a path as its own variables.
    if re.search(r"[{}\x00-\x1f]|<\w+>", f"{study.name}/{study.weather_path}"):
        problems.append(
            "its name or its weather file's path holds { }, <word> or a control character; rename it"
        )
    plottable = [column for column in study.result_columns if column != "on_constraint"]
    problems += _choice_problems("plot.columns", study.plotted, plottable)
    return problems + _choice_problems("plot.x", [file.plot.x] if file.plot.x else [], study.varied)


def load_study(path: Path) -> Study:
    content = read_yaml(path)
    try:
        file = validate(StudyFile, content)
        problems = _choice_problems("compute", file.compute, QUANTITIES) + _choice_problems(
            "method", file.method, tasks.METHODS
        )
        axes = _axes(file, problems)
        study = Study(
            path, file, _links(file, [name for axis in axes for name in axis.names], problems), axes
        )
        if problems := problems or _whole_study_problems(study):
            raise InputError(*problems)
    except InputError as error:
        raise error.within(path) from None
    return study
