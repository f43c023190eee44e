"""Finding a result by its name: the question that gives it, and its label. This module loads no numpy."""

import difflib
import functools
import re
from dataclasses import replace
from typing import NamedTuple

from fso_outage.analysis.questions import (
    AVAILABILITY,
    COLUMNS,
    QUESTIONS,
    SOLVABLE,
    TEMPLATES,
    UNCERTAINTY,
    Column,
    Question,
    solving,
)
from fso_outage.link.schema import FIELDS, axis_label


class Result(NamedTuple):
    """A result column, and the question that gives it."""

    question: Question
    column: Column


@functools.cache
def results_by_name() -> dict[str, Result]:
    """Every result by its name in a study, or else by its own.

    A name that `solve` shares with another question is its own, since it takes every kind of target.
    """
    declared = [question for question in QUESTIONS.values() if question not in TEMPLATES]
    found: dict[str, Result] = {}
    # Of two declared questions with the same result, the first asks less of a link.
    for question in (*reversed(declared), *map(solving, SOLVABLE)):
        for column in question.columns:
            if column.in_study or column.name not in COLUMNS:
                found[column.study_name or column.name] = Result(question, column)
    return found


def result_problem(name: str) -> str | None:
    """Why this is not the name of a number that a link alone settles, if it is not."""
    quantities = [each for each, result in results_by_name().items() if result.column.is_quantity]
    if name not in quantities:
        nearest = difflib.get_close_matches(str(name).lower(), quantities, n=1)
        cure = f"did you mean {nearest[0]}?" if nearest else "use outage, ber or another result column"
        return f"{name!r:.60} is no numeric result; {cure}"
    if results_by_name()[name].question is AVAILABILITY:
        return f"{name} needs a weather record; compute it with `availability`"
    return None


def column_named(name: str) -> Column | None:
    """The result of this name, if there is one. It may be a statistic over uncertain fields, or an index."""
    if name in COLUMNS:
        return COLUMNS[name]
    if name in results_by_name():
        return results_by_name()[name].column
    if statistic := re.fullmatch(r"(\w+)_(p05|p50|p95|mean)", name):
        plain = column_named(statistic[1])
        return plain and replace(plain, name=name, label=f"{label_of(statistic[1])}, {statistic[2]}")
    for column in UNCERTAINTY.columns:
        field = name.removesuffix(column.name.removeprefix("FIELD"))
        if field != name and field in FIELDS:
            return replace(column, name=name, label=f"{column.label or 'Index'} of {FIELDS[field].label}")
    return None


def label_of(name: str) -> str:
    """A result's or a field's name and unit, as a plot shows them."""
    column = column_named(name)
    return ((column and column.label) or axis_label(name)).replace("^(-2/3)", "$^{-2/3}$")
