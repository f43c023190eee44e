"""A study: its file's keys, and what follows from them."""

import csv
import functools
import itertools
import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, create_model

from fso_outage import limits
from fso_outage.analysis.questions import (
    AVAILABILITY,
    BEST_BEAM,
    METRICS,
    QUESTIONS,
    SIMULATIONS,
    SOLVE,
    UNCERTAINTY,
    Question,
    solving,
)
from fso_outage.analysis.uncertainty.distributions import distributions_of
from fso_outage.analysis.uncertainty.questions import Uncertain, over_uncertain, ranking, ranking_advice
from fso_outage.diagnostics import YAML, Diagnostic, distinct
from fso_outage.io.weather.reports import WeatherOptions
from fso_outage.io.yaml_files import Section
from fso_outage.io.yaml_values import Number, Text, Whole, Words
from fso_outage.link import schema
from fso_outage.link.schema import NAMES, checks, quantities_of
from fso_outage.studies.axes import Axis
from fso_outage.studies.plot_section import PlotSection

SECONDS_A_CHUNK = 10
MOST_POINTS_A_CHUNK = 50_000
MOST_CHUNKS = 2000
SECONDS_A_SAMPLE = 1e-7
EXACT_OVERLAP_COST = 30
_MEAN_SNR = "required_mean_snr_electrical_db"
# Any values would do that, like a weather record's, need the whole path.
_SOME_WEATHER = {"cn2": 1.0, "visibility_km": 1.0}
# For each scenario, each field's value or the list of its values.
Given = dict[str, dict[str, Any]]


class _WeatherFile(Section):
    file: Text | Annotated[list[Text], Field(min_length=1)]


def _weather_section() -> Any:
    """The file, and a key for each of `WeatherOptions`."""
    kinds: dict[str, Any] = {
        "max_hold_hours": Number,
        "single_readings": bool,
        "decimal": Literal["point", "comma"],
    }
    keys: dict[str, Any] = {name: (kinds.get(name, Text) | None, None) for name in vars(WeatherOptions())}
    return create_model("WeatherSection", __base__=_WeatherFile, **keys)


WeatherSection: Any = _weather_section()


class StudyFile(Section):
    link: dict[str, Any] = Field(default_factory=dict)
    scenarios: dict[Annotated[str, Field(min_length=1)], dict[str, Any]] = Field(default_factory=dict)
    vary: dict[str, Any] = Field(default_factory=dict)
    compute: Words = Field(default_factory=lambda: ["outage"])
    method: Words = Field(default_factory=lambda: ["exact"])
    samples: Annotated[Whole, Field(ge=1, le=limits.MOST_SAMPLES)] = schema.DEFAULT_SAMPLES
    seed: Annotated[Whole, Field(ge=0)] = 0
    solve_for: Text | None = None
    uncertain: dict[str, Any] = Field(default_factory=dict)
    draws: Whole | None = None
    rank_by: Text | None = None
    weather: Annotated[
        WeatherSection | None,
        BeforeValidator(lambda value: {"file": value} if isinstance(value, str | list) else value),
    ] = None
    plot: PlotSection = PlotSection()


# The keys of a study that say what is asked.
QUESTION_KEYS = ("compute", "solve_for", "uncertain", "draws", "rank_by", "seed")


def uncertain_of(keys: Mapping[str, Any]) -> Uncertain:
    uncertain = Uncertain(distributions_of(keys["uncertain"], "uncertain"), keys["draws"], keys["seed"])
    uncertain.check(YAML)
    return uncertain


def questions_of(keys: Mapping[str, Any]) -> list[Question]:
    uncertain, questions = uncertain_of(keys), []
    for name in keys["compute"]:
        if name == UNCERTAINTY.name:
            questions.append(ranking(keys["rank_by"], uncertain, YAML, "rank_by"))
        else:
            plain = solving(keys["solve_for"], "solve_for") if name == SOLVE.name else QUESTIONS[name]
            questions.append(over_uncertain(plain, uncertain))
    return questions


@dataclass(frozen=True)
class StudyOutputs:
    """What every kind of study has: its file's path, and the outputs that are named after it."""

    path: Path

    @property
    def name(self) -> str:
        return self.path.stem

    @property
    def table(self) -> str:
        return f"results/studies/{self.name}.csv"

    @property
    def record(self) -> str:
        """What `verify` needs to make the table again."""
        return f"results/studies/{self.name}.json"

    def beside(self, name: str) -> Path:
        """A file that the study names, which is relative to the study's own."""
        return (self.path.parent / Path(name).expanduser()).resolve()


@dataclass(frozen=True)
class Study(StudyOutputs):
    """`links` holds each scenario's fixed fields; without scenarios it has one entry, named ""."""

    file: StudyFile
    links: dict[str, dict[str, Any]]
    axes: list[Axis]

    @property
    def size(self) -> int:
        return math.prod(map(len, self.axes))

    @property
    def varied(self) -> list[str]:
        return [name for axis in self.axes for name in axis.names]

    @property
    def given_values(self) -> Given:
        """Each scenario's fields; for one that varies, a list of values that stand for all."""
        steps = [step for axis in self.axes for step in axis.representative_values()]
        varied = {
            name: [step[name] for step in steps if name in step] for name in self.varied if name in NAMES
        }
        return {scenario: fields | varied for scenario, fields in self.links.items()}

    def cases(self, fixed: dict[str, Any], names: tuple[str, ...]) -> Iterator[dict[str, Any]]:
        """A link's fixed fields, with each combination of values that the named fields take."""
        steps = (
            {
                tuple(pair for pair in step.items() if pair[0] in names)
                for step in axis.representative_values()
            }
            for axis in self.axes
        )
        for parts in itertools.product(*steps):
            yield fixed | dict(itertools.chain(*parts))

    @functools.cached_property
    def questions(self) -> list[Question]:
        return questions_of(self.file.model_dump(include=set(QUESTION_KEYS)))

    @property
    def result_columns(self) -> list[str]:
        given = {
            name for fields in (*self.links.values(), self.varied, self.file.uncertain) for name in fields
        }
        columns = {name: each for question in self.questions for name, each in question.study_columns.items()}
        return [
            name for name, column in columns.items() if not column.needs or given.intersection(column.needs)
        ]

    @property
    def advice(self) -> list[Diagnostic]:
        """On the fields that may not do what was meant."""
        links, requirements = self.given_values, [question.requirements for question in self.questions]
        in_weather = (
            [fields | _SOME_WEATHER for fields in links.values()] if AVAILABILITY in self.questions else []
        )
        found = checks.unused_field_advice([*links.values(), *in_weather], requirements, self.written)
        for scenario, fields in links.items():
            found += checks.wave_advice(
                fields, requirements, functools.partial(self.cases, self.links[scenario])
            )
            found += checks.law_advice(fields)
        uncertain = uncertain_of(vars(self.file))
        if self.file.rank_by:
            found += ranking_advice(self.file.rank_by, uncertain)
        if self.file.compute != [UNCERTAINTY.name]:
            found += uncertain.advice
        return [each.within(self.path.name) for each in distinct(found)]

    def advice_on_chosen_beams(self, table: Path) -> list[Diagnostic]:
        """On the beams that the study found, which only its finished table holds."""
        with table.open(encoding="utf-8-sig", newline="") as file:
            return self.advice_on_beams_in(csv.DictReader(file))

    def advice_on_beams_in(self, rows: Iterable[Mapping[str, str]]) -> list[Diagnostic]:
        """The same from the table's rows, as text."""
        if BEST_BEAM.name not in self.file.compute:
            return []
        given = {name for fields in self.given_values.values() for name in fields}
        for row in rows:
            fields = {
                name: row[name] if schema.FIELDS[name].choices else float(row[name])
                for name in NAMES
                if name in given and row.get(name)
            }
            width = float(row[BEST_BEAM.columns[0].name] or "nan")
            if found := checks.advice_on_chosen_beam(fields, width, BEST_BEAM.requirements):
                return [each.within(self.path.name) for each in found]
        return []

    @property
    def written(self) -> list[str]:
        """The keys that the file itself gives its links, as against a preset."""
        return sorted(
            {*self.file.link, *self.varied, *(name for own in self.file.scenarios.values() for name in own)}
        )

    @property
    def has_methods(self) -> bool:
        return any(name in METRICS for name in self.file.compute)

    @property
    def plotted(self) -> list[str]:
        firsts = [name for each in self.questions for name in each.plotted or list(each.study_columns)[:1]]
        links = self.given_values.values()
        if (
            all(
                "attenuation" not in quantities_of(each) or each.get("detection") == "heterodyne"
                for each in links
            )
            and _MEAN_SNR in self.result_columns
        ):
            firsts = [_MEAN_SNR if column == "required_snr_db" else column for column in firsts]
        # A ranking has a plot for each field.
        firsts += [
            name for name in self.result_columns if name.endswith("_total_index") and name not in firsts
        ]
        return self.file.plot.columns or firsts

    @property
    def figures(self) -> list[str]:
        kinds = self.file.plot.formats
        return [f"figures/studies/{self.name}-{column}.{kind}" for column in self.plotted for kind in kinds]

    @property
    def style_paths(self) -> list[Path]:
        """The file of its plots' style, if it has one."""
        name = self.file.plot.style_file
        return [self.beside(name)] if name else []

    @property
    def weather_paths(self) -> list[Path]:
        names = [] if self.file.weather is None else self.file.weather.file
        return [self.beside(name) for name in ([names] if isinstance(names, str) else names)]

    @property
    def weather_options(self) -> dict[str, Any]:
        return self.file.weather.model_dump(exclude={"file"}) if self.file.weather else {}

    @property
    def evaluations(self) -> int:
        """How many links are computed for each point, by the question that needs most."""
        return max(question.evaluations for question in self.questions)

    @property
    def simulated(self) -> bool:
        return self.has_methods and any(method in SIMULATIONS for method in self.file.method)

    @property
    def chunks(self) -> list[tuple[int, int]]:
        """The first point of each chunk and the one after its last."""
        seconds = sum(question.seconds for question in self.questions)
        overlaps = (fields.get("overlap") or () for fields in self.given_values.values())
        seconds *= EXACT_OVERLAP_COST if any("exact" in each for each in overlaps) else 1
        if self.simulated:
            seconds += (1e-3 + SECONDS_A_SAMPLE * self.file.samples) * self.evaluations
        points = max(min(int(SECONDS_A_CHUNK / seconds), MOST_POINTS_A_CHUNK), -(-self.size // MOST_CHUNKS))
        return [(start, min(start + points, self.size)) for start in range(0, self.size, points)]
