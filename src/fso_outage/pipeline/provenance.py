"""The record of how a folder's results were made: the config, the code, the versions and the seeds."""

import json
import platform
from pathlib import Path
from typing import Any

import yaml

from fso_outage.io.files import write_text
from fso_outage.io.trees import Tree
from fso_outage.pipeline.manifests import checksums
from fso_outage.pipeline.sources import LIBRARIES, installed_version, source_hash


def _versions() -> dict[str, str]:
    versions = {"python": platform.python_version(), "machine": platform.machine()}
    libraries = (name for distributions in LIBRARIES.values() for name in distributions)
    for name in ("fso-outage", "snakemake", *libraries):
        if version := installed_version(name):
            versions[name] = version
    return versions


def run_record(config: Tree) -> Tree:
    """The part of the record that is known before any job runs."""
    return {"config": config, "source_hash": source_hash(), "versions": _versions()}


def write(settings: dict[str, Any], *, results: list[Path], provenance: Path) -> None:
    """Write the whole record. The settings are those of `run_record`."""
    seeds = {
        "seed": settings["config"]["simulation"]["seed"],
        "streams": "SFC64, keyed by the seed, a hash of the link, and the chunk or the SNR",
    }
    record = settings | {"seeds": seeds, "sha256": checksums(sorted(results))}
    write_text(provenance, json.dumps(record, indent=1, ensure_ascii=False) + "\n")


def write_overrides(settings: dict[str, Any], *, overrides: Path) -> None:
    note = "# Written by the pipeline: how the config of these results differs from config.yaml.\n"
    write_text(overrides, note + yaml.safe_dump(settings, sort_keys=False, allow_unicode=True))
