"""Reading bytes within a limit, decoding text, and writing files atomically."""

import codecs
import contextlib
import os
import re
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

from fso_outage.errors import InputError

PARTIAL_SUFFIX = ".partial"
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f\x7f-\x9f]")
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def source_name(path: str | os.PathLike[str]) -> str:
    """The name of an input file, as a message gives it."""
    return "standard input" if str(path) == "-" else str(path)


def is_unfit_for_a_rule(text: str) -> bool:
    """Whether Snakemake would misread it in a path, where it takes {word} and <word> for its variables."""
    return bool(re.search(r"[{}\x00-\x1f]|<\w+>", text))


def input_problem(path: Path, named_in: str) -> str | None:
    """Why a file that a config or a study names cannot be a job's input, if it cannot."""
    if not path.is_file():
        return f"{path} does not exist; the path is relative to the {named_in} file"
    if is_unfit_for_a_rule(str(path)):
        return f"the path {str(path)!r} holds {{ }}, <word> or a control character; rename it"
    return None


def read_bytes(path: str | os.PathLike[str], most_bytes: int) -> bytes:
    """The content of a file, or of standard input for `-`."""
    too_large = InputError(f"it is over the limit of {most_bytes / 2**20:g} MiB; split it")
    try:
        if str(path) == "-":
            content = sys.stdin.buffer.read(most_bytes + 1)
        elif Path(path).stat().st_size > most_bytes:
            raise too_large
        else:
            with Path(path).open("rb") as file:
                content = file.read(most_bytes + 1)
    except OSError as error:
        raise InputError(f"cannot be read ({error.strerror}); check the path") from None
    if len(content) > most_bytes:
        raise too_large
    return content


def _detected_encoding(content: bytes) -> str | None:
    """The encoding that a byte order mark or a pattern of zeros shows, if any."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    # UTF-16 without a mark shows as a zero in every other byte.
    start = content[:400]
    for zeros, others, encoding in (
        (start[1::2], start[::2], "utf-16-le"),
        (start[::2], start[1::2], "utf-16-be"),
    ):
        if zeros.count(0) > len(zeros) / 2 and others.count(0) < len(others) / 10:
            return encoding
    return None


def is_binary(content: bytes, encoding: str | None) -> bool:
    """Whether the first bytes are binary data, such as raw samples, and not text."""
    start = content[:4096]
    try:
        text = start.decode(_detected_encoding(content) or encoding or "utf-8", "replace")
    except LookupError:
        return False
    has_no_lines = len(start) > 1000 and not re.search("[\r\n]", text)
    if has_no_lines and text.count("\ufffd") > 0.1 * len(text):
        return True
    return len(_CONTROL.findall(text)) > max(3, 0.02 * len(text))


def decode(content: bytes, encoding: str | None, cure: str) -> tuple[str, list[str]]:
    """The text, and a note if its encoding had to be assumed. `cure` says how to name another."""
    chosen = _detected_encoding(content) or encoding
    notes = []
    try:
        text = content.decode(chosen or "utf-8")
    except LookupError:
        raise InputError(f"the encoding {encoding!r} is unknown; use a name such as cp1252") from None
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        if not chosen and not content.decode("utf-8", "ignore").isascii():
            raise InputError(
                f"line {line} is not UTF-8, but other text in it is: the encoding is mixed or unknown; {cure}"
            ) from None
        # Western text has isolated accents; a run of high bytes is some other script.
        if chosen or re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d\x00]", content):
            raise InputError(
                f"line {line} is not {chosen or 'UTF-8'} text: its encoding is unknown; {cure}"
            ) from None
        text = content.decode("cp1252")
        notes.append(f"line {line} is not UTF-8, so the encoding was taken as Windows-1252; if not, {cure}")
    if "\0" in text:
        raise InputError("it holds binary data, not text; save it again as UTF-8 text")
    return text.lstrip("\ufeff").rstrip("\x1a"), notes


def check_writable(path: Path) -> None:
    """Refuse a write-protected file. Renaming another file onto it would ignore the protection."""
    if path.is_file() and not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222):
        raise InputError(f"{path} is write-protected; name another file, or make it writable")


@contextlib.contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Write a file atomically: yield a temporary path, which replaces `path` if the block succeeds."""
    final = Path(path)
    if final.exists() and not final.is_file():
        yield final
        return
    check_writable(final)
    final = final.resolve()
    final.parent.mkdir(parents=True, exist_ok=True)
    partial = final.with_name(f".{final.name}.{os.getpid()}{PARTIAL_SUFFIX}")
    try:
        yield partial
        with partial.open("rb+") as file:
            os.fsync(file.fileno())
        if final.exists():
            shutil.copymode(final, partial)
        partial.replace(final)
    except OSError as error:
        # The temporary name would mean nothing to the user.
        if str(error.filename) == str(partial):
            raise OSError(
                error.errno, f"cannot be written in its folder ({error.strerror})", str(path)
            ) from None
        raise
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()


def write_text(path: str | os.PathLike[str], text: str) -> None:
    """Write UTF-8 text to a file atomically."""
    with replacing(path) as partial:
        partial.write_text(text, encoding="utf-8", newline="")
