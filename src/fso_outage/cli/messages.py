"""Notes, warnings and errors, which go to standard error."""

import re
import sys

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def printable(text: str) -> str:
    """The text without characters that a terminal would obey."""
    return _CONTROL.sub("\ufffd", text)


def say(kind: str, text: str) -> None:
    print(printable(f"{kind}: {text}"), file=sys.stderr)
