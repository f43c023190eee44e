"""The page's HTML, with a control for each declared field, and the files that it loads."""

from importlib import resources
from typing import Any
from urllib.parse import urlencode

import jinja2
from plotly.offline import get_plotlyjs

from fso_outage.analysis.questions import METRICS
from fso_outage.analysis.result_names import label_of
from fso_outage.explorer.axis import AXES, page_label, with_superscripts
from fso_outage.explorer.limits import LONGEST_PIN_NAME, MOST_PINS
from fso_outage.explorer.start import DATASHEET_LINK, SATELLITE_LINK, starting_state
from fso_outage.link.schema.fields import GROUPS, Field
from fso_outage.link.schema.labels import choice_label

_FILES = resources.files("fso_outage.explorer") / "web"
# The signal comes first, since it is what most people move first.
_ORDER = ("Signal", "Receiver", "Beam", "Pointing", "Turbulence", "Path", "Slant path", "Losses", "Model")


def _control(field: Field) -> dict[str, Any]:
    options = {choice: choice_label(field.name, choice) for choice in field.choices}
    if field.steps:
        options = {"": "not given"} | {str(step): str(step) for step in field.steps}
    return {
        "field": field,
        "unit": with_superscripts(field.unit),
        "options": options,
    }


def html() -> str:
    template = jinja2.Template((_FILES / "page.html.jinja").read_text("utf-8"), autoescape=True)
    groups = {name: GROUPS[name] for name in (*_ORDER, *GROUPS) if name != "Distribution"}
    return template.render(
        groups={group: [*map(_control, fields)] for group, fields in groups.items()},
        metrics={name: label_of(name) for name in METRICS},
        axes={
            group: {field.name: page_label(field.name) for field in fields if field.name in AXES}
            for group, fields in groups.items()
        },
        paper=urlencode(starting_state(None, {})[0].texts),
        datasheet=urlencode(starting_state(None, DATASHEET_LINK)[0].texts),
        satellite=urlencode(starting_state("leo_downlink", SATELLITE_LINK)[0].texts),
        most_pins=MOST_PINS,
        longest_pin_name=LONGEST_PIN_NAME,
    )


def assets() -> dict[str, bytes]:
    """Read once, at the start, so that no request leads to a file."""
    own = {file.name: file.read_bytes() for file in _FILES.iterdir() if file.name.endswith((".js", ".css"))}
    return own | {"plotly.js": get_plotlyjs().encode()}
