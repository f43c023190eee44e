"""The `fso-outage` command: its subcommands, and what an error looks like."""

import atexit
import errno
import gc
import io
import logging
import sys
from collections.abc import Callable
from typing import Annotated

import typer

import fso_outage
from fso_outage.cli import compare, explore, fit, options, questions, uncertainty, weather, workflows
from fso_outage.cli.messages import WarningHandler, say
from fso_outage.errors import InputError

BAD_INPUT = 2
# What a shell reports for any program that a closed pipe has stopped.
PIPE_CLOSED = 141

_COMMANDS: tuple[Callable[..., None], ...] = (
    *questions.commands(),
    uncertainty.uncertainty,
    compare.compare,
    workflows.reproduce,
    workflows.verify,
    workflows.study,
    workflows.wave_optics,
    workflows.brute_force,
    workflows.fading_table,
    workflows.beam_simulation,
    weather.availability,
    fit.fit,
    explore.explore,
)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"fso-outage {fso_outage.__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Outage, BER and capacity of free-space optical links under turbulence and pointing errors.

    Example: fso-outage outage --preset moderate --snr-db 90

    Exit status: 0 done, 1 a check or a job failed, 2 bad input.
    """


def _app_for(arguments: list[str]) -> typer.Typer:
    """Building every command's flags would slow each start, so one that is not named is only listed."""
    app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
    app.callback()(_root)
    for command in _COMMANDS:
        name = command.__name__.replace("_", "-")
        app.command(name, cls=options.Command, help=command.__doc__)(
            command if name in arguments else lambda: None
        )
    return app


def main() -> None:
    # Collecting the libraries' objects on the way out takes tenths of a second, and frees nothing of use.
    atexit.register(gc.freeze)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    logger = logging.getLogger("fso_outage")
    logger.handlers, logger.propagate = [WarningHandler()], False
    try:
        _app_for(sys.argv[1:])(prog_name="fso-outage")
    except SystemExit as stop:
        # Typer ends with the status of a failed check when a reader such as `head` closes the pipe.
        if isinstance(stop.__context__, BrokenPipeError):
            sys.exit(PIPE_CLOSED)
        raise
    except OSError as error:
        cure = "check the path and the free space"
        if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS):
            cure = "name a place where you may write"
        say("error", f"{error.filename or 'cannot write'}: {error.strerror}; {cure}")
        sys.exit(BAD_INPUT)
    except InputError as error:
        for line in str(error).splitlines():
            say("error", line)
        sys.exit(BAD_INPUT)
