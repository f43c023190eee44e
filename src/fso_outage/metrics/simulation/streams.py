"""Which random numbers a link's simulation draws."""

import collections
import hashlib
import math
from collections.abc import Iterator

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.model import Channel

# The values that name a stream. Seeded results depend on this order, so add to the end of the second list.
_ALWAYS_HASHED = (
    "path.distance",
    "beam.wavelength",
    "receiver.aperture_diameter",
    "turbulence.cn2",
    "path.air.attenuation",
    "beam.width",
    "pointing_errors.jitter_x",
    "pointing_errors.jitter_y",
    "pointing_errors.boresight_x",
    "pointing_errors.boresight_y",
    "turbulence.law",
)
# These count only where the channel has them, and not at the default that stands beside them.
_HASHED_UNLESS_DEFAULT = (
    ("receiver.averaging", "aperture"),
    ("receiver.optics_loss", 0.0),
    ("turbulence.variance", None),
    ("turbulence.scintillation_index", None),
    ("turbulence.alpha", None),
    ("turbulence.beta", None),
    ("turbulence.scatter_fraction", None),
    ("pointing_errors.phi_x", None),
    ("pointing_errors.phi_y", None),
    ("beam.wave", "plane"),
    ("overlap", "gaussian"),
    ("pointing_errors.correlation", 0.0),
    *((f"path.{name}", None) for name in ("altitude", "elevation", "station_altitude", "zenith_depth")),
    *((f"turbulence.{name}", None) for name in ("ground_cn2", "wind")),
    ("path.direction", None),
    *((f"beam.{name}", None) for name in ("waist", "curvature", "tracking", "point_ahead")),
)


def identity(channel: Channel, *more: float) -> int:
    """A number that names one link's simulation, whatever its place in a table or a job queue."""
    known = {name: array.item() for name, array in channel.arrays().items()}
    known["overlap"] = "exact" if channel.has_exact_overlap else "gaussian"
    if math.isnan(known["turbulence.scatter_fraction"]):
        del known["turbulence.scatter_fraction"]
    values = [known.get(name, math.nan) for name in _ALWAYS_HASHED]
    values += [known[name] for name, default in _HASHED_UNLESS_DEFAULT if known.get(name, default) != default]
    # Rounded, so that the last bit of another processor's arithmetic does not change the stream.
    text = ",".join(value if isinstance(value, str) else f"{value + 0:.6e}" for value in (*values, *more))
    return int.from_bytes(hashlib.sha256(text.encode()).digest()[:8])


def each_channel(channel: Channel, rows: Array) -> Iterator[tuple[Channel, Array]]:
    """Each distinct channel with its points, so that a table's rows that differ only in SNR share samples."""
    # As text, since NaN is not equal to itself.
    names = [repr(row) for row in zip(*(array.tolist() for array in channel.arrays().values()), strict=True)]
    points = collections.defaultdict(list)
    for point, row in enumerate(rows):
        points[names[row]].append(point)
    for at in points.values():
        yield channel.take(rows[at[:1]]), np.array(at)
