"""Which of a link's fields an answer does not depend on, and why."""

from collections.abc import Mapping
from typing import Any

from fso_outage.link.schema.fields import FIELDS, RECEIVER_FIELDS
from fso_outage.link.schema.forms import MUTUALLY_EXCLUSIVE, quantities_of
from fso_outage.link.schema.requirements import (
    BORESIGHT,
    FADING_AND_JITTER,
    GAIN_LEVEL,
    Requirements,
    as_asked,
    used_quantities,
)

BEAM_IS_CHOSEN = "the search for the best beam replaces it"
NO_PART_IN_THE_ANSWER = "the answer does not depend on it"
_OTHER_LOSSES = ("optics_loss", "fog_model", "visibility_threshold", "precipitation_rate", "precipitation")


def unused_fields(given: Mapping[str, Any], requirements: Requirements) -> dict[str, str]:
    """The fields that the answer does not depend on, each with the reason."""
    if not requirements.supplied:
        return _unused_fields(given, requirements)
    unused = _unused_fields(*as_asked(given, requirements))
    for name, _, reason in requirements.supplied:
        unused |= {own: reason for own in given if own == name or _is_replaced(own, name)}
    return {name: reason for name, reason in unused.items() if name in given}


def _is_replaced(own: str, name: str) -> bool:
    """Whether a field loses all that it gives to another. One for both axes keeps the other axis."""
    return own in MUTUALLY_EXCLUSIVE[name] and set(FIELDS[own].quantities) <= set(FIELDS[name].quantities)


def unused_supplied(given: Mapping[str, Any], requirements: Requirements) -> dict[str, str]:
    """The same for the fields that the question supplies."""
    unused = _unused_fields(*as_asked(given, requirements))
    return {each.name: unused[each.name] for each in requirements.supplied if each.name in unused}


def _unused_signal_reasons(
    given: Mapping[str, Any], requirements: Requirements, used: frozenset[str]
) -> dict[str, str]:
    """Why a receiver's parts or a modulation would go unused, by quantity."""
    receiver = quantities_of(RECEIVER_FIELDS)
    reasons = dict.fromkeys(receiver - {"sensitivity"}, "it is part of a receiver, and none is used")
    if "circuit_noise" in used:
        reasons["temperature"] = "it is that of load_resistance_ohm, and the circuit's noise is given"
        reasons["threshold"] = "the receiver's parts already give the SNR"
    elif "responsivity_a_per_w" in given and requirements.takes("sensitivity"):
        whole = "a receiver has a sensitivity only with its circuit's noise and a threshold_ber"
        reasons = dict.fromkeys([*receiver, "threshold"], whole)
    elif "responsivity_a_per_w" in given and requirements.takes("snr"):
        reasons = dict.fromkeys(receiver, "a receiver needs a transmit power, and an SNR is given")
    elif "threshold_ber" in given and requirements.compares_with_threshold:
        reasons["threshold"] = (
            "with a sensitivity or snr_db, a threshold changes only the BER and the capacity"
        )
    elif "threshold_ber" in given and not requirements.takes("snr"):
        reasons["threshold"] = NO_PART_IN_THE_ANSWER
    if requirements.takes("snr") or requirements.takes("sensitivity"):
        reasons["modulation"] = "it counts only for the bit error rate, and through threshold_ber"
    if "modulation" in used or "modulation" not in given:
        reasons["modulation_order"] = "it is the order of pam, ppm or qam, and none of them is used"
    return reasons


def _unused_path_and_beam_reasons(given: Mapping[str, Any], used: frozenset[str]) -> dict[str, str]:
    """Why the parts of a slant path or of a beam with a waist would go unused, by quantity."""
    reasons: dict[str, str] = {}
    if "altitude_km" not in given:
        slant = "it is for a slant path, which altitude_km and elevation_deg give"
        reasons |= dict.fromkeys(("station_altitude", "direction", "wind", "point_ahead"), slant)
    elif "ground_cn2" not in given:
        reasons["wind"] = "it is part of the profile, with ground_cn2"
    elif "turbulence" in used:
        reasons["wave"] = "on a slant path the direction settles the wave"
        reasons["averaging"] = "an uplink's aperture averages nothing"
    if "beam_waist_cm" not in given:
        by_waist = "it is for a beam that is given by beam_waist_cm"
        reasons |= dict.fromkeys(("focus", "tracking"), by_waist)
    elif "beam_width" in used:
        reasons["tracking"] = "the beam wanders only in turbulence whose Cn2 is given"
        if not {"cn2", "rytov_variance"}.isdisjoint(given):
            reasons["wave"] = "the beam's waist and focus settle its wave"
    return {"point_ahead": "it bears only on the wander that ideal tracking leaves"} | reasons


def _unused_fields(given: Mapping[str, Any], requirements: Requirements) -> dict[str, str]:
    used = used_quantities(given, requirements)
    reasons: dict[Any, str] = {
        "threshold": "the other fields already place the SNR against its threshold; "
        "an average SNR is mean_snr_db"
        if requirements.compares_with_threshold
        else "only outage depends on it, once the mean SNR is given",
        **dict.fromkeys(("averaging", "wave"), "the index or the shapes are already those at the detector"),
        **dict.fromkeys(
            ("fog_model", "visibility_threshold"), "it applies to a visibility, and none is used"
        ),
        "scatter_fraction": "it belongs to fading: malaga, with its shapes",
        **_unused_signal_reasons(given, requirements, used),
        **_unused_path_and_beam_reasons(given, used),
        requirements.chooses: BEAM_IS_CHOSEN,
    }
    if requirements.is_budget and "target_outage" not in given:
        fading = (
            *FADING_AND_JITTER,
            *BORESIGHT,
            "fading",
            "averaging",
            "wave",
            "jitter_correlation",
            "scatter_fraction",
        )
        reasons |= dict.fromkeys(fading, "fading and pointing enter a budget only with target_outage")
    elif requirements.is_budget:
        reasons["threshold"] = "a budget ends at the sensitivity"
    if "mean_snr_db" in given and requirements.takes("snr"):
        reasons |= dict.fromkeys((*GAIN_LEVEL, *_OTHER_LOSSES), "mean_snr_db is the SNR after every loss")
    return {
        name: reasons.get(FIELDS[name].quantities[0], NO_PART_IN_THE_ANSWER)
        for name in given
        if name in FIELDS and used.isdisjoint(FIELDS[name].quantities)
    }
