"""What a brute-force run simulates and writes."""

from dataclasses import dataclass

from fso_outage.io.trees import Tree
from fso_outage.paper.stored_runs import StoredRun

FOLDER = "results/brute_force"
TABLES = {figure: f"{FOLDER}/{figure}.csv" for figure in ("fig2", "fig5")}


@dataclass(frozen=True)
class BruteForcePlan(StoredRun):
    command = "brute-force"
    record = f"{FOLDER}/config.json"

    @property
    def settings(self) -> Tree:
        tree = self.config.model_dump(exclude_none=True)
        return {key: tree[key] for key in ("link", "weathers", "brute_force")} | {
            "simulation": self.config.simulation.settings("seed", "monte_carlo_samples"),
            "figures": {figure: tree["figures"][figure] for figure in TABLES},
        }

    @property
    def tables(self) -> list[str]:
        return list(TABLES.values())

    @property
    def results(self) -> list[str]:
        return [*self.tables, self.record]

    @property
    def links_by_figure(self) -> dict[str, Tree]:
        links = self.config.links_by_figure()
        return {figure: links[figure] for figure in TABLES}

    @property
    def parameters_pattern(self) -> str:
        """The run has its own copy of the parameters, so that another config's results stay as they are."""
        return f"{self.scratch}/parameters/{{figure}}.csv"

    @property
    def chunk_pattern(self) -> str:
        return f"{self.scratch}/{{figure}}-{{chunk}}.csv"

    @property
    def chunk_files(self) -> dict[str, list[str]]:
        chunks = range(len(self.config.brute_force.chunk_sizes()))
        return {
            figure: [self.chunk_pattern.format(figure=figure, chunk=chunk) for chunk in chunks]
            for figure in TABLES
        }
