"""The chart's horizontal axis: the fields that it can take, its ends and its steps."""

import math
from dataclasses import dataclass, replace

from fso_outage.explorer.fields import Texts, parsed
from fso_outage.explorer.refusal import RefusedError
from fso_outage.io.yaml_values import Range
from fso_outage.link.schema import FIELDS, axis_label

# No metric depends on a target, or on the gain of a distribution.
AXES = tuple(
    name for name, field in FIELDS.items() if field.is_continuous and not name.startswith(("target_", "gain"))
)
# The page starts on the one of these that the link has, or else on the last.
SIGNAL_AXES = ("snr_db", "mean_snr_db", "transmit_power_dbm")
# Their spans are wide, but bookmarks hold curves in even steps of them.
_ALWAYS_LINEAR = ("distance_km", "beam_width_cm")
# The least ratios of the ends for a logarithmic axis: of the field's span, and of the axis itself.
_WIDE_SPAN, _WIDE_AXIS = 50, 10
_WHOLE_SPAN = (1, 10)


@dataclass(frozen=True)
class XAxis:
    """A field in even steps, or else at `count` values that are even in the logarithm."""

    name: str
    start: float
    stop: float
    step: float | None = None
    count: int | None = None

    @property
    def is_logarithmic(self) -> bool:
        return self.step is None

    @property
    def as_range(self) -> dict[str, float | None]:
        """As a study file gives it."""
        spacing = {"count": self.count, "log": True} if self.is_logarithmic else {"step": self.step}
        return {"start": self.start, "stop": self.stop, **spacing}

    @property
    def values(self) -> list[float]:
        return Range.model_validate(self.as_range).values()

    def part(self, points: range) -> "XAxis":
        """The axis of these points alone."""
        values = self.values
        if len(points) == len(values):
            return self
        count = len(points) if self.is_logarithmic else None
        return replace(self, start=values[points[0]], stop=values[points[-1]], count=count)


def with_superscripts(text: str) -> str:
    return text.replace("^(-2/3)", "⁻²ᐟ³")


def page_label(name: str) -> str:
    return with_superscripts(axis_label(name))


def _has_wide_span(name: str) -> bool:
    low, high = FIELDS[name].span
    return low > 0 and high >= _WIDE_SPAN * low and name not in _ALWAYS_LINEAR


def _round_step(least: float) -> float:
    power = math.floor(math.log10(least))
    return next(
        step for digit in (1, 2, 2.5, 5, 10) if (step := float(f"{digit}e{power}")) >= least * (1 - 1e-9)
    )


def _usual_ends(name: str, value: float | None, is_whole: bool) -> tuple[float, float]:
    """The field's span, or one that holds the link's own value if that lies outside it."""
    field = FIELDS[name]
    low, high = _WHOLE_SPAN if is_whole else field.span
    if value is None or low <= value <= high:
        return low, high
    if value < 0 < low:
        # A focus can be negative, but not 0.
        low, high = _usual_ends(name, -value, is_whole)
        return -high, -low
    if is_whole:
        high = max(high, math.ceil(value))
    elif _has_wide_span(name):
        # 0 has no place on a logarithmic axis.
        if value > 0:
            low, high = min(low, _round_step(value / 10)), max(high, _round_step(2 * value))
    elif field.lowest > 0:
        low, high = _round_step(value / 20), _round_step(1.5 * value)
    elif field.unit in ("dB", "dBm"):
        low, high = (round(value + side * (high - low) / 2, -1) for side in (-1, 1))
    else:
        high = _round_step(1.5 * abs(value))
        low = -high if low < 0 else 0
    return max(min(low, field.highest / 2), field.lowest), min(max(high, field.lowest / 2), field.highest)


def axis_ends(name: str, texts: Texts, value: float | None, is_whole: bool) -> tuple[float, float]:
    """Those that were typed, or else the usual ones. `value` is the link's own."""
    ends = dict(zip(("start", "stop"), _usual_ends(name, value, is_whole), strict=True))
    for end in sorted(ends.keys() & texts.keys()):
        fields, problems = parsed({name: texts[end]})
        if problems:
            raise RefusedError({end: problems[name]})
        if math.isinf(fields[name]):
            raise RefusedError({end: "an axis cannot reach inf; give a number"})
        if is_whole and fields[name] % 1:
            raise RefusedError({end: "for Málaga fading β is a whole number; give one"})
        ends[end] = fields[name]
    start, stop = ends.values()
    # Cn² is far under 1.
    if stop - start < 1e-6 * max(abs(start), abs(stop), min(FIELDS[name].span[1], 1)):
        end = "stop" if "stop" in texts else "start"
        raise RefusedError(
            {end: f"the axis would run from {start:g} to {stop:g}; make it end above its start"}
        )
    return start, stop


def spaced_axis(name: str, start: float, stop: float, most_points: int, is_whole: bool) -> XAxis:
    if not is_whole and _has_wide_span(name) and 0 < start * _WIDE_AXIS <= stop < start * 1e300:
        return XAxis(name, start, stop, count=most_points)
    step = _round_step((stop - start) / (most_points - 1))
    return XAxis(name, start, stop, math.ceil(step) if is_whole else step)
