"""Newton's method in a box, for many small problems at once.

scipy's optimisers take one problem a call, and a record's intervals need hundreds.
"""

import itertools
from collections.abc import Callable

import numpy as np

from fso_outage.arrays import Array

MOST_STEPS = 60
# Shares of Newton's step to try, and its greatest length in any one direction.
_LENGTHS, _REACH = np.array([1, 0.3, 0.05, 0.004]), 1.0
# The heights at points that come as (problem, point, parameter), for the problems in the second argument.
Objective = Callable[[Array, Array], Array]


def _slope_and_curvature(heights: Objective, at: Array, rows: Array, step: float) -> tuple[Array, Array]:
    """By differences."""
    size = at.shape[1]
    unit, pairs = np.eye(size), list(itertools.combinations(range(size), 2))
    stencil = np.vstack([np.zeros(size), unit, -unit, *(unit[i] + unit[j] for i, j in pairs)])
    found = heights(at[:, None] + step * stencil, rows)
    centre, ahead, behind = found[:, :1], found[:, 1 : size + 1], found[:, size + 1 : 2 * size + 1]
    curvature = (ahead + behind - 2 * centre)[:, None] * unit
    for (i, j), corner in zip(pairs, found[:, 2 * size + 1 :].T, strict=True):
        curvature[:, i, j] = curvature[:, j, i] = corner - ahead[:, i] - ahead[:, j] + centre[:, 0]
    return (ahead - behind) / (2 * step), curvature / step**2


def _newton_step(slope: Array, curvature: Array, free: Array) -> Array:
    """Uphill in the free parameters, also where the surface is no peak."""
    curvature = np.where(free[:, None] & free[..., None], curvature, -np.eye(free.shape[1]))
    bends, directions = np.linalg.eigh(np.nan_to_num(curvature))
    along = np.vecmat(np.nan_to_num(slope) * free, directions) / np.maximum(np.abs(bends), 1e-9)
    return np.matvec(directions, np.clip(along, -_REACH, _REACH)) * free


def climb(
    heights: Objective, start: Array, box: Array, step: float, least_gain: float
) -> tuple[Array, Array]:
    """The peak near each start, and its height. `box` holds the lower and the upper bounds.

    `step` is that of the differences. A problem is done when under `least_gain` is left to gain.
    """
    low, high = box
    at, rows = np.clip(start, low, high), np.arange(len(start))
    height = heights(at[:, None], rows)[:, 0]
    for _ in range(MOST_STEPS):
        here = at[rows]
        # The differences are taken inside the box, and the slope is carried back.
        inside = np.clip(here, low + step, high - step)
        slope, curvature = _slope_and_curvature(heights, inside, rows, step)
        slope += np.matvec(curvature, here - inside)
        move = _newton_step(
            slope, curvature, ~(((here <= low) & (slope < 0)) | ((here >= high) & (slope > 0)))
        )
        # A step along a ridge stops at the box. Clipping it would leave the ridge.
        blocked = ((here <= low) & (move < 0)) | ((here >= high) & (move > 0))
        move = _newton_step(slope, curvature, ~blocked & (move != 0))
        room = np.where(move > 0, high - here, here - low) / np.maximum(np.abs(move), 1e-300)
        share = np.min(np.where(room > 0, room, 1), axis=1, initial=1) * (1 + 1e-9)
        trials = np.clip(here[:, None] + (share[:, None] * move)[:, None] * _LENGTHS[:, None], low, high)
        found = np.nan_to_num(heights(trials, rows), nan=-np.inf, neginf=-np.inf)
        best = np.arange(len(rows)), found.argmax(axis=1)
        gain = found[best] - height[rows]
        at[rows[gain > 0]], height[rows[gain > 0]] = trials[best][gain > 0], found[best][gain > 0]
        # Where the gain was as the parabola foretold, little is left.
        miss = gain - np.vecdot(slope, move) / 2
        going = (gain > least_gain) & (10 * miss**2 > least_gain * gain)
        if not (rows := rows[going | ((gain > 0) & (share < 1))]).size:
            break
    return at, height
