"""Weather conditions with their durations, and a link's outage in each."""

import dataclasses
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from fso_outage.arrays import Array
from fso_outage.channel.attenuation import fog_attenuation
from fso_outage.channel.model import Channel
from fso_outage.channel.path import AirByVisibility, HorizontalPath
from fso_outage.channel.turbulence import UniformTurbulence
from fso_outage.errors import InputError
from fso_outage.io.weather.record import Record
from fso_outage.link.points import POINTS_IN_A_BLOCK
from fso_outage.link.schema.fields import KM
from fso_outage.metrics import validity
from fso_outage.metrics.exact import exact_mean
from fso_outage.metrics.kernels import OUTAGE

# A search or a plot evaluates a record many times, so it merges nearly equal conditions beyond this many.
MOST_CONDITIONS_SEARCHED = 1000
# Cn² comes first, so that sorted conditions with the same turbulence lie together and share work.
BINS_A_DECADE = {"cn2": 40, "visibility_km": 400}

# The bins of a curve, and of a search's first stage: in ln L, and in Cn² where the visibility varies too.
ROUGH_LOSS_STEP, ROUGH_BINS_A_DECADE = 0.15, 4
# In nepers under the threshold. No fading lifts a link by a factor of 150 for a share of the time that shows.
HOPELESS_MARGIN = -5.0


@dataclass(frozen=True)
class Conditions:
    """Weather conditions and the hours that each lasts. A quantity that is None comes from the link."""

    hours: Array
    visibility_km: Array | None
    cn2: Array | None

    @classmethod
    def of(cls, record: Record) -> "Conditions":
        return cls(record.hours, record.visibility_km, record.cn2)

    def __len__(self) -> int:
        return len(self.hours)

    @property
    def columns(self) -> dict[str, Array]:
        return {name: values for name in BINS_A_DECADE if (values := getattr(self, name)) is not None}

    @property
    def opaque(self) -> Array:
        """Whether the visibility is zero, which is outage at any power."""
        return np.zeros(len(self), bool) if self.visibility_km is None else self.visibility_km == 0

    def mean(self, values: Array) -> float:
        return float(np.sum(self.hours * values) / self.hours.sum())

    def distinct(self) -> tuple["Conditions", Array]:
        """Equal conditions merged, and the place of each original one."""
        rows, place = np.unique(np.column_stack(list(self.columns.values())), axis=0, return_inverse=True)
        merged = dict(zip(self.columns, rows.T, strict=True))
        return dataclasses.replace(self, hours=np.bincount(place, self.hours), **merged), place

    def condensed(self) -> "Conditions":
        """If there are many conditions, each value replaced by the mean of its narrow bin."""
        if len(self) <= MOST_CONDITIONS_SEARCHED:
            return self
        means = {}
        for name, values in self.columns.items():
            bins = np.floor(BINS_A_DECADE[name] * np.log10(np.maximum(values, 1e-300)))
            _, place = np.unique(bins, return_inverse=True)
            means[name] = (np.bincount(place, self.hours * values) / np.bincount(place, self.hours))[place]
        return dataclasses.replace(self, **means).distinct()[0]


def _path_of(channel: Channel) -> HorizontalPath:
    assert isinstance(channel.path, HorizontalPath), "a weather record is refused for any other path"
    return channel.path


def fog_law(channel: Channel) -> tuple[str, float]:
    """The `fog_model` and the `visibility_threshold` of a channel of one link that has a visibility."""
    air = _path_of(channel).air
    assert isinstance(air, AirByVisibility)
    return air.fog_model.item(), air.visibility_threshold.item()


def log_path_loss(channel: Channel, conditions: Conditions) -> Array:
    """ln L of a channel of one link, in each condition."""
    if conditions.visibility_km is None:
        return np.full(len(conditions), channel.path.log_transmittance.item())
    visibility = np.where(conditions.opaque, 1, conditions.visibility_km) * KM
    attenuation = fog_attenuation(visibility, channel.beam.wavelength, *fog_law(channel))
    return np.where(conditions.opaque, -np.inf, -attenuation * channel.path.distance)


def roughened(channel: Channel, log_threshold: float, conditions: Conditions) -> Conditions:
    """If there are many conditions, those merged in which this link has nearly the same loss and Cn²."""
    hours, cn2, visibility = conditions.hours, conditions.cn2, conditions.visibility_km
    if len(conditions) <= MOST_CONDITIONS_SEARCHED or cn2 is None or visibility is None:
        return conditions
    loss = log_path_loss(channel, conditions)
    hopeless = loss + channel.log_hardware_gain - log_threshold < HOPELESS_MARGIN
    bins = np.floor(ROUGH_BINS_A_DECADE * np.log10(np.maximum(cn2, 1e-300))).astype(int)
    bins -= bins.min()
    cn2 = np.bincount(bins, hours * cn2)[bins] / np.bincount(bins, hours)[bins]
    # Cells sort by Cn², and then by loss. The hopeless ones are one, with no visibility.
    steps = np.floor(-np.where(hopeless, 0, loss) / ROUGH_LOSS_STEP).astype(int)
    cells = np.where(hopeless, -1, bins * (steps.max() + 1) + steps)
    _, first, cell = np.unique(cells, return_index=True, return_inverse=True)
    total = np.bincount(cell, hours)
    # The loss goes roughly as 1/V, so the harmonic mean keeps its mean.
    with np.errstate(divide="ignore"):
        return Conditions(total, total / np.bincount(cell, hours / (visibility * ~hopeless)), cn2[first])


def with_cn2(channel: Channel, cn2: Array) -> Channel:
    """A channel of one link that has a Cn², at each of these values in its place."""
    copies = channel.take(np.zeros(len(cn2), int))
    assert isinstance(copies.turbulence, UniformTurbulence)
    return dataclasses.replace(copies, turbulence=dataclasses.replace(copies.turbulence, cn2=cn2))


def _in_turbulence(channel: Channel, cn2: Array | None, at: Array) -> tuple[Channel, Array]:
    """The link in clear air at each distinct Cn², and the row of each of the conditions `at`."""
    clear = dataclasses.replace(channel, path=_path_of(channel).with_air(attenuation=np.zeros(1)))
    if cn2 is None:
        return clear, np.zeros_like(at)
    distinct, rows = np.unique(cn2[at], return_inverse=True)
    return with_cn2(clear, distinct), rows


def outage_in(
    channel: Channel,
    log_threshold: float,
    conditions: Conditions,
    least_mean: float = 0.0,
    accuracy: float = 1e-9,
) -> Array:
    """The exact outage of one link in each condition. Visibility only moves the threshold.

    Each is right to `accuracy` times the mean, so mild conditions may be given as 0. A mean under
    `least_mean` is only as accurate as one of that size.
    """
    thresholds, outage = log_threshold - log_path_loss(channel, conditions), np.ones(len(conditions))
    todo, assumed_mean = np.flatnonzero(~conditions.opaque), max(least_mean, 1e-6)
    while True:
        for start in range(0, len(todo), POINTS_IN_A_BLOCK):
            at = todo[start : start + POINTS_IN_A_BLOCK]
            channels, rows = _in_turbulence(channel, conditions.cn2, at)
            outage[at], _ = exact_mean(OUTAGE, channels, thresholds[at], rows, accuracy * assumed_mean)
        mean = conditions.mean(outage)
        if max(mean, least_mean, 1e-290) >= assumed_mean:
            return outage
        todo, assumed_mean = (
            np.flatnonzero(outage < assumed_mean),
            max(mean / 2 or assumed_mean**4, least_mean, 1e-290),
        )


def blocked_in(channel: Channel, log_threshold: float, conditions: Conditions) -> Array:
    """Whether the link would be out with no fading and a centred, steady beam."""
    # Turbulence spreads a beam that has a waist.
    spread = channel if channel.spot is None or conditions.cn2 is None else with_cn2(channel, conditions.cn2)
    return log_path_loss(channel, conditions) + spread.log_hardware_gain < log_threshold


def flags_in(channel: Channel, conditions: Conditions, unavailability: float) -> Array:
    """The model's warnings for one link in each condition. `unavailability` is the least of interest."""
    channels, rows = _in_turbulence(channel, conditions.cn2, np.arange(len(conditions)))
    too_rare = validity.depth_flags(channels, unavailability, rows)
    if conditions.visibility_km is None:
        return validity.model_flags(channels)[rows] | too_rare
    copies = channel.take(np.zeros(len(conditions), int))
    in_fog = dataclasses.replace(
        copies, path=_path_of(copies).with_air(visibility=conditions.visibility_km * KM)
    )
    fog_flags = np.where(conditions.opaque, 0, validity.attenuation_flags(in_fog))
    return (validity.fading_flags(channels) | validity.geometry_flags(channels))[rows] | fog_flags | too_rare


def placeholders(supplied: Collection[str], given: Mapping[str, Any]) -> dict[str, float]:
    """Values with which to check and convert a link, for the fields that a record supplies."""
    if "visibility_km" in supplied and "mean_snr_db" in given:
        raise InputError(
            "mean_snr_db: it is the SNR after every loss, so the file's fog could not change it; "
            "give a transmit power and a sensitivity, or snr_db"
        )
    if "visibility_km" in supplied and np.any(given.get("precipitation_mm_per_hour", 0)):
        raise InputError(
            "precipitation_mm_per_hour: the file's visibility already includes the rain and snow that fell, "
            "so they would count twice; leave it out"
        )
    # Any values would do that, like a record's, are not 0.
    values = {"visibility_km": 10.0, "cn2": 1e-15}
    return {name: values[name] for name in supplied}
