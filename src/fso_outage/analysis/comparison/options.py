"""What to compare, how closely, and the verdicts. It loads no numerical library, for a quick start."""

import enum
import math
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from fso_outage.analysis.questions import Question
from fso_outage.analysis.result_names import Result, result_problem, results_by_name
from fso_outage.diagnostics import PYTHON, Diagnostic, Notation
from fso_outage.errors import InputError
from fso_outage.link.schema import FIELDS, field_suggestion
from fso_outage.link.schema.forms import FORMS
from fso_outage.prose import counted

METHODS = ("exact", "asymptotic")
SOURCES = ("figure", "table")
SCALES = ("linear", "log")
_NUMERIC_FIELDS = [name for name, field in FIELDS.items() if not field.choices]


class Verdict(enum.StrEnum):
    AGREES = "agrees"
    SHIFTED = "shifted"
    OTHER_SLOPE = "another slope"
    DIFFERS = "differs"
    NOT_COMPARED = "not compared"


def agreeing_curves(verdicts: Sequence[str]) -> str:
    """A sentence on how many of the curves with these verdicts agree."""
    agreeing = list(verdicts).count(Verdict.AGREES)
    return (
        f"{agreeing} of {counted(len(verdicts), 'curve')} {'agrees' if agreeing == 1 else 'agree'} with ours."
    )


def uncompared_advice(own_headers: Collection[str], question: Question) -> list[Diagnostic]:
    """For a question's table: a note on a column of published values, which only passes through."""
    answer = question.columns[0].name
    for header in own_headers:
        words = set(re.findall(r"[^\W_]+", header.casefold()))
        # A table of ours has its answer too, and then its warnings.
        is_an_answer = header == answer and "warnings" not in own_headers
        if is_an_answer or words & {"published", "printed", "reported"}:
            text = (
                f"column {header!r:.60} only passes through; to hold it against our result, "
                f"use `compare` with {answer} as y"
            )
            return [Diagnostic("not_compared", "note", text)]
    return []


def is_in_db(name: str) -> bool:
    return name.endswith(("_db", "_dbm"))


def is_signal_axis(x: str | None) -> bool:
    """Whether it is an SNR or a power, along which a gap can be given in dB."""
    return x in (*FORMS["snr"], "sensitivity_dbm", "threshold_snr_db")


@dataclass(frozen=True)
class Options:
    """The arguments of `compare`, which its docstring explains."""

    x: str | None
    y: str
    column: str | None = None
    # One for all the curves, or one for each.
    method: Sequence[str] = ("exact",)
    reading: Sequence[str] = ()
    source: str | None = None
    y_scale: str | None = None
    tolerance_db: float | None = None
    tolerance_percent: float | None = None
    # For a y that no declared question gives in the way that is wanted.
    question: Question | None = None

    @property
    def result(self) -> Result:
        if self.question is None:
            return results_by_name()[self.y]
        return Result(self.question, self.question.study_columns[self.y])

    def _axis_problems(self) -> dict[str, str]:
        problems = {}
        if self.x in FIELDS and self.x not in _NUMERIC_FIELDS:
            problems["x"] = f"{self.x} is not a number; give each of its values a curve"
        elif self.x in results_by_name() and self.x not in FIELDS:
            problems["x"] = f"{self.x} is a result; x is a link field, and y a result"
        elif self.x is not None and self.x not in FIELDS:
            problems["x"] = f"{self.x!r:.60} is unknown; {field_suggestion(str(self.x), _NUMERIC_FIELDS)}"
        if problem := result_problem(self.y):
            problems["y"] = problem
        elif not set(self.method) <= {"exact", *self.result.question.methods}:
            problems["method"] = f"{self.y} has no such method; leave it out"
        return problems

    def _tolerance_problems(self) -> dict[str, str]:
        problems = {}
        for name in ("tolerance_db", "tolerance_percent"):
            value = getattr(self, name)
            if value is not None and not (isinstance(value, int | float) and 0 < value < math.inf):
                problems[name] = f"{value!r:.40} is not a number above 0; give one"
        if self.tolerance_db is not None and not (is_signal_axis(self.x) or is_in_db(str(self.y))):
            problems["tolerance_db"] = "neither axis is in dB; give the tolerance in percent instead"
        return problems

    def check(self, notation: Notation = PYTHON) -> None:
        problems = self._axis_problems() | self._tolerance_problems()
        chosen = [("source", self.source, SOURCES), ("y_scale", self.y_scale, SCALES)]
        for name, value, choices in [*chosen, *(("method", each, METHODS) for each in self.method)]:
            if value is not None and value not in choices:
                problems[name] = f"{value!r:.40} is not offered here; use {' or '.join(choices)}"
        if problems:
            raise InputError(*(f"{notation.field(name)}: {problem}" for name, problem in problems.items()))
