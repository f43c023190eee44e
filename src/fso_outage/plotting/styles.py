"""A user's own look for a figure: a matplotlib style, and labels with mathematics."""

import logging
import logging.handlers
import re
from pathlib import Path
from typing import Any

import matplotlib as mpl
import matplotlib.style
from matplotlib.mathtext import MathTextParser

from fso_outage import plotting
from fso_outage.errors import InputError

# As in Markdown, so that "from $5 to $10" is text.
_MATHEMATICS = re.compile(r"(?<!\\)\$[^\s$](?:[^$]*[^\s$\\])?\$(?!\d)")
_log = logging.getLogger(__name__)


def built_in(name: str) -> dict[str, Any]:
    """The settings of a style that comes with matplotlib. A user's style of the same name is not read."""
    if name == "default":
        return {
            key: mpl.rcParamsDefault[key] for key in plotting.SETTINGS if not key.startswith(("pdf", "svg"))
        }
    return from_file(Path(mpl.get_data_path(), "stylelib", f"{name}.mplstyle"))


def from_file(path: Path) -> dict[str, Any]:
    """The settings in a .mplstyle file. Matplotlib only logs a bad line, which is refused here."""
    logger, logged = logging.getLogger("matplotlib"), logging.handlers.BufferingHandler(capacity=10**6)
    logged.setLevel(logging.WARNING)
    logger.addHandler(logged)
    try:
        settings: dict[str, Any] = dict(
            mpl.rc_params_from_file(str(path), use_default_template=False).items()
        )
    except UnicodeDecodeError:
        raise InputError(f"{path} is not UTF-8 text; save it as that") from None
    finally:
        logger.removeHandler(logged)
    if faults := [record.getMessage().strip().partition("\n")[0] for record in logged.buffer]:
        raise InputError(*(f"{fault}; mend or remove that line" for fault in faults))
    if settings.get("text.usetex"):
        raise InputError(f"{path} sets text.usetex, but the labels are not LaTeX; remove that line")
    # These say where a figure is shown, and not how it looks.
    return {key: value for key, value in settings.items() if key not in ("backend", "interactive")}


def label(text: str, width: int = 45) -> str:
    """A label that was written for a figure. It is mathematics between $ signs, if that is valid."""
    if not _MATHEMATICS.search(text):
        return plotting.literal(text, width)
    one_line = re.sub(r"[\x00-\x1f\x7f]", " ", text)
    try:
        MathTextParser("path").parse(one_line)
    except (ValueError, RecursionError):
        _log.warning(
            "the label %r is shown as text, since matplotlib cannot read its mathematics; check the "
            "commands between its $ signs, and in YAML put it in single quotes",
            text[:60],
        )
        return plotting.literal(text, width)
    return one_line
