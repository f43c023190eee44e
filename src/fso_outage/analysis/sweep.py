"""The one sweep, from links and questions to their results. Every way in gets its answers here."""

import functools
import pkgutil
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from fso_outage.analysis.questions import AVAILABILITY, Question
from fso_outage.arrays import Array
from fso_outage.diagnostics import Diagnostic, distinct
from fso_outage.errors import InputError
from fso_outage.limits import MOST_SAMPLES
from fso_outage.link.model import Link, given_fields, require
from fso_outage.link.schema import DEFAULT_SAMPLES, checks
from fso_outage.link.sets import LinkSet
from fso_outage.metrics.columns import Columns
from fso_outage.metrics.result_warnings import describe, flags_of_any, warnings_in

_function_named = functools.cache(pkgutil.resolve_name)


@dataclass(frozen=True)
class Method:
    """How a metric is computed. The samples and the seed are a simulation's."""

    name: str = "exact"
    samples: float = DEFAULT_SAMPLES
    seed: int = 0

    def check(self, question: Question) -> None:
        problems = []
        if problem := question.method_problem(self.name):
            problems.append(f"method: {problem}")
        if not (1 <= self.samples <= MOST_SAMPLES and self.samples == int(self.samples)):
            problems.append(f"samples: {self.samples:g} is not a whole number from 1 to {MOST_SAMPLES:g}")
        if not (isinstance(self.seed, int | np.integer) and self.seed >= 0):
            problems.append(f"seed: {self.seed!r} is not a whole number of 0 or more")
        if problems:
            raise InputError(*problems)


EXACT = Method()


@dataclass
class Results:
    """What a sweep found. Every array has the shape of its links."""

    # Each question's columns, by the question's name.
    answers: dict[str, Columns] = field(default_factory=dict)
    # The bits of each question's warnings at each point.
    flags: dict[str, Array] = field(default_factory=dict)
    # What only the answers could show about the links.
    advice: list[Diagnostic] = field(default_factory=list)

    @classmethod
    def joined(cls, parts: Sequence["Results"]) -> "Results":
        """Results for the same questions, flattened and end to end."""
        first, whole = parts[0], cls(advice=distinct(each for part in parts for each in part.advice))
        for question, columns in first.answers.items():
            whole.flags[question] = np.concatenate([part.flags[question].ravel() for part in parts])
            whole.answers[question] = {
                name: np.concatenate([part.answers[question][name].ravel() for part in parts])
                for name in columns
            }
        return whole

    @property
    def columns(self) -> Columns:
        return {name: values for columns in self.answers.values() for name, values in columns.items()}

    @property
    def warnings(self) -> list[Diagnostic]:
        """Each warning that some point has, with its points and the questions that it bears on."""
        return warnings_in(self.flags)

    def table(self) -> Columns:
        """The columns, and last of all each point's warnings as text."""
        return self.columns | {"warnings": describe(flags_of_any(self.flags.values()))}


def columns_of(question: Question, link: Link, method: Method = EXACT) -> Columns:
    """The question's columns with their flags, for a link that is known to pass the check."""
    arguments: dict[str, Any] = dict(question.arguments)
    if question.methods:
        arguments |= {"method": method.name, "samples": method.samples, "seed": method.seed}
    return _function_named(question.function)(link, **arguments)


def _answer_all(question: Question, links: LinkSet, method: Method) -> Columns:
    """A column that only some of the groups have is NaN in the others."""
    columns: Columns = {}
    for rows, link in links.groups:
        found = columns_of(question, link, method)
        if rows is ...:
            return found
        for name, values in found.items():
            if name not in columns:
                columns[name] = np.full(links.shape, np.nan if values.dtype.kind == "f" else 0, values.dtype)
            columns[name][rows] = values
    # The sensitivity is a result for the groups with a receiver, and the others keep their own in its column.
    for rows, link in links.groups:
        if "sensitivity_dbm" in columns and link.sensitivity_dbm is not None:
            columns["sensitivity_dbm"][rows] = link.sensitivity_dbm
    return columns


def _advice_at_chosen_beam(question: Question, links: LinkSet, columns: Columns) -> list[Diagnostic]:
    found = []
    for rows, link in links.groups:
        width_cm = columns[question.columns[0].name][rows]
        found += checks.advice_on_chosen_beam(given_fields(link), width_cm, question.requirements)
    return distinct(found)


def sweep(links: LinkSet, questions: Sequence[Question], method: Method = EXACT) -> Results:
    """Check the links, and answer each question at each of their points."""
    for question in questions:
        if question.methods:
            method.check(question)
        # Availability checks a link itself, once the weather has supplied its part.
        if question.name != AVAILABILITY.name:
            for _, link in links.groups:
                require(link, question.requirements)
    results = Results()
    for question in questions:
        columns = _answer_all(question, links, method)
        results.flags[question.name] = columns.pop("flags")
        results.answers[question.name] = columns
        if question.requirements.chooses:
            results.advice += _advice_at_chosen_beam(question, links, columns)
    return results


def ask(link: Link, question: Question, method: Method = EXACT) -> Results:
    """The same for one question and one `Link`, whose fields may be arrays."""
    return sweep(LinkSet.of(link), [question], method)
