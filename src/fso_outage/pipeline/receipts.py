"""Proof that a job's outputs are what its order and its inputs produce."""

import hashlib
import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from fso_outage.tables.files import write_text

STATE = Path(".fso-outage")


def checksum(path: str | Path) -> str | None:
    try:
        with Path(path).open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None


def checksums(paths: Iterable[Path]) -> dict[str, str | None]:
    return {path.as_posix(): checksum(path) for path in paths}


def _path(order: Path) -> Path:
    return STATE / "receipts" / order.name


def read(order: Path) -> dict[str, Any]:
    """The receipt of the last job that finished under this order's name; empty if there is none."""
    try:
        return json.loads(_path(order).read_bytes())
    except (OSError, ValueError):
        return {}


def write(order: Path, text: str, inputs: dict[str, str | None], outputs: Iterable[Path]) -> None:
    write_text(_path(order), json.dumps({"order": text, "inputs": inputs, "outputs": checksums(outputs)}))
