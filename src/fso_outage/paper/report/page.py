"""report.html: one page with its figures and data inside it."""

import json
from collections.abc import Collection
from pathlib import Path
from typing import Any

from fso_outage.io.files import write_text
from fso_outage.io.pages import embedded, grid, render
from fso_outage.io.tables.stored import read_frame
from fso_outage.io.trees import describe, dotted
from fso_outage.paper.claims import verdicts
from fso_outage.paper.claims.catalogue import catalogue
from fso_outage.paper.printed import plan as printed
from fso_outage.paper.report.sections import BEYOND, REPLICATION, WAVE_OPTICS, Exhibit
from fso_outage.paper.report.summary import GROUNDS, PAPER, RULES, Summary
from fso_outage.paper.table_warnings import find_warnings
from fso_outage.paper.wave_optics.answers import LIMITS, answers
from fso_outage.paper.wave_optics.plan import TABLES


def _exhibit(exhibit: Exhibit, config: dict[str, Any], stored: Collection[str] = ()) -> dict[str, Any]:
    """`stored` holds the files of a brute-force run, of which the figure may have a table."""
    paths = [Path(f"results/{name}.csv") for name in exhibit.tables]
    paths += [Path(name) for name in stored if Path(name).stem == exhibit.figure]
    return {
        "id": exhibit.figure.replace("/", "_"),
        "title": exhibit.title,
        "caption": exhibit.caption,
        "image": embedded(Path(f"figures/{exhibit.figure}.png"), "image/png"),
        "assumed": {key: describe(config[key]) for key in exhibit.assumed},
        "files": {path.as_posix(): embedded(path, "text/csv") for path in paths},
        "digest": exhibit.digest and grid(exhibit.digest(read_frame(paths[0]))),
    }


def _printed(figure: str) -> dict[str, Any]:
    """A reader's digitised points of the figure, with each gap."""
    curves = read_frame(printed.curve_table(figure)).fillna({"notes": ""})
    points = read_frame(printed.point_table(figure))
    shown = points[["curve", "x", "published", "ours", "ratio", "gap_db", "point"]].dropna(
        axis="columns", how="all"
    )
    return {
        "image": embedded(Path(printed.gap_figure(figure)), "image/png"),
        "summary": printed.summary(Path(), figure),
        "curves": curves.to_dict("records"),
        "remarks": [each for each in dict.fromkeys([*curves.tolerance, *curves.notes]) if each],
        "points": grid(shown.rename(columns={"x": points.x_field[0], "published": "printed"})),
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
        "summary": grid(
            summary[["weather", "wave", "scintillation_index", "formula_index", *fades, "least_resolved"]]
        ),
        "convergence": grid(convergence[checked]),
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
        replication=[_exhibit(each, config, settings["brute_force"]) for each in REPLICATION],
        printed={figure: _printed(figure) for figure in sorted(record["config"]["printed"])},
        beyond=[_exhibit(each, config) for each in BEYOND],
        waves=_wave_optics() if settings["wave_optics"] else None,
        other_run=settings["other_run"],
        table1=grid(read_frame("results/table1.csv").drop(columns="name")),
        derived=grid(derived.T.rename_axis("").reset_index(allow_duplicates=True)),
        warnings=find_warnings(Path(), (path.as_posix() for path in results if path.suffix == ".csv")),
        provenance=record,
        config={key: describe(value) for key, value in config.items() if not isinstance(value, dict)},
    )
    write_text(page, html)
