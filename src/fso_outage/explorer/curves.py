"""A scene's numbers: each curve by each method, and the link's own point."""

import functools
from dataclasses import dataclass
from typing import Any

import numpy as np

from fso_outage.arrays import Array
from fso_outage.explorer.choices import Metric
from fso_outage.explorer.fields import Fields, link_of
from fso_outage.explorer.scene import Scene, Sweep
from fso_outage.vocabulary import SEPARATOR, overlay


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
