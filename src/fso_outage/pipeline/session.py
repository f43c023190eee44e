"""What the Snakefile works with: the checked config, the job specs, and the way to run a job."""

import contextlib
import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

from fso_outage.errors import InputError
from fso_outage.paper.overrides import load_config
from fso_outage.pipeline import workers
from fso_outage.pipeline.diagnostics import diagnostics
from fso_outage.pipeline.folder import lock_folder
from fso_outage.pipeline.job_specs import ClusterJobSpecs, DryRunSpecs, JobSpecs
from fso_outage.pipeline.manifests import NamedFiles, file_names
from fso_outage.pipeline.plan import Plan
from fso_outage.pipeline.snakemake_adapter import WorkflowError, WorkflowView

_held = contextlib.ExitStack()
_prepared: list["Session"] = []


class Session:
    """One run of the Snakefile.

    `finished` names each job that ran, by its log. `failures` holds the worker's answer for each that failed.
    """

    def __init__(self, plan: Plan, folder: Path = Path(), specs: type[JobSpecs] = JobSpecs) -> None:
        self.plan, self.folder, self.specs = plan, folder, specs(folder)
        self.finished: list[str] = []
        self.failures: list[dict[str, Any]] = []
        self.on_start: Callable[[], None] = lambda: None
        self.on_success: Callable[[], None] = self._print_diagnostics
        self._made: list[str] = []

    def run(self, rule_input: Any, rule_output: Any, rule_log: Iterable[str]) -> None:
        """The body of every rule, given its inputs, its outputs and its log."""
        inputs, outputs = self._named(rule_input), self._named(rule_output)
        spec = str(inputs.pop("spec"))
        (log,) = map(self._inside, rule_log)
        if failure := workers.run(self.folder, spec, inputs, outputs, log):
            self.failures.append(failure)
            raise WorkflowError("\n".join(failure["problems"]))
        self.finished.append(log.removeprefix("logs/").removesuffix(".log"))
        self._made += file_names(outputs)

    def wave_optics_outputs(self, wildcards: Any) -> list[str]:
        if problem := self.plan.wave_optics.problem:
            raise WorkflowError(str(problem))
        return self.plan.outputs("wave_optics")

    def _named(self, files: Any) -> NamedFiles:
        return {
            name: self._inside(each) if isinstance(each, str) else list(map(self._inside, each))
            for name, each in files.items()
        }

    def _inside(self, name: str) -> str:
        """The path from the run's folder, for a file that lies in it."""
        path = Path(name)
        return (path.relative_to(self.folder) if path.is_relative_to(self.folder) else path).as_posix()

    def _print_diagnostics(self) -> None:
        for kind, text in diagnostics(self.folder, self.plan, self._made):
            print(f"{kind}: {text}", file=sys.stderr)


@contextlib.contextmanager
def prepared(session: Session) -> Iterator[None]:
    """Hand the Snakefile a session whose config is checked and whose folder is locked."""
    _prepared.append(session)
    try:
        yield
    finally:
        _prepared.pop()


def _plan(workflow: WorkflowView, config: dict[str, Any]) -> Plan:
    folder = workflow.folder
    if workflow.is_module_with_config:
        # A config.yaml beside the host's Snakefile is the host's, not ours.
        own = folder if folder != Path() else None
        changes = json.loads(json.dumps(config, default=str))
        changed = load_config(own, changes=changes, changes_name="the module's config")
        return Plan(changed, load_config(own), folder)
    # The files are read again because Snakemake's own YAML takes 2e-14 for text and allows repeats.
    changed = load_config(folder, workflow.config_files, changes=workflow.config_values)
    return Plan(changed, load_config(folder), folder)


def start(workflow: WorkflowView, config: dict[str, Any]) -> Session:
    """Check the config and, for a real run, lock the folder. Bad input ends the run here, with status 2."""
    if _prepared:
        return _prepared[-1]
    folder = workflow.folder
    try:
        plan = _plan(workflow, config)
        plan.input_files  # noqa: B018 (reads the studies, and checks that each file exists)
        if workflow.is_dry_run:
            return Session(plan, folder, DryRunSpecs)
        if not workflow.is_main_process:
            return Session(plan, folder, ClusterJobSpecs)
        _held.callback(lock_folder(folder.absolute()).release)
        return Session(plan, folder)
    except (InputError, OSError) as error:
        print("\n".join(f"error: {line}" for line in str(error).splitlines()), file=sys.stderr, flush=True)
        # Snakemake would wrap an exception, even SystemExit, in a traceback.
        os._exit(2)
