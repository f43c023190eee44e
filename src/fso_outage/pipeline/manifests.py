"""Manifests: the record that a finished job leaves of its spec and of its files' checksums."""

import hashlib
import json
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TypedDict

from fso_outage.io.files import write_text

# Within the run's folder.
CACHE = Path(".fso-outage")
SPECS, MANIFESTS = CACHE / "specs", CACHE / "manifests"

# A rule's inputs or outputs. Each name stands for one file or for a list of files.
NamedFiles = dict[str, str | list[str]]
# By each file's path. A file that cannot be read has None.
Checksums = dict[str, str | None]


class Manifest(TypedDict, total=False):
    """The text of a job's spec file, its inputs as it found them, and its outputs as it left them."""

    spec: str
    inputs: Checksums
    outputs: Checksums


def file_names(files: NamedFiles) -> list[str]:
    names = []
    for each in files.values():
        names += [each] if isinstance(each, str) else each
    return names


def checksum(path: str | Path) -> str | None:
    try:
        with Path(path).open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None


def checksums(paths: Iterable[Path]) -> Checksums:
    return {path.as_posix(): checksum(path) for path in paths}


def spec_path(job: str) -> Path:
    return SPECS / f"{job}.json"


def manifest_path(job: str) -> Path:
    return MANIFESTS / f"{job}.json"


def read(path: Path) -> Manifest:
    """The manifest in this file; empty if it is missing or damaged."""
    try:
        return json.loads(path.read_bytes())
    except (OSError, ValueError):
        return {}


def write(path: Path, spec: str, inputs: Checksums, outputs: Iterable[Path]) -> None:
    write_text(path, json.dumps(Manifest(spec=spec, inputs=inputs, outputs=checksums(outputs))))


def is_up_to_date(manifest: Manifest, spec: str, checksum_of: Callable[[str], str | None] = checksum) -> bool:
    """Whether the manifest is of this spec, and none of its files has changed since."""
    if manifest.get("spec", "").partition("\n")[0] != spec:
        return False
    files = manifest.get("inputs", {}) | manifest.get("outputs", {})
    return all(checksum_of(name) == known for name, known in files.items())
