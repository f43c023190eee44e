"""Starting Snakemake on the bundled workflow, in any folder."""

import contextlib
import importlib.util
import json
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from fso_outage.errors import InputError
from fso_outage.paper.overrides import bundle
from fso_outage.pipeline.receipts import STATE
from fso_outage.tables.trees import Tree

_PROGRESS = re.compile(r"(\d+) of (\d+) steps")
_BAD_INPUT = 2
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
    say: Callable[[str, str], None] = lambda kind, text: None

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
            raise InputError("--profile slurm needs the slurm extra; install it with: pip install '.[slurm]'")
        return [*arguments, "--profile", str(bundle() / "workflow/profiles/slurm")]


def _failure(lines: list[str]) -> str:
    start = next((index for index, line in enumerate(lines) if "Error" in line or "error" in line), -30)
    return "\n".join(lines[start:][:60])


def run(folder: Path, changes: Tree, target: str, launch: Launch) -> None:
    """Make the target in the folder, with these changes to the folder's config."""
    folder, arguments = folder.resolve(), launch.arguments()
    if folder.exists() and not folder.is_dir():
        raise InputError(f"--dir {folder} is a file; name a folder")
    (folder / STATE).mkdir(parents=True, exist_ok=True)
    # Inside the folder, where a cluster's nodes can read it.
    with tempfile.TemporaryDirectory(dir=folder / STATE, prefix="run-") as scratch:
        config = Path(scratch) / "changes.json"
        config.write_text(json.dumps(changes, ensure_ascii=False), encoding="utf-8")
        command = [sys.executable, "-P", "-m", "snakemake", target, *arguments, "--directory", str(folder)]
        status, lines = _follow(
            [*command, "--configfile", str(config)], folder, Path(scratch) / "log", launch
        )
        full = status and shutil.disk_usage(folder).free < _NEARLY_FULL_BYTES
    if full:
        raise RunFailedError(
            f"the disk that holds {folder} is full; free some space, then run the same command again"
        )
    problems = [line.removeprefix("error: ").strip() for line in lines if line.startswith("error: ")]
    if status == _BAD_INPUT and problems:
        raise InputError(*problems)
    if status:
        raise RunFailedError("\n".join(dict.fromkeys(problems)) or _failure(lines))


def _stop(process: "subprocess.Popen[bytes]") -> None:
    """A terminal's Ctrl-C has reached Snakemake already; a signal to this process alone has not."""
    for patience, order in ((3, signal.SIGINT), (20, signal.SIGKILL)):
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(patience)
        process.send_signal(order)


def _follow(command: Sequence[str], folder: Path, log: Path, launch: Launch) -> tuple[int, list[str]]:
    """Snakemake writes to a file: on a pipe it would hang, holding the lock, if this process were killed."""
    lines: list[str] = []
    with (
        log.open("wb") as sink,
        log.open(encoding="utf-8", errors="replace") as source,
        subprocess.Popen(command, cwd=folder, stdout=sink, stderr=subprocess.STDOUT) as process,
    ):
        try:
            unfinished, running = "", True
            while running:
                time.sleep(0.1)
                running = process.poll() is None
                *fresh, unfinished = (unfinished + source.read()).split("\n")
                lines += fresh
                for line in fresh:
                    if found := _PROGRESS.match(line):
                        launch.progress(int(found[1]), int(found[2]))
                    elif line.startswith(("note: ", "warning: ")):
                        launch.say(*line.split(": ", 1))
        except BaseException:
            _stop(process)
            raise
    return process.returncode, lines
