"""Running the bundled workflow in any folder, with Snakemake inside this process."""

import contextlib
import gc
import hashlib
import importlib.util
import io
import json
import re
import shutil
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fso_outage.errors import InputError, install_advice
from fso_outage.io.files import write_text
from fso_outage.paper.overrides import bundle
from fso_outage.pipeline import receipts, workers
from fso_outage.pipeline.folder import take
from fso_outage.pipeline.plan import Plan

_PROGRESS = re.compile(r"(\d+) of (\d+) steps")
_NEARLY_FULL_BYTES = 2**20
Progress = Callable[[int, int], None]


class RunFailedError(Exception):
    """A job failed. The text is what Snakemake said of it."""


@dataclass(frozen=True)
class Launch:
    """`cores` of None means all. `profile` is `slurm` for the bundled one, or what Snakemake's flag takes."""

    cores: int | None = None
    profile: str | None = None
    progress: Progress = lambda done, total: None

    def arguments(self) -> list[str]:
        arguments = [
            "--snakefile",
            str(bundle() / "Snakefile"),
            "--workflow-profile",
            str(bundle() / "profiles/default"),
        ]
        if self.profile is None or self.cores is not None:
            arguments += ["--cores", str(self.cores or "all")]
        if self.profile is None:
            return arguments
        if Path(self.profile).exists():
            return [*arguments, "--profile", str(Path(self.profile).resolve())]
        if self.profile != "slurm":
            return [*arguments, "--profile", self.profile]
        if importlib.util.find_spec("snakemake_executor_plugin_slurm") is None:
            raise InputError(
                f"--profile slurm needs a plugin; {install_advice('snakemake-executor-plugin-slurm')}"
            )
        return [*arguments, "--profile", str(bundle() / "workflow/profiles/slurm")]


class _Log(io.StringIO):
    """Takes Snakemake's output, and passes on the progress in it."""

    def __init__(self, progress: Progress) -> None:
        super().__init__()
        self._progress = progress

    def write(self, text: str) -> int:
        if found := _PROGRESS.match(text):
            self._progress(int(found[1]), int(found[2]))
        return super().write(text)

    def failure(self) -> str:
        lines = self.getvalue().splitlines()
        start = next((index for index, line in enumerate(lines) if "Error" in line or "error" in line), -30)
        return "\n".join(lines[start:][:60])


@contextlib.contextmanager
def _interruptible() -> Iterator[Callable[[], None]]:
    """Let Ctrl-C or a request to terminate end the jobs at once, and raise KeyboardInterrupt afterwards.

    Snakemake swallows the interrupt, and sets a handler of its own. Call what this yields to set ours again.
    """
    caught: list[int] = []
    numbers = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    usual = {number: handler for number in numbers if (handler := signal.getsignal(number)) != signal.SIG_IGN}

    def interrupt(number: int, frame: Any) -> None:
        caught.append(number)
        workers.stop()
        raise KeyboardInterrupt

    def listen() -> None:
        for number in usual:
            signal.signal(number, interrupt)

    listen()
    try:
        yield listen
    finally:
        for number, handler in usual.items():
            signal.signal(number, handler)
    if caught:
        raise KeyboardInterrupt


def _call(cli: Any, arguments: list[str]) -> bool:
    """What the `snakemake` command does, and whether it succeeded."""
    try:
        parser, options = cli.parse_args(arguments)
        if options.dryrun or options.touch or options.immediate_submit:
            # Success would not mean that the results are current.
            raise InputError(
                "the Snakemake profile asks for dry-run, touch or immediate-submit; "
                "remove that, or run `snakemake` itself"
            )
        if options.executor in (None, "local"):
            # The limit on submissions is for clusters, and its timer holds up the end of a run by a second.
            options.max_jobs_per_timespan = None
        return cli.args_to_api(options, parser)
    except InputError:
        raise
    except (Exception, SystemExit) as error:
        print(f"error: {error}", file=sys.stderr)
        return False


def _snakemake(plan: Plan, target: str, arguments: list[str], progress: Progress) -> list[str]:
    """Make the target in the current folder."""
    # Collecting garbage during this import is a fifth of its time, and finds none.
    gc.disable()
    from snakemake import cli

    from fso_outage.pipeline.session import Session, prepared

    gc.enable()
    # For a cluster's nodes, which read the Snakefile again.
    changes = (receipts.STATE / "changes.json").absolute()
    write_text(changes, json.dumps(plan.overrides | {"studies": plan.config.studies}, ensure_ascii=False))
    session, log = Session(plan), _Log(progress)
    with _interruptible() as listen, prepared(session), contextlib.redirect_stderr(log):
        session.on_start, session.on_success = listen, lambda: None
        succeeded = _call(cli, [target, *arguments, "--nocolor", "--configfile", str(changes)])
    if succeeded:
        return session.finished
    if shutil.disk_usage(Path()).free < _NEARLY_FULL_BYTES:
        raise RunFailedError(
            f"the disk that holds {Path.cwd()} is full; free some space, then run the same command again"
        )
    problems = [problem for failure in session.failures for problem in failure["problems"]]
    if problems and all(failure.get("bad_input") for failure in session.failures):
        raise InputError(*problems)
    raise RunFailedError("\n".join(dict.fromkeys(problems)) or log.failure())


def _whole_order(plan: Plan, target: str, folder: Path) -> str:
    """Everything but their input files that the results of a run depend on."""
    rules = [bundle() / "Snakefile", *sorted(bundle().glob("workflow/rules/*.smk"))]
    studies = [jobs.definition for jobs in plan.studies]
    parts = [plan.run_record, plan.overrides, studies, [receipts.checksum(path) for path in rules]]
    parts += [plan.report_settings(folder)] * (target == "all")
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()


def run(folder: Path, plan: Plan, target: str, launch: Launch) -> list[str]:
    """Make the target in the folder, and name the jobs that ran here.

    A whole run leaves a receipt, as a job does. While it holds, Snakemake is not even loaded.
    """
    folder, arguments, outputs = folder.resolve(), launch.arguments(), plan.outputs(target)
    if folder.exists() and not folder.is_dir():
        raise InputError(f"--dir {folder} is a file; name a folder")
    order, place = _whole_order(plan, target, folder), receipts.order_path(f"whole-{target}")
    with contextlib.ExitStack() as held:
        held.callback(take(folder).release)
        held.enter_context(contextlib.chdir(folder))
        if outputs and receipts.bears_out(receipts.read(place), order):
            return []
        if launch.profile is None:
            workers.warm_up("studies.compute", "plotting")
        read = receipts.checksums(Path(name) for jobs in plan.studies for name in jobs.weather_files)
        finished = _snakemake(plan, target, arguments, launch.progress)
        if outputs:
            receipts.write(place, order, read, map(Path, outputs))
    return finished
