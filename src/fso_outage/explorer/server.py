"""Serving the explorer on this machine alone."""

import errno
import logging
import socket
from typing import Any

import waitress

from fso_outage import InputError
from fso_outage.explorer.app import HOST, LONGEST_QUERY, computed, create_app
from fso_outage.explorer.scene import RefusedError
from fso_outage.explorer.sizing import sizing
from fso_outage.explorer.state import State
from fso_outage.explorer.view import view


def _listening(port: int) -> socket.socket:
    try:
        return socket.create_server((HOST, port))
    except OSError as error:
        cause = (
            "is in use, perhaps by another explorer"
            if error.errno == errno.EADDRINUSE
            else "is not open to you"
        )
        raise InputError(
            f"port {port} {cause}; choose another with --port, or any free one with --port 0"
        ) from None


def create_server(start: State, port: int) -> tuple[Any, str]:
    """A server that is ready to `run`, and its address. A start that cannot be drawn is an `InputError`."""
    try:
        # This also loads the libraries, which would otherwise hold up the first answer.
        computed(start, lambda scene: (view(scene), sizing(scene)))
    except RefusedError as refusal:
        raise InputError(*str(refusal).splitlines()) from None
    listener = _listening(port)
    # A browser asks for all of a page's files at once, which is no overload.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    server = waitress.create_server(
        create_app(start),
        sockets=[listener],
        max_request_header_size=4 * LONGEST_QUERY,
        max_request_body_size=1024,
    )
    return server, f"http://{HOST}:{listener.getsockname()[1]}/"
