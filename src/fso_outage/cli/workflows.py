"""The commands that run the pipeline: `reproduce`, `verify`, `study` and the long simulations."""

import contextlib
import json
import signal
import sys
import textwrap
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from fso_outage.pipeline.launch import Launch
    from fso_outage.pipeline.plan import Plan

CHECK_FAILED = 1
MOST_SHOWN_A_FILE = 3

Folder = Annotated[Path, typer.Option("--dir", help="The folder that holds results/ and figures/.")]
Cores = Annotated[int | None, typer.Option(min=1, help="How many cores to use. Default: all.", metavar="N")]
Profile = Annotated[str | None, typer.Option(help="A Snakemake profile; `slurm` is the bundled one.")]
Configs = Annotated[
    list[Path] | None,
    typer.Option("--config", metavar="FILE", help="A partial config. Repeatable; later files win."),
]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="A dotted key. Repeatable; wins over files."),
]


@contextlib.contextmanager
def _progress() -> Iterator[Callable[[int, int], None]]:
    """A bar on a terminal, and elsewhere a line for each tenth of the jobs."""
    # Taken now, since Snakemake's own output is turned away from it during the run.
    stream = sys.stderr
    if not stream.isatty():

        def line(done: int, total: int) -> None:
            if 10 * done // total > 10 * (done - 1) // total:
                print(f"progress: {done} of {total} jobs done", file=stream, flush=True)

        yield line
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    columns = ("jobs", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    with Progress(*columns, console=Console(file=stream), transient=True) as bar:
        task = bar.add_task("", total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


@contextlib.contextmanager
def _launching(cores: int | None, profile: str | None) -> Iterator["Launch"]:
    """Show progress on standard error, and turn a failed job into a message."""
    from fso_outage.cli.messages import say
    from fso_outage.pipeline.launch import Launch, RunFailedError

    usual = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with _progress() as progress:
            yield Launch(cores, profile, progress)
    except RunFailedError as error:
        say("error", f"a job failed. Finished work is kept; the logs are in .snakemake/log/.\n{error}")
        raise typer.Exit(CHECK_FAILED) from None
    except KeyboardInterrupt:
        say("interrupted", "finished work is kept; run the same command to go on")
        raise typer.Exit(130) from None
    finally:
        signal.signal(signal.SIGTERM, usual)


def _plan(folder: Path, config: list[Path] | None, settings: list[str] | None) -> "Plan":
    from fso_outage.paper.overrides import load_config
    from fso_outage.pipeline.plan import Plan

    return Plan(load_config(folder, config or (), settings or ()), load_config(folder))


def _make(folder: Path, plan: "Plan", target: str, cores: int | None, profile: str | None) -> None:
    from fso_outage.cli.messages import say
    from fso_outage.pipeline.diagnostics import diagnostics
    from fso_outage.pipeline.launch import run

    with _launching(cores, profile) as launch:
        run(folder, plan, target, launch)
    for kind, text in diagnostics(folder, plan, plan.outputs(target)):
        say(kind, text)


def reproduce(
    folder: Folder = Path(),
    config: Configs = None,
    settings: Settings = None,
    cores: Cores = None,
    profile: Profile = None,
) -> None:
    """Compute every table and figure and the report, for the paper or for changed parameters.

    Example: fso-outage reproduce --dir short --set link.distance_km=1 --set link.wavelength_nm=850
    """
    from fso_outage.cli.messages import printable, say
    from fso_outage.paper.printed import plan as printed
    from fso_outage.paper.report.summary import Summary
    from fso_outage.pipeline.diagnostics import dropped_settings

    plan = _plan(folder, config, settings)
    if dropped := dropped_settings(folder, plan):
        say("note", f"the results in {folder} were made with {dropped}; this run replaces them without that")
    _make(folder, plan, "all", cores, profile)
    if plan.wave_optics.is_another_in(folder):
        say("note", "the stored wave-optics results are of another config, so the report leaves them out")
    if plan.brute_force.is_another_in(folder):
        say("note", "the stored brute-force results are of another config, so Figs. 2 and 5 leave them out")
    print(printable("\n".join(Summary.read(folder / "results/claims.csv").lines)))
    for figure in plan.printed_files:
        print(printed.summary(folder, figure))
    print(f"The report is {folder / 'report.html'}; the tables and figures lie beside it.")


def verify(
    folder: Folder = Path(),
    cores: Cores = None,
    profile: Profile = None,
    wave_optics: Annotated[
        bool,
        typer.Option("--wave-optics", help="Recompute the stored wave-optics run too, which takes long."),
    ] = False,
    brute_force: Annotated[
        bool,
        typer.Option("--brute-force", help="Recompute the stored brute-force run too, which takes minutes."),
    ] = False,
) -> None:
    """Recompute everything in an empty folder and compare it with the stored results.

    Example: fso-outage verify --dir short
    """
    from fso_outage.cli.messages import printable
    from fso_outage.pipeline import verify as verifier

    wanted = {"wave_optics": wave_optics, "brute_force": brute_force}
    with _launching(cores, profile) as launch:
        outcome = verifier.verify(folder, launch, [name for name in wanted if wanted[name]])
    lines = []
    if summary := outcome.summary:
        lines += summary.lines
        lines += [f"  {erratum['rank']}: {erratum['title']}" for erratum in summary.errata]
        lines += [f"  with no known explanation: {row['claim']}" for row in summary.unexplained]
    for reason, names in outcome.skipped.items():
        which = names[0] if len(names) == 1 else f"{min(names)} and {len(names) - 1} more"
        lines.append(f"{which} cannot be compared: {reason}.")
    for command in outcome.unchecked_runs:
        lines.append(f"The {command} results were not recomputed, as that takes long; --{command} does it.")
    for name, found in outcome.problems.items():
        # A changed verdict matters more than the numbers beside it.
        shown = sorted(found, key=lambda problem: "verdict on" not in problem)[:MOST_SHOWN_A_FILE]
        lines += [f"FAILED {name}: {problem}" for problem in shown]
        if len(found) > len(shown):
            lines.append(f"FAILED {name}: and {len(found) - len(shown)} more")
    if outcome.problems:
        lines.append(f"Files that fail: {len(outcome.problems)}.")
    else:
        verified = f"Verified: all {outcome.compared} files match, {outcome.identical} of them byte for byte."
        if skipped := sum(map(len, outcome.skipped.values())):
            verified += f" Not compared: {skipped}."
        lines.append(verified)
    if summary and (outcome.problems or outcome.version1 or outcome.version2):
        lines.append(
            f"To write the paper's results again with the same settings: {verifier.rerun_command(folder)}"
        )
    if any(name.startswith(verifier.STUDIES) for name in outcome.problems):
        lines.append("To write a study's table again, run `fso-outage study` on its file.")
    for target, run in verifier.LONG_RUNS.items():
        if any(target in name for name in outcome.problems):
            lines.append(f"To write those results again, run `fso-outage {run.command}` with their settings.")
    print(printable("\n".join(lines)))
    if outcome.problems:
        raise typer.Exit(CHECK_FAILED)


def study(
    file: Annotated[Path, typer.Argument(metavar="FILE.yaml", help="The study.")],
    folder: Folder = Path(),
    cores: Cores = None,
    profile: Profile = None,
) -> None:
    """Sweep link fields, or replicate another paper's curves, and write one table and its plots.

    Example: fso-outage study examples/reach.yaml --dir out
    """
    from fso_outage.cli.messages import printable, say_in_words
    from fso_outage.paper.overrides import load_config
    from fso_outage.pipeline.plan import Plan

    plan = Plan(load_config(folder).model_copy(update={"studies": [str(file.absolute())]}))
    (jobs,) = plan.studies
    _make(folder, plan, "studies", cores, profile)
    written = [jobs.study.table, *jobs.study.figures, *(job.study.page for job in plan.replications)]
    print(printable("\n".join(str(folder / name) for name in written)))
    for job in plan.replications:
        say_in_words(json.loads((folder / job.messages_file).read_bytes())["verdicts"])


def wave_optics(
    folder: Folder = Path(),
    config: Configs = None,
    settings: Settings = None,
    cores: Cores = None,
    profile: Profile = None,
) -> None:
    """Simulate the link's fading by wave optics, for a plane and a spherical wave, beside the formulas.

    Example: fso-outage wave-optics --dir short --set link.distance_km=1
    """
    from fso_outage.cli.messages import printable, say

    plan = _plan(folder, config, settings)
    waves = plan.wave_optics
    if problem := waves.problem:
        raise problem
    if waves.is_another_in(folder):
        say("note", f"this replaces the wave-optics results in {folder}, which are of another config")
    say(
        "note",
        f"the whole run takes about {-(-waves.seconds // 60):,.0f} min of one core, "
        "less any jobs that are done",
    )
    for reason in waves.left_out:
        say("warning", f"a check or a point of the sweep is left out: {reason}")
    _make(folder, plan, "wave_optics", cores, profile)
    from fso_outage.paper.wave_optics.answers import answers
    from fso_outage.paper.wave_optics.plan import FOLDER

    for question, answer in answers(folder).items():
        parts = (textwrap.fill(part, 80, initial_indent="  ", subsequent_indent="  ") for part in answer)
        print(printable("\n".join([question, *parts])))
    print(f"The tables are in {folder / FOLDER}. `reproduce` with the same options shows them in its report.")


def brute_force(
    folder: Folder = Path(),
    config: Configs = None,
    settings: Settings = None,
    cores: Cores = None,
    profile: Profile = None,
) -> None:
    """Run plain Monte Carlo down to an outage of 1e-9 for Figs. 2 and 5, as the paper does.

    Example: fso-outage brute-force --dir short --set link.distance_km=1
    """
    from fso_outage.cli.messages import printable, say
    from fso_outage.prose import listed

    plan = _plan(folder, config, settings)
    run = plan.brute_force
    if run.is_another_in(folder):
        say("note", f"this replaces the brute-force results in {folder}, which are of another config")
    from fso_outage.paper.brute_force.jobs import unscreened_weathers

    if weathers := unscreened_weathers(run.links_by_figure):
        say(
            "warning",
            f"the fading of {listed(weathers)} cannot be screened, so every sample is computed in full; "
            "that takes about 100 times as long, so consider a lower brute_force.samples",
        )
    _make(folder, plan, "brute_force", cores, profile)
    print(printable("\n".join(str(folder / name) for name in run.tables)))
    print("`reproduce` with the same options draws these tables in Figs. 2 and 5.")


def fading_table(
    folder: Folder = Path(),
    config: Configs = None,
    settings: Settings = None,
    cores: Cores = None,
    profile: Profile = None,
) -> None:
    """Simulate again the table that `--fading wave_optics` reads. It takes an hour or two on two cores.

    Example: fso-outage fading-table --dir again
    """
    from fso_outage.cli.messages import printable

    plan = _plan(folder, config, settings)
    _make(folder, plan, "fading_table", cores, profile)
    print(printable("\n".join(str(folder / name) for name in plan.fading_table.results)))
    print("`--fading wave_optics` reads the package's own copy, which `make fading-table` replaces.")


def beam_simulation(
    folder: Folder = Path(),
    config: Configs = None,
    settings: Settings = None,
    cores: Cores = None,
    profile: Profile = None,
) -> None:
    """Simulate downlinks, uplinks and beams with a waist by wave optics, in about 45 minutes of one core.

    Example: fso-outage beam-simulation --dir again --set beam_simulation.effort=0.1
    """
    from fso_outage.cli.messages import printable

    plan = _plan(folder, config, settings)
    _make(folder, plan, "beam_simulation", cores, profile)
    print(printable("\n".join(str(folder / name) for name in plan.beam_simulation.results)))
