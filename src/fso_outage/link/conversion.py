"""The one place where users' units become SI."""

import numpy as np

from fso_outage.arrays import Real
from fso_outage.channel import atmosphere, attenuation, pointing
from fso_outage.channel.model import Channel
from fso_outage.errors import InputError
from fso_outage.link.schema import FIELDS

_UNKNOWN = (
    "distance",
    "wavelength",
    "aperture_diameter",
    "cn2",
    "attenuation",
    "beam_width",
    "jitter_x",
    "jitter_y",
)
_UNLESS_GIVEN = dict.fromkeys(_UNKNOWN, np.nan) | {"boresight_x": 0.0, "boresight_y": 0.0}
_ANGLES = {name for name, field in FIELDS.items() if field.is_angle}
_WORDS = [target for field in FIELDS.values() if field.choices for target in field.sets]
Values = dict[str, Real]


def _scaled(given: Values) -> Values:
    """The path comes first among the fields, so the distance is known by the time that an angle needs it."""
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


def _settle_turbulence(values: Values) -> None:
    """On a known path, a Rytov variance becomes the Cn² that gives it."""
    has_path = "distance" in values and "wavelength" in values
    if has_path and "given_rytov_variance" in values:
        for_unit_cn2 = atmosphere.rytov_variance(1.0, values["distance"], values["wavelength"])
        values["cn2"] = values.pop("given_rytov_variance") / for_unit_cn2
    if "cn2" in values and not (has_path and "aperture_diameter" in values) and not np.any(values["cn2"]):
        values["given_rytov_variance"] = 0.0


def _settle_pointing(values: Values) -> None:
    """With a beam and an aperture, φ becomes the jitter that gives it. Without them, only φ is kept."""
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
            width = pointing.equivalent_beam_width(values["aperture_diameter"], values["beam_width"])
            values[jitter] = width / (2 * values.pop(phi))
        elif not has_beam and phi not in values:
            values[phi] = np.where(values.get(jitter, np.nan) == 0, np.inf, np.nan)[()]


def _settle_attenuation(values: Values) -> None:
    wavelength = values.get("wavelength", np.nan)
    if "visibility" in values:
        law, contrast = (
            values.get(name, FIELDS[name].default) for name in ("fog_model", "visibility_threshold")
        )
        values["attenuation"] = attenuation.fog_attenuation(values["visibility"], wavelength, law, contrast)
        if "fog_model" not in values and "precipitation_rate" not in values:
            del values["visibility"]
    if "precipitation_rate" in values and "attenuation" in values:
        kind = values.get("precipitation", FIELDS["precipitation"].default)
        falling = attenuation.precipitation_attenuation(values["precipitation_rate"], wavelength, kind)
        values["attenuation"] = values["attenuation"] + falling


def _in_si(given: Values) -> Values:
    values = _scaled(given)
    _settle_attenuation(values)
    _settle_turbulence(values)
    _settle_pointing(values)
    return _UNLESS_GIVEN | values


def to_channel(given: dict[str, Real], count: int) -> Channel:
    """Each field is one value for all the links, or an array with one for each."""
    values = _in_si(given)
    if count == 1 and np.ndarray not in set(map(type, values.values())):
        words = {name: np.array([values.pop(name)]) for name in _WORDS if name in values}
        return Channel(**words, **dict(zip(values, np.array([*values.values()])[:, None], strict=True)))
    return Channel(
        **{
            name: value if type(value) is np.ndarray else np.full(count, value)
            for name, value in values.items()
        }
    )
