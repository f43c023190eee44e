"""A scene's numbers: each curve by each method, and the link's own point."""

import functools
import math
from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fso_outage.analysis.questions import Question
from fso_outage.analysis.sweep import Method, Results, ask
from fso_outage.arrays import Array, few_of
from fso_outage.diagnostics import Diagnostic
from fso_outage.explorer.axis import XAxis
from fso_outage.explorer.fields import Fields, link_of
from fso_outage.explorer.limits import methods_drawn
from fso_outage.explorer.scene import Scene
from fso_outage.link.schema import overlay
from fso_outage.metrics.result_warnings import ResultWarning

# The chart goes lower only to show the link itself, or its target.
USUAL_FOOT = 1e-12
CAPPED = {ResultWarning.ASYMPTOTE_ABOVE_ONE.code, ResultWarning.ASYMPTOTE_ABOVE_HALF.code}
# Such a point lies far under the chart.
OFF_THE_SCALE = {ResultWarning.UNDERFLOW.code, ResultWarning.RATE_UNDERFLOW.code}
REFUSED = "refused"


@dataclass(frozen=True)
class Answer:
    """A metric at some points: its values, their errors, and the warnings as objects and as table cells."""

    values: Array
    errors: Array
    diagnostics: list[Diagnostic]
    warnings: Array

    def warned(self, codes: Collection[str]) -> Array:
        """The points that have any of these warnings."""
        points = np.zeros(len(self.values), bool)
        for each in self.diagnostics:
            if each.code in codes and each.rows is not None:
                points |= each.rows
        return points

    @property
    def drawn(self) -> Array:
        """The values, with a gap where an asymptote is capped and so says nothing."""
        return np.where(self.warned(CAPPED), np.nan, self.values)

    @property
    def crossed(self) -> Array:
        """The points that are marked as having a warning."""
        return few_of(self.warned({each.code for each in self.diagnostics} - OFF_THE_SCALE - {REFUSED}))


def answer(metric: Question, fields: Fields, method: str = "exact") -> Answer:
    results = Results.joined([ask(link_of(fields), metric, Method(method))])
    table = results.table()
    return Answer(table[metric.name], table[f"{metric.name}_error"], results.warnings, table["warnings"])


def _on_whole_axis(part: Answer, points: range, count: int, refusal: str) -> Answer:
    """Each point that the model refuses has no value, and the reason as its warning."""
    if len(points) == count:
        return part
    text = f"no value here, since the model refuses it: {refusal}"

    def padded(values: Array, filler: object, kind: type) -> Array:
        whole: Array = np.full(count, filler, kind)
        whole[points] = values
        return whole

    diagnostics = [
        replace(each, rows=padded(each.rows, False, bool))
        for each in part.diagnostics
        if each.rows is not None
    ]
    diagnostics.append(Diagnostic(REFUSED, "warning", text, rows=~np.isin(np.arange(count), points)))
    values, errors = (padded(each, np.nan, float) for each in (part.values, part.errors))
    return Answer(values, errors, diagnostics, padded(part.warnings, text, object))


@functools.lru_cache(maxsize=64)
def _curve(
    metric: Question, fields: tuple[tuple[str, Any], ...], x_axis: XAxis, points: range, refusal: str
) -> dict[str, Answer]:
    """Kept, since a pin's curve stays while a slider moves."""
    places = x_axis.values
    swept = overlay(dict(fields), {x_axis.name: places[points.start : points.stop]})
    return {
        method: _on_whole_axis(answer(metric, swept, method), points, len(places), refusal)
        for method in methods_drawn(metric)
    }


def curves(scene: Scene) -> dict[int, dict[str, Answer]]:
    return {
        number: _curve(scene.metric, tuple(curve.fields.items()), scene.x_axis, curve.points, curve.refusal)
        for number, curve in scene.curves.items()
    }


def refused_stretches(scene: Scene) -> list[tuple[float, float]]:
    """The ends of the axis over which the link's own curve has no value."""
    places, points = scene.x_axis.values, scene.curves[0].points
    stretches = [(places[0], places[points[0]]), (places[points[-1]], places[-1])]
    return [(start, stop) for start, stop in stretches if start < stop]


def foot(scene: Scene, own: Answer) -> float | None:
    """Where a logarithmic axis ends. It moves by three decades at a time, so that a curve is seen to move."""
    if scene.metric.columns[0].scale != "probability":
        return None
    on_curves = max(min(np.nanmin(methods["exact"].values) for methods in curves(scene).values()), USUAL_FOOT)
    marked = [each / 10 for each in (scene.target, own.values[0]) if each]
    return 10.0 ** (3 * math.floor(math.log10(max(min(on_curves, *marked, 1e-3), 1e-300)) / 3 + 1e-9))
