"""The one place where users' units become SI."""

import numpy as np

from fso_outage.arrays import Real
from fso_outage.channel import atmosphere
from fso_outage.channel.model import Channel
from fso_outage.vocabulary import FIELDS

_UNLESS_GIVEN = {"boresight_x": 0.0, "boresight_y": 0.0}


def _in_si(given: dict[str, Real]) -> dict[str, Real]:
    """The path comes first among the fields, so the distance is known by the time that an angle needs it."""
    values: dict[str, Real] = dict(_UNLESS_GIVEN)
    for name, value in given.items():
        field = FIELDS[name]
        if not field.choices:
            value = value * field.to_si * values["distance"] if field.is_angle else value * field.to_si
        for target in field.sets:
            values[target] = value
    if "visibility" in values:
        values["attenuation"] = atmosphere.kim_attenuation(values.pop("visibility"), values["wavelength"])
    return values


def to_channel(given: dict[str, Real], count: int) -> Channel:
    """Each field is one value for all the links, or an array with one for each."""
    values = _in_si(given)
    if count == 1 and not any(type(value) is np.ndarray for value in values.values()):
        words = {name: np.array([value]) for name, value in values.items() if type(value) is str}
        numbers = {name: value for name, value in values.items() if name not in words}
        return Channel(**words, **dict(zip(numbers, np.array([*numbers.values()])[:, None], strict=True)))
    return Channel(
        **{
            name: value if type(value) is np.ndarray else np.full(count, value)
            for name, value in values.items()
        }
    )
