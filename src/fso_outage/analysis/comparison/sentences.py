"""A comparison in words: its tolerance, and a verdict on each curve."""

import numpy as np

from fso_outage.analysis.comparison.curve import Curve, Tolerance
from fso_outage.analysis.comparison.options import Verdict, is_in_db, is_signal_axis
from fso_outage.analysis.comparison.tolerances import ARITHMETIC
from fso_outage.analysis.comparison.verdicts import Finding, Judge, Slopes
from fso_outage.diagnostics import Notation
from fso_outage.link.schema.labels import unit_label
from fso_outage.prose import MOST_NAMED, counted, first_few, listed, plain_number


def _percent(share: float) -> str:
    return f"{plain_number(100 * share, 2)} %"


def _with_unit(size: str, name: str | None) -> str:
    """A difference in a field or a result, of which that between two powers in dBm is in dB."""
    return f"{size} {'dB' if is_in_db(str(name)) else unit_label(str(name))}".strip()


def _allowances(tolerance: Tolerance, curve: Curve) -> list[str]:
    parts = []
    if tolerance.x_db:
        parts.append(f"{tolerance.x_db:.2g} dB along x")
    if tolerance.x and curve.x_scale.is_log:
        parts.append(f"{_percent(float(curve.x_scale.value(tolerance.x)) - 1)} along x")
    elif tolerance.x:
        parts.append(f"{_with_unit(f'{tolerance.x:.2g}', curve.x_field)} along x")
    if tolerance.y:
        parts.append(f"{_with_unit(f'{tolerance.y:.2g}', curve.result.column.name)} along y")
    if tolerance.share:
        parts.append(f"{_percent(tolerance.share)} along y")
    return parts


def tolerance_sentence(judge: Judge, curve: Curve) -> str:
    tolerance = judge.tolerance
    if tolerance == Tolerance(share=ARITHMETIC, last_digit=True):
        return "The tolerance is each value's last digit, rounded or cut, as suits a typed table."
    source = "a hand's scatter on a figure" if tolerance == judge.hand else "as it was set"
    return f"The tolerance is {listed(_allowances(tolerance, curve))}: {source}."


def _against_ours(curve: Curve, offset: float) -> str:
    """Where a published value lies that has this offset."""
    if curve.y_scale.is_log:
        return f"at {float(curve.y_scale.value(np.clip(offset, -3000, 3000))):.3g} times ours"
    size = _with_unit(f"{abs(offset):.3g}", curve.result.column.name)
    return f"{size} {'above' if offset > 0 else 'below'} ours"


def _point(curve: Curve, place: int, row_numbers: list[object]) -> str:
    where = f"{curve.x_field} = {curve.x[place]:.4g}, " if curve.x_field else ""
    values = f"{curve.published[place]:.4g} against our {curve.ours[place]:.4g}"
    return f"row {row_numbers[curve.rows[place]]} ({where}{values})"


def _median_gap_db(curve: Curve) -> str:
    """Empty if the curve has no gaps in dB."""
    gaps = curve.gaps_db[np.isfinite(curve.gaps_db)]
    return f"{round(np.median(gaps), 2) + 0:+.2f} dB" if gaps.size else ""


def _median_gap(curve: Curve) -> str:
    """A sentence on the typical gap: in dB along x where there is one, and else along y."""
    median, offsets = "median " if len(curve) > 1 else "", curve.offsets[np.isfinite(curve.offsets)]
    if gap := _median_gap_db(curve):
        return f" The {median}gap is {gap}."
    if not offsets.size:
        return ""
    if curve.y_scale.is_log:
        ratio = f"{float(curve.y_scale.value(np.median(offsets))):#.3g}"
        return f" The {median}ratio is {ratio.removesuffix('.')}."
    return f" The {median}difference is {_with_unit(f'{np.median(offsets):+.2g}', curve.result.column.name)}."


def _agreeing(finding: Finding, row_numbers: list[object]) -> str:
    curve, (strays,) = finding.curve, finding.agreement.strays.nonzero()
    count = int((~np.isnan(curve.ours)).sum()) - len(strays)
    text = f"agrees, at {counted(count, 'point')}.{_median_gap(curve)}"
    if strays.size:
        named = first_few([_point(curve, place, row_numbers) for place in strays[: MOST_NAMED + 1]])
        text += f" Left out, as {counted(strays.size, 'stray point')}: {named}."
    if {0, len(curve) - 1} & {*strays.tolist()}:
        text += " A stray at the end may be where the curves part, so add points there."
    return text


def _shifted(finding: Finding) -> str:
    curve, shift = finding.curve, finding.shift_db
    if shift is None:
        return f"differs: it is shifted, and lies {_against_ours(curve, finding.shift_along_y or 0)}."
    side = "right" if shift > 0 else "left"
    return f"differs: it is shifted by {shift:+.2f} dB, to the {side} of ours."


def _sloping(curve: Curve, slopes: Slopes) -> str:
    text = f"differs: it has another slope. From {curve.x_field} = {slopes.start:.4g} to {slopes.stop:.4g}"
    if curve.y_scale.is_log and is_signal_axis(curve.x_field) and is_in_db(str(curve.x_field)):
        return f"{text} that is {slopes.published:+.2f} decades in 10 dB, and ours is {slopes.ours:+.2f}."
    if slopes.ours == 0:
        return f"{text} ours is flat."
    return f"{text} that is {slopes.published / slopes.ours:.3g} times ours."


def _scattered(finding: Finding, row_numbers: list[object], judge: Judge) -> str:
    curve, outside = finding.curve, finding.agreement.outside
    farthest = _point(curve, int(np.nanargmax(abs(curve.deviations(judge.tolerance)))), row_numbers)
    if len(curve) == 1:
        return f"differs, in {farthest}.{_median_gap(curve)}"
    if outside.sum() == 1:
        return f"differs, at 1 of {len(curve):,} points, which may be a misprint: {farthest}."
    share = f"{outside.sum():,} of {counted(len(curve), 'point')}"
    return f"differs, at {share}.{_median_gap(curve)} The farthest is {farthest}."


def _hints(finding: Finding, notation: Notation) -> str:
    tried = finding.readings_tried
    if not tried:
        return "No other reading bears on it."
    if not finding.hints:
        return f"No other reading explains it ({tried} tried)."
    ways = []
    for hint in finding.hints:
        remarks = [notation.written("reading", hint.name)]
        if gap := _median_gap_db(finding.curve.read_as(hint)):
            remarks.append(f"which leaves {gap}")
        ways.append(f"if {hint.condition} ({', '.join(remarks)})")
    return f"Hint, from {counted(tried, 'other reading')} tried: it agrees {', or '.join(ways)}."


def verdict_sentence(finding: Finding, judge: Judge, row_numbers: list[object], notation: Notation) -> str:
    """What is said of a curve, after its name."""
    curve = finding.curve
    if finding.verdict is Verdict.AGREES:
        parts = [_agreeing(finding, row_numbers)]
    elif finding.verdict is Verdict.NOT_COMPARED:
        parts = [f"not compared, since we have no {curve.result.column.name} for this link."]
    elif finding.verdict is Verdict.SHIFTED:
        parts = [_shifted(finding)]
    elif finding.slopes:
        parts = [_sloping(curve, finding.slopes) + _median_gap(curve)]
    else:
        parts = [_scattered(finding, row_numbers, judge)]
    if 0 < (unknown := int(np.isnan(curve.ours).sum())) < len(curve):
        parts.append(f"We have no value at {counted(unknown, 'point')}, which could not be compared.")
    if finding.is_near and judge.tolerance.last_digit and not judge.is_digitised:
        parts.append(f"It would agree if read from a figure ({notation.written('source', 'figure')}).")
    if finding.verdict is not Verdict.AGREES:
        parts.append(_hints(finding, notation))
    return " ".join(parts)
