"""Notes, warnings, errors and verdicts in words, which stay out of a table that goes to a pipe."""

import logging
import re
import shutil
import sys
import textwrap
from collections.abc import Iterable, Sequence

from fso_outage.diagnostics import PYTHON, Diagnostic, Notation

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def printable(text: str) -> str:
    """The text without characters that a terminal would obey."""
    return _CONTROL.sub("\ufffd", text)


def say(kind: str, text: str) -> None:
    """On a terminal, a long message is broken between words. Elsewhere it is one line, to search for."""
    line = printable(f"{kind}: {text}")
    if sys.stderr.isatty():
        width = shutil.get_terminal_size().columns
        line = textwrap.fill(
            line, width, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
        )
    print(line, file=sys.stderr)


def tell(diagnostics: Iterable[Diagnostic], notation: Notation = PYTHON) -> None:
    """Say each diagnostic. One that holds for only some of several links says how many."""
    for each in diagnostics:
        text = each.text(notation)
        if each.rows is not None and each.rows.size > 1:
            text += f" ({each.rows.sum()} of {each.rows.size} links)"
        say(each.severity, text)


def say_in_words(sentences: Sequence[str]) -> None:
    """Print an answer in words under the table, or on standard error if no person sees standard output."""
    if not sys.stdout.isatty():
        print(printable("\n".join(sentences)), file=sys.stderr)
        return
    width = max(shutil.get_terminal_size().columns, 40)
    for text in sentences:
        print("\n" + textwrap.fill(printable(text), width, subsequent_indent="  ", break_on_hyphens=False))


class WarningHandler(logging.Handler):
    """Says what the library logs."""

    def emit(self, record: logging.LogRecord) -> None:
        say("warning", record.getMessage())
