"""Write docs/fields.md from the fields' declarations: `python docs/write_fields.py`."""

from pathlib import Path

from fso_outage.vocabulary.field import Field
from fso_outage.vocabulary.fields import GROUPS
from fso_outage.vocabulary.forms import FORMS

INTRODUCTION = """# Link fields

One set of names serves table columns, flags (`--distance-km`), studies and `Link(...)`.
[Commands and Python](usage.md#what-a-link-must-give) says which of them an answer needs.
A table may also call a field by one of its other headers, followed by a unit where it has one.

<!-- Written by docs/write_fields.py. -->
"""


def values(field: Field) -> str:
    if field.choices:
        return ", ".join(f"`{each}`" + " (default)" * (each == field.default) for each in field.choices)
    return f"{field.lowest:g} to {field.highest:g}; typically {field.typical}" + (
        "" if field.default is None else f"; default {field.default:g}"
    )


def row(field: Field) -> str:
    headers = ", ".join(each if isinstance(each, str) else each[0] for each in field.headers)
    return f"| `{field.name}` | {field.meaning} | {values(field)} | {headers} |"


def page() -> str:
    lines = [INTRODUCTION]
    for group, fields in GROUPS.items():
        lines += [f"## {group}", "", "| Field | Meaning | Values | Other headers |", "|---|---|---|---|"]
        lines += [*map(row, fields), ""]
    lines += [
        "## Forms of one quantity",
        "",
        "Give each of these in one form. The two shapes together are one form.",
        "",
    ]
    for quantity, forms in FORMS.items():
        lines += [f"- {quantity.replace('_', ' ')}: {', '.join(f'`{form}`' for form in forms)}"] * (
            len(forms) > 1
        )
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    Path(__file__).with_name("fields.md").write_text(page(), encoding="utf-8")
