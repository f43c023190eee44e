"""What the Snakefile does before any rule: check the config, and take the folder."""

import contextlib
import os
import platform
import shlex
import sys
import time
from pathlib import Path
from typing import Any

import filelock

from fso_outage.errors import InputError
from fso_outage.paper.overrides import load_config
from fso_outage.pipeline.orders import Orders
from fso_outage.pipeline.plan import Plan
from fso_outage.pipeline.receipts import STATE
from fso_outage.pipeline.sources import PACKAGE
from fso_outage.studies.model import Study
from fso_outage.tables.files import PARTIAL_SUFFIX

_held = contextlib.ExitStack()


def folder_lock(folder: Path) -> filelock.FileLock:
    """Held until released or until the process ends, however it ends."""
    (folder / STATE).mkdir(parents=True, exist_ok=True)
    lock, holder = filelock.FileLock(folder / STATE / "lock"), folder / STATE / "holder"
    try:
        lock.acquire(timeout=1)
    except filelock.Timeout:
        who = holder.read_text(encoding="utf-8") if holder.exists() else "unknown"
        raise InputError(
            f"another run ({who}) is using {folder}; wait for it, stop it, or use another folder"
        ) from None
    holder.write_text(f"process {os.getpid()} on {platform.node()}", encoding="utf-8")
    return lock


def _check_weather(studies: list[Study]) -> None:
    """Read each weather file before any job, and say how it was read."""
    for study in studies:
        if study.weather_path:
            from fso_outage.studies.weather import checked_record
            from fso_outage.weather.evaluate import record_warnings

            record = checked_record(study)
            about = ", ".join(f"{name}: {text}" for name, text in record.about.items() if text)
            for kind, text in [("note", about), *(("warning", each) for each in record_warnings(record))]:
                print(f"{kind}: {study.weather_path.name}: {text}", file=sys.stderr)


def _tidy() -> None:
    past = time.time() - 2
    for folder in (Path("results"), Path("figures"), STATE):
        for path in folder.rglob("*"):
            if path.name.startswith(".") and path.suffix == PARTIAL_SUFFIX:
                path.unlink(missing_ok=True)
            # Unpacked in another time zone, a file can look newer than every order.
            elif path.is_file() and path.stat().st_mtime > past + 60:
                os.utime(path, (past, past))


def _job_command() -> str:
    """The shell command of every rule. Only paths reach the shell; settings travel in the order."""
    # -P keeps a user's files in the working folder from shadowing a library.
    words = [sys.executable, "-P", "-m", "fso_outage.pipeline.job"]
    if PACKAGE.parent.name == "src":
        words = ["env", f"PYTHONPATH={PACKAGE.parent}", *words]
    return shlex.join(words).replace("{", "{{").replace("}", "}}") + " {input:q} -- {output:q} 2> {log:q}"


def start(workflow: Any) -> tuple[Plan, Orders, str]:
    """The plan, the order book and the rules' command. Bad input ends the run here, with status 2."""
    try:
        given = workflow.config_settings
        plan = Plan(load_config(Path(), given.configfiles, changes=dict(given.config)))
        studies = [jobs.study for jobs in plan.studies]
        if workflow.is_main_process:
            _check_weather(studies)
            _held.callback(folder_lock(Path.cwd()).release)
            _tidy()
    except (InputError, OSError) as error:
        print(
            "".join(f"error: {line}\n" for line in str(error).splitlines()),
            end="",
            file=sys.stderr,
            flush=True,
        )
        # Snakemake would wrap an exception, even SystemExit, in a traceback.
        os._exit(2)
    return plan, Orders(writing=workflow.is_main_process), _job_command()
