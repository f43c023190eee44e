"""Job specs: for each job, a file with its function, its settings and a fingerprint of its code.

The spec is an input of the job, and Snakemake reruns a job whose input is newer than its output.
So a spec is dated long ago if the job's manifest shows that it is up to date, and now if not. That holds
in a fresh clone with committed results, after a checkout, after a hand edit, and without `.snakemake/`.
"""

import functools
import json
import os
import re
import tempfile
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from fso_outage.pipeline import manifests
from fso_outage.pipeline.manifests import manifest_path, spec_path
from fso_outage.pipeline.snakemake_adapter import ancient
from fso_outage.pipeline.sources import fingerprint

_LONG_AGO = 1e6
_YEAR = 365 * 24 * 3600

Settings = Mapping[str, Any]


class JobSpecs:
    """The specs of a real run, which are written as the Snakefile declares them."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._checksum = functools.cache(lambda name: manifests.checksum(folder / name))

    def one(self, job: str, function: str, settings: Settings) -> str:
        """Declare a job that calls `module:function`, and give the input that stands for its spec."""
        self._declare(job, function, settings)
        return self._input(job)

    def each(self, pattern: str, function: str, jobs: Mapping[Any, Settings]) -> Callable[[Any], str]:
        """Declare a job for each value of the pattern's wildcards, and give the rule's input function."""
        by_position = re.sub(r"\{\w+\}", "{}", pattern)
        for key, settings in jobs.items():
            values = key if isinstance(key, tuple) else (key,)
            self._declare(by_position.format(*values), function, settings)
        return lambda wildcards: self._input(pattern.format(**wildcards))

    def _input(self, job: str) -> str:
        return spec_path(job).as_posix()

    def _declare(self, job: str, function: str, settings: Settings) -> None:
        code = fingerprint(function.partition(":")[0])
        spec = json.dumps({"function": function, "code": code, "settings": settings})
        manifest, path = manifests.read(self._folder / manifest_path(job)), self._folder / spec_path(job)
        # A dry run cannot put a lost spec back, so that counts as a change in a real run too.
        if path.exists() and manifests.is_up_to_date(manifest, spec, self._checksum):
            self._mark_up_to_date(job, manifest["spec"])
        else:
            self._mark_stale(job, spec)

    def _mark_up_to_date(self, job: str, text: str) -> None:
        path = self._folder / spec_path(job)
        path.write_text(text, encoding="utf-8")
        os.utime(path, (_LONG_AGO, _LONG_AGO))

    def _mark_stale(self, job: str, spec: str) -> None:
        path = self._folder / spec_path(job)
        path.parent.mkdir(parents=True, exist_ok=True)
        # Snakemake passes over a newer input whose checksum it knows, hence the time on the second line.
        path.write_text(f"{spec}\n{time.time_ns()}\n", encoding="utf-8")


class DryRunSpecs(JobSpecs):
    """The specs of a dry run, which leaves the folder as it is, since a real run may be using it.

    Snakemake is told to ignore the date of a spec that is up to date. In place of a stale spec,
    it is given a temporary file that is newer than any output.
    """

    def __init__(self, folder: Path) -> None:
        super().__init__(folder)
        self._inputs: dict[str, str] = {}
        self._temporary = tempfile.TemporaryDirectory(prefix="fso-outage-")
        self._stale = Path(self._temporary.name, "not-up-to-date")
        self._stale.touch()
        next_year = time.time() + _YEAR
        os.utime(self._stale, (next_year, next_year))

    def _input(self, job: str) -> str:
        return self._inputs.get(job, super()._input(job))

    def _mark_up_to_date(self, job: str, text: str) -> None:
        self._inputs[job] = ancient(super()._input(job))

    def _mark_stale(self, job: str, spec: str) -> None:
        self._inputs[job] = self._stale.as_posix()


class ClusterJobSpecs(JobSpecs):
    """The specs as a cluster's job sees them. The run that submitted it has written them already."""

    def _declare(self, job: str, function: str, settings: Settings) -> None:
        pass
