"""A replication: a study that holds another paper's curves against the model. Reading one needs no numpy."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from fso_outage.analysis.comparison.options import Options
from fso_outage.io.yaml_files import Section
from fso_outage.io.yaml_values import Number, Text, Words
from fso_outage.studies.model import StudyOutputs
from fso_outage.studies.plot_section import Formats


class PublishedSection(Section):
    """One figure or table of the paper. Past `link`, its keys are the options of `compare`."""

    file: Text
    title: Text | None = None
    link: dict[str, Any] = Field(default_factory=dict)
    x: str | None = None
    y: str
    method: Words = Field(default_factory=lambda: ["exact"])
    reading: Words | None = None
    source: str | None = None
    y_scale: str | None = None
    tolerance_db: Number | None = None
    tolerance_percent: Number | None = None
    column: Text | None = None
    encoding: Text | None = None
    decimal: Literal["point", "comma"] | None = None
    sheet: Text | None = None

    @property
    def options(self) -> Options:
        given = self.model_dump(include=set(Options.__dataclass_fields__))
        given["reading"] = self.reading or ()
        return Options(**given)


class ReplicationPlotSection(Section):
    formats: Formats = Field(default_factory=lambda: ["png"])


class ReplicationFile(Section):
    citation: Annotated[Text, Field(min_length=1)]
    note: Text = ""
    link: dict[str, Any] = Field(default_factory=dict)
    published: Annotated[
        list[PublishedSection],
        BeforeValidator(lambda value: [value] if isinstance(value, dict) else value),
        Field(min_length=1, max_length=100),
    ]
    plot: ReplicationPlotSection = ReplicationPlotSection()


@dataclass(frozen=True)
class Replication(StudyOutputs):
    """`links` holds the fields for each entry of `published`. A list has a value for each curve."""

    file: ReplicationFile
    links: list[dict[str, Any]]

    @property
    def point_paths(self) -> list[Path]:
        return [self.beside(each.file) for each in self.file.published]

    @property
    def figures(self) -> list[str]:
        """Each entry's figure in each format. The first is PNG, which the page needs."""
        kinds, places = dict.fromkeys(["png", *self.file.plot.formats]), range(1, len(self.links) + 1)
        return [f"figures/studies/{self.name}-{place}.{kind}" for place in places for kind in kinds]

    @property
    def page(self) -> str:
        return f"results/studies/{self.name}.html"
