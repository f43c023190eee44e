"""The explorer's addresses, and whom it answers."""

from collections.abc import Callable
from typing import Any
from urllib.parse import parse_qsl, urlencode

import flask

from fso_outage import InputError
from fso_outage.explorer import page
from fso_outage.explorer.refusal import WHOLE_PAGE, RefusedError
from fso_outage.explorer.scene import Scene, scene_of
from fso_outage.explorer.sizing import sizing
from fso_outage.explorer.state import State
from fso_outage.explorer.table import table
from fso_outage.explorer.view import view

HOST = "127.0.0.1"
LONGEST_QUERY = 16_000
_TYPES = {
    "js": "text/javascript",
    "css": "text/css",
    "csv": "text/csv",
    "pdf": "application/pdf",
    "png": "image/png",
}
_HEADERS = {
    # The page can load from, and send to, this server alone. Plotly writes styles of its own.
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-store",
}


def _plain(text: str, status: int) -> flask.Response:
    return flask.Response(text + "\n", status, mimetype="text/plain")


def _guard() -> Any:
    """Another site can point its own name at this machine, or have a browser send requests here."""
    request = flask.request
    name, _, port = request.headers.get("Host", "").partition(":")
    if name != HOST or not (port.isdecimal() or not port):
        return _plain(
            f"The explorer answers only to {HOST}. Open http://{HOST}:{request.environ['SERVER_PORT']}/", 403
        )
    site, origin = request.headers.get("Sec-Fetch-Site", "none"), request.headers.get("Origin")
    is_own = site in ("none", "same-origin") and origin in (None, f"http://{request.host}")
    # The page itself computes nothing, so another site may link to it.
    if not is_own and request.path != "/":
        return _plain("The explorer answers only its own page.", 403)
    if len(request.query_string) > LONGEST_QUERY:
        return _plain(f"The address is over {LONGEST_QUERY:,} characters long; use a shorter one.", 414)
    return None


def _state() -> State:
    # In the order of the address, which Flask's own arguments do not keep.
    return State.read(parse_qsl(flask.request.query_string.decode(errors="replace"), keep_blank_values=True))


def computed(state: State, compute: Callable[[Scene], Any]) -> Any:
    """Raises `RefusedError`, also for what only the computation finds."""
    try:
        return compute(scene_of(state))
    except InputError as error:
        name, _, reason = error.problems[0].partition(": ")
        raise RefusedError({name: reason} if name in state.texts else {WHOLE_PAGE: str(error)}) from None


def _file(scene: Scene, suffix: str) -> bytes:
    if suffix == "csv":
        return table(scene)
    # Not at the top: matplotlib would slow the start.
    from fso_outage.explorer.figure import figure

    return figure(scene, suffix)


def create_app(start: State) -> flask.Flask:
    app = flask.Flask(__name__, static_folder=None, template_folder=None)
    html, assets = page.html(), page.assets()
    app.before_request(_guard)
    app.register_error_handler(RefusedError, lambda error: _plain(str(error), 400))

    @app.after_request
    def add_headers(response: flask.Response) -> flask.Response:
        response.headers.update(_HEADERS)
        return response

    @app.get("/")
    def index() -> Any:
        return html if flask.request.query_string else flask.redirect(f"/?{urlencode(start.texts)}")

    @app.get("/assets/<name>")
    def asset(name: str) -> flask.Response:
        if name not in assets:
            flask.abort(404)
        return flask.Response(assets[name], mimetype=_TYPES[name.rpartition(".")[2]])

    @app.get("/view")
    def current_view() -> dict[str, Any]:
        state = _state()
        reply = {
            "texts": list(state.texts.items()),
            "pins": state.pins,
            "notes": state.notes,
            "whole_numbers": state.whole_numbers,
        }
        try:
            return reply | {"problems": {}, "view": computed(state, view)}
        except RefusedError as refusal:
            return reply | {"problems": refusal.problems}

    @app.get("/sizing")
    def current_sizing() -> Any:
        return computed(_state(), sizing)

    @app.get("/curve.<any(csv, pdf, png):suffix>")
    def download(suffix: str) -> flask.Response:
        content = computed(_state(), lambda scene: _file(scene, suffix))
        headers = {"Content-Disposition": f"attachment; filename=curve.{suffix}"}
        return flask.Response(content, mimetype=_TYPES[suffix], headers=headers)

    return app
