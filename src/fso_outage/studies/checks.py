"""Whether each link of a study can be asked what the study asks."""

import collections
import itertools
import math
from collections.abc import Iterator
from typing import Any

from fso_outage.link.schema import Task, missing_fields, rules_for, spherical
from fso_outage.studies.axes import Axis

# For each scenario, each field's value or the list of its values.
Given = dict[str, dict[str, Any]]


def _place(scenario: str) -> str:
    return f"scenarios.{scenario}" if scenario else "link"


def missing_in(given: Given, task: Task) -> list[str]:
    return [
        f"{_place(scenario)}: {missing}; add it there or under vary"
        for scenario, fields in given.items()
        for missing in missing_fields(fields, task)
    ]


def _cases(fixed: dict[str, Any], axes: list[Axis], names: tuple[str, ...]) -> Iterator[dict[str, Any]]:
    """Each combination of values that these fields take."""
    steps = (
        {tuple(pair for pair in step.items() if pair[0] in names) for step in axis.representative_values()}
        for axis in axes
    )
    for parts in itertools.product(*steps):
        yield fixed | dict(itertools.chain(*parts))


def broken_rules(links: Given, axes: list[Axis], task: Task) -> list[str]:
    """`links` holds the fixed fields."""
    varied = {name for axis in axes for name in axis.names}
    return [
        f"{'vary' if rule.names[0] in varied else _place(scenario)}.{rule}"
        for scenario, fixed in links.items()
        for rule in rules_for(frozenset({*fixed, *varied}), task)
        if any(map(rule.broken, _cases(fixed, axes, rule.names)))
    ]


def wave_advice(links: Given, axes: list[Axis]) -> list[str]:
    """For a divergent beam whose wave is not named."""
    named = any("wave" in fields for fields in (*links.values(), *(axis.names for axis in axes)))
    cases = (case for fixed in links.values() for case in _cases(fixed, axes, spherical.NAMES))
    divergent = (
        spherical.is_divergent(collections.defaultdict(lambda: math.nan, case).__getitem__) for case in cases
    )
    return [spherical.advice("wave: {}")] * (not named and any(divergent))
