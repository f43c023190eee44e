"""The commands that run the pipeline: `reproduce`, `verify` and `study`."""

import contextlib
import signal
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from fso_outage.pipeline.launch import Launch

CHECK_FAILED = 1
MOST_SHOWN_A_FILE = 3

Folder = Annotated[Path, typer.Option("--dir", help="The folder that holds results/ and figures/.")]
Cores = Annotated[int | None, typer.Option(min=1, help="How many cores to use. Default: all.", metavar="N")]
Profile = Annotated[str | None, typer.Option(help="A Snakemake profile; `slurm` is the bundled one.")]


@contextlib.contextmanager
def _launching(cores: int | None, profile: str | None) -> Iterator["Launch"]:
    """Show progress on standard error, and turn a failed job into a message."""
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    from fso_outage.cli.output import say
    from fso_outage.pipeline.launch import Launch, RunFailedError

    columns = ("jobs", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    bar = Progress(*columns, console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty())
    task = bar.add_task("", total=None)

    def progress(done: int, total: int) -> None:
        bar.update(task, completed=done, total=total)
        if bar.disable and 10 * done // total > 10 * (done - 1) // total:
            say("progress", f"{done} of {total} jobs done")

    usual = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with contextlib.nullcontext() if bar.disable else bar:
            yield Launch(cores, profile, progress, say)
    except RunFailedError as error:
        say("error", f"a job failed. Finished work is kept; the logs are in logs/.\n{error}")
        raise typer.Exit(CHECK_FAILED) from None
    except KeyboardInterrupt:
        say("interrupted", "finished work is kept; run the same command to go on")
        raise typer.Exit(130) from None
    finally:
        signal.signal(signal.SIGTERM, usual)


def reproduce(
    folder: Folder = Path(),
    config: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="A partial config. Repeatable; later files win.")
    ] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="KEY=VALUE", help="A dotted key. Repeatable; wins over files."),
    ] = None,
    cores: Cores = None,
    profile: Profile = None,
) -> None:
    """Compute every table and figure and the report, for the paper or for changed parameters.

    Example: fso-outage reproduce --dir short --set link.distance_km=1 --set link.wavelength_nm=850
    """
    from fso_outage.paper.overrides import as_tree, load_config
    from fso_outage.paper.report.summary import Summary
    from fso_outage.pipeline.launch import run
    from fso_outage.tables.trees import difference

    wanted = load_config(folder, config or (), settings or ())
    changes = difference(as_tree(load_config(folder)), as_tree(wanted)) | {"studies": wanted.studies}
    with _launching(cores, profile) as launch:
        run(folder, changes, "all", launch)
    print(Summary.read(folder / "results/claims.csv").sentence)
    print(f"The report is {folder / 'report.html'}; the tables and figures lie beside it.")


def verify(folder: Folder = Path(), cores: Cores = None, profile: Profile = None) -> None:
    """Recompute everything in an empty folder and compare it with the stored results.

    Example: fso-outage verify --dir short
    """
    from fso_outage.cli.output import printable
    from fso_outage.pipeline import verify as verifier

    with _launching(cores, profile) as launch:
        outcome = verifier.verify(folder, launch)
    lines = [outcome.summary.sentence]
    lines += [f"  known disagreement: {erratum['title']}" for erratum in outcome.summary.errata]
    lines += [f"  differs, with no known explanation: {row['claim']}" for row in outcome.summary.unexplained]
    for name, found in outcome.problems.items():
        # A changed verdict matters more than the numbers beside it.
        shown = sorted(found, key=lambda problem: "verdict on" not in problem)[:MOST_SHOWN_A_FILE]
        lines += [f"FAILED {name}: {problem}" for problem in shown]
        lines += [f"FAILED {name}: and {len(found) - len(shown)} more"] * (len(found) > len(shown))
    if outcome.problems:
        lines.append(
            f"Files that fail: {len(outcome.problems)}. `make` or `fso-outage reproduce` writes them again."
        )
    else:
        lines.append(
            f"Verified: all {outcome.compared} files match, {outcome.identical} of them byte for byte."
        )
    print(printable("\n".join(lines)))
    if outcome.problems:
        raise typer.Exit(CHECK_FAILED)


def study(
    file: Annotated[Path, typer.Argument(metavar="FILE.yaml", help="The study.")],
    folder: Folder = Path(),
    cores: Cores = None,
    profile: Profile = None,
) -> None:
    """Sweep link fields, and write one table and its plots.

    Example: fso-outage study examples/reach.yaml --dir out
    """
    from fso_outage.cli.output import printable, say
    from fso_outage.pipeline.launch import run
    from fso_outage.studies.model import load_study
    from fso_outage.studies.summary import warning_counts

    loaded = load_study(file)
    with _launching(cores, profile) as launch:
        run(folder, {"studies": [str(file.absolute())]}, "studies", launch)
    for sentence, count in warning_counts(folder / loaded.table).items():
        say("warning", f"{sentence} ({count:,} of {loaded.size:,} points)")
    print(printable("\n".join(str(folder / name) for name in (loaded.table, *loaded.figures))))
