"""What the page offers, and how much work a link may ask of it.

A link's fields alone settle that, so an address always gives the same page.
"""

from fso_outage.analysis.questions import BER, OUTAGE, Question
from fso_outage.explorer.fields import Fields, Texts
from fso_outage.link.schema.fields import M_ARY_SCHEMES

# The keys of an address that are no link fields. `start` and `stop` are the ends of the axis.
SETTINGS = ("metric", "against", "start", "stop")
MOST_PINS = 5
# In characters.
LONGEST_PIN_NAME = 40
# A curve's cost is in units of the paper's link. With at most so much, it gets so many points.
_POINTS = {5: 121, 30: 31, 500: 13}
_EXACT_OVERLAP_COST, _OTHER_METRIC_COST, _OUTAGE_CURVE_COST = 10, 5, 6
_MOST_SEARCH_COST = 30


def methods_drawn(metric: Question) -> list[str]:
    """The simulations are too slow for a slider."""
    return [method for method in metric.methods if method in ("exact", "asymptotic")]


def _cost(fields: Fields, metric: Question) -> float:
    """Málaga fading is a sum of β laws, and the exact overlap is an integral over the beam's offset.

    Shot noise or an M-ary scheme makes each point an integral of an outage curve.
    """
    parts = fields.get("fading_beta", 1) if fields.get("fading") == "malaga" else 1
    has_shot_noise = metric is not OUTAGE and {"responsivity_a_per_w", "bandwidth_mhz"} <= fields.keys()
    if has_shot_noise or (metric is BER and fields.get("modulation") in M_ARY_SCHEMES):
        parts *= _OUTAGE_CURVE_COST
    if fields.get("overlap") != "exact":
        return parts
    return parts * _EXACT_OVERLAP_COST * (1 if metric is OUTAGE else _OTHER_METRIC_COST)


def most_points(fields: Fields, metric: Question) -> int:
    cost = _cost(fields, metric)
    return next((points for most, points in _POINTS.items() if cost <= most), max(_POINTS.values()))


def too_slow(fields: Fields, metric: Question) -> Texts:
    if _cost(fields, metric) <= max(_POINTS):
        return {}
    return {
        "overlap": "with Málaga fading and so large a β, the exact overlap is too slow for this page; "
        f"choose gaussian, or use the command fso-outage {metric.name}"
    }


def can_search(fields: Fields) -> bool:
    """Whether the best beam and the longest distance take no more than seconds."""
    return _cost(fields, OUTAGE) <= _MOST_SEARCH_COST
