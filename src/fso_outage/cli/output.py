"""Showing results: the table goes to standard output or a file."""

import shutil
import sys
import textwrap
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import TextIO

from fso_outage.cli.messages import say
from fso_outage.errors import InputError
from fso_outage.io import binary, writing
from fso_outage.io.files import check_writable, replacing
from fso_outage.io.writing import NamedColumns

_BINARY = {"xlsx": binary.write_xlsx, "mat": binary.write_mat}
_PLAIN_SUFFIXES = ("", "csv", "txt", "dat", "out")


def _suffix(path: Path | None) -> str:
    return path.suffix.lower()[1:] if path else ""


def check_destination(
    output: Path | None, chosen_format: str | None, sources: Sequence[str], plot: Path | None
) -> None:
    """Refuse an unusable --output, --format or --plot before any work is done."""
    suffix = _suffix(output)
    if chosen_format not in (None, suffix) and (chosen_format in _BINARY or suffix in _BINARY):
        cure = (
            "leave --format out"
            if suffix in _BINARY
            else f"add --output with a name that ends in .{chosen_format}"
        )
        raise InputError(f"--format {chosen_format} does not fit the output's name; {cure}")
    if suffix in ("xls", "ods"):
        raise InputError(f"--output {output}: that kind of workbook is not written; name an .xlsx file")
    if plot is not None:
        from fso_outage.plotting import check_path

        check_path(plot)
        if output is not None and output.resolve() == plot.resolve():
            raise InputError(f"--output and --plot both name {plot}; give the table a name of its own")
    for option, path in (("--output", output), ("--plot", plot)):
        if path is None or not path.exists():
            continue
        if path.is_dir():
            raise InputError(f"{option} {path} is a folder; name a file")
        if any(Path(each).exists() and path.samefile(each) for each in sources):
            raise InputError(f"{option} {path} would overwrite the input; name another file")
        check_writable(path)


def check_size(output: Path | None, rows: int) -> None:
    if _suffix(output) == "xlsx" and rows > binary.MOST_WORKBOOK_ROWS:
        raise InputError(f"--output {output}: {rows:,} rows do not fit in a sheet; name a .csv or .mat file")


def _write_text(file: TextIO, columns: NamedColumns, input_count: int, kind: str) -> None:
    if kind == "table":
        from fso_outage.cli.terminal import lines

        file.writelines(lines(columns[:input_count], columns[input_count:]))
    else:
        (writing.write_json_to if kind == "json" else writing.write_csv_to)(file, columns)


def _tell_of_new_names(old: list[str], new: list[str]) -> None:
    for was, now in zip(old, new, strict=True):
        if was and was != now:
            say("note", f"the input's column {was!r} is kept as {now!r}")


def _print_lead(paragraphs: Sequence[str]) -> None:
    width = max(shutil.get_terminal_size().columns, 40)
    for text in paragraphs:
        print(text if "\n" in text else textwrap.fill(text, width), end="\n\n")


def emit(
    inputs: NamedColumns,
    results: NamedColumns,
    chosen_format: str | None,
    output: Path | None,
    lead: Sequence[str] = (),
    in_lead: Collection[str] = (),
) -> None:
    """`lead` is the answer in words, for a person who is looking. A table then leaves out `in_lead`."""
    shown = "" if output else chosen_format or ("table" if sys.stdout.isatty() else "csv")
    if shown == "table" or (output and sys.stdout.isatty()):
        _print_lead(lead)
    results = [each for each in results if shown != "table" or each[0] not in in_lead]
    given = [name for name, _ in inputs + results]
    names, suffix = writing.distinct_names(given), _suffix(output)
    names = binary.variable_names(names) if suffix == "mat" else names
    _tell_of_new_names(given, names)
    columns = [(name, values) for name, (_, values) in zip(names, inputs + results, strict=True)]
    if output is None:
        _write_text(sys.stdout, columns, len(inputs), shown)
        sys.stdout.flush()
        return
    if chosen_format is None and suffix not in (*_PLAIN_SUFFIXES, *_BINARY, "json"):
        say("note", f"{output.name} holds CSV text; the other formats are .json, .xlsx and .mat")
    with replacing(output) as partial:
        if suffix in _BINARY:
            _BINARY[suffix](partial, columns)
            return
        with partial.open("w", encoding="utf-8", newline="") as file:
            _write_text(file, columns, len(inputs), chosen_format or ("json" if suffix == "json" else "csv"))
