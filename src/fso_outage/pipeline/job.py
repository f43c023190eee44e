"""A worker process: it reads jobs from standard input, one JSON line each, and answers each with a line.

Its arguments name modules to load while it waits for the first job.
"""

import contextlib
import gc
import importlib
import io
import json
import logging
import os
import queue
import signal
import sys
import threading
import traceback
from collections.abc import Iterable
from pathlib import Path
from types import ModuleType
from typing import Any

from fso_outage.errors import InputError
from fso_outage.pipeline import manifests
from fso_outage.pipeline.manifests import NamedFiles, file_names


def _load(module: str) -> ModuleType:
    # Collecting garbage during imports is a fifth of their time, and finds none.
    gc.disable()
    try:
        return importlib.import_module(f"fso_outage.{module}")
    finally:
        gc.enable()


def _as_paths(files: NamedFiles) -> dict[str, Path | list[Path]]:
    return {
        name: Path(each) if isinstance(each, str) else list(map(Path, each)) for name, each in files.items()
    }


def run(spec_file: Path, inputs: NamedFiles, outputs: NamedFiles) -> None:
    """Call the job's function with its settings, and with each of its files as a keyword argument."""
    text = spec_file.read_text(encoding="utf-8")
    spec = json.loads(text.partition("\n")[0])
    module, _, function = spec["function"].partition(":")
    manifest = manifests.manifest_path(spec_file.stem)
    input_checksums = manifests.checksums(map(Path, file_names(inputs)))
    output_paths = list(map(Path, file_names(outputs)))
    # What this job once wrote and no longer does would otherwise pass for a current result.
    for name, known in manifests.read(manifest).get("outputs", {}).items():
        if Path(name) not in output_paths and manifests.checksum(name) == known:
            Path(name).unlink(missing_ok=True)
    getattr(_load(module), function)(spec["settings"], **_as_paths(inputs), **_as_paths(outputs))
    manifests.write(manifest, text, input_checksums, output_paths)


def _answer(job: dict[str, Any]) -> dict[str, Any]:
    """Run a job. The answer is empty, or holds the failure, since a full disk would leave no log."""
    printed = io.StringIO()
    # The run repeats the warnings that it finds in a job's log.
    handler = logging.StreamHandler(printed)
    handler.setFormatter(logging.Formatter("warning: %(message)s"))
    logging.getLogger("fso_outage").handlers = [handler]
    try:
        with contextlib.chdir(job["folder"]):
            with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(printed):
                run(Path(job["spec"]), job["inputs"], job["outputs"])
            Path(job["log"]).write_text(printed.getvalue(), encoding="utf-8")
    except InputError as error:
        return {"problems": error.problems, "bad_input": True}
    except OSError as error:
        return {"problems": [f"{error}; free some space or mend the path, then run the same command again"]}
    except Exception:
        return {"problems": [printed.getvalue() + traceback.format_exc()]}
    return {}


def _listen(lines: Iterable[str], jobs: "queue.SimpleQueue[str]") -> None:
    """Queue the jobs, and exit when the input closes, so that no job outlives the run and its lock."""
    for line in lines:
        jobs.put(line)
    os._exit(0)


def serve(modules: list[str]) -> None:
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    # Private copies of the pipes. On Windows, a library that loads during a read of standard input hangs.
    requests, answers = os.fdopen(os.dup(0), encoding="ascii"), os.fdopen(os.dup(1), "w", encoding="ascii")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    jobs: queue.SimpleQueue[str] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests, jobs), daemon=True).start()
    for module in modules:
        _load(module)
    gc.freeze()
    while True:
        print(json.dumps(_answer(json.loads(jobs.get()))), file=answers, flush=True)


if __name__ == "__main__":
    serve(sys.argv[1:])
