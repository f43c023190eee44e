"""The files that a run makes."""

from dataclasses import dataclass
from typing import Any

from fso_outage.paper.config import Config
from fso_outage.pipeline.receipts import STATE

# A cautious rate, for a cluster's time limit.
_SAMPLES_A_MINUTE = 2e8


@dataclass(frozen=True)
class Plan:
    config: Config

    methods = ("asymptotic", "exact", "monte_carlo", "importance")
    curve_figures = ("fig2", "fig5")
    loss_figures = ("fig2", "fig3", "fig5", "fig6", "fig7")
    chunk_pattern = f"{STATE}/monte_carlo/{{figure}}-{{chunk}}.csv"

    @property
    def tables(self) -> list[str]:
        names = [
            *(f"parameters/{figure}.csv" for figure in dict(self.config.figures)),
            *("table1.csv", "table1.md", "table1.tex", "derived_parameters.csv"),
            *(f"{method}/{figure}.csv" for method in self.methods for figure in self.curve_figures),
            *(f"losses/{figure}.csv" for figure in self.loss_figures),
            *("asymptotic/fig2-no_pointing.csv", "optimisation/fig4.csv", "optimisation/eq24_refit.csv"),
        ]
        return [f"results/{name}" for name in names]

    @property
    def figures(self) -> list[str]:
        names = ["fig1", *dict(self.config.figures)]
        return [f"figures/{name}.{kind}" for name in names for kind in ("png", "pdf")]

    def chunks(self, wildcards: Any) -> list[str]:
        count = len(self.config.simulation.chunk_sizes())
        return [self.chunk_pattern.format(figure=wildcards.figure, chunk=chunk) for chunk in range(count)]

    @property
    def chunk_minutes(self) -> int:
        links = self.config.links_by_figure()
        curves = max(len(links[name]["cases"]) for name in self.curve_figures) * len(self.config.weathers)
        return 10 + int(curves * self.config.simulation.chunk_sizes()[0] / _SAMPLES_A_MINUTE)
