"""A command for each declared question that has one."""

import inspect
from collections.abc import Callable, Iterator
from typing import Annotated, Any

from fso_outage.analysis.questions import QUESTIONS, SOLVE, Command, Question, solving
from fso_outage.cli import options
from fso_outage.cli.link_flags import GAINS, SOLVE_TARGETS, link_flags
from fso_outage.link.schema import FIELDS


def _command_for(question: Question, declared: Command) -> Callable[..., None]:
    def command(
        links: options.Links = None,
        *,
        solve_for: options.SolveFor = "",
        method: Annotated[list[str] | None, options.method_option(question.methods)] = None,
        samples: options.Samples = None,
        uncertain: options.Uncertain = None,
        draws: options.Draws = None,
        seed: options.Seed = None,
        flags: dict[str, Any],
        preset: options.Preset = None,
        encoding: options.Encoding = None,
        decimal: options.Decimal = None,
        sheet: options.Sheet = None,
        keep: options.Keep = None,
        chosen_format: options.Format = None,
        output: options.Output = None,
        plot: options.Plot = None,
    ) -> None:
        # Not at the top, so that --help loads no numerical library.
        from fso_outage.cli.answering import Destination, LinkSource, Simulation, answer, uncertain_of
        from fso_outage.io.tables.reading import ReadOptions

        source = LinkSource(links, flags, preset, ReadOptions(encoding, decimal, sheet), keep or [])
        asked = solving(solve_for.replace("-", "_"), "--for") if question is SOLVE else question
        answer(
            asked,
            source,
            Simulation(method, samples, seed),
            uncertain_of(uncertain, draws, seed),
            Destination(chosen_format, output, plot),
        )

    command.__name__ = declared.name
    command.__doc__ = f"{declared.summary}\n\nExample: fso-outage {declared.name} {declared.example}"
    left_out = [] if question is SOLVE else ["solve_for"]
    if not question.methods:
        left_out += ["method", "samples"]
    signature = inspect.signature(command)
    offered = [each for each in signature.parameters.values() if each.name not in left_out]
    command.__signature__ = signature.replace(parameters=offered)  # type: ignore[attr-defined]
    also = tuple(
        name for name in SOLVE_TARGETS + GAINS if question.requirements.takes(FIELDS[name].quantities[0])
    )
    return link_flags(*declared.hidden, also=also)(command)


def commands() -> Iterator[Callable[..., None]]:
    for question in QUESTIONS.values():
        if question.command:
            yield _command_for(question, question.command)
