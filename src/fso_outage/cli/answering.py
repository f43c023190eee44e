"""One run of a question's command: reading the links, sweeping them and showing the result."""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from fso_outage.analysis.comparison.options import uncompared_advice
from fso_outage.analysis.questions import BUDGET, RESULT_HEADERS, SIMULATIONS, UNCERTAINTY, Question
from fso_outage.analysis.sweep import Method, Results, sweep
from fso_outage.analysis.uncertainty.distributions import distributions_of_flags
from fso_outage.analysis.uncertainty.questions import Uncertain, over_uncertain, ranking, ranking_advice
from fso_outage.cli.link_flags import with_preset
from fso_outage.cli.messages import say, tell
from fso_outage.cli.output import check_destination, check_size, emit
from fso_outage.diagnostics import FLAGS, flag
from fso_outage.errors import InputError
from fso_outage.io.tables.links import LinkTable, Request, read_links, single_link
from fso_outage.io.tables.reading import ReadOptions
from fso_outage.limits import MOST_EVALUATIONS, MOST_SAMPLES_IN_ALL
from fso_outage.link.model import given_fields
from fso_outage.link.schema import DEFAULT_SAMPLES
from fso_outage.metrics.columns import Columns


class LinkSource(NamedTuple):
    """Where the links come from: a table's path or None, and the options that complete it."""

    path: str | None
    flags: dict[str, Any]
    preset: str | None
    reading: ReadOptions
    keep: list[str]


class Simulation(NamedTuple):
    """--method, --samples and --seed, as they were given."""

    method: list[str] | None
    samples: float | None
    seed: int | None

    @property
    def methods(self) -> list[Method]:
        names = dict.fromkeys(",".join(self.method or ["exact"]).split(","))
        samples = DEFAULT_SAMPLES if self.samples is None else self.samples
        return [Method(name, samples, self.seed or 0) for name in names]


class Destination(NamedTuple):
    format: str | None
    output: Path | None
    plot: Path | None


def uncertain_of(texts: list[str] | None, draws: float | None, seed: int | None) -> Uncertain:
    """--uncertain, --draws and --seed."""
    uncertain = Uncertain(distributions_of_flags(texts or ()), draws, seed or 0)
    if texts:
        uncertain.check(FLAGS)
    return uncertain


def _read_links(question: Question, source: LinkSource) -> LinkTable:
    fill = question.without_chosen(with_preset(source.preset, source.flags))
    request = Request(question.requirements, RESULT_HEADERS, fill, source.keep)
    if source.path is not None:
        return read_links(source.path, request, source.reading)
    if not fill and not question.requirements.supplied:
        raise InputError("no link was given; try --preset moderate, or see --help")
    return single_link(request)


def _unused_options(source: LinkSource, simulation: Simulation, uncertain: Uncertain) -> list[str]:
    notes = []
    if source.path is None:
        for_tables = vars(source.reading) | {"keep": source.keep}
        notes += [
            f"{flag(name)} was not used, because it is for a table"
            for name, value in for_tables.items()
            if value
        ]
    if all(method.name not in SIMULATIONS for method in simulation.methods):
        if simulation.samples is not None:
            notes.append("--samples was not used, because it is for --method monte-carlo")
        if simulation.seed is not None and not uncertain.distributions:
            notes.append("--seed was not used, because it is for --method monte-carlo or --uncertain")
    if uncertain.draws is not None and not uncertain.distributions:
        notes.append("--draws was not used, because it is for --uncertain")
    return notes


def _check_size(
    question: Question, links: LinkTable, methods: list[Method], destination: Destination
) -> None:
    check_size(destination.output, links.size * len(methods))
    evaluations = links.size * question.evaluations
    if evaluations > MOST_EVALUATIONS:
        raise InputError(f"--draws times the rows is over the limit of {MOST_EVALUATIONS:g}; use fewer")
    if destination.plot and question.name == UNCERTAINTY.name and links.size > 1:
        raise InputError("--plot draws the ranking of one link; give each flag one value, and no table")
    if destination.plot and links.size == 1 and question.name not in (BUDGET.name, UNCERTAINTY.name):
        raise InputError(
            "--plot needs something that varies; give a flag a list or a range, such as 60:120:5"
        )
    if any(each.name in SIMULATIONS and each.samples * evaluations > MOST_SAMPLES_IN_ALL for each in methods):
        raise InputError(f"--samples times the rows is over the limit of {MOST_SAMPLES_IN_ALL:g}; lower it")


def _show_budget(links: LinkTable, columns: Columns, plot: Path | None) -> str:
    """One link's budget has a chart and a text of its own."""
    from fso_outage.cli import budget_display

    row = {
        name: np.asarray(values).item()
        for name, values in (given_fields(links.groups[0][1]) | columns).items()
    }
    if plot:
        budget_display.draw(plot, row)
    return budget_display.as_text(row)


def _show(
    question: Question,
    links: LinkTable,
    methods: list[str],
    columns: Columns,
    centres: dict[str, float],
    to: Destination,
) -> None:
    """`centres` are those of any uncertain fields, which the table shows among its link's."""
    lead = []
    if question.name == BUDGET.name and links.size == 1:
        lead.append(_show_budget(links, columns, to.plot))
    elif to.plot and question.plotted:
        from fso_outage.cli.plot import draw_side_by_side

        draw_side_by_side(to.plot, links, columns, question.plotted)
    elif to.plot:
        from fso_outage.cli.plot import draw

        column = question.columns[0].name
        # A sweep of a receiver leaves the first of the parameters empty, or flat.
        if "sensitivity_dbm" in columns and not np.ptp(columns[column]) > 0:
            column = "sensitivity_dbm"
        draw(to.plot, links, methods, columns, column)
    # A field that is also a result, such as a given Rytov variance, stands once.
    both = {name for name, own in links.layout if own is None and name in columns}
    as_input = {name for name in both if not np.isnan(links.used(name)).any()}
    inputs = [
        (name, np.tile(values, len(methods))) for name, values in links.columns if name not in both - as_input
    ]
    inputs += [(name, np.full(links.size * len(methods), centre)) for name, centre in centres.items()]
    as_input |= centres.keys()
    if len(methods) > 1:
        inputs.append(("method", np.array(methods, object).repeat(links.size)))
    emit(inputs, [each for each in columns.items() if each[0] not in as_input], to.format, to.output, lead)


def _swept(
    question: Question,
    source: LinkSource,
    simulation: Simulation,
    uncertain: Uncertain,
    destination: Destination,
) -> tuple[LinkTable, Columns]:
    """Check the options, read the links and sweep them, telling the user what there is to tell."""
    methods = simulation.methods
    if question.methods:
        for method in methods:
            method.check(question)
    check_destination(
        destination.output, destination.format, [source.path] if source.path else [], destination.plot
    )
    links = _read_links(question, source)
    _check_size(question, links, methods, destination)
    # A table's fields are its columns, so they are not written as flags.
    tell(links.diagnostics)
    tell(uncompared_advice([name for name, own in links.layout if own is not None], question))
    tell(links.unused_fill_advice(question.requirements, source.flags), FLAGS)
    tell(links.wave_advice(question.requirements), FLAGS)
    for note in _unused_options(source, simulation, uncertain):
        say("note", note)
    results = Results.joined([sweep(links, [question], method) for method in methods])
    tell(results.advice + results.warnings, FLAGS)
    return links, results.table()


def answer(
    question: Question,
    source: LinkSource,
    simulation: Simulation,
    uncertain: Uncertain,
    destination: Destination,
) -> None:
    question = over_uncertain(question, uncertain, "--uncertain")
    links, columns = _swept(question, source, simulation, uncertain, destination)
    tell(uncertain.advice)
    if uncertain.distributions and destination.plot and question.name == BUDGET.name and links.size == 1:
        say("note", "the chart is the budget at those centres; the percentiles are in the table alone")
    _show(
        question,
        links,
        [method.name for method in simulation.methods],
        columns,
        uncertain.centres,
        destination,
    )


def rank(y: str, uncertain: Uncertain, source: LinkSource, destination: Destination) -> None:
    """The `uncertainty` command."""
    from fso_outage.analysis.uncertainty.ranking import ranked

    question = ranking(y, uncertain, FLAGS)
    links, columns = _swept(question, source, Simulation(None, None, None), uncertain, destination)
    tell(ranking_advice(y, uncertain))
    rows, (field, *shares) = ranked(columns, y, uncertain)
    if destination.plot and np.isnan(dict(shares)["total_index"]).all():
        say("note", f"{destination.plot} was not written, because there are no shares to draw")
    elif destination.plot:
        from fso_outage.plotting import variance_shares

        variance_shares.save(dict([field, *shares]), [destination.plot])
    inputs = [(name, values[rows]) for name, values in links.columns]
    emit([field, *inputs], shares, destination.format, destination.output)
