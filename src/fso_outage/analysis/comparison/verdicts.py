"""Whether a curve agrees with ours, how it differs if not, and which other readings would explain that."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from fso_outage.analysis.comparison.curve import Curve, Tolerance
from fso_outage.analysis.comparison.options import Verdict
from fso_outage.analysis.comparison.readings import READINGS, Reading
from fso_outage.arrays import Array, runs
from fso_outage.errors import InputError

# A curve with fewer points has no strays, since too few others are left to outvote one.
FEWEST_FOR_A_STRAY = 5
POINTS_FOR_EACH_STRAY = 10
# In tolerances.
FAR_OUT = 1.5
# With more points than this, a curve was traced, maybe along both edges of a thick line. It is judged by the
# means of its stretches, and a point strays if it is this many tolerances from its stretch's mean.
MOST_CLICKED_POINTS, MOST_STRETCHES, TRACED_STRAY = 60, 30, 3.0
FEWEST_FOR_A_SHIFT, FEWEST_FOR_A_SLOPE = 3, 5
# A reading is first tried on a few points, and dropped if most are this many tolerances off.
_FIRST_POINTS, _HOPELESS = 8, 5.0


class Agreement(NamedTuple):
    """Whether the curve as a whole is within the tolerance, and for each point whether it is not."""

    holds: bool
    outside: Array
    strays: Array


class Slopes(NamedTuple):
    """The slopes of both curves on the figure's axes, from one x to another."""

    published: float
    ours: float
    start: float
    stop: float


@dataclass
class Finding:
    """All that is found out about one curve."""

    curve: Curve
    verdict: Verdict
    agreement: Agreement
    # Whether it differs by no more than a hand's scatter, though by more than its own tolerance.
    is_near: bool = False
    # A shifted curve has one of these: along x in dB, or along y as a distance between places.
    shift_db: float | None = None
    shift_along_y: float | None = None
    slopes: Slopes | None = None
    # The readings under which it would agree, the closest first.
    hints: list[Reading] = field(default_factory=list)
    readings_tried: int = 0


def _middle_mean(values: Array) -> float:
    """The mean without the lowest and the highest fifth."""
    left_out = len(values) // 5
    return float(np.sort(values)[left_out : len(values) - left_out].mean())


def _lone_outliers(outside: Array) -> Array:
    """Those of the points outside that may be slips: there are few, and each has its neighbours within."""
    most = max(1, len(outside) // POINTS_FOR_EACH_STRAY) if len(outside) >= FEWEST_FOR_A_STRAY else 0
    are_lone = outside.sum() <= most and not (outside[1:] & outside[:-1]).any()
    return outside if are_lone else np.zeros_like(outside)


def _agreement_of_clicks(deviations: Array) -> Agreement:
    outside, is_far = abs(deviations) > 1, abs(deviations) > FAR_OUT
    # A slip of the hand is far out. Apart from those, scatter takes a point just outside now and then.
    strays = _lone_outliers(is_far).copy()
    strays[~strays] = _lone_outliers((outside & ~is_far)[~strays])
    holds = bool((outside == strays).all())
    return Agreement(holds, outside, strays & holds)


def _agreement_of_trace(deviations: Array) -> Agreement:
    stretches = np.array_split(deviations, min(len(deviations) // POINTS_FOR_EACH_STRAY, MOST_STRETCHES))
    means = np.repeat([_middle_mean(each) for each in stretches], [len(each) for each in stretches])
    apart = (abs(deviations - means) > TRACED_STRAY) & (abs(deviations) > 1)
    starts, stops = runs(apart)
    # Two may stand together, one from each edge.
    are_lone = apart.sum() <= len(apart) / POINTS_FOR_EACH_STRAY and (stops - starts <= 2).all()
    # Towards the ends of a thick line, only one of its edges may have been traced.
    allowed, end = np.ones(len(means)), max(len(stretches[0]), len(means) // 10)
    allowed[:end] = allowed[-end:] = 1 + np.median(abs(deviations - means))
    is_off = abs(means) > allowed
    holds = bool(are_lone and not is_off.any())
    return Agreement(holds, apart | is_off, apart & holds)


def agreement(curve: Curve, tolerance: Tolerance, is_digitised: bool) -> Agreement:
    """A point at which we have no value is neither within nor outside."""
    deviations = curve.deviations(tolerance)
    known = ~np.isnan(deviations)
    outside, strays = abs(deviations) > 1, np.zeros(len(curve), bool)
    # No hand scatters a typed value, and separate links cannot vouch for one another.
    if not (known.any() and is_digitised and curve.is_a_line):
        return Agreement(bool(known.any() and not outside.any()), outside, strays)
    # An infinite deviation would leave a stretch with no mean.
    deviations = deviations[known].clip(-1e9, 1e9)
    if len(deviations) > MOST_CLICKED_POINTS:
        holds, outside[known], strays[known] = _agreement_of_trace(deviations)
    else:
        holds, outside[known], strays[known] = _agreement_of_clicks(deviations)
    return Agreement(holds, outside, strays)


def _robust_slope(x: Array, y: Array) -> float:
    """The median of the slopes between pairs of points that are half the points apart."""
    half = len(x) // 2
    steps, rises = x[half:] - x[: len(x) - half], y[half:] - y[: len(y) - half]
    return float(np.median(rises[steps > 0] / steps[steps > 0])) if (steps > 0).any() else np.nan


def _other_slopes(curve: Curve, tolerance: Tolerance) -> Slopes | None:
    """The slopes over the later half of the points, if they part the curves by more than the tolerance."""
    (points,) = np.isfinite(curve.offsets).nonzero()
    if not curve.is_a_line or len(points) < FEWEST_FOR_A_SLOPE:
        return None
    later = curve.part(points[(len(points) - 1) // 2 :])
    x = later.x_scale.place(later.x)
    published, ours = (_robust_slope(x, later.y_scale.place(y)) for y in (later.published, later.ours))
    if abs(published - ours) * np.ptp(x) > 1.5 * np.median(later.allowed_offsets(tolerance)):
        return Slopes(published, ours, later.x[0], later.x[-1])
    return None


@dataclass(frozen=True)
class Judge:
    """The tolerance that decides a verdict, and a hand's scatter, by which a difference is described."""

    tolerance: Tolerance
    hand: Tolerance
    is_digitised: bool

    def agrees(self, curve: Curve, tolerance: Tolerance) -> bool:
        return agreement(curve, tolerance, self.is_digitised).holds

    def _find_shift(self, finding: Finding, tolerance: Tolerance) -> bool:
        curve = finding.curve
        gaps, offsets = (values[np.isfinite(values)] for values in (curve.gaps_db, curve.offsets))
        if len(gaps) >= FEWEST_FOR_A_SHIFT:
            shift = _middle_mean(gaps)
            if self.agrees(curve.shifted_along_x(-shift), tolerance):
                finding.shift_db = shift
                return True
        if len(offsets) >= FEWEST_FOR_A_SHIFT:
            shift = _middle_mean(offsets)
            if self.agrees(curve.shifted_along_y(-shift), tolerance):
                finding.shift_along_y = shift
                return True
        return False

    def _how_it_differs(self, finding: Finding) -> Verdict:
        if finding.agreement.outside.sum() == 1:
            return Verdict.DIFFERS
        if self._find_shift(finding, self.tolerance):
            return Verdict.SHIFTED
        if finding.is_near:
            return Verdict.DIFFERS
        if self.hand != self.tolerance and self._find_shift(finding, self.hand):
            return Verdict.SHIFTED
        finding.slopes = _other_slopes(finding.curve, self.hand)
        return Verdict.OTHER_SLOPE if finding.slopes else Verdict.DIFFERS

    def _explains(self, reading: Reading, curve: Curve, few: Curve) -> bool | None:
        """Whether the curve agrees under the reading. None if the reading does not bear on this curve."""
        if reading in curve.readings or not reading.applies_to(curve.link, curve.result):
            return None
        try:
            other = few.read_as(reading)
            if np.isnan(other.ours).all() or np.allclose(other.ours, few.ours, 1e-9, 0, equal_nan=True):
                return None
            if not np.nanmedian(abs(other.deviations(self.tolerance))) < _HOPELESS:
                return False
            other = curve.read_as(reading)
            # It must not agree merely by having no value at the points that differ.
            has_all_values = not (np.isnan(other.ours) & ~np.isnan(curve.ours)).any()
            return has_all_values and self.agrees(other, self.tolerance)
        except InputError:
            return None

    def _try_readings(self, finding: Finding) -> None:
        curve = finding.curve
        few = curve.part(np.unique(np.linspace(0, len(curve) - 1, _FIRST_POINTS).round().astype(int)))
        for reading in READINGS.values():
            explains = self._explains(reading, curve, few)
            if explains is not None:
                finding.readings_tried += 1
            if explains:
                finding.hints.append(reading)
        finding.hints.sort(key=lambda hint: self._typical_deviation(curve.read_as(hint)))

    def _typical_deviation(self, curve: Curve) -> float:
        sizes = abs(curve.deviations(self.tolerance))
        # Two readings may be the same but for rounding, and then keep their order.
        return round(_middle_mean(sizes[~np.isnan(sizes)]), 6)

    def judge(self, curve: Curve) -> Finding:
        found = agreement(curve, self.tolerance, self.is_digitised)
        finding = Finding(curve, Verdict.AGREES, found)
        if found.holds:
            return finding
        if np.isnan(curve.ours).all():
            finding.verdict = Verdict.NOT_COMPARED
        else:
            by_hand = agreement(curve, self.hand, self.is_digitised)
            finding.is_near = not by_hand.outside.any()
            finding.verdict = self._how_it_differs(finding)
        self._try_readings(finding)
        return finding
