"""What a wave-optics run simulates and writes."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from fso_outage.errors import InputError
from fso_outage.io.yaml_values import grid_values
from fso_outage.limits import MOST_SIMULATION_JOBS
from fso_outage.link.schema.fields import CM, KM, MM, NM
from fso_outage.paper.chunked_runs import ChunkedRun
from fso_outage.paper.stored_runs import StoredRun
from fso_outage.wave_optics.cases import Case
from fso_outage.wave_optics.grid import Path, choose_grid

FOLDER = "results/wave_optics"
TABLES = {
    name: f"{FOLDER}/{name}.csv"
    for name in ("summary", "distribution", "fits", "outage", "index", "convergence")
}
RECORD = f"{FOLDER}/config.json"
FIGURES = ("distribution", "index", "outage")
WAVES = ("plane", "spherical")
REFINEMENTS = {
    "half the step": {"finer": 2},
    "twice the width": {"wider": 2},
    "twice the screens": {"more": 2},
}


@dataclass(frozen=True)
class WavePlan(StoredRun, ChunkedRun):
    command = "wave-optics"
    record = RECORD

    @property
    def settings(self) -> dict[str, Any]:
        tree = self.config.model_dump(exclude_none=True)
        fig2 = {key: tree["figures"]["fig2"][key] for key in ("jitters", "boresight")}
        return {key: tree[key] for key in ("link", "weathers", "wave_optics")} | {"figures": {"fig2": fig2}}

    def figures(self, kind: str) -> list[str]:
        return [f"figures/wave_optics/{name}.{kind}" for name in FIGURES]

    @property
    def tables(self) -> list[str]:
        return list(TABLES.values())

    @property
    def results(self) -> list[str]:
        return [*self.tables, RECORD, *self.figures("png")]

    def _path(self, cn2: float, wave: str) -> Path:
        link, options = self.config.link, self.config.wave_optics
        lengths = link.distance_km * KM, link.wavelength_nm * NM, link.aperture_diameter_cm * CM
        return Path(
            *lengths, cn2, wave, (options.inner_scale_mm or 0) * MM, options.outer_scale_m or math.inf
        )

    def _entry(self, labels: dict[str, Any], path: Path, samples: int, **refinement: float) -> dict[str, Any]:
        """A case under its labels, or the reason why it cannot be simulated."""
        options, labels = self.config.wave_optics, labels | {"wave": path.wave, "cn2": path.cn2}
        try:
            grid = choose_grid(path, options.memory_mb, **refinement)
        except InputError as error:
            return {"labels": labels, "refused": str(error)}
        return {"labels": labels, "case": Case(path, grid, (path.aperture_diameter,), samples, options.seed)}

    @cached_property
    def _entries(self) -> dict[str, list[dict[str, Any]]]:
        options, any_path = self.config.wave_optics, self._path(1.0, "plane")
        if calm := [name for name, weather in self.config.weathers.items() if not weather.cn2]:
            raise InputError(
                f"weathers.{calm[0]}.cn2: it is 0, so wave optics has no fading to simulate; give one"
            )
        paths = [
            ({"weather": name}, self._path(weather.cn2, wave))
            for name, weather in self.config.weathers.items()
            for wave in WAVES
        ]
        main = [self._entry(labels, path, options.samples) for labels, path in paths]
        if refused := [
            f"weathers.{each['labels']['weather']}: {each['refused']}" for each in main if "refused" in each
        ]:
            raise InputError(*refused)
        rytov_of_unit_cn2 = 1.23 * any_path.wave_number ** (7 / 6) * any_path.distance ** (11 / 6)
        return {
            "main": main,
            "checks": [
                self._entry(labels | {"grid": name}, path, options.check_samples, **refinement)
                for labels, path in paths
                for name, refinement in REFINEMENTS.items()
            ],
            "sweep": [
                self._entry(
                    {}, self._path(float(f"{rytov / rytov_of_unit_cn2:.4g}"), wave), options.sweep_samples
                )
                for wave in WAVES
                for rytov in grid_values(options.rytov_variance)
            ],
        }

    @property
    def _cases(self) -> list[Case]:
        return [each["case"] for entries in self._entries.values() for each in entries if "case" in each]

    @property
    def left_out(self) -> list[str]:
        """Why some of the cases that are not essential are not simulated."""
        return [
            each["refused"] for entries in self._entries.values() for each in entries if "refused" in each
        ]

    @property
    def seconds(self) -> float:
        """The rough time of the whole run on one core."""
        return sum(case.seconds for case in self._cases)

    @cached_property
    def chunks(self) -> dict[str, dict[str, Any]]:
        """Each chunk's settings, by its name. Raises `InputError` for a link that cannot be simulated."""
        chunks = {name: settings for case in self._cases for name, settings in case.chunks().items()}
        if len(chunks) > MOST_SIMULATION_JOBS:
            raise InputError(
                f"wave_optics.samples: this is over the limit of {MOST_SIMULATION_JOBS:,} jobs; use fewer"
            )
        return chunks

    @property
    def problem(self) -> InputError | None:
        """Why the simulation cannot run. It is not raised, so that other targets still can."""
        try:
            self.chunks  # noqa: B018
        except InputError as error:
            return error
        return None

    @property
    def chunk_minutes(self) -> int:
        """A cautious limit for a cluster: a chunk is at least one realisation."""
        return 10 + int(max(case.grid.seconds for case in self._cases) / 10)

    @property
    def table_settings(self) -> dict[str, Any]:
        def described(entry: dict[str, Any]) -> dict[str, Any]:
            if (case := entry.get("case")) is None:
                return entry
            files = self.files_of(case.chunks())
            about = {"path": vars(case.path), "grid": vars(case.grid), "realisations": case.realisations}
            return {"labels": entry["labels"], "files": files, **about}

        cases = {name: list(map(described, entries)) for name, entries in self._entries.items()}
        return {"config": self.settings, "fig2": self.config.links_by_figure()["fig2"], **cases}
