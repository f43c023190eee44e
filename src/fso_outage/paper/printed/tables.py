"""The job that holds one figure's digitised points against our curves."""

from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from fso_outage.analysis.comparison import plots
from fso_outage.analysis.comparison.compare import Comparison, axes_of, compare
from fso_outage.analysis.comparison.tables import curve_table, point_table
from fso_outage.diagnostics import FLAGS, SEPARATOR, YAML
from fso_outage.errors import InputError
from fso_outage.io.published.points import PublishedPoints
from fso_outage.io.published.reading import read_points
from fso_outage.io.tables.reading import ReadOptions
from fso_outage.io.writing import write_csv
from fso_outage.paper.printed.candidates import KINDS, LEGEND_UNIT, Candidate, candidates

_OF_A_RATIO = "fig6"


class Match(NamedTuple):
    """A printed curve, and ours that it was taken for, which was the nearest of so many."""

    comparison: Comparison
    candidate: Candidate
    among: int


def _horizontal_jitter(candidate: Candidate) -> float:
    if "jitter_x_cm" not in candidate.link:
        raise InputError("a curve of Fig. 6 needs its horizontal jitter in cm; name it as in jitter_x_cm=10")
    return float(candidate.link["jitter_x_cm"])


def _compared(figure: str, points: PublishedPoints, candidate: Candidate) -> Comparison:
    if figure == _OF_A_RATIO:
        place, jitter = points.table.header.index("jitter_y_cm"), _horizontal_jitter(candidate)
        cells = (repr(float(cell.replace(",", ".")) * jitter) for cell in points.table.column(place))
        points = replace(points, table=points.table.with_column(place, cells), decimal="point")
    return compare(points, candidate.link, candidate.kind.options, YAML)


def _distance(comparison: Comparison) -> float:
    """How far the points typically lie from our curve, on the figure's y axis."""
    offsets = np.concatenate([curve.offsets for curve in comparison.curves])
    return float(np.median(np.nan_to_num(abs(offsets), nan=np.inf, posinf=np.inf)))


def _nearest(figure: str, points: PublishedPoints, possible: list[Candidate]) -> Match:
    matches = [Match(_compared(figure, points, each), each, len(possible)) for each in possible]
    return min(matches, key=lambda match: (_distance(match.comparison), match.candidate.changes))


def _matches_in(path: Path, figure: str, links: dict[str, Any]) -> list[Match]:
    points = read_points(path, axes_of(KINDS[figure][0].options), ReadOptions())
    points.is_digitised, points.usual_unit = True, LEGEND_UNIT
    names = np.array(points.curves, object)
    possible = {name: candidates(figure, links, name, path.stem) for name in dict.fromkeys(points.curves)}
    # A hand's scatter depends on the axes' lengths, which all the file's points show best.
    judge = _compared(figure, points, possible[points.curves[0]][0]).judge
    matches = [_nearest(figure, points.where(names == name), each) for name, each in possible.items()]
    return [match._replace(comparison=replace(match.comparison, judge=judge)) for match in matches]


def _points_of(match: Match, figure: str, file: str) -> pd.DataFrame:
    table = point_table(match.comparison)
    if figure == _OF_A_RATIO:
        table = table.assign(x_field="jitter_ratio", x=table.x / _horizontal_jitter(match.candidate))
    table.insert(0, "file", file)
    table.insert(2, "weather", match.candidate.weather)
    return table


def _curves_of(match: Match, file: str) -> pd.DataFrame:
    # The config takes no reading, so a hint names the flag of `compare`.
    comparison, table = match.comparison, curve_table([match.comparison], FLAGS)
    table.insert(0, "file", file)
    table.insert(2, "taken_for", str(match.candidate))
    table.insert(3, "nearest_of", match.among)
    notes = [each.text(YAML) for each in comparison.diagnostics]
    return table.assign(tolerance=comparison.tolerance_sentence, notes=SEPARATOR.join(notes))


def write(settings: dict[str, Any], *, files: list[Path], points: Path, curves: Path, image: Path) -> None:
    figure, matches = settings["figure"], list[tuple[str, Match]]()
    for path in files:
        try:
            matches += [(path.name, match) for match in _matches_in(path, figure, settings["links"])]
        except InputError as error:
            raise error.within(f"printed.{figure}: {path}") from None
    write_csv(points, pd.concat([_points_of(match, figure, file) for file, match in matches]))
    write_csv(curves, pd.concat([_curves_of(match, file) for file, match in matches]))
    title = f"The printed Fig. {figure.removeprefix('fig')} against ours"
    plots.draw([match.comparison for _, match in matches], [image], title)
