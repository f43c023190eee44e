"""A link as users describe it, validated. This is the one place where their units become SI."""

import dataclasses
import math
from collections.abc import Iterator
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from fso_outage import vocabulary
from fso_outage.arrays import Array, Real
from fso_outage.channel import atmosphere
from fso_outage.channel.model import Channel
from fso_outage.errors import InputError, suggestion
from fso_outage.vocabulary import FIELDS, FORMS, QUANTITY, missing_problems, two_form_problems, value_problem

KM, CM, MM, NM, MRAD = 1e3, 1e-2, 1e-3, 1e-9, 1e-3
# Electrical dB in a factor e of the optical gain.
DB_PER_LOG_GAIN = 20 / np.log(10)
POINTS_IN_A_BLOCK = 4096


def log_threshold(snr_db: Real) -> Real:
    """ln h_th. By Eq. (10) the link is out when h < ½·10^(−snr_db/20)."""
    return -np.log(2) - snr_db / DB_PER_LOG_GAIN


def snr_db_at(log_gain: Real) -> Real:
    """The SNR whose threshold is that gain: the inverse of `log_threshold`."""
    return -DB_PER_LOG_GAIN * (log_gain + np.log(2))


def snr_db_from_power(transmit_power_dbm: Real, sensitivity_dbm: Real) -> Real:
    """The SNR at which the link is out exactly when the received power is under the sensitivity."""
    return 2 * (transmit_power_dbm - sensitivity_dbm) - 20 * np.log10(2)


def power_from_snr_db(snr_db: Real, sensitivity_dbm: Real) -> Real:
    return sensitivity_dbm + snr_db / 2 + 10 * np.log10(2)


def impossible(name: str, values: Array) -> Array:
    """Which values of a field are impossible."""
    if name == "fading":
        return ~np.logical_or.reduce([values == law for law in vocabulary.FADING_LAWS])
    return ~((values >= FIELDS[name].lowest) & (values <= FIELDS[name].highest))


def _checked(name: str, value: Any) -> Any:
    if type(value) is (str if name == "fading" else float) and not value_problem(name, value):
        return value
    try:
        if name != "fading" and np.asarray(value).dtype.kind in "bc":
            raise TypeError
        values = np.array(value, dtype=str if name == "fading" else float)
    except (TypeError, ValueError):
        raise InputError(f"{name}: {value!r:.60} is not a number or an array of numbers") from None
    if (bad := impossible(name, values)).any():
        index = tuple(int(i) for i in np.argwhere(bad)[0]) if values.ndim else ()
        raise InputError(f"{name}{list(index) or ''}: {value_problem(name, values[index].item())}")
    values.flags.writeable = False
    return values if values.ndim else values.item()


@dataclasses.dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Link:
    """One FSO link, or many: any field may be an array, and the fields broadcast together.

    The unit is in each name. Give each quantity in one form: `visibility_km` or
    `attenuation_db_per_km`; `beam_width_cm` (1/e² radius at the receiver) or `divergence_mrad`
    (half angle); jitter and boresight in cm at the receiver or in mrad; `snr_db`, which is
    10 log10(γ/γ_th), or `transmit_power_dbm` with `sensitivity_dbm`. Boresight defaults to 0.
    An impossible value raises `InputError`; so does using a link that lacks what the use needs.
    """

    distance_km: Real = None
    wavelength_nm: Real = None
    aperture_diameter_cm: Real = None
    cn2: Real = None
    visibility_km: Real = None
    attenuation_db_per_km: Real = None
    beam_width_cm: Real = None
    divergence_mrad: Real = None
    jitter_x_cm: Real = None
    jitter_x_mrad: Real = None
    jitter_y_cm: Real = None
    jitter_y_mrad: Real = None
    boresight_x_cm: Real = None
    boresight_x_mrad: Real = None
    boresight_y_cm: Real = None
    boresight_y_mrad: Real = None
    fading: Any = vocabulary.DEFAULT_FADING
    snr_db: Real = None
    transmit_power_dbm: Real = None
    sensitivity_dbm: Real = None
    target_outage: Real = None

    def __post_init__(self) -> None:
        fading = vocabulary.DEFAULT_FADING if self.fading is None else self.fading
        self._set(
            {name: value for name, value in vars(self).items() if value is not None} | {"fading": fading}
        )

    def _set(self, given: dict[str, Any]) -> None:
        problems = two_form_problems(given)
        for name, value in given.items():
            try:
                object.__setattr__(self, name, _checked(name, value))
            except InputError as error:
                problems += error.problems
        if problems:
            raise InputError(*problems)
        self.shape  # noqa: B018 (refuses fields that do not broadcast)

    @classmethod
    def preset(cls, name: str, /, **changes: Any) -> "Link":
        """The paper's link with Fig. 2's largest jitter, in `moderate` or `strong` turbulence."""
        return cls(**vocabulary.preset(name)).replace(**changes)

    def replace(self, **changes: Any) -> "Link":
        """A copy with other values. A quantity given in a new form drops its old form."""
        if unknown := [name for name in changes if name not in QUANTITY]:
            raise InputError(*(f"{name} is unknown; {suggestion(name, QUANTITY)}" for name in unknown))
        changes = {name: value for name, value in changes.items() if value is not None}
        # The fields that stay have been checked already.
        copy = object.__new__(Link)
        vars(copy).update(vocabulary.overlay(given_fields(self), changes))
        copy._set(changes)
        return copy

    @cached_property
    def shape(self) -> tuple[int, ...]:
        """The shape to which the fields broadcast, and so the shape of each result."""
        shapes = {name: value.shape for name, value in given_fields(self).items() if hasattr(value, "shape")}
        try:
            return next(iter(shapes.values())) if len(shapes) == 1 else np.broadcast_shapes(*shapes.values())
        except ValueError:
            raise InputError(f"these fields do not broadcast together: {shapes}") from None

    def __repr__(self) -> str:
        return f"Link({', '.join(f'{name}={value!r}' for name, value in given_fields(self).items())})"


def given_fields(link: Link) -> dict[str, Any]:
    values = vars(link)
    return {name: value for name in vocabulary.NAMES if (value := values.get(name)) is not None}


def require(link: Link, *quantities: str) -> None:
    if not isinstance(link, Link):
        raise TypeError(f"expected a Link, whose fields may be arrays, not a {type(link).__name__}")
    if problems := missing_problems(given_fields(link), quantities):
        raise InputError(*problems)


def _to_channel(given: dict[str, Real], count: int) -> Channel:
    """Each field is one value for all the links, or an array with one for each."""
    distance, wavelength = given["distance_km"] * KM, given["wavelength_nm"] * NM

    def at_receiver(length: str, angle: str) -> Real:
        if angle in given:
            return given[angle] * MRAD * distance
        return given[length] * CM if length in given else 0.0

    if "visibility_km" in given:
        attenuation = atmosphere.kim_attenuation(given["visibility_km"] * KM, wavelength)
    else:
        attenuation = given["attenuation_db_per_km"] / atmosphere.DB_PER_NEPER / KM
    across = ("beam_width", "jitter_x", "jitter_y", "boresight_x", "boresight_y")
    fields = {"distance": distance, "wavelength": wavelength, "attenuation": attenuation}
    fields |= {
        "aperture_diameter": given["aperture_diameter_cm"] * CM,
        "cn2": given["cn2"],
        "fading": given["fading"],
    }
    fields |= {quantity: at_receiver(*FORMS[quantity]) for quantity in across}
    if count == 1 and not any(type(value) is np.ndarray for value in fields.values()):
        fading = np.array([fields.pop("fading")])
        return Channel(fading=fading, **dict(zip(fields, np.array([*fields.values()])[:, None], strict=True)))
    return Channel(
        **{
            name: value if type(value) is np.ndarray else np.full(count, value)
            for name, value in fields.items()
        }
    )


@lru_cache(maxsize=16)
def _single_channel(given: tuple[tuple[str, Any], ...]) -> Channel:
    """Kept with its derived parameters, since one link is often asked about again and again."""
    return _to_channel(dict(given), 1)


def _pick(value: Any, shape: tuple[int, ...], at: Array) -> Array:
    if not isinstance(value, np.ndarray):
        return np.array([value]).repeat(len(at))
    return (value if value.shape == shape else np.broadcast_to(value, shape)).flat[at]


@dataclasses.dataclass(frozen=True)
class Block:
    """Some points of a link, in flat order. Points that differ only in SNR or target share a channel."""

    link: Link
    points: Array
    channel: Channel
    rows: Array  # each point's channel

    def values(self, name: str) -> Array:
        return _pick(getattr(self.link, name), self.link.shape, self.points)

    @property
    def log_threshold(self) -> Array:
        if self.link.snr_db is not None:
            return log_threshold(self.values("snr_db"))
        return log_threshold(
            snr_db_from_power(self.values("transmit_power_dbm"), self.values("sensitivity_dbm"))
        )


def blocks(link: Link) -> Iterator[Block]:
    """The link's points a few thousand at a time, so that working memory does not grow with their number."""
    given = given_fields(link)
    given = {name: given[name] for name in given if QUANTITY[name] not in ("snr", "sensitivity", "target")}
    arrays = [name for name, value in given.items() if isinstance(value, np.ndarray)]
    shape = np.broadcast_shapes(*(given[name].shape for name in arrays)) if arrays else ()
    size = math.prod(link.shape)
    for start in range(0, size, POINTS_IN_A_BLOCK):
        points = np.arange(start, min(start + POINTS_IN_A_BLOCK, size))
        if not arrays:
            yield Block(link, points, _single_channel(tuple(given.items())), np.zeros(len(points), int))
            continue
        used, rows = points, np.arange(len(points))
        if shape != link.shape:
            index = np.unravel_index(points, link.shape)[-len(shape) :]
            used, rows = np.unique(np.ravel_multi_index(index, shape, mode="clip"), return_inverse=True)
        channel = _to_channel(given | {name: _pick(given[name], shape, used) for name in arrays}, len(used))
        yield Block(link, points, channel, rows)
