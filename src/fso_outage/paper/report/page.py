"""report.html: one page with its figures and data inside it."""

import base64
import json
from pathlib import Path
from typing import Any

import pandas as pd

from fso_outage.io.files import write_text
from fso_outage.io.tables.stored import read_frame
from fso_outage.io.trees import describe, dotted
from fso_outage.paper.claims import verdicts
from fso_outage.paper.claims.catalogue import catalogue
from fso_outage.paper.report.sections import BEYOND, REPLICATION, WAVE_OPTICS, Exhibit
from fso_outage.paper.report.summary import GROUNDS, PAPER, RULES, Summary
from fso_outage.paper.report.templates import render
from fso_outage.paper.table_warnings import find_warnings
from fso_outage.paper.wave_optics.answers import LIMITS, answers
from fso_outage.paper.wave_optics.plan import TABLES


def _embedded(path: Path, media_type: str) -> str:
    return f"data:{media_type};base64,{base64.b64encode(path.read_bytes()).decode()}"


def _grid(frame: pd.DataFrame) -> dict[str, Any]:
    def cell(value: Any) -> str:
        return "" if pd.isna(value) else f"{value:.4g}" if isinstance(value, float) else str(value)

    rows = [[cell(value) for value in row] for row in frame.itertuples(index=False)]
    return {"header": [str(name).replace("_", " ") for name in frame], "rows": rows}


def _exhibit(exhibit: Exhibit, config: dict[str, Any]) -> dict[str, Any]:
    paths = [Path(f"results/{name}.csv") for name in exhibit.tables]
    return {
        "id": exhibit.figure.replace("/", "_"),
        "title": exhibit.title,
        "caption": exhibit.caption,
        "image": _embedded(Path(f"figures/{exhibit.figure}.png"), "image/png"),
        "assumed": {key: describe(config[key]) for key in exhibit.assumed},
        "files": {path.as_posix(): _embedded(path, "text/csv") for path in paths},
        "digest": exhibit.digest and _grid(exhibit.digest(read_frame(paths[0]))),
    }


def _wave_optics() -> dict[str, Any]:
    summary = read_frame(TABLES["summary"])
    fades = [f"fade_{depth}_optical_db" for depth in ("1e-2", "1e-3", "1e-4")]
    convergence = read_frame(TABLES["convergence"])
    checked = ["weather", "wave", "grid", "scintillation_index", "scintillation_index_error", *fades]
    return {
        "answers": answers(Path()),
        "limits": LIMITS,
        "spherical": summary[summary.wave == "spherical"].to_dict("records"),
        "summary": _grid(
            summary[["weather", "wave", "scintillation_index", "formula_index", *fades, "least_resolved"]]
        ),
        "convergence": _grid(convergence[checked]),
        "exhibits": [_exhibit(each, {}) for each in WAVE_OPTICS],
    }


def write(settings: dict[str, Any], *, provenance: Path, results: list[Path], page: Path) -> None:
    """Write the report. Its sections find the `results` that they show by their fixed paths."""
    record = json.loads(provenance.read_bytes())
    config = dict(dotted(record["config"]))
    derived = read_frame("results/derived_parameters.csv").set_index("weather").loc[:, "rytov_variance":]
    html = render(
        Path(__file__).with_name("page.html.jinja"),
        summary=Summary.read(Path("results/claims.csv")),
        verdicts=verdicts,
        rules=RULES,
        grounds_heading=GROUNDS,
        grounds=catalogue().grounds.values(),
        paper=PAPER,
        replication=[_exhibit(each, config) for each in REPLICATION],
        beyond=[_exhibit(each, config) for each in BEYOND],
        waves=_wave_optics() if settings["wave_optics"] else None,
        other_run=settings["other_run"],
        table1=_grid(read_frame("results/table1.csv").drop(columns="name")),
        derived=_grid(derived.T.rename_axis("").reset_index(allow_duplicates=True)),
        warnings=find_warnings(Path(), (path.as_posix() for path in results if path.suffix == ".csv")),
        provenance=record,
        config={key: describe(value) for key, value in config.items() if not isinstance(value, dict)},
    )
    write_text(page, html)
