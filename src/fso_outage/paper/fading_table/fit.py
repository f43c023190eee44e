"""From the simulated fades to the table: a weighted least-squares fit of its splines."""

import dataclasses
from typing import NamedTuple

import numpy as np
from scipy import special

from fso_outage.arrays import Array
from fso_outage.channel.attenuation import DB_PER_NEPER
from fso_outage.channel.fading.wave_optics import CHANCES, WAVES, FadingTable, Nodes, next_decade, step_unit
from fso_outage.paper.fading_table.runs import unit_path
from fso_outage.wave_optics.first_order import first_order_index
from fso_outage.wave_optics.statistics import REACH, SimulatedFading

APERTURES = np.array([0, 0.006, 0.02, 0.07, 0.22, 0.6, 1.3, 2.6, 5, 10, 24, np.inf])
# An aperture that stands for an infinite one in first-order theory.
_VERY_WIDE = 1e4
# Relative errors of a step: the least of a simulated one, of one by the tail's rule, and of an exact one.
_LEAST_ERROR, _ERROR_OF_THE_RULE, _EXACT = 0.005, 0.2, 1e-5
_ERROR_OF_A_DEPTH = 0.5
# A fourth difference of the logarithms along the Rytov variance weighs like a residual of this error.
_ROUGHNESS = 0.2


class Point(NamedTuple):
    """The fading that was simulated for one wave, Rytov variance and aperture."""

    wave: str
    rytov_variance: float
    aperture: float
    fading: SimulatedFading


class _Row(NamedTuple):
    """What is known at one place: ln of the table's columns, and the standard errors of those logarithms."""

    rytov_variance: float
    aperture: float
    logs: Array
    errors: Array


def _simulated(point: Point) -> _Row:
    level, _, high = (each / DB_PER_NEPER for each in point.fading.fades_db(CHANCES))
    steps, error = np.diff(level), np.abs(high - level) / REACH
    relative = np.hypot(np.hypot(error[1:], error[:-1]) / steps, _LEAST_ERROR)
    unresolved = np.count_nonzero(np.isnan(steps))
    steps[:unresolved] = next_decade(steps[unresolved], steps[unresolved + 1])
    relative[:unresolved] = _ERROR_OF_THE_RULE
    # How far past the table's end a point is resolved does not matter, and would only bend the spline.
    least_resolved = max(point.fading.least_resolved, CHANCES[0] / 3)
    logs = np.log([least_resolved, *steps / step_unit(point.rytov_variance, point.aperture)])
    return _Row(point.rytov_variance, point.aperture, logs, np.array([_ERROR_OF_A_DEPTH, *relative]))


def _first_order(wave: str, rytov_variance: float, aperture: float, simulated: list[_Row]) -> _Row:
    """The normal law of first-order theory, which is exact without turbulence or behind an infinite aperture.

    It does not say how deep its neighbourhood is resolved, so that comes from the nearest simulated row.
    """
    finite = min(aperture, _VERY_WIDE)
    index = first_order_index(dataclasses.replace(unit_path(wave, 1), aperture_diameter=finite))
    steps = np.diff(special.ndtri(CHANCES)) * np.sqrt(index) / step_unit(1, finite)
    nearest = min(
        simulated, key=lambda row: (abs(row.aperture - finite), abs(row.rytov_variance - rytov_variance))
    )
    errors = np.array([_ERROR_OF_A_DEPTH, *np.full(len(steps), _EXACT)])
    return _Row(rytov_variance, aperture, np.array([nearest.logs[0], *np.log(steps)]), errors)


def _fit_wave(nodes: Nodes, wave: str, points: list[Point]) -> Array:
    simulated = [_simulated(point) for point in points if point.wave == wave]
    rows = simulated + [_first_order(wave, 0, each, simulated) for each in nodes.apertures]
    rows += [_first_order(wave, each, np.inf, simulated) for each in nodes.rytov_variances[1:]]
    rytov_variance, aperture, logs, errors = map(np.array, zip(*rows, strict=True))
    by_rytov, by_aperture = nodes.weights(rytov_variance, aperture)
    design = (by_rytov[:, :, None] * by_aperture[:, None]).reshape(len(rows), -1)
    shape = len(nodes.rytov_variances), len(nodes.apertures)
    roughness = np.kron(np.diff(np.eye(shape[0]), 4, axis=0), np.eye(shape[1])) / _ROUGHNESS
    columns = []
    for values, error in zip(logs.T, errors.T, strict=True):
        matrix = np.vstack([design / error[:, None], roughness])
        columns.append(np.linalg.lstsq(matrix, np.r_[values / error, np.zeros(len(roughness))])[0])
    return np.transpose(columns).reshape(*shape, -1)


def fit_table(points: list[Point]) -> FadingTable:
    """The table whose Rytov variances are those of the points, and 0."""
    nodes = Nodes(np.unique([0, *(point.rytov_variance for point in points)]), APERTURES)
    return FadingTable(nodes, np.array([_fit_wave(nodes, wave, points) for wave in WAVES]))
