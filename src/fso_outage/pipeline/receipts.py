"""Proof that a job's outputs are what its order and its inputs produce."""

import hashlib
import json
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from fso_outage.io.files import write_text

STATE = Path(".fso-outage")
# A rule's inputs or outputs. Each name stands for one file or for a list of files.
NamedFiles = dict[str, str | list[str]]


def file_names(files: NamedFiles) -> list[str]:
    return [name for each in files.values() for name in ([each] if isinstance(each, str) else each)]


def checksum(path: str | Path) -> str | None:
    try:
        with Path(path).open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None


def checksums(paths: Iterable[Path]) -> dict[str, str | None]:
    return {path.as_posix(): checksum(path) for path in paths}


def _path(order: Path) -> Path:
    return order.parent.with_name("receipts") / order.name


def order_path(name: str) -> Path:
    return STATE / "orders" / f"{name}.json"


def read(order: Path) -> dict[str, Any]:
    """The receipt of the last job that finished under this order's name; empty if there is none."""
    try:
        return json.loads(_path(order).read_bytes())
    except (OSError, ValueError):
        return {}


def write(order: Path, text: str, inputs: dict[str, str | None], outputs: Iterable[Path]) -> None:
    write_text(_path(order), json.dumps({"order": text, "inputs": inputs, "outputs": checksums(outputs)}))


def bears_out(
    receipt: dict[str, Any], order: str, checksum_of: Callable[[str], str | None] = checksum
) -> bool:
    """Whether the receipt is for this order, and its files are still as it found and left them."""
    files = receipt.get("inputs", {}) | receipt.get("outputs", {})
    same_order = receipt.get("order", "").partition("\n")[0] == order
    return same_order and all(checksum_of(name) == known for name, known in files.items())
