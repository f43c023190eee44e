"""Unknown columns in a table of slant paths or of beams with a waist, which may have been meant as fields."""

from collections.abc import Collection, Iterable

from fso_outage.io.tables import link_headers, units
from fso_outage.io.tables.headers import choice_of, words_and_unit
from fso_outage.link.schema import FIELDS, quantities_of
from fso_outage.link.schema.fields import SLANT_FIELDS, WAIST_FIELDS

# Words that point to a field. A header's `elevation` is read as y.
_HEIGHTS = {"altitude", "alt", "height", "y", "elev"}
_SLANT_KEYWORDS = {
    **dict.fromkeys(("y", "elev"), "elevation_deg"),
    "wind": "wind_m_per_s",
    "cn2": "ground_cn2",
    **dict.fromkeys(("transmittance", "transmission", "transmissivity"), "zenith_transmittance"),
    **dict.fromkeys(("direction", "uplink", "downlink"), "direction"),
}
_WAIST_KEYWORDS = {
    **dict.fromkeys(("waist", "w0"), "beam_waist_cm"),
    **dict.fromkeys(("focus", "focal"), "focus_km"),
    **dict.fromkeys(("tracking", "tracked"), "tracking"),
    **dict.fromkeys(("ahead", "paa"), "point_ahead_urad"),
}


def _needs_converting(header: str, given: Collection[str]) -> str | None:
    """What to do with a column that says something of a slant path, but in no field's terms."""
    words, unit = words_and_unit(header)
    lacks = set(SLANT_FIELDS).difference(given)
    if words == {"zenith"} and "elevation_deg" in lacks:
        return "give 90° less that angle, and call it elevation_deg."
    is_angle = units.kind(unit) == "angle" or (not unit and words & {"y", "elev"})
    if words & _HEIGHTS and not is_angle and lacks & {"altitude_km", "station_altitude_m"}:
        return "if it is the station's height, call it station_altitude_m, and if the far end's, altitude_km."
    if unit == "db" and words & {"zenith", "atmospheric", "atmosphere"} and "zenith_transmittance" in lacks:
        return "give the loss straight up as a share, 10^(−dB/10), and call it zenith_transmittance."
    if words == {"slant", "range"}:
        return "the range follows from altitude_km and elevation_deg."
    if words in ({"r0"}, {"fried"}, {"fried", "parameter"}):
        return "r0 follows from ground_cn2 and wind_m_per_s, so give those."
    if (
        "transmit" in words
        and words & {"aperture", "diameter", "radius"}
        and "beam_width" not in quantities_of(given)
    ):
        return "give the beam's 1/e² radius at the transmitter, and call it beam_waist_cm."
    return None


def _meant(header: str, names: Iterable[str], keywords: dict[str, str]) -> str | None:
    words, _ = words_and_unit(header)
    if misspelt := link_headers.nearest_spelling(header, names):
        return misspelt
    # The wind at the ground is no field.
    if "wind" in words and words & {"ground", "surface", "direction"}:
        return None
    return next((name for key, name in keywords.items() if key in words), None)


def reason_to_refuse(
    header: str, cells: Iterable[str], given: Collection[str], link: Collection[str]
) -> str | None:
    """Why the column may have been meant for a slant path or a waist, or None.

    `given` holds the table's own fields, and `link` those with the preset's and the flags'.
    """
    # Their y is an axis.
    if words_and_unit(header)[0] & {"jitter", "boresight", "sigma"}:
        return None
    meant = None
    if "altitude_km" in link or "elevation_deg" in link:
        if cure := _needs_converting(header, given):
            return f"column {header!r} is not read; {cure}"
        meant = _meant(header, SLANT_FIELDS, _SLANT_KEYWORDS)
        written = {choice_of("direction", cell) for cell in set(cells)} - {""}
        if written and written <= FIELDS["direction"].choices.keys():
            meant = "direction"
    if not meant and ("beam_waist_cm" in link or "ground_cn2" in link):
        meant = _meant(header, WAIST_FIELDS, _WAIST_KEYWORDS)
    if not meant or meant in given:
        return None
    return f"column {header!r} is unknown; {link_headers.renaming_advice(header, meant)}"


def header_score(row: list[str]) -> float:
    """As that of `link_headers`, with a little for a row that only nearly names these fields."""
    every_kind = ("altitude_km", "beam_waist_cm")
    return link_headers.header_score(row) or 0.05 * any(
        reason_to_refuse(cell, (), (), every_kind) for cell in row[:50] if cell
    )
