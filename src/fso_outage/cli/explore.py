"""The `explore` command."""

import importlib.util
import os
import sys
import threading
import webbrowser
from typing import Annotated, Any

import typer

from fso_outage.cli import options
from fso_outage.cli.link_flags import link_flags
from fso_outage.cli.messages import say
from fso_outage.diagnostics import flag
from fso_outage.errors import InputError, install_advice

DEFAULT_PORT = 8750
_EXTRA = ("flask", "plotly", "waitress")


def _has_screen() -> bool:
    """Without one, Python would start a text browser in the terminal."""
    return sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY")))


@link_flags(lists=False)
def explore(
    *,
    flags: dict[str, Any],
    preset: options.Preset = None,
    port: Annotated[
        int, typer.Option(min=0, max=65535, metavar="N", help="The port on 127.0.0.1; 0 is any free one.")
    ] = DEFAULT_PORT,
    browser: Annotated[bool, typer.Option(help="Open the page, when run from a terminal.")] = True,
) -> None:
    """A page with sliders, in your browser. It starts on the paper's link, or on that of the flags.

    Example: fso-outage explore --preset strong --transmit-power-dbm 10 --sensitivity-dbm -34
    """
    if absent := [name for name in _EXTRA if importlib.util.find_spec(name) is None]:
        raise InputError(f"explore needs packages that are not installed; {install_advice(*absent)}")
    if lists := [name for name, value in flags.items() if isinstance(value, list)]:
        raise InputError(
            *(
                f"{flag(name)}: the explorer starts on one value; give one, and pin curves to compare"
                for name in lists
            )
        )
    from fso_outage.explorer.server import create_server
    from fso_outage.explorer.start import starting_state

    start, notes = starting_state(preset, flags)
    server, address = create_server(start, port)
    for note in notes:
        say("note", note)
    print(f"The explorer is at {address} (Ctrl+C stops it)", flush=True)
    if browser and sys.stdout.isatty() and _has_screen():
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    server.run()
