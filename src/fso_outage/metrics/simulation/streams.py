"""Which random numbers a link's simulation draws."""

import collections
import hashlib
from collections.abc import Iterator

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.model import Channel
from fso_outage.link.schema import FIELDS

# Naming one of these at its default must not change the stream.
_DEFAULTS = {
    FIELDS[name].sets[0]: FIELDS[name].default
    for name in ("averaging", "optics_loss_db", "wave", "overlap", "jitter_correlation")
}
# These only say what the attenuation was made from.
_SOURCES = {"visibility", "fog_model", "visibility_threshold", "precipitation_rate", "precipitation"}


def identity(channel: Channel, *more: float) -> int:
    """A number that names one link's simulation, whatever its place in a table or a job queue."""
    columns = {name: column.item() for name, column in channel.columns.items() if name not in _SOURCES}
    values = [value for name, value in columns.items() if value != _DEFAULTS.get(name)]
    # Rounded, so that the last bit of another processor's arithmetic does not change the stream.
    text = ",".join(value if isinstance(value, str) else f"{value + 0:.6e}" for value in (*values, *more))
    return int.from_bytes(hashlib.sha256(text.encode()).digest()[:8])


def each_channel(channel: Channel, rows: Array) -> Iterator[tuple[Channel, Array]]:
    """Each distinct channel with its points, so that a table's rows that differ only in SNR share samples."""
    # As text, since NaN is not equal to itself.
    names = [repr(row) for row in zip(*(column.tolist() for column in channel.columns.values()), strict=True)]
    points = collections.defaultdict(list)
    for point, row in enumerate(rows):
        points[names[row]].append(point)
    for at in points.values():
        yield channel.take(rows[at[:1]]), np.array(at)
