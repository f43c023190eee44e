"""The page's HTML, with a control for each declared field, and the files that it loads."""

from importlib import resources
from typing import Any

import jinja2
from plotly.offline import get_plotlyjs

from fso_outage.analysis.questions import METRICS, label_of
from fso_outage.explorer.limits import (
    AXES,
    MOST_PINS,
)
from fso_outage.link.schema import axis_label
from fso_outage.link.schema.fields import GROUPS, Field
from fso_outage.link.schema.labels import choice_label

_FILES = resources.files("fso_outage.explorer") / "web"
# The signal comes first, since it is what most people move first.
_ORDER = ("Signal", "Beam", "Pointing", "Turbulence", "Path", "Losses", "Model")


def _control(field: Field) -> dict[str, Any]:
    return {
        "field": field,
        "unit": field.unit.replace("^(-2/3)", "⁻²ᐟ³"),
        "options": {choice: choice_label(field.name, choice) for choice in field.choices},
    }


def html() -> str:
    template = jinja2.Template((_FILES / "page.html.jinja").read_text("utf-8"), autoescape=True)
    return template.render(
        groups={name: [*map(_control, GROUPS[name])] for name in dict.fromkeys((*_ORDER, *GROUPS))},
        metrics={name: label_of(name) for name in METRICS},
        axes={name: axis_label(name) for name in AXES},
        most_pins=MOST_PINS,
    )


def assets() -> dict[str, bytes]:
    """Read once, at the start, so that no request leads to a file."""
    own = {file.name: file.read_bytes() for file in _FILES.iterdir() if file.name.endswith((".js", ".css"))}
    return own | {"plotly.js": get_plotlyjs().encode()}
