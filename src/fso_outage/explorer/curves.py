"""A scene's numbers: each curve by each method, and the link's own point."""

import functools
import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from fso_outage.arrays import Array
from fso_outage.explorer.choices import Metric
from fso_outage.explorer.fields import Fields, link_of
from fso_outage.explorer.scene import Scene, Sweep
from fso_outage.link.schema import SEPARATOR, overlay

# The chart goes lower only to show the link itself, or its target.
USUAL_FOOT = 1e-12


@dataclass(frozen=True)
class Answer:
    """One value, error and text of warnings for each point."""

    values: Array
    errors: Array
    warnings: Array

    def where(self) -> dict[str, Array]:
        """The points that have each warning."""
        sentences: list[list[str]] = [text.split(SEPARATOR) if text else [] for text in self.warnings]
        found = dict.fromkeys(sentence for each in sentences for sentence in each)
        return {sentence: np.array([sentence in each for each in sentences]) for sentence in found}


def answer(metric: Metric, fields: Fields, method: str = "exact") -> Answer:
    result = metric.function(link_of(fields), method=method, full_output=True)
    names = (metric.name, f"{metric.name}_error", "warnings")
    return Answer(*(np.atleast_1d(getattr(result, name)) for name in names))


@functools.lru_cache(maxsize=64)
def _curve(metric: Metric, fields: tuple[tuple[str, Any], ...], sweep: Sweep) -> dict[str, Answer]:
    """Kept, since a pin's curve stays while a slider moves."""
    swept = overlay(dict(fields), {sweep.name: sweep.values})
    return {method: answer(metric, swept, method) for method in metric.methods}


def curves(scene: Scene) -> dict[int, dict[str, Answer]]:
    return {
        number: _curve(scene.metric, tuple(fields.items()), scene.sweep)
        for number, fields in scene.curves.items()
    }


def foot(scene: Scene, own: Answer) -> float | None:
    """Where a logarithmic axis ends. It moves by three decades at a time, so that a curve is seen to move."""
    if not scene.metric.is_probability:
        return None
    on_curves = max(min(methods["exact"].values.min() for methods in curves(scene).values()), USUAL_FOOT)
    marked = [each / 10 for each in (scene.target, own.values[0]) if each]
    return 10.0 ** (3 * math.floor(math.log10(max(min(on_curves, *marked, 1e-3), 1e-300)) / 3 + 1e-9))
