"""Showing results: the table goes to standard output or a file."""

import math
import sys
from pathlib import Path
from typing import Any, TextIO

from fso_outage.cli.messages import printable, say
from fso_outage.errors import InputError
from fso_outage.tables import writing
from fso_outage.tables.files import replacing
from fso_outage.tables.writing import NamedColumns


def check_destination(output: Path | None, source: str | None) -> None:
    """Refuse an unusable --output before any work is done."""
    if output is None:
        return
    if output.is_dir():
        raise InputError(f"--output {output} is a folder; name a file")
    if output.suffix.lower() in (".xlsx", ".xls"):
        raise InputError(
            f"--output {output}: workbooks are not written; name a .csv file, which opens in one"
        )
    if source and output.exists() and Path(source).exists() and output.samefile(source):
        raise InputError(f"--output {output} would overwrite the input; name another file")


def _shown(value: Any) -> str:
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:.6g}"
    return printable(str(value).lower() if isinstance(value, bool) else str(value))


def _write_for_reading(file: TextIO, columns: NamedColumns) -> None:
    """What all rows share stands once, above a table of the rest."""
    from rich.cells import cell_len, set_cell_size

    cells = [(printable(name), [_shown(value) for value in values.tolist()]) for name, values in columns]
    shared = [(name, texts[0]) for name, texts in cells if len(set(texts)) == 1]
    varying = [
        [name, *(" ".join(text.split()) for text in texts)] for name, texts in cells if len(set(texts)) > 1
    ]
    width = max((cell_len(name) for name, _ in shared), default=0)
    lines = [f"{set_cell_size(name, width)}  {text}" for name, text in shared]
    lines += [""] * bool(shared and varying)
    widths = [max(map(cell_len, column)) for column in varying]
    lines += ["  ".join(map(set_cell_size, row, widths)) for row in zip(*varying, strict=True)]
    file.writelines(line.rstrip() + "\n" for line in lines)


def _distinct_names(columns: NamedColumns) -> NamedColumns:
    """Rename the earlier of two columns with one name, so that our results keep theirs."""
    taken, renamed = set[str](), []
    for index, (name, values) in reversed(list(enumerate(columns, 1))):
        unique = name or f"column_{index}"
        while unique in taken:
            unique += "_input"
        if name and unique != name:
            say("note", f"the input's column {name!r} is kept as {unique!r}")
        taken.add(unique)
        renamed.append((unique, values))
    return renamed[::-1]


def emit(columns: NamedColumns, chosen_format: str | None, output: Path | None) -> None:
    if chosen_format is None and output is not None:
        chosen_format = "json" if output.suffix.lower() == ".json" else "csv"
    writers = {"table": _write_for_reading, "csv": writing.write_csv_to, "json": writing.write_json_to}
    write = writers[chosen_format or ("table" if sys.stdout.isatty() else "csv")]
    columns = _distinct_names(columns)
    if output is not None:
        with replacing(output) as partial, partial.open("w", encoding="utf-8", newline="") as file:
            write(file, columns)
        return
    write(sys.stdout, columns)
    sys.stdout.flush()
