"""Write docs/fields.md and docs/columns.md from the declarations of the fields and the questions."""

import re
import runpy
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import yaml

from fso_outage.analysis.questions import AVAILABILITY, QUESTIONS, Question
from fso_outage.link.schema import FIELDS
from fso_outage.link.schema.fields import GROUPS, Field
from fso_outage.link.schema.forms import FORMS

DOCS = Path(__file__).parent.parent
FIELDS_INTRODUCTION = """# Link fields

A link is described by fields, such as its distance and its jitter. A field has the same name as a table's
column, a flag (`--distance-km`), a study's key and an argument of `Link`. You give only those that the answer
depends on, and [Commands](usage.md#what-a-link-must-give) says which those are.

A table may also call a field by one of its other headers, followed by a unit where it has one.
Some laws take fewer shapes than the table says: exponentiated Weibull takes α up to 1000 and β from 0.1.

<!-- Written by docs/source/reference.py: run `make docs`. -->
"""
COLUMNS_INTRODUCTION = """# Result columns

A command's table starts with the [link's fields](fields.md) and your own columns. The results below follow.
The last column, `warnings`, holds each [limit of the model](model.md#warnings) or of the method that the row
passes, with `; ` between them. The Python functions use the same names, and so does a
[study](studies.md) unless a row says otherwise. With [uncertain fields](uncertainty.md#the-results), each
result gains its percentiles and its mean.

<!-- Written by docs/source/reference.py: run `make docs`. -->
"""
LINK = "--preset strong --distance-km 1 --transmit-power-dbm 10 --sensitivity-dbm -34 --threshold-snr-db 10"
_END = re.compile(r"_(low|high)(_electrical)?")


def values(field: Field) -> str:
    if field.choices:
        return ", ".join(
            f"`{each}` (default)" if each == field.default else f"`{each}`" for each in field.choices
        )
    default = "" if field.default is None else f"; default {field.default:g}"
    return f"{field.lowest:g} to {field.highest:g}; typically {field.typical}{default}"


def fields_page() -> str:
    lines = [FIELDS_INTRODUCTION]
    for group, fields in GROUPS.items():
        lines += [f"## {group}", "", "| Field | Meaning | Values | Other headers |", "|---|---|---|---|"]
        for field in fields:
            headers = ", ".join(each if isinstance(each, str) else each[0] for each in field.headers)
            lines.append(f"| `{field.name}` | {field.meaning} | {values(field)} | {headers} |")
        lines.append("")
    lines += [
        "## Forms of one quantity",
        "",
        "Some quantities can be given in several forms. Give each in one. "
        "The two shapes together are one form, and so are the altitude and the elevation.",
        "",
    ]
    for quantity, forms in FORMS.items():
        if len(forms) > 1:
            lines.append(f"- {quantity.replace('_', ' ')}: {', '.join(f'`{form}`' for form in forms)}")
    return "\n".join(lines) + "\n"


def columns_of(example: str, folder: Path) -> list[str]:
    arguments = [sys.executable, "-m", "fso_outage", *example.replace("LINK", LINK).split()]
    printed = subprocess.run(arguments, cwd=folder, check=True, capture_output=True, encoding="utf-8").stdout
    return list(dict.fromkeys(re.sub(r"_in_\d+", "_in_YEAR", printed.partition("\n")[0]).split(",")))


def section(title: str, remark: str, meanings: dict[str, str]) -> list[str]:
    lines = [f"## {title}", ""]
    if remark:
        lines += [remark, ""]
    lines += ["| Column | Meaning |", "|---|---|"]
    lines += [f"| `{name}` | {meaning} |" for name, meaning in meanings.items()]
    return [*lines, ""]


def declared_section(question: Question) -> list[str]:
    meanings = {}
    for column in question.columns:
        meanings[column.name] = column.meaning
        if column.study_name:
            meanings[column.name] += f". In a study it is `{column.study_name}`"
    if question.command:
        return section(question.command.name, question.remark, meanings)
    where = f"A study computes this, and so does `{question.public_function}`."
    if not question.public_function:
        where = "Only a study computes this."
    return section(question.name, f"{where} {question.remark}".strip(), meanings)


def example_section(entry: dict[str, Any], found: list[str]) -> list[str]:
    """The columns that the entry's example gave, each of which must have a meaning."""
    meanings = entry["columns"]
    if entry["title"] == AVAILABILITY.name:
        meanings |= {column.name: column.meaning for column in AVAILABILITY.columns}
    ends = {name: [each for each in found if each != name == _END.sub("", each)] for name in meanings}
    known = {"warnings", *FIELDS, *meanings, *(each for names in ends.values() for each in names)}
    if wrong := (set(found) - known) | (meanings.keys() - set(found)):
        raise SystemExit(f"columns.yaml does not match {entry['title']} in these columns: {sorted(wrong)}")
    rows = {name: meanings[name] for name in found if name in meanings}
    for name in rows:
        if ends[name]:
            rows[name] += f". Its range is from `{ends[name][0]}` to `{ends[name][1]}`"
    return section(entry["title"], entry["text"], rows)


def columns_page() -> str:
    lines = [COLUMNS_INTRODUCTION]
    for question in QUESTIONS.values():
        if question is not AVAILABILITY:
            lines += declared_section(question)
    with tempfile.TemporaryDirectory() as temporary:
        made_up_weather = runpy.run_path(str(DOCS.parent / "benchmarks/made_up.py"))["made_up_weather"]
        Path(temporary, "WEATHER").write_text(made_up_weather(2, with_cn2=False))
        subprocess.run(
            [sys.executable, DOCS.parent / "examples/make_record.py", Path(temporary, "LOG")], check=True
        )
        for entry in yaml.safe_load((DOCS / "source/columns.yaml").read_text(encoding="utf-8")):
            lines += example_section(entry, columns_of(entry["example"], Path(temporary)))
    return "\n".join(lines)


if __name__ == "__main__":
    (DOCS / "fields.md").write_text(fields_page(), encoding="utf-8")
    (DOCS / "columns.md").write_text(columns_page(), encoding="utf-8")
