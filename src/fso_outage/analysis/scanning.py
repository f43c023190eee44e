"""Where a margin that need not be monotonic is met, for many links at once. It knows nothing of links.

The margin is scanned at even steps, and then more finely wherever it could cross 0 unseen.
"""

from typing import NamedTuple

import numpy as np

from fso_outage.analysis import search
from fso_outage.arrays import Array

# A margin that changes by less than this is flat, but for rounding.
_FLAT = 1e-9
_TURN_TOLERANCE = 1e-4


class Ranges(NamedTuple):
    """For each link, the ends of the first range in which its margin is met. An end that is open is NaN."""

    low: Array
    high: Array
    is_met: Array
    has_another: Array
    # For a link that never meets it, where it comes nearest.
    best: Array


class _Scan(NamedTuple):
    """A row of rising points for each link, and its margins there. A short row ends in NaN."""

    x: Array
    margins: Array


def _subdivided(margin: search.Function, scan: _Scan, parts: int) -> _Scan:
    """Cut into parts each step that crosses 0, or that is nearer to it than the margin varies around it."""
    x, margins = scan
    changes = np.pad(abs(np.diff(margins)), ((0, 0), (1, 1)))
    variation = np.maximum.reduce([changes[:, :-2], changes[:, 1:-1], changes[:, 2:]])
    nearest = np.minimum(abs(margins[:, :-1]), abs(margins[:, 1:]))
    rows, steps = (nearest < variation).nonzero()
    if not rows.size:
        return scan
    more_x, more = np.full((2, *nearest.shape, parts - 1), np.nan)
    inside = np.linspace(x[rows, steps], x[rows, steps + 1], parts + 1)[1:-1].T
    more_x[rows, steps] = inside
    more[rows, steps] = margin(inside.ravel(), rows.repeat(parts - 1)).reshape(inside.shape)
    x, margins = (np.hstack([old, new.reshape(len(x), -1)]) for old, new in ((x, more_x), (margins, more)))
    order = np.argsort(x, axis=1)
    return _Scan(np.take_along_axis(x, order, axis=1), np.take_along_axis(margins, order, axis=1))


def _refine_turns(margin: search.Function, scan: _Scan) -> None:
    """Move each point at which the margin turns back from 0 onto the turn itself, where it may cross 0."""
    x, margins = scan
    before, middle, after = margins[:, :-2], margins[:, 1:-1], margins[:, 2:]
    side = np.where(middle < 0, -1.0, 1.0)
    rises = np.array([side * (before - middle), side * (after - middle)])
    # A link that never meets its margin needs its best point, however far from 0 that is.
    is_best = (middle == np.nanmax(margins, axis=1, initial=-np.inf, keepdims=True)) & (middle < 0)
    is_near = abs(middle) < 2 * rises.max(axis=0)
    rows, columns = ((rises > _FLAT).all(axis=0) & (is_near | is_best)).nonzero()
    if not rows.size:
        return
    signs, bracket = side[rows, columns], tuple(x[rows, columns + shift] for shift in range(3))
    turns = search.minimum_between(
        lambda at, own: signs[own] * margin(at, rows[own]), bracket, _TURN_TOLERANCE
    )
    x[rows, columns + 1], margins[rows, columns + 1] = turns, margin(turns, rows)


def _end_between(
    margin: search.Function, scan: _Scan, inside: Array, outside: Array, tolerance: float
) -> Array:
    """The crossing between each link's points in these two columns; NaN if it has no point outside."""
    x, margins = scan
    rows, outside = np.arange(len(x)), outside.clip(0, x.shape[1] - 1)
    is_closed = (margins[rows, inside] >= 0) & (margins[rows, outside] < 0)
    near, far = (np.where(is_closed, x[rows, column], np.nan) for column in (inside, outside))

    def remembered(at: Array, own: Array) -> Array:
        """The search starts with both ends, whose margins the scan has found already."""
        for end, columns in ((near, inside), (far, outside)):
            if np.array_equal(at, end[own]):
                return margins[own, columns[own]]
        return margin(at, own)

    # The answer lies on the side that is met, also where the margin jumps.
    return search.root(remembered, near, far, tolerance=tolerance) + np.sign(near - far) * tolerance


def first_range(
    margin: search.Function,
    low: Array,
    high: Array,
    *,
    steps: int,
    parts: int,
    may_turn_at_ends: bool,
    tolerance: float,
) -> Ranges:
    """Scan from `low` to `high` in so many steps. A doubtful step is cut into so many `parts`."""
    rows = np.arange(len(low))
    shares = np.linspace(0, 1, steps + 1)
    if may_turn_at_ends:
        # A point just inside each end shows a turn that lies in the first or the last step.
        shares = np.union1d(shares, [0.01 / steps, 1 - 0.01 / steps])
    x = low[:, None] + (high - low)[:, None] * shares
    scan = _Scan(x, np.column_stack([margin(column, rows) for column in x.T]))
    if parts > 1:
        scan = _subdivided(margin, scan, parts)
    _refine_turns(margin, scan)
    meets, columns = scan.margins >= 0, np.arange(scan.x.shape[1])
    first, count = meets.argmax(axis=1), meets.sum(axis=1)
    is_past = (columns > first[:, None]) & ~meets
    last = np.where(is_past.any(axis=1), is_past.argmax(axis=1), len(columns)) - 1
    nearest = np.nan_to_num(scan.margins, nan=-np.inf).argmax(axis=1)
    return Ranges(
        low=_end_between(margin, scan, first, first - 1, tolerance),
        high=_end_between(margin, scan, last, last + 1, tolerance),
        is_met=count > 0,
        has_another=count > last + 1 - first,
        best=np.where(count > 0, np.nan, scan.x[rows, nearest]),
    )
