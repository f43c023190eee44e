"""From a link's fields to the parts of its channel. This is the one place where users' units become SI."""

from collections.abc import Mapping

import numpy as np

from fso_outage.arrays import Array, Real
from fso_outage.channel import atmosphere, attenuation
from fso_outage.channel.gaussian_beam import BeamByDivergence, BeamByWaist
from fso_outage.channel.model import Channel
from fso_outage.channel.path import Air, AirByVisibility, HorizontalPath, Path
from fso_outage.channel.photodiode import Photodiode, thermal_noise
from fso_outage.channel.pointing.errors import ExactOverlap, GaussianOverlap, NormalisedJitter, PointingErrors
from fso_outage.channel.pointing.formulas import equivalent_beam_width
from fso_outage.channel.profile import DownlinkProfile, UplinkProfile
from fso_outage.channel.slant_path import SlantPath, slant_range
from fso_outage.channel.terminals import Beam, BeamByWidth, Receiver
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
_PLACE_IN_THE_SKY = ("altitude_km", "elevation_deg", "station_altitude_m")
# In metres. A search can pass through a focus of 0, which no link may have.
_NEAREST_FOCUS = 1e-6
_ANGLES = {name for name, field in FIELDS.items() if field.is_angle}
_WORDS = [target for field in FIELDS.values() if field.choices for target in field.sets]


def _slant_range(given: Values) -> Values:
    if "altitude_km" not in given or "elevation_deg" not in given:
        return {}
    place = (given.get(name, 0.0) * FIELDS[name].to_si for name in _PLACE_IN_THE_SKY)
    return {"distance": slant_range(*place)}


def _scaled(given: Values) -> Values:
    """Each field in SI units, with angles as lengths at the receiver. The distance is the first field."""
    values = _slant_range(given)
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


def _is_uplink_through_profile(values: Mapping[str, Real]) -> bool:
    """The links of a batch all have one direction."""
    return "ground_cn2" in values and bool(np.all(values.get("direction") == "uplink"))


def _convert_uplink_beam(values: Values) -> None:
    """An uplink needs a waist, so one that is given by its divergence takes the least that has it."""
    if _is_uplink_through_profile(values) and {"beam_width", "distance", "wavelength"} <= values.keys():
        divergence = values.pop("beam_width") / values["distance"]
        values["waist"] = values["least_waist"] = values["wavelength"] / (np.pi * divergence)
        values.pop("focus", None)


def _convert_jitter(values: Values) -> None:
    """With a beam and an aperture, φ becomes the jitter that gives it. Without them, both axes get a φ."""
    if "waist" in values:
        # Beside a waist, the only φ that a link may have is an infinite one.
        for phi, jitter in (("phi_x", "jitter_x"), ("phi_y", "jitter_y")):
            if phi in values:
                values[jitter] = np.where(values.pop(phi) == np.inf, 0.0, np.nan)[()]
        return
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


def _or_default(values: Arrays, name: str, default: float | str) -> Array:
    """A value that few links have, and that is therefore not among the defaults of all."""
    return values.get(name, np.full(len(values["distance"]), default))


def _path(values: Arrays) -> Path:
    if "altitude" not in values or "elevation" not in values:
        return HorizontalPath(values["distance"], _air(values))
    # The only attenuation that a slant path may have is 0.
    depth = (
        -np.log(values["zenith_transmittance"]) if "zenith_transmittance" in values else values["attenuation"]
    )
    return SlantPath(
        values["distance"],
        values["altitude"],
        values["elevation"],
        _or_default(values, "station_altitude", 0.0),
        depth,
        _or_default(values, "direction", "downlink"),
    )


def _beam(values: Arrays) -> Beam:
    if "waist" not in values:
        return BeamByWidth(values["wavelength"], values["beam_width"], values["wave"])
    focus = _or_default(values, "focus", np.inf)
    point_ahead = _or_default(values, "point_ahead", np.nan)
    kind = BeamByDivergence if "least_waist" in values else BeamByWaist
    return kind(
        values["wavelength"],
        values["waist"],
        1 / np.where(abs(focus) < _NEAREST_FOCUS, _NEAREST_FOCUS, focus),
        _or_default(values, "tracking", "none"),
        point_ahead if "altitude" in values else np.zeros_like(point_ahead),
    )


def _turbulence(values: Arrays, path: Path) -> Turbulence:
    law = values["fading"], values["scatter_fraction"]
    if "ground_cn2" in values and isinstance(path, SlantPath):
        kind = UplinkProfile if _is_uplink_through_profile(values) else DownlinkProfile
        return kind(*law, values["ground_cn2"], _or_default(values, "wind", np.nan))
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
    """The channel of `count` links with one overlap and direction. A field is one value, or one for each."""
    scaled = _scaled(given)
    _add_attenuation(scaled)
    _convert_turbulence(scaled)
    _convert_uplink_beam(scaled)
    _convert_jitter(scaled)
    values = _as_arrays(_DEFAULTS | scaled, count)
    is_exact = "overlap" in values and values["overlap"][0] == "exact"
    path = _path(values)
    return Channel(
        path=path,
        turbulence=_turbulence(values, path),
        beam=_beam(values),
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
