"""What a run for the fading table simulates and writes."""

from dataclasses import dataclass
from functools import cached_property

from fso_outage.io.trees import Tree
from fso_outage.paper.chunked_runs import ChunkedRun
from fso_outage.paper.config import FadingTableRun
from fso_outage.paper.fading_table.runs import Run
from fso_outage.paper.wave_optics.plan import WAVES
from fso_outage.wave_optics.cases import Case

FOLDER = "results/fading_table"


@dataclass(frozen=True)
class FadingTablePlan(ChunkedRun):
    options: FadingTableRun
    scratch: str

    table = f"{FOLDER}/table.csv"
    errors = f"{FOLDER}/errors.csv"
    record = f"{FOLDER}/settings.json"
    # The largest grid, at a Rytov variance of 20, takes about half of this.
    memory_mb = 1900
    chunk_minutes = 20

    @property
    def results(self) -> list[str]:
        return [self.table, self.errors, self.record]

    @cached_property
    def _cases(self) -> list[tuple[Run, Case]]:
        settings = self.options.settings()
        runs = [
            Run(wave, rytov_variance, is_check, settings["effort"], settings["seed"])
            for is_check, key in ((False, "rytov_variance"), (True, "check_rytov_variance"))
            for wave in WAVES
            for rytov_variance in settings[key]
        ]
        return [(run, case) for run in runs for case in run.cases]

    @property
    def chunks(self) -> dict[str, Tree]:
        return {name: settings for _, case in self._cases for name, settings in case.chunks().items()}

    @property
    def table_settings(self) -> Tree:
        cases = [
            {
                "wave": run.wave,
                "rytov_variance": run.rytov_variance,
                "is_check": run.is_check,
                "apertures": case.diameters,
                "files": self.files_of(case.chunks()),
                "realisations": case.realisations,
            }
            for run, case in self._cases
        ]
        return {"config": self.options.settings(), "cases": cases}
