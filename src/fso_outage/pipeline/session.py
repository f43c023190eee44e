"""What the Snakefile works with: the checked config, the order book, and the way to run a job."""

import contextlib
import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

from snakemake.exceptions import WorkflowError

from fso_outage.errors import InputError
from fso_outage.paper.overrides import load_config
from fso_outage.pipeline import workers
from fso_outage.pipeline.folder import take
from fso_outage.pipeline.orders import Orders
from fso_outage.pipeline.plan import Plan
from fso_outage.pipeline.receipts import NamedFiles, file_names
from fso_outage.pipeline.remarks import remarks

_held = contextlib.ExitStack()
_prepared: list["Session"] = []


class Session:
    """`finished` names each job that ran by its log, and `failures` holds each failed job's answer."""

    def __init__(self, plan: Plan, folder: Path = Path(), *, writing: bool = True) -> None:
        self.plan, self.folder, self.orders = plan, folder, Orders(folder, writing=writing)
        self.finished: list[str] = []
        self.failures: list[dict[str, Any]] = []
        self.on_start: Callable[[], None] = lambda: None
        self.on_success: Callable[[], None] = self._say_remarks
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
        path = Path(name)
        return (path.relative_to(self.folder) if path.is_relative_to(self.folder) else path).as_posix()

    def _say_remarks(self) -> None:
        for kind, text in remarks(self.folder, self.plan, self._made):
            print(f"{kind}: {text}", file=sys.stderr)


@contextlib.contextmanager
def prepared(session: Session) -> Iterator[None]:
    """Hand the Snakefile a session whose config is checked and whose folder is taken."""
    _prepared.append(session)
    try:
        yield
    finally:
        _prepared.pop()


def _plan(workflow: Any, config: dict[str, Any], folder: Path) -> Plan:
    if not workflow.modifier.skip_configfile:
        # The files are read again because Snakemake's own YAML takes 2e-14 for text and allows repeats.
        changes = dict(workflow.config_settings.config)
        return Plan(
            load_config(folder, map(Path, workflow.configfiles), changes=changes), load_config(folder)
        )
    # A module that is given a config. A config.yaml beside the host's Snakefile is the host's, not ours.
    own = folder if folder != Path() else None
    changes = json.loads(json.dumps(config, default=str))
    return Plan(load_config(own, changes=changes, changes_name="the module's config"), load_config(own))


def start(workflow: Any, config: dict[str, Any]) -> Session:
    """Check the config and take the folder. Bad input ends the run here, with status 2."""
    if _prepared:
        return _prepared[-1]
    # A module's `prefix` moves everything.
    folder = Path(workflow.modifier.modify_path("config.yaml")).parent
    try:
        plan = _plan(workflow, config, folder)
        plan.studies  # noqa: B018 (reads and checks them)
        if workflow.is_main_process:
            _held.callback(take(folder.absolute()).release)
    except (InputError, OSError) as error:
        print("\n".join(f"error: {line}" for line in str(error).splitlines()), file=sys.stderr, flush=True)
        # Snakemake would wrap an exception, even SystemExit, in a traceback.
        os._exit(2)
    return Session(plan, folder, writing=workflow.is_main_process)


def keep_jobs_in_threads(workflow: Any) -> None:
    """Do for a module's own rules what `force-use-threads` does in our profile, which its host does not read.

    Snakemake would start itself again for each job: slowly, and not at all from a path with a space.
    It runs a rule in a thread if the rule seems to have a shell command.
    """
    if not workflow.modifier.is_main_snakefile():
        for rule in workflow.modifier.rules:
            if rule.is_run:
                rule.shellcmd = "(a job of fso-outage)"
