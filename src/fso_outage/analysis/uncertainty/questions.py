"""Any question over uncertain fields, and the question that ranks them. This module loads no numpy."""

from dataclasses import dataclass, replace

from fso_outage.analysis.questions import AVAILABILITY, UNCERTAINTY, Column, Question
from fso_outage.analysis.result_names import result_problem, results_by_name
from fso_outage.analysis.uncertainty.distributions import Distribution, truncation_advice
from fso_outage.diagnostics import PYTHON, Diagnostic, Notation
from fso_outage.errors import InputError
from fso_outage.io.writing import to_cell
from fso_outage.limits import MOST_DRAWS
from fso_outage.link.schema import MUTUALLY_EXCLUSIVE, Requirements, quantities_of
from fso_outage.link.schema.requirements import Supplied

# By the ending of a column's name.
PERCENTILES = {"p05": 0.05, "p50": 0.5, "p95": 0.95}
STATISTICS = (*PERCENTILES, "mean")
DEFAULT_DRAWS, DEFAULT_DRAWS_TO_RANK, FEWEST_DRAWS = 1024, 4096, 64
# The codes of the notes that every such result has.
ON_UNCERTAIN_FIELDS = _ON_THE_MEAN, _ON_THE_LOGARITHM = ("mean_over_uncertain", "ranked_by_logarithm")


@dataclass(frozen=True)
class Uncertain:
    """The uncertain fields, which are independent, and how they are drawn. None is the default number."""

    distributions: tuple[Distribution, ...]
    draws: float | None = None
    seed: int = 0

    def check(self, notation: Notation = PYTHON) -> None:
        draws = self.draws
        if draws is not None and draws not in [2**power for power in range(6, MOST_DRAWS.bit_length())]:
            raise InputError(
                f"{notation.field('draws')}: {to_cell(draws):.20} is no power of 2 from {FEWEST_DRAWS} to "
                f"{MOST_DRAWS:,}, which Sobol' points need; give one such as 4096"
            )
        if not (isinstance(self.seed, int) and self.seed >= 0):
            raise InputError(
                f"{notation.field('seed')}: {self.seed!r:.20} is not a whole number of 0 or more"
            )

    @property
    def centres(self) -> dict[str, float]:
        return {each.name: each.centre for each in self.distributions}

    @property
    def supplied(self) -> tuple[Supplied, ...]:
        return tuple(Supplied(name, centre, "it is uncertain") for name, centre in self.centres.items())

    @property
    def advice(self) -> list[Diagnostic]:
        """What must be known to read the statistics."""
        if not self.distributions:
            return []
        centres = ", ".join(f"{name} = {centre:.6g}" for name, centre in self.centres.items())
        text = (
            f"each plain result is at {centres}. Its _mean is the mean over the uncertain fields, which is "
            "not the result at their means: a mean outage or BER is ruled by the worst draws. "
            "A warning may be of only some draws"
        )
        return [Diagnostic(_ON_THE_MEAN, "note", text), *truncation_advice(self.distributions)]


def _requirements(question: Question, uncertain: Uncertain, option: str) -> Requirements:
    own = question.requirements
    if question is AVAILABILITY:
        raise InputError(f"{option}: availability takes no uncertain fields; sweep them instead")
    for name in uncertain.centres:
        is_solved = any(each.name == name or each.name in MUTUALLY_EXCLUSIVE[name] for each in own.supplied)
        if is_solved or own.chooses in quantities_of([name]):
            raise InputError(f"{option} {name}: it is what this question finds; leave it out")
    return replace(own, supplied=own.supplied + uncertain.supplied)


def _statistic(column: Column, ending: str) -> Column:
    study_name = column.study_name and f"{column.study_name}_{ending}"
    return replace(column, name=f"{column.name}_{ending}", study_name=study_name)


def over_uncertain(question: Question, uncertain: Uncertain, option: str = "uncertain") -> Question:
    """The same question, with the percentiles and the mean of each of its results."""
    if not uncertain.distributions:
        return question
    draws = int(uncertain.draws or DEFAULT_DRAWS)
    statistics = [
        _statistic(each, ending) for each in question.columns if each.is_quantity for ending in STATISTICS
    ]
    return replace(
        question,
        requirements=_requirements(question, uncertain, option),
        function="fso_outage.analysis.uncertainty.spread:spread_columns",
        columns=(*question.columns, *statistics),
        seconds=question.seconds * draws / 4,
        evaluations=draws,
        arguments={"question": question, "uncertain": replace(uncertain, draws=draws)},
    )


def ranked_result(y: str) -> str:
    """What is ranked. A probability's variance would be that of its few worst draws, so its logarithm is."""
    return f"log10({y})" if results_by_name()[y].column.scale == "probability" else y


def ranking_advice(y: str, uncertain: Uncertain) -> list[Diagnostic]:
    found = truncation_advice(uncertain.distributions)
    if ranked_result(y) != y:
        text = f"{y} is a probability, so the shares are of the variance of its logarithm"
        found.append(Diagnostic(_ON_THE_LOGARITHM, "note", text))
    return found


def ranking(y: str, uncertain: Uncertain, notation: Notation = PYTHON, y_option: str = "y") -> Question:
    """The question that gives each uncertain field's share of this result's variance."""
    option = notation.field("uncertain")
    if problem := result_problem(y):
        raise InputError(f"{notation.field(y_option)}: {problem}")
    if not uncertain.distributions:
        raise InputError(f"{option}: no field is uncertain; give those to rank, each with its range")
    result, draws = results_by_name()[y], int(uncertain.draws or DEFAULT_DRAWS_TO_RANK)
    evaluations = draws * (len(uncertain.distributions) + 2)
    columns = [
        replace(each, name=each.name.replace("FIELD", name))
        for name in uncertain.centres
        for each in UNCERTAINTY.columns
    ]
    return replace(
        UNCERTAINTY,
        requirements=_requirements(result.question, uncertain, option),
        columns=tuple(columns),
        seconds=result.question.seconds * evaluations / 4,
        evaluations=evaluations,
        arguments={"y": y, "uncertain": replace(uncertain, draws=draws)},
    )
