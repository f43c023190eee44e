"""A scene's numbers: each curve by each method, and the link's own point."""

import functools
import math
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import numpy as np

from fso_outage.analysis.questions import Question
from fso_outage.analysis.sweep import Method, Results, ask
from fso_outage.arrays import Array
from fso_outage.diagnostics import Diagnostic
from fso_outage.explorer.fields import Fields, link_of
from fso_outage.explorer.limits import (
    methods_drawn,
)
from fso_outage.explorer.scene import Scene, XAxis
from fso_outage.link.schema import overlay

# The chart goes lower only to show the link itself, or its target.
USUAL_FOOT = 1e-12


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


def answer(metric: Question, fields: Fields, method: str = "exact") -> Answer:
    results = Results.joined([ask(link_of(fields), metric, Method(method))])
    table = results.table()
    return Answer(table[metric.name], table[f"{metric.name}_error"], results.warnings, table["warnings"])


@functools.lru_cache(maxsize=64)
def _curve(metric: Question, fields: tuple[tuple[str, Any], ...], x_axis: XAxis) -> dict[str, Answer]:
    """Kept, since a pin's curve stays while a slider moves."""
    swept = overlay(dict(fields), {x_axis.name: x_axis.values})
    return {method: answer(metric, swept, method) for method in methods_drawn(metric)}


def curves(scene: Scene) -> dict[int, dict[str, Answer]]:
    return {
        number: _curve(scene.metric, tuple(fields.items()), scene.x_axis)
        for number, fields in scene.curves.items()
    }


def foot(scene: Scene, own: Answer) -> float | None:
    """Where a logarithmic axis ends. It moves by three decades at a time, so that a curve is seen to move."""
    if scene.metric.columns[0].scale != "probability":
        return None
    on_curves = max(min(methods["exact"].values.min() for methods in curves(scene).values()), USUAL_FOOT)
    marked = [each / 10 for each in (scene.target, own.values[0]) if each]
    return 10.0 ** (3 * math.floor(math.log10(max(min(on_curves, *marked, 1e-3), 1e-300)) / 3 + 1e-9))
