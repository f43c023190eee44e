"""The one module that imports Snakemake or looks inside its objects.

Progress and errors come through Snakemake's public interface for logger plugins. The rest relies on
internals, which any release may change. Each such use has a test in test_snakemake_adapter.py.
"""

import contextlib
import io
import logging
import types
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar

from snakemake import cli
from snakemake.exceptions import WorkflowError
from snakemake.io import ancient
from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent
from snakemake_interface_logger_plugins.registry import LoggerPluginRegistry

from fso_outage.errors import InputError

__all__ = ["Outcome", "WorkflowError", "WorkflowView", "ancient", "run"]

_LOGGER_NAME = "fso-outage"


@dataclass
class Outcome:
    """Whether a run succeeded, and the errors that Snakemake reported."""

    succeeded: bool = False
    errors: list[str] = field(default_factory=list)


class _LogHandler(LogHandlerBase):
    """A logger plugin that passes on progress and errors."""

    # Snakemake creates the handler itself, so `run` leaves the callbacks on the class.
    on_progress: ClassVar[Callable[[int, int], None]]
    on_error: ClassVar[Callable[[str], None]]

    writes_to_stream = False
    writes_to_file = False
    has_formatter = False
    needs_rulegraph = False
    # The default filter would hide the progress if a profile asks for quiet.
    has_filter = True

    def emit(self, record: Any) -> None:
        if getattr(record, "event", None) == LogEvent.PROGRESS:
            _LogHandler.on_progress(record.done, record.total)
        elif record.levelno >= logging.ERROR:
            _LogHandler.on_error(self.format(record))


def _register_logger() -> None:
    """Make the handler known as a plugin, without a package of its own."""
    registry = LoggerPluginRegistry()
    if not registry.is_installed(_LOGGER_NAME):
        plugin = types.ModuleType(registry.module_prefix + _LOGGER_NAME.replace("-", "_"))
        vars(plugin)["LogHandler"] = _LogHandler
        registry.register_plugin(plugin.__name__, plugin)


def _parse(arguments: list[str]) -> tuple[Any, Any]:
    """Snakemake's parser, and its options from the arguments and the profiles."""
    parser, options = cli.parse_args(arguments)
    if options.dryrun or options.touch or options.immediate_submit:
        # Success would not mean that the results are current.
        raise InputError(
            "the Snakemake profile asks for dry-run, touch or immediate-submit; "
            "remove that, or run `snakemake` itself"
        )
    if options.executor in (None, "local"):
        # The limit on submissions is for clusters, and its timer holds up the end of a run by a second.
        options.max_jobs_per_timespan = None
    # As a flag, it would replace a profile's own loggers.
    options.logger = [*options.logger, _LOGGER_NAME]
    return parser, options


def run(arguments: list[str], on_progress: Callable[[int, int], None]) -> Outcome:
    """Do what the `snakemake` command does, in this process and silently.

    After each job, `on_progress` gets the number of jobs that are done, and the total.
    """
    outcome, printed = Outcome(), io.StringIO()
    _register_logger()
    _LogHandler.on_progress, _LogHandler.on_error = on_progress, outcome.errors.append
    try:
        with contextlib.redirect_stderr(printed):
            parser, options = _parse([*arguments, "--nocolor"])
            outcome.succeeded = cli.args_to_api(options, parser)
    except InputError:
        raise
    except SystemExit:
        # Bad arguments are refused before there is a logger. The reason is the last thing printed.
        outcome.errors += printed.getvalue().strip().splitlines()[-1:]
    except Exception as error:
        outcome.errors.append(f"error: {error}")
    return outcome


class WorkflowView:
    """What we need from the `workflow` object of a Snakefile, while that file is being read."""

    def __init__(self, workflow: Any) -> None:
        self._workflow = workflow

    @property
    def folder(self) -> Path:
        """The folder that the rules' paths start from: a module's `prefix`, or else the current one."""
        return Path(self._workflow.modifier.modify_path("config.yaml")).parent

    @property
    def is_dry_run(self) -> bool:
        return self._workflow.output_settings.dryrun

    @property
    def is_main_process(self) -> bool:
        """False where Snakemake reads the Snakefile again to run one job, as on a cluster's node."""
        return self._workflow.is_main_process

    @property
    def is_module_with_config(self) -> bool:
        """Whether another workflow imports this one as a module, and gives it a `config`."""
        return bool(self._workflow.modifier.skip_configfile)

    @property
    def config_files(self) -> list[Path]:
        """The files given with `--configfile`."""
        return [Path(name) for name in self._workflow.configfiles]

    @property
    def config_values(self) -> dict[str, Any]:
        """The values given with `--config`."""
        return dict(self._workflow.config_settings.config)

    def keep_jobs_in_threads(self) -> None:
        """Do for a module's rules what `force-use-threads` does in our profile, which its host does not read.

        Snakemake would start itself again for each job: slowly, and not at all from a path with a space.
        It runs a rule in a thread if the rule seems to have a shell command.
        """
        modifier = self._workflow.modifier
        if not modifier.is_main_snakefile():
            for rule in modifier.rules:
                if rule.is_run:
                    rule.shellcmd = "(a job of fso-outage)"
