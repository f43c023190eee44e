"""A study cut into the pipeline's jobs: each one's files and settings."""

import hashlib
from dataclasses import dataclass
from typing import Any

from fso_outage.studies.model import QUESTION_KEYS, Study
from fso_outage.studies.replication import Replication


def _key(name: str) -> str:
    """An identifier made from a study's name, for places that do not allow any text, such as a rule."""
    return "study_" + hashlib.sha256(name.encode(errors="replace")).hexdigest()[:10]


@dataclass(frozen=True)
class StudyJobs:
    study: Study
    scratch: str

    @property
    def key(self) -> str:
        return _key(self.study.name)

    @property
    def outputs(self) -> list[str]:
        return [self.study.table, self.study.record, *self.study.figures, *self.chunk_inputs.values()]

    @property
    def input_files(self) -> list[str]:
        """The user's files that it reads."""
        return [*self.weather_files, *self.style_files]

    @property
    def weather_files(self) -> list[str]:
        return list(map(str, self.study.weather_paths))

    @property
    def style_files(self) -> list[str]:
        return list(map(str, self.study.style_paths))

    @property
    def chunk_pattern(self) -> str:
        return f"{self.scratch}/{self.key}/{{chunk}}.csv"

    @property
    def chunk_files(self) -> list[str]:
        return [self.chunk_pattern.format(chunk=chunk) for chunk in range(len(self.study.chunks))]

    @property
    def conditions_file(self) -> str:
        """The conditions in the weather files, which are read once for all the chunks."""
        return f"{self.scratch}/{self.key}/weather.json"

    @property
    def chunk_inputs(self) -> dict[str, str]:
        """The files that each chunk reads, by the name of the job's parameter."""
        return {"conditions_file": self.conditions_file} if self.weather_files else {}

    @property
    def weather_settings(self) -> dict[str, Any]:
        study = self.study
        return {
            "files": self.weather_files,
            "options": study.weather_options,
            "study": str(study.path),
            "given": study.given_values,
            "written": study.written,
            "moving": [*study.varied, *(name for given in study.file.scenarios.values() for name in given)],
        }

    @property
    def definition(self) -> dict[str, Any]:
        return {"name": self.study.name, "plot": self.plot_settings, **self.table_settings}

    @property
    def table_settings(self) -> dict[str, Any]:
        """The study file's keys that affect the table, with the weather file's full path."""
        keys = self.study.file.model_dump(exclude_unset=True, exclude={"plot"})
        if paths := [path.as_posix() for path in self.study.weather_paths]:
            keys["weather"]["file"] = paths if len(paths) > 1 else paths[0]
        return {"chunks": len(self.study.chunks), "study": keys}

    @property
    def _axes(self) -> list[dict[str, Any]]:
        return [axis.as_settings() for axis in self.study.axes]

    @property
    def chunk_settings(self) -> dict[int, dict[str, Any]]:
        study = self.study
        shared = {
            "links": study.links,
            "axes": self._axes,
            **study.file.model_dump(include=set(QUESTION_KEYS)),
            "columns": study.result_columns,
        }
        if study.simulated:
            shared |= study.file.model_dump(include={"samples", "seed"})
        return {chunk: shared | {"points": points} for chunk, points in enumerate(study.chunks)}

    @property
    def plot_settings(self) -> dict[str, Any]:
        plot = self.study.file.plot
        return plot.model_dump() | {
            "axes": self._axes,
            "columns": self.study.plotted,
            "title": plot.title or self.study.name,
        }


@dataclass(frozen=True)
class ReplicationJob:
    """A replication is quick, so it is one job."""

    study: Replication
    scratch: str

    @property
    def key(self) -> str:
        return _key(self.study.name)

    @property
    def messages_file(self) -> str:
        return f"{self.scratch}/{self.key}/messages.json"

    @property
    def outputs(self) -> list[str]:
        study = self.study
        return [study.table, study.record, *study.figures, study.page, self.messages_file]

    @property
    def input_files(self) -> list[str]:
        return list(dict.fromkeys(map(str, self.study.point_paths)))

    @property
    def definition(self) -> dict[str, Any]:
        """The study file's keys with each file's full path, and each entry's link."""
        keys = self.study.file.model_dump(exclude_unset=True)
        for entry, path in zip(keys["published"], self.study.point_paths, strict=True):
            entry["file"] = path.as_posix()
        return {"name": self.study.name, "study": keys, "links": self.study.links}
