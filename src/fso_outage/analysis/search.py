"""Searches along one variable, for many links at once: a crossing, a minimum and the first failure.

A search knows nothing of links. It is given a `Function` of the variable, which may stand for any field
on any scale, and calls it only for the links that are still unsettled.
"""

import functools
from collections.abc import Callable
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from fso_outage.arrays import Array

# `function(x, rows)` is the value of link rows[i] at x[i]. Both are flat, and a link may appear twice.
Function: TypeAlias = Callable[[Array, Array], Array]
# The last step of a search. Chandrupatla's methods take all the links together, and Brent's one at a time.
# Their answers differ within the tolerance, so a search that is released keeps the method that it has.
Method: TypeAlias = Literal["chandrupatla", "brent"]

SCANNED_POINTS = 10
SECANT_STEPS = 12


def for_one_link(function: Callable[[float], float]) -> Function:
    """The `Function` for a single link. It remembers its values, since a search returns to some points."""
    remembered = functools.cache(function)
    return lambda x, rows: np.array([remembered(each) for each in x.tolist()])


def _for_scipy(function: Function) -> Function:
    """The same function for scipy's elementwise solvers, which pass the rows as floats, in any shape."""
    return lambda x, rows: function(x.ravel(), rows.astype(int).ravel()).reshape(x.shape)


def _of_row(function: Function, row: np.integer) -> Callable[[float], float]:
    return lambda x: function(np.array([x]), np.array([row])).item()


def root(
    function: Function, near: Array, far: Array, *, tolerance: float, method: Method = "chandrupatla"
) -> Array:
    """Where the function is 0, between two points at which its signs differ.

    It is NaN for a link that lacks either point, and `near` where the function gives no usable value.
    """
    found, rows = np.full(len(near), np.nan), np.flatnonzero(np.isfinite(near) & np.isfinite(far))
    if not rows.size:
        return found
    # Slow to load, and many questions need no search.
    from scipy.optimize import brentq, elementwise

    if method == "brent":
        found[rows] = [brentq(_of_row(function, row), near[row], far[row], xtol=tolerance) for row in rows]
        return found
    result = elementwise.find_root(
        _for_scipy(function),
        (near[rows], far[rows]),
        args=(rows.astype(float),),
        tolerances={"xatol": tolerance, "xrtol": 0},
    )
    found[rows] = np.where(result.success, result.x, near[rows])
    return found


def crossing(
    rising: Function,
    start: Array,
    *,
    step: float,
    tolerance: float,
    limits: tuple[float, float] = (-np.inf, np.inf),
    method: Method = "chandrupatla",
) -> Array:
    """Where a rising function passes 0, or ±inf if that is past one of the limits.

    The search walks from `start` towards the crossing, and doubles its step each time.
    """
    rows = np.arange(len(start))
    starts_above = rising(start, rows) > 0
    steps, near, far = np.where(starts_above, -step, step), start.astype(float), start.astype(float)
    while rows.size:
        far[rows] = np.clip(near[rows] + steps[rows], *limits)
        rows = rows[(rising(far[rows], rows) > 0) == starts_above[rows]]
        at_limit = (far[rows] == limits[0]) | (far[rows] == limits[1])
        far[rows[at_limit]] = np.copysign(np.inf, steps[rows[at_limit]])
        rows = rows[~at_limit]
        near[rows] = far[rows]
        steps[rows] *= 2
    return np.where(np.isinf(far), far, root(rising, near, far, tolerance=tolerance, method=method))


def straight_crossing(
    rising: Function, start: Array, *, step: float, tolerance: float, limits: tuple[float, float]
) -> Array:
    """As `crossing`, in about half the calls for a function that is nearly straight near 0.

    It follows secants, and leaves to `crossing` any link for which they do not settle.
    """
    found, rows = np.full(len(start), np.nan), np.arange(len(start))
    before, at_before = start.astype(float), rising(start, rows)
    x = np.clip(before - np.copysign(step, at_before), *limits)
    for _ in range(SECANT_STEPS):
        at_x = rising(x, rows)
        with np.errstate(divide="ignore", invalid="ignore"):
            slope = (at_x - at_before) / (x - before)
            move = np.where(slope > 0, -at_x / slope, -np.copysign(np.inf, at_x))
        # A small move proves nothing after a long one, whose secant may have spanned a jump.
        is_settled = (abs(move) < 10 * tolerance) & (abs(at_x) < 1e-3) & (abs(x - before) < step / 10)
        found[rows[is_settled]] = (x + move)[is_settled]
        reach = 2 * np.maximum(abs(x - before), step)
        following = np.clip(x + np.clip(move, -reach, reach), *limits)
        goes_on = ~is_settled & (following != x)
        rows, before, at_before, x = rows[goes_on], x[goes_on], at_x[goes_on], following[goes_on]
        if not rows.size:
            break
    (rest,) = np.isnan(found).nonzero()
    if rest.size:
        found[rest] = crossing(
            lambda x, rows: rising(x, rest[rows]), start[rest], step=step, tolerance=tolerance, limits=limits
        )
    return found


class Stride(NamedTuple):
    """How `first_failure` goes on from a point. Each is one value for all the links, or one for each."""

    length: Array | float
    # Whether a link that has failed could still pass farther out, and so should be followed.
    may_recover: Array | bool = False


class Failure(NamedTuple):
    """Where each link first fails. A point is NaN if there is none, and `root` refines between the two."""

    last_passed: Array
    first_failed: Array
    # Whether it passes again farther out.
    recovers: Array


def first_failure(
    margin: Function, start: Array, limit: Array, stride: Callable[[Array, Array], Stride]
) -> Failure:
    """The first point with a negative margin, going up from `start` to `limit`.

    The margin need not be monotonic. `stride(x, rows)` must be short enough not to step over a failure.
    """
    x, rows = start.astype(float), np.arange(len(start))
    last_passed, first_failed = np.full((2, len(start)), np.nan)
    recovers = np.zeros(len(start), bool)
    while rows.size:
        passes, has_failed = margin(x[rows], rows) >= 0, ~np.isnan(first_failed[rows])
        passing, failing = rows[passes & ~has_failed], rows[~passes & ~has_failed]
        last_passed[passing], first_failed[failing] = x[passing], x[failing]
        recovers[rows] |= passes & has_failed
        length, may_recover = stride(x[rows], rows)
        is_unsettled = np.isnan(first_failed[rows]) | (may_recover & ~recovers[rows])
        goes_on = is_unsettled & (x[rows] < limit[rows])
        x[rows] = np.minimum(x[rows] + length, limit[rows])
        rows = rows[goes_on]
    return Failure(last_passed, first_failed, recovers)


def minimum(
    cost: Function,
    lowest: Array,
    highest: Array,
    *,
    tolerance: float,
    guess: Array | None = None,
    scan: bool = False,
    lean: float = 0.0,
    method: Method = "chandrupatla",
) -> Array:
    """The x from `lowest` on at which the cost is least. A minimum on that bound is exactly `lowest`.

    The minimum is expected under `highest`. Chandrupatla's method starts from `guess`, or the middle, and
    can go higher. For a cost that may have two minima, `scan` first tries evenly spaced points.
    For one that may be flat, `lean` is a small slope that is added in favour of low x.
    """

    def leaning(x: Array, rows: Array) -> Array:
        allowed = np.maximum(x, lowest[rows])
        # Rising again below the bound makes a minimum on the bound an ordinary one.
        return cost(allowed, rows) + (allowed - x) + lean * (allowed - lowest[rows])

    rows, low, high = np.arange(len(lowest)), lowest, highest
    if scan:
        points = np.linspace(lowest, highest, SCANNED_POINTS)
        costs = _for_scipy(leaning)(points, np.broadcast_to(rows, points.shape))
        best = costs.argmin(axis=0)
        low, guess, high = (points[np.clip(best + side, 0, SCANNED_POINTS - 1), rows] for side in (-1, 0, 1))
        # Where the cost is flat from the bound on, there is nothing left to search.
        is_flat = (best == 0) & (costs[1] - costs[0] < lean * (1 + points[1] - points[0]))
        high = np.where(is_flat, low, high)
    if method == "brent":
        found = _brent_minimum(cost, low, high, tolerance)
        return np.where(found < lowest + 2 * tolerance, lowest, found)
    found = _chandrupatla_minimum(leaning, (low + high) / 2 if guess is None else guess, tolerance)
    return np.where(found < lowest + 3 * tolerance, lowest, found)


def minimum_between(cost: Function, bracket: tuple[Array, ...], tolerance: float) -> Array:
    """The x of least cost, from three rising x's of which the middle one costs least."""
    from scipy.optimize import elementwise

    rows, tolerances = (np.arange(len(bracket[1]), dtype=float),), {"xatol": tolerance, "xrtol": 0}
    result = elementwise.find_minimum(_for_scipy(cost), bracket, args=rows, tolerances=tolerances)
    return np.where(result.success, result.x, bracket[1])


def _brent_minimum(cost: Function, low: Array, high: Array, tolerance: float) -> Array:
    from scipy.optimize import minimize_scalar

    found = low.copy()
    for row in np.flatnonzero(low < high):
        bounds, options = (low[row], high[row]), {"xatol": tolerance}
        found[row] = minimize_scalar(_of_row(cost, row), bounds=bounds, method="bounded", options=options).x
    return found


def _chandrupatla_minimum(cost: Function, guess: Array, tolerance: float) -> Array:
    from scipy.optimize import elementwise

    function, rows = _for_scipy(cost), (np.arange(len(guess), dtype=float),)
    bracket = elementwise.bracket_minimum(function, guess, xl0=guess - 0.1, xr0=guess + 0.1, args=rows)
    result = elementwise.find_minimum(
        function, bracket.bracket, args=rows, tolerances={"xatol": tolerance, "xrtol": 0}
    )
    if not np.all(result.success):
        raise ArithmeticError("the search for a minimum did not converge")
    return result.x
