"""The record of how a folder's results were made."""

import json
from pathlib import Path
from typing import Any

import yaml

from fso_outage.io.files import write_text
from fso_outage.pipeline.receipts import checksums


def write_overrides(settings: dict[str, Any], *, overrides: Path) -> None:
    note = "# Written by the pipeline: how the config of these results differs from config.yaml.\n"
    write_text(overrides, note + yaml.safe_dump(settings, sort_keys=False, allow_unicode=True))


def write(settings: dict[str, Any], *, results: list[Path], provenance: Path) -> None:
    seeds = {
        "seed": settings["config"]["simulation"]["seed"],
        "streams": "SFC64, keyed by the seed, a hash of the link, and the chunk or the SNR",
    }
    record = settings | {"seeds": seeds, "sha256": checksums(sorted(results))}
    write_text(provenance, json.dumps(record, indent=1, ensure_ascii=False) + "\n")
