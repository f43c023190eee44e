"""The processes that run jobs. They stay for the next job, since loading libraries is most of a short one.

No shell is involved, so nothing is quoted and no command line grows with a job's files.
"""

import atexit
import contextlib
import json
import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from fso_outage.pipeline.manifests import NamedFiles, file_names
from fso_outage.pipeline.sources import PACKAGE

# Jobs run side by side, so each keeps to one core.
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_idle: list["subprocess.Popen[str]"] = []
_alive: list["subprocess.Popen[str]"] = []


def _start(modules: Sequence[str] = ()) -> "subprocess.Popen[str]":
    environment = os.environ | _ONE_THREAD
    if PACKAGE.parent.name == "src":
        paths = (str(PACKAGE.parent), os.environ.get("PYTHONPATH"))
        environment["PYTHONPATH"] = os.pathsep.join(filter(None, paths))
    # -P keeps a user's files in the working folder from shadowing a library.
    command = [sys.executable, "-P", "-m", "fso_outage.pipeline.job", *modules]
    pipe = subprocess.PIPE
    worker = subprocess.Popen(
        command, stdin=pipe, stdout=pipe, env=environment, cwd=PACKAGE, encoding="ascii"
    )
    _alive.append(worker)
    return worker


def warm_up(*modules: str) -> None:
    """Have one worker load these modules of the package while the caller loads Snakemake."""
    if not _idle:
        _idle.append(_start(modules))


def run(folder: Path, spec: str, inputs: NamedFiles, outputs: NamedFiles, log: str) -> dict[str, Any]:
    """Run a job and give its answer. Any thread may call this."""
    try:
        worker = _idle.pop()
    except IndexError:
        worker = _start()
    assert worker.stdin and worker.stdout
    job = {"folder": str(folder.absolute()), "spec": spec, "inputs": inputs, "outputs": outputs, "log": log}
    with contextlib.suppress(OSError, ValueError):
        print(json.dumps(job), file=worker.stdin, flush=True)
        answer = json.loads(worker.stdout.readline())
        _idle.append(worker)
        return answer
    first, *_ = file_names(outputs)
    return {"problems": [f"the process that made {first} ended early, with status {worker.wait()}"]}


@atexit.register
def stop() -> None:
    """End every worker at once. Outputs are written whole or not at all, so none is left half done."""
    _idle.clear()
    while _alive:
        worker = _alive.pop()
        assert worker.stdin
        # Closed as well as killed: in a virtual environment on Windows, the process is only a launcher.
        with contextlib.suppress(OSError):
            worker.stdin.close()
        worker.kill()
        worker.wait()
