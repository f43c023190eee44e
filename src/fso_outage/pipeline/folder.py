"""Locking a folder for a run, and tidying what earlier runs left in it."""

import os
import platform
import shutil
import time
from pathlib import Path

import filelock

from fso_outage.errors import InputError
from fso_outage.io.files import PARTIAL_SUFFIX
from fso_outage.pipeline.manifests import CACHE, MANIFESTS


def lock_folder(folder: Path) -> filelock.FileLock:
    """Lock the folder and tidy it. The lock ends with the process, if not before."""
    (folder / CACHE).mkdir(parents=True, exist_ok=True)
    lock, holder = filelock.FileLock(folder / CACHE / "lock"), folder / CACHE / "holder"
    try:
        lock.acquire(timeout=1)
    except filelock.Timeout:
        who = holder.read_text(encoding="utf-8") if holder.exists() else "unknown"
        raise InputError(
            f"another run ({who}) is using {folder}; wait for it, stop it, or use another folder"
        ) from None
    holder.write_text(f"process {os.getpid()} on {platform.node()}", encoding="utf-8")
    _upgrade_cache(folder)
    _tidy(folder)
    return lock


def _upgrade_cache(folder: Path) -> None:
    """Take over a cache of version 0.2.0, whose specs were in orders/ and whose manifests in receipts/."""
    old_specs, old_manifests = folder / CACHE / "orders", folder / CACHE / "receipts"
    # They show no job up to date, but they name the outputs that a job must remove if it drops them.
    if old_manifests.is_dir() and not (folder / MANIFESTS).exists():
        old_manifests.rename(folder / MANIFESTS)
    shutil.rmtree(old_manifests, ignore_errors=True)
    shutil.rmtree(old_specs, ignore_errors=True)


def _tidy(folder: Path) -> None:
    """Remove the partial files of a killed run, and put back any date that lies in the future."""
    past = time.time() - 2
    for part in ("results", "figures", CACHE):
        for path in (folder / part).rglob("*"):
            if path.name.startswith(".") and path.suffix == PARTIAL_SUFFIX:
                path.unlink(missing_ok=True)
            # Unpacked in another time zone, a file can look newer than every spec.
            elif path.is_file() and path.stat().st_mtime > past + 60:
                os.utime(path, (past, past))
