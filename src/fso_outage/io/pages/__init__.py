"""Writing HTML pages, with the style sheet and the macros that they share."""

import base64
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd

# What a template can include. They are named here so that a job's fingerprint covers them.
_SHARED = ("style.css.jinja", "macros.html.jinja")


def embedded(path: Path, media_type: str) -> str:
    """The file as an address that holds it, so that the page works offline."""
    return f"data:{media_type};base64,{base64.b64encode(path.read_bytes()).decode()}"


def grid(frame: pd.DataFrame) -> dict[str, Any]:
    """The table as the macro `grid` takes it."""

    def cell(value: Any) -> str:
        return "" if pd.isna(value) else f"{value:.4g}" if isinstance(value, float) else str(value)

    rows = [[cell(value) for value in row] for row in frame.itertuples(index=False)]
    return {"header": [str(name).replace("_", " ") for name in frame], "rows": rows}


def render(template: Path, /, **values: object) -> str:
    """The page as HTML. Every value is escaped."""
    shared = {name: Path(__file__).with_name(name).read_text(encoding="utf-8") for name in _SHARED}
    environment = jinja2.Environment(
        loader=jinja2.DictLoader(shared), autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True
    )
    return environment.from_string(template.read_text(encoding="utf-8")).render(values)
