"""Batched Newton's method with bounds, which maximises many small problems at once.

scipy's optimisers take one problem a call, and a record's intervals need hundreds.
"""

import itertools
from collections.abc import Callable

import numpy as np

from fso_outage.arrays import Array

MOST_STEPS = 60
# Shares of Newton's step to try, and its greatest length in any one direction.
_STEP_SHARES, _LONGEST_STEP = np.array([1, 0.3, 0.05, 0.004]), 1.0
# The values at points that come as (problem, point, parameter), for the problems in the second argument.
Objective = Callable[[Array, Array], Array]


def _gradient_and_hessian(objective: Objective, at: Array, rows: Array, step: float) -> tuple[Array, Array]:
    """The gradient and the Hessian at each point, by finite differences."""
    size = at.shape[1]
    unit = np.eye(size)
    pairs = list(itertools.combinations(range(size), 2))
    stencil = np.vstack([np.zeros(size), unit, -unit, *(unit[i] + unit[j] for i, j in pairs)])
    found = objective(at[:, None] + step * stencil, rows)
    centre, ahead, behind = found[:, :1], found[:, 1 : size + 1], found[:, size + 1 : 2 * size + 1]
    hessian = (ahead + behind - 2 * centre)[:, None] * unit
    for (i, j), corner in zip(pairs, found[:, 2 * size + 1 :].T, strict=True):
        hessian[:, i, j] = hessian[:, j, i] = corner - ahead[:, i] - ahead[:, j] + centre[:, 0]
    return (ahead - behind) / (2 * step), hessian / step**2


def _newton_step(gradient: Array, hessian: Array, free: Array) -> Array:
    """Newton's step in the free parameters. It goes uphill even where the objective is not concave."""
    hessian = np.where(free[:, None] & free[..., None], hessian, -np.eye(free.shape[1]))
    eigenvalues, directions = np.linalg.eigh(np.nan_to_num(hessian))
    along = np.vecmat(np.nan_to_num(gradient) * free, directions) / np.maximum(np.abs(eigenvalues), 1e-9)
    return np.matvec(directions, np.clip(along, -_LONGEST_STEP, _LONGEST_STEP)) * free


def maximise(
    objective: Objective, start: Array, box: Array, step: float, least_gain: float
) -> tuple[Array, Array]:
    """The maximum near each start, and the value there. `box` holds the lower and the upper bounds.

    `step` is that of the differences. A problem is done when under `least_gain` is left to gain.
    """
    low, high = box
    at = np.clip(start, low, high)
    rows = np.arange(len(start))
    value = objective(at[:, None], rows)[:, 0]
    for _ in range(MOST_STEPS):
        here = at[rows]
        # The differences are taken inside the box, and the gradient is carried back.
        inside = np.clip(here, low + step, high - step)
        gradient, hessian = _gradient_and_hessian(objective, inside, rows, step)
        gradient += np.matvec(hessian, here - inside)
        at_bound = ((here <= low) & (gradient < 0)) | ((here >= high) & (gradient > 0))
        move = _newton_step(gradient, hessian, ~at_bound)
        # A step along a ridge stops at the box. Clipping it would leave the ridge.
        blocked = ((here <= low) & (move < 0)) | ((here >= high) & (move > 0))
        move = _newton_step(gradient, hessian, ~blocked & (move != 0))
        room = np.where(move > 0, high - here, here - low) / np.maximum(np.abs(move), 1e-300)
        share = np.min(np.where(room > 0, room, 1), axis=1, initial=1) * (1 + 1e-9)
        trials = np.clip(here[:, None] + (share[:, None] * move)[:, None] * _STEP_SHARES[:, None], low, high)
        found = np.nan_to_num(objective(trials, rows), nan=-np.inf, neginf=-np.inf)
        best = np.arange(len(rows)), found.argmax(axis=1)
        gain = found[best] - value[rows]
        improved = gain > 0
        at[rows[improved]] = trials[best][improved]
        value[rows[improved]] = found[best][improved]
        # Where the gain was as the parabola foretold, little is left.
        miss = gain - np.vecdot(gradient, move) / 2
        is_improving = (gain > least_gain) & (10 * miss**2 > least_gain * gain)
        rows = rows[is_improving | (improved & (share < 1))]
        if not rows.size:
            break
    return at, value
