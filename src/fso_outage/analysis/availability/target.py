"""What a target availability asks of a link: the power, the best beam and the longest distance."""

import math
from typing import Any

import numpy as np

from fso_outage.analysis.availability import sizing
from fso_outage.analysis.availability.conditions import with_cn2
from fso_outage.analysis.availability.sizing import Range, SteppedRecord
from fso_outage.analysis.design.beam_limits import constraint_flags, diffraction_flags
from fso_outage.channel.model import Channel
from fso_outage.io.weather.record import Record
from fso_outage.link.equivalents import sensitivity_of
from fso_outage.link.model import Link, given_fields
from fso_outage.link.schema.fields import CM, KM
from fso_outage.link.snr import power_from_snr_db, snr_db_at
from fso_outage.metrics import result_warnings, validity
from fso_outage.metrics.result_warnings import ResultWarning

# 100 W, far past any eye-safe transmitter.
MOST_PRACTICAL_POWER_DBM = 50.0
# Past any real receiver's. It is assumed where only an SNR was given.
BEST_SENSITIVITY_DBM = -70.0
NARROWER_THAN_SEARCHED = (
    "the present beam is narrower than the optimum may be, and needs less: "
    "set overlap to exact to search there"
)
PRESENT_BEAM, BEST_BEAM = "present beam", "optimum beam"
_NONE: Range = (math.nan, math.nan, math.nan)


def _snr_db(channel: Channel, weather: SteppedRecord, target: float) -> Range:
    found, least, greatest = map(snr_db_at, sizing.required_log_threshold(channel, weather, target))
    return found, greatest, least


def _distance(
    channel: Channel, threshold: float, weather: SteppedRecord, target: float
) -> tuple[Range, list[str]]:
    longest, least, greatest = sizing.longest_distance(channel, threshold, weather, target)
    if not 0 < longest < math.inf:
        return _NONE, [
            "the present hardware meets the target " + ("past 200 km" if longest else "at no distance")
        ]
    flags = validity.longest_distance_flags(channel.at_distance(np.array([longest])))
    return (longest / KM, least / KM, greatest / KM), result_warnings.sentences(flags.item())


def _reachable_with(
    present_db: float, best_db: float, width: float, own_sensitivity: float
) -> tuple[str, list[str]]:
    """Which beam needs a practical power, from the SNR that each needs. The sensitivity may be NaN."""
    sensitivity = BEST_SENSITIVITY_DBM if math.isnan(own_sensitivity) else own_sensitivity
    present, best = (
        np.asarray(power_from_snr_db(each, sensitivity)).item() for each in (present_db, best_db)
    )
    limit = f"{MOST_PRACTICAL_POWER_DBM:g} dBm"
    if math.isnan(own_sensitivity):
        limit += f" even at a sensitivity of {BEST_SENSITIVITY_DBM:g} dBm"
    if min(present, best) > MOST_PRACTICAL_POWER_DBM:
        return "", [
            "fog or other losses make the target unreachable in practice at this distance: "
            f"it needs over {limit}"
        ]
    if present > MOST_PRACTICAL_POWER_DBM:
        return BEST_BEAM, [
            f"the target is reachable only with another beam: the optimum of {width / CM:.3g} cm needs "
            f"{best:.1f} dBm, but the present beam needs {present:.1f} dBm, which is over {limit}"
        ]
    return PRESENT_BEAM, [NARROWER_THAN_SEARCHED] if best > present + 0.1 else []


def _link_warnings(link: Link) -> list[str]:
    found = []
    if np.any(link.detection == "heterodyne"):
        found.append(ResultWarning.NO_PAPER_SNR.value)
    if any(name.startswith("phi") for name in given_fields(link)):
        found.append(
            "phi changes with the beam: at the best beam, give the jitter that phi stands for at your own"
        )
    if link.fading_alpha is not None or link.scintillation_index is not None:
        found.append(ResultWarning.FADING_HELD.value)
    return found


def _ranged(stem: str, unit: str, values: Range) -> dict[str, float]:
    """The columns of an answer and of the two ends of its range. The ends' names say which dB."""
    ends = (f"{stem}_{end}_{'electrical_db' if unit == 'db' else unit}" for end in ("low", "high"))
    return dict(zip((f"{stem}_{unit}", *ends), values, strict=True))


def for_target(
    link: Link, channel: Channel, threshold: float, record: Record, target: float
) -> tuple[dict[str, Any], list[str]]:
    """The result's columns for a target unavailability, and their warnings."""
    weather, sensitivity = SteppedRecord.of(record), sensitivity_of(link)
    if weather.reported.cn2 is not None:
        # The model's limits are judged there, since turbulence that is rarer than the target settles nothing.
        strongest = np.quantile(
            weather.reported.cn2, [1 - target], weights=weather.reported.hours, method="inverted_cdf"
        )
        channel = with_cn2(channel, strongest)
    opaque = weather.reported.mean(weather.reported.opaque)
    present = best = distance = _NONE
    if opaque < target:
        width = np.array([sizing.best_width(channel, weather.reported, target)])
        optimum = channel.with_beam_width(width)
        present, best = (_snr_db(each, weather, target) for each in (channel, optimum))
        found = result_warnings.sentences(
            (constraint_flags(channel, width) | diffraction_flags(channel, width)).item()
        )
        distance, on_distance = _distance(channel, threshold, weather, target)
        beam, on_power = _reachable_with(present[0], best[0], optimum.beam_width.item(), sensitivity)
        found += on_distance + on_power
    else:
        optimum, beam = channel.with_beam_width(np.array([math.nan])), ""
        found = [
            "fog makes the target unreachable at any power: "
            f"visibility is zero for {100 * opaque:.3g} % of the time"
        ]

    def as_power(snr_db: Range) -> Any:
        return tuple(power_from_snr_db(each, sensitivity) for each in snr_db)

    waist = {} if link.beam_waist_cm is None else {"optimum_beam_waist_cm": optimum.waist.item() / CM}
    # The paper's SNR is for direct detection.
    is_direct = np.all(link.detection != "heterodyne")
    return {
        "target_reachable": bool(beam),
        "target_reachable_with": beam,
        **_ranged("required_snr", "db", present if is_direct else _NONE),
        **_ranged("required_transmit_power", "dbm", as_power(present)),
        "optimum_beam_width_cm": optimum.beam_width.item() / CM,
        **waist,
        **_ranged("optimum_required_snr", "db", best if is_direct else _NONE),
        **_ranged("optimum_transmit_power", "dbm", as_power(best)),
        **_ranged("longest_distance", "km", distance),
        "beam_width_at_longest_cm": channel.at_distance(np.array([distance[0] * KM])).beam_width.item() / CM,
    }, found + _link_warnings(link)
