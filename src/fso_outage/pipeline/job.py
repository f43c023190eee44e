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
from fso_outage.pipeline import receipts
from fso_outage.pipeline.receipts import NamedFiles, file_names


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


def run(order_path: Path, inputs: NamedFiles, outputs: NamedFiles) -> None:
    """Call the job's function with its settings, and with each of its files as a keyword argument."""
    text = order_path.read_text(encoding="utf-8")
    order = json.loads(text.partition("\n")[0])
    module, _, function = order["function"].partition(":")
    read = receipts.checksums(map(Path, file_names(inputs)))
    written = list(map(Path, file_names(outputs)))
    # What this job once wrote and no longer does would otherwise pass for a current result.
    for name, known in receipts.read(order_path).get("outputs", {}).items():
        if Path(name) not in written and receipts.checksum(name) == known:
            Path(name).unlink()
    getattr(_load(module), function)(order["settings"], **_as_paths(inputs), **_as_paths(outputs))
    receipts.write(order_path, text, read, written)


def _answer(job: dict[str, Any]) -> dict[str, Any]:
    """Empty if the job succeeded. A failure travels in the answer, since a full disk leaves no log."""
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
    """The input ends when the run does, however it ends. A job that outlived it would write unguarded."""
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
