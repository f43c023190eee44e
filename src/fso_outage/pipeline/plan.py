"""The files that a run makes."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from fso_outage.errors import InputError
from fso_outage.io.files import input_problem
from fso_outage.io.trees import Tree, difference
from fso_outage.paper.beam_simulation.plan import BeamSimulationPlan
from fso_outage.paper.brute_force.plan import BruteForcePlan
from fso_outage.paper.config import Config
from fso_outage.paper.fading_table.plan import FadingTablePlan
from fso_outage.paper.overrides import as_tree, load_config
from fso_outage.paper.printed import plan as printed
from fso_outage.paper.stored_runs import StoredRun
from fso_outage.paper.wave_optics.plan import WavePlan
from fso_outage.pipeline.manifests import CACHE, Checksums, checksum
from fso_outage.pipeline.provenance import run_record
from fso_outage.studies.jobs import ReplicationJob, StudyJobs
from fso_outage.studies.loading import load_study
from fso_outage.studies.model import Study

OVERRIDES = "results/overrides.yaml"
REPORT = "report.html"
# A cautious rate, for a cluster's time limit. It allows for samples that cannot be screened.
_SAMPLES_A_MINUTE = 2e8


def _stored(run: StoredRun, folder: Path) -> Checksums:
    """The checksums of the run's files in the folder; empty unless it holds a whole run of this config.

    A job that uses them has these among its settings. As inputs, Snakemake would make any that is missing.
    """
    return {name: checksum(folder / name) for name in run.results} if run.is_stored_in(folder) else {}


@dataclass(frozen=True)
class Plan:
    """The files and the jobs' settings for a config.

    `base` is the folder's own config, if this run changes it.
    `folder` is the run's, as the Snakefile sees it.
    """

    config: Config
    base: Config | None = None
    folder: Path = Path()

    methods = ("asymptotic", "exact", "monte_carlo", "importance")
    curve_figures = ("fig2", "fig5")
    loss_figures = ("fig3", "fig6", "fig7")
    chunk_pattern = f"{CACHE.name}/monte_carlo/{{figure}}-{{chunk}}.csv"

    @property
    def check_tables(self) -> dict[str, str]:
        return {name: f"results/checks/{name}.csv" for name in ("links", "optima", "identities", "eq6_error")}

    def tables_by_method(self, figure: str) -> dict[str, str]:
        return {method: f"results/{method}/{figure}.csv" for method in self.methods}

    @property
    def tables(self) -> list[str]:
        """The paper's tables, which the claims and the report read."""
        names = [
            *(f"parameters/{figure}" for figure in dict(self.config.figures)),
            *(f"{method}/{figure}" for method in self.methods for figure in self.curve_figures),
            *(f"losses/{figure}" for figure in self.curve_figures + self.loss_figures),
            *("table1", "derived_parameters", "asymptotic/fig2-no_pointing"),
            *("optimisation/fig4", "optimisation/eq24_refit"),
            *(f"beyond/{name}" for name in dict(self.config.beyond)),
        ]
        return [*(f"results/{name}.csv" for name in [*names, "checks/trials"]), *self.check_tables.values()]

    def figures(self, kind: str) -> list[str]:
        names = ["fig1", *dict(self.config.figures), *(f"beyond/{name}" for name in dict(self.config.beyond))]
        return [f"figures/{name}.{kind}" for name in names]

    @property
    def results(self) -> list[str]:
        """Everything that `verify` compares."""
        texts = ("claims.csv", "claims.md", "table1.md", "table1.tex", "overrides.yaml")
        of_printed = [name for figure in self.printed_files for name in printed.outputs(figure)]
        return [*self.tables, *(f"results/{name}" for name in texts), *self.figures("png"), *of_printed]

    @cached_property
    def printed_files(self) -> dict[str, list[str]]:
        """The digitised files of each figure that has some."""
        for figure, files in self.config.printed.items():
            if problem := next(filter(None, (input_problem(Path(name), "config") for name in files)), None):
                raise InputError(f"printed.{figure}: {problem}")
        return {figure: list(dict.fromkeys(files)) for figure, files in sorted(self.config.printed.items())}

    @property
    def outdated(self) -> list[str]:
        """What an earlier run wrote for digitised files that the config no longer lists."""
        unlisted = [figure for figure in dict(self.config.figures) if figure not in self.config.printed]
        return [name for figure in unlisted for name in printed.outputs(figure)]

    @property
    def printed_settings(self) -> dict[str, Tree]:
        links = self.config.links_by_figure()
        return {
            figure: {"figure": figure, "files": files, "links": links[figure]}
            for figure, files in self.printed_files.items()
        }

    def printed_points(self, figure: str) -> dict[str, str]:
        """The further input of a figure that has digitised points to lay over it."""
        return {"printed": printed.point_table(figure)} if figure in self.printed_files else {}

    @property
    def input_files(self) -> list[str]:
        """The user's files that a run reads."""
        of_printed = [name for files in self.printed_files.values() for name in files]
        return [*of_printed, *(name for jobs in self.studies for name in jobs.input_files)]

    @property
    def settings(self) -> Tree:
        return as_tree(self.config)

    @property
    def overrides(self) -> Tree:
        """How this run's config differs from the folder's own."""
        return difference(as_tree(self.base or self.config), self.settings)

    @property
    def claim_settings(self) -> Tree:
        return {
            "config": self.settings,
            "shipped": as_tree(load_config(None)),
            "brute_force": _stored(self.brute_force, self.folder),
        }

    @cached_property
    def run_record(self) -> Tree:
        return run_record(self.settings)

    @property
    def beyond_figure_settings(self) -> dict[str, Tree]:
        beyond = self.config.beyond
        return {name: {} for name in dict(beyond)} | {
            "fading_laws": beyond.fading_laws.settings("lowest_outage"),
            "ber_capacity": beyond.ber_capacity.settings("lowest_ber"),
            "sensitivity": beyond.sensitivity.settings("spread"),
            "formula_errors": beyond.formula_errors.settings("probability"),
        }

    @cached_property
    def studies(self) -> list[StudyJobs | ReplicationJob]:
        studies = [load_study(Path(path)) for path in dict.fromkeys(self.config.studies)]
        names = [study.name.casefold() for study in studies]
        if twice := [study.name for study in studies if names.count(study.name.casefold()) > 1]:
            raise InputError(
                f"studies: two files are named {twice[0]}, and would write one table; rename one"
            )
        scratch = f"{CACHE.name}/studies"
        return [
            StudyJobs(study, scratch) if isinstance(study, Study) else ReplicationJob(study, scratch)
            for study in studies
        ]

    @property
    def sweeps(self) -> list[StudyJobs]:
        return [jobs for jobs in self.studies if isinstance(jobs, StudyJobs)]

    @property
    def replications(self) -> list[ReplicationJob]:
        return [job for job in self.studies if isinstance(job, ReplicationJob)]

    @cached_property
    def wave_optics(self) -> WavePlan:
        return WavePlan(self.config, f"{CACHE.name}/wave_optics")

    @cached_property
    def brute_force(self) -> BruteForcePlan:
        return BruteForcePlan(self.config, f"{CACHE.name}/brute_force")

    @cached_property
    def fading_table(self) -> FadingTablePlan:
        return FadingTablePlan(self.config.fading_table, f"{CACHE.name}/fading_table")

    @cached_property
    def beam_simulation(self) -> BeamSimulationPlan:
        return BeamSimulationPlan(self.config.beam_simulation, f"{CACHE.name}/beam_simulation")

    def curve_figure_settings(self, figure: str) -> Tree:
        settings = getattr(self.config.figures, figure).settings("lowest_outage")
        return settings | {"brute_force": _stored(self.brute_force, self.folder)}

    def report_settings(self, folder: Path) -> Tree:
        """The stored runs that the report shows, and whether it leaves out another config's wave optics."""
        return {
            "wave_optics": _stored(self.wave_optics, folder),
            "other_run": self.wave_optics.is_another_in(folder),
            "brute_force": _stored(self.brute_force, folder),
        }

    def outputs(self, target: str) -> list[str]:
        """What the rule of this name asks for, if it is one that a command runs; nothing for another."""
        studies = [name for jobs in self.studies for name in jobs.outputs]
        paper = [*self.results, *self.figures("pdf"), "results/provenance.json", REPORT]
        waves = [*self.wave_optics.results, *self.wave_optics.figures("pdf")]
        by_target = {
            "all": paper + studies,
            "studies": studies,
            "wave_optics": waves,
            "brute_force": self.brute_force.results,
            "fading_table": self.fading_table.results,
            "beam_simulation": self.beam_simulation.results,
        }
        return by_target.get(target, [])

    def chunks(self, wildcards: Any) -> list[str]:
        count = len(self.config.simulation.chunk_sizes())
        return [self.chunk_pattern.format(figure=wildcards.figure, chunk=chunk) for chunk in range(count)]

    def chunk_minutes(self, chunk_sizes: list[int]) -> int:
        links = self.config.links_by_figure()
        curves = max(len(links[name]["cases"]) for name in self.curve_figures) * len(self.config.weathers)
        return 10 + int(curves * max(chunk_sizes) / _SAMPLES_A_MINUTE)
