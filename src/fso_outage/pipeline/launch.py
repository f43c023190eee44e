"""Running the bundled workflow in any folder, with Snakemake inside this process."""

import contextlib
import gc
import hashlib
import importlib.util
import json
import shutil
import signal
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fso_outage.errors import InputError, install_advice
from fso_outage.io.files import write_text
from fso_outage.paper.overrides import bundle
from fso_outage.pipeline import manifests, workers
from fso_outage.pipeline.folder import lock_folder
from fso_outage.pipeline.plan import Plan

_MOST_ERROR_LINES = 60
_NEARLY_FULL_BYTES = 2**20
Progress = Callable[[int, int], None]


class RunFailedError(Exception):
    """A job failed. The text is what Snakemake said of it."""


@dataclass(frozen=True)
class Launch:
    """Where a run's jobs are run, and who hears of their progress.

    `cores` of None means all. `profile` is `slurm` for the bundled one, or what Snakemake's flag takes.
    """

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


def _snakemake(plan: Plan, target: str, arguments: list[str], progress: Progress) -> list[str]:
    """Make the target in the current folder."""
    # Collecting garbage during this import is a fifth of its time, and finds none.
    gc.disable()
    from fso_outage.pipeline import snakemake_adapter
    from fso_outage.pipeline.session import Session, prepared

    gc.enable()
    # For a cluster's nodes, which read the Snakefile again.
    changes = (manifests.CACHE / "changes.json").absolute()
    write_text(changes, json.dumps(plan.overrides | {"studies": plan.config.studies}, ensure_ascii=False))
    session = Session(plan)
    with _interruptible() as listen, prepared(session):
        session.on_start, session.on_success = listen, lambda: None
        outcome = snakemake_adapter.run([target, *arguments, "--configfile", str(changes)], progress)
    if outcome.succeeded:
        return session.finished
    if shutil.disk_usage(Path()).free < _NEARLY_FULL_BYTES:
        raise RunFailedError(
            f"the disk that holds {Path.cwd()} is full; free some space, then run the same command again"
        )
    problems = [problem for failure in session.failures for problem in failure["problems"]]
    if problems and all(failure.get("bad_input") for failure in session.failures):
        raise InputError(*problems)
    if problems:
        raise RunFailedError("\n".join(dict.fromkeys(problems)))
    lines = "\n".join(outcome.errors).splitlines()
    raise RunFailedError("\n".join(lines[:_MOST_ERROR_LINES]))


def _whole_run_spec(plan: Plan, target: str, folder: Path) -> str:
    """A hash of everything that the results of a run depend on, other than input files."""
    rules = [bundle() / "Snakefile", *sorted(bundle().glob("workflow/rules/*.smk"))]
    studies = [jobs.definition for jobs in plan.studies]
    parts = [plan.run_record, plan.overrides, studies, [manifests.checksum(path) for path in rules]]
    if target == "all":
        parts.append(plan.report_settings(folder))
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()


def run(folder: Path, plan: Plan, target: str, launch: Launch) -> list[str]:
    """Make the target in the folder, and name the jobs that ran here.

    A whole run leaves a manifest, as a job does. While that is up to date, Snakemake is not even loaded.
    """
    folder, arguments, outputs = folder.resolve(), launch.arguments(), plan.outputs(target)
    if folder.exists() and not folder.is_dir():
        raise InputError(f"--dir {folder} is a file; name a folder")
    spec, manifest = _whole_run_spec(plan, target, folder), manifests.manifest_path(f"whole-{target}")
    with contextlib.ExitStack() as held:
        held.callback(lock_folder(folder).release)
        held.enter_context(contextlib.chdir(folder))
        if target == "all":
            for name in plan.outdated:
                Path(name).unlink(missing_ok=True)
        if outputs and manifests.is_up_to_date(manifests.read(manifest), spec):
            return []
        if launch.profile is None:
            workers.warm_up("studies.compute", "plotting")
        inputs = manifests.checksums(map(Path, plan.input_files))
        finished = _snakemake(plan, target, arguments, launch.progress)
        if outputs:
            manifests.write(manifest, spec, inputs, map(Path, outputs))
    return finished
