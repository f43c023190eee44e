"""From a link's fields to the parts of its channel. This is the one place where users' units become SI."""

import numpy as np

from fso_outage.arrays import Array, Real
from fso_outage.channel import atmosphere, attenuation
from fso_outage.channel.model import Channel
from fso_outage.channel.path import Air, AirByVisibility, HorizontalPath
from fso_outage.channel.photodiode import Photodiode, thermal_noise
from fso_outage.channel.pointing.errors import ExactOverlap, GaussianOverlap, NormalisedJitter, PointingErrors
from fso_outage.channel.pointing.formulas import equivalent_beam_width
from fso_outage.channel.terminals import BeamByWidth, Receiver
from fso_outage.channel.turbulence import (
    GivenIndex,
    GivenRytovVariance,
    GivenShapes,
    NoTurbulence,
    Turbulence,
    UniformTurbulence,
)
from fso_outage.errors import InputError
from fso_outage.link.schema import FIELDS

# SI values, by the names in each field's `sets`. Each is one value for all the links, or an array.
Values = dict[str, Real]
# The same, with one value for each link.
Arrays = dict[str, Array]

_NAN_UNLESS_GIVEN = (
    *("distance", "wavelength", "aperture_diameter", "attenuation", "cn2", "scatter_fraction"),
    *("beam_width", "jitter_x", "jitter_y"),
)
_WITH_DEFAULTS = (
    *("fog_model", "visibility_threshold", "precipitation_mm_per_hour", "optics_loss_db"),
    *("averaging", "wave", "jitter_correlation"),
)
_DEFAULTS: Values = (
    dict.fromkeys(_NAN_UNLESS_GIVEN, np.nan)
    | {"boresight_x": 0.0, "boresight_y": 0.0}
    | {FIELDS[name].sets[0]: FIELDS[name].default for name in _WITH_DEFAULTS}
)
_ANGLES = {name for name, field in FIELDS.items() if field.is_angle}
_WORDS = [target for field in FIELDS.values() if field.choices for target in field.sets]


def _scaled(given: Values) -> Values:
    """Each field in SI units, with angles as lengths at the receiver. The distance is the first field."""
    values: Values = {}
    for name, value in given.items():
        field = FIELDS[name]
        if not field.choices:
            value = value * field.to_si
        if name in _ANGLES and "distance" in values:
            value = value * values["distance"]
        elif name in _ANGLES and np.any(value):
            continue
        for target in field.sets:
            values[target] = value
    return values


def _add_attenuation(values: Values) -> None:
    """The attenuation follows from a visibility, and that of rain or snow is added to it."""
    wavelength = values.get("wavelength", np.nan)
    if "visibility" in values:
        law, contrast = (values.get(name, _DEFAULTS[name]) for name in ("fog_model", "visibility_threshold"))
        values["attenuation"] = attenuation.fog_attenuation(values["visibility"], wavelength, law, contrast)
    if "precipitation_rate" in values and "attenuation" in values:
        kind = values.get("precipitation", FIELDS["precipitation"].default)
        falling = attenuation.precipitation_attenuation(values["precipitation_rate"], wavelength, kind)
        values["attenuation"] = values["attenuation"] + falling


def _convert_turbulence(values: Values) -> None:
    """On a known path, a Rytov variance becomes the Cn² that gives it."""
    has_path = "distance" in values and "wavelength" in values
    if has_path and "given_rytov_variance" in values:
        for_unit_cn2 = atmosphere.rytov_variance(1.0, values["distance"], values["wavelength"])
        values["cn2"] = values.pop("given_rytov_variance") / for_unit_cn2
    if "cn2" in values and not (has_path and "aperture_diameter" in values) and not np.any(values["cn2"]):
        values["no_turbulence"] = 0.0


def _convert_jitter(values: Values) -> None:
    """With a beam and an aperture, φ becomes the jitter that gives it. Without them, both axes get a φ."""
    has_beam = "beam_width" in values and "aperture_diameter" in values
    for phi, jitter in (("phi_x", "jitter_x"), ("phi_y", "jitter_y")):
        if has_beam and phi in values:
            inside = (values.get("overlap") == "exact") & (values["beam_width"] < values["aperture_diameter"])
            if np.any(inside & (values[phi] < np.inf)):
                raise InputError(
                    "phi: it is defined by Eq. (6), "
                    "which fails for a beam width under the aperture's diameter; "
                    "give the jitter in cm or mrad instead"
                )
            width = equivalent_beam_width(values["aperture_diameter"], values["beam_width"])
            values[jitter] = width / (2 * values.pop(phi))
        elif not has_beam and phi not in values:
            values[phi] = np.where(values.get(jitter, np.nan) == 0, np.inf, np.nan)[()]


def _as_arrays(values: Values, count: int) -> Arrays:
    if count == 1 and np.ndarray not in set(map(type, values.values())):
        # For one link, rows of one array are several times faster to make than an array each.
        words = {name: np.array([values.pop(name)]) for name in _WORDS if name in values}
        return words | dict(zip(values, np.array([*values.values()])[:, None], strict=True))
    return {
        name: value if type(value) is np.ndarray else np.full(count, value) for name, value in values.items()
    }


def _air(values: Arrays) -> Air:
    if "visibility" not in values:
        return Air(values["attenuation"])
    return AirByVisibility(
        values["attenuation"],
        values["visibility"],
        values["fog_model"],
        values["visibility_threshold"],
        values["precipitation_rate"],
    )


def _turbulence(values: Arrays) -> Turbulence:
    law = values["fading"], values["scatter_fraction"]
    if "fading_alpha" in values:
        return GivenShapes(*law, values["fading_alpha"], values["fading_beta"])
    if "given_scintillation_index" in values:
        return GivenIndex(*law, values["given_scintillation_index"])
    if "given_rytov_variance" in values:
        return GivenRytovVariance(*law, values["given_rytov_variance"])
    if "no_turbulence" in values:
        return NoTurbulence(*law, values["no_turbulence"], values["cn2"])
    return UniformTurbulence(*law, values["cn2"])


def _pointing_errors(values: Arrays) -> PointingErrors:
    errors = [
        values[name] for name in ("jitter_x", "jitter_y", "boresight_x", "boresight_y", "jitter_correlation")
    ]
    if "phi_x" in values:
        errors += [values["phi_x"], values["phi_y"]]
        return NormalisedJitter(*errors)
    return PointingErrors(*errors)


def to_channel(given: Values, count: int) -> Channel:
    """The channel of `count` links with one overlap. Each field is one value for all, or one for each."""
    scaled = _scaled(given)
    _add_attenuation(scaled)
    _convert_turbulence(scaled)
    _convert_jitter(scaled)
    values = _as_arrays(_DEFAULTS | scaled, count)
    is_exact = "overlap" in values and values["overlap"][0] == "exact"
    return Channel(
        path=HorizontalPath(values["distance"], _air(values)),
        turbulence=_turbulence(values),
        beam=BeamByWidth(values["wavelength"], values["beam_width"], values["wave"]),
        pointing_errors=_pointing_errors(values),
        overlap=ExactOverlap() if is_exact else GaussianOverlap(),
        receiver=Receiver(values["aperture_diameter"], values["averaging"], values["optics_loss"]),
    )


def to_photodiode(given: Arrays) -> Photodiode:
    """The photodiode that a receiver's fields give. Each has one value for each link."""
    values = {name: value * FIELDS[name].to_si for name, value in given.items()}
    responsivity = values["responsivity_a_per_w"]

    def value_of(name: str) -> Array:
        return values.get(name, np.full_like(responsivity, FIELDS[name].default or 0))

    bandwidth, circuit_noise = value_of("bandwidth_mhz"), values.get("noise_current_na")
    if circuit_noise is None:
        circuit_noise = np.asarray(
            thermal_noise(values["load_resistance_ohm"], values["temperature_k"], bandwidth)
        )
    return Photodiode(
        responsivity,
        circuit_noise,
        bandwidth,
        value_of("dark_current_na"),
        value_of("background_power_nw"),
        value_of("apd_gain"),
        value_of("excess_noise_factor"),
    )
