"""The job that writes the fading table, its errors on the runs that were kept out of it, and its settings."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from fso_outage.channel.attenuation import DB_PER_NEPER
from fso_outage.channel.fading.wave_optics import FadingTable
from fso_outage.io.files import write_text
from fso_outage.io.writing import write_csv
from fso_outage.paper.fading_table.fit import Point, fit_table
from fso_outage.wave_optics.statistics import REACH, SimulatedFading

DEPTHS = {"1e-2": 1e-2, "1e-3": 1e-3, "1e-4": 1e-4, "1e-5": 1e-5}


def _points(cases: list[dict[str, Any]]) -> list[Point]:
    return [
        Point(case["wave"], case["rytov_variance"], aperture, SimulatedFading.read(case["files"], place))
        for case in cases
        for place, aperture in enumerate(case["apertures"])
    ]


def _errors(table: FadingTable, point: Point) -> dict[str, str | float]:
    """The simulated fades with their standard errors, and the table's fades less those, in optical dB."""
    place = point.rytov_variance, float(point.aperture), point.wave == "spherical"
    (quantile,) = table.law(*(np.array([each]) for each in place)).log_quantiles()
    chances = np.array(list(DEPTHS.values()))
    level, _, high = point.fading.fades_db(chances)
    columns = {
        "fade": level,
        "sigma": (high - level) / REACH,
        "error": DB_PER_NEPER * quantile(chances) - level,
    }
    row: dict[str, str | float] = {
        "wave": point.wave,
        "rytov_variance": point.rytov_variance,
        "aperture": point.aperture,
    }
    for at, depth in enumerate(DEPTHS):
        row |= {f"{name}_{depth}_optical_db": round(values[at], 2) + 0 for name, values in columns.items()}
    return row


def write(settings: dict[str, Any], *, chunks: list[Path], table: Path, errors: Path, record: Path) -> None:
    """Each case in the settings names its `chunks`."""
    cases = settings["cases"]
    text = fit_table(_points([case for case in cases if not case["is_check"]])).to_text()
    write_text(table, text)
    # The table as it was rounded is what users get.
    rounded = FadingTable.from_text(text)
    rows = [_errors(rounded, point) for point in _points([case for case in cases if case["is_check"]])]
    write_csv(errors, {name: [row[name] for row in rows] for name in rows[0]})
    described = {
        "fading_table": settings["config"],
        "realisations": sum(case["realisations"] for case in cases),
    }
    write_text(record, json.dumps(described) + "\n")
