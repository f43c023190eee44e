"""Each job's first input is its order: a file with its function, its settings and its code's fingerprint.

Snakemake reruns a job whose input is newer than its output. So an order is made new unless a receipt
proves that the outputs on disk came from this very order, and is made old if one does. That holds in
a fresh clone with committed results, after a checkout, after a hand edit, and without `.snakemake/`.
"""

import functools
import json
import os
import re
import time
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from fso_outage.pipeline import receipts
from fso_outage.pipeline.sources import fingerprint

_LONG_AGO = (1e6, 1e6)


class Orders:
    def __init__(self, folder: Path, *, writing: bool) -> None:
        """A cluster job reads the Snakefile again, and must not write."""
        self._folder, self._writing = folder, writing
        self._checksum = functools.cache(lambda name: receipts.checksum(folder / name))

    def one(self, name: str, function: str, settings: Mapping[str, Any]) -> str:
        """Place an order for `module:function`, and give its path within the folder."""
        path = receipts.order_path(name)
        if self._writing:
            order = {
                "function": function,
                "code": fingerprint(function.partition(":")[0]),
                "settings": settings,
            }
            self._place(self._folder / path, json.dumps(order))
        return path.as_posix()

    def each(self, pattern: str, function: str, jobs: Mapping[Any, Mapping[str, Any]]) -> str:
        """Place an order for each value of the pattern's wildcards, and give the pattern's path."""
        for values, settings in jobs.items():
            name = re.sub(r"\{\w+\}", "{}", pattern).format(
                *(values if isinstance(values, tuple) else [values])
            )
            self.one(name, function, settings)
        return receipts.order_path(pattern).as_posix()

    def _place(self, path: Path, order: str) -> None:
        receipt = receipts.read(path)
        done = receipts.bears_out(receipt, order, self._checksum)
        path.parent.mkdir(parents=True, exist_ok=True)
        # Snakemake passes over a newer input whose checksum it knows, hence the time on the second line.
        path.write_text(receipt["order"] if done else f"{order}\n{time.time_ns()}\n", encoding="utf-8")
        if done:
            os.utime(path, _LONG_AGO)
