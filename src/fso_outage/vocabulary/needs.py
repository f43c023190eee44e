"""What a link must give."""

from collections.abc import Iterable

from fso_outage.vocabulary.fields import FIELDS
from fso_outage.vocabulary.forms import FORMS

CHANNEL_QUANTITIES = (
    *("distance", "wavelength", "aperture_diameter", "turbulence", "attenuation"),
    *("beam_width", "jitter_x", "jitter_y"),
)


def missing_problems(given: Iterable[str], quantities: Iterable[str]) -> list[str]:
    """A message for each of the quantities that the given fields leave out."""
    given = set(given)
    problems = [
        f"{' or '.join(FORMS[quantity])} is missing"
        for quantity in quantities
        if given.isdisjoint(FORMS[quantity])
    ]
    partners = {name: FIELDS[name].partner for name in given if name in FIELDS}
    return problems + [
        f"{partner} is missing, and {name} needs it"
        for name, partner in partners.items()
        if partner and partner not in given
    ]
