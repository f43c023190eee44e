"""Outage of links by any method."""

import collections
import dataclasses
import hashlib
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from fso_outage.arrays import Array, Real
from fso_outage.channel.model import Channel
from fso_outage.errors import InputError, suggestion
from fso_outage.limits import MOST_SAMPLES
from fso_outage.link import Block, Link, blocks, require
from fso_outage.outage import asymptotic, monte_carlo, validity
from fso_outage.outage.caveats import Caveat
from fso_outage.outage.exact import exact_outage
from fso_outage.outage.importance import importance_outage
from fso_outage.vocabulary import CHANNEL_QUANTITIES, DEFAULT_SAMPLES, METHODS

PROMISED_ACCURACY = 1e-8
FEW_OUTAGES = 10
# Arrays by column name. "flags" holds the caveats' bits.
Columns = dict[str, Array]


@dataclasses.dataclass(frozen=True)
class OutageResult:
    """Each field has the link's shape. `outage_error` is absolute, and `warnings` is text."""

    outage: Real
    outage_error: Real
    diversity_order: Real
    warnings: Any


def gather(link: Link, compute: Callable[[Block], Columns]) -> Columns:
    """Compute each block of the link and assemble the columns, in the link's shape."""
    if 0 in link.shape:
        raise InputError("the link's arrays are empty; give at least one value")
    columns: Columns = {}
    for block in blocks(link):
        for name, values in compute(block).items():
            if name not in columns:
                columns[name] = np.empty(link.shape, values.dtype)
            columns[name].reshape(-1)[block.points] = values
    return columns


def result_fields(columns: Columns) -> dict[str, Any]:
    """The columns as users get them: caveats as text, and plain numbers for a single link."""
    named = {name: values for name, values in columns.items() if name != "flags"}
    return {
        name: values[()]
        for name, values in (named | {"warnings": validity.describe(columns["flags"])}).items()
    }


def identity(channel: Channel, *more: float) -> int:
    """A number that names one link's simulation, whatever its place in a table or a job queue."""
    values = [getattr(channel, field.name).item() for field in dataclasses.fields(channel)]
    # Rounded, so that the last bit of another processor's arithmetic does not change the stream.
    text = ",".join(value if isinstance(value, str) else f"{value + 0:.6e}" for value in (*values, *more))
    return int.from_bytes(hashlib.sha256(text.encode()).digest()[:8])


def _each_channel(block: Block) -> Iterator[tuple[Channel, Array]]:
    """Each distinct channel with its points, so that a table's rows that differ only in SNR share samples."""
    columns = [getattr(block.channel, field.name).tolist() for field in dataclasses.fields(block.channel)]
    channels, points = list(zip(*columns, strict=True)), collections.defaultdict(list)
    for point, row in enumerate(block.rows):
        points[channels[row]].append(point)
    for at in points.values():
        yield block.channel.take(block.rows[at[:1]]), np.array(at)


def _exact(block: Block, samples: int, seed: int) -> tuple[Array, Array, Array]:
    outage, error = exact_outage(block.channel, block.log_threshold, block.rows)
    flags = Caveat.INACCURATE.where(~(error <= PROMISED_ACCURACY * outage + 1e-305))
    if (tiny := outage < 1e-300).any():
        random = (block.channel.cn2 > 0) | (block.channel.larger_jitter > 0)
        flags |= Caveat.UNDERFLOW.where(tiny & random[block.rows])
    return outage, error, flags


def _asymptotic(block: Block, samples: int, seed: int) -> tuple[Array, Array, Array]:
    bound = asymptotic.asymptotic_outage(block.channel, block.log_threshold, block.rows)
    flags = validity.asymptote_flags(block.channel)[block.rows] | Caveat.ASYMPTOTE_ABOVE_ONE.where(bound > 1)
    return np.minimum(bound, 1), np.full_like(bound, np.nan), flags


def _monte_carlo(block: Block, samples: int, seed: int) -> tuple[Array, Array, Array]:
    outages, threshold = np.empty(len(block.rows), np.int64), block.log_threshold
    for channel, at in _each_channel(block):
        rng = monte_carlo.generator(seed, identity(channel))
        outages[at] = monte_carlo.count_outages(channel, threshold[at], samples, rng)
    error = monte_carlo.standard_error(outages, samples)
    return outages / samples, error, Caveat.FEW_OUTAGES.where(outages < FEW_OUTAGES)


def _importance(block: Block, samples: int, seed: int) -> tuple[Array, Array, Array]:
    results, threshold = np.empty((3, len(block.rows))), block.log_threshold.tolist()
    for channel, at in _each_channel(block):
        for point in at:
            rng = monte_carlo.generator(seed, identity(channel, threshold[point]))
            results[:, point] = importance_outage(channel, threshold[point], samples, rng)
    outage, error, outages = results
    flags = Caveat.FEW_OUTAGES.where(outages < FEW_OUTAGES) | Caveat.UNDERFLOW.where(
        (outages > 0) & (outage == 0)
    )
    return outage, error, flags


_METHODS = dict(zip(METHODS, (_exact, _asymptotic, _monte_carlo, _importance), strict=True))


def check_options(method: str, samples: float, seed: int) -> None:
    problems = []
    if method not in _METHODS:
        problems.append(f"method: {method!r} is unknown; {suggestion(str(method), METHODS)}")
    if not (1 <= samples <= MOST_SAMPLES and samples == int(samples)):
        problems.append(f"samples: {samples:g} is not a whole number from 1 to {MOST_SAMPLES:g}")
    if not (isinstance(seed, int | np.integer) and seed >= 0):
        problems.append(f"seed: {seed!r} is not a whole number of 0 or more")
    if problems:
        raise InputError(*problems)


def outage_columns(
    link: Link, method: str = "exact", samples: float = DEFAULT_SAMPLES, seed: int = 0
) -> Columns:
    check_options(method, samples, seed)
    require(link, *CHANNEL_QUANTITIES, "snr")

    def compute(block: Block) -> Columns:
        outage, error, flags = _METHODS[method](block, int(samples), seed)
        return {
            "outage": outage,
            "outage_error": error,
            "diversity_order": asymptotic.diversity_order(block.channel)[block.rows],
            "flags": flags | validity.model_flags(block.channel)[block.rows],
        }

    return gather(link, compute)


def outage_probability(
    link: Link,
    snr_db: Real = None,
    *,
    method: str = "exact",
    samples: float = DEFAULT_SAMPLES,
    seed: int = 0,
    full_output: bool = False,
) -> Any:
    """The probability that the link's SNR is under its threshold, Eq. (10), in the link's shape.

    `snr_db` replaces the link's own SNR or power. `method` is `exact` (any link, to 1e-8 relative),
    `asymptotic` (Eq. (20); NaN unless αβ < min φ²), `monte-carlo` or `importance`; the last two draw
    `samples` a point. Outside a model's range it warns with `ValidityWarning`. With `full_output`
    it instead returns an `OutageResult`, which holds each point's error and warnings.
    """
    require(link)
    columns = outage_columns(link if snr_db is None else link.replace(snr_db=snr_db), method, samples, seed)
    if full_output:
        return OutageResult(**result_fields(columns))
    validity.warn(columns["flags"])
    return columns["outage"][()]
