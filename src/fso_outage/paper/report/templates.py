"""Filling in a page's template, with the style sheet and the macros that pages share."""

from pathlib import Path

import jinja2

# What a template can include. They are named here so that a job's fingerprint covers them.
_SHARED = ("style.css.jinja", "macros.html.jinja")


def render(template: Path, /, **values: object) -> str:
    """The page as HTML. Every value is escaped."""
    shared = {name: Path(__file__).with_name(name).read_text(encoding="utf-8") for name in _SHARED}
    environment = jinja2.Environment(
        loader=jinja2.DictLoader(shared), autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True
    )
    return environment.from_string(template.read_text(encoding="utf-8")).render(values)
