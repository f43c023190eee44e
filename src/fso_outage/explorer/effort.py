"""How much work a link may ask of the page. Its fields alone settle that, so an address always repeats."""

from fso_outage.explorer.choices import Metric
from fso_outage.explorer.fields import Fields, Texts

# A curve's cost is in units of the paper's link. With at most so much, it gets so many points.
_POINTS = {5: 121, 30: 31, 500: 13}
_EXACT_OVERLAP_COST, _OTHER_METRIC_COST = 10, 5
_MOST_SEARCH_COST = 30


def _cost(fields: Fields, *, is_outage: bool = True) -> float:
    """Málaga fading is a sum of β laws, and the exact overlap is an integral over the beam's offset."""
    parts = fields.get("fading_beta", 1) if fields.get("fading") == "malaga" else 1
    if fields.get("overlap") != "exact":
        return parts
    return parts * _EXACT_OVERLAP_COST * (1 if is_outage else _OTHER_METRIC_COST)


def most_points(fields: Fields, metric: Metric) -> int:
    cost = _cost(fields, is_outage=metric.name == "outage")
    return next((points for most, points in _POINTS.items() if cost <= most), max(_POINTS.values()))


def too_slow(fields: Fields, metric: Metric) -> Texts:
    if _cost(fields, is_outage=metric.name == "outage") <= max(_POINTS):
        return {}
    return {
        "overlap": "with Málaga fading and so large a β, the exact overlap is too slow for this page; "
        f"choose gaussian, or use the command fso-outage {metric.name}"
    }


def can_search(fields: Fields) -> bool:
    """Whether the best beam and the longest distance take no more than seconds."""
    return _cost(fields) <= _MOST_SEARCH_COST
